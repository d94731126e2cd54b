(* The chapter "Finer pieces": the rounding lemma. T is rho times the demand's cost. We suppose
   that every rounding is charged more than T, and each of the book's lotteries refutes that. *)
From Ells Require Export Lottery.

Definition rho (k : nat) : R := 2 / (INR k + 2 * sqrt (2 * INR k)).

(* s is the square root of k / 2. *)
Lemma rho_spec k : (1 <= k)%nat ->
  exists s, 0 < s /\ INR k = 2 * s * s /\ 0 < rho k /\ rho k * (s * s + 2 * s) = 1.
Proof.
  intros hk%le_INR. simpl in hk. exists (sqrt (2 * INR k) / 2).
  pose proof (sqrt_lt_R0 (2 * INR k) ltac:(lra)). pose proof (sqrt_sqrt (2 * INR k) ltac:(lra)).
  unfold rho. set (root := sqrt _) in *. repeat split; try lra.
  - apply Rdiv_lt_0_compat; lra.
  - replace (root / 2 * (root / 2)) with (INR k / 2) by lra. field. lra.
Qed.

Lemma whole_part y : 0 <= y -> exists q f, y = INR q + f /\ 0 <= f < 1.
Proof.
  intros hy. destruct (multiple_beyond 1 y Rlt_0_1) as [q above]. rewrite Rmult_1_r in above.
  induction q as [|q IH].
  - simpl in above. lra.
  - rewrite S_INR in above. destruct (Rlt_dec y (INR q)); auto. exists q, (y - INR q). lra.
Qed.

(* ---- Inequality (ii) ---- *)

(* The Cauchy-Schwarz step, one supplier at a time: w^2 / (1 - f) lies above its tangents. *)
Lemma tangent r q f p : 0 < r -> 0 <= q -> f < 1 -> p * (1 - f) = r * (q + f) ->
  exists w, 1 <= w /\ w * w = q + 1 /\ forall l, r * (2 * w * l - l * l * (1 - f) - 1) <= p.
Proof.
  intros hr hq hf chance. exists (sqrt (q + 1)).
  pose proof (sqrt_pos (q + 1)). pose proof (sqrt_sqrt (q + 1) ltac:(lra)) as square.
  set (w := sqrt _) in *. split; [nra|split; auto].
  intros l. apply Rmult_le_reg_r with (1 - f); [lra|].
  pose proof (Rmult_le_pos r _ ltac:(lra) (Rle_0_sqr (w - l * (1 - f)))) as gap.
  unfold Rsqr in gap. apply (f_equal (Rmult r)) in square. lra.
Qed.

(* "The sum of the roots is least if two of them are 1." *)
Lemma roots_sum w1 w2 w3 : 1 <= w1 -> 1 <= w2 -> 1 <= w3 ->
  w1 * w1 + w2 * w2 + w3 * w3 - 2 <= (w1 + w2 + w3 - 2) * (w1 + w2 + w3 - 2).
Proof.
  intros h1 h2 h3.
  assert (0 <= (w1 - 1) * (w2 - 1) /\ 0 <= (w1 - 1) * (w3 - 1) /\ 0 <= (w2 - 1) * (w3 - 1)).
  { repeat split; apply Rmult_le_pos; lra. }
  lra.
Qed.

(* The book's two bullets, with the best tangent in each. *)
Lemma best_tangent s m w : 0 < s -> 1 <= w -> m <= 2 * s * s -> 2 * s * s - m + 1 <= w * w ->
  m = 2 \/ m = 1 /\ 3 <= 2 * s * s ->
  exists l, m * (s * s + 2 * s) <= 2 * (w + 2) * l - l * l * (3 - m) - 3.
Proof.
  intros hs hw hm roots [->|[-> three_pieces]].
  - exists (w + 2). assert (s <= w) by nra. lra.
  - exists ((w + 2) / 2). assert (1224 / 1000 <= s) by nra.
    assert (1414 / 1000 * s <= w) by nra. lra.
Qed.

Lemma together r s m q1 q2 q3 f1 f2 f3 p1 p2 p3 : 0 < r -> 0 < s -> r * (s * s + 2 * s) = 1 ->
  0 <= q1 -> 0 <= q2 -> 0 <= q3 -> f1 < 1 -> f2 < 1 -> f3 < 1 ->
  p1 * (1 - f1) = r * (q1 + f1) -> p2 * (1 - f2) = r * (q2 + f2) ->
  p3 * (1 - f3) = r * (q3 + f3) -> f1 + f2 + f3 = m -> q1 + q2 + q3 + m = 2 * s * s ->
  m = 2 \/ m = 1 /\ 3 <= 2 * s * s -> m <= p1 + p2 + p3.
Proof.
  intros hr hs constant hq1 hq2 hq3 hf1 hf2 hf3 chance1 chance2 chance3 left_over total hm.
  destruct (tangent r q1 f1 p1) as (w1 & hw1 & square1 & above1); auto.
  destruct (tangent r q2 f2 p2) as (w2 & hw2 & square2 & above2); auto.
  destruct (tangent r q3 f3 p3) as (w3 & hw3 & square3 & above3); auto.
  pose proof (roots_sum w1 w2 w3 hw1 hw2 hw3) as roots.
  destruct (best_tangent s m (w1 + w2 + w3 - 2)) as [l best]; auto; try lra.
  specialize (above1 l). specialize (above2 l). specialize (above3 l).
  apply (Rmult_le_compat_l r) in best; [|lra]. apply (f_equal (Rmult m)) in constant.
  subst m. lra.
Qed.

(* ---- The lotteries of cases 3, 4 and 5 ---- *)

(* In case 3, what the middle supplier expects is at most a third of its share. *)
Lemma case_3_middle f1 f3 p q : 0 <= f1 <= f3 -> f3 < 1 -> q < 1 ->
  p * (1 - f1) = 1 / 3 * f1 -> q * (1 - f3) = 1 / 3 * f3 ->
  (1 - q) * (f1 + f3) - p * (2 - f1 - f3) <= (2 - f1 - f3) / 3.
Proof.
  intros hf1 hf3 hq chance1 chance3. assert (f3 < 3 / 4) by (clear chance1; nra).
  assert (gap : 0 <= Rsqr (1 - 2 * f1) * (3 / 4 - f3) + Rsqr (1 - 2 * f3) * (5 / 4 - f1)).
  { apply Rplus_le_le_0_compat; apply Rmult_le_pos; try apply Rle_0_sqr; lra. }
  apply Rmult_le_reg_r with ((1 - f1) * (1 - f3)); [apply Rmult_lt_0_compat; lra|].
  apply (f_equal (Rmult ((2 - f1 - f3) * (1 - f3)))) in chance1.
  apply (f_equal (Rmult ((f1 + f3) * (1 - f1)))) in chance3. unfold Rsqr in gap. lra.
Qed.

Lemma case_3 f1 f3 c1 c2 c3 T : 0 <= f1 <= f3 -> f3 < 1 -> f1 + f3 <= 1 -> 0 <= c2 -> 0 <= T ->
  3 * T = c1 * f1 + c2 * (2 - f1 - f3) + c3 * f3 ->
  T < c1 * (1 - f1) + c3 * (1 - f3) - c2 * (2 - f1 - f3) -> T < c3 * (1 - f3) ->
  T < c2 * (f1 + f3) -> False.
Proof.
  intros hf1 hf3 outer hc2 hT target dear1 dear2 dear3.
  destruct (afford (1 / 3) f1 f1) as (p & hp & chance1); try lra.
  destruct (afford (1 / 3) f3 f3) as (q & hq & chance3); try lra.
  assert (p <= 1) by (clear - chance1 hf1 outer; nra).
  assert (p <= q) by (clear - chance1 chance3 hf1 hf3 hp hq; nra).
  pose proof (f_equal (Rmult c1) chance1). pose proof (f_equal (Rmult c3) chance3).
  destruct (Rle_dec 1 q).
  - pose proof (lottery p (1 - p) 0 T _ _ _ hp ltac:(lra) ltac:(lra) ltac:(lra) hT
                  dear1 dear2 dear3) as mean.
    assert (0 <= (q - 1) * (c3 * (1 - f3))) by (apply Rmult_le_pos; lra).
    assert (0 <= (p + 1 / 3) * (c2 * (2 - f1 - f3))) by (repeat apply Rmult_le_pos; lra).
    lra.
  - pose proof (lottery p (q - p) (1 - q) T _ _ _ hp ltac:(lra) ltac:(lra) ltac:(lra) hT
                  dear1 dear2 dear3) as mean.
    pose proof (case_3_middle f1 f3 p q hf1 hf3 ltac:(lra) chance1 chance3) as expected.
    apply (Rmult_le_compat_l c2) in expected; lra.
Qed.

(* Here e_i is the charge for going up, and the third is the least. *)
Lemma case_4 p1 p2 p3 e1 e2 e3 : 0 <= p1 -> 0 <= p2 -> 1 <= p1 + p2 -> 2 <= p1 + p2 + p3 ->
  0 <= e3 -> e3 <= e1 -> e3 <= e2 ->
  p1 * e1 + p2 * e2 + p3 * e3 < e1 + e3 -> p1 * e1 + p2 * e2 + p3 * e3 < e2 + e3 -> False.
Proof.
  intros hp1 hp2 pair total he3 least1 least2 dear1 dear2.
  assert (0 <= (p1 + p2 + p3 - 2) * e3) by (apply Rmult_le_pos; lra).
  destruct (Rle_dec e1 e2).
  - assert (0 <= p2 * (e2 - e1)) by (apply Rmult_le_pos; lra).
    assert (0 <= (p1 + p2 - 1) * (e1 - e3)) by (apply Rmult_le_pos; lra). lra.
  - assert (0 <= p1 * (e1 - e2)) by (apply Rmult_le_pos; lra).
    assert (0 <= (p1 + p2 - 1) * (e2 - e3)) by (apply Rmult_le_pos; lra). lra.
Qed.

(* The third supplier, of cost c and fractional part f, takes the rest. It can afford a. *)
Lemma case_5 p1 p2 e1 e2 c f a T : 0 <= p1 -> 0 <= p2 -> p1 + p2 <= 1 -> 0 <= c -> 0 <= T ->
  2 - f - p1 - p2 <= a -> T = p1 * e1 + p2 * e2 + c * a ->
  T < e1 + c * (1 - f) -> T < e2 + c * (1 - f) -> T < c * (2 - f) -> False.
Proof.
  intros hp1 hp2 pair hc hT expected target dear1 dear2 dear3.
  pose proof (lottery p1 p2 (1 - p1 - p2) T _ _ _ hp1 hp2 ltac:(lra) ltac:(lra) hT
                dear1 dear2 dear3) as mean.
  apply (Rmult_le_compat_l c) in expected; lra.
Qed.

(* ---- The cases fit together ---- *)

(* A supplier goes from y to z pieces, and the charge e covers its gain. *)
Definition covers (y : R) (z : nat) (e : R) : Prop := 0 <= e /\ INR z <= y + e.

(* The shares y become the whole numbers z, at the charges e. An emptied middle saves all. *)
Definition rounding (k : nat) (y1 y2 y3 : R) (z1 z2 z3 : nat) (e1 e2 e3 : R) : Prop :=
  (z1 + z2 + z3 = k)%nat /\ covers y1 z1 e1 /\ covers y3 z3 e3 /\
  (covers y2 z2 e2 \/ z2 = O /\ e2 = - y2).

Section Cases.
Variables (k q1 q2 q3 : nat) (r s f1 f2 f3 c1 c2 c3 T : R).
Local Notation y1 := (INR q1 + f1).
Local Notation y2 := (INR q2 + f2).
Local Notation y3 := (INR q3 + f3).
Hypotheses (hr : 0 < r) (hs : 0 < s) (constant : r * (s * s + 2 * s) = 1).
Hypotheses (square : INR k = 2 * s * s) (total : y1 + y2 + y3 = INR k).
Hypotheses (hf1 : 0 <= f1 < 1) (hf2 : 0 <= f2 < 1) (hf3 : 0 <= f3 < 1).
Hypotheses (hc1 : 0 <= c1) (hc2 : 0 <= c2) (hc3 : 0 <= c3).
Hypotheses (hT : 0 <= T) (target : T = r * (c1 * y1 + c2 * y2 + c3 * y3)).
Hypothesis all_dear : forall z1 z2 z3 e1 e2 e3,
  rounding k y1 y2 y3 z1 z2 z3 e1 e2 e3 -> T < c1 * e1 + c2 * e2 + c3 * e3.

(* Check that the numbers are a rounding, and note that it is charged more than T. *)
Local Tactic Notation "draw" constr(z1) constr(z2) constr(z3)
    "at" constr(e1) constr(e2) constr(e3) :=
  assert (T < c1 * e1 + c2 * e2 + c3 * e3)
    by (apply (all_dear z1 z2 z3); unfold rounding, covers; rewrite ?S_INR; simpl INR;
        repeat split; first [lia|lra|left; lra|right; split; [lia|lra]]).

(* The chances that the suppliers can afford. *)
Variables p1 p2 p3 : R.
Hypotheses (hp1 : 0 <= p1) (hp2 : 0 <= p2) (hp3 : 0 <= p3).
Hypothesis chance1 : p1 * (1 - f1) = r * y1.
Hypothesis chance2 : p2 * (1 - f2) = r * y2.
Hypothesis chance3 : p3 * (1 - f3) = r * y3.

Lemma expected_charge :
  T = p1 * (c1 * (1 - f1)) + p2 * (c2 * (1 - f2)) + p3 * (c3 * (1 - f3)).
Proof.
  pose proof (f_equal (Rmult c1) chance1). pose proof (f_equal (Rmult c2) chance2).
  pose proof (f_equal (Rmult c3) chance3). lra.
Qed.

Lemma enough_chance m : f1 + f2 + f3 = m -> m = 2 \/ m = 1 /\ 3 <= INR k -> m <= p1 + p2 + p3.
Proof.
  intros left_over hm.
  apply (together r s m (INR q1) (INR q2) (INR q3) f1 f2 f3); auto using pos_INR; lra.
Qed.

Lemma none_left : k = (q1 + q2 + q3)%nat -> False.
Proof. intros count. draw q1 q2 q3 at 0 0 0. lra. Qed.

Lemma one_left : k = S (q1 + q2 + q3) -> False.
Proof.
  intros count. pose proof (f_equal INR count) as real_count.
  rewrite S_INR, !plus_INR in real_count.
  draw (S q1) q2 q3 at (1 - f1) 0 0.
  draw q1 (S q2) q3 at 0 (1 - f2) 0.
  draw q1 q2 (S q3) at 0 0 (1 - f3).
  destruct (Nat.eq_dec q2 0) as [small|large]; [|destruct (le_lt_dec 3 k) as [many|two]].
  - (* Case 2, which needs no limit on k. *)
    assert (INR q2 = 0) as empty by now rewrite small.
    pose proof (pos_INR q1). pose proof (pos_INR q3).
    draw (S q1) O q3 at (1 - f1) (- y2) 0.
    draw q1 O (S q3) at 0 (- y2) (1 - f3).
    rewrite empty in *. apply (case_2 r s y1 f2 y3 f1 f3 c1 c2 c3 T); lra.
  - (* Case 1. *)
    apply le_INR in many. simpl in many.
    pose proof (enough_chance 1 ltac:(lra) ltac:(right; lra)).
    apply (Rlt_irrefl T). rewrite expected_charge at 2. apply lottery; lra.
  - (* Case 3. *)
    assert (q1 = 0 /\ q2 = 1 /\ q3 = 0)%nat as (none1 & one2 & none3) by lia.
    assert (INR q1 = 0 /\ INR q2 = 1 /\ INR q3 = 0) as (real1 & real2 & real3).
    { now rewrite none1, one2, none3. }
    draw 1%nat O 1%nat at (1 - f1) (- y2) (1 - f3).
    rewrite real1, real2, real3 in *.
    assert (root : s = 1) by (clear - real_count square hs; nra).
    assert (third : r = 1 / 3) by (rewrite root in constant; lra).
    assert (rest : f2 = 1 - f1 - f3) by lra. rewrite third, rest in *.
    destruct (Rle_dec f1 f3).
    + apply (case_3 f1 f3 c1 c2 c3 T); lra.
    + apply (case_3 f3 f1 c3 c2 c1 T); lra.
Qed.

Lemma two_left : k = S (S (q1 + q2 + q3)) -> False.
Proof.
  intros count. pose proof (f_equal INR count) as real_count.
  rewrite !S_INR, !plus_INR in real_count.
  draw (S q1) (S q2) q3 at (1 - f1) (1 - f2) 0.
  draw (S q1) q2 (S q3) at (1 - f1) 0 (1 - f3).
  draw q1 (S q2) (S q3) at 0 (1 - f2) (1 - f3).
  draw (S (S q1)) q2 q3 at (2 - f1) 0 0.
  draw q1 (S (S q2)) q3 at 0 (2 - f2) 0.
  draw q1 q2 (S (S q3)) at 0 0 (2 - f3).
  pose proof (enough_chance 2 ltac:(lra) ltac:(now left)) as by_ii.
  pose proof (pos_INR q1). pose proof (pos_INR q2). pose proof (pos_INR q3).
  pose proof (one_square r s y1 f1 p1 hr constant hf1 ltac:(lra) chance1) as by_i_1.
  pose proof (one_square r s y2 f2 p2 hr constant hf2 ltac:(lra) chance2) as by_i_2.
  pose proof (one_square r s y3 f3 p3 hr constant hf3 ltac:(lra) chance3) as by_i_3.
  assert (r * (y1 + y2 + y3) = r * (2 * s * s)) by (f_equal; lra).
  pose proof (f_equal (Rmult c1) chance1). pose proof (f_equal (Rmult c2) chance2).
  pose proof (f_equal (Rmult c3) chance3).
  set (e1 := c1 * (1 - f1)). set (e2 := c2 * (1 - f2)). set (e3 := c3 * (1 - f3)).
  (* Case 5, for each pair. *)
  destruct (Rle_dec (p1 + p2) 1).
  { apply (case_5 p1 p2 e1 e2 c3 f3 (r * y3) T); unfold e1, e2; lra. }
  destruct (Rle_dec (p1 + p3) 1).
  { apply (case_5 p1 p3 e1 e3 c2 f2 (r * y2) T); unfold e1, e3; lra. }
  destruct (Rle_dec (p2 + p3) 1).
  { apply (case_5 p2 p3 e2 e3 c1 f1 (r * y1) T); unfold e2, e3; lra. }
  (* Case 4, for each supplier that may have the least charge. *)
  assert (signs : 0 <= e1 /\ 0 <= e2 /\ 0 <= e3) by (repeat split; apply Rmult_le_pos; lra).
  assert (lowest : e3 <= e1 /\ e3 <= e2 \/ e2 <= e1 /\ e2 <= e3 \/ e1 <= e2 /\ e1 <= e3).
  { clearbody e1 e2 e3. clear. lra. }
  destruct lowest as [third|[second|first]].
  - apply (case_4 p1 p2 p3 e1 e2 e3); unfold e1, e2, e3 in *; lra.
  - apply (case_4 p1 p3 p2 e1 e3 e2); unfold e1, e2, e3 in *; lra.
  - apply (case_4 p2 p3 p1 e2 e3 e1); unfold e1, e2, e3 in *; lra.
Qed.

Lemma not_all_dear : False.
Proof.
  assert (q1 + q2 + q3 <= k)%nat by (apply INR_le; rewrite !plus_INR; lra).
  assert (k < q1 + q2 + q3 + 3)%nat by (apply INR_lt; rewrite !plus_INR; simpl; lra).
  pose proof none_left. pose proof one_left. pose proof two_left. lia.
Qed.
End Cases.

Lemma rounding_lemma k y1 y2 y3 c1 c2 c3 : (1 <= k)%nat ->
  0 <= y1 -> 0 <= y2 -> 0 <= y3 -> y1 + y2 + y3 = INR k -> 0 <= c1 -> 0 <= c2 -> 0 <= c3 ->
  exists z1 z2 z3 e1 e2 e3, rounding k y1 y2 y3 z1 z2 z3 e1 e2 e3 /\
    c1 * e1 + c2 * e2 + c3 * e3 <= rho k * (c1 * y1 + c2 * y2 + c3 * y3).
Proof.
  intros hk hy1 hy2 hy3 total hc1 hc2 hc3. apply NNPP. intros none.
  destruct (rho_spec k hk) as (s & hs & square & hr & constant).
  set (T := rho k * _) in none.
  assert (hT : 0 <= T).
  { apply Rmult_le_pos; [lra|]. repeat apply Rplus_le_le_0_compat; now apply Rmult_le_pos. }
  destruct (whole_part y1 hy1) as (q1 & f1 & -> & hf1).
  destruct (whole_part y2 hy2) as (q2 & f2 & -> & hf2).
  destruct (whole_part y3 hy3) as (q3 & f3 & -> & hf3).
  destruct (afford _ _ f1 hr hy1 (proj2 hf1)) as (p1 & hp1 & chance1).
  destruct (afford _ _ f2 hr hy2 (proj2 hf2)) as (p2 & hp2 & chance2).
  destruct (afford _ _ f3 hr hy3 (proj2 hf3)) as (p3 & hp3 & chance3).
  apply (not_all_dear k q1 q2 q3 (rho k) s f1 f2 f3 c1 c2 c3 T) with p1 p2 p3; auto.
  intros z1 z2 z3 e1 e2 e3 rounds. apply Rnot_le_lt. intros cheap.
  apply none. now exists z1, z2, z3, e1, e2, e3.
Qed.

(* Lemma 1, by the one square of the chapter "Finer pieces": its inequality (i) and its case 2.

   Throughout, r is the constant and s is the square root of k / 2, so that r (s^2 + 2 s) = 1. *)
From Ells Require Export LemmaOne Sums.

(* "A minimum is at most any weighted mean." The chances may add up to more than 1. *)
Lemma lottery p1 p2 p3 T e1 e2 e3 : 0 <= p1 -> 0 <= p2 -> 0 <= p3 -> 1 <= p1 + p2 + p3 -> 0 <= T ->
  T < e1 -> T < e2 -> T < e3 -> T < p1 * e1 + p2 * e2 + p3 * e3.
Proof.
  intros hp1 hp2 hp3 total hT above1 above2 above3.
  assert (lowest : exists e, T < e /\ e <= e1 /\ e <= e2 /\ e <= e3).
  { exists (Rmin e1 (Rmin e2 e3)). unfold Rmin. repeat destruct Rle_dec; lra. }
  destruct lowest as (e & above & le1 & le2 & le3).
  apply (Rmult_le_compat_l p1) in le1; auto.
  apply (Rmult_le_compat_l p2) in le2; auto.
  apply (Rmult_le_compat_l p3) in le3; auto.
  apply (Rmult_le_compat_r e) in total; lra.
Qed.

Lemma quotient u v : 0 <= u -> 0 < v -> exists p, 0 <= p /\ p * v = u.
Proof.
  intros hu hv. exists (u / v). assert (u / v * v = u) by (field; lra). split; nra.
Qed.

(* The chance p that a supplier with the share y, of fractional part f, can afford. *)
Lemma afford r y f : 0 < r -> 0 <= y -> f < 1 -> exists p, 0 <= p /\ p * (1 - f) = r * y.
Proof. intros hr hy hf. apply quotient; nra. Qed.

(* The two sides of (i) differ by a square, and a term that is not negative. *)
Lemma square_gap r s y f p : r * (s * s + 2 * s) = 1 -> p * (1 - f) = r * y ->
  (p - (f + r * (y - s * s))) * (1 - f) = r * (Rsqr (s * (1 - f) - f) + (y - f) * f).
Proof.
  intros constant chance. apply (f_equal (Rmult (f * (1 - f)))) in constant. unfold Rsqr. lra.
Qed.

(* Inequality (i). *)
Lemma one_square r s y f p : 0 < r -> r * (s * s + 2 * s) = 1 -> 0 <= f < 1 -> f <= y ->
  p * (1 - f) = r * y -> f + r * (y - s * s) <= p.
Proof.
  intros hr constant hf hy chance. pose proof (square_gap r s y f p constant chance) as gap.
  assert (0 <= r * (Rsqr (s * (1 - f) - f) + (y - f) * f)).
  { apply Rmult_le_pos; [lra|]. apply Rplus_le_le_0_compat; [apply Rle_0_sqr|].
    apply Rmult_le_pos; lra. }
  apply Rmult_le_reg_r with (1 - f); lra.
Qed.

(* Case 2: one piece is left over, and the middle supplier has less than a piece. The three
   charges cannot all exceed T. *)
Lemma case_2 r s y1 y2 y3 f1 f3 c1 c2 c3 T : 0 < r -> r * (s * s + 2 * s) = 1 ->
  0 <= f1 < 1 -> f1 <= y1 -> 0 <= f3 < 1 -> f3 <= y3 -> 0 <= y2 -> 0 <= c2 ->
  y1 + y2 + y3 = 2 * s * s -> f1 + y2 + f3 = 1 -> 0 <= T -> T = r * (c1 * y1 + c2 * y2 + c3 * y3) ->
  T < c1 * (1 - f1) - c2 * y2 -> T < c2 * (1 - y2) -> T < c3 * (1 - f3) - c2 * y2 -> False.
Proof.
  intros hr constant hf1 hy1 hf3 hy3 hy2 hc2 total left_over hT target dear1 dear2 dear3.
  destruct (afford r y1 f1) as (p1 & hp1 & chance1); try lra.
  destruct (afford r y3 f3) as (p3 & hp3 & chance3); try lra.
  assert (enough_chance : 1 <= p1 + (1 + r) * y2 + p3).
  { pose proof (one_square r s y1 f1 p1 hr constant hf1 hy1 chance1).
    pose proof (one_square r s y3 f3 p3 hr constant hf3 hy3 chance3).
    apply (f_equal (Rmult r)) in total. lra. }
  assert (0 <= c2 * y2) by now apply Rmult_le_pos.
  assert (0 <= r * y2) by (apply Rmult_le_pos; lra).
  assert (mean : T + c2 * y2 < p1 * (c1 * (1 - f1)) + (1 + r) * y2 * c2 + p3 * (c3 * (1 - f3))).
  { apply lottery; lra. }
  apply (f_equal (Rmult c1)) in chance1. apply (f_equal (Rmult c3)) in chance3. lra.
Qed.

(* ---- One piece ---- *)

Local Notation r := ((4 * sqrt 2 - 2) / 7).
Local Notation s := (sqrt 2 / 2).

Lemma root_two : sqrt 2 * sqrt 2 = 2 /\ 1 < sqrt 2 < 3 / 2.
Proof. pose proof (sqrt_pos 2). pose proof (sqrt_sqrt 2 ltac:(lra)). repeat split; nra. Qed.

Lemma one_piece_constant : 0 < r /\ r * (s * s + 2 * s) = 1 /\ 2 * s * s = 1.
Proof.
  destruct root_two as [square bounds]. replace (s * s) with (1 / 2) by lra. lra.
Qed.

Lemma least_T_spec a b c1 c2 c3 : let T := least_T a b c1 c2 c3 in
  T <= (1 - a) * c1 - b * c2 /\ T <= (1 - b) * c2 /\ T <= (a + b) * c3 - b * c2.
Proof. unfold least_T, Rmin. repeat destruct Rle_dec; lra. Qed.

Lemma lemma_1_proof : lemma_1.
Proof.
  intros a b c1 c2 c3 ha hb hab hc1 hc2 hc3. apply Rnot_lt_le. intros above.
  destruct one_piece_constant as (hr & constant & one). pose proof (least_T_spec a b c1 c2 c3).
  set (W := a * c1 + b * c2 + (1 - a - b) * c3) in *.
  assert (0 <= r * W).
  { apply Rmult_le_pos; [lra|]. repeat apply Rplus_le_le_0_compat; apply Rmult_le_pos; lra. }
  cbv zeta in *.
  apply (case_2 r s a b (1 - a - b) a (1 - a - b) c1 c2 c3 (r * W)); unfold W in *; lra.
Qed.

(* The square of (i) vanishes at one share only. *)
Lemma square_vanishes f p : f < 1 -> p * (1 - f) = r * f -> p = f + r * (f - s * s) ->
  f = sqrt 2 - 1.
Proof.
  intros hf chance tight. destruct one_piece_constant as (hr & constant & _).
  pose proof (square_gap r s f f p constant chance) as gap.
  assert (root : s * (1 - f) - f = 0).
  { apply Rsqr_0_uniq, Rmult_eq_reg_l with r; [|lra]. rewrite <- tight in gap. lra. }
  destruct root_two as [square bounds]. apply Rmult_eq_reg_l with (2 + sqrt 2); lra.
Qed.

(* If a mean with a total weight of at least 1 equals its least term, nothing is to spare. *)
Lemma mean_tight p1 p2 p3 t1 t2 t3 mu : 0 <= p1 -> 0 <= p2 -> 0 <= p3 -> 1 <= p1 + p2 + p3 ->
  0 < mu -> mu <= t1 -> mu <= t2 -> mu <= t3 -> p1 * t1 + p2 * t2 + p3 * t3 = mu ->
  p1 + p2 + p3 = 1 /\ p1 * t1 = p1 * mu /\ p2 * t2 = p2 * mu /\ p3 * t3 = p3 * mu.
Proof.
  intros hp1 hp2 hp3 total positive le1 le2 le3 mean.
  apply (Rmult_le_compat_l p1) in le1; auto.
  apply (Rmult_le_compat_l p2) in le2; auto.
  apply (Rmult_le_compat_l p3) in le3; auto.
  apply (Rmult_le_compat_r mu) in total; [|lra].
  split; [apply Rmult_eq_reg_r with mu|]; lra.
Qed.

(* The chapter "Lemma 1", section "The case of equality". *)
Lemma equality_forces a b c1 c2 c3 : 0 < a -> 0 <= b -> a + b < 1 -> 0 <= c2 ->
  let W := a * c1 + b * c2 + (1 - a - b) * c3 in
  0 < W -> least_T a b c1 c2 c3 = r * W ->
  a = sqrt 2 - 1 /\ b = 3 - 2 * sqrt 2 /\ c3 = c1 /\ c2 = (2 - sqrt 2) * c1.
Proof.
  intros ha hb hab hc2 W hW equal. destruct one_piece_constant as (hr & constant & one).
  pose proof (least_T_spec a b c1 c2 c3) as lowest. cbv zeta in lowest. rewrite equal in lowest.
  set (g := 1 - a - b) in *. assert (hg : g = 1 - a - b) by reflexivity.
  destruct (afford r a a) as (p1 & hp1 & chance1); try lra.
  destruct (afford r g g) as (p3 & hp3 & chance3); try lra.
  pose proof (one_square r s a a p1 hr constant ltac:(lra) ltac:(lra) chance1) as square1.
  pose proof (one_square r s g g p3 hr constant ltac:(lra) ltac:(lra) chance3) as square3.
  assert (floors : a + r * (a - s * s) + (1 + r) * b + (g + r * (g - s * s)) = 1).
  { replace (s * s) with (1 / 2) by lra. unfold g. lra. }
  assert (0 <= b * c2) by now apply Rmult_le_pos.
  assert (0 < r * W) by now apply Rmult_lt_0_compat.
  destruct (mean_tight p1 ((1 + r) * b) p3 ((1 - a) * c1) c2 ((1 - g) * c3) (r * W + b * c2))
    as (total & tight1 & tight2 & tight3); try lra.
  { apply Rmult_le_pos; lra. }
  { unfold g. lra. }
  { rewrite <- !Rmult_assoc, chance1, chance3. unfold W. lra. }
  (* Both squares vanish, which fixes the shares. *)
  assert (share1 : a = sqrt 2 - 1) by (apply (square_vanishes a p1); lra).
  assert (share3 : g = sqrt 2 - 1) by (apply (square_vanishes g p3); lra).
  (* All three weights are then positive, so the three terms are equal. *)
  destruct root_two as [_ bounds].
  assert (0 < r * a /\ 0 < r * g /\ 0 < (1 + r) * b) as (? & ? & ?).
  { repeat split; apply Rmult_lt_0_compat; lra. }
  apply Rmult_eq_reg_l in tight1; [|intros ->; lra].
  apply Rmult_eq_reg_l in tight2; [|lra].
  apply Rmult_eq_reg_l in tight3; [|intros ->; lra].
  rewrite share1 in tight1. rewrite share3 in tight3. repeat split; try lra.
  apply Rmult_eq_reg_l with (2 - sqrt 2); lra.
Qed.

Lemma lemma_equality_proof : lemma_equality.
Proof.
  intros a b c1 c2 c3 ha hb hab hc1 hc2 hc3 W hW. split; [now apply equality_forces|].
  unfold W. intros (-> & -> & -> & ->). destruct root_two as [square _].
  pose proof (f_equal (Rmult c1) square). pose proof (f_equal (Rmult (c1 * sqrt 2)) square).
  unfold least_T, Rmin. repeat destruct Rle_dec; lra.
Qed.

(* The chapter "Lemma 1", section "Two suppliers": the weights are the squares of the shares. *)
Lemma two_suppliers a c1 c3 : 0 < a < 1 -> 0 <= c1 -> 0 <= c3 ->
  Rmin ((1 - a) * c1) (a * c3) <= (a * c1 + (1 - a) * c3) / 2.
Proof.
  intros ha hc1 hc3. set (T := Rmin _ _).
  assert (first : a * a * T <= a * a * ((1 - a) * c1)).
  { apply Rmult_le_compat_l; [apply Rle_0_sqr|apply Rmin_l]. }
  assert (last : (1 - a) * (1 - a) * T <= (1 - a) * (1 - a) * (a * c3)).
  { apply Rmult_le_compat_l; [apply Rle_0_sqr|apply Rmin_r]. }
  assert (gap : 0 <= Rsqr (2 * a - 1) * T).
  { apply Rmult_le_pos; [apply Rle_0_sqr|]. apply Rmin_glb; apply Rmult_le_pos; lra. }
  unfold Rsqr in gap. apply Rmult_le_reg_l with (a * (1 - a)); [apply Rmult_lt_0_compat|]; lra.
Qed.

Lemma lemma_two_suppliers_proof : lemma_two_suppliers.
Proof.
  intros a c1 c3 ha hc1 hc3 W. split; [now apply two_suppliers|].
  unfold W. intros -> ->. rewrite Rmin_left; lra.
Qed.

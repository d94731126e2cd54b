(* The chapter "Earlier results as special cases", section "Concave costs". *)
From Ells Require Export Lean.

Lemma dot_mix k w s y y1 y2 : (forall i, y i = s * y1 i + (1 - s) * y2 i) ->
  dot k w y = s * dot k w y1 + (1 - s) * dot k w y2.
Proof.
  intros mix. unfold dot. rewrite !sum_scal, sum_plus.
  apply sum_ext. intros i hi. rewrite mix. lra.
Qed.

(* "By (L) the cost is concave in M." *)
Lemma cost_concave P s m z1 z2 : all_costs concave_cost P -> valid P z1 -> valid P z2 ->
  0 <= s <= 1 -> (forall i t, m i t = s * z1 i t + (1 - s) * z2 i t) ->
  s * cost P z1 + (1 - s) * cost P z2 <= cost P m.
Proof.
  intros concave hz1 hz2 hs mix.
  assert (term : forall F w y y1 y2, concave_cost F ->
    nonneg (n P) w -> nonneg (n P) y1 -> nonneg (n P) y2 ->
    (forall i, y i = s * y1 i + (1 - s) * y2 i) ->
    s * F (dot (n P) w y1) + (1 - s) * F (dot (n P) w y2) <= F (dot (n P) w y)).
  { intros F w y y1 y2 [_ chord] hw hy1 hy2 mixed. rewrite (dot_mix _ _ _ _ _ _ mixed).
    apply chord; auto using dot_nonneg. }
  assert (regroup : forall a1 b1 a2 b2 a b, s * a1 + (1 - s) * a2 <= a ->
    s * b1 + (1 - s) * b2 <= b -> s * (a1 + b1) + (1 - s) * (a2 + b2) <= a + b) by (intros; lra).
  unfold cost, V. cbn [plan_of x I Z]. rewrite !sum_scal, sum_plus.
  apply sum_le. intros t ht. apply regroup.
  - apply term; auto using (all_C concave_cost), A_nonneg, row_nonneg.
  - rewrite !sum_scal, sum_plus. apply sum_le. intros k hk.
    assert (k <= t /\ k < n P)%nat as [older inside] by lia. apply regroup.
    + apply term; auto using (all_H concave_cost), held_nonneg, row_nonneg.
    + apply term; auto using (all_B concave_cost), late_nonneg, column_nonneg. intros i. apply mix.
Qed.

(* A split is a mean of the two tables in which one of the two lots has both deliveries. *)
Lemma lean_one_supplier P m : all_costs concave_cost P -> valid P m -> lean P m ->
  one_supplier P (plan_of P m).
Proof.
  intros concave hm no_more i j t hij ht. cbn [plan_of M].
  destruct (valid_sign P m hm i t ltac:(lia) ht) as [used_i|]; auto.
  destruct (valid_sign P m hm j t ltac:(lia) ht) as [used_j|]; auto.
  set (s := m i t / (m i t + m j t)).
  assert (weight : s * (m i t + m j t) = m i t) by (unfold s; field; lra).
  assert (hs : 0 < s < 1) by nra. clearbody s.
  assert (mean : s * cost P (give m t j i) + (1 - s) * cost P (give m t i j) <= cost P m).
  { apply cost_concave; auto; try lra; try (apply give_valid; auto; (lia || lra)).
    intros a b. unfold give, add, only. cases; lra. }
  destruct (Rle_dec (cost P (give m t j i)) (cost P m)).
  - right. apply (lean_give P m t j i); auto; (lia || lra).
  - left. apply (lean_give P m t i j); auto; try (lia || lra). clear weight. nra.
Qed.

Lemma concave_never_falls P : all_costs concave_cost P -> all_costs never_falls P.
Proof.
  intros concave i t hit. destruct (concave i t hit) as ([hC _] & [hH _] & [hB _]). auto.
Qed.

Lemma concave_exact_with_proof : concave_exact_with.
Proof.
  intros P X hA concave h1 h2 p hp. pose proof (concave_never_falls P concave) as rising.
  destruct (lean_fifo_table P X p) as (m & hm & no_more & hF & solves & cheap); auto.
  exists (plan_of P m). split; [|split]; auto.
  apply consecutive_1; [apply solves|]. auto using lean_one_supplier.
Qed.

Lemma concave_exact_proof : concave_exact.
Proof.
  intros P hA concave h1 h2%assumption_2_no_bans.
  now apply suffices_no_bans, concave_exact_with_proof.
Qed.

(* The recursion finds the best consecutive plan, so it meets every bound on consecutive plans. *)
From Ells Require Import Guarantees ConsecutiveDp Concave OneTariff.

Lemma dp_within_from_plans P X k r : (1 <= k)%nat -> shares P -> all_costs never_falls P ->
  (forall p, feasible_with P X p ->
     exists q, feasible_with P X q /\ consecutive k P q /\ V P q <= r * V P p) ->
  dp_within P X k r.
Proof.
  intros hk hA rising bound p hp. destruct (bound p hp) as (q & hq & whole & near).
  assert (demands : forall t, (t < n P)%nat -> 0 <= d P t).
  { intros t. apply (demand_nonneg P (M p)), deliveries_valid, hp. exact hA. }
  pose proof (recursion_is_best P X k hk demands hA rising) as found. cbv zeta in found.
  destruct (dp_value P X k) as [v|].
  - destruct found as (o & [[ho _] lowest] & <-). exists o. split; [|split]; auto.
    now apply Rle_trans with (V P q); [apply lowest|].
  - now destruct (found q).
Qed.

Lemma dp_within_class class k r P X : (1 <= k)%nat -> within_with class k r ->
  class P X -> hypotheses_with P X -> dp_within P X k r.
Proof.
  intros hk bound hclass hP. pose proof hP as (hA & hS & _).
  apply dp_within_from_plans; auto using scale_never_falls.
Qed.

Lemma dp_theorem_2_proof : dp_theorem_2.
Proof.
  intros P X. now apply (dp_within_class _ _ _ P X (le_n 1) theorem_2_consecutive_with_proof).
Qed.

Lemma dp_one_tariff_proof : dp_one_tariff.
Proof.
  intros P X hP same. now apply (dp_within_class _ _ _ P X (le_n 1) one_tariff_with_proof).
Qed.

Lemma dp_pieces_proof : dp_pieces.
Proof.
  intros P X k hP is_linear hk. now apply (dp_within_class _ _ _ P X hk (pieces_with_proof k hk)).
Qed.

Lemma dp_concave_exact_proof : dp_concave_exact.
Proof.
  intros P X hA concave h1 h2. apply dp_within_from_plans; auto using concave_never_falls.
  intros p. rewrite Rmult_1_l. now apply concave_exact_with_proof.
Qed.

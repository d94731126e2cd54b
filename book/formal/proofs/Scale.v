(* The chapter "The model", section "Economies of scale". *)
From Ells Require Export Sums.

Section Cost.
Variable F : R -> R.
Hypothesis hF : economies_of_scale F.

Lemma cost_zero : F 0 = 0.
Proof. apply hF. Qed.

Lemma cost_mono a b : 0 <= a -> a <= b -> F a <= F b.
Proof. intros. now apply hF. Qed.

Lemma cost_never_falls : never_falls F.
Proof. intros a b hab. now apply cost_mono. Qed.

Lemma cost_nonneg a : 0 <= a -> 0 <= F a.
Proof. intros ha. rewrite <- cost_zero. apply cost_mono; lra. Qed.

Lemma avg_falls a b : 0 < a -> a <= b -> avg F b <= avg F a.
Proof. intros. apply hF; lra. Qed.

Lemma avg_nonneg y : 0 <= y -> 0 <= avg F y.
Proof.
  unfold avg. intros [positive| <-].
  - apply Rmult_le_pos.
    + apply cost_nonneg. lra.
    + left. now apply Rinv_0_lt_compat.
  - rewrite cost_zero. lra.
Qed.

Lemma avg_times y : F y = avg F y * y.
Proof.
  unfold avg. destruct (Req_dec y 0) as [->|nonzero].
  - rewrite cost_zero. lra.
  - now field.
Qed.

(* The scale lemma, for any u that is at least the old quantity y and the new one z. *)
Lemma scale_lemma y z u : 0 <= y <= u -> 0 <= z <= u -> (y = 0 -> z = 0) -> F z <= avg F y * u.
Proof.
  intros hy hz stays_zero. pose proof (avg_nonneg y (proj1 hy)) as sign.
  destruct (Req_dec y 0) as [zero|nonzero].
  - rewrite (stays_zero zero), cost_zero. nra.
  - assert (more : F z <= F u) by (apply cost_mono; lra).
    assert (average : avg F u <= avg F y) by (apply avg_falls; lra).
    rewrite (avg_times u) in more. nra.
Qed.

(* The same for a quantity that is a nonnegative combination of deliveries. *)
Lemma scale_dot k w y z u : nonneg k w ->
  (forall i, (i < k)%nat -> 0 <= y i <= u i /\ 0 <= z i <= u i /\ (y i = 0 -> z i = 0)) ->
  F (dot k w z) <= avg F (dot k w y) * dot k w u.
Proof.
  intros hw terms.
  assert (hy : nonneg k y) by (intros i hi; apply (terms i hi)).
  assert (hz : nonneg k z) by (intros i hi; apply (terms i hi)).
  apply scale_lemma.
  - split; [now apply dot_nonneg|]. apply dot_le; auto. intros i hi. apply (terms i hi).
  - split; [now apply dot_nonneg|]. apply dot_le; auto. intros i hi. apply (terms i hi).
  - apply dot_support; auto. intros i hi. apply (terms i hi).
Qed.

(* Exercise 2. *)
Lemma subadditive a b : 0 <= a -> 0 <= b -> F (a + b) <= F a + F b.
Proof.
  intros [ha| <-] [hb| <-]; rewrite ?Rplus_0_l, ?Rplus_0_r, ?cost_zero; try lra.
  rewrite (avg_times (a + b)), (avg_times a), (avg_times b).
  assert (avg F (a + b) <= avg F a) by (apply avg_falls; lra).
  assert (avg F (a + b) <= avg F b) by (apply avg_falls; lra).
  nra.
Qed.
End Cost.

(* ---- The costs of a problem ---- *)

Lemma all_C Q P t : all_costs Q P -> (t < n P)%nat -> Q (C P t).
Proof. intros all ht. apply (all t t). lia. Qed.

Lemma all_H Q P i l : all_costs Q P -> (i <= l)%nat -> (l < n P)%nat -> Q (H P i l).
Proof. intros all hi hl. now apply (all i l). Qed.

Lemma all_B Q P i l : all_costs Q P -> (i <= l)%nat -> (l < n P)%nat -> Q (B P i l).
Proof. intros all hi hl. now apply (all i l). Qed.

Lemma scale_C P : scale P -> forall t, (t < n P)%nat -> economies_of_scale (C P t).
Proof. intros. now apply all_C. Qed.

Lemma scale_H P : scale P ->
  forall i l, (i <= l)%nat -> (l < n P)%nat -> economies_of_scale (H P i l).
Proof. intros. now apply all_H. Qed.

Lemma scale_B P : scale P ->
  forall i l, (i <= l)%nat -> (l < n P)%nat -> economies_of_scale (B P i l).
Proof. intros. now apply all_B. Qed.

Lemma scale_never_falls P : scale P -> all_costs never_falls P.
Proof.
  intros hS i t hit. destruct (hS i t hit) as (hC & hH & hB).
  auto using cost_never_falls.
Qed.

Lemma V_nonneg P p : scale P -> feasible P p -> 0 <= V P p.
Proof.
  intros hS hp. apply sum_nonneg. intros t ht. apply Rplus_le_le_0_compat.
  - apply cost_nonneg; [now apply scale_C|]. now apply (signs_5 P p hp t t).
  - apply sum_nonneg. intros k hk. apply Rplus_le_le_0_compat; apply cost_nonneg.
    + apply scale_H; auto; lia.
    + apply (signs_5 P p hp k t); lia.
    + apply scale_B; auto; lia.
    + apply (signs_5 P p hp k t); lia.
Qed.

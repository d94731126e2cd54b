(* The chapter "Theorem 2": Property 1, then Shift, Theorem 1 and Lemma 1. *)
From Ells Require Export Factors Fifo Lottery TheoremOne.

(* By Property 1, it is enough to start from a FIFO table. The new table uses no new delivery,
   so it breaks no ban. *)
Lemma within_from_fifo (class : problem -> bans -> Prop) k r : 0 <= r ->
  (forall P X m, class P X -> hypotheses_with P X ->
     valid P m -> permitted P X m -> fifo P (plan_of P m) ->
     exists z, valid P z /\ uses_only P m z /\ consecutive k P (plan_of P z) /\
       cost P z <= r * cost P m) ->
  within_with class k r.
Proof.
  intros hr bound P X p hclass hP hp. pose proof hP as (hA & hS & h1 & h2).
  destruct (fifo_table P X p) as (m & hm & hX & hF & cheap); auto using scale_never_falls.
  destruct (bound P X m) as (z & hz & support & whole & near); auto.
  exists (plan_of P z). split; [|split]; auto.
  - apply plan_of_feasible_with; auto. now apply (permitted_uses_only P X m).
  - apply (Rle_trans _ _ _ near). now apply Rmult_le_compat_l.
Qed.

Lemma within_narrower (class wider : problem -> bans -> Prop) k r :
  (forall P X, class P X -> wider P X) -> within_with wider k r -> within_with class k r.
Proof. intros included bound P X p hclass. now apply bound, included. Qed.

Section Demand.
Variables (P : problem) (m : table) (j : nat).
Hypotheses (hS : scale P) (hm : valid P m) (hj : (j < n P)%nat) (split_j : is_split P m j = true).

Lemma outer_costs_nonneg : 0 <= first_cost P m j /\ 0 <= last_cost P m j.
Proof. pose proof (pool_places P m j hj split_j). split; apply unit_cost_nonneg; auto; lia. Qed.

Lemma least_Delta_two : pooled P m j = 0 ->
  Rmin (Delta_1 P m j) (Delta_3 P m j) <= V_of P m j / 2.
Proof.
  intros empty. pose proof (split_demand_positive P m j hm hj split_j) as hd.
  destruct (pool_shares P m j hm hj split_j) as (_ & mid & _ & ha & _ & hab).
  assert (none : middle_share P m j = 0) by (apply Rmult_eq_reg_r with (d P j); lra).
  destruct outer_costs_nonneg as [hc1 hc3].
  pose proof (two_suppliers (first_share P m j) _ _ ltac:(lra) hc1 hc3) as half.
  apply (Rmult_le_compat_r (d P j)) in half; [|lra]. revert half.
  unfold Delta_1, Delta_3, V_of, Rmin. rewrite none. repeat destruct Rle_dec; lra.
Qed.

Lemma least_Delta_bound : least_Delta P m j <= (4 * sqrt 2 - 2) / 7 * V_of P m j.
Proof.
  unfold least_Delta. destruct (middle_lot P m j) as [v|] eqn:found.
  - pose proof (split_demand_positive P m j hm hj split_j) as hd.
    destruct (pool_shares P m j hm hj split_j) as (_ & _ & _ & ha & hb & hab).
    destruct outer_costs_nonneg as [hc1 hc3].
    assert (hc2 : 0 <= middle_cost P m j).
    { destruct (pool_filled P m j hm hj split_j v found) as (_ & _ & _ & cheap).
      eapply Rle_trans; [|exact cheap]. apply unit_cost_nonneg; auto. now apply pool_places. }
    pose proof (lemma_1_proof _ _ _ _ _ ha hb hab hc1 hc2 hc3) as bound.
    apply (Rmult_le_compat_r (d P j)) in bound; [|lra].
    unfold V_of. rewrite <- Rmult_assoc. eapply Rle_trans; [|exact bound].
    unfold least_T, Delta_1, Delta_2, Delta_3. unfold Rmin at 3 4.
    repeat destruct Rle_dec; unfold Rmin; repeat destruct Rle_dec; lra.
  - eapply Rle_trans; [now apply least_Delta_two, pool_empty|].
    rewrite V_of_own by auto. pose proof (own_cost_nonneg P m hS hm j hj) as sign.
    destruct root_two as [square bounds].
    assert (above_half : 1 / 2 <= (4 * sqrt 2 - 2) / 7) by nra.
    apply (Rmult_le_compat_r _ _ _ sign) in above_half. lra.
Qed.
End Demand.

Lemma theorem_2_consecutive_with_proof : theorem_2_consecutive_with.
Proof.
  destruct root_two as [_ bounds]. apply within_from_fifo; [lra|].
  intros P X m _ (hA & hS & _) hm _ hF. exists (shifted P m (n P)).
  split; [now apply shifted_valid|].
  split; [apply shifted_uses_only|].
  split; [now apply shift_consecutive_proof|].
  pose proof (shifted_cost P m hm hS hF (n P) (le_n _)) as by_theorem_1.
  assert (by_lemma_1 : over_splits P m (n P) (least_Delta P m)
                       <= (4 * sqrt 2 - 2) / 7 * over_splits P m (n P) (V_of P m)).
  { unfold over_splits. rewrite sum_scal. apply sum_le. intros j hj.
    destruct (is_split P m j) eqn:split_j; [now apply least_Delta_bound|lra]. }
  destruct (averages_proof P m hS hm) as [_ add_up].
  apply (Rmult_le_compat_l ((4 * sqrt 2 - 2) / 7)) in add_up; lra.
Qed.

Lemma theorem_2_consecutive_proof : theorem_2_consecutive.
Proof. now apply (within_no_bans _ (fun _ _ => True)), theorem_2_consecutive_with_proof. Qed.

Lemma chu_proof : chu.
Proof. now apply (within_narrower _ (fun _ _ => True)), theorem_2_consecutive_with_proof. Qed.

(* Every consecutive plan has one supplier a demand. *)
Lemma theorem_2_with_proof : theorem_2_with.
Proof.
  intros P X p hP hp.
  destruct (theorem_2_consecutive_with_proof P X p) as (q & hq & whole & near); auto.
  apply consecutive_1 in whole; [|apply hq]. now exists q.
Qed.

Lemma theorem_2_proof : theorem_2.
Proof.
  intros P p hP hp. destruct (theorem_2_consecutive_proof P p) as (q & hq & whole & near); auto.
  apply consecutive_1 in whole; auto. now exists q.
Qed.

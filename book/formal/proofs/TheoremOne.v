(* The chapter "Shift and Theorem 1": the four V, the twelve Deltas, Shift, and inequality (6). *)
From Ells Require Export Shift Pool.

Lemma averages_proof : averages.
Proof.
  intros P m hS hm. rewrite costs_add_up by auto. split; [reflexivity|].
  apply sum_le. intros j hj. destruct (is_split P m j) eqn:split_j.
  - rewrite V_of_own by auto. lra.
  - now apply own_cost_nonneg.
Qed.

Lemma increments_proof : increments.
Proof.
  intros P m j hS hm hF hj split_j rise.
  assert (bound : forall s D, offer P m j (only s (d P j)) (own_cost P m j + D) -> rise s <= D).
  { intros s D (_ & _ & charged)%one_offer; auto. eapply Rle_trans; [exact charged|lra]. }
  destruct (Delta_offers P m j hm hj split_j hS) as (first & mid & last). auto.
Qed.

Local Open Scope bool_scope.

Section Shift.
Variables (P : problem) (m : table).
Hypothesis hm : valid P m.

(* "Each step leaves its demand with one supplier and touches no other demand." *)
Lemma shifted_column k t : column (shifted P m k) t =
  if (t <? k) && is_split P m t then only (taker P m t) (d P t) else column m t.
Proof.
  induction k as [|k IH]; [reflexivity|]. cbn [shifted].
  destruct (Nat.eq_dec t k) as [->|other].
  - rewrite Nat.ltb_irrefl in IH. cases. destruct (is_split P m k); [|exact IH].
    unfold column, hand_over. now rewrite Nat.eqb_refl.
  - replace (t <? S k) with (t <? k) by now cases.
    rewrite <- IH. destruct (is_split P m k); [|reflexivity]. unfold column, hand_over. now cases.
Qed.

Lemma shifted_cell k i t : shifted P m k i t =
  if (t <? k) && is_split P m t then only (taker P m t) (d P t) i else m i t.
Proof.
  change (shifted P m k i t) with (column (shifted P m k) t i).
  rewrite shifted_column. now destruct (_ && _).
Qed.

(* "The taker already served that demand." *)
Lemma taker_serves j : is_split P m j = true -> (taker P m j < n P)%nat /\ m (taker P m j) j <> 0.
Proof.
  intros (places & used_u & used_w)%split_ends. unfold taker.
  destruct (middle_lot P m j) as [v|] eqn:found.
  - apply some_middle_lot in found as [[inside used_v] _].
    repeat destruct Rlt_dec; split; auto; lia.
  - destruct Rlt_dec; split; auto; lia.
Qed.

Lemma shifted_uses_only k : uses_only P m (shifted P m k).
Proof.
  intros i t hi ht unused. rewrite shifted_cell.
  destruct (t <? k), (is_split P m t) eqn:split_t; auto.
  destruct (taker_serves t split_t) as [_ used]. simpl. unfold only. cases; congruence.
Qed.

Lemma shifted_valid k : valid P (shifted P m k).
Proof.
  apply (valid_uses_only P m); auto using shifted_uses_only.
  - intros i t hi ht. rewrite shifted_cell. destruct (_ && _); [|now apply hm].
    unfold only. cases; [now apply (demand_nonneg P m)|lra].
  - intros t ht. rewrite shifted_column.
    destruct (t <? k), (is_split P m t) eqn:split_t; try now apply hm.
    now apply sum_only, taker_serves.
Qed.

Lemma shifted_one_supplier : one_supplier P (plan_of P (shifted P m (n P))).
Proof.
  intros i j t hij ht. cbn [plan_of M]. rewrite !shifted_cell. cases.
  destruct (is_split P m t) eqn:split_t; simpl.
  - unfold only. cases; auto.
  - destruct (Nat.eq_dec i (first_lot P m t)); [right|left]; apply (unsplit_unused P); auto; lia.
Qed.

Hypotheses (hS : scale P) (hF : fifo P (plan_of P m)).

Lemma taker_offers j : (j < n P)%nat -> is_split P m j = true ->
  offer P m j (only (taker P m j) (d P j)) (own_cost P m j + least_Delta P m j).
Proof.
  intros hj split_j. destruct (Delta_offers P m j hm hj split_j hS) as (first & mid & last).
  unfold taker, least_Delta, Rmin. destruct (middle_lot P m j) as [v|].
  - specialize (mid v eq_refl). destruct (Rle_dec (Delta_2 P m j) (Delta_3 P m j)).
    all: repeat destruct Rlt_dec; (eapply offer_weaken; [eassumption|]); destruct Rle_dec; lra.
  - destruct Rlt_dec; (eapply offer_weaken; [eassumption|]); destruct Rle_dec; lra.
Qed.

(* What each demand is charged once Shift has passed the demands before k. *)
Let price k t := own_cost P m t
  + (if t <? k then (if is_split P m t then least_Delta P m t else 0) else 0).

Lemma shifted_offers k t : (t < n P)%nat -> offer P m t (column (shifted P m k) t) (price k t).
Proof.
  intros ht. unfold price. rewrite shifted_column.
  destruct (t <? k), (is_split P m t) eqn:split_t; simpl; rewrite ?Rplus_0_r;
    auto using taker_offers, offer_unchanged.
Qed.

Lemma price_total k : (k <= n P)%nat ->
  sum 0 (n P) (price k) = cost P m + over_splits P m k (least_Delta P m).
Proof.
  intros hk. unfold over_splits. now rewrite costs_add_up, (sum_cut (n P) k), sum_plus.
Qed.

(* Inequality (6) without its last term. *)
Lemma shifted_cost k : (k <= n P)%nat ->
  cost P (shifted P m k) - cost P m <= over_splits P m k (least_Delta P m).
Proof.
  intros hk. destruct (charges_add_up P m hm hF hS _ _ (shifted_offers k)) as [total _].
  rewrite price_total in total by auto. lra.
Qed.

(* ---- The term delta L, where w does not take the demand ---- *)

Variable j : nat.
Hypotheses (hj : (j < n P)%nat) (split_j : is_split P m j = true).
Local Notation w := (last_lot P m j).
Local Notation z := (shifted P m (S j)).
Hypothesis loses : taker P m j <> w.

(* Lot w has no gain. It lost j, and an earlier demand would cross the delivery from u to j. *)
Lemma last_lot_shrinks t : (t < n P)%nat -> z w t <= m w t.
Proof.
  intros ht. destruct (split_ends P m j split_j) as (places & used_u & _).
  pose proof (valid_sign P m hm w t ltac:(lia) ht) as sign.
  destruct (lt_eq_lt_dec t j) as [[earlier| ->]|later].
  - rewrite shifted_uses_only; auto; [lia|].
    destruct (hF (first_lot P m j) w t j); auto; tauto.
  - rewrite shifted_cell, split_j. unfold only. cases. exact sign.
  - rewrite shifted_cell. cases. apply Rle_refl.
Qed.

Lemma last_lot_outer t : (t < n P)%nat -> ~ middle P m t w.
Proof.
  intros ht mid. destruct (split_ends P m j split_j) as (_ & _ & used_w).
  destruct (Nat.eq_dec j t) as [<-|other].
  - destruct mid as (a & i & after & hi & _ & used).
    pose proof (supplier_inside P m j i hi used). lia.
  - now apply used_w, (middle_alone P m hF w t).
Qed.

(* Each cost of lot w falls, and L lists some of them. *)
Lemma L_change_bounds : lot_cost P z w - lot_cost P m w <= L_change P m j <= 0.
Proof.
  destruct (split_ends P m j split_j) as ([_ hw] & _). pose proof (shifted_valid (S j)) as hz.
  assert (making : C P w (order P z w) <= C P w (order P m w)).
  { apply cost_mono; auto using scale_C, order_nonneg.
    apply dot_le; auto using A_nonneg, last_lot_shrinks. }
  set (change := fun l => H P w l (stock P z w l) - H P w l (stock P m w l)).
  assert (holding : forall l, (w <= l < n P)%nat -> change l <= 0).
  { intros l [after before]. apply Rle_minus, cost_mono; auto using scale_H, stock_nonneg.
    apply dot_le; auto using held_nonneg, last_lot_shrinks. }
  assert (until_j : sum w j change <= 0).
  { rewrite <- (range_zero w j (fun _ => 0)) by auto. apply range_le. intros. apply holding. lia. }
  assert (after_j : sum w (n P) change <= sum w j change).
  { rewrite (range_cut w j (n P)) by lia. apply range_le. intros l hl. cases; auto. lra. }
  unfold change at 1 in after_j. rewrite <- range_minus in after_j.
  unfold lot_cost, L_change. fold change. lra.
Qed.

Lemma shifted_cost_with_L :
  cost P z - cost P m <= over_splits P m (S j) (least_Delta P m) + L_change P m j.
Proof.
  destruct (split_ends P m j split_j) as ([_ hw] & _).
  destruct (charges_add_up P m hm hF hS _ _ (shifted_offers (S j))) as [_ total].
  specialize (total w hw last_lot_outer). rewrite price_total in total by auto.
  pose proof L_change_bounds. lra.
Qed.
End Shift.

Lemma shift_proof : shift.
Proof.
  intros P X m hA hm obeyed. split; [|apply shifted_one_supplier].
  intros k _. apply plan_of_feasible_with; auto using shifted_valid.
  apply (permitted_uses_only P X m); [apply shifted_uses_only|].
  apply (deliveries_permitted P X (plan_of P m) hA). split; auto using plan_of_feasible.
Qed.

Lemma shift_consecutive_proof : shift_consecutive.
Proof.
  intros P m hA hm hF. apply consecutive_1; auto using plan_of_feasible, shifted_valid. split.
  - apply (fifo_uses_only P (plan_of P m)); [apply shifted_uses_only|exact hF].
  - apply shifted_one_supplier.
Qed.

Lemma theorem_1_proof : theorem_1.
Proof.
  intros P m j hS hm hF hj split_j. unfold delta. cases.
  - pose proof (shifted_cost P m hm hS hF (S j) hj). lra.
  - rewrite Rmult_1_l. split; [now apply L_change_bounds|now apply shifted_cost_with_L].
Qed.

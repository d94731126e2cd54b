(* The chapter "Earlier results as special cases", section "Wagner and Whitin". Keep the orders
   of a plan open, and serve each demand from the cheapest of them, the latest in a tie. *)
From Ells Require Import WagnerWhitin Existence Averages.

Section WagnerWhitin.
Variables (P : problem) (X : bans) (setup price rate : nat -> R).
Hypothesis model : wagner_whitin P X setup price rate.

Lemma no_loss : shares P.
Proof. intros i t hit. destruct (model i t hit) as (_ & _ & _ & -> & _). lra. Qed.

Lemma setup_has_scale F fixed unit : 0 <= fixed -> 0 <= unit ->
  (forall q, F q = (if Rlt_dec 0 q then fixed else 0) + unit * q) -> economies_of_scale F.
Proof.
  intros hfixed hunit form. split; [rewrite form; destruct Rlt_dec; lra|].
  intros a b hab. rewrite !form. split; [repeat destruct Rlt_dec; nra|].
  intros ha. repeat destruct Rlt_dec; try lra.
  replace (_ / b) with (fixed * / b + unit) by (field; lra).
  replace (_ / a) with (fixed * / a + unit) by (field; lra).
  apply Rplus_le_compat_r, Rmult_le_compat_l, Rinv_le_contravar; lra.
Qed.

Lemma classical_scale : scale P.
Proof.
  intros i t hit. destruct (model i t hit) as (hsetup & hprice & hrate & _ & _ & costs).
  split; [|split].
  - apply (setup_has_scale _ (setup t) (price t)); auto. apply costs.
  - apply (setup_has_scale _ 0 (rate t)); try lra.
    intros q. destruct (costs q) as (_ & -> & _), Rlt_dec; lra.
  - apply (setup_has_scale _ 0 0); try lra.
    intros q. destruct (costs q) as (_ & _ & ->), Rlt_dec; lra.
Qed.

Lemma A_one i l t : (i <= l)%nat -> (t < n P)%nat -> A P i l t = 1.
Proof.
  intros hi. induction t as [|t IH]; intros ht; simpl; cases; auto.
  destruct (model i t) as (_ & _ & _ & whole & _); [lia|].
  unfold growth. rewrite IH, whole, Rminus_0_r, Rinv_1, Rmax_left by (lia || lra). lra.
Qed.

(* What a unit from lot i costs by period t. Which lot is cheaper does not depend on t. *)
Definition carried (i t : nat) : R :=
  price i * A P i i t + sum i (n P) (fun l => rate l * held P i l t).
Definition key (i : nat) : R := price i - sum 0 i rate.

Lemma carried_key i t : (i <= t < n P)%nat -> carried i t = key i + sum 0 t rate.
Proof.
  intros hit. unfold carried, key. rewrite A_one by lia.
  enough (sum i (n P) (fun l => rate l * held P i l t) = sum 0 t rate - sum 0 i rate) by lra.
  rewrite (sum_from i), (sum_cut (n P) t), (sum_cut (n P) i), sum_minus by lia.
  apply sum_ext. intros l hl. unfold held. cases; rewrite ?A_one by lia; lra.
Qed.

Lemma classical_cost m : cost P m =
  sum 0 (n P) (fun i => if Rlt_dec 0 (order P m i) then setup i else 0)
  + sum 0 (n P) (fun t => dot (n P) (column carried t) (column m t)).
Proof.
  rewrite cost_split, (sum_zero _ (wait_cost P m)), Rplus_0_r.
  - unfold dot, column. rewrite sum_swap, sum_plus. apply sum_ext. intros i hi.
    fold (dot (n P) (carried i) (m i)). unfold lot_cost, carried.
    rewrite dot_plus_l, dot_of_sums, <- Rplus_assoc. f_equal.
    + destruct (model i i) as (_ & _ & _ & _ & _ & costs); [lia|]. rewrite (proj1 (costs _)).
      f_equal. unfold order, dot. rewrite sum_scal. apply sum_ext. intros. lra.
    + apply range_ext. intros l hl. now apply (model i l).
  - intros k hk. apply range_zero. intros l hl. now apply (model k l).
Qed.

Variable m : table.
Hypotheses (hm : valid P m) (hX : permitted P X m).
Local Notation placed i := (0 < order P m i).

Lemma delivery_placed i t : (i < n P)%nat -> (t < n P)%nat -> m i t <> 0 ->
  (i <= t)%nat /\ placed i.
Proof.
  intros hi ht used. split.
  - apply Nat.nlt_ge. intros is_late. destruct (hX i t hi ht used) as [_ waits].
    destruct (model t t) as (_ & _ & _ & _ & banned & _); [lia|].
    now rewrite waits in banned by lia.
  - pose proof (dot_term _ _ _ t (A_nonneg P i i) (row_nonneg P m i hm hi) ht) as part.
    rewrite A_one in part by lia. pose proof (valid_sign P m hm i t hi ht). unfold order. lra.
Qed.

(* The lot that serves demand t. It changes only to the lot of period t itself. *)
Fixpoint source (t : nat) : nat :=
  match t with
  | O => O
  | S s =>
      if Rlt_dec 0 (order P m t) then
        if Rlt_dec 0 (order P m (source s)) then
          if Rle_dec (key t) (key (source s)) then t else source s
        else t
      else source s
  end.

Lemma source_step s : source (S s) = S s \/ source (S s) = source s.
Proof. cbn [source]. repeat destruct Rlt_dec; try destruct Rle_dec; auto. Qed.

Lemma source_in_time t : (source t <= t)%nat.
Proof. induction t as [|s IH]; [reflexivity|]. destruct (source_step s); lia. Qed.

Lemma source_later s t : (s <= t)%nat -> source t = source s \/ (s < source t)%nat.
Proof. induction 1 as [|t ht IH]; [now left|]. destruct (source_step t); lia. Qed.

Lemma source_cheapest t i : (i <= t)%nat -> placed i ->
  placed (source t) /\ key (source t) <= key i.
Proof.
  induction t as [|s IH]; intros hi open_i.
  - replace i with O in * by lia. simpl. lra.
  - cbn [source]. destruct (Nat.eq_dec i (S s)) as [->|earlier].
    + repeat destruct Rlt_dec; try destruct Rle_dec; lra.
    + specialize (IH ltac:(lia) open_i). repeat destruct Rlt_dec; try destruct Rle_dec; lra.
Qed.

Definition covering : table := fun i t => only (source t) (d P t) i.

Lemma covering_used i t : (t < n P)%nat -> covering i t <> 0 -> i = source t /\ placed i.
Proof.
  intros ht. unfold covering, only. cases; [|easy]. intros needed. split; auto. subst i.
  apply NNPP. intros none. apply needed. rewrite <- (valid_sum P m hm t ht).
  apply sum_zero. intros i hi. apply NNPP. intros [in_time open_i]%delivery_placed; auto.
  now apply none, (source_cheapest t i).
Qed.

Lemma covering_valid : valid P covering.
Proof.
  split.
  - intros i t hi ht. unfold covering, only. cases; [now apply (demand_nonneg P m)|lra].
  - intros t ht. pose proof (source_in_time t). apply sum_only. lia.
  - intros i t hi ht _ l hl. destruct (model i l) as (_ & _ & _ & -> & _); [lia|lra].
Qed.

Lemma covering_permitted : permitted P X covering.
Proof.
  intros i t hi ht [-> open_i]%covering_used; auto. pose proof (source_in_time t).
  split; [|lia]. apply Bool.not_true_is_false. intros shut.
  apply (proj1 (plan_of_obeys P X m hX)) in shut; auto. simpl in shut. lra.
Qed.

Lemma covering_order i : order P covering i <> 0 -> exists t, i = source t /\ placed i.
Proof.
  intros ordered. apply NNPP. intros none. apply ordered, dot_zero. intros t ht.
  apply NNPP. intros used%covering_used; eauto.
Qed.

Lemma covering_cost : cost P covering <= cost P m.
Proof.
  rewrite !classical_cost. apply Rplus_le_compat; apply sum_le.
  - intros i hi. destruct (model i i) as [sign _]; [lia|]. repeat destruct Rlt_dec; try lra.
    destruct (covering_order i) as (_ & _ & open_i); lra.
  - intros t ht. pose proof (source_in_time t).
    change (column covering t) with (only (source t) (d P t)).
    rewrite dot_only, <- (valid_sum P m hm t ht), sum_scal by lia.
    apply sum_le. intros i hi. unfold column. destruct (Req_dec (m i t) 0) as [->|used]; [lra|].
    destruct (delivery_placed i t hi ht used) as [in_time open_i].
    apply Rmult_le_compat_r; [now apply hm|]. rewrite !carried_key by lia.
    now apply Rplus_le_compat_r, source_cheapest.
Qed.

Lemma covering_empties : no_stock_at_orders P (plan_of P covering).
Proof.
  intros j hj. cbn [plan_of x I].
  destruct (Req_dec (order P covering j) 0) as [|(s & serves & _)%covering_order]; auto.
  right. apply sum_zero. intros i older. apply sum_zero. intros t ht.
  unfold held, covering, only. cases; try lra.
  (* Lot j is the source of some demand, so no older lot is a source from period j on. *)
  pose proof (source_in_time s). destruct (source_later j s), (source_later j t); lia.
Qed.
End WagnerWhitin.

Lemma zero_inventory_is_optimal_proof : zero_inventory_is_optimal.
Proof.
  intros P X setup price rate p model.
  pose proof (no_loss _ _ _ _ _ model) as hA. pose proof (classical_scale _ _ _ _ _ model) as hS.
  apply some_optimal_plan_with_proof; auto. intros q hq. pose proof (proj1 hq) as solves.
  pose proof (deliveries_valid P hA q solves) as hm.
  pose proof (deliveries_permitted P X q hA hq) as hX.
  exists (plan_of P (covering P price rate (M q))). split; [|split].
  - apply plan_of_feasible_with; eauto using covering_valid, covering_permitted.
  - eapply covering_empties; eauto.
  - apply Rle_trans with (cost P (M q)); [eapply covering_cost; eauto|].
    apply deliveries_cost; auto using scale_never_falls.
Qed.

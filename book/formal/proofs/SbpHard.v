(* The chapter "Corrections, and what is hard", section "SBP is NP-hard". *)
From Coq Require Import List.
From Ells Require Export Lossless.

Section Sbp.
Variable numbers : list nat.
Notation m := (length numbers).
Notation a k := (INR (nth k numbers O)).
Notation P := (sbp_problem numbers).
Notation target := (sbp_target numbers).
Notation half := (half numbers).

Lemma sbp_no_loss i t : alpha P i t = 0.
Proof. reflexivity. Qed.

Lemma sbp_hypotheses : hypotheses_as_printed P.
Proof.
  pose proof (half_nonneg numbers).
  eapply lossless_rates; [reflexivity| |now split].
  intros t _. cbn [sbp_problem C]. unfold sbp_target. split; [|cases; lra].
  destruct orb; apply tariff_scale; lra.
Qed.

(* The periods are the first, one for each number, and the last. *)
Lemma sum_periods f : sum 0 (n P) f = f O + sum 0 m (fun k => f (S k)) + f (S m).
Proof. cbn [sbp_problem n]. now rewrite sum_S, sum_first. Qed.

Lemma outer_periods t : t = O \/ t = S m -> d P t = 1 /\ C P t = tariff 0 1 (half + 1).
Proof. intros outer. cbn [sbp_problem d C]. now cases. Qed.

Lemma inner_periods k : (k < m)%nat -> d P (S k) = a k /\ C P (S k) = tariff (target + 1) 0 0.
Proof. intros hk. cbn [sbp_problem d C]. cases. simpl. now rewrite Nat.sub_0_r. Qed.

Lemma sbp_demand_nonneg t : 0 <= d P t.
Proof. cbn [sbp_problem d]. destruct orb; [lra|apply pos_INR]. Qed.

(* ---- From a partition to a plan ---- *)

Section Yes.
Variable chosen : nat -> bool.
Hypothesis is_half : sum 0 m (fun k => if chosen k then a k else 0) = half.

Let supplier t := match t with O => O | S k => if andb (k <? m) (chosen k) then O else S m end.
Let shared : table := fun i t => only (supplier t) (d P t) i.

Lemma supplier_outer t : supplier t = O \/ supplier t = S m.
Proof. destruct t; simpl; [auto|]. destruct andb; auto. Qed.

Lemma shared_valid : valid P shared.
Proof.
  apply (lossless_valid P sbp_no_loss).
  - intros i t _ _. unfold shared, only. cases; [apply sbp_demand_nonneg|lra].
  - intros t _. apply sum_only. destruct (supplier_outer t); cbn [sbp_problem n]; lia.
Qed.

Lemma shared_orders : order P shared O = half + 1 /\ order P shared (S m) = half + 1.
Proof.
  rewrite !(lossless_order P sbp_no_loss), !sum_periods.
  assert (first : sum 0 m (fun k => shared O (S k)) = half).
  { rewrite <- is_half. apply sum_ext. intros k hk. unfold shared, only, supplier.
    rewrite (proj1 (inner_periods k hk)). destruct (chosen k), (Nat.ltb_spec k m); easy || lia. }
  assert (both : sum 0 m (fun k => shared O (S k)) + sum 0 m (fun k => shared (S m) (S k))
    = sum 0 m (fun k => a k)).
  { rewrite sum_plus. apply sum_ext. intros k hk. unfold shared, only.
    rewrite (proj1 (inner_periods k hk)). destruct (supplier_outer (S k)); cases; lra. }
  assert (ends : shared O O = 1 /\ shared O (S m) = 0 /\
    shared (S m) O = 0 /\ shared (S m) (S m) = 1).
  { unfold shared, only, supplier. rewrite Nat.ltb_irrefl. cbn [andb].
    repeat split; cases; try reflexivity; apply outer_periods; auto. }
  unfold Hardness.half in *. lra.
Qed.

Lemma shared_carries_free i t : (i <= t)%nat ->
  H P i t (stock P shared i t) + B P i t (wait P shared i t) = 0.
Proof.
  intros hit.
  assert (no_stock : t = m -> stock P shared i t = 0).
  { intros ->. apply sum_zero. intros l hl. cbn in hl. unfold held, shared, only.
    destruct (Nat.ltb_spec m l); [|lra]. replace l with (S m) by lia.
    unfold supplier. rewrite Nat.ltb_irrefl. cbn [andb]. cases. lra. }
  assert (no_wait : t = O -> wait P shared i t = 0).
  { intros ->. replace i with O by lia. apply sum_zero. intros l _.
    unfold late, column, shared, only, supplier. cases; lra. }
  cbn [sbp_problem H B]. unfold rate. cases; rewrite ?no_stock, ?no_wait by assumption; lra.
Qed.

Lemma partition_meets_sbp_target : exists p, feasible P p /\ one_supplier P p /\ V P p <= target.
Proof.
  exists (plan_of P shared). split; [|split].
  - apply plan_of_feasible; [apply sbp_hypotheses|apply shared_valid].
  - intros i j t hij _. cbn [plan_of M]. unfold shared, only. cases; auto.
  - apply Rle_trans with (sum 0 (n P) (fun t => C P t (order P shared t))).
    { apply sum_le. intros t _. rewrite sum_zero; [cbn [plan_of x]; lra|].
      intros i hi. apply shared_carries_free. lia. }
    rewrite sum_periods, sum_zero.
    + rewrite (proj2 (outer_periods O ltac:(auto))), (proj2 (outer_periods (S m) ltac:(auto))).
      destruct shared_orders as [-> ->]. pose proof (half_nonneg numbers).
      rewrite tariff_some, Rmax_left by lra. unfold sbp_target. lra.
    + intros k hk. rewrite (proj2 (inner_periods k hk)). apply tariff_none. right.
      apply dot_zero. intros t _. unfold shared, only. destruct (supplier_outer t); now cases.
Qed.
End Yes.

(* ---- From a plan to a partition ---- *)

Section Cheap.
Variable p : plan.
Hypotheses (is_feasible : feasible P p) (single : one_supplier P p) (cheap : V P p <= target).

Lemma sbp_delivery_nonneg i t : (i <= S m)%nat -> (t <= S m)%nat -> 0 <= M p i t.
Proof. intros hi ht. apply (signs_5 P p is_feasible i t); cbn; lia. Qed.

Lemma sbp_terms i t : (i <= t <= S m)%nat ->
  C P t (x p t) <= V P p /\ H P i t (I p i t) <= V P p /\ B P i t (Z p i t) <= V P p.
Proof. intros hit. apply terms_le_cost; [apply sbp_hypotheses|assumption|cbn; lia]. Qed.

(* The plan pays no penalty, so it uses only the two outer lots, *)
Lemma outer_lots_serve t : (t <= S m)%nat -> M p 0 t + M p (S m) t = d P t.
Proof.
  intros ht. rewrite (demand_4 P p is_feasible), sum_periods, sum_zero; [lra| |cbn; lia].
  intros k hk. destruct (sbp_terms (S k) (S k)) as [ordering _]; [lia|].
  rewrite (proj2 (inner_periods k hk)) in ordering.
  assert (empty : x p (S k) <= 0) by (unfold tariff in ordering; destruct Rle_dec; lra).
  apply Rle_antisym; [|apply sbp_delivery_nonneg; lia].
  eapply Rle_trans; [|apply empty].
  eapply Rle_trans; [|apply (order_covers P sbp_no_loss p is_feasible); cbn; lia].
  apply sum_term; [|cbn; lia]. intros l hl. cbn in hl. apply sbp_delivery_nonneg; lia.
Qed.

Lemma one_outer_lot t : (t <= S m)%nat -> M p 0 t = 0 \/ M p (S m) t = 0.
Proof. intros ht. apply single; cbn; lia. Qed.

(* and each of them serves the unit of its own period. *)
Lemma own_units : M p 0 0 = 1 /\ M p (S m) (S m) = 1.
Proof.
  pose proof (half_nonneg numbers) as positive. unfold sbp_target in cheap. split.
  - pose proof (outer_lots_serve O ltac:(lia)) as met.
    rewrite (proj1 (outer_periods O ltac:(auto))) in met.
    destruct (one_outer_lot O) as [none|none]; [lia|exfalso|lra].
    assert (waits : M p (S m) 0 <= Z p 0 0) by (apply (backlog_covers P); auto; cbn; lia).
    destruct (sbp_terms O O) as (_ & _ & penalty); [lia|].
    cbn [sbp_problem B Nat.eqb] in penalty. unfold rate, sbp_target in penalty. nra.
  - pose proof (outer_lots_serve (S m) ltac:(lia)) as met.
    rewrite (proj1 (outer_periods (S m) ltac:(auto))) in met.
    destruct (one_outer_lot (S m)) as [none|none]; [lia|lra|exfalso].
    assert (is_held : M p 0 (S m) <= I p 0 m) by (apply (stock_covers P); auto; cbn; lia).
    destruct (sbp_terms O m) as (_ & penalty & _); [lia|].
    cbn [sbp_problem H] in penalty. rewrite Nat.eqb_refl in penalty.
    unfold rate, sbp_target in penalty. nra.
Qed.

(* Both outer lots pay at least their minimum, so neither can exceed it. *)
Lemma outer_orders_small : 0 < x p 0 -> 0 < x p (S m) ->
  x p 0 <= half + 1 /\ x p (S m) <= half + 1.
Proof.
  intros first_open last_open. destruct sbp_hypotheses as (_ & has_scale & _).
  assert (orders : sum 0 (n P) (fun t => C P t (x p t)) <= V P p) by now apply orders_le_cost.
  rewrite sum_periods in orders.
  rewrite (proj2 (outer_periods O ltac:(auto))) in orders.
  rewrite (proj2 (outer_periods (S m) ltac:(auto))) in orders.
  rewrite !tariff_some in orders by assumption.
  assert (inner : 0 <= sum 0 m (fun k => C P (S k) (x p (S k)))).
  { apply sum_nonneg. intros k hk. apply cost_nonneg; [apply scale_C; [assumption|cbn; lia]|].
    apply (signs_5 P p is_feasible O); cbn; lia. }
  unfold sbp_target in cheap. revert orders. unfold Rmax. repeat destruct Rle_dec; lra.
Qed.

Lemma sbp_target_gives_partition : has_partition numbers.
Proof.
  set (taken i := sum 0 m (fun k => M p i (S k))).
  assert (covers : forall i, (i <= S m)%nat ->
    0 <= taken i /\ 0 <= M p i 0 /\ 0 <= M p i (S m) /\ M p i 0 + taken i + M p i (S m) <= x p i).
  { intros i hi. repeat split; try (apply sbp_delivery_nonneg; lia).
    - apply sum_nonneg. intros k hk. apply sbp_delivery_nonneg; lia.
    - unfold taken. rewrite <- sum_periods. apply order_covers; auto. cbn. lia. }
  assert (together : taken O + taken (S m) = 2 * half).
  { unfold taken, Hardness.half. rewrite sum_plus, (sum_ext m _ (fun k => a k)); [lra|].
    intros k hk. rewrite outer_lots_serve by lia. now apply inner_periods. }
  exists (fun k => if Req_EM_T (M p (S m) (S k)) 0 then true else false).
  transitivity (taken O).
  - apply sum_ext. intros k hk. rewrite <- (proj1 (inner_periods k hk)), <- outer_lots_serve by lia.
    destruct Req_EM_T, (one_outer_lot (S k)); lia || lra.
  - pose proof (covers O ltac:(lia)). pose proof (covers (S m) ltac:(lia)).
    destruct own_units, outer_orders_small; lra.
Qed.
End Cheap.
End Sbp.

Lemma sbp_reduction : sbp_hard.
Proof.
  intros numbers. split; [apply sbp_hypotheses|]. split.
  - intros [chosen is_half]. now apply partition_meets_sbp_target with chosen.
  - intros (p & is_feasible & single & cheap). now apply sbp_target_gives_partition with p.
Qed.

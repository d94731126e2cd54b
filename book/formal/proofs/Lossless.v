(* What both reductions need: the terms of V, and the plans of a problem with no loss. *)
From Coq Require Import List.
From Ells Require Export Hardness Tariffs.

Lemma sum_first k f : sum 0 (S k) f = f O + sum 0 k (fun i => f (S i)).
Proof. induction k as [|k IH]; [simpl; lra|]. rewrite sum_S, IH, sum_S. lra. Qed.

Lemma sum_constant k c : sum 0 k (fun _ => c) = INR k * c.
Proof. induction k as [|k IH]; [simpl; lra|]. rewrite sum_S, IH, S_INR. lra. Qed.

(* If no term of f is above that of g, and the sums are equal, then so are the terms. *)
Lemma sum_squeeze k f g : (forall i, (i < k)%nat -> f i <= g i) -> sum 0 k g <= sum 0 k f ->
  forall i, (i < k)%nat -> g i <= f i.
Proof.
  intros below total i hi. enough (g i - f i <= sum 0 k g - sum 0 k f) by lra.
  rewrite sum_minus. apply (sum_term k (fun j => g j - f j)); [|assumption].
  intros j hj. specialize (below j hj). lra.
Qed.

Lemma half_nonneg numbers : 0 <= half numbers.
Proof.
  apply Rmult_le_pos; [|lra]. apply sum_nonneg. intros. apply pos_INR.
Qed.

(* No single term is more than the whole cost. *)
Lemma terms_le_cost P p i t : scale P -> feasible P p -> (i <= t < n P)%nat ->
  C P t (x p t) <= V P p /\ H P i t (I p i t) <= V P p /\ B P i t (Z p i t) <= V P p.
Proof.
  intros has_scale is_feasible hit.
  assert (signs : forall j l, (j <= l < n P)%nat ->
    0 <= C P l (x p l) /\ 0 <= H P j l (I p j l) /\ 0 <= B P j l (Z p j l)).
  { intros j l hjl. destruct (has_scale j l hjl) as (hC & hH & hB).
    repeat split; apply cost_nonneg; auto; apply (signs_5 P p is_feasible j l); lia. }
  set (carry l j := H P j l (I p j l) + B P j l (Z p j l)).
  assert (carry_nonneg : forall l j, (l < n P)%nat -> (j < S l)%nat -> 0 <= carry l j).
  { intros l j hl hj. specialize (signs j l ltac:(lia)). unfold carry. lra. }
  assert (period : C P t (x p t) + sum 0 (S t) (carry t) <= V P p).
  { apply (sum_term (n P) (fun l => C P l (x p l) + sum 0 (S l) (carry l))); [|lia].
    intros l hl. apply Rplus_le_le_0_compat; [apply (signs l l); lia|apply sum_nonneg; auto]. }
  assert (term : carry t i <= sum 0 (S t) (carry t)).
  { apply sum_term; [|lia]. intros j. apply carry_nonneg. lia. }
  specialize (signs i t hit). unfold carry in term at 1. lra.
Qed.

Lemma orders_le_cost P p : scale P -> feasible P p ->
  sum 0 (n P) (fun t => C P t (x p t)) <= V P p.
Proof.
  intros has_scale is_feasible. apply sum_le. intros t ht.
  rewrite <- (Rplus_0_r (C P t (x p t))) at 1. apply Rplus_le_compat_l, sum_nonneg. intros i hi.
  destruct (has_scale i t) as (_ & hH & hB); [lia|].
  apply Rplus_le_le_0_compat; apply cost_nonneg; auto; apply (signs_5 P p is_feasible i t); lia.
Qed.

Section Lossless.
Variable P : problem.
Hypothesis no_loss : forall i t, alpha P i t = 0.

Lemma lossless_A i l t : A P i l t = 1.
Proof.
  induction t as [|t IH]; simpl; cases; try reflexivity.
  unfold growth. rewrite IH, no_loss, Rmax_left; lra.
Qed.

Lemma lossless_order m i : order P m i = sum 0 (n P) (m i).
Proof. apply sum_ext. intros t _. rewrite lossless_A. lra. Qed.

Lemma lossless_valid (m : table) : (forall i t, (i < n P)%nat -> (t < n P)%nat -> 0 <= m i t) ->
  (forall t, (t < n P)%nat -> sum 0 (n P) (column m t) = d P t) -> valid P m.
Proof. intros signs sums. split; auto. intros i t _ _ _ l _. rewrite no_loss. lra. Qed.

Variable p : plan.
Hypothesis is_feasible : feasible P p.

Lemma order_covers i : (i < n P)%nat -> sum 0 (n P) (M p i) <= x p i.
Proof. rewrite <- lossless_order. apply order_least; auto using no_loss_shares. Qed.

Lemma stock_covers i l t : (i <= l < t)%nat -> (t < n P)%nat -> M p i t <= I p i l.
Proof.
  intros between ht. pose proof (no_loss_shares P no_loss) as has_shares.
  rewrite <- (Rmult_1_l (M p i t)). replace 1 with (held P i l t).
  - eapply Rle_trans; [|apply stock_least; eauto; lia].
    apply dot_term; auto using held_nonneg. apply row_nonneg; [now apply deliveries_valid|lia].
  - unfold held. cases. apply lossless_A.
Qed.

Lemma backlog_covers i l t : (t <= l < i)%nat -> (i < n P)%nat -> M p i t <= Z p t l.
Proof.
  intros between hi. pose proof (no_loss_shares P no_loss) as has_shares.
  rewrite <- (wait_least P p is_feasible), <- (Rmult_1_l (M p i t)) by lia.
  replace 1 with (late l i) by (unfold late; now cases).
  apply (dot_term (n P) (late l) (column (M p) t)); auto using late_nonneg.
  apply column_nonneg; [now apply deliveries_valid|lia].
Qed.
End Lossless.

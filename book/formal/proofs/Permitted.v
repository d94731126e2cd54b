(* Bans and kinds of plan, read on the table of deliveries. *)
From Ells Require Export Bans Deliveries.

(* Lot i may serve demand t: its period is open, and the demand may wait for it. *)
Definition may_serve (X : bans) (i t : nat) : Prop :=
  closed X i = false /\ forall l, (t <= l < i)%nat -> forbidden X t l = false.

Definition permitted (P : problem) (X : bans) (m : table) : Prop :=
  forall i t, (i < n P)%nat -> (t < n P)%nat -> m i t <> 0 -> may_serve X i t.

(* The table z uses no delivery that m does not use. *)
Definition uses_only (P : problem) (m z : table) : Prop :=
  forall i t, (i < n P)%nat -> (t < n P)%nat -> m i t = 0 -> z i t = 0.

Section Permitted.
Variables (P : problem) (X : bans).

Lemma plan_of_obeys m : permitted P X m -> obeys P X (plan_of P m).
Proof.
  intros hX. split; cbn [plan_of x Z].
  - intros i hi shut. apply dot_zero. intros t ht. apply NNPP. intros used.
    destruct (hX i t hi ht used) as [open _]. congruence.
  - intros k l hl banned. apply sum_zero. intros i hi. unfold late, column. cases; [|lra].
    destruct (Req_dec (m i k) 0) as [->|used]; [lra|].
    destruct (hX i k hi ltac:(lia) used) as [_ waits]. rewrite waits in banned by lia. easy.
Qed.

Lemma plan_of_feasible_with m : shares P -> valid P m -> permitted P X m ->
  feasible_with P X (plan_of P m).
Proof. split; auto using plan_of_feasible, plan_of_obeys. Qed.

Lemma deliveries_permitted p : shares P -> feasible_with P X p -> permitted P X (M p).
Proof.
  intros hA (hp & orders & waits) i t hi ht used.
  pose proof (deliveries_valid P hA p hp) as hm. pose proof (valid_sign P _ hm i t hi ht) as sign.
  split.
  - apply Bool.not_true_is_false. intros shut.
    assert (needed : A P i i t * M p i t <= order P (M p) i).
    { apply dot_term; auto using A_nonneg, row_nonneg. }
    pose proof (order_least P hA p hp i hi) as ordered. rewrite orders in ordered by auto.
    pose proof (A_ge P i i t). apply used. nra.
  - intros l hl. apply Bool.not_true_is_false. intros banned.
    assert (waiting : late l i * column (M p) t i <= wait P (M p) t l).
    { apply dot_term; auto using late_nonneg, column_nonneg. }
    rewrite (wait_least P p hp), waits in waiting by (auto; lia).
    revert waiting. unfold late, column. cases. lra.
Qed.

Lemma permitted_uses_only m z : uses_only P m z -> permitted P X m -> permitted P X z.
Proof. intros support hX i t hi ht used. apply hX; auto. Qed.

Lemma fifo_uses_only p q : uses_only P (M p) (M q) -> fifo P p -> fifo P q.
Proof.
  intros support hF i j t k hij htk.
  destruct (hF i j t k hij htk); [left|right]; apply support; auto; lia.
Qed.

Lemma valid_uses_only m z : valid P m -> uses_only P m z ->
  (forall i t, (i < n P)%nat -> (t < n P)%nat -> 0 <= z i t) ->
  (forall t, (t < n P)%nat -> sum 0 (n P) (column z t) = d P t) -> valid P z.
Proof.
  intros hm support signs sums. split; auto.
  intros i t hi ht used. apply (valid_lasts P m hm); auto.
Qed.

(* A plan is consecutive exactly if it is FIFO and has one supplier a demand. *)
Lemma one_supplier_whole p i t : feasible P p -> one_supplier P p ->
  (i < n P)%nat -> (t < n P)%nat -> M p i t <> 0 -> M p i t = d P t.
Proof.
  intros hp single hi ht used. rewrite (demand_4 P p hp t ht). symmetry.
  apply (sum_single (n P) (fun j => M p j t)); auto. intros j hj other.
  destruct (lt_dec i j).
  - destruct (single i j t); auto; tauto.
  - destruct (single j i t); auto; [lia|tauto].
Qed.

Lemma consecutive_1 p : feasible P p -> (consecutive 1 P p <-> fifo P p /\ one_supplier P p).
Proof.
  intros hp. split; intros [hF rest]; split; auto.
  - intros i j t hij ht.
    assert (signs : forall a, (a < n P)%nat -> 0 <= M p a t).
    { intros a ha. now apply (signs_5 P p hp a t). }
    assert (both : M p i t + M p j t <= d P t).
    { rewrite (demand_4 P p hp t ht), <- (sum_only (n P) i (M p i t)) by lia.
      rewrite <- (sum_only (n P) j (M p j t)), sum_plus by lia.
      apply sum_le. intros a ha. specialize (signs a ha). unfold only. cases; subst; lra. }
    pose proof (signs i ltac:(lia)). pose proof (signs j ltac:(lia)).
    destruct (rest i t ltac:(lia) ht) as [[|z] multiple].
    + left. simpl in multiple. lra.
    + right. rewrite (S_INR z) in multiple. simpl in multiple. pose proof (pos_INR z). nra.
  - intros i t hi ht. destruct (Req_dec (M p i t) 0) as [->|used].
    + exists 0%nat. simpl. lra.
    + exists 1%nat. now rewrite one_supplier_whole.
Qed.
End Permitted.

(* ---- The finite model and the model without backlog, as instances ---- *)

Lemma feasible_no_bans P p : feasible_with P no_bans p <-> feasible P p.
Proof. unfold feasible_with, obeys. simpl. intuition discriminate. Qed.

Lemma assumption_2_no_bans P : assumption_2_with P no_bans <-> assumption_2 P.
Proof.
  split; intros h2 i j t hij ht; specialize (h2 i j t hij ht); simpl in *; tauto.
Qed.

Lemma hypotheses_no_bans P : hypotheses_with P no_bans <-> hypotheses P.
Proof. unfold hypotheses_with, hypotheses. now rewrite assumption_2_no_bans. Qed.

Lemma optimal_no_bans P p : optimal_with P no_bans p <-> optimal P p.
Proof. unfold optimal_with, optimal, best. now setoid_rewrite feasible_no_bans. Qed.

Lemma within_no_bans (class : problem -> Prop) (wider : problem -> bans -> Prop) k r :
  (forall P, class P -> wider P no_bans) -> within_with wider k r -> within class k r.
Proof.
  intros included bound P p hclass hP hp.
  destruct (bound P no_bans p) as (q & [hq _] & rest).
  - now apply included.
  - now apply hypotheses_no_bans.
  - now apply feasible_no_bans.
  - now exists q.
Qed.

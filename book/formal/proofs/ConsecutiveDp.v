(* The chapter "The dynamic program": the proof of "The consecutive DP". *)
From Coq Require Import Bool.
From Ells Require Export Breakpoints.

(* A sum over the pairs i <= t, taken by i in place of t. *)
Lemma sum_triangle size (f : nat -> nat -> R) :
  sum 0 size (fun t => sum 0 (S t) (fun i => f i t)) = sum 0 size (fun i => sum i size (f i)).
Proof.
  rewrite (sum_ext size (fun i => sum i size (f i)) _ (fun i _ => sum_from i size (f i))).
  rewrite (sum_swap size size). apply sum_ext. intros t ht. now rewrite (sum_cut size (S t)).
Qed.

Section ConsecutiveDp.
Variables (P : problem) (X : bans) (k : nat).
Hypothesis k_pos : (1 <= k)%nat.
Hypothesis d_nonneg : forall t, (t < n P)%nat -> 0 <= d P t.
Hypothesis has_shares : shares P.

Lemma can_serve_spec i a b : can_serve P X k i a b = true <->
  forall t, (t < n P)%nat -> block P k a b t <> 0 -> closed X i = false /\ lasts P i t.
Proof.
  unfold can_serve, lasts. rewrite every_spec. setoid_rewrite zero_or_spec.
  setoid_rewrite andb_true_iff. setoid_rewrite negb_true_iff.
  setoid_rewrite every_spec. setoid_rewrite below_one_spec.
  split; intros passes t ht; apply passes; lia.
Qed.

Lemma can_wait_spec i b : can_wait P X k i b = true <->
  forall t, (t <= i)%nat -> d P t - served P k b t <> 0 -> forbidden X t i = false.
Proof.
  unfold can_wait. rewrite every_spec. setoid_rewrite zero_or_spec. setoid_rewrite negb_true_iff.
  split; intros passes t ht; apply passes; lia.
Qed.

Section Cut.
Variables (m : table) (b : nat -> nat).
Hypothesis cut : cuts P k m b.

(* What waits through period i depends on one breakpoint alone. *)
Lemma cuts_wait t i : (t < n P)%nat -> (i < n P)%nat ->
  wait P m t i = d P t - served P k (b (S i)) t.
Proof.
  intros ht hi. rewrite <- (cuts_served P k k_pos m b) by auto.
  rewrite <- (cuts_meet_demand P k) with (m := m) (b := b) by auto.
  rewrite <- (wait_eq P m t i) by assumption. lra.
Qed.

(* The order and the stocks of lot i depend on two, so the plan costs the sum of K and W. *)
Lemma cuts_cost : cost P m = path_cost P k (n P) b.
Proof.
  transitivity (sum 0 (n P) (fun i => C P i (order P m i))
    + sum 0 (n P) (fun t => sum 0 (S t) (fun i => H P i t (stock P m i t)))
    + sum 0 (n P) (fun i => sum 0 (S i) (fun t => B P t i (wait P m t i)))).
  { rewrite !sum_plus. apply sum_ext. intros t _. now rewrite Rplus_assoc, sum_plus. }
  rewrite sum_triangle, !sum_plus. apply sum_ext. intros i hi.
  assert (row : forall w, dot (n P) w (m i) = dot (n P) w (block P k (b i) (b (S i)))).
  { intros w. apply dot_ext. intros t ht. now apply cut. }
  unfold lot_cost, waiting_cost, order, stock. f_equal; [f_equal|].
  - now rewrite row.
  - rewrite !(sum_from i). apply sum_ext. intros l _. now rewrite row.
  - apply sum_ext. intros t ht. now rewrite cuts_wait by lia.
Qed.

(* The sum is finite exactly if the plan is feasible. *)
Lemma path_is_feasible : path P X k (n P) b -> feasible_with P X (plan_of P m).
Proof.
  intros [_ steps].
  assert (usable : forall i t, (i < n P)%nat -> (t < n P)%nat -> m i t <> 0 ->
    closed X i = false /\ lasts P i t).
  { intros i t hi ht. rewrite (cuts_block P k m b cut) by assumption.
    apply can_serve_spec; [|assumption]. now apply steps. }
  split; [apply plan_of_feasible; [assumption|split]|split]; cbn [plan_of x Z].
  - intros i t. now apply (cuts_nonneg P k) with b.
  - intros t. now apply (cuts_meet_demand P k) with b.
  - intros i t hi ht used. now apply usable.
  - intros i hi is_closed. apply dot_zero. intros t ht. apply NNPP. intros used.
    destruct (usable i t hi ht used). congruence.
  - intros t i hti is_forbidden. rewrite cuts_wait by lia. apply NNPP. intros waits.
    destruct (steps i) as (_ & _ & may_wait); [lia|]. rewrite can_wait_spec in may_wait.
    rewrite may_wait in is_forbidden; [discriminate|lia|assumption].
Qed.
End Cut.

Lemma feasible_is_path p b : cuts P k (M p) b -> feasible_with P X p -> path P X k (n P) b.
Proof.
  intros cut allowed. pose proof allowed as (is_feasible & _ & no_wait).
  split; [apply cut|]. intros i hi. split; [now apply cut|split].
  - apply can_serve_spec. intros t ht. rewrite <- (cuts_block P k _ b cut) by assumption.
    intros used. split.
    + now apply (deliveries_permitted P X p has_shares allowed i t).
    + now apply (deliveries_valid P has_shares p is_feasible).
  - apply can_wait_spec. intros t ht.
    rewrite <- (cuts_wait _ b cut), (wait_least P p is_feasible) by lia.
    intros waits. apply not_true_is_false. intros is_forbidden. apply waits, no_wait; auto.
Qed.

(* The value of the recursion is the cost of a consecutive plan, *)
Lemma dp_attained v : dp_value P X k = Some v ->
  exists p, feasible_with P X p /\ consecutive k P p /\ V P p = v.
Proof.
  intros (b & is_path & ends & <-)%F_attained.
  set (m i := block P k (b i) (b (S i))).
  assert (cut : cuts P k m b) by (split; auto; apply is_path).
  exists (plan_of P m). split; [|split].
  - now apply path_is_feasible with b.
  - now apply cuts_are_consecutive with b.
  - now apply cuts_cost.
Qed.

(* and no consecutive plan costs less. *)
Lemma dp_least p : all_costs never_falls P -> feasible_with P X p -> consecutive k P p ->
  exists v, dp_value P X k = Some v /\ v <= V P p.
Proof.
  intros monotone allowed is_consecutive. pose proof allowed as [is_feasible _].
  destruct (consecutive_has_cuts P k k_pos d_nonneg p) as [b cut]; auto using deliveries_valid.
  destruct (F_at_most P X k (n P) b) as (v & value & bound); [now apply feasible_is_path with p|].
  exists v. split.
  - unfold dp_value. now rewrite <- (cuts_end P k _ b cut).
  - rewrite <- (cuts_cost _ b cut) in bound.
    pose proof (deliveries_cost P has_shares p is_feasible monotone). lra.
Qed.
End ConsecutiveDp.

Lemma recursion_is_best : consecutive_dp.
Proof.
  intros P X k k_pos d_nonneg has_shares monotone kind.
  assert (lower : forall q, kind q -> exists v, dp_value P X k = Some v /\ v <= V P q).
  { intros q [allowed is_consecutive]. now apply dp_least. }
  destruct (dp_value P X k) as [v|] eqn:value.
  - apply dp_attained in value as (p & allowed & is_consecutive & <-); auto.
    exists p. split; [|reflexivity]. split; [now split|].
    intros q (w & [= <-] & bound)%lower. exact bound.
  - intros q (w & impossible & _)%lower. discriminate.
Qed.

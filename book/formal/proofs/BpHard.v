(* The chapter "Corrections, and what is hard", section "BP is NP-hard". *)
From Coq Require Import List.
From Ells Require Export Lossless.

(* A minimum order of the given size that costs its size plus a fee. The surcharge on an order q
   is at least the fee, and is the fee only at that size. It is at least the fee's share of q. *)
Lemma surcharge charge size q : 0 < charge -> 0 < size -> 0 < q ->
  let price := tariff 0 (1 + charge / size) size q in
  q + charge <= price /\ (price <= q + charge <-> q = size) /\ q + charge / size * q <= price.
Proof.
  intros hc hs hq. simpl. rewrite tariff_some by assumption.
  assert (share : 0 < charge / size) by now apply Rdiv_lt_0_compat.
  assert (whole : charge = charge / size * size) by (field; lra).
  revert share whole. generalize (charge / size). intros unit share ->.
  unfold Rmax. destruct Rle_dec; repeat split; intros; nra.
Qed.

Section Bp.
Variable numbers : list nat.
Notation m := (length numbers).
Notation a k := (INR (nth k numbers O)).
Notation P := (bp_problem numbers).
Notation half := (half numbers).
Notation r := (rank numbers).
Notation D := (base_size numbers).
Notation f := (fee numbers).

Lemma bp_no_loss i t : alpha P i t = 0.
Proof. reflexivity. Qed.

Lemma rank_pos k : (k < m)%nat -> 0 < r k.
Proof. intros hk%lt_INR. unfold rank. lra. Qed.

Lemma base_pos : 0 < D.
Proof.
  apply Rplus_lt_le_0_compat; [lra|]. apply sum_nonneg. intros k hk.
  apply Rmult_le_pos; [left; now apply rank_pos|apply pos_INR].
Qed.

Lemma sizes_pos k : (k < m)%nat -> 0 < D /\ 0 <= a k /\ 0 < f k.
Proof.
  intros hk. pose proof base_pos. pose proof (pos_INR (nth k numbers O)).
  pose proof (rank_pos k hk). unfold fee. nra.
Qed.

Lemma bp_hypotheses : hypotheses_as_printed P.
Proof.
  apply (lossless_rates _ (fun _ => 0) (fun _ => 2)); [reflexivity| |now split].
  intros k hk. split; [|lra]. destruct (sizes_pos k hk) as (hD & ha & hf).
  assert (0 < f k / D /\ 0 < f k / (D + a k)) by (split; apply Rdiv_lt_0_compat; lra).
  apply (cheaper_scale (offer numbers k D) (offer numbers k (D + a k))); apply tariff_scale; lra.
Qed.

(* ---- The two facts about the tariff ---- *)

Lemma surcharge_at_least_fee k q : (k < m)%nat -> 0 < q ->
  q + f k <= C P k q /\ (C P k q <= q + f k <-> q = D \/ q = D + a k).
Proof.
  intros hk hq. destruct (sizes_pos k hk) as (hD & ha & hf).
  destruct (surcharge (f k) D q) as (small & small_exact & _); try assumption.
  destruct (surcharge (f k) (D + a k) q) as (large & large_exact & _); try lra.
  cbn [bp_problem C]. unfold offer, Rmin. destruct Rle_dec; lra.
Qed.

Lemma surcharge_at_least_rank k q : (k < m)%nat -> 0 <= q -> (1 + r k) * q <= C P k q.
Proof.
  intros hk hq. destruct (sizes_pos k hk) as (hD & ha & hf). pose proof (rank_pos k hk) as hr.
  assert (offers : forall size, 0 < size <= D + a k -> (1 + r k) * q <= offer numbers k size q).
  { intros size hs. assert (share : r k <= f k / size).
    { apply (Rmult_le_reg_r size); [lra|].
      replace (f k / size * size) with (f k) by (field; lra). unfold fee. nra. }
    eapply Rle_trans; [|apply tariff_covers; lra]. apply Rmult_le_compat_r; lra. }
  apply Rmin_glb; apply offers; lra.
Qed.

Lemma total_demand : sum 0 m (d P) = INR m * D + half.
Proof.
  cbn [bp_problem d]. rewrite <- sum_plus, sum_constant. f_equal.
  destruct (Nat.eq_dec m 0) as [none|some].
  - unfold Hardness.half. rewrite none. simpl. lra.
  - apply (sum_only m (m - 1)). lia.
Qed.

Lemma bp_cost p :
  V P p = sum 0 m (fun k => C P k (x p k)) + 2 * sum 0 m (fun l => sum 0 (S l) (fun t => Z p t l)).
Proof.
  rewrite sum_scal, sum_plus. apply sum_ext. intros l _. f_equal.
  rewrite sum_scal. apply sum_ext. intros t _. cbn [bp_problem H B]. unfold rate. lra.
Qed.

(* ---- From a partition to a plan ---- *)

Section Yes.
Variable chosen : nat -> bool.
Let extra k := if chosen k then a k else 0.
Hypothesis is_half : sum 0 m extra = half.

(* Each lot serves D of its own period, and sends the rest to the last. *)
Let carried : table := fun i t => only i D t + only (m - 1) (extra i) t.

Lemma extra_nonneg k : 0 <= extra k.
Proof. unfold extra. destruct (chosen k); [apply pos_INR|lra]. Qed.

Lemma carried_feasible : feasible_with P no_backlog (plan_of P carried).
Proof.
  apply plan_of_feasible_with; [apply bp_hypotheses|apply (lossless_valid P bp_no_loss)|].
  - intros i t _ _. pose proof base_pos. pose proof (extra_nonneg i).
    unfold carried, only. cases; lra.
  - intros t ht. unfold column, carried. rewrite <- sum_plus. cbn [bp_problem n d] in *. f_equal.
    + rewrite (sum_single m _ t ht); unfold only; intros; now cases.
    + unfold only. cases; [exact is_half|now apply sum_zero].
  - intros i t hi _ used. split; [reflexivity|]. intros l between. destruct used.
    cbn in hi. unfold carried, only. cases. lra.
Qed.

Lemma carried_cost : V P (plan_of P carried) <= bp_target numbers.
Proof.
  rewrite bp_cost, (sum_zero m (fun l => sum 0 (S l) _)).
  2: { intros l hl. apply sum_zero. intros t ht. apply carried_feasible; [cbn; lia|reflexivity]. }
  unfold bp_target. rewrite Rmult_0_r, Rplus_0_r, <- is_half, <- sum_constant, !sum_plus.
  apply sum_le. intros k hk. cbn [plan_of x].
  assert (order P carried k = D + extra k) as ->.
  { rewrite (lossless_order P bp_no_loss). unfold carried. cbn [bp_problem n].
    rewrite <- sum_plus. f_equal; apply sum_only; lia. }
  pose proof base_pos. pose proof (extra_nonneg k).
  apply surcharge_at_least_fee; [assumption|lra|]. unfold extra. destruct (chosen k); lra.
Qed.
End Yes.

(* ---- From a plan to a partition ---- *)

Section Cheap.
Variable p : plan.
Hypothesis is_feasible : feasible P p.

Lemma bp_valid : valid P (M p).
Proof. apply deliveries_valid; [apply bp_hypotheses|assumption]. Qed.

Lemma bp_order_covers i : (i < m)%nat -> sum 0 m (M p i) <= x p i.
Proof. apply (order_covers P bp_no_loss p is_feasible). Qed.

(* A unit from lot i for demand t waits i - t periods, or none. *)
Lemma total_wait : sum 0 m (fun l => sum 0 (S l) (fun t => Z p t l)) =
  sum 0 m (fun i => sum 0 m (fun t => INR (i - t) * M p i t)).
Proof.
  assert (nights : forall i t last,
    sum 0 last (fun l => if t <=? l then late l i else 0) = INR (Nat.min i last - t)).
  { intros i t. induction last as [|l IH]; [now rewrite Nat.min_0_r|].
    rewrite sum_S, IH. unfold late. cases; rewrite ?Rplus_0_r, <- ?S_INR; f_equal; lia. }
  transitivity (sum 0 m (fun l => sum 0 m (fun t =>
    sum 0 m (fun i => M p i t * (if t <=? l then late l i else 0))))).
  { apply sum_ext. intros l hl. rewrite (sum_cut m (S l)) by lia. apply sum_ext. intros t _. cases.
    - rewrite <- (wait_least P p is_feasible) by assumption.
      apply sum_ext. intros. apply Rmult_comm.
    - symmetry. apply sum_zero. intros. lra. }
  rewrite sum_swap, (sum_swap m m (fun i t => INR (i - t) * M p i t)). apply sum_ext. intros t _.
  rewrite sum_swap. apply sum_ext. intros i hi.
  rewrite <- sum_scal, nights, Nat.min_l by lia. lra.
Qed.

(* So it pays at least 1 + r_t, and at least 1 more unless i = t. *)
Lemma cost_by_demand :
  sum 0 m (fun t => (1 + r t) * d P t) + sum 0 m (fun t => d P t - M p t t) <= V P p.
Proof.
  apply Rle_trans with
    (sum 0 m (fun i => sum 0 m (fun t => (1 + r i) * M p i t + 2 * (INR (i - t) * M p i t)))).
  - rewrite sum_swap, sum_plus. apply sum_le. intros t ht.
    rewrite <- (sum_only m t (M p t t) ht), (demand_4 P p is_feasible t ht).
    cbn [bp_problem n]. rewrite sum_scal, sum_minus, sum_plus. apply sum_le. intros i hi.
    pose proof (valid_sign P _ bp_valid i t hi ht) as sent. unfold only, rank.
    destruct (lt_eq_lt_dec i t) as [[early| ->]|overdue]; cases.
    + replace (i - t)%nat with O by lia. apply le_INR in early. rewrite S_INR in early. simpl. nra.
    + rewrite Nat.sub_diag. simpl. lra.
    + rewrite minus_INR by lia. apply le_INR in overdue. rewrite S_INR in overdue. nra.
  - rewrite bp_cost, total_wait, sum_scal, sum_plus. apply sum_le. intros i hi.
    rewrite <- sum_plus, <- (sum_scal m 2), <- sum_scal. apply Rplus_le_compat_r.
    pose proof (rank_pos i hi). pose proof (bp_order_covers i hi).
    eapply Rle_trans; [|apply surcharge_at_least_rank; [assumption|]].
    + apply Rmult_le_compat_l; [lra|assumption].
    + now apply (signs_5 P p is_feasible i i).
Qed.

Hypothesis cheap : V P p <= bp_target numbers.

(* With an empty lot, D units would come from elsewhere, and the plan would miss the target. *)
Lemma no_lot_is_empty k : (k < m)%nat -> 0 < x p k.
Proof.
  intros hk. apply Rnot_le_lt. intros empty.
  assert (at_least_base : forall t, D <= d P t).
  { intros t. pose proof (half_nonneg numbers). cbn [bp_problem d]. cases; lra. }
  assert (own : M p k k <= sum 0 m (M p k)).
  { apply sum_term; [|assumption]. intros t. now apply (valid_sign P _ bp_valid). }
  assert (moved : d P k - M p k k <= sum 0 m (fun t => d P t - M p t t)).
  { apply (sum_term m (fun t => d P t - M p t t)); [|assumption].
    intros t ht. pose proof (delivery_le_demand P _ t t bp_valid ht ht). lra. }
  assert (fees : sum 0 m (d P) + sum 0 m f <=
    sum 0 m (fun t => (1 + r t) * d P t) + sum 0 m (fun t => r t * a t)).
  { rewrite !sum_plus. apply sum_le. intros t ht.
    pose proof (rank_pos t ht). pose proof (at_least_base t). unfold fee. nra. }
  assert (base : D = 1 + sum 0 m (fun t => r t * a t)) by reflexivity.
  rewrite total_demand in fees. unfold bp_target in cheap.
  pose proof cost_by_demand. pose proof (bp_order_covers k hk). pose proof (at_least_base k). lra.
Qed.

(* So every lot pays its fee, and the target leaves nothing for waste or for a bad size. *)
Lemma orders_are_exact :
  sum 0 m (x p) = INR m * D + half /\ forall k, (k < m)%nat -> x p k = D \/ x p k = D + a k.
Proof.
  assert (supply : sum 0 m (d P) <= sum 0 m (x p)).
  { rewrite (sum_ext m (d P) _ (demand_4 P p is_feasible)). cbn [bp_problem n].
    rewrite <- sum_swap. apply sum_le, bp_order_covers. }
  assert (each_fee : forall k, (k < m)%nat -> x p k + f k <= C P k (x p k)).
  { intros k hk. apply surcharge_at_least_fee; auto using no_lot_is_empty. }
  pose proof (sum_le m _ _ each_fee) as fees. rewrite <- sum_plus in fees.
  assert (orders : sum 0 m (fun k => C P k (x p k)) <= V P p).
  { apply (orders_le_cost P); [apply bp_hypotheses|assumption]. }
  rewrite total_demand in supply. unfold bp_target in cheap. split; [lra|].
  intros k hk. apply surcharge_at_least_fee; auto using no_lot_is_empty.
  apply (sum_squeeze m _ _ each_fee); [|assumption]. rewrite <- sum_plus. lra.
Qed.

Lemma bp_target_gives_partition : has_partition numbers.
Proof.
  destruct orders_are_exact as [total sizes].
  exists (fun k => if Req_EM_T (x p k) D then false else true).
  transitivity (sum 0 m (x p) - sum 0 m (fun _ => D)); [|rewrite sum_constant; lra].
  rewrite sum_minus. apply sum_ext. intros k hk. destruct Req_EM_T, (sizes k hk); lra.
Qed.
End Cheap.
End Bp.

Lemma bp_reduction X : (forall t, closed X t = false) -> bp_hard_under X.
Proof.
  intros all_open numbers. split; [apply bp_hypotheses|]. split.
  - intros [chosen is_half]. eexists. split; [|apply (carried_cost numbers chosen is_half)].
    destruct (carried_feasible numbers chosen is_half) as (is_feasible & _ & no_wait).
    split; [assumption|split].
    + intros t _. now rewrite all_open.
    + intros k t hkt _. now apply no_wait.
  - intros (p & [is_feasible _] & cheap). now apply bp_target_gives_partition with p.
Qed.

Lemma bp_reduction_with_backlog : bp_hard_with_backlog.
Proof. now apply bp_reduction. Qed.

Lemma bp_reduction_without_backlog : bp_hard_without_backlog.
Proof. now apply bp_reduction. Qed.

(* The chapter "The model": "Deliveries determine the rest", and the identities for A. *)
From Ells Require Export Scale.

Section Deliveries.
Variable P : problem.

(* ---- The factors A ---- *)

Lemma growth_ge i l : 1 <= growth P i l.
Proof. apply Rmax_l. Qed.

Lemma A_ge i l t : 1 <= A P i l t.
Proof.
  induction t as [|t IH]; simpl; cases; try lra.
  pose proof (growth_ge i t). nra.
Qed.

Lemma A_late i l t : (t <= l)%nat -> A P i l t = 1.
Proof. destruct t; simpl; intros; now cases. Qed.

(* The first identity: cut the product at u. *)
Lemma A_split i l u t : (l <= u)%nat -> (u <= t)%nat -> A P i l t = A P i l u * A P i u t.
Proof.
  intros hl. induction 1 as [|t ht IH].
  - rewrite (A_late i u u) by lia. lra.
  - simpl. cases. rewrite IH. lra.
Qed.

Lemma A_step i l t : (l < t)%nat -> A P i l t = growth P i l * A P i (S l) t.
Proof.
  intros hl. rewrite (A_split i l (S l)) by lia. simpl. cases.
  rewrite (A_late i l l) by lia. lra.
Qed.

Lemma growth_eq : shares P ->
  forall i l, (i <= l < n P)%nat -> alpha P i l < 1 -> (1 - alpha P i l) * growth P i l = 1.
Proof.
  intros hA i l hl partial. pose proof (hA i l hl) as share.
  assert (inverse : (1 - alpha P i l) * / (1 - alpha P i l) = 1) by (field; lra).
  unfold growth. rewrite Rmax_right; nra.
Qed.

(* Under Assumption 1 a younger lot lasts as long, and needs no more goods. *)
Lemma lasts_younger : assumption_1 P ->
  forall i j t, (i < j)%nat -> (t < n P)%nat -> lasts P i t -> lasts P j t.
Proof.
  intros h1 i j t hij ht older l hl. apply Rle_lt_trans with (alpha P i l).
  - apply h1; lia.
  - apply older. lia.
Qed.

Lemma lasts_sooner i t k : (t <= k)%nat -> lasts P i k -> lasts P i t.
Proof. intros htk longer l hl. apply longer. lia. Qed.

(* The second identity: compare the factors one by one. *)
Lemma A_younger : assumption_1 P ->
  forall i j l t, (i < j <= l)%nat -> (t < n P)%nat -> lasts P i t -> A P j l t <= A P i l t.
Proof.
  intros h1 i j l t hij. induction t as [|t IH]; intros ht older; simpl; cases; try lra.
  assert (so_far : A P j l t <= A P i l t).
  { apply IH; [lia|]. apply (lasts_sooner i t (S t)); auto. }
  assert (partial : alpha P i t < 1) by (apply older; lia).
  assert (slower : alpha P j t <= alpha P i t) by (apply h1; lia).
  assert (factor : growth P j t <= growth P i t).
  { apply Rle_max_compat_l, Rinv_le_contravar; lra. }
  pose proof (A_ge j l t). pose proof (growth_ge j t). nra.
Qed.

(* ---- Signs ---- *)

Lemma A_nonneg i l : nonneg (n P) (A P i l).
Proof. intros t _. pose proof (A_ge i l t). lra. Qed.

Lemma held_nonneg i l : nonneg (n P) (held P i l).
Proof. intros t ht. unfold held. cases; [now apply A_nonneg|lra]. Qed.

Lemma late_nonneg l : nonneg (n P) (late l).
Proof. intros t ht. unfold late. cases; lra. Qed.

Lemma row_nonneg m i : valid P m -> (i < n P)%nat -> nonneg (n P) (m i).
Proof. intros hm hi t ht. now apply hm. Qed.

Lemma column_nonneg m t : valid P m -> (t < n P)%nat -> nonneg (n P) (column m t).
Proof. intros hm ht i hi. now apply hm. Qed.

Lemma order_nonneg m i : valid P m -> (i < n P)%nat -> 0 <= order P m i.
Proof. intros. apply dot_nonneg; auto using A_nonneg, row_nonneg. Qed.

Lemma stock_nonneg m i l : valid P m -> (i < n P)%nat -> 0 <= stock P m i l.
Proof. intros. apply dot_nonneg; auto using held_nonneg, row_nonneg. Qed.

Lemma wait_nonneg m k l : valid P m -> (k < n P)%nat -> 0 <= wait P m k l.
Proof. intros. apply dot_nonneg; auto using late_nonneg, column_nonneg. Qed.

Lemma delivery_le_demand m i t : valid P m -> (i < n P)%nat -> (t < n P)%nat -> m i t <= d P t.
Proof.
  intros hm hi ht. rewrite <- (valid_sum P m hm t ht).
  apply (sum_term (n P) (column m t)); auto. now apply column_nonneg.
Qed.

Lemma demand_nonneg m t : valid P m -> (t < n P)%nat -> 0 <= d P t.
Proof.
  intros hm ht. rewrite <- (valid_sum P m hm t ht). now apply sum_nonneg, column_nonneg.
Qed.

(* ---- The plan of M, first half: (L) satisfies (1) to (5) ---- *)

Lemma order_eq m i : (i < n P)%nat -> order P m i = stock P m i i + sum 0 (S i) (m i).
Proof.
  intros hi. unfold order, stock, dot. rewrite (sum_cut (n P) (S i)), sum_plus by lia.
  apply sum_ext. intros t ht. unfold held. cases.
  - lra.
  - rewrite A_late by lia. lra.
Qed.

Lemma stock_eq m i l : (S l < n P)%nat ->
  stock P m i l = growth P i l * (stock P m i (S l) + m i (S l)).
Proof.
  intros hl. unfold stock, dot.
  rewrite <- (sum_only (n P) (S l) (m i (S l))), sum_plus, sum_scal by auto.
  apply sum_ext. intros t ht. unfold held, only. cases.
  - rewrite A_step by lia. lra.
  - subst. rewrite A_step, A_late by lia. lra.
  - lra.
Qed.

Lemma stock_end m i l : (n P <= S l)%nat -> stock P m i l = 0.
Proof. intros hl. apply sum_zero. intros t ht. unfold held. cases. lra. Qed.

Lemma wait_eq m k l : (l < n P)%nat ->
  wait P m k l + sum 0 (S l) (column m k) = sum 0 (n P) (column m k).
Proof.
  intros hl. unfold wait, dot. rewrite (sum_cut (n P) (S l)), sum_plus by lia.
  apply sum_ext. intros i hi. unfold late. cases; lra.
Qed.

(* A lot keeps nothing for a night in which all is lost. *)
Lemma stock_lost m i l : valid P m -> (i <= l < n P)%nat -> ~ alpha P i l < 1 -> stock P m i l = 0.
Proof.
  intros hm hl lost. apply sum_zero. intros t ht. unfold held. cases; [|lra].
  destruct (Req_dec (m i t) 0) as [->|used]; [lra|].
  destruct lost. apply (valid_lasts P m hm i t); auto; lia.
Qed.

Hypothesis hA : shares P.

Lemma plan_of_feasible m : valid P m -> feasible P (plan_of P m).
Proof.
  intros hm. split; cbn [plan_of x I Z M].
  - apply order_eq.
  - intros i l hi hl. pose proof (stock_eq m i l hl) as step.
    destruct (Rlt_dec (alpha P i l) 1) as [partial|lost].
    + rewrite step, <- Rmult_assoc, growth_eq by (auto; lia). lra.
    + rewrite (stock_lost m i l) in * by (auto; lia). pose proof (growth_ge i l). nra.
  - intros k hk. rewrite <- (valid_sum P m hm), <- (wait_eq m k k) by auto. unfold column. lra.
  - intros k t hk ht.
    pose proof (wait_eq m k t ltac:(lia)) as today. pose proof (wait_eq m k (S t) ht) as tomorrow.
    rewrite sum_S in tomorrow. unfold column in *. lra.
  - intros t ht. symmetry. now apply hm.
  - intros i t hi ht. repeat split; auto using order_nonneg, stock_nonneg, wait_nonneg.
    now apply hm.
Qed.

(* ---- Second half: no solution with the same deliveries has less of anything ---- *)

Variable p : plan.
Hypothesis hp : feasible P p.

(* Work back from the end of the horizon. *)
Lemma stock_least i l : (i <= l < n P)%nat -> stock P (M p) i l <= I p i l.
Proof.
  remember (n P - S l)%nat as rest eqn:left. revert l left.
  induction rest as [|rest IH]; intros l left hl;
    assert (sign : 0 <= I p i l) by (apply (signs_5 P p hp i l); lia).
  - rewrite stock_end by lia. exact sign.
  - rewrite stock_eq by lia. specialize (IH (S l) ltac:(lia) ltac:(lia)).
    rewrite (stock_2 P p hp) in IH by lia. pose proof (growth_ge i l).
    apply Rle_trans with ((1 - alpha P i l) * growth P i l * I p i l); [nra|].
    destruct (hA i l hl) as [_ [partial| ->]].
    + rewrite growth_eq by auto. lra.
    + lra.
Qed.

Lemma order_least i : (i < n P)%nat -> order P (M p) i <= x p i.
Proof.
  intros hi. rewrite order_eq, (order_1 P p hp) by auto.
  pose proof (stock_least i i ltac:(lia)). lra.
Qed.

Lemma wait_least k l : (k <= l)%nat -> (l < n P)%nat -> wait P (M p) k l = Z p k l.
Proof.
  intros hk hl.
  assert (unserved : Z p k l = d P k - sum 0 (S l) (column (M p) k)).
  { induction hk as [|l hk IH].
    - now apply hp.
    - rewrite (backlog_3 P p hp), sum_S, IH by lia. unfold column. lra. }
  pose proof (wait_eq (M p) k l hl). pose proof (demand_4 P p hp k ltac:(lia)).
  unfold column in *. lra.
Qed.

Lemma deliveries_valid : valid P (M p).
Proof.
  assert (signs : forall i t, (i < n P)%nat -> (t < n P)%nat -> 0 <= M p i t).
  { intros i t hi ht. now apply (signs_5 P p hp i t). }
  split; auto.
  - intros t ht. symmetry. now apply hp.
  - intros i t hi ht used l hl. destruct (hA i l ltac:(lia)) as [_ [partial|lost]]; auto.
    (* Nothing is left after period l, so (L) allows no later delivery. *)
    assert (nothing : stock P (M p) i l <= 0).
    { pose proof (stock_least i (S l) ltac:(lia)) as next.
      rewrite (stock_2 P p hp), lost in next by lia.
      rewrite stock_eq by lia. pose proof (growth_ge i l). nra. }
    assert (needed : held P i l t * M p i t <= stock P (M p) i l).
    { apply dot_term; auto using held_nonneg. intros a ha. auto. }
    revert needed. unfold held. cases. intros needed.
    pose proof (A_ge i l t). specialize (signs i t hi ht). destruct used. nra.
Qed.

Lemma deliveries_cost : all_costs never_falls P -> cost P (M p) <= V P p.
Proof.
  intros rising. pose proof deliveries_valid as hm.
  apply sum_le. intros t ht. cbn [plan_of x I Z]. apply Rplus_le_compat.
  - apply (all_C _ P t rising ht). auto using order_nonneg, order_least.
  - apply sum_le. intros k hk. rewrite wait_least by lia. apply Rplus_le_compat_r.
    apply (all_H _ P k t rising); try lia. split.
    + apply stock_nonneg; auto; lia.
    + apply stock_least. lia.
Qed.
End Deliveries.

(* The chapter "The dynamic program": "A consecutive plan is a sequence 0 = b_0 <= ... <= b_n = m",
   where lot i serves the pieces between two breakpoints. *)
From Ells Require Export ShortestPath Permitted.

Section Breakpoints.
Variables (P : problem) (k : nat).
Hypothesis k_pos : (1 <= k)%nat.
Hypothesis d_nonneg : forall t, (t < n P)%nat -> 0 <= d P t.

Notation size := (pieces_in P k).
Notation before := (pieces_before P k).
Notation served := (served P k).
Notation block := (block P k).

(* ---- The line of pieces ---- *)

Let piece t := d P t / INR k.
Let count b t := Nat.min (b - before t) (size t).

Lemma k_positive : 0 < INR k.
Proof. now apply lt_0_INR. Qed.

Lemma piece_cases t : (t < n P)%nat ->
  (d P t = 0 /\ size t = O /\ piece t = 0) \/ (size t = k /\ 0 < piece t).
Proof.
  intros ht. unfold pieces_in, is_zero, piece. destruct Req_EM_T as [none|some].
  - left. rewrite none. repeat split. lra.
  - right. split; [reflexivity|]. apply Rdiv_lt_0_compat; [|apply k_positive].
    specialize (d_nonneg t ht). lra.
Qed.

Lemma pieces_make_demand t : INR k * piece t = d P t.
Proof. unfold piece. field. pose proof k_positive. lra. Qed.

Lemma before_rises s t : (s < t)%nat -> (before s + size s <= before t)%nat.
Proof. induction 1; simpl; lia. Qed.

Lemma served_none b t : (b <= before t)%nat -> served b t = 0.
Proof.
  intros early. unfold Recursion.served. replace (b - before t)%nat with O by lia. simpl. lra.
Qed.

Lemma served_all b t : (t < n P)%nat -> (before t + size t <= b)%nat -> served b t = d P t.
Proof.
  intros ht past. unfold Recursion.served. rewrite Nat.min_r by lia. fold (piece t).
  destruct (piece_cases t ht) as [(-> & _ & ->) | (-> & _)]; [lra|apply pieces_make_demand].
Qed.

Lemma served_rises a b t : (t < n P)%nat -> (a <= b)%nat -> served a t <= served b t.
Proof.
  intros ht rises. apply Rmult_le_compat_r.
  - fold (piece t). destruct (piece_cases t ht); lra.
  - apply le_INR. lia.
Qed.

(* Conversely, the amounts served tell which breakpoint comes first. *)
Lemma served_orders a b : (a <= before (n P))%nat ->
  (forall t, (t < n P)%nat -> served a t <= served b t) -> (a <= b)%nat.
Proof.
  intros inside less.
  enough (upto : forall t, (t <= n P)%nat -> (Nat.min a (before t) <= b)%nat).
  { specialize (upto (n P)). lia. }
  induction t as [|t IH]; intros ht; simpl; [lia|].
  destruct (piece_cases t ht) as [(_ & empty & _) | (_ & positive)]; [lia|].
  assert (fewer : (count a t <= count b t)%nat).
  { apply INR_le, (Rmult_le_reg_r (piece t)); [assumption|]. now apply less. }
  unfold count in fewer. lia.
Qed.

Lemma block_inside a b t : (a <= b)%nat -> block a b t <> 0 ->
  (a < before t + size t /\ before t < b)%nat.
Proof.
  intros rises used. enough (count a t <> count b t) by (unfold count in *; lia).
  intros same. apply used. unfold Recursion.block, Recursion.served. fold (count a t) (count b t).
  rewrite same. lra.
Qed.

Lemma block_whole a b t : (a <= b)%nat -> exists z : nat, INR k * block a b t = INR z * d P t.
Proof.
  intros rises. exists (count b t - count a t)%nat.
  rewrite minus_INR by (unfold count; lia). rewrite <- (pieces_make_demand t).
  unfold Recursion.block, Recursion.served, count, piece. lra.
Qed.

(* Amounts y in whole pieces, where a demand is begun only when all earlier ones are complete,
   are the first b pieces for some b. *)
Lemma first_pieces (y : nat -> R) :
  (forall t, (t < n P)%nat -> y t <= d P t /\ exists z : nat, y t = INR z * piece t) ->
  (forall s t, (s < t < n P)%nat -> y t <> 0 -> y s = d P s) ->
  exists b, (b <= before (n P))%nat /\ forall t, (t < n P)%nat -> served b t = y t.
Proof.
  intros whole in_order.
  enough (upto : forall u, (u <= n P)%nat ->
    exists b, (b <= before u)%nat /\ forall t, (t < u)%nat -> served b t = y t) by auto.
  induction u as [|u IH]; intros hu; [exists O; split; lia|].
  destruct (Req_dec (y u) 0) as [none|begun].
  - destruct IH as (b & inside & agrees); [lia|]. exists b. split; [simpl; lia|].
    intros t ht. destruct (Nat.eq_dec t u) as [->|]; [now rewrite served_none|apply agrees; lia].
  - destruct (whole u hu) as (within_demand & z & in_pieces).
    destruct (piece_cases u hu) as [(_ & _ & empty) | (full & positive)].
    { rewrite empty in in_pieces. lra. }
    assert (few : (z <= k)%nat).
    { apply INR_le, (Rmult_le_reg_r (piece u)); [assumption|]. rewrite pieces_make_demand. lra. }
    exists (before u + z)%nat. split; [simpl; lia|].
    intros t ht. destruct (Nat.eq_dec t u) as [->|].
    + rewrite in_pieces. unfold Recursion.served. do 2 f_equal. lia.
    + pose proof (before_rises t u). rewrite served_all, (in_order t u); auto; lia.
Qed.

(* ---- Plans and breakpoints ---- *)

Record cuts (m : table) (b : nat -> nat) : Prop := {
  cuts_start : b O = O;
  cuts_end : b (n P) = before (n P);
  cuts_rise : forall i, (i < n P)%nat -> (b i <= b (S i))%nat;
  cuts_block : forall i t, (i < n P)%nat -> (t < n P)%nat -> m i t = block (b i) (b (S i)) t
}.

Lemma cuts_served m b i t : cuts m b -> (i <= n P)%nat -> (t < n P)%nat ->
  sum 0 i (column m t) = served (b i) t.
Proof.
  intros cut hi ht. induction i as [|i IH].
  - rewrite (cuts_start m b cut), served_none by lia. reflexivity.
  - rewrite sum_S, IH by lia. unfold column. rewrite (cuts_block m b cut) by lia.
    unfold Recursion.block. lra.
Qed.

Lemma cuts_meet_demand m b t : cuts m b -> (t < n P)%nat -> sum 0 (n P) (column m t) = d P t.
Proof.
  intros cut ht. rewrite (cuts_served m b), (cuts_end m b) by auto.
  apply served_all; auto using before_rises.
Qed.

Lemma cuts_nonneg m b i t : cuts m b -> (i < n P)%nat -> (t < n P)%nat -> 0 <= m i t.
Proof.
  intros cut hi ht. rewrite (cuts_block m b cut) by auto. unfold Recursion.block.
  pose proof (served_rises _ _ t ht (cuts_rise m b cut i hi)). lra.
Qed.

Lemma cuts_are_consecutive p b : cuts (M p) b -> consecutive k P p.
Proof.
  intros [_ _ rise blocks]. split.
  - intros i j s t hij hst. apply NNPP. intros [younger older]%not_or_and.
    rewrite blocks in younger, older by lia.
    apply block_inside in younger, older; try (apply rise; lia).
    assert (ordered : forall l, (i < l)%nat -> (l < n P)%nat -> (b (S i) <= b l)%nat).
    { induction 1 as [|l _ IH]; intros hl; [lia|]. specialize (rise l). lia. }
    specialize (ordered j). pose proof (before_rises s t). lia.
  - intros i t hi ht. rewrite blocks by auto. apply block_whole. auto.
Qed.

Section Consecutive.
Variable p : plan.
Hypotheses (is_valid : valid P (M p)) (is_consecutive : consecutive k P p).

Let sent i t := sum 0 i (column (M p) t).

Lemma sent_rises i j t : (i <= j)%nat -> (j <= n P)%nat -> (t < n P)%nat -> sent i t <= sent j t.
Proof.
  induction 1 as [|j _ IH]; intros hj ht; [lra|].
  apply Rle_trans with (sent j t); [apply IH; lia|]. unfold sent. rewrite sum_S.
  pose proof (valid_sign P _ is_valid j t hj ht). unfold column. lra.
Qed.

Lemma sent_whole i t : (i <= n P)%nat -> (t < n P)%nat ->
  exists z : nat, sent i t = INR z * piece t.
Proof.
  intros hi ht. induction i as [|i IH]; [exists O; cbn; lra|].
  destruct IH as [z earlier]; [lia|]. destruct (proj2 is_consecutive i t hi ht) as [z' latest].
  exists (z + z')%nat. unfold sent in *. rewrite sum_S, earlier, plus_INR. unfold column.
  apply (Rmult_eq_reg_l (INR k)); [|pose proof k_positive; lra].
  rewrite <- (pieces_make_demand t) in latest. lra.
Qed.

(* By FIFO, once the first i lots reach demand t, no later lot serves an earlier demand. *)
Lemma sent_in_order i s t : (i <= n P)%nat -> (s < t < n P)%nat ->
  sent i t <> 0 -> sent i s = d P s.
Proof.
  intros hi hst begun. rewrite <- (valid_sum P _ is_valid) by lia.
  unfold sent. rewrite (sum_cut (n P) i) by assumption. apply sum_ext. intros j hj.
  cases; [reflexivity|]. apply NNPP. intros used. apply begun, sum_zero. intros l hl.
  destruct (proj1 is_consecutive l j s t); try lia; [|assumption].
  unfold column in used. lra.
Qed.

Lemma consecutive_has_cuts : exists b, cuts (M p) b.
Proof.
  destruct (finite_choice O (S (n P)) (fun i b =>
    (b <= before (n P))%nat /\ forall t, (t < n P)%nat -> served b t = sent i t)) as [b chosen].
  { intros i hi. apply first_pieces; [|intros s t; apply sent_in_order; lia].
    intros t ht. split; [|apply sent_whole; lia].
    rewrite <- (valid_sum P _ is_valid) by assumption. apply sent_rises; lia. }
  assert (inside : forall i, (i <= n P)%nat -> (b i <= before (n P))%nat).
  { intros i hi. apply chosen. lia. }
  assert (agrees : forall i t, (i <= n P)%nat -> (t < n P)%nat -> served (b i) t = sent i t).
  { intros i t hi. apply chosen. lia. }
  exists b. split.
  - apply Nat.le_0_r, served_orders; [apply inside; lia|].
    intros t ht. rewrite agrees, served_none by lia. apply Rle_refl.
  - apply Nat.le_antisymm; [now apply inside|]. apply served_orders; [reflexivity|].
    intros t ht. rewrite agrees, served_all by auto using before_rises.
    right. symmetry. now apply is_valid.
  - intros i hi. apply served_orders; [apply inside; lia|].
    intros t ht. rewrite !agrees by lia. apply sent_rises; lia.
  - intros i t hi ht. unfold Recursion.block. rewrite !agrees by lia.
    unfold sent. rewrite sum_S. unfold column. lra.
Qed.
End Consecutive.
End Breakpoints.

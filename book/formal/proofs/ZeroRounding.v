(* "Zero-inventory plans", step 2, and "Zero inventory with one tariff", steps 2 and 5: keep or
   close each lot, and add up the charges. One induction serves both factors. *)
From Ells Require Export ZeroMerge ZeroCharges.

Section Rounding.
Variables (n : nat) (shop : site) (F : nat -> R -> R) (price : nat -> R) (x : nat -> R).
Hypothesis data : priced n shop F price.
Hypothesis final : irreducible n shop F price x.

Notation lot := (is_lot n x).
Notation net := (net_price shop price).
Notation between := (demand_between shop).
Notation linear := (linear_cost shop price).
Notation spent := (outlay shop F price x).
Notation reach := (reached shop F price).
Notation s := (on_hand shop x).
Notation g := (gap shop F price x).

(* ---- Blocks ---- *)

(* The first order in the last k periods, or n if there is none. *)
Fixpoint first_of_last (k : nat) : nat :=
  match k with
  | O => n
  | S fewer => if Req_EM_T (x (n - k)) 0 then first_of_last fewer else n - k
  end.

(* The end of the horizon counts as one more lot, with an empty block. *)
Definition lot_or_end (i : nat) : Prop := lot i \/ i = n.
Definition next_lot (i : nat) : nat := first_of_last (n - S i).

Lemma first_of_last_spec k : (k <= n)%nat ->
  lot_or_end (first_of_last k) /\ (n - k <= first_of_last k <= n)%nat /\
  forall l, (n - k <= l < first_of_last k)%nat -> x l = 0.
Proof.
  induction k as [| k IH]; intros range; cbn [first_of_last].
  - split; [now right | split; lia].
  - destruct Req_EM_T as [none | some].
    + destruct IH as (found & place & zeros); [lia |]. split; [assumption | split; [lia |]].
      intros l skipped. destruct (Nat.eq_dec l (n - S k)) as [-> |]; [assumption |].
      apply zeros. lia.
    + assert (0 <= x (n - S k)) by (apply final; lia).
      split; [left; split; [lia | lra] | split; lia].
Qed.

Lemma next_found i : lot_or_end (next_lot i).
Proof. apply first_of_last_spec. lia. Qed.

Lemma next_range i : (Nat.min (S i) n <= next_lot i <= n)%nat.
Proof. unfold next_lot. destruct (first_of_last_spec (n - S i)) as (_ & place & _); lia. Qed.

Lemma next_skips i l : (i < l < next_lot i)%nat -> x l = 0.
Proof. unfold next_lot. intros skipped. apply (first_of_last_spec (n - S i)); lia. Qed.

Lemma next_end : next_lot n = n.
Proof. pose proof (next_range n). lia. Qed.

Lemma next_later i : lot i -> (i < next_lot i <= n)%nat.
Proof. intros [early _]. pose proof (next_range i). lia. Qed.

Definition block_demand (i : nat) : R := between i (next_lot i).
Definition lot_price (i : nat) : R := avg (F i) (x i).
Notation D := block_demand.
Notation c := lot_price.

Lemma stock_end : s n = 0.
Proof. apply final. Qed.

Lemma block_end : D n = 0.
Proof. unfold block_demand, demand_between. rewrite next_end. lra. Qed.

Lemma balance i : lot i -> x i + s i = D i + s (next_lot i).
Proof.
  intros lot_i. unfold block_demand.
  rewrite (block_stock shop n x i (next_lot i) (next_later i lot_i) (next_skips i)). lra.
Qed.

(* The stock that a lot finds is used up within its block. *)
Lemma share i : lot_or_end i -> 0 <= s i <= D i.
Proof.
  intros [lot_i | ->]; [| rewrite stock_end, block_end; lra].
  pose proof (next_later i lot_i) as later. split.
  - apply (on_hand_nonneg n); [apply final | lia].
  - pose proof (balance i lot_i). enough (s (next_lot i) < x i) by lra.
    destruct (next_found i) as [lot_j | ->].
    + apply (lot_in_use n shop F price); auto; [lia | apply next_skips].
    + rewrite stock_end. apply lot_i.
Qed.

Lemma lot_scale i : lot i -> economies_of_scale (F i).
Proof. intros [early _]. now apply data. Qed.

Lemma price_nonneg i : lot i -> 0 <= c i.
Proof. intros lot_i. apply avg_nonneg; [now apply lot_scale | left; apply lot_i]. Qed.

Lemma gap_nonneg i : lot i -> lot (next_lot i) -> 0 <= g i (next_lot i).
Proof. intros lot_i lot_j. left. apply (older_is_dearer n); auto. now apply next_later. Qed.

(* The scale lemma: lot i's tariff charges at most its old average for up to u units. *)
Lemma at_old_average i q u : lot i -> 0 <= q <= u -> x i <= u -> F i q <= c i * u.
Proof.
  intros lot_i less old. apply scale_lemma; [now apply lot_scale | destruct lot_i; lra ..].
Qed.

(* The cost of the blocks from i on, with the stock that lot i finds valued at its own price. *)
Definition to_come (i : nat) : R := spent n - spent i + (c i + net i) * s i.

Lemma to_come_step i : lot_or_end i -> let j := next_lot i in
  to_come i = c i * D i + linear i j + g i j * s j + to_come j.
Proof.
  intros [lot_i | ->]; cbv zeta.
  - unfold to_come, gap. fold (c i) (c (next_lot i)).
    rewrite (block_outlay shop F price n data x i _ (next_later i lot_i) (next_skips i)).
    rewrite (avg_times (F i)) by now apply lot_scale. fold (c i) (D i).
    replace (x i) with (D i + s (next_lot i) - s i) by (pose proof (balance i lot_i); lra). ring.
  - rewrite next_end, block_end, stock_end. unfold linear_cost, demand_between. ring.
Qed.

Lemma linear_nonneg i : lot_or_end i -> 0 <= linear i (next_lot i).
Proof.
  intros [lot_i | ->].
  - pose proof (next_later i lot_i).
    apply (linear_cost_nonneg shop F price n); try lia; eauto using lot_is_open.
  - rewrite next_end. unfold linear_cost, demand_between. lra.
Qed.

(* ---- The charges of the lot j that follows lot i, for a factor of 1 + rho ---- *)

Variable rho : R.

(* The table of step 2: W, K, the first row, L0 and L. Here L has the true bill, not a bound. *)
Definition block_worth (i j : nat) : R := worth (c j) (g i j) (s j) (D j).
Definition keep (i j : nat) : R := keep_charge rho (c j) (g i j) (net i - net j) (s j) (D j).
Definition keep_after_close (i j : nat) : R := - g i j * s j - rho * block_worth i j.
Definition close_plainly (i j : nat) : R := close_charge rho (c j) (g i j) (s j) (D j).
Definition close (i j : nat) : R :=
  F i (D i + D j) - c i * D i + (net i - net j) * D j - (1 + rho) * block_worth i j.

Lemma two_blocks_at_old_average i : lot i -> let j := next_lot i in
  F i (D i + D j) <= c i * (D i + D j).
Proof.
  intros lot_i j. pose proof (balance i lot_i). pose proof (share i (or_introl lot_i)).
  pose proof (share j (next_found i)). subst j. apply at_old_average; [assumption | lra ..].
Qed.

Lemma close_le_plainly i : lot i -> close i (next_lot i) <= close_plainly i (next_lot i).
Proof.
  intros lot_i. pose proof (two_blocks_at_old_average i lot_i) as bill.
  unfold close, close_plainly, close_charge, block_worth, worth, gap, lot_price in *.
  cbv zeta in bill. lra.
Qed.

(* After an open lot i come j and k. Keep j; or close j and keep k; or keep j and close k. *)
Definition some_move_pays (i : nat) : Prop :=
  let j := next_lot i in
  let k := next_lot j in
  keep i j <= 0 \/ close i j + keep_after_close j k <= 0 \/ keep i j + close_plainly j k <= 0.

Hypothesis rho_sign : 0 <= rho.

Lemma keep_after_close_pays j : lot_or_end j -> keep_after_close j (next_lot j) <= 0.
Proof.
  intros found. unfold keep_after_close, block_worth, worth.
  destruct (next_found j) as [lot_k | ->]; [| rewrite stock_end, block_end; lra].
  destruct found as [lot_j | ->]; [| rewrite next_end, stock_end, block_end; lra].
  pose proof (share _ (next_found j)). pose proof (gap_nonneg j lot_j lot_k).
  pose proof (price_nonneg _ lot_k). set (k := next_lot j) in *.
  assert (0 <= g j k * s k) by (apply Rmult_le_pos; lra).
  assert (0 <= c k * D k) by (apply Rmult_le_pos; lra).
  assert (0 <= rho * (c k * D k + g j k * s k)) by (apply Rmult_le_pos; lra).
  lra.
Qed.

(* If lot i is kept, the rest of the horizon can be served within the factor. *)
Definition can_finish (i : nat) : Prop :=
  forall v, reach i v -> reach n (v + (1 + rho) * to_come i - rho * (c i * D i)).

Lemma serve_one_block i v : lot i -> reach i v -> let j := next_lot i in
  reach j (v + c i * (D i + s j) + linear i j).
Proof.
  intros lot_i start j. eapply reached_weaken.
  - apply (reached_step shop F price n data i j v); eauto using lot_is_open, next_later.
  - pose proof (balance i lot_i). pose proof (share i (or_introl lot_i)).
    pose proof (share j (next_found i)). subst j. fold (D i).
    assert (F i (D i) <= c i * (D i + s (next_lot i))) by (apply at_old_average; auto; lra).
    lra.
Qed.

Lemma serve_two_blocks i v : lot i -> reach i v -> let j := next_lot i in let k := next_lot j in
  reach k (v + F i (D i + D j) + linear i j + linear j k + (net i - net j) * D j).
Proof.
  intros lot_i start j k. eapply reached_weaken.
  - apply (reached_step shop F price n data i k v); eauto using lot_is_open.
    pose proof (next_later i lot_i). pose proof (next_range j). subst j k. lia.
  - replace (D i + D j) with (between i k); unfold linear_cost, block_demand, demand_between;
      subst j k; lra.
Qed.

Section Moves.
Variable i : nat.
Hypothesis lot_i : lot i.
Let j := next_lot i.
Let k := next_lot j.
Let l := next_lot k.

(* The linear cost of a block is paid once, and counted 1 + rho times. *)
Lemma spare t : lot_or_end t -> 0 <= rho * linear t (next_lot t).
Proof. intros found. apply Rmult_le_pos; auto using linear_nonneg. Qed.

Ltac add_up :=
  unfold keep, keep_after_close, close, close_plainly, keep_charge, close_charge in *;
  unfold block_worth, worth, gap, lot_price in *; subst l k j; lra.

Lemma move_keep : keep i j <= 0 -> can_finish j -> can_finish i.
Proof.
  intros pays rest v start. eapply reached_weaken; [now apply rest, (serve_one_block i v) |].
  pose proof (spare i (or_introl lot_i)).
  rewrite (to_come_step i) by now left. add_up.
Qed.

Lemma move_close_keep : close i j + keep_after_close j k <= 0 -> can_finish k -> can_finish i.
Proof.
  intros pays rest v start. eapply reached_weaken; [now apply rest, (serve_two_blocks i v) |].
  pose proof (spare i (or_introl lot_i)). pose proof (spare j (next_found i)).
  rewrite (to_come_step i), (to_come_step (next_lot i)) by (apply next_found || now left). add_up.
Qed.

Lemma move_keep_close : lot j -> keep i j + close_plainly j k <= 0 -> can_finish l -> can_finish i.
Proof.
  intros lot_j pays rest v start.
  eapply reached_weaken; [now apply rest, (serve_two_blocks j), (serve_one_block i v) |].
  pose proof (spare i (or_introl lot_i)). pose proof (spare j (next_found i)).
  pose proof (spare k (next_found j)). pose proof (keep_after_close_pays k (next_found j)).
  pose proof (two_blocks_at_old_average j lot_j) as bill. cbv zeta in bill.
  rewrite (to_come_step i), (to_come_step (next_lot i)), (to_come_step (next_lot (next_lot i)))
    by (apply next_found || now left).
  add_up.
Qed.
End Moves.

(* ---- The rule ---- *)

Lemma keep_end i : keep i n <= 0.
Proof. unfold keep, keep_charge, worth. rewrite stock_end, block_end. lra. Qed.

Section Rule.
Hypothesis moves : forall i, lot i -> lot (next_lot i) -> some_move_pays i.

Lemma all_finish i : lot_or_end i -> can_finish i.
Proof.
  induction i as [i IH] using (induction_ltof1 _ (fun i => n - i)%nat). unfold ltof in IH.
  intros [lot_i | ->].
  - pose proof (next_later i lot_i) as i_before_j.
    pose proof (next_range (next_lot i)) as j_before_k.
    pose proof (next_range (next_lot (next_lot i))) as k_before_l.
    assert (later : forall t, (i < next_lot t)%nat -> can_finish (next_lot t)).
    { intros t after. apply IH; [lia | apply next_found]. }
    destruct (next_found i) as [lot_j | last].
    + destruct (moves i lot_i lot_j) as [pays | [pays | pays]].
      * apply move_keep; auto. apply later. lia.
      * apply move_close_keep; auto. apply later. lia.
      * apply move_keep_close; auto. apply later. lia.
    + apply move_keep; [assumption | rewrite last; apply keep_end | apply later; lia].
  - intros v done. eapply reached_weaken; [eassumption |].
    unfold to_come. rewrite stock_end, block_end. lra.
Qed.

(* Before the first lot there is no demand, and the rule starts there. *)
Theorem rounded : reach n ((1 + rho) * spent n).
Proof.
  destruct (first_of_last_spec n (le_n n)) as (found & place & zeros).
  set (i := first_of_last n) in *. rewrite Nat.sub_diag in *.
  assert (no_order : forall t, (t < i)%nat -> x t = 0) by (intros; apply zeros; lia).
  assert (no_stock : s i = 0).
  { pose proof (share i found). pose proof (demand_between_nonneg shop F price n data 0 i place).
    unfold on_hand, demand_between in *. rewrite (sum_zero i x) in * by assumption.
    cbn [sum] in *. lra. }
  assert (start : reach i (spent i)).
  { exists x. split; [split; [| assumption] | split; [| lra]].
    - intros t early. apply final. lia.
    - intros t early. left. now apply no_order. }
  assert (spent_sign : 0 <= spent i).
  { unfold outlay, purchases. rewrite sum_zero, Rplus_0_l.
    - apply (carriage_nonneg shop F price n data). lia.
    - intros t early. rewrite no_order, (cost_zero (F t)); [lra | apply data; lia | assumption]. }
  assert (block_sign : 0 <= c i * D i).
  { pose proof (share i found). destruct found as [lot_i | ->]; [| rewrite block_end; lra].
    apply Rmult_le_pos; [now apply price_nonneg | lra]. }
  apply (Rmult_le_pos rho) in spent_sign, block_sign; try assumption.
  eapply reached_weaken; [now apply (all_finish i found (spent i)) |].
  unfold to_come. rewrite no_stock. lra.
Qed.
End Rule.
End Rounding.

(* The proof of Theorem 1, in the general form that the chapter "Finer pieces" calls "The charges
   add up". The new table is compared with the starting one, m, for all demands at once. *)
From Ells Require Export Averages.

Section Charges.
Variables (P : problem) (m : table).
Local Notation N := (n P).

(* Lot i comes between two suppliers of demand t. *)
Definition middle (t i : nat) : Prop :=
  exists a w, (a < i < w)%nat /\ (w < N)%nat /\ m a t <> 0 /\ m w t <> 0.

(* The deliveries to demand t become z, and lot i is paid for "paid i" units: at least what it
   delivers now and, unless it is an emptied middle supplier, at least what it did. *)
Record move (t : nat) (z paid : nat -> R) : Prop := {
  move_sum : sum 0 N z = d P t;
  move_sign : forall i, (i < N)%nat -> 0 <= z i <= paid i;
  move_old : forall i, (i < N)%nat -> m i t = 0 -> z i = 0;
  move_paid : forall i, (i < N)%nat -> m i t <= paid i \/ z i = 0 /\ middle t i
}.

(* The three cases in which the new waits cost at most their old averages. *)
Definition waits_priced (t : nat) (z : nat -> R) : Prop :=
  linear_backlog P \/ z = column m t \/ exists s, (s < N)%nat /\ z = only s (d P t).

(* Serving demand t by z is charged at most the price, goods and waits together. *)
Definition offer (t : nat) (z : nat -> R) (price : R) : Prop :=
  exists paid, move t z paid /\ waits_priced t z /\
    dot N (column (goods P m) t) paid + dot N (column (delay P m) t) z <= price.

Lemma offer_weaken t z a b : offer t z a -> a <= b -> offer t z b.
Proof. intros (paid & moves & waits & price) more. exists paid. split; [|split]; auto. lra. Qed.

Hypothesis hm : valid P m.

Lemma offer_unchanged t : (t < N)%nat -> offer t (column m t) (own_cost P m t).
Proof.
  intros ht. exists (column m t). split; [|split].
  - split; auto.
    + now apply hm.
    + intros i hi. split; [now apply hm|lra].
    + intros i hi. left. apply Rle_refl.
  - right. now left.
  - rewrite <- unit_cost_dot by auto. apply Rle_refl.
Qed.

Lemma offers_valid z price : (forall t, (t < N)%nat -> offer t (column z t) (price t)) ->
  valid P z /\ uses_only P m z.
Proof.
  intros offers.
  assert (support : uses_only P m z).
  { intros i t hi ht. destruct (offers t ht) as (paid & moves & _). now apply moves. }
  split; auto. apply (valid_uses_only P m); auto.
  - intros i t hi ht. destruct (offers t ht) as (paid & moves & _).
    now apply (move_sign _ _ _ moves).
  - intros t ht. destruct (offers t ht) as (paid & moves & _). apply moves.
Qed.

Hypothesis hF : fifo P (plan_of P m).

(* "A middle supplier serves this demand alone." *)
Lemma middle_alone i t s : (t < N)%nat -> (s < N)%nat -> middle t i -> s <> t -> m i s = 0.
Proof.
  intros ht hs (a & w & hi & hw & used_a & used_w) other. destruct (lt_dec s t).
  - destruct (hF a i s t); try lia; tauto.
  - destruct (hF i w t s); try lia; tauto.
Qed.

Hypothesis hS : scale P.

Lemma empty_lot z i : (i < N)%nat -> (forall t, (t < N)%nat -> z i t = 0) -> lot_cost P z i = 0.
Proof.
  intros hi empty. unfold lot_cost, order, stock.
  rewrite dot_zero, (cost_zero (C P i)), range_zero; auto using scale_C; [lra|].
  intros l hl. rewrite dot_zero by auto. now apply cost_zero, scale_H.
Qed.

(* "Production and holding." *)
Lemma lot_charge z paid i : (forall t, (t < N)%nat -> move t (column z t) (column paid t)) ->
  (i < N)%nat -> lot_cost P z i <= dot N (goods P m i) (paid i).
Proof.
  intros moves hi.
  destruct (classic (exists t, (t < N)%nat /\ z i t = 0 /\ middle t i))
    as [(t & ht & lost & mid)|not_emptied].
  - (* A middle lot that loses its demand is empty. *)
    rewrite empty_lot; auto.
    + apply dot_nonneg; intros s hs; [now apply goods_nonneg|].
      destruct (move_sign _ _ _ (moves s hs) i hi). unfold column in *. lra.
    + intros s hs. destruct (Nat.eq_dec s t) as [->|other]; auto.
      now apply (move_old _ _ _ (moves s hs)), (middle_alone i t).
  - (* Every other lot falls under the scale lemma. *)
    assert (covered : forall t, (t < N)%nat ->
      0 <= m i t <= paid i t /\ 0 <= z i t <= paid i t /\ (m i t = 0 -> z i t = 0)).
    { intros t ht. destruct (moves t ht) as [_ sign old was_paid].
      split; [|split; [now apply sign|now apply old]]. split; [now apply hm|].
      destruct (was_paid i hi); auto. destruct not_emptied. now exists t. }
    rewrite goods_dot. apply Rplus_le_compat.
    + apply scale_dot; auto using scale_C, A_nonneg.
    + apply range_le. intros l [after before]. apply scale_dot; auto using scale_H, held_nonneg.
Qed.

(* "Backlog." *)
Lemma wait_charge z t : valid P z -> uses_only P m z -> (t < N)%nat ->
  waits_priced t (column z t) -> wait_cost P z t <= dot N (column (delay P m) t) (column z t).
Proof.
  intros hz support ht priced. rewrite delay_dot. apply range_le. intros l hl.
  fold (wait P z t l). assert (hB : economies_of_scale (B P t l)) by now apply scale_B.
  pose proof (wait_nonneg P m t l hm ht) as old_sign.
  pose proof (wait_nonneg P z t l hz ht) as new_sign.
  assert (stays_zero : wait P m t l = 0 -> wait P z t l = 0).
  { apply dot_support; auto using late_nonneg, column_nonneg. intros i hi. now apply support. }
  destruct (Req_dec (wait P z t l) 0) as [->|waiting]; [rewrite (cost_zero _ hB); lra|].
  destruct priced as [is_linear|[same|(s & hs & single)]].
  - unfold avg. rewrite (is_linear t l hl _ old_sign), (is_linear t l hl _ new_sign).
    right. field. tauto.
  - unfold wait. rewrite same. right. now apply avg_times.
  - (* The whole demand waits, which is no less than before. *)
    assert (whole : wait P z t l = d P t).
    { revert waiting. unfold wait. rewrite single, dot_only by auto. unfold late. cases; lra. }
    pose proof (wait_eq P m t l (proj2 hl)) as parts. rewrite (valid_sum P m hm t ht) in parts.
    assert (0 <= sum 0 (S l) (column m t)) by (apply sum_nonneg; intros; apply hm; lia).
    apply scale_lemma; auto; lra.
Qed.

(* "Adding up." For a lot that is no middle supplier, the true change may stand in the count. *)
Lemma charges_add_up z price : (forall t, (t < N)%nat -> offer t (column z t) (price t)) ->
  cost P z <= sum 0 N price /\
  forall w, (w < N)%nat -> (forall t, (t < N)%nat -> ~ middle t w) ->
    cost P z <= sum 0 N price + (lot_cost P z w - lot_cost P m w).
Proof.
  intros offers. destruct (offers_valid z price offers) as [hz support].
  apply (finite_choice (fun _ => 0)) in offers as [paid_for offers].
  set (paid := fun i t => paid_for t i).
  assert (moves : forall t, (t < N)%nat -> move t (column z t) (column paid t)) by apply offers.
  set (spare := fun i => dot N (goods P m i) (paid i) - lot_cost P z i).
  assert (spare_sign : nonneg N spare).
  { intros i hi. pose proof (lot_charge z paid i moves hi). unfold spare. lra. }
  assert (total : cost P z + sum 0 N spare <= sum 0 N price).
  { unfold spare. rewrite cost_split, <- sum_minus.
    enough (sum 0 N (fun i => dot N (goods P m i) (paid i)) + sum 0 N (wait_cost P z)
            <= sum 0 N price) by lra.
    unfold dot. rewrite sum_swap, sum_plus. apply sum_le. intros t ht.
    destruct (offers t ht) as (_ & priced & charged).
    eapply Rle_trans; [|exact charged]. now apply Rplus_le_compat_l, wait_charge. }
  split.
  - pose proof (sum_nonneg N spare spare_sign). lra.
  - intros w hw outer. pose proof (sum_term N spare w spare_sign hw) as spare_w.
    enough (lot_cost P m w <= dot N (goods P m w) (paid w)) by (unfold spare at 1 in spare_w; lra).
    rewrite lot_cost_average by auto. apply dot_le; intros t ht; [now apply goods_nonneg|].
    destruct (move_paid _ _ _ (moves t ht) w hw) as [covered|[_ mid]]; auto.
    now destruct (outer t ht).
Qed.

(* If only demand j changes, the cost rises by at most its offer less its own cost. *)
Lemma one_offer j y price : (j < N)%nat -> offer j y price ->
  let z := fun i t => if t =? j then y i else m i t in
  valid P z /\ uses_only P m z /\ cost P z - cost P m <= price - own_cost P m j.
Proof.
  intros hj offered z.
  assert (offers : forall t, (t < N)%nat ->
    offer t (column z t) (own_cost P m t + only j (price - own_cost P m j) t)).
  { intros t ht. unfold column, z, only. cases.
    - subst t. apply (offer_weaken _ _ _ _ offered). lra.
    - rewrite Rplus_0_r. now apply offer_unchanged. }
  destruct (offers_valid z _ offers) as [hz support]. split; [|split]; auto.
  destruct (charges_add_up z _ offers) as [total _].
  rewrite <- sum_plus, sum_only, <- costs_add_up in total by auto. lra.
Qed.
End Charges.

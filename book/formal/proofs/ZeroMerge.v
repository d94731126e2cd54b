(* Step 1 of "Zero-inventory plans" and of "Zero inventory with one tariff": merge lots while that
   does not raise the cost, and see what is then true of neighbours. *)
From Ells Require Export ZeroSite.

(* The number of orders before period t. *)
Fixpoint lots (x : nat -> R) (t : nat) : nat :=
  match t with
  | O => O
  | S l => if Req_EM_T (x l) 0 then lots x l else S (lots x l)
  end.

Lemma fewer_lots x y i t : (forall l, x l = 0 -> y l = 0) -> x i <> 0 -> y i = 0 ->
  (lots y t <= lots x t)%nat /\ ((i < t)%nat -> (lots y t < lots x t)%nat).
Proof.
  intros no_new was_open now_closed. induction t as [| t IH]; simpl; [lia |].
  destruct (Req_EM_T (x t) 0) as [none | some], (Req_EM_T (y t) 0) as [gone | kept].
  - assert (i <> t) by congruence. lia.
  - now apply no_new in none.
  - lia.
  - assert (i <> t) by congruence. lia.
Qed.

(* The plan x with all of lot i added to lot j. *)
Definition merged (x : nat -> R) (i j l : nat) : R :=
  if l =? i then 0 else if l =? j then x j + x i else x l.

Lemma sum_merged (f : nat -> R -> R) x i j t : i <> j ->
  sum 0 t (fun l => f l (merged x i j l))
  = sum 0 t (fun l => f l (x l))
    + (if i <? t then f i 0 - f i (x i) else 0)
    + (if j <? t then f j (x j + x i) - f j (x j) else 0).
Proof.
  intros different. induction t as [| t IH]; [simpl; lra |].
  rewrite !sum_S, IH. unfold merged. cases; subst; lra.
Qed.

Lemma on_hand_merged shop x i j t : i <> j -> on_hand shop (merged x i j) t
  = on_hand shop x t - (if i <? t then x i else 0) + (if j <? t then x i else 0).
Proof.
  intros different. unfold on_hand.
  rewrite (sum_merged (fun _ q => q) x i j t different
           : sum 0 t (merged x i j) = sum 0 t x + _ + _).
  cases; lra.
Qed.

Section Merge.
Variables (n : nat) (shop : site) (F : nat -> R -> R) (price : nat -> R).
Hypothesis data : priced n shop F price.

Notation cost x := (outlay shop F price x n).
Notation net := (net_price shop price).

(* A plan in which every way to do with fewer orders raises the cost. *)
Definition irreducible (x : nat -> R) : Prop :=
  just_enough n shop x /\
  forall y, just_enough n shop y -> (lots y n < lots x n)%nat -> cost x < cost y.

Lemma some_irreducible x : just_enough n shop x -> exists y, irreducible y /\ cost y <= cost x.
Proof.
  induction x as [x IH] using (induction_ltof1 _ (fun x => lots x n)). intros enough.
  destruct (classic (exists y, just_enough n shop y /\ (lots y n < lots x n)%nat /\
                               cost y <= cost x)) as [(y & enough_y & fewer & cheap) | none].
  - destruct (IH y fewer enough_y) as (z & final & cheaper). exists z. split; [assumption | lra].
  - exists x. split; [split; [assumption |] | lra].
    intros y enough_y fewer. apply Rnot_le_lt. intros cheap. apply none. now exists y.
Qed.

(* How much more a unit of lot i has cost than one of lot j, when both are in stock. *)
Definition gap (x : nat -> R) (i j : nat) : R :=
  avg (F i) (x i) + net i - (avg (F j) (x j) + net j).

Variable x : nat -> R.
Hypothesis final : irreducible x.

Definition is_lot (i : nat) : Prop := (i < n)%nat /\ 0 < x i.

Lemma lot_is_open i : is_lot i -> can_order shop i.
Proof.
  intros [early positive]. destruct final as [[meets _] _].
  destruct (meets i early) as (_ & [none | allowed] & _); [lra | assumption].
Qed.

Section TwoLots.
Variables i j : nat.
Hypothesis lot_i : is_lot i.
Hypothesis lot_j : is_lot j.
Hypothesis different : i <> j.
(* Lot i can wait for period j. This says nothing if j comes first. *)
Hypothesis no_shortage : forall t, (i < t <= j)%nat -> x i <= on_hand shop x t.

Lemma merged_is_enough : just_enough n shop (merged x i j).
Proof.
  destruct final as [[meets empty] _]. pose proof (lot_is_open j lot_j) as allowed.
  destruct lot_i as [early_i size_i], lot_j as [early_j size_j]. split.
  - intros t early. destruct (meets t early) as (order & may & stock). repeat split.
    + unfold merged. cases; lra.
    + unfold merged. cases; subst; auto.
    + rewrite on_hand_merged by assumption. cases; try lra.
      specialize (no_shortage (S t) ltac:(lia)). lra.
  - rewrite on_hand_merged by assumption. cases. lra.
Qed.

Lemma merging_costs : 0 < F j (x j + x i) - F j (x j) - F i (x i) + (net j - net i) * x i.
Proof.
  assert (dearer : cost x < cost (merged x i j)).
  { apply final; [apply merged_is_enough |]. destruct lot_i, lot_j.
    apply (fewer_lots _ _ i); [| lra | | assumption].
    - intros l none. unfold merged. cases; subst; lra.
    - unfold merged. now cases. }
  destruct lot_i as [early_i _], lot_j as [early_j _]. revert dearer. unfold outlay, purchases.
  rewrite (sum_merged (fun l q => F l q + net l * q)), (cost_zero (F i)) by now try apply data.
  cases. lra.
Qed.

(* By the scale lemma, the units of lot j must then be the dearer. *)
Lemma receiver_is_dearer : 0 < gap x j i.
Proof.
  pose proof merging_costs as rise.
  destruct lot_i as [early_i size_i], lot_j as [early_j size_j].
  assert (F j (x j + x i) <= avg (F j) (x j) * (x j + x i)).
  { apply scale_lemma; [now apply data | lra ..]. }
  rewrite (avg_times (F i)), (avg_times (F j) (priced_scale _ _ _ _ data j early_j) (x j)) in rise
    by now apply data.
  apply Rmult_lt_reg_r with (x i); [assumption |]. unfold gap. lra.
Qed.
End TwoLots.

Lemma older_is_dearer i j : is_lot i -> is_lot j -> (i < j)%nat -> 0 < gap x i j.
Proof. intros lot_i lot_j before. apply receiver_is_dearer; auto; lia. Qed.

(* Each lot is in use before the next arrives. *)
Lemma lot_in_use i j : is_lot i -> is_lot j -> (i < j)%nat ->
  (forall l, (i < l < j)%nat -> x l = 0) -> on_hand shop x j < x i.
Proof.
  intros lot_i lot_j before no_order. apply Rnot_le_lt. intros untouched.
  pose proof (older_is_dearer i j lot_i lot_j before) as older.
  enough (newer : 0 < gap x j i) by (unfold gap in *; lra).
  apply receiver_is_dearer; [assumption | assumption | lia |].
  intros t between. destruct lot_j as [early _].
  pose proof (demand_between_nonneg shop F price n data t j ltac:(lia)) as used.
  unfold on_hand, demand_between in *.
  rewrite (sum_stays x t j) in untouched; [lra | lia |]. intros. apply no_order. lia.
Qed.

(* With one tariff, which is subadditive, it must cost something to buy early. *)
Lemma buying_early_costs i j : is_lot i -> is_lot j -> (i < j)%nat -> F i = F j -> net j < net i.
Proof.
  intros lot_i lot_j before same.
  pose proof (merging_costs j i lot_j lot_i ltac:(lia) ltac:(lia)) as rise. rewrite <- same in rise.
  destruct lot_i as [early_i size_i], lot_j as [early_j size_j].
  assert (F i (x i + x j) <= F i (x i) + F i (x j)).
  { apply subadditive; [now apply data | lra | lra]. }
  apply Rmult_lt_reg_r with (x j); lra.
Qed.
End Merge.

(* Stock and cost at one site, as functions of the orders: the accounting of "Zero inventory with
   one tariff", step 1. *)
From Ells Require Export ZeroInventory Scale.

Lemma sum_grows f i j : (i <= j)%nat -> (forall l, (i <= l < j)%nat -> 0 <= f l) ->
  sum 0 i f <= sum 0 j f.
Proof.
  induction 1 as [| j before IH]; intros signs; [lra |].
  rewrite sum_S. assert (0 <= f j) by (apply signs; lia).
  assert (sum 0 i f <= sum 0 j f) by (apply IH; intros; apply signs; lia).
  lra.
Qed.

Lemma sum_stays f i j : (i <= j)%nat -> (forall l, (i <= l < j)%nat -> f l = 0) ->
  sum 0 j f = sum 0 i f.
Proof.
  induction 1 as [| j before IH]; intros zeros; [reflexivity |].
  rewrite sum_S, zeros, IH; [lra | intros; apply zeros; lia | lia].
Qed.

(* A sum in which only the term i counts from place i on. *)
Lemma sum_one_more f i j : (i < j)%nat -> (forall l, (i < l < j)%nat -> f l = 0) ->
  sum 0 j f = sum 0 i f + f i.
Proof. intros before zeros. now rewrite (sum_stays f (S i) j). Qed.

Lemma on_hand_0 shop x : on_hand shop x 0 = 0.
Proof. unfold on_hand. simpl. lra. Qed.

Lemma on_hand_S shop x t : on_hand shop x (S t) = on_hand shop x t + x t - demand shop t.
Proof. unfold on_hand. rewrite !sum_S. lra. Qed.

Lemma on_hand_nonneg n shop x t : meets_demand n shop x -> (t <= n)%nat -> 0 <= on_hand shop x t.
Proof.
  intros meets early. destruct t as [| t]; [rewrite on_hand_0; lra | now apply meets].
Qed.

Lemma site_cost_nonneg n shop x : any_tariffs n shop -> meets_demand n shop x ->
  0 <= site_cost n shop x.
Proof.
  intros sound meets. apply sum_nonneg. intros t early.
  destruct (sound t early) as (_ & rate & scale), (meets t early) as (order & _ & stock).
  apply Rplus_le_le_0_compat; [now apply cost_nonneg | now apply Rmult_le_pos].
Qed.

(* A plan that leaves no stock at the end. *)
Definition just_enough (n : nat) (shop : site) (x : nat -> R) : Prop :=
  meets_demand n shop x /\ on_hand shop x n = 0.

(* Stop ordering when the whole demand has been bought. *)
Lemma trim n shop x : any_tariffs n shop -> meets_demand n shop x ->
  exists y, just_enough n shop y /\ site_cost n shop y <= site_cost n shop x.
Proof.
  intros sound meets.
  set (bought t := Rmin (sum 0 t x) (sum 0 n (demand shop))).
  set (y t := bought (S t) - bought t).
  assert (total : forall t, (t <= n)%nat -> sum 0 t (demand shop) <= sum 0 n (demand shop)).
  { intros t early. apply sum_grows; [assumption |]. intros. apply sound. lia. }
  assert (sum_y : forall t, sum 0 t y = bought t).
  { induction t as [| t IH]; [| rewrite sum_S, IH; unfold y; lra].
    symmetry. apply Rmin_left, (total 0%nat). lia. }
  assert (less_ordered : forall t, (t < n)%nat -> 0 <= y t <= x t).
  { intros t early. destruct (meets t early) as [order _].
    unfold y, bought, Rmin. rewrite sum_S. repeat destruct Rle_dec; lra. }
  assert (less_held : forall t, (t <= n)%nat -> 0 <= on_hand shop y t <= on_hand shop x t).
  { intros t early. pose proof (on_hand_nonneg n shop x t meets early). specialize (total t early).
    unfold on_hand in *. rewrite sum_y. unfold bought, Rmin. destruct Rle_dec; lra. }
  exists y. split; [split |].
  - intros t early. specialize (less_ordered t early). split; [lra | split].
    + destruct (meets t early) as (_ & [none | allowed] & _); [left; lra | now right].
    + now apply less_held.
  - apply Rle_antisym; [| now apply less_held].
    unfold on_hand. rewrite sum_y. apply Rle_minus, Rmin_r.
  - apply sum_le. intros t early. destruct (sound t early) as (_ & rate & scale).
    apply Rplus_le_compat.
    + apply cost_mono; [assumption | |]; now apply less_ordered.
    + apply Rmult_le_compat_l; [assumption |]. now apply less_held.
Qed.

(* The tariff of each open period is F t, plus a price for each unit. *)
Record priced (n : nat) (shop : site) (F : nat -> R -> R) (price : nat -> R) : Prop := {
  priced_sound : any_tariffs n shop;
  priced_scale : forall t, (t < n)%nat -> economies_of_scale (F t);
  priced_sign : forall t, (t < n)%nat -> can_order shop t -> 0 <= price t;
  priced_tariff : forall t q, (t < n)%nat -> can_order shop t -> 0 <= q ->
    tariff shop t q = F t q + price t * q
}.

(* Holding is linear, so it can be booked with the orders: a unit pays for being held from period
   0 until it is used, and is refunded the part before it arrives. *)
Section Outlay.
Variables (shop : site) (F : nat -> R -> R) (price : nat -> R).

Definition held_until (t : nat) : R := sum 0 t (holding shop).
Definition net_price (t : nat) : R := price t - held_until t.
Definition purchases (x : nat -> R) (t : nat) : R :=
  sum 0 t (fun l => F l (x l) + net_price l * x l).
Definition carriage (t : nat) : R := sum 0 t (fun l => held_until l * demand shop l).
Definition outlay (x : nat -> R) (t : nat) : R := purchases x t + carriage t.

Definition demand_between (i j : nat) : R := sum 0 j (demand shop) - sum 0 i (demand shop).

(* The price and the holding of the demand from i to j - 1, if it all arrives in period i. *)
Definition linear_cost (i j : nat) : R :=
  net_price i * demand_between i j + carriage j - carriage i.

Variable n : nat.
Hypothesis data : priced n shop F price.

Lemma held_until_grows i j : (i <= j <= n)%nat -> held_until i <= held_until j.
Proof. intros range. apply sum_grows; [lia |]. intros. apply data. lia. Qed.

Lemma demand_between_nonneg i j : (i <= j <= n)%nat -> 0 <= demand_between i j.
Proof.
  intros range. enough (sum 0 i (demand shop) <= sum 0 j (demand shop)).
  - unfold demand_between. lra.
  - apply sum_grows; [lia |]. intros. apply data. lia.
Qed.

Lemma carriage_nonneg t : (t <= n)%nat -> 0 <= carriage t.
Proof.
  intros early. apply sum_nonneg. intros l earlier.
  apply Rmult_le_pos; [apply (held_until_grows 0) | apply data]; lia.
Qed.

Lemma linear_cost_nonneg i j : (i <= j)%nat -> (j <= n)%nat -> can_order shop i ->
  0 <= linear_cost i j.
Proof.
  unfold linear_cost, demand_between, carriage.
  induction 1 as [| j before IH]; intros early allowed; [lra |].
  specialize (IH ltac:(lia) allowed). rewrite !sum_S.
  assert (0 <= price i) by (apply data; [lia | assumption]).
  assert (held_until i <= held_until j) by (apply held_until_grows; lia).
  assert (0 <= (net_price i + held_until j) * demand shop j).
  { apply Rmult_le_pos; [unfold net_price; lra | apply data; lia]. }
  lra.
Qed.

Lemma cost_is_outlay x : just_enough n shop x -> site_cost n shop x = outlay x n.
Proof.
  intros [meets empty].
  enough (partial : forall t, (t <= n)%nat ->
            site_cost t shop x = outlay x t + held_until t * on_hand shop x t).
  { rewrite partial, empty by lia. lra. }
  unfold site_cost, outlay, purchases, carriage, net_price, held_until.
  induction t as [| t IH]; intros early; [simpl; lra |].
  assert (paid : tariff shop t (x t) = F t (x t) + price t * x t).
  { destruct (meets t early) as (order & [-> | allowed] & _); [| now apply data].
    rewrite (cost_zero (F t)), (cost_zero (tariff shop t)) by now apply data. lra. }
  rewrite !sum_S, IH, paid, on_hand_S by lia. ring.
Qed.

(* A block: from an order in period i to the start of period j, with no order in between. *)
Section Block.
Variables (x : nat -> R) (i j : nat).
Hypothesis range : (i < j <= n)%nat.
Hypothesis no_order : forall l, (i < l < j)%nat -> x l = 0.

Lemma block_stock : on_hand shop x j = on_hand shop x i + x i - demand_between i j.
Proof.
  unfold on_hand, demand_between. rewrite (sum_one_more x i j) by (assumption || lia). lra.
Qed.

Lemma block_outlay : outlay x j
  = outlay x i + F i (x i) + linear_cost i j + net_price i * (x i - demand_between i j).
Proof.
  unfold outlay, purchases, linear_cost. rewrite (sum_one_more _ i j); [lra | lia |].
  intros l between. rewrite no_order, (cost_zero (F l)); [lra | apply data; lia | assumption].
Qed.
End Block.

(* Some zero-inventory plan serves the periods before t, leaves no stock, and costs at most v. *)
Definition reached (t : nat) (v : R) : Prop :=
  exists z, just_enough t shop z /\ orders_when_empty t shop z /\ outlay z t <= v.

Lemma reached_weaken t v w : reached t v -> v <= w -> reached t w.
Proof.
  intros (z & enough & empty & cheap) more. exists z.
  split; [assumption | split; [assumption | lra]].
Qed.

(* One more order, for the demand from i to j - 1. *)
Lemma reached_step i j v : (i < j <= n)%nat -> can_order shop i -> reached i v ->
  reached j (v + F i (demand_between i j) + linear_cost i j).
Proof.
  intros range allowed (z & [meets no_stock] & empty & cheap).
  set (y l := if l <? i then z l else if l =? i then demand_between i j else 0).
  assert (y_before : forall l, (l < i)%nat -> y l = z l) by (intros; unfold y; now cases).
  assert (y_at : y i = demand_between i j) by (unfold y; now cases).
  assert (y_after : forall l, (i < l)%nat -> y l = 0) by (intros; unfold y; now cases).
  assert (stock_before : forall t, (t <= i)%nat -> on_hand shop y t = on_hand shop z t).
  { intros t early. unfold on_hand. f_equal. apply sum_ext. intros. apply y_before. lia. }
  assert (stock_after : forall t, (i < t <= j)%nat -> on_hand shop y t = demand_between t j).
  { intros t within. rewrite (block_stock y i t), stock_before, no_stock, y_at; try lia.
    - unfold demand_between. lra.
    - intros. apply y_after. lia. }
  exists y. split; [split | split].
  - intros t early. destruct (lt_eq_lt_dec t i) as [[before | ->] | after].
    + rewrite y_before, stock_before by lia. now apply meets.
    + rewrite y_at, stock_after by lia. repeat split; auto; apply demand_between_nonneg; lia.
    + rewrite y_after, stock_after by lia.
      repeat split; [lra | now left | apply demand_between_nonneg; lia].
  - rewrite stock_after by lia. unfold demand_between. lra.
  - intros t early. destruct (lt_eq_lt_dec t i) as [[before | ->] | after].
    + rewrite y_before, stock_before by lia. now apply empty.
    + right. now rewrite stock_before.
    + left. now apply y_after.
  - assert (same : outlay y i = outlay z i).
    { unfold outlay. f_equal. apply sum_ext. intros. now rewrite y_before. }
    rewrite (block_outlay y i j), same, y_at; [lra | assumption |].
    intros. apply y_after. lia.
Qed.
End Outlay.

(* "One warehouse, many retailers": seen from the retailers, the warehouse is a fixed cost and a
   price for each unit in each period. *)
From Ells Require Export Warehouse ZeroSite.

(* ---- A concave tariff lies below a line that touches it ---- *)

Lemma slopes_fall F a y b : concave_tariff F -> 0 <= a < y -> y < b ->
  (F b - F y) / (b - y) <= (F y - F a) / (y - a).
Proof.
  intros (_ & _ & chord) lower upper. set (w := (b - y) / (b - a)).
  assert (weight : w * (b - a) = b - y) by (unfold w; field; lra).
  clearbody w. specialize (chord a b w ltac:(lra) ltac:(lra) ltac:(split; nra)).
  replace (w * a + (1 - w) * b) with y in chord by lra.
  apply (Rmult_le_compat_r (b - a)) in chord; [| lra].
  apply Rmult_le_reg_r with ((b - y) * (y - a)); [apply Rmult_lt_0_compat; lra |].
  field_simplify; try lra.
  apply (f_equal (Rmult (F a - F b))) in weight. lra.
Qed.

(* The slope is the least upper bound of the slopes to the right of y. *)
Lemma tangent F y : concave_tariff F -> 0 < y ->
  exists slope, 0 <= slope /\ forall q, 0 <= q -> F q <= F y + slope * (q - y).
Proof.
  intros concave positive.
  set (to_the_right m := exists b, y < b /\ m = (F b - F y) / (b - y)).
  assert (left_bounds : forall a, 0 <= a < y ->
            is_upper_bound to_the_right ((F y - F a) / (y - a))).
  { intros a lower m (b & upper & ->). now apply slopes_fall. }
  destruct (completeness to_the_right) as (slope & above & least).
  { eexists. apply (left_bounds 0). lra. }
  { eexists. exists (y + 1). split; [lra | reflexivity]. }
  assert (below_line : forall q, 0 <= q -> F q <= F y + slope * (q - y)).
  { intros q sign. destruct (Rtotal_order q y) as [lower | [-> | upper]]; [| lra |].
    - specialize (least _ (left_bounds q ltac:(lra))).
      apply (Rmult_le_compat_r (y - q)) in least; [| lra]. field_simplify in least; lra.
    - specialize (above _ (ex_intro _ q (conj upper eq_refl))).
      apply (Rmult_le_compat_r (q - y)) in above; [| lra]. field_simplify in above; lra. }
  exists slope. split; [| assumption].
  assert (F y <= F (y + 1)) by (apply concave; lra).
  specialize (below_line (y + 1)). lra.
Qed.

(* ---- The cheapest way to have a unit at the warehouse ---- *)

Definition with_demand (depot : site) (out : nat -> R) : site := {|
  demand := out;
  holding := holding depot;
  tariff := tariff depot;
  can_order := can_order depot
|}.

Definition docks (cross_dock : bool) (n : nat) (depot : site) (y : nat -> R) : Prop :=
  cross_dock = true -> forall t, (t < n)%nat -> on_hand depot y (S t) = 0.

Section Prices.
Variables (cross_dock : bool) (n : nat) (depot : site) (y slope : nat -> R).
Hypothesis concave : forall t, (t < n)%nat -> concave_tariff (tariff depot t).
Hypothesis rates : forall t, (t < n)%nat -> 0 <= holding depot t.
Hypothesis shipments : forall t, (t < n)%nat -> 0 <= demand depot t.
Hypothesis meets : meets_demand n depot y.
Hypothesis dock : docks cross_dock n depot y.
Hypothesis slope_sign : forall t, (t <= n)%nat -> 0 <= slope t.
Hypothesis touches : forall t q, (t < n)%nat -> 0 < y t -> 0 <= q ->
  tariff depot t q <= tariff depot t (y t) + slope t * (q - y t).

(* Only the periods in which y orders are used. *)
Definition ordered (t : nat) : bool := if Rlt_dec 0 (y t) then true else false.

(* Goods can be carried into period t, or can be had in it. *)
Fixpoint carried (t : nat) : bool :=
  match t with O => false | S u => negb cross_dock && (ordered u || carried u) end.
Definition available (t : nat) : Prop := (ordered t || carried t)%bool = true.

(* Stock that costs old is taken if there is no order, or if it is strictly cheaper. *)
Definition prefers_stock (t : nat) (old : R) : bool :=
  carried t && (if Rlt_dec old (slope t) then true else negb (ordered t)).

Fixpoint depot_price (t : nat) : R :=
  match t with
  | O => slope 0
  | S u => let old := depot_price u + holding depot u in
           if prefers_stock t old then old else slope t
  end.

Definition from_stock (t : nat) : bool :=
  match t with O => false | S u => prefers_stock t (depot_price u + holding depot u) end.

Lemma price_from_stock t : from_stock (S t) = true ->
  depot_price (S t) = depot_price t + holding depot t /\ cross_dock = false /\ available t.
Proof.
  cbn [from_stock depot_price]. intros taken. rewrite taken. split; [reflexivity |].
  apply andb_prop, proj1, andb_prop in taken. now rewrite Bool.negb_true_iff in taken.
Qed.

Lemma price_from_order t : from_stock t = false ->
  depot_price t = slope t /\ (available t -> 0 < y t).
Proof.
  intros not_taken. split.
  - destruct t; cbn [from_stock depot_price] in *; now rewrite ?not_taken.
  - unfold available, ordered. destruct (Rlt_dec 0 (y t)) as [| none] eqn:test; [trivial |].
    cbn [orb]. intros can_carry. destruct t; [discriminate |].
    unfold from_stock, prefers_stock, ordered in not_taken. rewrite can_carry, test in not_taken.
    now destruct (Rlt_dec _ (slope _)).
Qed.

Lemma price_le_slope t : 0 < y t -> depot_price t <= slope t.
Proof.
  intros order. destruct t; cbn [depot_price]; [lra |]. unfold prefers_stock, ordered.
  destruct (carried _), (Rlt_dec 0 _), (Rlt_dec _ (slope _)); simpl; lra.
Qed.

Lemma price_le_carried t : carried (S t) = true ->
  depot_price (S t) <= depot_price t + holding depot t.
Proof.
  intros can_carry. cbn [depot_price]. unfold prefers_stock. rewrite can_carry.
  destruct (ordered _), Rlt_dec; simpl; lra.
Qed.

Lemma depot_price_nonneg t : (t <= n)%nat -> 0 <= depot_price t.
Proof.
  induction t as [| t IH]; intros early; cbn [depot_price]; [auto |].
  destruct prefers_stock; [| auto]. apply Rplus_le_le_0_compat; [apply IH | apply rates]; lia.
Qed.

(* The height of the tangent at 0. *)
Definition fixed_part (t : nat) : R := tariff depot t (y t) - slope t * y t.

Lemma fixed_part_nonneg t : (t < n)%nat -> 0 <= fixed_part t.
Proof.
  intros early. unfold fixed_part. destruct (concave t early) as [free _].
  destruct (meets t early) as [[order | <-] _]; [| lra].
  pose proof (touches t 0 early order). lra.
Qed.

(* ---- The plan y pays at least these prices ---- *)

Lemma stock_is_carried t : (t <= n)%nat -> carried t = false -> on_hand depot y t = 0.
Proof.
  induction t as [| t IH]; intros early none; [apply on_hand_0 |].
  apply Bool.andb_false_elim in none as [is_dock%Bool.negb_false_iff | none]; [now apply dock |].
  apply Bool.orb_false_elim in none as [no_order none].
  destruct (meets t early) as (_ & _ & stock). pose proof (shipments t early).
  rewrite on_hand_S, IH in * by (assumption || lia).
  unfold ordered in no_order. destruct Rlt_dec; [discriminate | lra].
Qed.

Lemma ships_when_available t : (t < n)%nat -> demand depot t = 0 \/ available t.
Proof.
  intros early. unfold available, ordered. destruct Rlt_dec; [now right |].
  destruct (carried t) eqn:none; [now right | left].
  destruct (meets t early) as (_ & _ & stock). pose proof (shipments t early).
  rewrite on_hand_S, stock_is_carried in stock by (assumption || lia). lra.
Qed.

Definition at_prices (t : nat) (out : nat -> R) : R :=
  sum 0 t fixed_part + sum 0 t (fun l => depot_price l * out l).

Lemma pays_the_prices : at_prices n (demand depot) <= site_cost n depot y.
Proof.
  enough (partial : forall t, (t <= n)%nat ->
            at_prices t (demand depot) + depot_price t * on_hand depot y t <= site_cost t depot y).
  { apply Rle_trans with (2 := partial n (le_n n)).
    assert (0 <= depot_price n * on_hand depot y n); [| lra].
    apply Rmult_le_pos; [now apply depot_price_nonneg | now apply (on_hand_nonneg n)]. }
  unfold at_prices, site_cost.
  induction t as [| t IH]; intros early; [rewrite on_hand_0; simpl; lra |].
  specialize (IH ltac:(lia)). rewrite !sum_S. destruct (meets t early) as (order & _ & stock).
  assert (bought : depot_price t * y t <= slope t * y t).
  { destruct order as [order | <-]; [| lra].
    apply Rmult_le_compat_r; auto using price_le_slope, Rlt_le. }
  assert (held : depot_price (S t) * on_hand depot y (S t)
                 <= (depot_price t + holding depot t) * on_hand depot y (S t)).
  { destruct (carried (S t)) eqn:can_carry.
    - apply Rmult_le_compat_r; auto using price_le_carried.
    - rewrite stock_is_carried by assumption. lra. }
  unfold fixed_part at 2. rewrite on_hand_S in *. lra.
Qed.

(* ---- Any other shipments can be supplied at these prices, with zero inventory ---- *)

Variable out : nat -> R.
Hypothesis out_sign : forall t, (t < n)%nat -> 0 <= out t.
Hypothesis out_available : forall t, (t < n)%nat -> out t = 0 \/ available t.

(* The stock needed at the start of period t, if k periods remain. *)
Fixpoint needed_for (k t : nat) : R :=
  match k with
  | O => 0
  | S fewer => if from_stock t then out t + needed_for fewer (S t) else 0
  end.
Definition needed (t : nat) : R := needed_for (n - t) t.
Definition resupply (t : nat) : R := if from_stock t then 0 else out t + needed (S t).

Lemma needed_step t : (t < n)%nat -> needed t = if from_stock t then out t + needed (S t) else 0.
Proof. intros early. unfold needed. now replace (n - t)%nat with (S (n - S t)) by lia. Qed.

Lemma needed_or_none t : needed t = 0 \/ from_stock t = true.
Proof. unfold needed. destruct (n - t)%nat; cbn [needed_for]; destruct (from_stock t); auto. Qed.

Lemma needed_nonneg t : 0 <= needed t.
Proof.
  unfold needed. remember (n - t)%nat as k eqn:remain. revert t remain.
  induction k as [| k IH]; intros t remain; cbn [needed_for]; [lra |].
  destruct (from_stock t); [| lra]. apply Rplus_le_le_0_compat; [apply out_sign | apply IH]; lia.
Qed.

Lemma resupply_stock t : (t <= n)%nat -> on_hand (with_demand depot out) resupply t = needed t.
Proof.
  induction t as [| t IH]; intros early.
  - rewrite on_hand_0. now destruct (needed_or_none 0).
  - rewrite on_hand_S, IH, needed_step by lia. unfold resupply. simpl demand.
    destruct (from_stock t); lra.
Qed.

Lemma resupply_nonneg t : (t < n)%nat -> 0 <= resupply t.
Proof.
  intros early. pose proof (out_sign t early). pose proof (needed_nonneg (S t)).
  unfold resupply. destruct (from_stock t); lra.
Qed.

Lemma no_new_order t : (t < n)%nat -> resupply t = 0 \/ 0 < y t.
Proof.
  intros early. unfold resupply. destruct (from_stock t) eqn:taken; [now left |].
  destruct (price_from_order t taken) as [_ order].
  destruct (out_available t early) as [-> | can]; [| auto].
  destruct (needed_or_none (S t)) as [-> | next%price_from_stock]; [left; lra | right; tauto].
Qed.

Lemma resupply_cost t : (t <= n)%nat ->
  site_cost t (with_demand depot out) resupply <= at_prices t out + depot_price t * needed t.
Proof.
  unfold at_prices, site_cost. induction t as [| t IH]; intros early.
  { rewrite <- resupply_stock, on_hand_0 by lia. simpl. lra. }
  specialize (IH ltac:(lia)). rewrite !sum_S, resupply_stock by assumption.
  cbn [with_demand tariff holding] in *.
  assert (bought : tariff depot t (resupply t) <= fixed_part t + slope t * resupply t).
  { destruct (no_new_order t early) as [-> | order].
    - pose proof (fixed_part_nonneg t early). destruct (concave t early) as [free _]. lra.
    - pose proof (touches t _ early order (resupply_nonneg t early)). unfold fixed_part. lra. }
  assert (held : depot_price (S t) * needed (S t)
                 = (depot_price t + holding depot t) * needed (S t)).
  { destruct (needed_or_none (S t)) as [-> | [-> _]%price_from_stock]; lra. }
  assert (used : slope t * resupply t + depot_price t * needed t
                 = depot_price t * (out t + needed (S t))).
  { rewrite (needed_step t early). unfold resupply. destruct (from_stock t) eqn:taken; [lra |].
    destruct (price_from_order t taken) as [-> _]. lra. }
  lra.
Qed.

Lemma resupplied : let new := with_demand depot out in
  meets_demand n new resupply /\ docks cross_dock n new resupply /\
  orders_when_empty n new resupply /\ site_cost n new resupply <= at_prices n out.
Proof.
  cbv zeta. split; [| split; [| split]].
  - intros t early. rewrite resupply_stock by assumption.
    split; [now apply resupply_nonneg | split; [| apply needed_nonneg]].
    destruct (no_new_order t early) as [| order]; [now left | right].
    destruct (meets t early) as (_ & [none | allowed] & _); [lra | assumption].
  - intros is_dock t early. rewrite resupply_stock by assumption.
    destruct (needed_or_none (S t)) as [| (_ & stocks & _)%price_from_stock]; congruence.
  - intros t early. rewrite resupply_stock by lia. unfold resupply.
    destruct (needed_or_none t) as [| ->]; auto.
  - apply (Rle_trans _ _ _ (resupply_cost n (le_n n))).
    unfold needed. rewrite Nat.sub_diag. simpl. lra.
Qed.
End Prices.

(* What the retailers need to know of the warehouse. *)
Record offer (cross_dock : bool) (n : nat) (depot : site) (y : nat -> R)
             (fixed : R) (price : nat -> R) (supplies : nat -> Prop) : Prop := {
  offer_fixed : 0 <= fixed;
  offer_price : forall t, (t < n)%nat -> 0 <= price t;
  offer_used : forall t, (t < n)%nat -> demand depot t = 0 \/ supplies t;
  offer_paid : fixed + sum 0 n (fun t => price t * demand depot t) <= site_cost n depot y;
  offer_kept : forall out, (forall t, (t < n)%nat -> 0 <= out t /\ (out t = 0 \/ supplies t)) ->
    let new := with_demand depot out in
    exists y', meets_demand n new y' /\ docks cross_dock n new y' /\ orders_when_empty n new y' /\
      site_cost n new y' <= fixed + sum 0 n (fun t => price t * out t)
}.

Theorem some_offer cross_dock n depot y :
  (forall t, (t < n)%nat -> concave_tariff (tariff depot t)) ->
  (forall t, (t < n)%nat -> 0 <= holding depot t) ->
  (forall t, (t < n)%nat -> 0 <= demand depot t) ->
  meets_demand n depot y -> docks cross_dock n depot y ->
  exists fixed price supplies, offer cross_dock n depot y fixed price supplies.
Proof.
  intros concave rates shipments meets dock.
  destruct (finite_choice 0 (S n) (fun t slope => 0 <= slope /\ ((t < n)%nat -> 0 < y t ->
    forall q, 0 <= q -> tariff depot t q <= tariff depot t (y t) + slope * (q - y t))))
    as [slope tangents].
  { intros t _. destruct (classic ((t < n)%nat /\ 0 < y t)) as [[early order] | unused].
    - destruct (tangent _ _ (concave t early) order) as (slope & sign & line). now exists slope.
    - exists 0. split; [lra | tauto]. }
  assert (slope_sign : forall t, (t <= n)%nat -> 0 <= slope t) by (intros; apply tangents; lia).
  assert (touches : forall t q, (t < n)%nat -> 0 < y t -> 0 <= q ->
            tariff depot t q <= tariff depot t (y t) + slope t * (q - y t)).
  { intros. apply tangents; auto. }
  exists (sum 0 n (fixed_part depot y slope)), (depot_price cross_dock depot y slope),
    (available cross_dock y). split.
  - apply sum_nonneg. now apply fixed_part_nonneg.
  - intros t early. apply (depot_price_nonneg _ n); auto with arith.
  - now apply ships_when_available.
  - now apply pays_the_prices.
  - intros out allowed new. eexists. apply resupplied; auto; apply allowed.
Qed.

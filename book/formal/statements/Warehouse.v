(* One warehouse, many retailers. The retailers order from the warehouse, which orders from outside.

   A plan is y and xs: y t is the warehouse's order in period t, and xs k t is what it ships to
   retailer k. Nothing spoils, no demand waits, and there are no capacities. *)
From Ells Require Export ZeroInventory.

Record network := {
  retailers : nat;                     (* how many there are *)
  retailer : nat -> site;              (* its tariffs are those for shipping to it *)
  warehouse_tariff : nat -> R -> R;
  warehouse_holding : nat -> R;
  warehouse_can_order : nat -> Prop
}.

(* The warehouse is one more site, and its demand is what it ships. *)
Definition warehouse (W : network) (xs : nat -> nat -> R) : site := {|
  demand t := sum 0 (retailers W) (fun k => xs k t);
  holding := warehouse_holding W;
  tariff := warehouse_tariff W;
  can_order := warehouse_can_order W
|}.

(* Every site meets its demand. A cross-dock is a warehouse that may hold no stock. *)
Definition network_plan (cross_dock : bool) (n : nat) (W : network) y xs : Prop :=
  meets_demand n (warehouse W xs) y /\
  (cross_dock = true -> forall t, (t < n)%nat -> on_hand (warehouse W xs) y (S t) = 0) /\
  forall k, (k < retailers W)%nat -> meets_demand n (retailer W k) (xs k).

Definition network_cost (n : nat) (W : network) y xs : R :=
  site_cost n (warehouse W xs) y + sum 0 (retailers W) (fun k => site_cost n (retailer W k) (xs k)).

Definition all_order_when_empty (n : nat) (W : network) y xs : Prop :=
  orders_when_empty n (warehouse W xs) y /\
  forall k, (k < retailers W)%nat -> orders_when_empty n (retailer W k) (xs k).

(* Free at 0, never falling, and nowhere below a chord. *)
Definition concave_tariff (F : R -> R) : Prop :=
  F 0 = 0 /\ never_falls F /\
  forall a b w, 0 <= a -> 0 <= b -> 0 <= w <= 1 ->
    w * F a + (1 - w) * F b <= F (w * a + (1 - w) * b).

(* The warehouse has concave tariffs, and each retailer is a site of the given kind. *)
Definition network_of (kind : nat -> site -> Prop) (n : nat) (W : network) : Prop :=
  (forall t, (t < n)%nat -> concave_tariff (warehouse_tariff W t) /\ 0 <= warehouse_holding W t) /\
  forall k, (k < retailers W)%nat -> kind n (retailer W k).

(* Any plan can be turned into one that is zero-inventory at every site, and that costs at most r
   times as much. *)
Definition network_within (cross_dock : bool) (kind : nat -> site -> Prop) (r : R) : Prop :=
  forall n W y xs, network_of kind n W -> network_plan cross_dock n W y xs ->
    exists y' xs', network_plan cross_dock n W y' xs' /\ all_order_when_empty n W y' xs' /\
      network_cost n W y' xs' <= r * network_cost n W y xs.

Definition warehouse_four_thirds : Prop :=
  forall cross_dock, network_within cross_dock any_tariffs (4 / 3).

(* Each retailer has one tariff, which need not be that of the others. *)
Definition warehouse_one_tariff : Prop :=
  forall cross_dock, network_within cross_dock one_tariff_and_prices ((1 + sqrt 2) / 2).

Definition warehouse_quoted_factor : Prop :=
  forall cross_dock, network_within cross_dock one_tariff_and_prices (5.6 / 4.6).

Definition warehouse_factors_are_tight : Prop :=
  forall cross_dock r,
    (r < 4 / 3 -> ~ network_within cross_dock any_tariffs r) /\
    (r < (1 + sqrt 2) / 2 ->
       ~ network_within cross_dock stationary r /\
       ~ network_within cross_dock one_tariff_and_prices r).

(* The hypotheses can be met: a setup cost plus a unit price is concave, and a network with no
   closed period has a plan. *)
Definition warehouse_hypotheses_can_be_met : Prop :=
  (forall setup price, 0 <= setup -> 0 <= price ->
     concave_tariff (fun q => if Rle_dec q 0 then 0 else setup + price * q)) /\
  forall cross_dock n W, network_of stationary n W -> (forall t, warehouse_can_order W t) ->
    exists y xs, network_plan cross_dock n W y xs.

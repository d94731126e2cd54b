(* Zero-inventory plans: order only when the stock has run out.

   Nothing spoils and no demand waits. All stock is then alike, so a plan is just its orders:
   x t is the order of period t, and the periods run from 0 to n - 1. ZeroInventoryPaper.v
   states the same results in the paper's variables. *)
From Ells Require Export Model.

Record site := {
  demand : nat -> R;
  holding : nat -> R;        (* the cost of having one unit left at the end of period t *)
  tariff : nat -> R -> R;    (* the cost of an order in period t *)
  can_order : nat -> Prop    (* false in a closed period *)
}.

(* The stock at the start of period t, before its order arrives. S t is t + 1. *)
Definition on_hand (shop : site) (x : nat -> R) (t : nat) : R :=
  sum 0 t x - sum 0 t (demand shop).

(* No order is negative or falls in a closed period, and the stock never runs short. *)
Definition meets_demand (n : nat) (shop : site) (x : nat -> R) : Prop :=
  forall t, (t < n)%nat ->
    0 <= x t /\ (x t = 0 \/ can_order shop t) /\ 0 <= on_hand shop x (S t).

Definition site_cost (n : nat) (shop : site) (x : nat -> R) : R :=
  sum 0 n (fun t => tariff shop t (x t) + holding shop t * on_hand shop x (S t)).

Definition orders_when_empty (n : nat) (shop : site) (x : nat -> R) : Prop :=
  forall t, (t < n)%nat -> x t = 0 \/ on_hand shop x t = 0.

(* The widest kind of site: any tariffs with economies of scale. *)
Definition any_tariffs (n : nat) (shop : site) : Prop :=
  forall t, (t < n)%nat ->
    0 <= demand shop t /\ 0 <= holding shop t /\ economies_of_scale (tariff shop t).

(* One tariff F for all open periods, plus a price for each unit that may vary by period. *)
Definition one_tariff_and_prices (n : nat) (shop : site) : Prop :=
  any_tariffs n shop /\
  exists F price, economies_of_scale F /\
    forall t, (t < n)%nat -> can_order shop t ->
      0 <= price t /\ forall q, 0 <= q -> tariff shop t q = F q + price t * q.

(* No period is closed, and no cost changes with time. *)
Definition stationary (n : nat) (shop : site) : Prop :=
  any_tariffs n shop /\
  forall t, (t < n)%nat ->
    can_order shop t /\ holding shop t = holding shop 0 /\
    forall q, tariff shop t q = tariff shop 0 q.

Definition stationary_is_one_tariff : Prop :=
  forall n shop, stationary n shop -> one_tariff_and_prices n shop.

(* At a site of this kind, any plan can be turned into a zero-inventory plan that costs at most r
   times as much. *)
Definition zero_inventory_within (kind : nat -> site -> Prop) (r : R) : Prop :=
  forall n shop x, kind n shop -> meets_demand n shop x ->
    exists z, meets_demand n shop z /\ orders_when_empty n shop z /\
      site_cost n shop z <= r * site_cost n shop x.

Definition four_thirds : Prop := zero_inventory_within any_tariffs (4 / 3).

Definition four_thirds_is_tight : Prop :=
  forall r, r < 4 / 3 -> ~ zero_inventory_within any_tariffs r.

Definition one_tariff_zero_inventory : Prop :=
  zero_inventory_within one_tariff_and_prices ((1 + sqrt 2) / 2).

(* The factor is needed even if no cost changes with time. *)
Definition one_tariff_zero_inventory_is_tight : Prop :=
  forall r, r < (1 + sqrt 2) / 2 ->
    ~ zero_inventory_within stationary r /\ ~ zero_inventory_within one_tariff_and_prices r.

(* The factor that the paper quotes holds, and so does a smaller one. *)
Definition quoted_stationary_factor : Prop :=
  zero_inventory_within one_tariff_and_prices (5.6 / 4.6) /\
  exists r, r < 5.6 / 4.6 /\ zero_inventory_within one_tariff_and_prices r.

(* A charge for each started load. As up r is the least integer above r, 1 - up (- r) is r
   rounded up. *)
Definition by_the_load (capacity charge q : R) : R := charge * IZR (1 - up (- (q / capacity))).

Definition shop_with_trucks : site := {|
  demand t := match t with O => 1 | _ => 10 end;
  holding t := 0;
  tariff t := match t with O => by_the_load 10 10 | _ => by_the_load 1 1 end;
  can_order t := True
|}.

(* Without economies of scale the factor 4/3 fails. Here the best plan costs 11, and the best
   zero-inventory plan costs 20. *)
Definition four_thirds_needs_scale : Prop :=
  let shop := shop_with_trucks in
  let least (kind : (nat -> R) -> Prop) (v : R) :=
    (exists x, kind x /\ site_cost 2 shop x = v) /\ forall x, kind x -> v <= site_cost 2 shop x in
  least (meets_demand 2 shop) 11 /\
  least (fun x => meets_demand 2 shop x /\ orders_when_empty 2 shop x) 20.

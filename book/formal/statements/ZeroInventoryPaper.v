(* The sites of ZeroInventory.v are a special case of the paper's problem, with the same plans and
   the same costs. So their factors hold for the paper's V. *)
From Ells Require Export Bans ZeroInventory.

(* The problem P, with the bans X, has the data of the site: nothing spoils, no demand may wait,
   and all lots cost the same to hold. *)
Definition describes (P : problem) (X : bans) (shop : site) : Prop :=
  forall i t, (i <= t < n P)%nat ->
    d P t = demand shop t /\ (closed X t = false <-> can_order shop t) /\
    alpha P i t = 0 /\ forbidden X i t = true /\ B P i t 0 = 0 /\
    forall q, 0 <= q -> C P t q = tariff shop t q /\ H P i t q = holding shop t * q.

(* No order arrives while an older lot has stock left from the period before. *)
Definition no_stock_at_orders (P : problem) (p : plan) : Prop :=
  forall t, (t < n P)%nat -> x p t = 0 \/ sum 0 t (fun i => I p i (t - 1)) = 0.

(* Every site is described by some problem that meets the paper's hypotheses. *)
Definition every_site_is_a_problem : Prop :=
  forall periods shop, any_tariffs periods shop ->
    exists P X, n P = periods /\ describes P X shop /\ hypotheses_with P X.

(* The orders of a feasible plan meet the demand at the same cost, and any orders that meet the
   demand are those of a feasible plan. *)
Definition site_and_problem_agree : Prop :=
  forall P X shop, any_tariffs (n P) shop -> describes P X shop ->
    (forall p, feasible_with P X p ->
       meets_demand (n P) shop (x p) /\ V P p = site_cost (n P) shop (x p) /\
       (no_stock_at_orders P p <-> orders_when_empty (n P) shop (x p))) /\
    (forall orders, meets_demand (n P) shop orders ->
       exists p, feasible_with P X p /\ x p = orders).

(* As zero_inventory_within, for the paper's plans and objective. *)
Definition within_for_V (kind : nat -> site -> Prop) (r : R) : Prop :=
  forall P X shop p, kind (n P) shop -> describes P X shop -> feasible_with P X p ->
    exists q, feasible_with P X q /\ no_stock_at_orders P q /\ V P q <= r * V P p.

(* The factor 4/3 holds, and no smaller one. *)
Definition four_thirds_for_V : Prop :=
  within_for_V any_tariffs (4 / 3) /\ forall r, r < 4 / 3 -> ~ within_for_V any_tariffs r.

Definition one_tariff_zero_inventory_for_V : Prop :=
  within_for_V one_tariff_and_prices ((1 + sqrt 2) / 2) /\
  forall r, r < (1 + sqrt 2) / 2 -> ~ within_for_V stationary r.

(* So the best consecutive plan, which the DP finds, is within these factors too. *)
Definition zero_inventory_is_consecutive : Prop :=
  forall P X shop p, describes P X shop -> feasible_with P X p -> no_stock_at_orders P p ->
    consecutive 1 P p.

(* The classical model, in which a zero-inventory plan is optimal. *)
From Ells Require Export Properties ZeroInventoryPaper.

(* Each period has a setup, a unit price and a holding rate. Nothing spoils and no demand may
   wait. Periods may be closed. *)
Definition wagner_whitin (P : problem) (X : bans) (setup price rate : nat -> R) : Prop :=
  forall i t, (i <= t < n P)%nat ->
    0 <= setup t /\ 0 <= price t /\ 0 <= rate t /\ alpha P i t = 0 /\ forbidden X i t = true /\
    forall q, C P t q = (if Rlt_dec 0 q then setup t else 0) + price t * q /\
              H P i t q = rate t * q /\ B P i t q = 0.

(* If there is a plan at all, then some optimal plan orders only when the stock is gone. *)
Definition zero_inventory_is_optimal : Prop :=
  forall P X setup price rate p, wagner_whitin P X setup price rate -> feasible_with P X p ->
    exists q, optimal_with P X q /\ no_stock_at_orders P q.

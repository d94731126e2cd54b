(* An optimal plan exists, which the paper assumes. So "some optimal plan" can be said outright. *)
From Ells Require Export Properties.

Definition optimum_exists : Prop :=
  forall P X p, shares P -> scale P -> feasible_with P X p -> exists q, optimal_with P X q.

(* If there is a plan at all, then some optimal plan is of any kind that suffices. *)
Definition some_optimal_plan : Prop :=
  forall P kind p, shares P -> scale P -> suffices P kind -> feasible P p ->
    exists q, optimal P q /\ kind q.

Definition some_optimal_plan_with : Prop :=
  forall P X kind p, shares P -> scale P -> suffices_with P X kind -> feasible_with P X p ->
    exists q, optimal_with P X q /\ kind q.

(* Properties 1 and 2 in the words of the ledger. *)
Definition some_optimal_plan_is_fifo : Prop :=
  forall P X p, hypotheses_with P X -> feasible_with P X p ->
    exists q, optimal_with P X q /\ fifo P q.

Definition some_optimal_plan_has_three_suppliers : Prop :=
  forall P X p, hypotheses_with P X -> linear_backlog P -> feasible_with P X p ->
    exists q, optimal_with P X q /\ fifo P q /\ three_suppliers P q.

(* Concave costs that are free at 0 are among those with economies of scale. *)
Definition concave_has_scale : Prop :=
  forall F, concave_cost F -> F 0 = 0 -> economies_of_scale F.

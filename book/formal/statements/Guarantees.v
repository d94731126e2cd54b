(* The factors, for the value that the DP's recursion computes. *)
From Ells Require Export Properties Recursion.

(* With k pieces the recursion is finite, and its value is the cost of a feasible plan that costs
   at most r times as much as any other. *)
Definition dp_within (P : problem) (X : bans) (k : nat) (r : R) : Prop :=
  forall p, feasible_with P X p ->
    exists q, feasible_with P X q /\ dp_value P X k = Some (V P q) /\ V P q <= r * V P p.

Definition dp_theorem_2 : Prop :=
  forall P X, hypotheses_with P X -> dp_within P X 1 ((4 * sqrt 2 + 5) / 7).

Definition dp_one_tariff : Prop :=
  forall P X, hypotheses_with P X -> same_tariff_with P X -> dp_within P X 1 (3 / 2).

Definition dp_pieces : Prop :=
  forall P X k, hypotheses_with P X -> linear_backlog P -> (1 <= k)%nat ->
    dp_within P X k (1 + 2 / (INR k + 2 * sqrt (2 * INR k))).

Definition dp_concave_exact : Prop :=
  forall P X, shares P -> all_costs concave_cost P -> assumption_1 P -> assumption_2_with P X ->
    dp_within P X 1 1.

(* The upper bounds. Each holds against every plan, and so against an optimal one. Each gives a
   plan within the factor, and the best plan of its kind can only be cheaper. *)
From Ells Require Export Bans.

(* Theorem 2 as the paper states it, for SBP. *)
Definition theorem_2 : Prop :=
  forall P p, hypotheses P -> feasible P p ->
    exists q, feasible P q /\ one_supplier P q /\ V P q <= (4 * sqrt 2 + 5) / 7 * V P p.

Definition theorem_2_with : Prop :=
  forall P X p, hypotheses_with P X -> feasible_with P X p ->
    exists q, feasible_with P X q /\ one_supplier P q /\ V P q <= (4 * sqrt 2 + 5) / 7 * V P p.

(* The same for consecutive plans. *)
Definition theorem_2_consecutive : Prop := within (fun _ => True) 1 ((4 * sqrt 2 + 5) / 7).

Definition theorem_2_consecutive_with : Prop :=
  within_with (fun _ _ => True) 1 ((4 * sqrt 2 + 5) / 7).

(* The two factors that the paper quotes from Chu, Hsu and Shen, who have no backlog. *)
Definition chu : Prop := within_with (fun _ X => X = no_backlog) 1 ((4 * sqrt 2 + 5) / 7).

Definition chu_stationary : Prop :=
  within_with (fun P X => X = no_backlog /\ same_tariff P) 1 (3 / 2).

(* One tariff, with backlog too. *)
Definition one_tariff : Prop := within same_tariff 1 (3 / 2).

Definition one_tariff_with : Prop := within_with same_tariff_with 1 (3 / 2).

(* Each demand cut into k pieces. *)
Definition pieces : Prop :=
  forall k, (1 <= k)%nat -> within linear_backlog k (1 + 2 / (INR k + 2 * sqrt (2 * INR k))).

Definition pieces_with : Prop :=
  forall k, (1 <= k)%nat ->
    within_with (fun P _ => linear_backlog P) k (1 + 2 / (INR k + 2 * sqrt (2 * INR k))).

(* The book's cases by hand, with the costs that the Python gives them.

   tests/book/test_formal_cases.py reads each "example" below, and checks its costs against
   paper.price and paper.consecutive_dp. Coq checks the same numbers against V and the recursion. *)
From Coq Require Import List.
From Ells Require Export Recursion Instances.
Import ListNotations.

Inductive charge :=
  | Banned                              (* a closed period or a forbidden wait *)
  | Rate (price : R)
  | Tariff (setup price minimum : R)
  | Tiers (first limit second : R).

(* Values by the age of a lot or demand, from 0, or by the period. The last value repeats. *)
Inductive schedule (T : Type) := ByAge (values : list T) | ByPeriod (values : list T).
Arguments ByAge {T}.
Arguments ByPeriod {T}.

(* Here lots and periods are counted from 1, as in the book. *)
Inductive delivery := Send (lot period : nat) (quantity : R).

Inductive result :=
  | Plan (deliveries : list delivery) (price : R)
  | Dp (pieces : nat) (price : R).

Record example := {
  demands : list R;
  ordering : schedule charge;
  holding : schedule charge;
  backlog : schedule charge;
  loss : schedule R;
  results : list result
}.

(* ---- What an example means ---- *)

Definition look_up {T} (default : T) (s : schedule T) (origin t : nat) : T :=
  match s with
  | ByAge values => nth (t - origin) values (last values default)
  | ByPeriod values => nth t values (last values default)
  end.

Definition cost_function (c : charge) : R -> R :=
  match c with
  | Banned => rate 0
  | Rate price => rate price
  | Tariff setup price minimum => tariff setup price minimum
  | Tiers first limit second => tiers first limit second
  end.

Definition is_banned (c : charge) : bool := match c with Banned => true | _ => false end.

Definition problem_of (e : example) : problem := {|
  n := length (demands e);
  d t := nth t (demands e) 0;
  alpha := look_up 0 (loss e);
  C t := cost_function (look_up Banned (ordering e) t t);
  H i t := cost_function (look_up Banned (holding e) i t);
  B k t := cost_function (look_up Banned (backlog e) k t)
|}.

Definition bans_of (e : example) : bans := {|
  closed t := is_banned (look_up Banned (ordering e) t t);
  forbidden k t := is_banned (look_up Banned (backlog e) k t)
|}.

Fixpoint table_of (deliveries : list delivery) (i t : nat) : R :=
  match deliveries with
  | [] => 0
  | Send lot period quantity :: rest =>
      if andb (lot =? S i) (period =? S t) then quantity else table_of rest i t
  end.

Definition is_right (e : example) (r : result) : Prop :=
  match r with
  | Plan deliveries price =>
      let p := plan_of (problem_of e) (table_of deliveries) in
      feasible_with (problem_of e) (bans_of e) p /\ V (problem_of e) p = price
  | Dp pieces price => dp_value (problem_of e) (bans_of e) pieces = Some price
  end.

(* ---- The examples ---- *)

(* "A café buys cream". *)
Definition cafe : example := {|
  demands := [3; 9; 2]; ordering := ByPeriod [Tariff 0 3 7; Banned; Tariff 0 3 7];
  holding := ByAge [Rate 1]; backlog := ByAge [Rate 1]; loss := ByAge [0];
  results := [
    Plan [Send 1 1 3; Send 1 2 9; Send 1 3 2] 55;
    Plan [Send 3 1 3; Send 3 2 9; Send 3 3 2] 57;
    Plan [Send 1 1 3; Send 1 2 9; Send 3 3 2] 66;
    Plan [Send 1 1 3; Send 3 2 9; Send 3 3 2] 63;
    Plan [Send 1 1 3; Send 1 2 4; Send 3 2 5; Send 3 3 2] 51;
    Dp 1 55]
|}.

(* "One lot, by hand". *)
Definition one_lot : example := {|
  demands := [2; 3; 4]; ordering := ByPeriod [Tariff 10 1 0];
  holding := ByAge [Rate 1]; backlog := ByAge [Rate 2]; loss := ByAge [1 / 2];
  results := [Plan [Send 2 1 2; Send 2 2 3; Send 2 3 4] 35]
|}.

(* "A crossing, by hand". *)
Definition a_crossing : example := {|
  demands := [0; 0; 4; 2]; ordering := ByPeriod [Rate 1];
  holding := ByAge [Rate 0]; backlog := ByAge [Banned]; loss := ByAge [0; 0; 1 / 2];
  results := [Plan [Send 2 3 4; Send 1 4 2] 8; Plan [Send 1 3 4; Send 2 4 2] 6]
|}.

(* "Three periods, by hand". *)
Definition three_periods : example := {|
  demands := [1; 1; 1]; ordering := ByPeriod [Rate 1; Rate 2; Rate 9];
  holding := ByAge [Rate 0]; backlog := ByAge [Banned]; loss := ByAge [0; 1];
  results := [Plan [Send 1 1 1; Send 1 2 1; Send 2 3 1] 4; Dp 1 4]
|}.

(* "One decision, by hand". *)
Definition one_decision : example := {|
  demands := [10; 30]; ordering := ByPeriod [Tariff 50 0 0];
  holding := ByAge [Rate 1]; backlog := ByAge [Banned]; loss := ByAge [0];
  results := [Plan [Send 1 1 10; Send 2 2 30] 100; Plan [Send 1 1 10; Send 1 2 30] 80]
|}.

(* "Two periods, by hand", in the chapter on finer pieces. *)
Definition two_periods : example := {|
  demands := [2; 8]; ordering := ByPeriod [Tariff 0 2 5];
  holding := ByAge [Rate 1]; backlog := ByAge [Banned]; loss := ByAge [0];
  results := [Plan [Send 1 1 2; Send 1 2 3; Send 2 2 5] 23; Dp 1 26; Dp 4 24]
|}.

(* "SBP is not the problem that the DP solves". *)
Definition crossing_wins : example := {|
  demands := [1; 2; 1]; ordering := ByPeriod [Tariff 0 1 2; Rate 9; Tariff 0 2 2];
  holding := ByPeriod [Rate 0; Rate 9; Rate 0]; backlog := ByAge [Rate 0]; loss := ByAge [0];
  results := [Plan [Send 1 2 2; Send 3 1 1; Send 3 3 1] 6; Dp 1 7]
|}.

(* Everything at once: loss, nonlinear costs of all three kinds, a closed period, and demand that
   may wait one period but not two. *)
Definition everything : example := {|
  demands := [4; 6; 8; 3];
  ordering := ByPeriod [Tariff 5 2 10; Banned; Tiers 4 6 3; Tariff 2 1 0];
  holding := ByAge [Tiers 2 3 1; Rate 2]; backlog := ByAge [Tiers 3 1 2; Banned];
  loss := ByAge [1 / 5; 1 / 2];
  results := [
    Plan [Send 1 1 4; Send 1 2 4; Send 3 2 2; Send 3 3 5; Send 4 3 3; Send 4 4 3] 80;
    Plan [Send 1 1 4; Send 1 2 6; Send 1 3 8; Send 4 4 3] (271 / 2)]
|}.

(* ---- The claims ---- *)

Definition cases_by_hand : Prop :=
  Forall (fun e => Forall (is_right e) (results e))
    [cafe; one_lot; a_crossing; three_periods; one_decision; two_periods; crossing_wins;
     everything].

(* The hypotheses can be met, by a problem that has a plan and is far from trivial. *)
Definition hypotheses_can_be_met : Prop :=
  let P := problem_of everything in
  let X := bans_of everything in
  hypotheses_with P X /\ (exists p, feasible_with P X p) /\
  0 < alpha P 0 0 < 1 /\ ~ linear (C P 0) /\ ~ linear (H P 0 0) /\ ~ linear (B P 0 0) /\
  closed X 1 = true /\ forbidden X 0 0 = false /\ forbidden X 0 1 = true.

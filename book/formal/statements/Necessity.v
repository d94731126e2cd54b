(* No hypothesis can be dropped: without any one, the best consecutive plan can be worse than
   another plan by any factor. *)
From Ells Require Export Instances.

Definition unbounded (X : bans) (class : problem -> Prop) : Prop :=
  forall r, exists P p, shares P /\ class P /\ feasible_with P X p /\ 0 < V P p /\
    forall q, feasible_with P X q -> consecutive 1 P q -> r * V P p < V P q.

Definition free (costs : nat -> nat -> R -> R) : Prop := forall i t q, costs i t q = 0.

Definition needs_assumption_1 : Prop :=
  unbounded no_backlog (fun P => scale P /\ assumption_2_as_printed P).

(* Both halves are needed: the one on holding, and the one on backlog. *)
Definition needs_assumption_2 : Prop :=
  unbounded no_backlog (fun P => scale P /\ assumption_1 P /\ free (B P)) /\
  unbounded no_bans (fun P => scale P /\ assumption_1 P /\ free (H P)).

(* The costs are still 0 at 0 and never fall, but an average may rise. *)
Definition needs_scale : Prop :=
  unbounded no_backlog (fun P =>
    all_costs (fun F => F 0 = 0 /\ never_falls F) P /\ assumption_1 P /\ assumption_2_as_printed P).

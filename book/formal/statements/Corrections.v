(* What the paper states too widely. *)
From Ells Require Export Instances.

(* Property 1 speaks of "any" optimal plan, but an optimal plan need not be FIFO. *)
Definition property_1_any_is_false : Prop :=
  exists P p, hypotheses_as_printed P /\ optimal P p /\ ~ fifo P p.

(* A plan with one supplier a demand can be cheaper than every consecutive plan, so a DP over
   consecutive plans does not solve SBP. *)
Definition sbp_is_not_consecutive : Prop :=
  exists P p, hypotheses_as_printed P /\ feasible P p /\ one_supplier P p /\
    forall q, feasible P q -> consecutive 1 P q -> V P p < V P q.

(* As printed, Assumption 2 leaves only linear holding and backlog costs. *)
Definition assumption_2_printed_is_linear : Prop :=
  forall P, scale P -> assumption_2_as_printed P ->
    forall i t, (i <= t < n P)%nat -> linear (H P i t) /\ linear (B P i t).

(* Read with i < j it asks for less, and admits nonlinear ones, even where it compares origins. *)
Definition assumption_2_wide_admits_more : Prop :=
  (forall P, assumption_2_as_printed P -> assumption_2 P) /\
  exists P, n P = 3%nat /\ hypotheses P /\ ~ linear (H P 1 1) /\ ~ linear (B P 1 1).

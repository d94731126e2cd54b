(* Two results that need linear backlog costs, and fail under the wide reading without them. *)
From Ells Require Export Properties.

(* Some plan is cheaper than all that have at most three suppliers a demand. *)
Definition property_2_nonlinear_is_false : Prop :=
  exists P p, hypotheses P /\ feasible P p /\
    forall q, feasible P q -> three_suppliers P q -> V P p < V P q.

(* The factor for k pieces fails for some k, once all problems are admitted. *)
Definition pieces_nonlinear_is_false : Prop :=
  exists k, (1 <= k)%nat /\
    ~ within_with (fun _ _ => True) k (1 + 2 / (INR k + 2 * sqrt (2 * INR k))).

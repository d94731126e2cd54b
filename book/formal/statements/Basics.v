(* The facts of the chapter "The model". *)
From Ells Require Export Bans Tables.

(* A is the paper's product wherever that is finite. It can be cut at any period, and under
   Assumption 1 a younger lot's is finite too, and no greater. *)
Definition identities : Prop :=
  forall P i t, shares P -> (t < n P)%nat -> lasts P i t ->
    (forall l, (i <= l < t)%nat -> A P i l (S l) = 1 / (1 - alpha P i l)) /\
    (forall j k, (j <= k <= t)%nat -> A P i j t = A P i j k * A P i k t) /\
    (assumption_1 P -> forall j k, (i <= j <= k)%nat -> lasts P j t /\ A P j k t <= A P i k t).

(* The formulas (L) solve (1) to (5) and leave no stock. Every solution's deliveries are a valid
   table, and no solution with those deliveries has less of anything than (L) gives. *)
Definition deliveries : Prop :=
  forall P, shares P ->
    (forall m, valid P m ->
       feasible P (plan_of P m) /\ forall i, stock P m i (n P - 1) = 0) /\
    (forall p, feasible P p ->
       valid P (M p) /\
       forall i l, (i <= l < n P)%nat ->
         order P (M p) i <= x p i /\ stock P (M p) i l <= I p i l /\ wait P (M p) i l = Z p i l).

(* So the plan of the deliveries breaks no ban that the solution obeys, and costs no more. *)
Definition deliveries_suffice : Prop :=
  forall P X p, shares P -> all_costs never_falls P -> feasible_with P X p ->
    feasible_with P X (plan_of P (M p)) /\ cost P (M p) <= V P p.

(* More units cost at most the old average, and fewer cost no more. *)
Definition the_scale_lemma : Prop :=
  forall F y z, economies_of_scale F -> 0 < y -> 0 <= z ->
    F z <= F y + avg F y * Rmax (z - y) 0.

(* Closed periods and forbidden waits.

   The book lets an ordering or a backlog cost be infinite for every positive quantity. Here such
   a cost is a ban, and the plans of finite cost are those that keep the banned quantities at 0.
   Under a ban the problem's own C or B is only ever read at 0, so the zero function will do.
   A name that ends in "_with" is the form with bans of the name without that ending. *)
From Ells Require Export Model.

Record bans := {
  closed : nat -> bool;             (* nothing may be ordered in period t *)
  forbidden : nat -> nat -> bool    (* demand k may not wait through period t *)
}.

(* The finite model, and the model without backlog. *)
Definition no_bans : bans := {| closed := fun _ => false; forbidden := fun _ _ => false |}.
Definition no_backlog : bans := {| closed := fun _ => false; forbidden := fun _ _ => true |}.

Definition obeys (P : problem) (X : bans) (p : plan) : Prop :=
  (forall t, (t < n P)%nat -> closed X t = true -> x p t = 0) /\
  (forall k t, (k <= t < n P)%nat -> forbidden X k t = true -> Z p k t = 0).

Definition feasible_with (P : problem) (X : bans) (p : plan) : Prop :=
  feasible P p /\ obeys P X p.

Definition optimal_with (P : problem) (X : bans) (p : plan) : Prop :=
  best P (feasible_with P X) p.

(* Assumption 2 as the book's (A2) reads it. A forbidden wait is dearer than any other. So if the
   older demand i may wait, then the younger demand j may too, and their costs compare as before. *)
Definition assumption_2_with (P : problem) (X : bans) : Prop :=
  forall i j t, (i < j)%nat -> (j <= t < n P)%nat ->
    dearer (H P i t) (H P j t) /\
    (forbidden X i t = false -> forbidden X j t = false /\ dearer (B P i t) (B P j t)).

Definition hypotheses_with (P : problem) (X : bans) : Prop :=
  shares P /\ scale P /\ assumption_1 P /\ assumption_2_with P X.

Definition within_with (class : problem -> bans -> Prop) (k : nat) (r : R) : Prop :=
  forall P X p, class P X -> hypotheses_with P X -> feasible_with P X p ->
    exists q, feasible_with P X q /\ consecutive k P q /\ V P q <= r * V P p.

(* Every period is closed or has the same ordering cost. *)
Definition same_tariff_with (P : problem) (X : bans) : Prop :=
  forall s t q, (s < n P)%nat -> (t < n P)%nat -> closed X s = false -> closed X t = false ->
    C P s q = C P t q.

Definition same_tariff (P : problem) : Prop :=
  forall s t q, (s < n P)%nat -> (t < n P)%nat -> C P s q = C P t q.

(* With no bans, the forms with bans say what the finite forms say. *)
Definition finite_model_is_an_instance : Prop :=
  forall P, (hypotheses_with P no_bans <-> hypotheses P) /\
    forall p, feasible_with P no_bans p <-> feasible P p.

(* Properties 1 and 2, and concave costs: what some optimal plan looks like. *)
From Ells Require Export Bans.

(* Every plan is matched by a plan of this kind that costs no more. In particular, if a plan is
   optimal, then an optimal plan of this kind exists. *)
Definition suffices (P : problem) (kind : plan -> Prop) : Prop :=
  forall p, feasible P p -> exists q, feasible P q /\ kind q /\ V P q <= V P p.

Definition suffices_with (P : problem) (X : bans) (kind : plan -> Prop) : Prop :=
  forall p, feasible_with P X p -> exists q, feasible_with P X q /\ kind q /\ V P q <= V P p.

(* Property 1, as corrected. It needs no economies of scale. *)
Definition property_1 : Prop :=
  forall P, shares P -> all_costs never_falls P -> assumption_1 P -> assumption_2 P ->
    suffices P (fifo P).

Definition property_1_with : Prop :=
  forall P X, shares P -> all_costs never_falls P -> assumption_1 P -> assumption_2_with P X ->
    suffices_with P X (fifo P).

(* Of any four lots, one does not serve demand t. *)
Definition three_suppliers (P : problem) (p : plan) : Prop :=
  forall t a i j w, (t < n P)%nat -> (a < i < j)%nat -> (j < w < n P)%nat ->
    M p a t = 0 \/ M p i t = 0 \/ M p j t = 0 \/ M p w t = 0.

(* Property 2. Of the case i = j in the printed Assumption 2 it needs only the half on backlog. *)
Definition property_2 : Prop :=
  forall P, hypotheses P -> (forall k t, (k <= t < n P)%nat -> dearer (B P k t) (B P k t)) ->
    suffices P (fun q => fifo P q /\ three_suppliers P q).

(* That half makes backlog costs linear, which is the book's hypothesis. *)
Definition property_2_with : Prop :=
  forall P X, hypotheses_with P X -> linear_backlog P ->
    suffices_with P X (fun q => fifo P q /\ three_suppliers P q).

(* Never falling, and never below a chord. It may jump at 0, as a setup does. *)
Definition concave_cost (F : R -> R) : Prop :=
  never_falls F /\
  forall a b s, 0 <= a -> 0 <= b -> 0 <= s <= 1 ->
    s * F a + (1 - s) * F b <= F (s * a + (1 - s) * b).

Definition concave_exact : Prop :=
  forall P, shares P -> all_costs concave_cost P -> assumption_1 P -> assumption_2 P ->
    suffices P (consecutive 1 P).

Definition concave_exact_with : Prop :=
  forall P X, shares P -> all_costs concave_cost P -> assumption_1 P -> assumption_2_with P X ->
    suffices_with P X (consecutive 1 P).

(* The problem BP, as the paper's section 2.1 prints it: every cost is a finite real number.

   Periods run from 0 to n - 1, where the paper has 1 to n. "S t" is t + 1, "M p i t" is the
   delivery M_it of the plan p, and "%nat" marks a comparison of whole numbers. *)
From Coq Require Export Reals.
Open Scope R_scope.

(* sum a b f is f a + ... + f (b - 1), and 0 if b <= a. *)
Fixpoint sum (a b : nat) (f : nat -> R) : R :=
  match b with
  | O => 0
  | S m => if Nat.leb a m then sum a m f + f m else 0
  end.

Record problem := {
  n : nat;                    (* the number of periods *)
  d : nat -> R;               (* demand *)
  alpha : nat -> nat -> R;    (* the share of lot i that spoils in period t *)
  C : nat -> R -> R;          (* the cost of an order in period t *)
  H : nat -> nat -> R -> R;   (* of holding lot i in period t *)
  B : nat -> nat -> R -> R    (* of keeping demand k waiting through period t *)
}.

Record plan := {
  x : nat -> R;               (* orders *)
  I : nat -> nat -> R;        (* the stock of lot i after the deliveries of period t *)
  Z : nat -> nat -> R;        (* the unserved part of demand k after period t *)
  M : nat -> nat -> R         (* deliveries from lot i to demand t *)
}.

(* The constraints (1) to (5), and the start of the backlog, which the paper leaves unsaid. *)
Record feasible (P : problem) (p : plan) : Prop := {
  order_1 : forall t, (t < n P)%nat -> x p t = I p t t + sum 0 (S t) (M p t);
  stock_2 : forall i t, (i <= t)%nat -> (S t < n P)%nat ->
    I p i (S t) = (1 - alpha P i t) * I p i t - M p i (S t);
  backlog_0 : forall k, (k < n P)%nat -> Z p k k = d P k - sum 0 (S k) (fun i => M p i k);
  backlog_3 : forall k t, (k <= t)%nat -> (S t < n P)%nat -> Z p k (S t) = Z p k t - M p (S t) k;
  demand_4 : forall t, (t < n P)%nat -> d P t = sum 0 (n P) (fun i => M p i t);
  signs_5 : forall i t, (i < n P)%nat -> (t < n P)%nat ->
    0 <= x p t /\ 0 <= M p i t /\ ((i <= t)%nat -> 0 <= I p i t /\ 0 <= Z p i t)
}.

(* The objective. *)
Definition V (P : problem) (p : plan) : R :=
  sum 0 (n P) (fun t =>
    C P t (x p t) + sum 0 (S t) (fun k => H P k t (I p k t) + B P k t (Z p k t))).

(* The plan p is one of the plans of a kind, and none of them is cheaper. *)
Definition best (P : problem) (kind : plan -> Prop) (p : plan) : Prop :=
  kind p /\ forall q, kind q -> V P p <= V P q.

Definition optimal (P : problem) (p : plan) : Prop := best P (feasible P) p.

(* ---- The hypotheses ---- *)

Definition never_falls (F : R -> R) : Prop := forall a b, 0 <= a <= b -> F a <= F b.

(* The average cost of a unit, when the quantity is y. *)
Definition avg (F : R -> R) (y : R) : R := F y / y.

(* Free at 0, never falling, and with an average that never rises. *)
Definition economies_of_scale (F : R -> R) : Prop :=
  F 0 = 0 /\ forall a b, 0 <= a <= b -> F a <= F b /\ (0 < a -> F b / b <= F a / a).

(* An extra quantity costs at least as much under F as under G, whatever is there already. *)
Definition dearer (F G : R -> R) : Prop :=
  forall a b e, 0 <= a -> 0 <= b -> 0 <= e -> G (a + e) - G a <= F (b + e) - F b.

(* Every ordering, holding and backlog cost of P has the property Q. *)
Definition all_costs (Q : (R -> R) -> Prop) (P : problem) : Prop :=
  forall i t, (i <= t < n P)%nat -> Q (C P t) /\ Q (H P i t) /\ Q (B P i t).

Definition shares (P : problem) : Prop :=
  forall i t, (i <= t < n P)%nat -> 0 <= alpha P i t <= 1.

Definition scale (P : problem) : Prop := all_costs economies_of_scale P.

(* An older lot spoils at least as fast. *)
Definition assumption_1 (P : problem) : Prop :=
  forall i j t, (i < j)%nat -> (j <= t < n P)%nat -> alpha P j t <= alpha P i t.

(* Older stock and older backlog are dearer. This is the wide reading, with i < j. The paper
   asks it for i = j too, so whatever is proved under this reading holds under the paper's. *)
Definition assumption_2 (P : problem) : Prop :=
  forall i j t, (i < j)%nat -> (j <= t < n P)%nat ->
    dearer (H P i t) (H P j t) /\ dearer (B P i t) (B P j t).

Definition hypotheses (P : problem) : Prop :=
  shares P /\ scale P /\ assumption_1 P /\ assumption_2 P.

Definition linear (F : R -> R) : Prop := forall q, 0 <= q -> F q = q * F 1.

Definition linear_backlog (P : problem) : Prop :=
  forall k t, (k <= t < n P)%nat -> linear (B P k t).

(* ---- Kinds of plan ---- *)

(* No younger lot j serves an earlier demand t while an older lot i serves a later one, k. *)
Definition fifo (P : problem) (p : plan) : Prop :=
  forall i j t k, (i < j < n P)%nat -> (t < k < n P)%nat -> M p j t = 0 \/ M p i k = 0.

(* The plans of the problem SBP: no demand has two suppliers. *)
Definition one_supplier (P : problem) (p : plan) : Prop :=
  forall i j t, (i < j < n P)%nat -> (t < n P)%nat -> M p i t = 0 \/ M p j t = 0.

(* FIFO, and each delivery is a whole number of k-ths of its demand. (INR turns a whole number
   into a real one.) For a feasible plan, "consecutive 1" is FIFO with one supplier a demand. *)
Definition consecutive (k : nat) (P : problem) (p : plan) : Prop :=
  fifo P p /\ forall i t, (i < n P)%nat -> (t < n P)%nat ->
    exists z : nat, INR k * M p i t = INR z * d P t.

(* ---- Factors ---- *)

(* In this class of problems, every plan p, and so an optimal one, is matched by a plan that is
   consecutive in k pieces and costs at most r times as much. *)
Definition within (class : problem -> Prop) (k : nat) (r : R) : Prop :=
  forall P p, class P -> hypotheses P -> feasible P p ->
    exists q, feasible P q /\ consecutive k P q /\ V P q <= r * V P p.

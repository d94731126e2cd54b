(* A plan is its deliveries: the book's formulas (L), which make a plan from a table M_it. *)
From Ells Require Export Model.

Definition table := nat -> nat -> R.
Definition column (m : table) (t : nat) : nat -> R := fun i => m i t.

(* The sum of y 0, ..., y (k - 1) with the weights w. *)
Definition dot (k : nat) (w y : nat -> R) : R := sum 0 k (fun i => w i * y i).

(* Lot i is not wholly lost before period t. Where this fails, the paper's A is infinite. *)
Definition lasts (P : problem) (i t : nat) : Prop :=
  forall l, (i <= l < t)%nat -> alpha P i l < 1.

(* This is 1 / (1 - alpha) for 0 <= alpha < 1. No delivery relies on its value at alpha = 1. *)
Definition growth (P : problem) (i l : nat) : R := Rmax 1 (/ (1 - alpha P i l)).

(* A P i l t is the paper's A^i_lt: the product of the growths from l to t - 1, and 1 if t <= l. *)
Fixpoint A (P : problem) (i l t : nat) : R :=
  match t with
  | O => 1
  | S u => if l <=? u then A P i l u * growth P i u else 1
  end.

(* What lot i holds in period l for a unit of demand t, and whether lot i comes after period l. *)
Definition held (P : problem) (i l t : nat) : R := if l <? t then A P i l t else 0.
Definition late (l i : nat) : R := if l <? i then 1 else 0.

(* The formulas (L). *)
Definition order (P : problem) (m : table) (i : nat) : R := dot (n P) (A P i i) (m i).
Definition stock (P : problem) (m : table) (i l : nat) : R := dot (n P) (held P i l) (m i).
Definition wait (P : problem) (m : table) (k l : nat) : R := dot (n P) (late l) (column m k).

Definition plan_of (P : problem) (m : table) : plan :=
  {| x := order P m; I := stock P m; Z := wait P m; M := m |}.

Definition cost (P : problem) (m : table) : R := V P (plan_of P m).

(* The deliveries are not negative, meet each demand, and come from lots that last. *)
Record valid (P : problem) (m : table) : Prop := {
  valid_sign : forall i t, (i < n P)%nat -> (t < n P)%nat -> 0 <= m i t;
  valid_sum : forall t, (t < n P)%nat -> sum 0 (n P) (column m t) = d P t;
  valid_lasts : forall i t, (i < n P)%nat -> (t < n P)%nat -> m i t <> 0 -> lasts P i t
}.

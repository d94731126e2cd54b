(* The two reductions from PARTITION. Each builds a problem and a target cost, and the target can
   be met exactly if the answer is yes. That the building takes polynomial time, and that PARTITION
   is NP-complete, is not checked here. *)
From Coq Require Import List.
From Ells Require Export Instances.

Section Reductions.
(* The whole numbers a_0, ..., a_(m-1). *)
Variable numbers : list nat.
Let m : nat := length numbers.
Let a (k : nat) : R := INR (nth k numbers O).

(* The book's S. *)
Definition half : R := sum 0 m a / 2.

Definition has_partition :=
  exists chosen : nat -> bool, sum 0 m (fun k => if chosen k then a k else 0) = half.

(* ---- SBP: two outer lots share the numbers between them ---- *)

Definition sbp_target : R := 2 * half + 2.

Definition sbp_problem : problem :=
  let penalty := sbp_target + 1 in
  let outer t := orb (t =? 0) (t =? S m) in {|
    n := S (S m);
    d t := if outer t then 1 else a (t - 1);
    alpha _ _ := 0;
    C t := if outer t then tariff 0 1 (half + 1) else tariff penalty 0 0;
    H _ t := rate (if t =? m then penalty else 0);
    B _ t := rate (if t =? 0 then penalty else 0)
  |}.

(* ---- BP: each order has two good sizes, D and D + a_k ---- *)

(* The book's r_k, D and f_k. *)
Definition rank (k : nat) : R := INR m - INR k.
Definition base_size : R := 1 + sum 0 m (fun k => rank k * a k).
Definition fee (k : nat) : R := rank k * (base_size + a k).

(* A minimum order of this size, which costs its size plus the fee. *)
Definition offer (k : nat) (size : R) : R -> R := tariff 0 (1 + fee k / size) size.

Definition bp_target : R := INR m * base_size + half + sum 0 m fee.

Definition bp_problem : problem := {|
  n := m;
  d t := base_size + (if t =? m - 1 then half else 0);
  alpha _ _ := 0;
  C k q := Rmin (offer k base_size q) (offer k (base_size + a k) q);
  H _ _ := rate 0;
  B _ _ := rate 2
|}.
End Reductions.

Definition sbp_hard : Prop :=
  forall numbers, let P := sbp_problem numbers in
    hypotheses_as_printed P /\
    (has_partition numbers <->
     exists p, feasible P p /\ one_supplier P p /\ V P p <= sbp_target numbers).

(* The problem has no loss and free holding. The same one serves with backlog and without. *)
Definition bp_hard_under (X : bans) : Prop :=
  forall numbers, let P := bp_problem numbers in
    hypotheses_as_printed P /\
    (has_partition numbers <-> exists p, feasible_with P X p /\ V P p <= bp_target numbers).

Definition bp_hard_with_backlog : Prop := bp_hard_under no_bans.

Definition bp_hard_without_backlog : Prop := bp_hard_under no_backlog.

(* The algorithm Shift, and Theorem 1. It starts from the table m of any FIFO plan, optimal or
   not, and computes every Delta from m. *)
From Ells Require Export Bans Splits.

(* The supplier with the least Delta, and the later one in a tie. *)
Definition taker (P : problem) (m : table) (j : nat) : nat :=
  let outer :=
    if Rlt_dec (Delta_1 P m j) (Delta_3 P m j) then first_lot P m j else last_lot P m j in
  match middle_lot P m j with
  | None => outer
  | Some v =>
      if Rlt_dec (Delta_2 P m j) (Delta_3 P m j)
      then (if Rlt_dec (Delta_1 P m j) (Delta_2 P m j) then first_lot P m j else v)
      else outer
  end.

Definition least_Delta (P : problem) (m : table) (j : nat) : R :=
  match middle_lot P m j with
  | None => Rmin (Delta_1 P m j) (Delta_3 P m j)
  | Some _ => Rmin (Delta_1 P m j) (Rmin (Delta_2 P m j) (Delta_3 P m j))
  end.

(* The table once Shift has passed the demands before period k. It takes a step at each split
   demand, so it ends after at most n steps, at "shifted P m (n P)". *)
Fixpoint shifted (P : problem) (m : table) (k : nat) : table :=
  match k with
  | O => m
  | S j => if is_split P m j then hand_over P (shifted P m j) j (taker P m j) else shifted P m j
  end.

(* Shift stays feasible, breaks no ban, and ends with one supplier a demand. *)
Definition shift : Prop :=
  forall P X m, shares P -> valid P m -> obeys P X (plan_of P m) ->
    (forall k, (k <= n P)%nat -> feasible_with P X (plan_of P (shifted P m k))) /\
    one_supplier P (plan_of P (shifted P m (n P))).

Definition shift_consecutive : Prop :=
  forall P m, shares P -> valid P m -> fifo P (plan_of P m) ->
    consecutive 1 P (plan_of P (shifted P m (n P))).

(* The switch delta of the step at demand j: 0 if w takes the demand, and 1 otherwise. *)
Definition delta (P : problem) (m : table) (j : nat) : R :=
  if taker P m j =? last_lot P m j then 0 else 1.

(* The change so far in the cost of making lot w and holding it until j. If j <= w the sum is
   empty, and this is the paper's L^1. Otherwise it is L^2. *)
Definition L_change (P : problem) (m : table) (j : nat) : R :=
  let w := last_lot P m j in
  let z := shifted P m (S j) in
  C P w (order P z w) - C P w (order P m w)
  + sum w j (fun l => H P w l (stock P z w l) - H P w l (stock P m w l)).

(* Inequality (6), after the step at each split demand j. *)
Definition theorem_1 : Prop :=
  forall P m j, scale P -> valid P m -> fifo P (plan_of P m) ->
    (j < n P)%nat -> is_split P m j = true ->
    delta P m j * L_change P m j <= 0 /\
    cost P (shifted P m (S j)) - cost P m
      <= over_splits P m (S j) (least_Delta P m) + delta P m j * L_change P m j.

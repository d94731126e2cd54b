(* The recursion of the chapter "The dynamic program", with each demand cut into k pieces.

   A cost here is "Some c", the number c, or "None", which is infinite. "&&" is "and", and "||" is
   "or". Periods start at 0, so the book's lot i is lot i - 1 here. *)
From Coq Require Import Bool List.
From Ells Require Export Bans Tables.

Definition add (u v : option R) : option R :=
  match u, v with
  | Some a, Some b => Some (a + b)
  | _, _ => None
  end.

Definition lesser (u v : option R) : option R :=
  match u, v with
  | Some a, Some b => Some (Rmin a b)
  | Some a, None => Some a
  | None, _ => v
  end.

(* The least of f 0, ..., f b. *)
Fixpoint least_up_to (b : nat) (f : nat -> option R) : option R :=
  match b with
  | O => f O
  | S a => lesser (least_up_to a f) (f b)
  end.

(* Three tests: y = 0, y < 1, and that a, ..., b - 1 all pass a test. *)
Definition is_zero (y : R) : bool := if Req_EM_T y 0 then true else false.
Definition below_one (y : R) : bool := if Rlt_dec y 1 then true else false.
Definition every (a b : nat) (test : nat -> bool) : bool := forallb test (seq a (b - a)).

Section Recursion.
Variables (P : problem) (X : bans) (k : nat).

(* Drop the periods with no demand, cut the rest into k pieces each, and line the pieces up. *)
Definition pieces_in (t : nat) : nat := if is_zero (d P t) then O else k.

Fixpoint pieces_before (t : nat) : nat :=
  match t with
  | O => O
  | S u => (pieces_before u + pieces_in u)%nat
  end.

(* How much of demand t lies in the first b pieces. (b - c is 0 for whole numbers b <= c.) *)
Definition served (b t : nat) : R :=
  INR (Nat.min (b - pieces_before t) (pieces_in t)) * (d P t / INR k).

(* How much of it lies in the pieces a + 1, ..., b. *)
Definition block (a b t : nat) : R := served b t - served a t.

(* K_i(a, b): the cost of making and holding lot i if it serves that block, by the formulas (L).
   It is infinite if the lot serves anything and its period is closed or it does not last. *)
Definition can_serve (i a b : nat) : bool :=
  every 0 (n P) (fun t =>
    is_zero (block a b t) || negb (closed X i) && every i t (fun l => below_one (alpha P i l))).

Definition lot_cost (i a b : nat) : R :=
  C P i (dot (n P) (A P i i) (block a b)) +
  sum i (n P) (fun l => H P i l (dot (n P) (held P i l) (block a b))).

Definition K (i a b : nat) : option R := if can_serve i a b then Some (lot_cost i a b) else None.

(* W_i(b): the backlog cost of period i if exactly the first b pieces have a supplier by then.
   It is infinite if a demand waits that may not. *)
Definition can_wait (i b : nat) : bool :=
  every 0 (S i) (fun t => is_zero (d P t - served b t) || negb (forbidden X t i)).

Definition waiting_cost (i b : nat) : R := sum 0 (S i) (fun t => B P t i (d P t - served b t)).

Definition W (i b : nat) : option R := if can_wait i b then Some (waiting_cost i b) else None.

(* F_i(b): the first i lots serve the first b pieces. *)
Fixpoint F (lots b : nat) : option R :=
  match lots with
  | O => if b =? 0 then Some 0 else None
  | S i => add (W i b) (least_up_to b (fun a => add (F i a) (K i a b)))
  end.

(* F_n(m), where m is the number of all the pieces. *)
Definition dp_value : option R := F (n P) (pieces_before (n P)).
End Recursion.

(* The recursion gives the cost of a best plan that is consecutive in k pieces, and it is infinite
   only if there is no such plan. Neither assumption is needed, nor economies of scale. *)
Definition consecutive_dp : Prop :=
  forall P X k, (1 <= k)%nat ->
    (forall t, (t < n P)%nat -> 0 <= d P t) -> shares P -> all_costs never_falls P ->
    let kind p := feasible_with P X p /\ consecutive k P p in
    match dp_value P X k with
    | Some v => exists p, best P kind p /\ V P p = v
    | None => forall p, ~ kind p
    end.

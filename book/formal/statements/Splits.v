(* What a split demand costs, and what it may cost to give it to one supplier: the paper's four V
   and twelve Deltas. Throughout, m is the table of the starting plan and j is a demand.

   None of this depends on Assumptions 1 and 2, or on bans: if m obeys them, the average costs
   of its deliveries read no banned cost. *)
From Coq Require Export List.
From Ells Require Export Tables.

(* The paper's S_ij, for a lot that is in time, and P_ij, for one that is late. *)
Definition S_cost (P : problem) (m : table) (i j : nat) : R :=
  avg (C P i) (order P m i) * A P i i j
  + sum i j (fun l => avg (H P i l) (stock P m i l) * A P i l j).

Definition P_cost (P : problem) (m : table) (i j : nat) : R :=
  avg (C P i) (order P m i) + sum j i (fun l => avg (B P j l) (wait P m j l)).

(* The book's c_ij. Which lots are in time makes the paper's four cases. *)
Definition unit_cost (P : problem) (m : table) (i j : nat) : R :=
  if i <=? j then S_cost P m i j else P_cost P m i j.

(* The lots from a to b - 1 that serve demand j, oldest first. *)
Definition suppliers (m : table) (j a b : nat) : list nat :=
  filter (fun i => if Req_EM_T (m i j) 0 then false else true) (seq a (b - a)).

(* The first supplier u and the last, w. The demand is split if they differ. *)
Definition first_lot (P : problem) (m : table) (j : nat) : nat := hd O (suppliers m j 0 (n P)).
Definition last_lot (P : problem) (m : table) (j : nat) : nat := last (suppliers m j 0 (n P)) O.
Definition is_split (P : problem) (m : table) (j : nat) : bool :=
  first_lot P m j <? last_lot P m j.

(* The cheapest of v and the others, and the oldest in a tie. *)
Fixpoint cheapest (c : nat -> R) (v : nat) (others : list nat) : nat :=
  match others with
  | nil => v
  | i :: rest => cheapest c (if Rlt_dec (c i) (c v) then i else v) rest
  end.

(* The middle supplier v: None if there are only two suppliers, and the cheapest of several. *)
Definition middle_lot (P : problem) (m : table) (j : nat) : option nat :=
  match suppliers m j (S (first_lot P m j)) (last_lot P m j) with
  | nil => None
  | i :: rest => Some (cheapest (fun i => unit_cost P m i j) i rest)
  end.

(* The sum of f over the lots between u and w. *)
Definition over_middle (P : problem) (m : table) (j : nat) (f : nat -> R) : R :=
  sum (S (first_lot P m j)) (last_lot P m j) f.

(* The shares alpha and beta, and the costs c1, c2 and c3. The middle is pooled: beta is its
   whole share and c2 its mean cost. With two suppliers both are 0. *)
Definition first_share (P : problem) (m : table) (j : nat) : R := m (first_lot P m j) j / d P j.
Definition middle_share (P : problem) (m : table) (j : nat) : R :=
  over_middle P m j (column m j) / d P j.
Definition first_cost (P : problem) (m : table) (j : nat) : R := unit_cost P m (first_lot P m j) j.
Definition middle_cost (P : problem) (m : table) (j : nat) : R :=
  over_middle P m j (fun i => unit_cost P m i j * m i j) / over_middle P m j (column m j).
Definition last_cost (P : problem) (m : table) (j : nat) : R := unit_cost P m (last_lot P m j) j.

Definition V_of (P : problem) (m : table) (j : nat) : R :=
  let a := first_share P m j in
  let b := middle_share P m j in
  (a * first_cost P m j + b * middle_cost P m j + (1 - a - b) * last_cost P m j) * d P j.

Definition Delta_1 (P : problem) (m : table) (j : nat) : R :=
  ((1 - first_share P m j) * first_cost P m j - middle_share P m j * middle_cost P m j) * d P j.

Definition Delta_2 (P : problem) (m : table) (j : nat) : R :=
  (1 - middle_share P m j) * middle_cost P m j * d P j.

Definition Delta_3 (P : problem) (m : table) (j : nat) : R :=
  let b := middle_share P m j in
  ((first_share P m j + b) * last_cost P m j - b * middle_cost P m j) * d P j.

(* The table z, but with all of demand j served by lot s. *)
Definition hand_over (P : problem) (z : table) (j s : nat) : table :=
  fun i t => if t =? j then (if i =? s then d P j else 0) else z i t.

(* The sum of f over the split demands before period k. *)
Definition over_splits (P : problem) (m : table) (k : nat) (f : nat -> R) : R :=
  sum 0 k (fun j => if is_split P m j then f j else 0).

(* The costs add up, so the V of the split demands come to no more than the plan's cost. *)
Definition averages : Prop :=
  forall P m, scale P -> valid P m ->
    cost P m = sum 0 (n P) (fun j => sum 0 (n P) (fun i => unit_cost P m i j * m i j)) /\
    over_splits P m (n P) (V_of P m) <= cost P m.

(* In a FIFO plan, each Delta bounds the cost of giving a split demand to its supplier. *)
Definition increments : Prop :=
  forall P m j, scale P -> valid P m -> fifo P (plan_of P m) ->
    (j < n P)%nat -> is_split P m j = true ->
    let rise s := cost P (hand_over P m j s) - cost P m in
    rise (first_lot P m j) <= Delta_1 P m j /\
    (forall v, middle_lot P m j = Some v -> rise v <= Delta_2 P m j) /\
    rise (last_lot P m j) <= Delta_3 P m j.

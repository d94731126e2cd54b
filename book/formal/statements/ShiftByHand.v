(* The definitions of Shift give the numbers of the book's seven-period example. Its lots and
   demands 1 to 7 are 0 to 6 here. *)
From Ells Require Export Instances Shift.
Import ListNotations.

(* The book closes the third period. No lot of it is used, so its tariff does not matter. *)
Definition seven_periods : problem := {|
  n := 7;
  d t := nth t [24; 10; 11; 4; 17; 5; 14] 0;
  alpha _ _ := 0;
  C t := tariff 0 (nth t [7; 4; 0; 4; 7; 3; 8] 0) (nth t [12; 23; 0; 18; 12; 14; 6] 0);
  H _ _ := rate 6;
  B _ _ := rate 5
|}.

(* A row for each lot, and a column for each demand. *)
Definition four_splits : table := fun i t =>
  nth t (nth i [[12]; [12; 10; 1]; []; [0; 0; 10; 4; 4]; [0; 0; 0; 0; 12];
                [0; 0; 0; 0; 1; 5; 8]; [0; 0; 0; 0; 0; 0; 6]] []) 0.

(* The plan meets the hypotheses of Theorem 1. The step with three suppliers has the V and the
   Deltas that the book works out by hand, and Shift takes the cost from 615 to 647. *)
Definition shift_by_hand : Prop :=
  let P := seven_periods in
  let m := four_splits in
  scale P /\ valid P m /\ fifo P (plan_of P m) /\
  map (is_split P m) (seq 0 7) = [true; false; true; false; true; false; true] /\
  map (taker P m) [0; 2; 4; 6]%nat = [0; 3; 4; 5]%nat /\
  (V_of P m 4 = 132 /\ Delta_1 P m 4 = 46 /\ Delta_2 P m 4 = 35 /\ Delta_3 P m 4 = 44) /\
  cost P m = 615 /\ cost P (shifted P m 7) = 647.

(* The paper's inequality (8), which bounds one step of Shift by itself. *)
From Ells Require Export Instances Properties Shift.

(* A step can add more than its least Delta plus delta L, even from an optimal FIFO plan with at
   most three suppliers a demand. No supplier of j comes before j: this is the paper's case
   m(j) = 1, in which it asserts (8) throughout. *)
Definition inequality_8_is_false : Prop :=
  exists P m j,
    hypotheses_as_printed P /\ optimal P (plan_of P m) /\ fifo P (plan_of P m) /\
    three_suppliers P (plan_of P m) /\
    (j < n P)%nat /\ is_split P m j = true /\ (j <= first_lot P m j)%nat /\
    cost P (shifted P m (S j)) - cost P (shifted P m j)
      > least_Delta P m j + delta P m j * L_change P m j.

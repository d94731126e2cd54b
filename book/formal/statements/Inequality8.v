(* The paper's inequality (8), which bounds one step of Shift by itself. *)
From Ells Require Export Instances Shift.

(* A step can add more than its least Delta plus delta L, even from an optimal FIFO plan. *)
Definition inequality_8_is_false : Prop :=
  exists P m j,
    hypotheses_as_printed P /\ optimal P (plan_of P m) /\ fifo P (plan_of P m) /\
    (j < n P)%nat /\ is_split P m j = true /\
    cost P (shifted P m (S j)) - cost P (shifted P m j)
      > least_Delta P m j + delta P m j * L_change P m j.

(* The recursion, the tight families, the corrections, hardness and the cases by hand. *)
From Ells Require Import Recursion ConsecutiveDp.

Theorem consecutive_dp_holds : consecutive_dp.
Proof. exact recursion_is_best. Qed.

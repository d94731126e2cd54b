(* What the examples are made of. *)
From Ells Require Export Bans.

(* A price for each unit. *)
Definition rate (price q : R) : R := price * q.

(* Nothing for no order, and else a setup and the price of at least a minimum quantity. *)
Definition tariff (setup price minimum q : R) : R :=
  if Rle_dec q 0 then 0 else setup + price * Rmax q minimum.

(* One price for the units up to a limit, and another for the rest. *)
Definition tiers (first limit second q : R) : R := second * q + (first - second) * Rmin q limit.

(* The paper's Assumption 2, which has i <= j where the wide reading has i < j. *)
Definition assumption_2_as_printed (P : problem) : Prop :=
  forall i j t, (i <= j)%nat -> (j <= t < n P)%nat ->
    dearer (H P i t) (H P j t) /\ dearer (B P i t) (B P j t).

(* An example that meets these meets the hypotheses in either reading. *)
Definition hypotheses_as_printed (P : problem) : Prop :=
  shares P /\ scale P /\ assumption_1 P /\ assumption_2_as_printed P.

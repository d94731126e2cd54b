(* The chapter "Corrections, and what is hard": inequality (8) fails where two steps share a lot. *)
From Ells Require Export Inequality8 Small.
Import ListNotations.

Definition shared_lot : problem := {|
  n := 4;
  d t := nth t [1; 30; 5; 1] 0;
  alpha _ _ := 0;
  C t := nth t [tariff 0 1 21; rate 9; fun q => Rmin (rate 2 q) (tariff 0 1 14 q)] (tariff 0 1 2);
  H _ _ := rate 0;
  B _ _ := rate 0
|}.

Definition two_splits : table :=
  fun i t => nth t (nth i [[1; 20]; []; [0; 10; 4]; [0; 0; 1; 1]] []) 0.

Notation P := shared_lot (only parsing).
Notation m := two_splits (only parsing).

Lemma shared_lot_hypotheses : hypotheses_as_printed P.
Proof.
  apply (lossless_rates _ (fun _ => 0) (fun _ => 0)); [reflexivity| |now split].
  intros t ht. split; [|lra]. cbn in ht. each t.
  - apply tariff_scale; lra.
  - apply rate_scale; lra.
  - apply (cheaper_scale (rate 2) (tariff 0 1 14)); [apply rate_scale|apply tariff_scale]; lra.
  - apply tariff_scale; lra.
Qed.

(* No unit costs less than 1, and the plan pays just that. *)
Lemma two_splits_optimal : optimal P (plan_of P m).
Proof.
  split; [check_feasible|]. intros q facts%feasible_constraints.
  apply Rle_trans with 37; [check_cost|]. spell_out_in facts.
  pose proof (tariff_covers 1 21 (x q 0)) as first_lot.
  pose proof (tariff_covers 1 14 (x q 2)) as third_lot.
  pose proof (tariff_covers 1 2 (x q 3)) as last_lot.
  cbn. unfold rate, Rmin. destruct Rle_dec; lra.
Qed.

Lemma two_splits_fifo : fifo P (plan_of P m).
Proof.
  intros i j t k hij htk. cbn in hij, htk.
  each j; each i; try lia; each k; each t; try lia; cbn; auto.
Qed.

(* Of four lots one is the second, which is not used. *)
Lemma two_splits_three_suppliers : three_suppliers P (plan_of P m).
Proof.
  intros t a i j w ht hi hw. cbn in ht, hw. right. left.
  replace i with 1%nat by lia. each t; reflexivity.
Qed.

(* ---- The two steps ---- *)

Ltac list_suppliers := cbn; repeat (destruct Req_EM_T; try lra); reflexivity.

Lemma no_first_step : is_split P m 0 = false.
Proof. unfold is_split, first_lot, last_lot. list_suppliers. Qed.

Lemma first_step_lots :
  first_lot P m 1 = 0%nat /\ last_lot P m 1 = 2%nat /\ middle_lot P m 1 = None.
Proof.
  unfold middle_lot, first_lot, last_lot.
  replace (suppliers m 1 0 (n P)) with [0; 2]%nat by list_suppliers.
  repeat split. list_suppliers.
Qed.

Lemma second_step_lots :
  first_lot P m 2 = 2%nat /\ last_lot P m 2 = 3%nat /\ middle_lot P m 2 = None.
Proof.
  unfold middle_lot, first_lot, last_lot.
  now replace (suppliers m 2 0 (n P)) with [2; 3]%nat by list_suppliers.
Qed.

Ltac work_out_Deltas lots :=
  unfold Delta_1, Delta_3, first_share, middle_share, first_cost, middle_cost, last_cost,
    over_middle;
  destruct lots as (-> & -> & _); spell_out; settle; unfold Rdiv; split; lra.

Lemma first_Deltas : Delta_1 P m 1 = 10 /\ Delta_3 P m 1 = 20.
Proof. work_out_Deltas first_step_lots. Qed.

Lemma second_Deltas : Delta_1 P m 2 = 1 /\ Delta_3 P m 2 = 4.
Proof. work_out_Deltas second_step_lots. Qed.

(* In both steps the first supplier takes the demand. *)
Lemma first_step : is_split P m 1 = true /\ taker P m 1 = 0%nat.
Proof.
  unfold is_split, taker. destruct first_step_lots as (-> & -> & ->), first_Deltas as [-> ->].
  destruct Rlt_dec; [now split|lra].
Qed.

Lemma second_step : is_split P m 2 = true /\ taker P m 2 = 2%nat.
Proof.
  unfold is_split, taker. destruct second_step_lots as (-> & -> & ->), second_Deltas as [-> ->].
  destruct Rlt_dec; [now split|lra].
Qed.

(* The second step takes the cost from 41 to 43. Its least Delta is 1, and its L is 0. *)
Lemma second_step_adds_too_much : inequality_8_is_false.
Proof.
  exists P, m, 2%nat. split; [apply shared_lot_hypotheses|]. split; [apply two_splits_optimal|].
  split; [apply two_splits_fifo|]. split; [apply two_splits_three_suppliers|].
  split; [cbn; lia|]. split; [apply second_step|].
  split; [now destruct second_step_lots as [-> _]|].
  unfold least_Delta, delta, L_change. cbn [shifted]. rewrite no_first_step.
  destruct first_step as [-> ->], second_step as [-> ->].
  destruct second_step_lots as (_ & -> & ->), second_Deltas as [-> ->].
  apply Rlt_gt. check_cost.
Qed.

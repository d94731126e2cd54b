(* The chapter "Shift and Theorem 1": the seven-period example, worked out. *)
From Ells Require Import ShiftByHand Small.
Import ListNotations.

Local Notation P := seven_periods (only parsing).
Local Notation m := four_splits (only parsing).

Lemma seven_hypotheses : hypotheses_as_printed P.
Proof.
  apply (lossless_rates _ (fun _ => 6) (fun _ => 5)); [reflexivity| |now split].
  intros t ht. split; [|lra]. cbn in ht. each t; apply tariff_scale; cbn; lra.
Qed.

Lemma seven_valid : valid P m.
Proof. apply (deliveries_valid P (proj1 seven_hypotheses) (plan_of P m)). check_feasible. Qed.

Lemma seven_fifo : fifo P (plan_of P m).
Proof.
  intros i j t k hij htk. cbn in hij, htk.
  assert (corners :
    all_pairs 6 (fun i j => all_pairs 6 (fun t k => m (S j) t = 0 \/ m i (S k) = 0))).
  { spell_out. repeat split; auto. }
  destruct j as [|j], k as [|k]; try lia. rewrite all_pairs_spec in corners.
  specialize (corners i j ltac:(lia)). rewrite all_pairs_spec in corners. apply corners. lia.
Qed.

Lemma seven_suppliers j : (j < 7)%nat ->
  suppliers m j 0 (n P) = nth j [[0; 1]; [1]; [1; 3]; [3]; [3; 4; 5]; [5]; [5; 6]]%nat [].
Proof.
  intros hj. each j; cbn; repeat (destruct Req_EM_T; [try lra|try easy]); reflexivity.
Qed.

Lemma seven_splits j : (j < 7)%nat -> is_split P m j = Nat.even j.
Proof.
  intros hj. unfold is_split, first_lot, last_lot. rewrite seven_suppliers by auto. now each j.
Qed.

(* Unfold what Shift computes at a demand, down to the arithmetic of reals. *)
Ltac name_the_lots :=
  unfold V_of, Delta_1, Delta_2, Delta_3, first_share, middle_share, first_cost, middle_cost,
    last_cost, over_middle, middle_lot, first_lot, last_lot;
  rewrite !seven_suppliers by lia.

Lemma three_suppliers_by_hand :
  V_of P m 4 = 132 /\ Delta_1 P m 4 = 46 /\ Delta_2 P m 4 = 35 /\ Delta_3 P m 4 = 44.
Proof. name_the_lots. spell_out. settle. repeat split; field. Qed.

Lemma two_suppliers_by_hand :
  Delta_1 P m 0 < Delta_3 P m 0 /\ Delta_3 P m 2 < Delta_1 P m 2 /\ Delta_1 P m 6 < Delta_3 P m 6.
Proof. name_the_lots. spell_out. settle. unfold Rdiv. repeat split; lra. Qed.

Lemma seven_middles : map (middle_lot P m) [0; 2; 4; 6]%nat = [None; None; Some 4%nat; None].
Proof.
  cbn [map]. name_the_lots. cbn. repeat (destruct Req_EM_T; try lra). reflexivity.
Qed.

Lemma seven_takers : map (taker P m) [0; 2; 4; 6]%nat = [0; 3; 4; 5]%nat.
Proof.
  pose proof seven_middles as middles. cbn [map] in *. injection middles as none0 none2 one4 none6.
  pose proof two_suppliers_by_hand. pose proof three_suppliers_by_hand.
  unfold taker, first_lot, last_lot. rewrite none0, none2, one4, none6, !seven_suppliers by lia.
  repeat (destruct Rlt_dec; try lra); reflexivity.
Qed.

Lemma shift_by_hand_proof : shift_by_hand.
Proof.
  split; [apply seven_hypotheses|]. split; [apply seven_valid|]. split; [apply seven_fifo|].
  split; [cbn [map seq]; now rewrite !seven_splits by lia|].
  split; [apply seven_takers|]. split; [apply three_suppliers_by_hand|]. split; [check_cost|].
  pose proof seven_takers as takers. cbn [map] in takers. injection takers as at0 at2 at4 at6.
  cbn [shifted]. rewrite !seven_splits, at0, at2, at4, at6 by lia. check_cost.
Qed.

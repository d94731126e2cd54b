(* The chapter "Shift and Theorem 1", section "Average costs". *)
From Ells Require Export Suppliers.

Lemma dot_of_sums N i c (w : table) y :
  dot N (fun t => sum i N (fun l => c l * w l t)) y = sum i N (fun l => c l * dot N (w l) y).
Proof.
  unfold dot. rewrite (sum_from i).
  erewrite sum_ext by (intros; rewrite (sum_from i), Rmult_comm; apply sum_scal).
  rewrite sum_swap. apply sum_ext. intros l hl. cases.
  - rewrite sum_scal. apply sum_ext. intros. lra.
  - apply sum_zero. intros. lra.
Qed.

Section Averages.
Variable P : problem.
Local Notation N := (n P).

(* The objective, sorted by lot and by demand. *)
Definition lot_cost m i := C P i (order P m i) + sum i N (fun l => H P i l (stock P m i l)).
Definition wait_cost m k := sum k N (fun l => B P k l (wait P m k l)).

Lemma triangle (f : table) :
  sum 0 N (fun l => sum 0 (S l) (fun i => f i l)) = sum 0 N (fun i => sum i N (f i)).
Proof.
  rewrite (sum_ext N _ _ (fun i _ => sum_from i N (f i))), sum_swap.
  apply sum_ext. intros l hl. rewrite (sum_cut N (S l)) by lia.
  apply sum_ext. intros i hi. now cases.
Qed.

Lemma cost_split m : cost P m = sum 0 N (lot_cost m) + sum 0 N (wait_cost m).
Proof.
  unfold cost, V, lot_cost, wait_cost. cbn [plan_of x I Z].
  rewrite <- !sum_plus, Rplus_assoc, <- !triangle. f_equal.
  rewrite sum_plus. apply sum_ext. intros l hl. now rewrite sum_plus.
Qed.

Variable m : table.

(* The two parts g and b of the average cost c of a unit from lot i to demand t. *)
Definition goods i t := avg (C P i) (order P m i) * A P i i t
  + sum i N (fun l => avg (H P i l) (stock P m i l) * held P i l t).
Definition delay i t := sum t N (fun l => avg (B P t l) (wait P m t l) * late l i).

(* What demand t costs, at average costs. *)
Definition own_cost t := dot N (column (unit_cost P m) t) (column m t).

Lemma goods_late i t : (t <= i)%nat -> goods i t = avg (C P i) (order P m i).
Proof.
  intros hi. unfold goods. rewrite A_late, range_zero; auto; [lra|].
  intros l hl. unfold held. cases. lra.
Qed.

Lemma unit_cost_parts i t : (i < N)%nat -> (t < N)%nat -> unit_cost P m i t = goods i t + delay i t.
Proof.
  intros hi ht. unfold unit_cost, S_cost, P_cost, delay. cases.
  - rewrite (range_zero t N), Rplus_0_r by (intros; unfold late; cases; lra).
    unfold goods. f_equal. rewrite (range_cut i t N) by lia.
    apply range_ext. intros l hl. unfold held. cases; lra.
  - rewrite goods_late by lia. f_equal. rewrite (range_cut t i N) by lia.
    apply range_ext. intros l hl. unfold late. cases; lra.
Qed.

Lemma unit_cost_dot t y : (t < N)%nat ->
  dot N (column (unit_cost P m) t) y = dot N (column goods t) y + dot N (column delay t) y.
Proof.
  intros ht. rewrite <- dot_plus_l. apply sum_ext. intros i hi.
  unfold column. now rewrite unit_cost_parts.
Qed.

Lemma goods_dot i y : dot N (goods i) y = avg (C P i) (order P m i) * dot N (A P i i) y
  + sum i N (fun l => avg (H P i l) (stock P m i l) * dot N (held P i l) y).
Proof.
  unfold goods. rewrite dot_plus_l, dot_of_sums. f_equal.
  unfold dot. rewrite sum_scal. apply sum_ext. intros. lra.
Qed.

Lemma delay_dot t y :
  dot N (column delay t) y = sum t N (fun l => avg (B P t l) (wait P m t l) * dot N (late l) y).
Proof. apply dot_of_sums. Qed.

Hypothesis hS : scale P.

Lemma lot_cost_average i : (i < N)%nat -> lot_cost m i = dot N (goods i) (m i).
Proof.
  intros hi. rewrite goods_dot. unfold lot_cost. f_equal.
  - now apply avg_times, scale_C.
  - apply range_ext. intros l hl. now apply avg_times, scale_H.
Qed.

(* "The costs add up." *)
Lemma costs_add_up : cost P m = sum 0 N own_cost.
Proof.
  unfold own_cost. rewrite (sum_ext N _ _ (fun t => unit_cost_dot t (column m t))).
  rewrite cost_split, <- sum_plus. f_equal.
  - unfold dot, column. rewrite sum_swap. apply sum_ext, lot_cost_average.
  - apply sum_ext. intros t ht. rewrite delay_dot.
    apply range_ext. intros l hl. now apply avg_times, scale_B.
Qed.

Hypothesis hm : valid P m.

Lemma goods_ge i t : (i < N)%nat -> (t < N)%nat ->
  avg (C P i) (order P m i) * A P i i t <= goods i t.
Proof.
  intros hi ht. unfold goods. rewrite <- Rplus_0_r at 1.
  apply Rplus_le_compat_l, range_nonneg. intros l hl. apply Rmult_le_pos.
  - apply avg_nonneg; [now apply scale_H|now apply stock_nonneg].
  - now apply held_nonneg.
Qed.

Lemma goods_nonneg i t : (i < N)%nat -> (t < N)%nat -> 0 <= goods i t.
Proof.
  intros hi ht. eapply Rle_trans; [|now apply goods_ge]. apply Rmult_le_pos.
  - apply avg_nonneg; auto using scale_C, order_nonneg.
  - now apply A_nonneg.
Qed.

Lemma delay_nonneg i t : (i < N)%nat -> (t < N)%nat -> 0 <= delay i t.
Proof.
  intros hi ht. apply range_nonneg. intros l hl. apply Rmult_le_pos.
  - apply avg_nonneg; [now apply scale_B|now apply wait_nonneg].
  - now apply (late_nonneg P).
Qed.

Lemma unit_cost_nonneg i t : (i < N)%nat -> (t < N)%nat -> 0 <= unit_cost P m i t.
Proof.
  intros hi ht. rewrite unit_cost_parts by auto.
  apply Rplus_le_le_0_compat; auto using goods_nonneg, delay_nonneg.
Qed.

Lemma own_cost_nonneg t : (t < N)%nat -> 0 <= own_cost t.
Proof.
  intros ht. apply dot_nonneg; [|now apply column_nonneg]. intros i hi. now apply unit_cost_nonneg.
Qed.
End Averages.

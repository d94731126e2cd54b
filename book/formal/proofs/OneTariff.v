(* The chapter "One tariff", steps 1, 2 and 4. *)
From Ells Require Export Certificate Lean Pieces.

Section OneTariff.
Variables (P : problem) (X : bans) (m : table) (j : nat).
Hypotheses (hS : scale P) (h1 : assumption_1 P) (h2 : assumption_2_with P X).
Hypothesis same : same_tariff_with P X.
Hypotheses (hm : valid P m) (hX : permitted P X m) (hF : fifo P (plan_of P m)).
Hypothesis hj : (j < n P)%nat.

(* Lots that deliver are open. *)
Lemma suppliers_tariff v w q : (v < w < n P)%nat -> m v j <> 0 -> m w j <> 0 -> C P v q = C P w q.
Proof. intros places used_v used_w. apply same; try lia; apply (hX _ j); auto; lia. Qed.

Lemma middle_order v : middle P m j v -> order P m v = A P v v j * m v j.
Proof.
  intros mid. apply (sum_single (n P) (fun t => A P v v t * m v t)); auto.
  intros t ht other. rewrite (middle_alone P m hF v j t); auto. lra.
Qed.

(* ---- Step 1: a middle supplier v gives its delivery to a later one, w, that is in time ---- *)

Section InTime.
Variables v w : nat.
Hypotheses (mid : middle P m j v) (places : (v < w <= j)%nat).
Hypotheses (used_v : m v j <> 0) (used_w : m w j <> 0).
Local Notation z := (give m j v w).

Lemma merged_valid : valid P z.
Proof. apply give_valid; auto; lia. Qed.

(* By Assumption 1, lot w needs no more goods than lot v did. *)
Lemma fewer_goods l : (w <= l)%nat -> 0 <= A P w l j * m v j <= A P v l j * m v j.
Proof.
  intros hl. assert (sign : 0 <= m v j) by (apply hm; lia). split.
  - apply Rmult_le_pos; auto. now apply A_nonneg.
  - apply Rmult_le_compat_r, A_younger; auto; [lia|]. apply (valid_lasts P m hm); auto; lia.
Qed.

Lemma merged_orders :
  sum 0 (n P) (fun i => C P i (order P z i)) <= sum 0 (n P) (fun i => C P i (order P m i)).
Proof.
  assert (orders : forall i, order P z i =
    order P m i + only v (A P i i j * - m v j) i + only w (A P i i j * m v j) i).
  { intros i. unfold order, give. now rewrite !add_row. }
  assert (fewer : 0 <= A P w w j * m v j <= A P v v j * m v j).
  { pose proof (fewer_goods w (le_n w)). rewrite (A_split P v v w j) by lia.
    pose proof (A_ge P v v w). nra. }
  apply (sum_le_pair _ _ _ v w); [lia| |].
  - intros i hi other. apply cost_mono; auto using scale_C, order_nonneg, merged_valid.
    rewrite orders. unfold only. cases; try subst i; lra.
  - intros hw. rewrite !orders, (middle_order v mid), !(suppliers_tariff v w) by (auto; lia).
    unfold only. cases. pose proof (scale_C P hS w hw) as hC.
    replace (_ + _ * - m v j + 0) with 0 by lra. rewrite (cost_zero _ hC), Rplus_0_r.
    pose proof (subadditive _ hC _ _ (order_nonneg P m w hm hw) (proj1 fewer)).
    pose proof (cost_mono _ hC _ _ (proj1 fewer) (proj2 fewer)). lra.
Qed.

Lemma merged_holding l : (l < n P)%nat ->
  sum 0 (S l) (fun i => H P i l (stock P z i l)) <= sum 0 (S l) (fun i => H P i l (stock P m i l)).
Proof.
  intros hl.
  assert (stocks : forall i, stock P z i l =
    stock P m i l + only v (held P i l j * - m v j) i + only w (held P i l j * m v j) i).
  { intros i. unfold stock, give. now rewrite !add_row. }
  apply (pairs_cost (fun i => H P i l) (fun i => stock P m i l) _ v w); [lia|..].
  - intros i hi. split; [now apply cost_never_falls, scale_H|].
    split; apply stock_nonneg; auto using merged_valid; lia.
  - intros i hi other. rewrite stocks.
    assert (0 <= held P i l j * m v j) by (apply Rmult_le_pos; [apply held_nonneg|apply hm]; lia).
    unfold only. cases; lra.
  - intros hw. right. split; [apply h2; lia|]. pose proof (fewer_goods l hw).
    rewrite !stocks. unfold only, held. cases; lra.
Qed.

Lemma merged_cost : cost P z <= cost P m.
Proof.
  unfold cost, V. cbn [plan_of x I Z]. rewrite <- !sum_plus.
  apply Rplus_le_compat; [apply merged_orders|].
  apply sum_le. intros l hl. rewrite <- !sum_plus.
  apply Rplus_le_compat; [now apply merged_holding|].
  (* No backlog changes. *)
  right. apply sum_ext. intros k hk. f_equal. unfold wait, give. rewrite !add_column by lia.
  unfold only, late at 2 3. cases; lra.
Qed.
End InTime.

(* ---- Step 2: a last lot that is late ---- *)

Hypotheses (no_more : lean P m) (split_j : is_split P m j = true).
Local Notation u := (first_lot P m j).
Local Notation v := (pool_lot P m j).
Local Notation w := (last_lot P m j).
Local Notation c i := (unit_cost P m i j).
Local Notation g i := (goods P m i j).

Section Middle.
Hypotheses (inside : (u < v < w)%nat) (filled : 0 < m v j <= pooled P m j).

Lemma pool_is_middle : middle P m j v.
Proof. destruct (split_ends P m j split_j) as ([_ hw] & used). now exists u, w. Qed.

Lemma last_is_late : (j < w)%nat.
Proof.
  destruct (split_ends P m j split_j) as ([_ hw] & _ & used_w). apply Nat.nle_gt. intros in_time.
  enough (m v j = 0) by lra. apply (lean_give P m j v w); auto; try lia.
  apply merged_cost; auto using pool_is_middle; (lia || lra).
Qed.

(* Lot w has at least the units that it delivers. *)
Lemma last_goods : g w <= avg (C P w) (m w j).
Proof.
  pose proof last_is_late. destruct (split_ends P m j split_j) as ([_ hw] & _).
  rewrite goods_late by lia. apply avg_falls; [now apply scale_C|now apply ends_positive|].
  rewrite <- (Rmult_1_l (m w j)), <- (A_late P w w j) by lia.
  apply dot_term; auto using A_nonneg, row_nonneg.
Qed.

(* A middle lot pays for each unit at least the average price of the whole middle. *)
Lemma middle_goods : avg (C P w) (pooled P m j) <= c v.
Proof.
  destruct (split_ends P m j split_j) as ([_ hw] & _ & used_w).
  pose proof (scale_C P hS w hw) as hC. pose proof (A_ge P v v j) as grows.
  assert (smaller : avg (C P w) (pooled P m j) <= avg (C P w) (m v j)) by now apply avg_falls.
  assert (spoilt : avg (C P w) (m v j) <= avg (C P v) (order P m v) * A P v v j).
  { rewrite (middle_order v pool_is_middle). unfold avg.
    rewrite (suppliers_tariff v w) by (auto; (lia || lra)).
    replace (_ / (_ * _) * _) with (C P w (A P v v j * m v j) / m v j) by (field; lra).
    apply Rmult_le_compat_r; [left; now apply Rinv_0_lt_compat|]. apply cost_mono; auto; nra. }
  pose proof (goods_ge P m hS hm v j ltac:(lia) hj).
  pose proof (delay_nonneg P m hS hm v j ltac:(lia) hj).
  rewrite unit_cost_parts by lia. lra.
Qed.

(* The two inequalities (C), in units. *)
Lemma one_tariff_links :
  (pooled P m j <= m w j -> g w <= c v) /\
  (m w j <= pooled P m j -> g w * m w j <= c v * pooled P m j).
Proof.
  destruct (split_ends P m j split_j) as ([_ hw] & _). pose proof (scale_C P hS w hw) as hC.
  destruct (ends_positive P m j hm hj split_j) as [_ positive].
  pose proof last_goods as last. pose proof middle_goods as mid. split; intros order.
  - apply (avg_falls _ hC) in order; lra.
  - apply (cost_mono _ hC) in order; [|lra].
    rewrite (avg_times _ hC (m w j)), (avg_times _ hC (pooled P m j)) in order.
    apply (Rmult_le_compat_r (m w j)) in last; [|lra].
    apply (Rmult_le_compat_r (pooled P m j)) in mid; lra.
Qed.

(* By the one-tariff lemma, one of the three takers is charged at most half as much again. *)
Lemma half_more_three : exists s, offer P m j (only s (d P j)) (3 / 2 * own_cost P m j).
Proof.
  pose proof (pool_places P m j hj split_j) as places.
  pose proof (split_demand_positive P m j hm hj split_j) as hd.
  pose proof (pool_cheaper P m j hm hj split_j) as own.
  pose proof (goods_part P m j hm hj hS u ltac:(lia)) as part_u.
  pose proof (unit_cost_parts P m w j ltac:(lia) hj) as parts_w.
  destruct one_tariff_links as [C_small C_large].
  destruct (pool_shares P m j hm hj split_j) as (first & mid & last & ha & _ & hab).
  set (a := first_share P m j) in *. set (y := middle_share P m j) in *.
  rewrite first, mid, last, ?parts_w in *.
  assert (hy : 0 < y) by (apply Rmult_lt_reg_r with (d P j); lra).
  destruct (one_tariff_lemma a y (1 - a - y) (c u) (c v) (g w) (delay P m w j))
    as [cheap|[cheap|cheap]]; try lra;
    try (apply (Rmult_le_compat_r (d P j)) in cheap; [|lra]).
  - apply unit_cost_nonneg; auto; lia.
  - apply unit_cost_nonneg; auto; lia.
  - apply goods_nonneg; auto; lia.
  - apply delay_nonneg; auto; lia.
  - intros order. apply C_small, Rmult_le_compat_r; lra.
  - intros order. apply (Rmult_le_compat_r (d P j)) in order; [|lra].
    apply Rmult_le_reg_r with (d P j); lra.
  - exists u. eapply offer_weaken; [now apply first_takes|]. rewrite last. lra.
  - exists v. eapply offer_weaken; [apply middle_takes; auto; lra|]. rewrite first, last. lra.
  - exists w. eapply offer_weaken; [now apply last_takes|]. rewrite first, parts_w. lra.
Qed.
End Middle.

(* ---- Step 4, for one demand ---- *)

Lemma half_more : affordable P m 1 (3 / 2) j.
Proof.
  assert (taken : exists s, offer P m j (only s (d P j)) (3 / 2 * own_cost P m j)).
  { destruct (pool_cases P m j hm hj split_j) as [empty|(inside & filled & _)].
    - pose proof (least_Delta_two P m j hS hm hj split_j empty) as half.
      rewrite V_of_own in half by auto. unfold Rmin in half.
      destruct (Delta_offers P m j hm hj split_j hS) as (first & _ & last).
      destruct Rle_dec; [exists u|exists w]; (eapply offer_weaken; [eassumption|lra]).
    - now apply half_more_three. }
  destruct taken as [s offered]. exists (only s (d P j)). split; auto.
  intros i hi. unfold only. cases; [now exists 1%nat|]. exists O. simpl. lra.
Qed.
End OneTariff.

Lemma one_tariff_with_proof : one_tariff_with.
Proof.
  apply within_from_fifo; [lra|]. intros P X m same (hA & hS & h1 & h2) hm hX hF.
  destruct (lean_exists P m hm) as (y & (hy & support & cheaper) & no_more).
  pose proof (permitted_uses_only P X m y support hX) as hyX.
  pose proof (fifo_uses_only P (plan_of P m) (plan_of P y) support hF) as hyF.
  destruct (round_all P y 1 (3 / 2)) as (z & hz & support_z & whole & near); auto; [lra| |].
  - intros t ht split_t. now apply (half_more P X).
  - exists z. split; [|split; [|split]]; auto; [|lra]. intros i t hi ht unused. auto.
Qed.

Lemma one_tariff_proof : one_tariff.
Proof.
  apply (within_no_bans _ same_tariff_with); [|apply one_tariff_with_proof].
  intros P same s t q hs ht _ _. now apply same.
Qed.

Lemma chu_stationary_proof : chu_stationary.
Proof.
  apply (within_narrower _ same_tariff_with); [|apply one_tariff_with_proof].
  intros P X [_ same] s t q hs ht _ _. now apply same.
Qed.

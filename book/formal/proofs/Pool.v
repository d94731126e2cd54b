(* The chapter "Shift and Theorem 1", "pool the middle": a split demand with any number of
   suppliers is treated as one with three. *)
From Coq Require Import FunctionalExtensionality.
From Ells Require Export Charges.

Section Pool.
Variables (P : problem) (m : table) (j : nat).
Hypotheses (hm : valid P m) (hj : (j < n P)%nat) (split_j : is_split P m j = true).

(* What the middle suppliers deliver, and the lot that stands for them. If there is none, any lot
   will do, as it is given nothing. *)
Definition pooled : R := over_middle P m j (column m j).
Definition pool_lot : nat := match middle_lot P m j with Some v => v | None => first_lot P m j end.

Local Notation u := (first_lot P m j).
Local Notation v := pool_lot.
Local Notation w := (last_lot P m j).
Local Notation c i := (unit_cost P m i j).
Local Notation g i := (goods P m i j).
Local Notation b i := (delay P m i j).

Lemma pool_places : (u < w < n P /\ v < n P)%nat.
Proof.
  destruct (split_ends P m j split_j) as [places _]. unfold pool_lot.
  destruct (middle_lot P m j) as [i|] eqn:found; [apply some_middle_lot in found|]; lia.
Qed.

Lemma ends_positive : 0 < m u j /\ 0 < m w j.
Proof.
  destruct (split_ends P m j split_j) as (places & used_u & used_w).
  pose proof (valid_sign P m hm u j ltac:(lia) hj).
  pose proof (valid_sign P m hm w j ltac:(lia) hj). lra.
Qed.

Lemma pooled_nonneg : 0 <= pooled.
Proof. pose proof pool_places. apply range_nonneg. intros i hi. apply hm; lia. Qed.

Lemma pool_sum : m u j + pooled + m w j = d P j.
Proof. rewrite <- (valid_sum P m hm j hj), (sum_three_parts P m j); auto. Qed.

Lemma split_demand_positive : 0 < d P j.
Proof. pose proof pool_sum. pose proof ends_positive. pose proof pooled_nonneg. lra. Qed.

Lemma pool_empty : middle_lot P m j = None -> pooled = 0.
Proof. intros none. apply range_zero. intros i hi. now apply (no_middle_lot P m j). Qed.

(* The cheapest middle supplier costs no more than their mean. *)
Lemma pool_filled i : middle_lot P m j = Some i ->
  i = v /\ (u < v < w)%nat /\ 0 < m v j <= pooled /\ c v <= middle_cost P m j.
Proof.
  intros found. pose proof pool_places as places. unfold pool_lot in *. rewrite found in *.
  destruct (some_middle_lot P m j i found) as [[inside used] lowest].
  assert (signs : forall a, (a < w)%nat -> 0 <= m a j) by (intros; apply hm; lia).
  assert (part : 0 < m i j <= pooled).
  { split; [specialize (signs i (proj2 inside)); lra|].
    unfold pooled, over_middle. rewrite sum_from.
    eapply Rle_trans; [|apply (sum_term _ _ i); [|lia]]; cbv beta.
    - cases. apply Rle_refl.
    - intros a ha. cases; [now apply signs|lra]. }
  split; [|split; [|split]]; auto.
  unfold middle_cost. fold pooled. apply Rmult_le_reg_r with pooled; [lra|].
  unfold Rdiv. rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra.
  unfold pooled, over_middle, column. rewrite range_scal. apply range_le. intros a ha.
  destruct (Req_dec (m a j) 0) as [->|used_a]; [lra|].
  apply Rmult_le_compat_r; [now apply signs|now apply lowest].
Qed.

Lemma pool_cases : pooled = 0 \/ (u < v < w)%nat /\ 0 < m v j <= pooled /\ c v <= middle_cost P m j.
Proof.
  destruct (middle_lot P m j) as [i|] eqn:found.
  - right. now apply (pool_filled i).
  - left. now apply pool_empty.
Qed.

Lemma pool_cost : own_cost P m j = c u * m u j + middle_cost P m j * pooled + c w * m w j.
Proof.
  unfold own_cost, dot, column. rewrite (sum_three_parts P m j); auto.
  - do 2 f_equal. unfold middle_cost. fold pooled.
    destruct (middle_lot P m j) as [i|] eqn:found.
    + destruct (pool_filled i found) as (_ & _ & positive & _). field. lra.
    + rewrite pool_empty, Rmult_0_r by auto. apply range_zero. intros i hi.
      rewrite (no_middle_lot P m j i) by auto. lra.
  - intros i ->. lra.
Qed.

(* So the demand would cost no more if v served the whole middle. *)
Lemma pool_cheaper : c u * m u j + c v * pooled + c w * m w j <= own_cost P m j.
Proof. rewrite pool_cost. destruct pool_cases as [->|(_ & positive & cheap)]; nra. Qed.

(* ---- Moves among the three ---- *)

Definition three (r1 r2 r3 : R) (i : nat) : R := only u r1 i + only v r2 i + only w r3 i.

Lemma dot_three y r1 r2 r3 : dot (n P) y (three r1 r2 r3) = y u * r1 + y v * r2 + y w * r3.
Proof. pose proof pool_places. unfold three. rewrite !dot_plus, !dot_only by lia. lra. Qed.

(* The three deliver z1, z2 and z3, and are paid for p1, p2 and p3. *)
Lemma three_offer z1 z2 z3 p1 p2 p3 : z1 + z2 + z3 = d P j ->
  0 <= z1 <= p1 /\ m u j <= p1 -> 0 <= z3 <= p3 /\ m w j <= p3 ->
  z2 = 0 /\ p2 = 0 \/ 0 <= z2 <= p2 /\ 0 < pooled <= p2 ->
  waits_priced P m j (three z1 z2 z3) ->
  offer P m j (three z1 z2 z3) (g u * p1 + g v * p2 + g w * p3 + (b u * z1 + b v * z2 + b w * z3)).
Proof.
  intros total first last mid priced. pose proof pool_places as places.
  pose proof ends_positive as ends.
  assert (second : z2 = 0 /\ p2 = 0 \/ (u < v < w)%nat /\ 0 <= z2 <= p2 /\ 0 < m v j <= p2).
  { destruct mid as [nothing|some]; auto. right.
    destruct pool_cases as [empty|[inside filled]]; [lra|]. split; [assumption|lra]. }
  clear mid. exists (three p1 p2 p3). split; [|split; auto].
  - split; unfold three.
    + rewrite <- !sum_plus, !sum_only by lia. exact total.
    + intros i hi. unfold only. destruct second as [?|[_ ?]]; cases; lra.
    + intros i hi unused. assert (i <> u /\ i <> w) by (split; intros ->; lra).
      unfold only. destruct second as [?|[_ ?]]; cases; try subst i; lra.
    + intros i hi. destruct (Req_dec (m i j) 0) as [->|used].
      { left. unfold only. destruct second as [?|[_ ?]]; cases; lra. }
      destruct (supplier_inside P m j i hi used) as (inside & hw & used_u & used_w).
      assert (place : i = u \/ i = w \/ (u < i < w)%nat) by lia.
      unfold only. destruct place as [->|[->|strictly]].
      * left. destruct second as [?|[? ?]]; cases; lra.
      * left. destruct second as [?|[? ?]]; cases; lra.
      * (* A middle supplier is emptied, unless it is v and keeps something. *)
        assert (mid : middle P m j i) by now exists u, w.
        destruct second as [[-> ->]|[_ kept]].
        -- right. split; [cases; lra|assumption].
        -- cases; [left; subst i; lra|right; split; [lra|assumption]].
  - rewrite !dot_three. apply Rle_refl.
Qed.

(* ---- One of the three takes all: the charges of Theorem 1, "Adding up" ---- *)

Lemma taker_offer s z1 z2 z3 p1 p2 p3 price : (s < n P)%nat ->
  (forall i, three z1 z2 z3 i = only s (d P j) i) -> z1 + z2 + z3 = d P j ->
  0 <= z1 <= p1 /\ m u j <= p1 -> 0 <= z3 <= p3 /\ m w j <= p3 ->
  z2 = 0 /\ p2 = 0 \/ 0 <= z2 <= p2 /\ 0 < pooled <= p2 ->
  g u * p1 + g v * p2 + g w * p3 + (b u * z1 + b v * z2 + b w * z3) <= price ->
  offer P m j (only s (d P j)) price.
Proof.
  intros hs single%functional_extensionality total first last mid charged.
  rewrite <- single. eapply offer_weaken; [|exact charged]. apply three_offer; auto.
  right. right. now exists s.
Qed.

Lemma first_takes : offer P m j (only u (d P j)) (c u * d P j + g w * m w j).
Proof.
  pose proof pool_places. pose proof pool_sum. pose proof ends_positive. pose proof pooled_nonneg.
  apply (taker_offer u (d P j) 0 0 (d P j) 0 (m w j)); try lra; [lia| |].
  - intros i. unfold three, only. cases; lra.
  - rewrite unit_cost_parts by lia. lra.
Qed.

Lemma middle_takes : 0 < pooled ->
  offer P m j (only v (d P j)) (g u * m u j + c v * d P j + g w * m w j).
Proof.
  intros filled. pose proof pool_places. pose proof pool_sum. pose proof ends_positive.
  apply (taker_offer v 0 (d P j) 0 (m u j) (d P j) (m w j)); try lra; [lia| |].
  - intros i. unfold three, only. cases; lra.
  - rewrite unit_cost_parts by lia. lra.
Qed.

Lemma last_takes : offer P m j (only w (d P j)) (g u * m u j + c w * d P j).
Proof.
  pose proof pool_places. pose proof pool_sum. pose proof ends_positive. pose proof pooled_nonneg.
  apply (taker_offer w 0 0 (d P j) (m u j) 0 (d P j)); try lra; [lia| |].
  - intros i. unfold three, only. cases; lra.
  - rewrite unit_cost_parts by lia. lra.
Qed.

(* ---- The same in the paper's shares ---- *)

Lemma pool_shares : let a := first_share P m j in let y := middle_share P m j in
  m u j = a * d P j /\ pooled = y * d P j /\ m w j = (1 - a - y) * d P j /\
  0 < a /\ 0 <= y /\ a + y < 1.
Proof.
  intros a y. pose proof split_demand_positive. pose proof pool_sum.
  pose proof ends_positive. pose proof pooled_nonneg.
  assert (m u j = a * d P j) by (unfold a, first_share; field; lra).
  assert (pooled = y * d P j) by (unfold y, middle_share, pooled; field; lra).
  repeat split; nra.
Qed.

Lemma V_of_own : V_of P m j = own_cost P m j.
Proof.
  destruct pool_shares as (first & mid & last & _). rewrite pool_cost, first, mid, last.
  unfold V_of, first_cost, last_cost. lra.
Qed.

Hypothesis hS : scale P.

Lemma goods_part i : (i < n P)%nat -> g i * m i j <= c i * m i j.
Proof.
  intros hi. apply Rmult_le_compat_r; [now apply hm|]. rewrite unit_cost_parts by auto.
  pose proof (delay_nonneg P m hS hm i j hi hj). lra.
Qed.

(* "Each charge is at most the Delta." *)
Lemma Delta_offers :
  offer P m j (only u (d P j)) (own_cost P m j + Delta_1 P m j) /\
  (forall i, middle_lot P m j = Some i ->
     offer P m j (only i (d P j)) (own_cost P m j + Delta_2 P m j)) /\
  offer P m j (only w (d P j)) (own_cost P m j + Delta_3 P m j).
Proof.
  pose proof pool_places. pose proof split_demand_positive.
  pose proof (goods_part u ltac:(lia)) as part_u. pose proof (goods_part w ltac:(lia)) as part_w.
  destruct pool_shares as (first & mid & last & _).
  rewrite <- V_of_own. unfold V_of, Delta_1, Delta_2, Delta_3, first_cost, last_cost.
  split; [|split].
  - apply (offer_weaken _ _ _ _ _ _ first_takes). rewrite last in *. lra.
  - intros i (-> & _ & filled & cheap)%pool_filled.
    eapply offer_weaken; [apply middle_takes; lra|].
    apply (Rmult_le_compat_r (d P j)) in cheap; [|lra]. rewrite first, last in *. lra.
  - apply (offer_weaken _ _ _ _ _ _ last_takes). rewrite first in *. lra.
Qed.
End Pool.

(* The chapter "Finer pieces", section "From one demand to the whole plan". Pooling the middle
   does the work that the chapter gives to Property 2. *)
From Ells Require Export TheoremTwo Rounding.

(* Each delivery in z is a whole number of k-ths of demand t. *)
Definition in_pieces (P : problem) (k t : nat) (z : nat -> R) : Prop :=
  forall i, (i < n P)%nat -> exists q : nat, INR k * z i = INR q * d P t.

(* Demand t can be served in k-ths, at a charge of at most r times what it cost. *)
Definition affordable (P : problem) (m : table) (k : nat) (r : R) (t : nat) : Prop :=
  exists z, in_pieces P k t z /\ offer P m t z (r * own_cost P m t).

(* "The charges add up." A demand with one supplier is left alone. *)
Lemma round_all P m k r : scale P -> valid P m -> fifo P (plan_of P m) -> 1 <= r ->
  (forall t, (t < n P)%nat -> is_split P m t = true -> affordable P m k r t) ->
  exists z, valid P z /\ uses_only P m z /\ consecutive k P (plan_of P z) /\
    cost P z <= r * cost P m.
Proof.
  intros hS hm hF hr splits.
  assert (each : forall t, (t < n P)%nat -> affordable P m k r t).
  { intros t ht. destruct (is_split P m t) eqn:split_t; auto. exists (column m t). split.
    - intros i hi. unfold column. destruct (unsplit_whole P m t i hm split_t hi ht) as [->| ->].
      + exists O. simpl. lra.
      + now exists k.
    - eapply offer_weaken; [now apply offer_unchanged|].
      pose proof (own_cost_nonneg P m hS hm t ht). nra. }
  apply (finite_choice (fun _ => 0)) in each as [served each]. set (z := fun i t => served t i).
  assert (offers : forall t, (t < n P)%nat -> offer P m t (column z t) (r * own_cost P m t))
    by apply each.
  destruct (offers_valid P m hm z _ offers) as [hz support].
  exists z. split; [|split; [|split; [split|]]]; auto.
  - now apply (fifo_uses_only P (plan_of P m)).
  - intros i t hi ht. now apply (each t ht).
  - rewrite (costs_add_up P m hS), sum_scal. now apply charges_add_up with (m := m).
Qed.

(* An absent middle supplier gets nothing, if we make it dear enough. *)
Lemma rounding_with_absent k y1 y2 y3 c1 c2 c3 : (1 <= k)%nat ->
  0 <= y1 -> 0 <= y2 -> 0 <= y3 -> y1 + y2 + y3 = INR k -> 0 <= c1 -> 0 <= c2 -> 0 <= c3 ->
  exists z1 z2 z3 e1 e2 e3, rounding k y1 y2 y3 z1 z2 z3 e1 e2 e3 /\
    (y2 = 0 -> z2 = O /\ e2 = 0) /\
    c1 * e1 + c2 * e2 + c3 * e3 <= rho k * (c1 * y1 + c2 * y2 + c3 * y3).
Proof.
  intros hk hy1 hy2 hy3 total hc1 hc2 hc3. destruct (Req_dec y2 0) as [->|present].
  - set (T := rho k * (c1 * y1 + c3 * y3)). set (dear := Rmax 0 T + 1).
    assert (hdear : 0 < dear /\ T < dear) by (unfold dear, Rmax; destruct Rle_dec; lra).
    destruct (rounding_lemma k y1 0 y3 c1 dear c3)
      as (z1 & z2 & z3 & e1 & e2 & e3 & (count & first & last & mid) & cheap); auto; try lra.
    replace (rho k * _) with T in cheap by (unfold T; lra).
    assert (covered : 0 <= e2 /\ INR z2 <= e2).
    { destruct mid as [[sign gain]|[-> ->]]; simpl; lra. }
    assert (nothing : z2 = O).
    { apply Nat.lt_1_r, INR_lt, Rmult_lt_reg_l with dear; [lra|]. simpl.
      pose proof (Rmult_le_pos c1 e1 hc1 (proj1 first)).
      pose proof (Rmult_le_pos c3 e3 hc3 (proj1 last)).
      pose proof (Rmult_le_compat_l dear _ _ ltac:(lra) (proj2 covered)). lra. }
    exists z1, z2, z3, e1, 0, e3. split; [|split; auto].
    + split; [|split; [|split]]; auto. right. split; [assumption|lra].
    + pose proof (Rmult_le_pos dear e2 ltac:(lra) (proj1 covered)). unfold T in cheap. lra.
  - destruct (rounding_lemma k y1 y2 y3 c1 c2 c3) as (z1 & z2 & z3 & e1 & e2 & e3 & found); auto.
    exists z1, z2, z3, e1, e2, e3. tauto.
Qed.

Section Demand.
Variables (P : problem) (m : table) (j k : nat).
Hypotheses (hS : scale P) (is_linear : linear_backlog P) (hm : valid P m).
Hypotheses (hj : (j < n P)%nat) (split_j : is_split P m j = true) (hk : (1 <= k)%nat).
Local Notation u := (first_lot P m j).
Local Notation v := (pool_lot P m j).
Local Notation w := (last_lot P m j).
Local Notation c i := (unit_cost P m i j).

(* "Count it in pieces." *)
Variables piece y1 y2 y3 : R.
Hypotheses (hpiece : 0 < piece) (demand : piece * INR k = d P j).
Hypothesis first : y1 * piece = m u j.
Hypothesis mid : y2 * piece = pooled P m j.
Hypothesis last : y3 * piece = m w j.

Let rounded z1 z2 z3 := three P m j (INR z1 * piece) (INR z2 * piece) (INR z3 * piece).

Lemma rounded_in_pieces z1 z2 z3 : in_pieces P k j (rounded z1 z2 z3).
Proof.
  intros i hi. rewrite <- demand.
  exists ((if i =? u then z1 else 0) + (if i =? v then z2 else 0) + (if i =? w then z3 else 0))%nat.
  rewrite !plus_INR. unfold rounded, three, only. cases; simpl INR; lra.
Qed.

Lemma covers_units y z e : covers y z e ->
  0 <= INR z * piece <= (y + e) * piece /\ y * piece <= (y + e) * piece.
Proof.
  intros [sign gain]. pose proof (pos_INR z).
  repeat split; [apply Rmult_le_pos|apply Rmult_le_compat_r..]; lra.
Qed.

Lemma charge_at_unit_cost i z paid : (i < n P)%nat -> z <= paid ->
  goods P m i j * paid + delay P m i j * z <= c i * paid.
Proof.
  intros hi covered. rewrite unit_cost_parts by auto.
  apply (Rmult_le_compat_l _ _ _ (delay_nonneg P m hS hm i j hi hj)) in covered. lra.
Qed.

Lemma rounded_offer z1 z2 z3 e1 e2 e3 :
  rounding k y1 y2 y3 z1 z2 z3 e1 e2 e3 -> 0 <= y2 -> (y2 = 0 -> z2 = O /\ e2 = 0) ->
  offer P m j (rounded z1 z2 z3) ((c u * (y1 + e1) + c v * (y2 + e2) + c w * (y3 + e3)) * piece).
Proof.
  intros (count & cover1%covers_units & cover3%covers_units & cover2) hy2 absent.
  pose proof (pool_places P m j hj split_j) as places.
  assert (second : INR z2 * piece = 0 /\ (y2 + e2) * piece = 0 \/
    0 <= INR z2 * piece <= (y2 + e2) * piece /\ 0 < pooled P m j <= (y2 + e2) * piece).
  { destruct hy2 as [present| <-].
    - destruct cover2 as [cover2%covers_units|[-> ->]]; [right|left; simpl; lra].
      pose proof (Rmult_lt_0_compat _ _ present hpiece). lra.
    - left. destruct absent as [-> ->]; simpl; lra. }
  eapply offer_weaken.
  - apply (three_offer P m j hm hj split_j _ _ _
             ((y1 + e1) * piece) ((y2 + e2) * piece) ((y3 + e3) * piece)); try assumption.
    + rewrite <- demand, <- count, !plus_INR. lra.
    + lra.
    + lra.
    + now left.
  - pose proof (charge_at_unit_cost u _ _ ltac:(lia) (proj2 (proj1 cover1))).
    pose proof (charge_at_unit_cost w _ _ ltac:(lia) (proj2 (proj1 cover3))).
    pose proof (charge_at_unit_cost v (INR z2 * piece) ((y2 + e2) * piece) ltac:(lia) ltac:(lra)).
    lra.
Qed.

Lemma round_counted : 0 <= y1 -> 0 <= y2 -> 0 <= y3 -> affordable P m k (1 + rho k) j.
Proof.
  intros hy1 hy2 hy3. pose proof (pool_places P m j hj split_j) as places.
  assert (total : y1 + y2 + y3 = INR k).
  { pose proof (pool_sum P m j hm hj split_j). apply Rmult_eq_reg_r with piece; lra. }
  destruct (rounding_with_absent k y1 y2 y3 (c u) (c v) (c w))
    as (z1 & z2 & z3 & e1 & e2 & e3 & rounds & absent & cheap);
    auto; try (apply unit_cost_nonneg; auto; lia).
  exists (rounded z1 z2 z3). split; [apply rounded_in_pieces|].
  apply (offer_weaken _ _ _ _ _ _ (rounded_offer _ _ _ _ _ _ rounds hy2 absent)).
  pose proof (pool_cheaper P m j hm hj split_j) as own. rewrite <- first, <- mid, <- last in own.
  destruct (rho_spec k hk) as (_ & _ & _ & hr & _).
  apply (Rmult_le_compat_l (1 + rho k)) in own; [|lra].
  apply (Rmult_le_compat_r piece) in cheap; lra.
Qed.
End Demand.

Lemma round_demand P m j k : scale P -> linear_backlog P -> valid P m ->
  (j < n P)%nat -> is_split P m j = true -> (1 <= k)%nat -> affordable P m k (1 + rho k) j.
Proof.
  intros hS is_linear hm hj split_j hk.
  pose proof (split_demand_positive P m j hm hj split_j) as hd.
  destruct (ends_positive P m j hm hj split_j) as [first last].
  destruct (quotient (d P j) (INR k)) as (piece & [hpiece| <-] & demand);
    [lra|now apply lt_0_INR| |lra].
  destruct (quotient _ piece (Rlt_le _ _ first) hpiece) as (y1 & hy1 & count1).
  destruct (quotient _ piece (pooled_nonneg P m j hm hj split_j) hpiece) as (y2 & hy2 & count2).
  destruct (quotient _ piece (Rlt_le _ _ last) hpiece) as (y3 & hy3 & count3).
  now apply round_counted with piece y1 y2 y3.
Qed.

Lemma pieces_with_proof : pieces_with.
Proof.
  intros k hk. fold (rho k). destruct (rho_spec k hk) as (_ & _ & _ & hr & _).
  apply within_from_fifo; [lra|]. intros P X m is_linear (_ & hS & _) hm _ hF.
  apply round_all; auto; [lra|]. intros t ht split_t. now apply round_demand.
Qed.

Lemma pieces_proof : pieces.
Proof.
  intros k hk. apply (within_no_bans _ (fun P _ => linear_backlog P)); auto.
  now apply pieces_with_proof.
Qed.

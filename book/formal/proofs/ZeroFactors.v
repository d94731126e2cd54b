(* The theorems of "Zero-inventory plans" and "Zero inventory with one tariff", and their cases by
   hand. *)
From Ells Require Export ZeroMoves.

Lemma root_two : sqrt 2 * sqrt 2 = 2 /\ 1.41 < sqrt 2 < 1.42.
Proof.
  pose proof (sqrt_sqrt 2 ltac:(lra)) as square. pose proof (sqrt_pos 2) as sign.
  repeat split; nra.
Qed.

(* Trim the plan, merge its lots, and round what is left. *)
Lemma within_by_rounding n shop F price rho x : priced n shop F price -> 0 <= rho ->
  (forall y, irreducible n shop F price y ->
     reached shop F price n ((1 + rho) * outlay shop F price y n)) ->
  meets_demand n shop x ->
  exists z, meets_demand n shop z /\ orders_when_empty n shop z /\
    site_cost n shop z <= (1 + rho) * site_cost n shop x.
Proof.
  intros data sign rounding meets.
  destruct (trim n shop x (priced_sound _ _ _ _ data) meets) as (trimmed & enough & cheap).
  destruct (some_irreducible n shop F price trimmed enough) as (y & final & cheaper).
  destruct (rounding y final) as (z & enough_z & empty & bound).
  exists z. split; [apply enough_z | split; [assumption |]].
  rewrite (cost_is_outlay shop F price n data) in cheap |- * by assumption.
  apply (Rle_trans _ _ _ bound), Rmult_le_compat_l; lra.
Qed.

Lemma four_thirds_proof : four_thirds.
Proof.
  intros n shop x sound. replace (4 / 3) with (1 + 1 / 3) by lra.
  assert (data : priced n shop (tariff shop) (fun _ => 0)).
  { split; [assumption | apply sound | intros; lra ..]. }
  apply (within_by_rounding _ _ _ _ _ _ data); [lra |].
  intros y final. apply rounded; [assumption | assumption | lra |].
  intros i. apply a_third_pays; auto. lra.
Qed.

Lemma one_tariff_zero_inventory_proof : one_tariff_zero_inventory.
Proof.
  intros n shop x (sound & F & price & scale & tariffs). pose proof root_two.
  replace ((1 + sqrt 2) / 2) with (1 + (sqrt 2 - 1) / 2) by lra.
  assert (data : priced n shop (fun _ => F) price).
  { split; auto; intros; now apply tariffs. }
  apply (within_by_rounding _ _ _ _ _ _ data); [lra |].
  intros y final. apply rounded; [assumption | assumption | lra |].
  intros i. apply one_tariff_pays; auto; lra.
Qed.

Lemma stationary_has_one_tariff : stationary_is_one_tariff.
Proof.
  intros n shop [sound same]. split; [assumption |]. destruct n as [| n].
  - exists (fun _ => 0), (fun _ => 0). split; [| lia]. split; [reflexivity |]. intros. split; lra.
  - exists (tariff shop 0), (fun _ => 0). split; [apply sound; lia |].
    intros t early _. split; [lra |]. intros q _.
    destruct (same t early) as (_ & _ & ->). lra.
Qed.

Lemma within_narrower (kind wider : nat -> site -> Prop) r :
  (forall n shop, kind n shop -> wider n shop) ->
  zero_inventory_within wider r -> zero_inventory_within kind r.
Proof. intros included bound n shop x of_kind. now apply bound, included. Qed.

Lemma one_tariff_within r : (1 + sqrt 2) / 2 <= r -> zero_inventory_within one_tariff_and_prices r.
Proof.
  intros large n shop x same meets.
  destruct (one_tariff_zero_inventory_proof n shop x same meets) as (z & meets_z & empty & cheap).
  exists z. split; [assumption | split; [assumption |]].
  apply (Rle_trans _ _ _ cheap), Rmult_le_compat_r; [| assumption].
  apply site_cost_nonneg; [apply same | assumption].
Qed.

Lemma quoted_stationary_factor_proof : quoted_stationary_factor.
Proof.
  pose proof root_two. split.
  - apply one_tariff_within. lra.
  - exists ((1 + sqrt 2) / 2). split; [lra | apply one_tariff_zero_inventory_proof].
Qed.

(* ---- Two periods ---- *)

Definition first_then {T} (first later : T) (t : nat) : T :=
  match t with O => first | _ => later end.

Lemma two_period_plan shop a b : (forall t, can_order shop t) -> 0 <= a -> 0 <= b ->
  demand shop 0 <= a -> demand shop 0 + demand shop 1 <= a + b ->
  meets_demand 2 shop (first_then a b).
Proof.
  intros open a_sign b_sign first both t early. unfold on_hand.
  destruct t as [| [| t]]; [| | lia]; simpl; repeat split; auto; lra.
Qed.

(* One order for everything, or one in each period. *)
Lemma two_period_choices shop z : meets_demand 2 shop z -> orders_when_empty 2 shop z ->
  z 1%nat = 0 /\ demand shop 0 + demand shop 1 <= z 0%nat \/
  z 0%nat = demand shop 0 /\ demand shop 1 <= z 1%nat.
Proof.
  intros meets empty. destruct (meets 1%nat) as (_ & _ & covered); [lia |].
  specialize (empty 1%nat ltac:(lia)). unfold on_hand in *. simpl in *. lra.
Qed.

(* A price for each unit, with a minimum order. *)
Definition at_least (price least q : R) : R := if Rle_dec q 0 then 0 else price * Rmax q least.

Lemma at_least_scale price least : 0 <= price -> 0 <= least ->
  economies_of_scale (at_least price least).
Proof.
  intros price_sign least_sign. unfold at_least. split; [destruct Rle_dec; lra |].
  intros a b range. split.
  - unfold Rmax. repeat destruct Rle_dec; nra.
  - intros positive. destruct (Rle_dec b 0), (Rle_dec a 0); try lra.
    assert (cross : Rmax b least * a <= Rmax a least * b).
    { unfold Rmax. repeat destruct Rle_dec; nra. }
    apply (Rmult_le_compat_l price) in cross; [| assumption].
    apply Rmult_le_reg_r with (a * b); [now apply Rmult_lt_0_compat; lra |].
    field_simplify; lra.
Qed.

Ltac price_by_hand :=
  unfold site_cost, on_hand; simpl; unfold at_least, Rmax; repeat destruct Rle_dec.

Lemma small_epsilon bound : 0 < bound -> exists e, 0 < e <= 0.1 /\ e < bound.
Proof.
  intros positive. exists (Rmin 0.1 (bound / 2)). unfold Rmin. destruct Rle_dec; lra.
Qed.

(* The worst case for 4/3. *)
Definition worst_for_any (e : R) : site := {|
  demand := first_then e 1;
  holding _ := 0;
  tariff := first_then (at_least 2 (1 / 2 + e)) (at_least 1 (1 / 2));
  can_order _ := True
|}.

Lemma four_thirds_is_tight_proof : four_thirds_is_tight.
Proof.
  intros r small bound.
  destruct (small_epsilon (4 / 3 - r)) as (e & range & tiny); [lra |].
  set (shop := worst_for_any e). set (x := first_then (1 / 2 + e) (1 / 2)).
  destruct (bound 2%nat shop x) as (z & meets & empty & cheap).
  - intros [| t] _; simpl; (split; [lra | split; [lra | apply at_least_scale; lra]]).
  - apply two_period_plan; simpl; auto; lra.
  - assert (split_cost : site_cost 2 shop x = 3 / 2 + 2 * e) by (price_by_hand; lra).
    assert (whole_cost : 2 + 2 * e <= site_cost 2 shop z).
    { pose proof (two_period_choices shop z meets empty) as choices. simpl in choices.
      price_by_hand; lra. }
    rewrite split_cost in cheap. clear - cheap whole_cost range tiny. nra.
Qed.

(* The worst case with one tariff, where a is sqrt 2 - 1. *)
Definition worst_for_one (a e : R) : site := {|
  demand := first_then e 1;
  holding _ := a;
  tariff _ := at_least 1 (a + e);
  can_order _ := True
|}.

Lemma stationary_is_tight r : r < (1 + sqrt 2) / 2 -> ~ zero_inventory_within stationary r.
Proof.
  intros small bound. destruct root_two as [square size].
  destruct (small_epsilon ((1 + sqrt 2) / 2 - r)) as (e & range & tiny); [lra |].
  remember (sqrt 2 - 1) as a eqn:a_eq. replace (sqrt 2) with (1 + a) in * by lra. clear a_eq.
  set (shop := worst_for_one a e). set (x := first_then (a + e) (1 - a)).
  destruct (bound 2%nat shop x) as (z & meets & empty & cheap).
  - split; [| now intros t _].
    intros [| t] _; simpl; (split; [lra | split; [lra | apply at_least_scale; lra]]).
  - apply two_period_plan; simpl; auto; lra.
  - assert (split_cost : site_cost 2 shop x = 2 - 2 * a + e) by (price_by_hand; lra).
    assert (whole_cost : 1 + a + e <= site_cost 2 shop z).
    { destruct (two_period_choices shop z meets empty) as [[orders covered] | [orders covered]];
        simpl in orders, covered; apply Rle_minus in covered;
        pose proof (Rmult_le_compat_l a _ _ ltac:(lra) covered) as surplus;
        unfold site_cost, on_hand; simpl; rewrite orders; price_by_hand; lra. }
    rewrite split_cost in cheap. clear - cheap whole_cost range tiny square size.
    apply (Rmult_lt_compat_r (2 - 2 * a + e)) in tiny; [nra | lra].
Qed.

Lemma one_tariff_zero_inventory_is_tight_proof : one_tariff_zero_inventory_is_tight.
Proof.
  intros r small. split; [now apply stationary_is_tight |].
  intros bound.
  now apply (stationary_is_tight r), (within_narrower _ _ _ stationary_has_one_tariff).
Qed.

(* ---- Trucks ---- *)

Lemma loads_exactly k r : IZR k - 1 < r <= IZR k -> IZR (1 - up (- r)) = IZR k.
Proof.
  intros range. rewrite <- (tech_up (- r) (1 - k)); rewrite ?minus_IZR; lra.
Qed.

Lemma loads_above k r : IZR k < r -> IZR (k + 1) <= IZR (1 - up (- r)).
Proof.
  intros above. apply IZR_le, Zlt_le_succ, lt_IZR. rewrite minus_IZR.
  pose proof (archimed (- r)). lra.
Qed.

Lemma four_thirds_needs_scale_proof : four_thirds_needs_scale.
Proof.
  split; split.
  - exists (first_then 10 1). split; [apply two_period_plan; simpl; auto; lra |].
    unfold site_cost. simpl. unfold by_the_load. rewrite !(loads_exactly 1); lra.
  - intros x meets. destruct (meets 1%nat) as (_ & _ & covered); [lia |].
    unfold site_cost, on_hand in *. simpl in *. unfold by_the_load. rewrite !minus_IZR.
    pose proof (archimed (- (x 0%nat / 10))). pose proof (archimed (- (x 1%nat / 1))). lra.
  - exists (first_then 1 10). split; [split |].
    + apply two_period_plan; simpl; auto; lra.
    + intros [| [| t]] early; [| | lia]; right; unfold on_hand; simpl; lra.
    + unfold site_cost. simpl. unfold by_the_load.
      rewrite (loads_exactly 1 (1 / 10)), (loads_exactly 10); lra.
  - intros z [meets empty]. unfold site_cost. simpl. unfold by_the_load.
    destruct (two_period_choices _ z meets empty) as [[-> covered] | [-> covered]];
      simpl demand in *.
    + pose proof (loads_above 1 (z 0%nat / 10) ltac:(lra)) as two_loads.
      rewrite (loads_exactly 0 (0 / 1)) by lra. rewrite plus_IZR in two_loads. lra.
    + pose proof (loads_above 9 (z 1%nat / 1) ltac:(lra)) as ten_loads.
      rewrite (loads_exactly 1 (1 / 10)) by lra. rewrite plus_IZR in ten_loads. lra.
Qed.

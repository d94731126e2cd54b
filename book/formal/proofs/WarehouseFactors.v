(* "One warehouse, many retailers": round each retailer by itself, at the warehouse's prices. *)
From Ells Require Export ZeroFactors WarehousePrices.

(* A retailer that pays the warehouse's prices, and can order only when the warehouse supplies. *)
Definition surcharged (shop : site) (price : nat -> R) (supplies : nat -> Prop) : site := {|
  demand := demand shop;
  holding := holding shop;
  tariff t q := tariff shop t q + price t * q;
  can_order t := can_order shop t /\ supplies t
|}.

Definition bears_surcharges (kind : nat -> site -> Prop) : Prop :=
  forall n shop price supplies, kind n shop -> (forall t, (t < n)%nat -> 0 <= price t) ->
    kind n (surcharged shop price supplies).

Lemma any_tariffs_surcharged : bears_surcharges any_tariffs.
Proof.
  intros n shop price supplies sound signs t early. specialize (signs t early).
  destruct (sound t early) as (need & rate & free & scale). simpl.
  split; [assumption | split; [assumption | split; [lra |]]].
  intros a b range. destruct (scale a b range) as [rises average]. split; [nra |].
  intros positive. specialize (average positive).
  rewrite !Rdiv_plus_distr. unfold Rdiv in *. rewrite !Rinv_r_simpl_l; lra.
Qed.

Lemma one_tariff_surcharged : bears_surcharges one_tariff_and_prices.
Proof.
  intros n shop price supplies (sound & F & own & scale & tariffs) signs.
  split; [now apply any_tariffs_surcharged |].
  exists F, (fun t => own t + price t). split; [assumption |].
  intros t early [allowed _]. destruct (tariffs t early allowed) as [own_sign split].
  specialize (signs t early). split; [lra |]. intros q sign. simpl. rewrite split; lra.
Qed.

Lemma surcharged_meets n shop price supplies x :
  meets_demand n (surcharged shop price supplies) x <->
  meets_demand n shop x /\ forall t, (t < n)%nat -> x t = 0 \/ supplies t.
Proof.
  unfold meets_demand, on_hand. cbn [surcharged demand can_order]. split.
  - intros meets. split; intros t early; specialize (meets t early); tauto.
  - intros [meets supplied] t early.
    specialize (meets t early). specialize (supplied t early). tauto.
Qed.

Lemma surcharged_costs n W price supplies xs :
  sum 0 (retailers W) (fun k => site_cost n (surcharged (retailer W k) price supplies) (xs k))
  = sum 0 (retailers W) (fun k => site_cost n (retailer W k) (xs k))
    + sum 0 n (fun t => price t * demand (warehouse W xs) t).
Proof.
  rewrite (sum_ext n _ (fun t => sum 0 (retailers W) (fun k => price t * xs k t)))
    by (intros; apply sum_scal).
  rewrite (sum_swap n), sum_plus. apply sum_ext. intros k _.
  unfold site_cost. rewrite sum_plus. apply sum_ext. intros t _.
  unfold on_hand. cbn [surcharged demand tariff holding]. lra.
Qed.

Lemma shipments_nonneg n W xs t : (t < n)%nat ->
  (forall k, (k < retailers W)%nat -> meets_demand n (retailer W k) (xs k)) ->
  0 <= demand (warehouse W xs) t.
Proof. intros early meet. apply sum_nonneg. intros k known. now apply (meet k known). Qed.

(* A factor for one site is a factor for the network. *)
Theorem network_from_sites cross_dock kind r : bears_surcharges kind -> 1 <= r ->
  zero_inventory_within kind r -> network_within cross_dock kind r.
Proof.
  intros bears large bound n W y xs [costs kinds] (meets & dock & meet).
  destruct (some_offer cross_dock n (warehouse W xs) y) as (fixed & price & supplies & terms);
    try assumption; try apply costs; eauto using shipments_nonneg.
  destruct terms as [fixed_sign price_sign used paid kept].
  set (shop k := surcharged (retailer W k) price supplies).
  destruct (finite_choice (fun _ => 0) (retailers W) (fun k z =>
    meets_demand n (shop k) z /\ orders_when_empty n (shop k) z /\
    site_cost n (shop k) z <= r * site_cost n (shop k) (xs k))) as [zs rounded].
  { intros k known. apply bound; [apply bears; auto |].
    apply surcharged_meets. split; [now apply meet |].
    intros t early. destruct (used t early) as [none | supplied]; [left | now right].
    apply Rle_antisym; [| now apply (meet k known)].
    rewrite <- none. apply (sum_term _ (fun k => xs k t)); [| assumption].
    intros other known_other. now apply (meet other known_other). }
  assert (new_meet : forall k, (k < retailers W)%nat ->
    meets_demand n (retailer W k) (zs k) /\ forall t, (t < n)%nat -> zs k t = 0 \/ supplies t).
  { intros k known. now apply (surcharged_meets n _ price), rounded. }
  destruct (kept (demand (warehouse W zs))) as (y' & meets' & dock' & empty' & cheap).
  { intros t early. split; [apply (shipments_nonneg n); [assumption | apply new_meet] |].
    destruct (classic (supplies t)) as [| not_supplied]; [now right | left].
    apply sum_zero. intros k known. now destruct (proj2 (new_meet k known) t early). }
  change (with_demand (warehouse W xs) (demand (warehouse W zs))) with (warehouse W zs) in cheap.
  exists y', zs. split; [| split].
  - split; [assumption | split; [assumption | apply new_meet]].
  - split; [assumption | apply rounded].
  - assert (total : sum 0 (retailers W) (fun k => site_cost n (shop k) (zs k))
                    <= r * sum 0 (retailers W) (fun k => site_cost n (shop k) (xs k))).
    { rewrite sum_scal. apply sum_le, rounded. }
    unfold shop in total. rewrite !surcharged_costs in total.
    apply (Rmult_le_compat_l r) in paid; [| lra].
    apply (Rmult_le_compat_r fixed) in large; [| assumption].
    unfold network_cost. lra.
Qed.

Lemma warehouse_four_thirds_proof : warehouse_four_thirds.
Proof.
  intros cross_dock.
  apply network_from_sites; [apply any_tariffs_surcharged | lra | apply four_thirds_proof].
Qed.

Lemma one_tariff_network cross_dock r : (1 + sqrt 2) / 2 <= r ->
  network_within cross_dock one_tariff_and_prices r.
Proof.
  intros large. pose proof root_two.
  apply network_from_sites; [apply one_tariff_surcharged | lra | now apply one_tariff_within].
Qed.

Lemma warehouse_one_tariff_proof : warehouse_one_tariff.
Proof. intros cross_dock. apply one_tariff_network. lra. Qed.

Lemma warehouse_quoted_factor_proof : warehouse_quoted_factor.
Proof. intros cross_dock. pose proof root_two. apply one_tariff_network. lra. Qed.

(* ---- Tightness, and that the hypotheses can be met ---- *)

(* The warehouse buys what it ships. *)
Lemma pass_through cross_dock n W xs : (forall t, warehouse_can_order W t) ->
  (forall k, (k < retailers W)%nat -> meets_demand n (retailer W k) (xs k)) ->
  network_plan cross_dock n W (demand (warehouse W xs)) xs.
Proof.
  intros open meet. split; [| split; [| assumption]].
  - intros t early. split; [now apply (shipments_nonneg n) | split; [right; apply open |]].
    unfold on_hand. lra.
  - intros _ t _. unfold on_hand. lra.
Qed.

Definition free_warehouse (shop : site) : network := {|
  retailers := 1;
  retailer _ := shop;
  warehouse_tariff _ _ := 0;
  warehouse_holding _ := 0;
  warehouse_can_order _ := True
|}.

Lemma free_warehouse_cost n shop y xs :
  network_cost n (free_warehouse shop) y xs = site_cost n shop (xs 0%nat).
Proof.
  unfold network_cost, site_cost at 1. rewrite sum_zero; [| intros]; simpl; lra.
Qed.

Lemma sites_from_network cross_dock kind r :
  network_within cross_dock kind r -> zero_inventory_within kind r.
Proof.
  intros bound n shop x of_kind meets. set (W := free_warehouse shop).
  destruct (bound n W (demand (warehouse W (fun _ => x))) (fun _ => x))
    as (y & zs & (_ & _ & meet) & [_ empty] & cheap).
  - split; [| auto]. intros t _. unfold concave_tariff, never_falls. simpl.
    repeat split; intros; lra.
  - apply pass_through; simpl; auto.
  - unfold W in cheap. rewrite !free_warehouse_cost in cheap.
    exists (zs 0%nat). split; [apply (meet 0%nat) | split; [apply (empty 0%nat) |]]; auto.
Qed.

Lemma warehouse_factors_are_tight_proof : warehouse_factors_are_tight.
Proof.
  intros cross_dock r. split; intros small.
  - intros bound%sites_from_network. now apply (four_thirds_is_tight_proof r).
  - destruct (one_tariff_zero_inventory_is_tight_proof r small).
    now split; intros bound%sites_from_network.
Qed.

Lemma warehouse_hypotheses_can_be_met_proof : warehouse_hypotheses_can_be_met.
Proof.
  split.
  - intros setup price setup_sign price_sign. split; [destruct Rle_dec; lra | split].
    + intros a b range. repeat destruct Rle_dec; nra.
    + intros a b w a_sign b_sign weight.
      set (F q := if Rle_dec q 0 then 0 else setup + price * q).
      change (w * F a + (1 - w) * F b <= F (w * a + (1 - w) * b)).
      assert (below : forall v q, 0 <= v -> 0 <= q -> v * F q <= v * (setup + price * q)).
      { intros v q v_sign q_sign. apply Rmult_le_compat_l; [assumption |].
        unfold F. destruct Rle_dec; nra. }
      assert (vanishes : forall v q, 0 <= v -> v * q <= 0 -> v * F q = 0).
      { intros v q v_sign none. unfold F. destruct Rle_dec; [lra |]. replace v with 0; nra. }
      assert (0 <= w * a /\ 0 <= (1 - w) * b) by (split; apply Rmult_le_pos; lra).
      unfold F at 3. destruct Rle_dec.
      * rewrite !vanishes; lra.
      * pose proof (below w a). pose proof (below (1 - w) b). lra.
  - intros cross_dock n W [_ kinds] open. eexists. exists (fun k => demand (retailer W k)).
    apply pass_through; [assumption |]. intros k known t early.
    destruct (kinds k known) as [sound same].
    split; [now apply sound | split; [right; now apply same | unfold on_hand; lra]].
Qed.

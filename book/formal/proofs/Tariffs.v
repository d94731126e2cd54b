(* The costs that the examples use have economies of scale. *)
From Ells Require Export Instances Permitted.

(* The definition, with the fractions cleared. *)
Lemma scale_by_products F : F 0 = 0 -> never_falls F ->
  (forall a b, 0 < a <= b -> F b * a <= F a * b) -> economies_of_scale F.
Proof.
  intros free monotone products. split; [assumption|]. intros a b hab. split; [auto|].
  intros positive. apply (Rmult_le_reg_r (a * b)); [apply Rmult_lt_0_compat; lra|].
  replace (F b / b * (a * b)) with (F b * a) by (field; lra).
  replace (F a / a * (a * b)) with (F a * b) by (field; lra).
  apply products. lra.
Qed.

Lemma rate_scale price : 0 <= price -> economies_of_scale (rate price).
Proof. intros hp. apply scale_by_products; unfold never_falls, rate; intros; nra. Qed.

Lemma rate_linear price : linear (rate price).
Proof. intros q _. unfold rate. lra. Qed.

Lemma rate_dearer old young : young <= old -> dearer (rate old) (rate young).
Proof. intros order a b e _ _ he. unfold rate. nra. Qed.

Lemma tariff_none setup price minimum q : q <= 0 -> tariff setup price minimum q = 0.
Proof. unfold tariff. destruct Rle_dec; lra. Qed.

Lemma tariff_some setup price minimum q : 0 < q ->
  tariff setup price minimum q = setup + price * Rmax q minimum.
Proof. unfold tariff. destruct Rle_dec; lra. Qed.

Lemma tariff_scale setup price minimum : 0 <= setup -> 0 <= price ->
  economies_of_scale (tariff setup price minimum).
Proof.
  intros hs hp. apply scale_by_products.
  - apply tariff_none. lra.
  - intros a b hab. unfold tariff, Rmax. repeat destruct Rle_dec; nra.
  - intros a b hab. rewrite !tariff_some by lra.
    assert (billed : Rmax b minimum * a <= Rmax a minimum * b).
    { unfold Rmax. repeat destruct Rle_dec; nra. }
    nra.
Qed.

Lemma tariff_covers price minimum q : 0 <= price -> 0 <= q -> price * q <= tariff 0 price minimum q.
Proof. intros hp hq. unfold tariff, Rmax. repeat destruct Rle_dec; nra. Qed.

(* All that a lower bound needs to know of a minimum order. *)
Lemma tariff_bounds price minimum q : 0 <= price -> 0 <= q ->
  price * q <= tariff 0 price minimum q /\ (q = 0 \/ price * minimum <= tariff 0 price minimum q).
Proof.
  intros hp hq. split; [now apply tariff_covers|].
  unfold tariff, Rmax. repeat destruct Rle_dec; nra.
Qed.

Lemma tiers_scale first limit second : 0 <= second <= first -> 0 <= limit ->
  economies_of_scale (tiers first limit second).
Proof.
  intros prices hl. apply scale_by_products; unfold tiers.
  - rewrite Rmin_left; lra.
  - intros a b hab. unfold Rmin. repeat destruct Rle_dec; nra.
  - intros a b hab.
    assert (dear_part : Rmin b limit * a <= Rmin a limit * b).
    { unfold Rmin. repeat destruct Rle_dec; nra. }
    nra.
Qed.

Lemma rate_dearer_than_tiers price first limit second : second <= first <= price ->
  dearer (rate price) (tiers first limit second).
Proof.
  intros prices a b e ha hb he. unfold rate, tiers, Rmin. repeat destruct Rle_dec; nra.
Qed.

(* The cheaper of two offers, as in an all-units discount. *)
Lemma cheaper_scale F G : economies_of_scale F -> economies_of_scale G ->
  economies_of_scale (fun q => Rmin (F q) (G q)).
Proof.
  intros [freeF hF] [freeG hG]. split; [rewrite freeF, freeG; now apply Rmin_left; right|].
  intros a b hab. destruct (hF a b hab) as [riseF fallF], (hG a b hab) as [riseG fallG]. split.
  - unfold Rmin. repeat destruct Rle_dec; lra.
  - intros positive. specialize (fallF positive). specialize (fallG positive).
    assert (0 < / b) by (apply Rinv_0_lt_compat; lra).
    unfold Rmin, Rdiv in *. repeat destruct Rle_dec; nra.
Qed.

(* Most examples hold and wait at rates that depend on the period alone. *)
Lemma rates_by_period P (h b : nat -> R) : shares P -> assumption_1 P ->
  (forall t, (t < n P)%nat -> economies_of_scale (C P t) /\ 0 <= h t /\ 0 <= b t) ->
  (forall i t, H P i t = rate (h t) /\ B P i t = rate (b t)) -> hypotheses_as_printed P.
Proof.
  intros has_shares first costs rates. split; [assumption|]. split; [|split; [assumption|]].
  - intros i t hit. destruct (rates i t) as [-> ->], (costs t) as (ordering & hh & hb); [lia|].
    auto using rate_scale.
  - intros i j t _ _. destruct (rates i t) as [-> ->], (rates j t) as [-> ->].
    split; apply rate_dearer; lra.
Qed.

Lemma no_loss_shares P : (forall i t, alpha P i t = 0) -> shares P.
Proof. intros none i t _. rewrite none. lra. Qed.

Lemma no_loss_assumption_1 P : (forall i t, alpha P i t = 0) -> assumption_1 P.
Proof. intros none i j t _ _. rewrite !none. lra. Qed.

Lemma lossless_rates P (h b : nat -> R) : (forall i t, alpha P i t = 0) ->
  (forall t, (t < n P)%nat -> economies_of_scale (C P t) /\ 0 <= h t /\ 0 <= b t) ->
  (forall i t, H P i t = rate (h t) /\ B P i t = rate (b t)) -> hypotheses_as_printed P.
Proof. intros none. apply rates_by_period; auto using no_loss_shares, no_loss_assumption_1. Qed.

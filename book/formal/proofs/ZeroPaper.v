(* "Zero-inventory plans", section "The theorem": all stock is alike, so a plan is its orders. *)
From Ells Require Export ZeroInventoryPaper Permitted ZeroFactors.

Lemma telescope (f : nat -> R) k : sum 0 k (fun i => f (S i) - f i) = f k - f 0%nat.
Proof. induction k; simpl; lra. Qed.

Section Agreement.
Variables (P : problem) (X : bans) (shop : site).
Hypothesis same : describes P X shop.

Lemma same_demand t : (t < n P)%nat -> d P t = demand shop t.
Proof. intros early. apply (same t t). lia. Qed.

Lemma same_closing t : (t < n P)%nat -> closed X t = false <-> can_order shop t.
Proof. intros early. apply (same t t). lia. Qed.

Lemma no_loss i t : (i <= t < n P)%nat -> alpha P i t = 0.
Proof. apply same. Qed.

(* ---- From a plan to its orders ---- *)

Section FromPlan.
Variable p : plan.
Hypothesis allowed : feasible_with P X p.
Let balances : feasible P p := proj1 allowed.

Lemma no_wait k t : (k <= t < n P)%nat -> Z p k t = 0.
Proof. intros range. apply allowed; [assumption | now apply same]. Qed.

Lemma never_late i t : (t < i < n P)%nat -> M p i t = 0.
Proof.
  intros range. destruct i as [| i]; [lia |].
  pose proof (backlog_3 P p balances t i ltac:(lia) ltac:(lia)) as backlog.
  rewrite !no_wait in backlog by lia. lra.
Qed.

Lemma stock_step i t : (i <= t)%nat -> (S t < n P)%nat -> I p i (S t) = I p i t - M p i (S t).
Proof. intros older early. rewrite (stock_2 P p balances), no_loss by lia. lra. Qed.

Lemma order_split t : (t < n P)%nat -> x p t = I p t t + M p t t.
Proof.
  intros early. rewrite (order_1 P p balances), sum_S, sum_zero; [lra | | assumption].
  intros k earlier. apply never_late. lia.
Qed.

Lemma total_stock t : (t <= n P)%nat -> sum 0 t (fun i => I p i (t - 1)) = on_hand shop (x p) t.
Proof.
  induction t as [| t IH]; intros early; [now rewrite on_hand_0 |].
  replace (S t - 1)%nat with t by lia.
  pose proof (backlog_0 P p balances t early) as served. rewrite no_wait, sum_S in served by lia.
  assert (older : sum 0 t (fun i => I p i t)
                  = sum 0 t (fun i => I p i (t - 1)) - sum 0 t (fun i => M p i t)).
  { rewrite sum_minus. apply sum_ext. intros i before. destruct t as [| t]; [lia |].
    replace (S t - 1)%nat with t by lia. apply stock_step; lia. }
  rewrite sum_S, older, IH, on_hand_S, order_split, <- same_demand by lia. lra.
Qed.

Lemma stock_after t : (t < n P)%nat -> on_hand shop (x p) (S t) = sum 0 (S t) (fun i => I p i t).
Proof.
  intros early. rewrite <- total_stock by assumption. now replace (S t - 1)%nat with t by lia.
Qed.

Lemma stock_sign i t : (i <= t < n P)%nat -> 0 <= I p i t.
Proof. intros range. apply (signs_5 P p balances i t); lia. Qed.

Lemma delivery_sign i t : (i < n P)%nat -> (t < n P)%nat -> 0 <= M p i t.
Proof. intros. now apply (signs_5 P p balances i t). Qed.

Lemma orders_meet_demand : meets_demand (n P) shop (x p).
Proof.
  intros t early. split; [now apply (signs_5 P p balances t t) | split].
  - destruct (closed X t) eqn:shut; [left; now apply allowed | right; now apply same_closing].
  - rewrite stock_after by assumption. apply sum_nonneg. intros. apply stock_sign. lia.
Qed.

Lemma same_cost : V P p = site_cost (n P) shop (x p).
Proof.
  apply sum_ext. intros t early. f_equal.
  - apply (same t t); [lia | now apply orders_meet_demand].
  - rewrite stock_after, sum_scal by assumption. apply sum_ext. intros i older.
    destruct (same i t) as (_ & _ & _ & _ & free & costs); [lia |].
    destruct (costs (I p i t)) as [_ ->]; [apply stock_sign; lia |].
    rewrite no_wait, free by lia. lra.
Qed.

Lemma same_emptiness : no_stock_at_orders P p <-> orders_when_empty (n P) shop (x p).
Proof.
  split; intros empty t early; specialize (empty t early).
  - now rewrite <- total_stock by lia.
  - now rewrite total_stock by lia.
Qed.

(* What a lot delivers later, it holds until then. *)
Lemma held_before_use i l t : (i <= l < t)%nat -> (t < n P)%nat -> M p i t <= I p i l.
Proof.
  intros [older before] early.
  assert (falls : forall u, (l <= u)%nat -> (u < n P)%nat -> I p i u <= I p i l).
  { induction 1 as [| u later IH]; intros in_range; [lra |]. specialize (IH ltac:(lia)).
    rewrite stock_step by lia. pose proof (delivery_sign i (S u) ltac:(lia) in_range). lra. }
  destruct t as [| t]; [lia |]. specialize (falls t ltac:(lia) ltac:(lia)).
  pose proof (stock_sign i (S t) ltac:(lia)) as sign. rewrite stock_step in sign by lia. lra.
Qed.

(* If lot i is still in use when lot j could arrive, then lot j is empty. *)
Lemma one_lot_at_a_time i j t k : no_stock_at_orders P p -> (i < j < n P)%nat ->
  (t <= k < n P)%nat -> M p j t = 0 \/ M p i k = 0.
Proof.
  intros empty lots range.
  destruct (lt_dec t j) as [late | on_time]; [left; apply never_late; lia |].
  destruct (empty j) as [no_order | no_stock]; [lia | left | right];
    (apply Rle_antisym; [| apply delivery_sign; lia]).
  - rewrite order_split in no_order by lia.
    pose proof (stock_sign j j ltac:(lia)). pose proof (delivery_sign j j ltac:(lia) ltac:(lia)).
    destruct (Nat.eq_dec j t) as [<- | later]; [lra |].
    pose proof (held_before_use j j t ltac:(lia) ltac:(lia)). lra.
  - rewrite <- no_stock. apply Rle_trans with (I p i (j - 1)); [apply held_before_use; lia |].
    apply (sum_term j (fun i => I p i (j - 1))); [| lia]. intros. apply stock_sign. lia.
Qed.
End FromPlan.

(* ---- From orders to a plan: use the oldest stock first ---- *)

Section FromOrders.
Variable orders : nat -> R.
Hypothesis sound : any_tariffs (n P) shop.
Hypothesis meets : meets_demand (n P) shop orders.

(* What the lots before i give to the demands before t, and what lot i gives to them. *)
Definition matched (i t : nat) : R := Rmin (sum 0 i orders) (sum 0 t (demand shop)).
Definition given (i t : nat) : R := matched (S i) t - matched i t.

Definition oldest_first : plan := {|
  x := orders;
  I i t := orders i - given i (S t);
  Z _ _ := 0;
  M i t := given i (S t) - given i t
|}.

Lemma all_matched i t : (t <= i <= n P)%nat -> matched i t = sum 0 t (demand shop).
Proof.
  intros range. apply Rmin_right.
  pose proof (on_hand_nonneg (n P) shop orders t meets ltac:(lia)) as covered.
  assert (sum 0 t orders <= sum 0 i orders); [| unfold on_hand in covered; lra].
  apply sum_grows; [lia |]. intros. apply meets. lia.
Qed.

Lemma none_matched t : (t <= n P)%nat -> matched 0 t = 0.
Proof. intros early. apply Rmin_left, sum_nonneg. intros. apply sound. lia. Qed.

Lemma demand_is_served k t : (t < k <= n P)%nat -> sum 0 k (fun i => M oldest_first i t) = d P t.
Proof.
  intros range. cbn [oldest_first M]. rewrite <- sum_minus. unfold given.
  rewrite (telescope (fun i => matched i (S t))), (telescope (fun i => matched i t)).
  rewrite !none_matched, !all_matched, sum_S, same_demand by lia. lra.
Qed.

Lemma oldest_first_feasible : feasible P oldest_first.
Proof.
  split.
  - intros t early. cbn [oldest_first x I M]. rewrite (telescope (given t)).
    unfold given at 3. rewrite !all_matched by lia. lra.
  - intros i t older early. cbn [oldest_first I M]. rewrite no_loss by lia. lra.
  - intros k early. rewrite demand_is_served by lia. simpl. lra.
  - intros k t older early. cbn [oldest_first Z M]. unfold given. rewrite !all_matched by lia. lra.
  - intros t early. now rewrite demand_is_served by lia.
  - intros i t early_i early_t. split; [now apply meets |].
    destruct (meets i early_i) as [order _], (sound t early_t) as [need _].
    cbn [oldest_first I Z M]. unfold given, matched, Rmin. rewrite !sum_S.
    repeat destruct Rle_dec; lra.
Qed.

Lemma oldest_first_allowed : feasible_with P X oldest_first.
Proof.
  split; [apply oldest_first_feasible | split; [| reflexivity]].
  intros t early shut. destruct (meets t early) as (_ & [none | open] & _); [assumption |].
  apply same_closing in open; congruence.
Qed.
End FromOrders.
End Agreement.

Lemma site_and_problem_agree_proof : site_and_problem_agree.
Proof.
  intros P X shop sound same. split.
  - intros p allowed. split; [| split].
    + now apply (orders_meet_demand P X).
    + now apply (same_cost P X).
    + now apply (same_emptiness P X).
  - intros orders meets. exists (oldest_first shop orders). auto using oldest_first_allowed.
Qed.

Lemma zero_inventory_is_consecutive_proof : zero_inventory_is_consecutive.
Proof.
  intros P X shop p same allowed empty. apply consecutive_1; [apply allowed | split].
  - intros i j t k lots range. apply (one_lot_at_a_time P X shop); auto. lia.
  - intros i j t lots early. apply or_comm, (one_lot_at_a_time P X shop); auto.
Qed.

Lemma proportional_scale rate : 0 <= rate -> economies_of_scale (fun q => rate * q).
Proof.
  intros sign. split; [lra |]. intros a b range. split; [nra |].
  intros positive. unfold Rdiv. rewrite !Rinv_r_simpl_l; lra.
Qed.

Lemma every_site_is_a_problem_proof : every_site_is_a_problem.
Proof.
  intros periods shop sound.
  destruct (finite_choice true periods (fun t shut => shut = false <-> can_order shop t))
    as [shut closing].
  { intros t _. destruct (classic (can_order shop t)); [now exists false | now exists true]. }
  exists {| n := periods; d := demand shop; alpha _ _ := 0; C := tariff shop;
            H _ t q := holding shop t * q; B _ _ q := 0 * q |},
         {| closed := shut; forbidden _ _ := true |}.
  split; [reflexivity | split; [| split; [| split; [| split]]]].
  - intros i t [_ early]. simpl. specialize (closing t early). repeat split; try tauto. lra.
  - intros i t _. simpl. lra.
  - intros i t [_ early]. destruct (sound t early) as (_ & rate & scale).
    split; [assumption | split; apply proportional_scale; lra].
  - intros i j t _ _. simpl. lra.
  - intros i j t _ _. split; [| discriminate]. intros a b e _ _ _. simpl. lra.
Qed.

Lemma same_factors (kind : nat -> site -> Prop) r :
  (forall periods shop, kind periods shop -> any_tariffs periods shop) ->
  within_for_V kind r <-> zero_inventory_within kind r.
Proof.
  intros sound. split; intros bound.
  - intros periods shop orders of_kind meets.
    destruct (every_site_is_a_problem_proof periods shop) as (P & X & <- & same & _); [auto |].
    destruct (site_and_problem_agree_proof P X shop) as [to_orders to_plan]; auto.
    destruct (to_plan orders meets) as (p & allowed & <-).
    destruct (bound P X shop p of_kind same allowed) as (q & allowed_q & empty & cheap).
    destruct (to_orders p allowed) as (_ & <- & _), (to_orders q allowed_q) as (? & cost & ?).
    exists (x q). rewrite <- cost. tauto.
  - intros P X shop p of_kind same allowed.
    destruct (site_and_problem_agree_proof P X shop) as [to_orders to_plan]; auto.
    destruct (to_orders p allowed) as (meets & -> & _).
    destruct (bound _ shop (x p) of_kind meets) as (z & meets_z & empty & cheap).
    destruct (to_plan z meets_z) as (q & allowed_q & <-).
    exists q. destruct (to_orders q allowed_q) as (_ & -> & emptiness). tauto.
Qed.

Lemma four_thirds_for_V_proof : four_thirds_for_V.
Proof.
  split; [| intros r small]; rewrite same_factors by trivial.
  - apply four_thirds_proof.
  - now apply four_thirds_is_tight_proof.
Qed.

Lemma one_tariff_zero_inventory_for_V_proof : one_tariff_zero_inventory_for_V.
Proof.
  split; [| intros r small]; rewrite same_factors by now intros periods shop [sound _].
  - apply one_tariff_zero_inventory_proof.
  - now apply stationary_is_tight.
Qed.

(* The chapter "The model", the end of "Economies of scale": an optimal plan exists.

   Tables whose costs come ever closer to the greatest lower bound gather at some table z. Each
   has nearly as much of every delivery as z, so by economies of scale it costs nearly as much. *)
From Coq Require Import List.
From Ells Require Export Optimum PropertyTwo.

Lemma up_to_any_share a b c : (forall e, 0 < e < 1 -> a <= b + e * c) -> a <= b.
Proof.
  intros close. apply Rnot_lt_le. intros above. pose proof (Rabs_pos c). pose proof (Rle_abs c).
  set (e := (a - b) / (2 * (a - b) + Rabs c)).
  assert (scaled : e * (2 * (a - b) + Rabs c) = a - b) by (unfold e; field; lra).
  assert (he : 0 < e < 1) by nra. specialize (close e he). nra.
Qed.

(* ---- Bolzano and Weierstrass, for a shrinking family of sets ---- *)

Definition shrinking (family : R -> table -> Prop) : Prop :=
  (forall e, 0 < e -> exists m, family e m) /\
  forall e e' m, e <= e' -> family e m -> family e' m.

Definition near (e c y : R) : Prop := (1 - e) * c <= y <= c + e.

(* The point c is the upper limit of f. *)
Lemma gather_one family (f : table -> R) top : shrinking family ->
  (forall e m, family e m -> 0 <= f m <= top) ->
  exists c, 0 <= c /\ shrinking (fun e m => family e m /\ near e c (f m)).
Proof.
  intros [inhabited nested] bounded.
  set (reached y := forall e, 0 < e -> exists m, family e m /\ y <= f m).
  assert (zero : reached 0).
  { intros e [m member]%inhabited. exists m. split; auto. now apply (bounded e). }
  destruct (completeness reached) as (c & upper & lowest); [|now exists 0|].
  { exists top. intros y hy. destruct (hy 1 Rlt_0_1) as (m & member%bounded & large). lra. }
  pose proof (upper 0 zero) as sign. exists c. split; [assumption|split].
  - intros e he.
    assert (from_below : exists y, reached y /\ (1 - e) * c <= y).
    { destruct sign as [positive| <-]; [|exists 0; split; [assumption|lra]].
      apply NNPP. intros none. enough (c <= (1 - e) * c) by nra.
      apply lowest. intros y hy. apply Rnot_lt_le. intros large. apply none.
      exists y. split; [assumption|lra]. }
    assert (from_above : exists e', 0 < e' /\ ~ exists m, family e' m /\ c + e <= f m).
    { apply NNPP. intros none. enough (c + e <= c) by lra.
      apply upper. intros e' he'. apply NNPP. intros small. apply none. now exists e'. }
    destruct from_below as (y & hy & large), from_above as (e' & he' & small).
    destruct (hy (Rmin e e')) as (m & member & above); [now apply Rmin_glb_lt|].
    exists m. split; [apply (nested _ _ _ (Rmin_l e e') member)|]. split; [lra|].
    apply Rnot_lt_le. intros beyond. apply small. exists m.
    split; [apply (nested _ _ _ (Rmin_r e e') member)|lra].
  - intros e e' m wider [member close]. split; [now apply (nested e)|]. unfold near in *. nra.
Qed.

Lemma gather_list P family (cells : list (nat * nat)) : shrinking family ->
  (forall e m, family e m -> valid P m) ->
  (forall i t, In (i, t) cells -> (i < n P /\ t < n P)%nat) ->
  exists z, (forall i t, 0 <= z i t) /\ forall e, 0 < e ->
    exists m, family e m /\ forall i t, In (i, t) cells -> near e (z i t) (m i t).
Proof.
  revert family. induction cells as [|[a b] rest IH]; intros family shrinks members inside.
  - exists (fun _ _ => 0). split; [intros; lra|].
    intros e [m member]%(proj1 shrinks). now exists m.
  - destruct (inside a b (in_eq _ _)) as [ha hb].
    destruct (gather_one family (fun m => m a b) (d P b) shrinks) as (c & sign & narrower).
    { intros e m hm%members. split; [now apply hm|now apply delivery_le_demand]. }
    destruct (IH _ narrower) as (z & signs & gathered).
    { intros e m [member _]. now apply (members e). }
    { intros i t listed. now apply inside, in_cons. }
    exists (fun i t => if i =? a then (if t =? b then c else z i t) else z i t). split.
    + intros i t. now cases.
    + intros e (m & [member close] & others)%gathered. exists m. split; auto.
      intros i t [[= <- <-]|listed]; cases; subst; auto.
Qed.

Section Existence.
Variables (P : problem) (X : bans).

(* ---- The limit z of valid tables ---- *)

Definition close_to (e : R) (z m : table) : Prop :=
  forall i t, (i < n P)%nat -> (t < n P)%nat -> near e (z i t) (m i t).

Lemma close_uses_only z m : (forall i t, 0 <= z i t) -> close_to (1 / 2) z m -> uses_only P m z.
Proof.
  intros signs close i t hi ht unused. destruct (close i t hi ht). specialize (signs i t). lra.
Qed.

Lemma limit_valid z : (forall i t, 0 <= z i t) ->
  (forall e, 0 < e -> exists m, valid P m /\ close_to e z m) -> valid P z.
Proof.
  intros signs limit. destruct (limit (1 / 2)) as (m0 & hm0 & close0); [lra|].
  apply (valid_uses_only P m0); auto using close_uses_only. intros t ht. apply Rle_antisym.
  - apply (up_to_any_share _ _ (sum 0 (n P) (column z t))). intros e [(m & hm & close)%limit _].
    enough ((1 - e) * sum 0 (n P) (column z t) <= d P t) by lra.
    rewrite <- (valid_sum P m hm t ht), sum_scal. apply sum_le. intros i hi. now apply close.
  - apply (up_to_any_share _ _ (sum 0 (n P) (fun _ => 1))). intros e [(m & hm & close)%limit _].
    rewrite <- (valid_sum P m hm t ht), sum_scal, sum_plus.
    apply sum_le. intros i hi. rewrite Rmult_1_r. now apply close.
Qed.

Hypothesis hS : scale P.

Lemma share_of_cost F s y y' : economies_of_scale F -> 0 < s < 1 -> 0 <= y -> s * y <= y' ->
  s * F y <= F y'.
Proof.
  intros hF hs hy more. apply Rle_trans with (F (s * y)); [|apply cost_mono; auto; nra].
  destruct hy as [positive| <-]; [|rewrite Rmult_0_r, (cost_zero F hF); lra].
  assert (part : 0 < s * y <= y) by nra. pose proof (avg_falls F hF _ _ (proj1 part) (proj2 part)).
  rewrite (avg_times F hF y), (avg_times F hF (s * y)). nra.
Qed.

(* A table with at least the share s of every delivery has at least that share of the cost. *)
Lemma share_of_table s z m : valid P z -> 0 < s < 1 ->
  (forall i t, (i < n P)%nat -> (t < n P)%nat -> s * z i t <= m i t) -> s * cost P z <= cost P m.
Proof.
  intros hz hs more.
  assert (term : forall F w y y', economies_of_scale F -> nonneg (n P) w -> nonneg (n P) y ->
    (forall i, (i < n P)%nat -> s * y i <= y' i) -> s * F (dot (n P) w y) <= F (dot (n P) w y')).
  { intros F w y y' hF hw hy larger. apply share_of_cost; auto using dot_nonneg.
    eapply Rle_trans; [|apply (dot_le _ _ _ _ hw larger)].
    unfold dot. rewrite sum_scal. apply sum_le. intros. lra. }
  unfold cost, V. cbn [plan_of x I Z]. rewrite sum_scal. apply sum_le. intros t ht.
  rewrite Rmult_plus_distr_l, sum_scal. apply Rplus_le_compat.
  - apply term; auto using scale_C, A_nonneg, row_nonneg.
  - apply sum_le. intros k hk. assert (k <= t /\ k < n P)%nat as [older inside] by lia.
    rewrite Rmult_plus_distr_l. apply Rplus_le_compat.
    + apply term; auto using scale_H, held_nonneg, row_nonneg.
    + apply term; auto using scale_B, late_nonneg, column_nonneg. intros i hi. now apply more.
Qed.

Hypothesis hA : shares P.

(* The greatest lower bound v of the costs, and the tables that come within e of it. *)
Lemma lowest_cost m0 : valid P m0 -> permitted P X m0 -> exists v,
  (forall m, valid P m -> permitted P X m -> v <= cost P m) /\
  shrinking (fun e m => valid P m /\ permitted P X m /\ cost P m <= v + e).
Proof.
  intros hm0 hX0. set (below y := forall m, valid P m -> permitted P X m -> y <= cost P m).
  destruct (completeness below) as (v & upper & lowest).
  { exists (cost P m0). intros y hy. now apply hy. }
  { exists 0. intros m hm _. apply V_nonneg; auto using plan_of_feasible. }
  exists v. split; [|split].
  - intros m hm hX. apply lowest. intros y hy. now apply hy.
  - intros e he. apply NNPP. intros none. enough (v + e <= v) by lra.
    apply upper. intros m hm hX. apply Rnot_lt_le. intros cheap. apply none.
    exists m. auto using Rlt_le.
  - intros e e' m wider (hm & hX & cheap). split; [|split]; auto. lra.
Qed.

Lemma cheapest_table m0 : valid P m0 -> permitted P X m0 -> exists z,
  valid P z /\ permitted P X z /\ forall m, valid P m -> permitted P X m -> cost P z <= cost P m.
Proof.
  intros hm0 hX0. destruct (lowest_cost m0 hm0 hX0) as (v & lower & shrinks).
  destruct (gather_list P _ (list_prod (seq 0 (n P)) (seq 0 (n P))) shrinks)
    as (z & signs & gathered).
  { tauto. }
  { intros i t [hi%in_seq ht%in_seq]%in_prod_iff. lia. }
  assert (limit : forall e, 0 < e ->
    exists m, valid P m /\ close_to e z m /\ permitted P X m /\ cost P m <= v + e).
  { intros e (m & member & close)%gathered. exists m. split; [|split]; try apply member.
    intros i t hi ht. apply close, in_prod; apply in_seq; lia. }
  assert (hz : valid P z).
  { apply limit_valid; auto. intros e (m & hm & close & _)%limit. now exists m. }
  exists z. split; [assumption|split].
  - destruct (limit (1 / 2)) as (m & _ & close & hX & _); [lra|].
    apply (permitted_uses_only P X m); auto using close_uses_only.
  - intros y hy hyX. apply Rle_trans with v; auto.
    apply (up_to_any_share _ _ (1 + cost P z)). intros e he.
    destruct (limit e (proj1 he)) as (m & _ & close & _ & cheap).
    enough ((1 - e) * cost P z <= cost P m) by lra.
    apply share_of_table; auto; [lra|]. intros i t hi ht. now apply close.
Qed.
End Existence.

Lemma optimum_exists_proof : optimum_exists.
Proof.
  intros P X p hA hS hp.
  destruct (cheapest_table P X hS hA (M p)) as (z & hz & hX & lowest).
  { apply deliveries_valid; [assumption|apply hp]. }
  { now apply deliveries_permitted. }
  exists (plan_of P z). split; [now apply plan_of_feasible_with|].
  intros q hq. pose proof (proj1 hq) as solves. apply Rle_trans with (cost P (M q)).
  - apply lowest; auto using deliveries_valid, deliveries_permitted.
  - apply deliveries_cost; auto using scale_never_falls.
Qed.

Lemma some_optimal_plan_with_proof : some_optimal_plan_with.
Proof.
  intros P X kind p hA hS enough hp.
  destruct (optimum_exists_proof P X p hA hS hp) as (o & ho & lowest).
  destruct (enough o ho) as (q & hq & of_kind & cheap). exists q. split; [split|]; auto.
  intros other feasible_other%lowest. lra.
Qed.

Lemma some_optimal_plan_proof : some_optimal_plan.
Proof.
  intros P kind p hA hS enough hp%feasible_no_bans.
  destruct (some_optimal_plan_with_proof P no_bans kind p) as (q & hq%optimal_no_bans & of_kind);
    eauto.
  intros o ho%feasible_no_bans. destruct (enough o ho) as (q & hq%feasible_no_bans & rest).
  now exists q.
Qed.

Lemma some_optimal_plan_is_fifo_proof : some_optimal_plan_is_fifo.
Proof.
  intros P X p (hA & hS & h1 & h2). apply some_optimal_plan_with_proof; auto.
  apply property_1_with_proof; auto using scale_never_falls.
Qed.

Lemma some_optimal_plan_has_three_suppliers_proof : some_optimal_plan_has_three_suppliers.
Proof.
  intros P X p hP is_linear. apply some_optimal_plan_with_proof; [apply hP|apply hP|].
  now apply property_2_with_proof.
Qed.

Lemma concave_has_scale_proof : concave_has_scale.
Proof.
  intros F [rising chord] free. split; [assumption|]. intros a b hab. split; [now apply rising|].
  intros ha. assert (share : a / b * b = a) by (field; lra).
  specialize (chord b 0 (a / b) ltac:(lra) ltac:(lra) ltac:(nra)).
  rewrite free, !Rmult_0_r, !Rplus_0_r, share in chord.
  apply Rmult_le_reg_r with a; auto. replace (F a / a * a) with (F a) by (field; lra). lra.
Qed.

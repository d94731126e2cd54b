(* The chapter "Corrections, and what is hard": Property 1, SBP and Assumption 2. *)
From Coq Require Import List.
From Ells Require Export Corrections Small.
Import ListNotations.

(* ---- "Not every optimal plan is FIFO" ---- *)

Definition indifferent : problem := {|
  n := 2; d _ := 1; alpha _ _ := 0; C _ := rate 1; H _ _ := rate 0; B _ _ := rate 0
|}.

Lemma a_crossing_plan_is_optimal : property_1_any_is_false.
Proof.
  exists indifferent, (plan_of indifferent (fun i t => if i =? t then 0 else 1)).
  split; [|split; [split|]].
  - apply lossless_rates with (h := fun _ => 0) (b := fun _ => 0); try now split.
    intros t _. split; [apply rate_scale|]; lra.
  - check_feasible.
  - intros q facts%feasible_constraints. spell_out_in facts.
    apply Rle_trans with 2; [check_cost|]. cbn. unfold rate. lra.
  - intros in_order. destruct (in_order 0 1 0 1)%nat as [crossed|crossed]; cbn in *; lia || lra.
Qed.

(* ---- "SBP is not the problem that the DP solves" ---- *)

Definition two_minimums : problem := {|
  n := 3;
  d t := nth t [1; 2; 1] 0;
  alpha _ _ := 0;
  C t := nth t [tariff 0 1 2; rate 9] (tariff 0 2 2);
  H _ t := rate (if t =? 1 then 9 else 0);
  B _ _ := rate 0
|}.

Definition fills_both : table :=
  fun i t => match i, t with 0%nat, 1%nat => 2 | 2%nat, (0 | 2)%nat => 1 | _, _ => 0 end.

Lemma two_minimums_hypotheses : hypotheses_as_printed two_minimums.
Proof.
  eapply lossless_rates with (b := fun _ => 0); [reflexivity| |now split].
  intros t ht. cbn in ht. split; [|cases; lra].
  each t; (apply tariff_scale || apply rate_scale); lra.
Qed.

Lemma crossing_beats_consecutive : sbp_is_not_consecutive.
Proof.
  exists two_minimums, (plan_of two_minimums fills_both).
  split; [apply two_minimums_hypotheses|]. split; [check_feasible|]. split.
  { intros i j t hij ht. cbn in hij, ht. each j; each i; each t; try lia; cbn; auto. }
  intros q is_feasible [in_order single]%consecutive_1; [|assumption].
  apply Rle_lt_trans with 6; [check_cost|].
  assert (whole : forall i t, (i < 3)%nat -> (t < 3)%nat ->
    M q i t = 0 \/ M q i t = d two_minimums t).
  { intros i t hi ht. destruct (Req_dec (M q i t) 0); auto using one_supplier_whole. }
  assert (no_crossing : M q 2 0 = 0 \/ M q 0 1 = 0) by (apply in_order; cbn; lia).
  apply feasible_constraints in is_feasible. spell_out_in is_feasible.
  pose proof (tariff_bounds 1 2 (x q 0)) as first_lot.
  pose proof (tariff_bounds 2 2 (x q 2)) as last_lot.
  cbn. unfold rate.
  (* A unit from lot 2, or held for the last demand, costs 9 by itself. *)
  assert (dear : all 3 (fun t => M q 1 t = 0 \/ M q 1 t = d two_minimums t)).
  { apply all_spec. auto. }
  assert (early : all 3 (fun t => M q 0 t = 0 \/ M q 0 t = d two_minimums t)).
  { apply all_spec. auto. }
  cbn in dear, early. lra.
Qed.

(* ---- "Assumption 2 with equal origins" ---- *)

(* Such a cost is additive, so its average is the same at a and at every multiple of a. Some
   multiple is past b, and averages never rise: so the average at a is at most that at b. *)
Lemma self_dearer_average F a b : economies_of_scale F -> dearer F F -> 0 < a -> 0 < b ->
  avg F a <= avg F b.
Proof.
  intros has_scale same ha hb.
  assert (multiples : forall k, F (INR k * a) = INR k * F a).
  { induction k as [|k IH]; [simpl; rewrite !Rmult_0_l; now apply cost_zero|].
    assert (0 <= INR k * a) by (pose proof (pos_INR k); nra).
    pose proof (same 0 (INR k * a) a) as more. pose proof (same (INR k * a) 0 a) as less.
    rewrite Rplus_0_l, (cost_zero F has_scale) in more, less.
    rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l. lra. }
  destruct (archimed_cor1 (a / b)) as (k & small & positive%lt_0_INR);
    [now apply Rdiv_lt_0_compat|].
  assert (past : b < INR k * a).
  { apply (Rmult_lt_compat_l (INR k * b)) in small; [|nra].
    field_simplify in small; lra. }
  replace (avg F a) with (avg F (INR k * a)); [apply avg_falls; auto; lra|].
  unfold avg. rewrite multiples. field. split; nra.
Qed.

Lemma self_dearer_is_linear F : economies_of_scale F -> dearer F F -> linear F.
Proof.
  intros has_scale same q [positive| <-]; [|rewrite cost_zero by assumption; lra].
  rewrite (avg_times F has_scale q), (avg_times F has_scale 1).
  replace (avg F q) with (avg F 1); [lra|].
  apply Rle_antisym; apply self_dearer_average; auto; lra.
Qed.

Lemma printed_reading_is_linear : assumption_2_printed_is_linear.
Proof.
  intros P has_scale printed i t inside.
  destruct (has_scale i t inside) as (_ & holding & backlog), (printed i i t); auto.
  split; now apply self_dearer_is_linear.
Qed.

(* In its first period a lot or a demand pays min(q, 1), and after that 1 a unit. *)
Definition kinked : problem :=
  let carrying i t := if i =? t then tiers 1 1 0 else rate 1 in
  {| n := 3; d _ := 1; alpha _ _ := 0; C _ := tariff 5 0 0; H := carrying; B := carrying |}.

Lemma kinked_hypotheses : hypotheses kinked.
Proof.
  split; [now apply no_loss_shares|]. split; [|split; [now apply no_loss_assumption_1|]].
  - intros i t _. cbn [kinked C H B].
    cases; (split; [|split]); (apply tariff_scale || apply tiers_scale || apply rate_scale); lra.
  - intros i j t hij hjt. cbn [kinked H B].
    cases; split; (apply rate_dearer || apply rate_dearer_than_tiers); lra.
Qed.

Lemma wide_reading_admits_more : assumption_2_wide_admits_more.
Proof.
  split; [intros P printed i j t hij; apply printed; lia|].
  exists kinked. split; [reflexivity|]. split; [apply kinked_hypotheses|].
  split; intros is_linear; specialize (is_linear 2 ltac:(lra)); revert is_linear; check_cost.
Qed.

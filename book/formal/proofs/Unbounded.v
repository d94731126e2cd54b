(* The chapter "Without the hypotheses". In each example some plan costs 2, and every consecutive
   plan costs at least r, which is as large as we please. *)
From Coq Require Import List.
From Ells Require Export Necessity Small.
Import ListNotations.

Lemma unbounded_by_family X (class : problem -> Prop) :
  (forall r, 2 <= r -> exists P p, shares P /\ class P /\ feasible_with P X p /\ V P p = 2 /\
    forall q, feasible_with P X q -> fifo P q -> one_supplier P q -> r <= V P q) ->
  unbounded X class.
Proof.
  intros family factor. pose proof (Rmax_l 1 factor). pose proof (Rmax_r 1 factor).
  destruct (family (2 * Rmax 1 factor + 1))
    as (P & p & has_shares & in_class & allowed & two & floor); [lra|].
  exists P, p. rewrite two. repeat (split; [assumption || lra|]).
  intros q hq [in_order single]%consecutive_1; [|apply hq].
  specialize (floor q hq in_order single). lra.
Qed.

Section Examples.
Variable r : R.
Hypothesis large : 2 <= r.

Lemma small_demand : 0 < / r /\ r * / r = 1.
Proof. split; [apply Rinv_0_lt_compat|field]; lra. Qed.

(* The cost of a plan with these three quantities at the unit prices r and r * r. *)
Lemma pays_r dear dearest rest : 0 <= dear -> 0 <= dearest -> 0 <= rest ->
  1 <= dear \/ / r <= dearest -> r <= r * dear + r * r * dearest + rest.
Proof.
  intros hd hdd hrest forced. destruct small_demand as [_ inverse].
  assert (0 <= r * dearest) by nra. assert (1 <= dear + r * dearest) by nra. nra.
Qed.

(* ---- The cheap middle lot is lost after its own period, or is dear to hold ---- *)

Definition young_lot (loss holding : R) : problem := {|
  n := 3;
  d t := nth t [0; 1; / r] 0;
  alpha i _ := if i =? 1 then loss else 0;
  C t := rate (nth t [r; 1] (r * r));
  H i _ := rate (if i =? 1 then holding else 0);
  B _ _ := rate 0
|}.

Definition crossed_early : plan := {|
  x t := nth t [/ r; 1] 0;
  I i t := match i, t with 0%nat, (0 | 1)%nat => / r | _, _ => 0 end;
  Z _ _ := 0;
  M i t := match i, t with 0%nat, 2%nat => / r | 1%nat, 1%nat => 1 | _, _ => 0 end
|}.

Lemma young_lot_scale loss holding : 0 <= holding -> scale (young_lot loss holding).
Proof.
  intros hh i t inside. cbn in inside.
  split; [|split]; apply rate_scale; [each t; cbn; nra|cases; lra|lra].
Qed.

Lemma crossed_early_costs_2 loss holding :
  feasible_with (young_lot loss holding) no_backlog crossed_early /\
  V (young_lot loss holding) crossed_early = 2.
Proof. destruct small_demand. split; [check_feasible|check_cost]. Qed.

(* A consecutive plan serves the large demand from the first lot, or the small one from another. *)
Lemma young_lot_floor loss holding q :
  (loss = 1 /\ holding = 0) \/ (loss = 0 /\ holding = r * r) ->
  let P := young_lot loss holding in
  feasible_with P no_backlog q -> fifo P q -> r <= V P q.
Proof.
  intros variant P facts%feasible_with_constraints in_order.
  assert (no_crossing : M q 1 1 = 0 \/ M q 0 2 = 0) by (apply in_order; cbn; lia).
  destruct variant as [[-> ->] | [-> ->]]; spell_out_in facts; cbn; unfold rate.
  - eapply Rle_trans; [apply (pays_r (x q 0) (x q 2) (x q 1))|]; lra.
  - eapply Rle_trans; [apply (pays_r (x q 0) (x q 2 + I q 1 1 + I q 1 2) (x q 1))|]; lra.
Qed.

(* ---- The same, backwards in time: the younger demand is dear to keep waiting ---- *)

Definition young_demand : problem := {|
  n := 3;
  d t := nth t [1; / r] 0;
  alpha _ _ := 0;
  C t := rate (nth t [r * r; r] 1);
  H _ _ := rate 0;
  B k _ := rate (if k =? 1 then r * r else 0)
|}.

Definition crossed_late : plan := {|
  x t := nth t [0; / r; 1] 0;
  I _ _ := 0;
  Z k t := match k, t with 0%nat, (0 | 1)%nat => 1 | _, _ => 0 end;
  M i t := match i, t with 1%nat, 1%nat => / r | 2%nat, 0%nat => 1 | _, _ => 0 end
|}.

Lemma young_demand_scale : scale young_demand.
Proof.
  intros i t inside. cbn in inside.
  split; [|split]; apply rate_scale; [each t; cbn; nra|lra|cases; nra].
Qed.

Lemma crossed_late_costs_2 :
  feasible_with young_demand no_bans crossed_late /\ V young_demand crossed_late = 2.
Proof. destruct small_demand. split; [check_feasible|check_cost]. Qed.

Lemma young_demand_floor q : feasible young_demand q -> fifo young_demand q ->
  one_supplier young_demand q -> r <= V young_demand q.
Proof.
  intros facts%feasible_constraints in_order single. spell_out_in facts.
  assert (no_crossing : M q 2 0 = 0 \/ M q 1 1 = 0) by (apply in_order; cbn; lia).
  assert (no_split : M q 0 0 = 0 \/ M q 1 0 = 0) by (apply single; cbn; lia).
  assert (/ r <= 1) by (destruct small_demand; nra). cbn. unfold rate.
  eapply Rle_trans; [apply (pays_r (x q 1) (x q 0 + Z q 1 1 + Z q 1 2) (x q 2))|]; lra.
Qed.

(* ---- The first unit of an order costs 1, and each further unit r ---- *)

Definition overtime : problem := {|
  n := 2; d t := nth t [0; 2] 0; alpha _ _ := 0; C _ := tiers 1 1 r;
  H _ _ := rate 0; B _ _ := rate 0
|}.

Lemma overtime_never_falls : all_costs (fun F => F 0 = 0 /\ never_falls F) overtime.
Proof.
  intros i t _. cbn [overtime C H B]. unfold never_falls, rate, tiers, Rmin.
  repeat split; intros; repeat destruct Rle_dec; nra.
Qed.

Lemma overtime_floor q : feasible overtime q -> one_supplier overtime q -> r <= V overtime q.
Proof.
  intros facts%feasible_constraints single. spell_out_in facts.
  assert (one_order : 0 <= x q 0 /\ 0 <= x q 1 /\ (2 <= x q 0 \/ 2 <= x q 1)).
  { destruct (single 0 1 1)%nat; cbn; try lia; lra. }
  clear facts. cbn. unfold rate, tiers, Rmin. repeat destruct Rle_dec; nra.
Qed.
End Examples.

Lemma unbounded_without_assumption_1 : needs_assumption_1.
Proof.
  apply unbounded_by_family. intros r large. exists (young_lot r 1 0), (crossed_early r).
  destruct (crossed_early_costs_2 r large 1 0) as [allowed two].
  split; [intros i t _; cbn [young_lot alpha]; cases; lra|]. split; [split|].
  - apply young_lot_scale; lra.
  - intros i j t _ _. split; apply rate_dearer; cases; lra.
  - repeat (split; [assumption|]). intros q hq in_order _. apply young_lot_floor; auto.
Qed.

Lemma unbounded_without_assumption_2 : needs_assumption_2.
Proof.
  split; apply unbounded_by_family; intros r large.
  - exists (young_lot r 0 (r * r)), (crossed_early r).
    destruct (crossed_early_costs_2 r large 0 (r * r)) as [allowed two].
    assert (no_loss : forall i t, alpha (young_lot r 0 (r * r)) i t = 0).
    { intros i t. cbn [young_lot alpha]. now cases. }
    split; [now apply no_loss_shares|]. split; [split; [|split]|].
    + apply young_lot_scale; nra.
    + now apply no_loss_assumption_1.
    + intros i t q. apply Rmult_0_l.
    + repeat (split; [assumption|]). intros q hq in_order _. apply young_lot_floor; auto.
  - exists (young_demand r), (crossed_late r).
    destruct (crossed_late_costs_2 r large) as [allowed two].
    split; [now apply no_loss_shares|]. split; [split; [|split]|].
    + now apply young_demand_scale.
    + now apply no_loss_assumption_1.
    + intros i t q. apply Rmult_0_l.
    + repeat (split; [assumption|]). intros q [hq _]. now apply young_demand_floor.
Qed.

Lemma unbounded_without_scale : needs_scale.
Proof.
  apply unbounded_by_family. intros r large.
  exists (overtime r), (plan_of (overtime r) (fun _ t => if t =? 1 then 1 else 0)).
  split; [now apply no_loss_shares|]. split; [split; [|split]|].
  - now apply overtime_never_falls.
  - now apply no_loss_assumption_1.
  - intros i j t _ _. split; apply rate_dearer; lra.
  - split; [check_feasible|]. split; [check_cost|].
    intros q [hq _] _. now apply overtime_floor.
Qed.

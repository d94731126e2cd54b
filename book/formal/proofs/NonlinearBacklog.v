(* "Nonlinear backlog can need a fourth supplier", in the chapter on Properties 1 and 2, and
   "Nonlinear backlog breaks the factor", in the chapter "Finer pieces". *)
From Coq Require Import List.
From Ells Require Export Nonlinear Small.
Import ListNotations.

Lemma dearer_than_free F : economies_of_scale F -> dearer F (rate 0).
Proof.
  intros has_scale a b e _ hb he. unfold rate. pose proof (cost_mono F has_scale b (b + e)). lra.
Qed.

Lemma tariff_nonneg price minimum q : 0 <= price -> 0 <= tariff 0 price minimum q.
Proof. intros hp. unfold tariff, Rmax. repeat destruct Rle_dec; nra. Qed.

(* ---- A fourth supplier ---- *)

(* One, two and three units wait for 4, 4 and 6. *)
Definition flat_stretch (q : R) : R := Rmax (4 * Rmin q 1) (2 * q).

Lemma flat_stretch_scale : economies_of_scale flat_stretch.
Proof.
  apply scale_by_products; unfold never_falls, flat_stretch, Rmax, Rmin; intros;
    repeat destruct Rle_dec; nra.
Qed.

Lemma rate_dearer_than_flat_stretch : dearer (rate 50) flat_stretch.
Proof.
  intros a b e ha _ he. unfold rate, flat_stretch, Rmax, Rmin. repeat destruct Rle_dec; lra.
Qed.

Definition four_lots : problem := {|
  n := 4;
  d t := nth t [1; 4; 0; 1] 0;
  alpha _ _ := 0;
  C t := nth t [tariff 0 8 2; rate 4; rate 3] (tariff 0 8 2);
  H _ t := rate (if t =? 2 then 50 else 0);
  B k t := match k, t with 0%nat, _ => rate 50 | 1%nat, 1%nat => flat_stretch | _, _ => rate 0 end
|}.

Lemma four_lots_hypotheses : hypotheses four_lots.
Proof.
  split; [now apply no_loss_shares|]. split; [|split; [now apply no_loss_assumption_1|]].
  - intros i t inside. cbn in inside. each t; each i; cbn; (split; [|split]);
      (apply flat_stretch_scale || apply rate_scale || apply tariff_scale); lra.
  - intros i j t hij inside. split; [apply rate_dearer; lra|].
    cbn in inside. each t; each j; each i; try lia; cbn;
      (apply rate_dearer_than_flat_stretch || apply rate_dearer); lra.
Qed.

Lemma a_fourth_supplier_pays : property_2_nonlinear_is_false.
Proof.
  exists four_lots, (plan_of four_lots (fun i t =>
    nth t (nth i [[1; 1]; [0; 1]; [0; 1]; [0; 1; 0; 1]] []) 0)).
  split; [apply four_lots_hypotheses|]. split; [check_feasible|].
  intros q facts%feasible_constraints few. apply Rle_lt_trans with 43; [check_cost|].
  spell_out_in facts.
  assert (one_is_idle : M q 0 1 = 0 \/ M q 1 1 = 0 \/ M q 2 1 = 0 \/ M q 3 1 = 0).
  { apply few; cbn; lia. }
  pose proof (tariff_bounds 8 2 (x q 0) ltac:(lra) ltac:(lra)) as first_lot.
  pose proof (tariff_bounds 8 2 (x q 3) ltac:(lra) ltac:(lra)) as last_lot.
  cbn. unfold rate, flat_stretch, Rmax, Rmin. repeat destruct Rle_dec; lra.
Qed.

(* ---- Fifty pieces ---- *)

Definition six_lots : problem := {|
  n := 6;
  d t := nth t [1; 10000; 0; 0; 0; 1] 0;
  alpha _ _ := 0;
  C t := tariff 0 (nth t [4140; 828; 814; 794; 752; 3020] 0)
                  (nth t [161; 4220; 2620; 1830; 820; 351] 0);
  H _ t := rate (if t =? 4 then 1000000000 else 0);
  B k t := if k =? 1
           then tariff 0 (nth t [0; 22; 34; 62] 0) (nth t [0; 5620; 3000; 1170] 0)
           else rate 0
|}.

Definition first_cannot_wait : bans := {| closed _ := false; forbidden k _ := k =? 0 |}.

Definition six_shares : plan := {|
  x t := nth t [161; 4220; 2620; 1830; 820; 351] 0;
  I i t := match i, t with 0%nat, 0%nat => 160 | _, _ => 0 end;
  Z k t := if k =? 1 then nth t [0; 5620; 3000; 1170; 350] 0 else 0;
  M i t := match i, t with
           | _, 1%nat => nth i [160; 4220; 2620; 1830; 820; 350] 0
           | 0%nat, 0%nat | 5%nat, 5%nat => 1
           | _, _ => 0
           end
|}.

Lemma six_lots_scale : scale six_lots.
Proof.
  intros i t inside. cbn [six_lots n C H B] in *. split; [|split].
  - apply tariff_scale; [lra|]. each t; cbn; lra.
  - apply rate_scale. cases; lra.
  - cases; [|apply rate_scale; lra]. apply tariff_scale; [lra|]. each t; cbn; lra.
Qed.

Lemma six_lots_hypotheses : hypotheses_with six_lots first_cannot_wait.
Proof.
  split; [now apply no_loss_shares|]. split; [apply six_lots_scale|].
  split; [now apply no_loss_assumption_1|].
  intros i j t hij inside. split; [apply rate_dearer; lra|].
  intros may_wait%Nat.eqb_neq. split; [apply Nat.eqb_neq; lia|].
  replace (B six_lots j t) with (rate 0) by (cbn [six_lots B]; now cases).
  apply dearer_than_free, scale_B; [apply six_lots_scale|lia|lia].
Qed.

(* A piece of the large demand is 200 units. *)
Definition on_grid (y : R) : Prop := exists z : nat, y = 200 * INR z.

Lemma on_grid_plus y z : on_grid y -> on_grid z -> on_grid (y + z).
Proof. intros [a ->] [b ->]. exists (a + b)%nat. rewrite plus_INR. lra. Qed.

Lemma on_grid_sum a b y : (forall i, (i < b)%nat -> on_grid (y i)) -> on_grid (sum a b y).
Proof.
  assert (on_grid 0) by (exists O; simpl; lra).
  induction b as [|b IH]; intros grid; cbn [sum]; cases; auto 6 using on_grid_plus.
Qed.

(* The minimum order lies between the points j and j + 1 of the grid. So at points of the grid the
   tariff is at least the chord between those two. The order q covers y and a fixed extra amount. *)
Lemma chord_bound price minimum (j : nat) extra y q :
  let low := 200 * INR j in
  let paid := tariff 0 price minimum q in
  on_grid y -> 0 <= price /\ 0 <= y + extra <= q /\ low + extra <= minimum <= low + extra + 200 ->
  price * (y + extra) <= paid /\
  (y + extra = 0 \/
   price * minimum <= paid /\
   price * (minimum + (y - low) * ((low + extra + 200 - minimum) / 200)) <= paid).
Proof.
  intros low paid [z point] (hp & covers & between).
  assert (gap : y <= low \/ low + 200 <= y).
  { unfold low. destruct (le_lt_dec z j) as [below%le_INR|above%le_INR]; [lra|].
    rewrite S_INR in above. lra. }
  destruct (tariff_bounds price minimum q) as [by_unit by_minimum]; [lra|lra|].
  fold paid in by_unit, by_minimum. split; [nra|].
  destruct by_minimum as [empty|by_minimum]; [left; lra|right]. split; [assumption|].
  destruct gap; [eapply Rle_trans, by_minimum|eapply Rle_trans, by_unit];
    apply Rmult_le_compat_l; nra.
Qed.

Ltac chord price minimum j extra y q :=
  let point := fresh in
  assert (point : on_grid y) by auto 8 using on_grid_sum;
  generalize (chord_bound price minimum j extra y q point ltac:(cbn; lra)); clear point.

(* The cost of the orders and of the three dear waits, where lot i sends y i to the large demand. *)
Definition sharing_cost (y orders : nat -> R) : R :=
  sum 0 6 (fun i => C six_lots i (orders i)) + sum 1 4 (fun t => B six_lots 1 t (sum (S t) 6 y)).

Lemma sharing_floor (y orders : nat -> R) :
  (forall i, (i < 6)%nat -> on_grid (y i)) -> sum 0 6 y = 10000 ->
  all 6 (fun i => 0 <= y i /\ y i + nth i [1; 0; 0; 0; 0; 1] 0 <= orders i) ->
  10000000 < sharing_cost y orders.
Proof.
  intros grid total covers. cbn in total, covers.
  chord 4140 161 0%nat 1 (y 0%nat) (orders 0%nat).
  chord 828 4220 21%nat 0 (y 1%nat) (orders 1%nat).
  chord 814 2620 13%nat 0 (y 2%nat) (orders 2%nat).
  chord 794 1830 9%nat 0 (y 3%nat) (orders 3%nat).
  chord 752 820 4%nat 0 (y 4%nat) (orders 4%nat).
  chord 3020 351 1%nat 1 (y 5%nat) (orders 5%nat).
  chord 22 5620 28%nat 0 (sum 2 6 y) (sum 2 6 y).
  chord 34 3000 15%nat 0 (sum 3 6 y) (sum 3 6 y).
  chord 62 1170 5%nat 0 (sum 4 6 y) (sum 4 6 y).
  unfold sharing_cost. cbn. lra.
Qed.

Lemma six_lots_cost q : feasible six_lots q ->
  V six_lots q = sharing_cost (column (M q) 1) (x q) + 1000000000 * sum 0 5 (fun i => I q i 4).
Proof.
  intros is_feasible.
  assert (waits : forall t, (1 <= t < 6)%nat -> Z q 1 t = sum (S t) 6 (column (M q) 1)).
  { intros t ht. rewrite <- (wait_least six_lots q is_feasible) by (cbn; lia).
    each t; try lia; cbn; lra. }
  assert (no_price : forall y, tariff 0 0 0 y = 0).
  { intros y. unfold tariff. destruct Rle_dec; lra. }
  unfold sharing_cost. cbn. rewrite !no_price, !waits by lia. cbn. unfold rate. lra.
Qed.

Lemma six_lots_floor q : feasible_with six_lots first_cannot_wait q -> consecutive 50 six_lots q ->
  10000000 < V six_lots q.
Proof.
  intros facts [_ whole]. pose proof facts as [is_feasible _]. rewrite six_lots_cost by assumption.
  apply feasible_with_constraints in facts. spell_out_in facts.
  (* A piece of the last demand is held at a ruinous rate, or else its own lot brings all of it. *)
  destruct (whole 5 5)%nat as [z own]; [cbn; lia..|]. cbn in own.
  destruct (le_lt_dec z 49) as [some_held%le_INR|none_held%le_INR].
  - assert (0 <= sharing_cost (column (M q) 1) (x q)).
    { unfold sharing_cost. cbn.
      repeat apply Rplus_le_le_0_compat; try lra; apply tariff_nonneg; lra. }
    cbn [sum Nat.leb INR] in *. lra.
  - assert (10000000 < sharing_cost (column (M q) 1) (x q)); [|cbn [sum Nat.leb]; lra].
    apply sharing_floor.
    + intros i hi. destruct (whole i 1%nat hi) as [u multiple]; [cbn; lia|].
      exists u. clear - multiple. cbn in multiple. unfold column. lra.
    + symmetry. apply (demand_4 _ _ is_feasible 1). cbn. lia.
    + cbn in none_held |- *. unfold column. repeat split; lra.
Qed.

(* The factor is 36/35, and the plan with six shares costs 9721240. *)
Lemma fifty_pieces_miss_the_factor : pieces_nonlinear_is_false.
Proof.
  exists 50%nat. split; [lia|]. intros bound.
  destruct (bound six_lots first_cannot_wait six_shares) as (q & allowed & in_pieces & cheap);
    [trivial|apply six_lots_hypotheses|check_feasible|].
  replace (INR 50) with 50 in cheap by (simpl; lra).
  replace (2 * 50) with (10 * 10) in cheap by lra. rewrite sqrt_square in cheap by lra.
  replace (V six_lots six_shares) with 9721240 in cheap by check_cost.
  pose proof (six_lots_floor q allowed in_pieces). lra.
Qed.

(* The chapter "The dynamic program": the recursion finds the cheapest sequence of breakpoints.
   Nothing here depends on what K and W mean. *)
From Coq Require Import Bool List.
From Ells Require Export Recursion Sums.

Lemma is_zero_spec y : is_zero y = true <-> y = 0.
Proof. unfold is_zero. now destruct Req_EM_T. Qed.

Lemma below_one_spec y : below_one y = true <-> y < 1.
Proof. unfold below_one. now destruct Rlt_dec. Qed.

Lemma zero_or_spec y test : is_zero y || test = true <-> (y <> 0 -> test = true).
Proof. unfold is_zero. destruct Req_EM_T; simpl; tauto. Qed.

Lemma every_spec a b test : every a b test = true <-> forall i, (a <= i < b)%nat -> test i = true.
Proof.
  unfold every. rewrite forallb_forall. split; intros passes i inside; apply passes.
  - apply in_seq. lia.
  - apply in_seq in inside. lia.
Qed.

(* ---- Least values, where some may be infinite ---- *)

Definition at_most (u : option R) (c : R) : Prop := exists v, u = Some v /\ v <= c.

Lemma lesser_at_most u v c : at_most u c \/ at_most v c -> at_most (lesser u v) c.
Proof.
  intros [(a & -> & below) | (b & -> & below)].
  - destruct v as [b|]; [|now exists a].
    exists (Rmin a b). split; [reflexivity|]. pose proof (Rmin_l a b). lra.
  - destruct u as [a|]; [|now exists b].
    exists (Rmin a b). split; [reflexivity|]. pose proof (Rmin_r a b). lra.
Qed.

Lemma lesser_is_one u v : lesser u v = u \/ lesser u v = v.
Proof.
  destruct u as [a|], v as [b|]; simpl; auto. unfold Rmin. destruct Rle_dec; auto.
Qed.

Lemma least_at_most a b f c : (a <= b)%nat -> at_most (f a) c -> at_most (least_up_to b f) c.
Proof.
  intros a_le_b bound. induction a_le_b as [|b _ IH].
  - destruct a; [assumption|]. apply lesser_at_most. now right.
  - apply lesser_at_most. now left.
Qed.

Lemma least_attained b f : exists a, (a <= b)%nat /\ least_up_to b f = f a.
Proof.
  induction b as [|b (a & a_le_b & IH)]; [now exists O|]. simpl.
  destruct (lesser_is_one (least_up_to b f) (f (S b))) as [-> | ->].
  - exists a. auto.
  - exists (S b). auto.
Qed.

(* ---- Sequences of breakpoints ---- *)

Section Paths.
Variables (P : problem) (X : bans) (k : nat).

(* Lot i serves the pieces a + 1, ..., b, at a finite cost. *)
Definition finite_step (i a b : nat) : Prop :=
  (a <= b)%nat /\ can_serve P X k i a b = true /\ can_wait P X k i b = true.

Definition path (lots : nat) (b : nat -> nat) : Prop :=
  b O = O /\ forall i, (i < lots)%nat -> finite_step i (b i) (b (S i)).

Definition path_cost (lots : nat) (b : nat -> nat) : R :=
  sum 0 lots (fun i => lot_cost P k i (b i) (b (S i)) + waiting_cost P k i (b (S i))).

Lemma F_at_most lots b : path lots b -> at_most (F P X k lots (b lots)) (path_cost lots b).
Proof.
  intros [start steps]. induction lots as [|i IH].
  { rewrite start. exists 0. split; [reflexivity|apply Rle_refl]. }
  destruct IH as (v & value & bound); [auto|].
  destruct (steps i) as (rises & serves & waits); [lia|].
  set (offer := v + lot_cost P k i (b i) (b (S i))).
  destruct (least_at_most (b i) (b (S i)) (fun a => add (F P X k i a) (K P X k i a (b (S i))))
    offer rises) as (w & least_value & least_bound).
  { exists offer. unfold K. rewrite value, serves. split; [reflexivity|lra]. }
  exists (waiting_cost P k i (b (S i)) + w). split.
  - cbn [F]. unfold W. now rewrite least_value, waits.
  - unfold path_cost, offer in *. rewrite sum_S. lra.
Qed.

Lemma F_attained lots : forall last v, F P X k lots last = Some v ->
  exists b, path lots b /\ b lots = last /\ path_cost lots b = v.
Proof.
  induction lots as [|i IH]; intros last v value; cbn [F] in value.
  { destruct last; [|discriminate]. injection value as <-. now exists (fun _ => O). }
  (* The best last step starts at some a, and all three of its parts are finite. *)
  destruct (least_attained last (fun a => add (F P X k i a) (K P X k i a last)))
    as (a & rises & attained).
  rewrite attained in value. unfold W, K in value.
  destruct (can_wait P X k i last) eqn:waits; [|discriminate].
  destruct (F P X k i a) as [u|] eqn:earlier; [|discriminate].
  destruct (can_serve P X k i a last) eqn:serves; [|discriminate].
  injection value as <-.
  (* Append it to the best path that ends at a. *)
  destruct (IH a u earlier) as (b & [start steps] & <- & <-).
  exists (fun j => if j <=? i then b j else last). split; [split|split].
  - exact start.
  - intros j hj. cases; [apply steps; lia|]. now replace j with i by lia.
  - now cases.
  - unfold path_cost. rewrite sum_S. cases.
    erewrite sum_ext; [|intros j hj; cases; reflexivity]. lra.
Qed.
End Paths.

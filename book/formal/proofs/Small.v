(* Problems with a given number of periods. Their constraints are finitely many linear ones,
   so that linear arithmetic can check a plan, and can reason about all plans. *)
From Ells Require Export Tariffs.

(* Q 0 and ... and Q (k - 1). *)
Fixpoint all (k : nat) (Q : nat -> Prop) : Prop :=
  match k with
  | O => True
  | S j => all j Q /\ Q j
  end.

Lemma all_spec k Q : all k Q <-> forall i, (i < k)%nat -> Q i.
Proof.
  induction k as [|k IH]; simpl; [split; [lia|trivial]|]. rewrite IH. split; [|auto].
  intros [earlier last] i hi. destruct (Nat.eq_dec i k) as [->|]; [assumption|apply earlier; lia].
Qed.

(* Q i t for all i <= t < k. *)
Definition all_pairs (k : nat) (Q : nat -> nat -> Prop) : Prop :=
  all k (fun t => all (S t) (fun i => Q i t)).

Lemma all_pairs_spec k Q : all_pairs k Q <-> forall i t, (i <= t < k)%nat -> Q i t.
Proof.
  unfold all_pairs. rewrite all_spec. setoid_rewrite all_spec.
  split; intros holds; intros; apply holds; lia.
Qed.

Definition constraints (P : problem) (p : plan) : Prop :=
  all (n P) (fun t =>
    x p t = I p t t + sum 0 (S t) (M p t) /\
    Z p t t = d P t - sum 0 (S t) (fun i => M p i t) /\
    d P t = sum 0 (n P) (fun i => M p i t) /\ 0 <= x p t) /\
  all_pairs (pred (n P)) (fun i t =>
    I p i (S t) = (1 - alpha P i t) * I p i t - M p i (S t) /\
    Z p i (S t) = Z p i t - M p (S t) i) /\
  all_pairs (n P) (fun i t => 0 <= I p i t /\ 0 <= Z p i t /\ 0 <= M p i t /\ 0 <= M p t i).

Lemma feasible_constraints P p : feasible P p <-> constraints P p.
Proof.
  unfold constraints. rewrite all_spec, !all_pairs_spec. split.
  - intros [orders stocks starts backlogs demands signs].
    repeat split; auto; try (apply stocks || apply backlogs); try lia.
    + now apply (signs i i).
    + apply (signs i t); lia.
    + apply (signs i t); lia.
    + apply (signs i t); lia.
    + apply (signs t i); lia.
  - intros (periods & flows & signs). split; try (intros; apply periods || apply flows; lia).
    intros i t hi ht. split; [now apply periods|]. split.
    + destruct (le_lt_dec i t); [apply (signs i t)|apply (signs t i)]; lia.
    + intros hit. split; apply (signs i t); lia.
Qed.

Definition banned_zero (P : problem) (X : bans) (p : plan) : Prop :=
  all (n P) (fun t => if closed X t then x p t = 0 else True) /\
  all_pairs (n P) (fun k t => if forbidden X k t then Z p k t = 0 else True).

Lemma feasible_with_constraints P X p :
  feasible_with P X p <-> constraints P p /\ banned_zero P X p.
Proof.
  assert (guard : forall (b : bool) (Q : Prop), (if b then Q else True) <-> (b = true -> Q)).
  { intros [|] Q; intuition discriminate. }
  unfold feasible_with, obeys, banned_zero.
  rewrite feasible_constraints, all_spec, all_pairs_spec. now setoid_rewrite guard.
Qed.

(* Compute all that can be computed, and leave the arithmetic of reals. *)
Ltac spell_out :=
  cbv -[Rplus Rminus Rmult Rdiv Rinv Ropp IZR Rle Rlt Rmax Rmin Rle_dec tariff tiers].

Ltac spell_out_in facts :=
  cbv -[Rplus Rminus Rmult Rdiv Rinv Ropp IZR Rle Rlt Rmax Rmin Rle_dec tariff tiers x I Z M]
    in facts.

(* Rewrite by a lemma whose one premise follows by linear arithmetic. *)
Ltac by_arithmetic lemma :=
  lazymatch type of lemma with
  | ?premise -> _ =>
      let holds := fresh in assert (holds : premise) by lra; rewrite (lemma holds); clear holds
  end.

(* Settle each maximum, minimum and tariff whose case follows by linear arithmetic. *)
Ltac settle :=
  unfold tiers;
  repeat match goal with
  | |- context [Rmax ?a ?b] => by_arithmetic (Rmax_left a b) || by_arithmetic (Rmax_right a b)
  | |- context [tariff ?s ?c ?y ?q] =>
      by_arithmetic (tariff_none s c y q) || by_arithmetic (tariff_some s c y q)
  | |- context [Rmin ?a ?b] => by_arithmetic (Rmin_left a b) || by_arithmetic (Rmin_right a b)
  end.

(* Check a given plan against the constraints and bans, and work out its cost. *)
Ltac check_feasible :=
  (apply feasible_with_constraints || apply feasible_constraints);
  spell_out; settle; repeat split; lra.

Ltac check_cost := spell_out; settle; lra.

(* Go through the values of a period t that the context bounds by a given number. *)
Ltac each t := repeat (destruct t as [|t]; [|try (exfalso; lia)]).

(* "Repeat this wherever it applies." Several proofs give one delivery to another supplier of the
   same demand, at no extra cost, until that can be done no more. *)
From Ells Require Export Fifo Charges.

Section Lean.
Variable P : problem.

Definition improves (m z : table) : Prop := valid P z /\ uses_only P m z /\ cost P z <= cost P m.

(* No improvement does without a delivery that m uses. *)
Definition lean (m : table) : Prop := forall z, improves m z -> uses_only P z m.

Lemma improves_trans m y z : improves m y -> improves y z -> improves m z.
Proof.
  intros (_ & support_y & cheap_y) (hz & support_z & cheap_z). split; [|split]; auto; [|lra].
  intros i t hi ht unused. auto.
Qed.

(* Drop, if possible, each delivery of a list in turn. *)
Lemma lean_on_list m (deliveries : list (nat * nat)) : valid P m ->
  exists y, improves m y /\ forall z i t, improves y z -> In (i, t) deliveries ->
    (i < n P)%nat -> (t < n P)%nat -> z i t = 0 -> y i t = 0.
Proof.
  intros hm. induction deliveries as [|[a b] rest (y & better & so_far)].
  - exists m. split; [|easy]. split; [|split]; [assumption|easy|lra].
  - destruct (classic (exists y', improves y y' /\ y' a b = 0)) as [(y' & step & dropped)|needed].
    + exists y'. split; [now apply (improves_trans m y)|].
      intros z i t further [[= <- <-]|listed] hi ht unused; auto.
      apply step; auto. apply (so_far z); auto. now apply (improves_trans y y').
    + exists y. split; auto. intros z i t further [[= <- <-]|listed] hi ht unused.
      * destruct needed. now exists z.
      * now apply (so_far z).
Qed.

Lemma lean_exists m : valid P m -> exists y, improves m y /\ lean y.
Proof.
  intros hm.
  destruct (lean_on_list m (list_prod (seq 0 (n P)) (seq 0 (n P))) hm) as (y & better & listed).
  exists y. split; auto. intros z further i t hi ht. apply listed; auto.
  apply in_prod; apply in_seq; lia.
Qed.

(* Lot j gives its whole delivery for demand t to lot i. *)
Definition give (m : table) (t j i : nat) : table := add i t (m j t) (add j t (- m j t) m).

Section Give.
Variables (m : table) (t j i : nat).
Hypotheses (hm : valid P m) (ht : (t < n P)%nat) (hj : (j < n P)%nat) (hi : (i < n P)%nat).
Hypotheses (other : i <> j) (used_i : m i t <> 0).

Lemma give_uses_only : uses_only P m (give m t j i).
Proof. intros a b ha hb unused. unfold give, add, only. cases; subst; lra. Qed.

Lemma give_valid : valid P (give m t j i).
Proof.
  apply (valid_uses_only P m); auto using give_uses_only.
  - intros a b ha hb. pose proof (valid_sign P m hm a b ha hb).
    pose proof (valid_sign P m hm j t hj ht). unfold give, add, only. cases; subst; lra.
  - intros b hb. unfold give. rewrite !add_sum, (valid_sum P m hm) by auto.
    unfold only. cases; lra.
Qed.

Lemma lean_give : lean m -> cost P (give m t j i) <= cost P m -> m j t = 0.
Proof.
  intros no_more cheap. apply (no_more (give m t j i)); auto.
  - split; auto using give_valid, give_uses_only.
  - unfold give, add, only. cases. lra.
Qed.
End Give.

(* Property 1, with a table that is lean as well. *)
Lemma lean_fifo_table X p :
  shares P -> all_costs never_falls P -> assumption_1 P -> assumption_2_with P X ->
  feasible_with P X p ->
  exists m, valid P m /\ lean m /\ fifo P (plan_of P m) /\
    feasible_with P X (plan_of P m) /\ cost P m <= V P p.
Proof.
  intros hA rising h1 h2 hp. destruct (fifo_table P X p) as (m & hm & hX & hF & cheap); auto.
  destruct (lean_exists m hm) as (y & (hy & support & cheaper) & no_more).
  exists y. split; [|split; [|split; [|split]]]; auto.
  - now apply (fifo_uses_only P (plan_of P m)).
  - apply plan_of_feasible_with; auto. now apply (permitted_uses_only P X m).
  - lra.
Qed.
End Lean.

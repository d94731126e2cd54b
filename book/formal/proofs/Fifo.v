(* The proof of Property 1, "The exchanges end": the oldest lot first, and its last demand first. *)
From Coq Require Import List.
From Ells Require Export Properties Exchange.

Section Uncross.
Variables (P : problem) (X : bans).
Hypotheses (rising : all_costs never_falls P) (h1 : assumption_1 P) (h2 : assumption_2_with P X).

(* The cost that the exchanges must not exceed. *)
Variable budget : R.

(* No crossing has as its older side a lot before i, or lot i with a demand from k on. *)
Definition settled (i k : nat) (m : table) : Prop :=
  valid P m /\ permitted P X m /\ cost P m <= budget /\
  forall a j t b, (a < j < n P)%nat -> (t < b < n P)%nat -> (a < i \/ a = i /\ k <= b)%nat ->
    m j t = 0 \/ m a b = 0.

(* An exchange brings back no crossing that was settled. *)
Lemma settled_exchange m i j t k : settled i (S k) m ->
  (i < j < n P)%nat -> (t < k < n P)%nat -> m j t <> 0 -> m i k <> 0 ->
  exists z, settled i (S k) z /\ (z j t = 0 \/ z i k = 0) /\
    forall a b, (i < a)%nat -> (b < k)%nat -> z a b = m a b \/ a = j /\ b = t.
Proof.
  intros (hm & hX & cheap & clear) hij htk used_jt used_ik.
  destruct (exchange P X rising h1 h2 m i j t k) as (z & hz & hzX & cheaper & gone & same); auto.
  exists z. split; [|split; auto].
  - split; [|split; [|split]]; auto; [lra|]. intros a j' t' b haj htb earlier.
    destruct (same a b) as [->|corner]; [|lia].
    destruct (Req_dec (m a b) 0) as [unused|used]; auto. left.
    destruct (same j' t') as [->|corner].
    + destruct (clear a j' t' b); tauto.
    + (* The delivery from a to b would have crossed the one from j to t. *)
      destruct (clear a j t b); try lia; tauto.
  - intros a b ha hb. destruct (same a b); auto. right. lia.
Qed.

(* Remove, one by one, the crossings of the delivery from i to k with those in a list. *)
Lemma settle_list i k m (deliveries : list (nat * nat)) : (k < n P)%nat -> settled i (S k) m ->
  exists z, settled i (S k) z /\
    forall j t, In (j, t) deliveries -> (i < j < n P /\ t < k)%nat -> z j t = 0 \/ z i k = 0.
Proof.
  intros hk start. induction deliveries as [|[j t] rest (y & hy & so_far)].
  - exists m. split; [assumption|]. intros j t [].
  - destruct (classic ((i < j < n P /\ t < k)%nat /\ y j t <> 0 /\ y i k <> 0))
      as [(places & used_jt & used_ik)|no_crossing].
    + destruct (settled_exchange y i j t k) as (z & hz & gone & same); auto; try lia.
      exists z. split; auto. intros a b [[= <- <-]|listed] hab; auto.
      destruct (same a b) as [->|[-> ->]]; auto; try lia.
      destruct (so_far a b); tauto.
    + exists y. split; auto. intros a b [[= <- <-]|listed] hab; auto. apply NNPP. tauto.
Qed.

Lemma settle_delivery i k m : (k < n P)%nat -> settled i (S k) m -> exists z, settled i k z.
Proof.
  intros hk start.
  destruct (settle_list i k m (list_prod (seq 0 (n P)) (seq 0 k)) hk start)
    as (z & (hz & hzX & cheap & earlier) & listed).
  exists z. split; [|split; [|split]]; auto. intros a j t b haj htb place.
  destruct (classic (a = i /\ b = k)) as [[-> ->]|other].
  - apply listed; [|lia]. apply in_prod; apply in_seq; lia.
  - apply earlier; lia.
Qed.

Lemma settle_lot i k m : (k <= n P)%nat -> settled i k m -> exists z, settled (S i) (n P) z.
Proof.
  revert m. induction k as [|k IH]; intros m hk start.
  - destruct start as (hm & hX & cheap & clear).
    exists m. split; [|split; [|split]]; auto. intros a j t b haj htb place. apply clear; lia.
  - destruct (settle_delivery i k m hk start) as [z hz]. apply (IH z); auto. lia.
Qed.

Lemma settle_all m i : valid P m -> permitted P X m -> cost P m <= budget ->
  exists z, settled i (n P) z.
Proof.
  intros hm hX cheap. induction i as [|i [z hz]].
  - exists m. split; [|split; [|split]]; auto. lia.
  - now apply (settle_lot i (n P) z).
Qed.
End Uncross.

(* Property 1, with the FIFO plan given by its table. *)
Lemma fifo_table P X p :
  shares P -> all_costs never_falls P -> assumption_1 P -> assumption_2_with P X ->
  feasible_with P X p ->
  exists m, valid P m /\ permitted P X m /\ fifo P (plan_of P m) /\ cost P m <= V P p.
Proof.
  intros hA rising h1 h2 hp. pose proof (proj1 hp) as solves.
  destruct (settle_all P X rising h1 h2 (V P p) (M p) (n P)) as (m & hm & hX & cheap & clear);
    auto using deliveries_valid, deliveries_permitted, deliveries_cost.
  exists m. split; [|split; [|split]]; auto. intros i j t k hij htk. apply clear; lia.
Qed.

Lemma property_1_with_proof : property_1_with.
Proof.
  intros P X hA rising h1 h2 p hp.
  destruct (fifo_table P X p) as (m & hm & hX & hF & cheap); auto.
  exists (plan_of P m). auto using plan_of_feasible_with.
Qed.

Lemma suffices_no_bans P kind : suffices_with P no_bans kind -> suffices P kind.
Proof.
  intros enough p hp%feasible_no_bans. destruct (enough p hp) as (q & [hq _] & rest). now exists q.
Qed.

Lemma property_1_proof : property_1.
Proof.
  intros P hA rising h1 h2%assumption_2_no_bans. now apply suffices_no_bans, property_1_with_proof.
Qed.

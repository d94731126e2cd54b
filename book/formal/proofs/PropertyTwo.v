(* The chapter "Optimality properties", the proof of Property 2. *)
From Coq Require Import FunctionalExtensionality.
From Ells Require Export Lean.

(* With linear backlog costs, a middle supplier j can give its delivery to a cheaper supplier. *)
Lemma merge_middle P m t j i : scale P -> linear_backlog P -> valid P m -> fifo P (plan_of P m) ->
  (t < n P)%nat -> (i < n P)%nat -> i <> j -> m i t <> 0 -> middle P m t j ->
  unit_cost P m i t <= unit_cost P m j t -> cost P (give m t j i) <= cost P m.
Proof.
  intros hS is_linear hm hF ht hi other used mid cheaper.
  assert (hj : (j < n P)%nat) by (destruct mid as (a & w & places); lia).
  pose proof (give_valid P m t j i hm ht hj hi other used) as hz.
  pose proof (valid_sign P m hm j t hj ht) as sign. set (y := column (give m t j i) t).
  assert (offered : offer P m t y (own_cost P m t)).
  { exists y. split; [split|split].
    - now apply hz.
    - intros a ha. split; [now apply hz|lra].
    - intros a ha. now apply (give_uses_only P).
    - intros a ha. unfold y, column, give, add, only. cases; try (left; lra).
      right. subst a. split; [lra|assumption].
    - now left.
    - rewrite <- unit_cost_dot by auto. unfold y, give. rewrite !add_column by auto.
      apply (Rmult_le_compat_r _ _ _ sign) in cheaper. unfold own_cost, only, column. cases. lra. }
  destruct (one_offer P m hm hF hS t y _ ht offered) as (_ & _ & charged).
  replace (give m t j i) with (fun a b => if b =? t then y a else m a b); [lra|].
  extensionality a. extensionality b. unfold y, column, give, add, only. cases; subst; lra.
Qed.

Lemma property_2_with_proof : property_2_with.
Proof.
  intros P X (hA & hS & h1 & h2) is_linear p hp.
  destruct (lean_fifo_table P X p) as (m & hm & no_more & hF & solves & cheap);
    auto using scale_never_falls.
  exists (plan_of P m). split; [|split; [split|]]; auto.
  intros t a i j w ht older younger. cbn [plan_of M]. apply NNPP. intros all_four.
  assert (m i t <> 0 /\ m j t <> 0) as [used_i used_j] by tauto.
  assert (mid : middle P m t i /\ middle P m t j).
  { split; exists a, w; repeat split; (lia || tauto). }
  (* The dearer of two middle suppliers is not needed. *)
  destruct (Rle_dec (unit_cost P m i t) (unit_cost P m j t)).
  - enough (m j t = 0) by tauto. apply (lean_give P m t j i); auto; try lia.
    apply merge_middle; auto; (lia || tauto).
  - enough (m i t = 0) by tauto. apply (lean_give P m t i j); auto; try lia.
    apply merge_middle; auto; (lia || tauto || lra).
Qed.

(* A cost that is dearer than itself is additive. With economies of scale, it is then linear. *)
Lemma self_dearer_linear F : economies_of_scale F -> dearer F F -> linear F.
Proof.
  intros hF self.
  assert (multiples : forall k q, 0 <= q -> F (INR k * q) = INR k * F q).
  { intros k q hq. induction k as [|k IH].
    - simpl. rewrite !Rmult_0_l. now apply cost_zero.
    - pose proof (Rmult_le_pos _ _ (pos_INR k) hq) as sign.
      pose proof (self 0 _ q (Rle_refl 0) sign hq) as more.
      pose proof (self _ 0 q sign (Rle_refl 0) hq) as less.
      rewrite Rplus_0_l, (cost_zero F hF) in more, less.
      rewrite S_INR, !Rmult_plus_distr_r, !Rmult_1_l. lra. }
  assert (flat : forall a b, 0 < a -> 0 < b -> avg F a <= avg F b).
  { intros a b ha hb. destruct (multiple_beyond a b ha) as [k beyond].
    replace (avg F a) with (avg F (INR k * a)); [apply avg_falls; auto; lra|].
    unfold avg. rewrite multiples by lra. field. split; [lra|nra]. }
  intros q [hq| <-]; [|rewrite (cost_zero F hF); lra].
  rewrite (avg_times F hF q), (avg_times F hF 1).
  rewrite (Rle_antisym _ _ (flat q 1 hq Rlt_0_1) (flat 1 q Rlt_0_1 hq)). lra.
Qed.

Lemma property_2_proof : property_2.
Proof.
  intros P hP self. apply suffices_no_bans, property_2_with_proof.
  - now apply hypotheses_no_bans.
  - intros k t hkt. apply self_dearer_linear; auto. apply scale_B; [apply hP|lia|lia].
Qed.

(* The statements of Basics.v, from the lemmas on tables. *)
From Ells Require Import Basics Permitted.

Lemma finite_model_is_an_instance_proof : finite_model_is_an_instance.
Proof. intros P. split; [apply hypotheses_no_bans|apply feasible_no_bans]. Qed.

Lemma identities_proof : identities.
Proof.
  intros P i t hA ht lasting. split; [|split].
  - intros l hl. specialize (lasting l hl). simpl. cases. rewrite A_late by lia.
    rewrite <- (growth_eq P hA i l) at 2 by (auto; lia). field. lra.
  - intros j k hjk. apply A_split; lia.
  - intros h1 j k hjk. destruct (Nat.eq_dec i j) as [<-|younger].
    + split; [assumption|lra].
    + split; [apply (lasts_younger P h1 i)|apply A_younger]; auto; lia.
Qed.

Lemma deliveries_proof : deliveries.
Proof.
  intros P hA. split.
  - intros m hm. split; [now apply plan_of_feasible|]. intros i. apply stock_end. lia.
  - intros p hp. split; [now apply deliveries_valid|]. intros i l hl. repeat split.
    + apply order_least; auto; lia.
    + now apply stock_least.
    + apply wait_least; auto; lia.
Qed.

Lemma deliveries_suffice_proof : deliveries_suffice.
Proof.
  intros P X p hA rising hp. pose proof (proj1 hp) as solves. split.
  - apply plan_of_feasible_with; auto using deliveries_valid, deliveries_permitted.
  - now apply deliveries_cost.
Qed.

Lemma the_scale_lemma_proof : the_scale_lemma.
Proof.
  intros F y z hF hy hz. pose proof (Rmax_l (z - y) 0). pose proof (Rmax_r (z - y) 0).
  rewrite (avg_times F hF y), <- Rmult_plus_distr_l. apply scale_lemma; auto; lra.
Qed.

(* The three factors are tight: "With k pieces" in the notebook "The tight families", and
   "The factor is tight" in the chapter "One tariff". *)
From Ells Require Export TightFamilies.

Lemma tight_weaken X (class wider : problem -> Prop) (kind fewer : problem -> plan -> Prop) r :
  (forall P, class P -> wider P) -> (forall P q, feasible P q -> fewer P q -> kind P q) ->
  tight X class kind r -> tight X wider fewer r.
Proof.
  intros classes kinds is_tight s below.
  destruct (is_tight s below) as (P & p & in_class & hyps & allowed & dearer_plans).
  exists P, p. repeat (split; [auto|]). intros q hq of_kind.
  apply dearer_plans; [assumption|]. apply kinds; [apply hq|assumption].
Qed.

Section Pieces.
Variable k : nat.
Hypothesis k_pos : (1 <= k)%nat.

Let s := sqrt (2 * INR k) / 2.
Let c := 1 + s.
Let a := / (2 * s * c).

Lemma s_spec : 1 / 2 <= s /\ INR k = 2 * s * s.
Proof.
  assert (one : 1 <= INR k) by now apply (le_INR 1).
  pose proof (sqrt_pos (2 * INR k)) as root_nonneg.
  assert (square : sqrt (2 * INR k) * sqrt (2 * INR k) = 2 * INR k) by (apply sqrt_sqrt; lra).
  unfold s. split; nra.
Qed.

Lemma a_share : 0 < a <= 1 / 2.
Proof.
  destruct s_spec as [hs square]. assert (one : 1 <= INR k) by now apply (le_INR 1).
  assert (large : 2 <= 2 * s * c) by (unfold c; lra). split.
  - apply Rinv_0_lt_compat. lra.
  - replace (1 / 2) with (/ 2) by lra. apply Rinv_le_contravar; lra.
Qed.

(* As e tends to 0, the split plan costs 1 + 2 s a, and the best plan in pieces 1 + 2 c a. *)
Lemma limit_ratio : (1 + 2 / (INR k + 2 * sqrt (2 * INR k))) * (1 + 2 * s * a) = 1 + 2 * c * a.
Proof.
  destruct s_spec as [hs square]. replace (sqrt (2 * INR k)) with (2 * s) by (unfold s; lra).
  rewrite square. unfold a, c. field. nra.
Qed.

(* An outer lot costs at least c a more than its share, with no piece or with some. *)
Lemma outer_excess e y : 0 < e -> none_or_piece k 1 y -> y + c * a <= tariff 0 c (a + e) (y + e).
Proof.
  intros he share. destruct s_spec as [hs square]. pose proof a_share as ha.
  assert (piece : 0 < 1 / INR k) by (apply Rdiv_lt_0_compat; nra).
  destruct share as [-> | some].
  - rewrite tariff_some, Rmax_right by lra. unfold c. nra.
  - assert (c * a = s * (1 / INR k)) as -> by (rewrite square; unfold a, c; field; lra).
    eapply Rle_trans; [|apply tariff_covers; unfold c; lra]. unfold c. nra.
Qed.

Lemma pieces_tight X :
  X = no_bans \/ X = no_backlog ->
  tight X linear_backlog (in_pieces k) (1 + 2 / (INR k + 2 * sqrt (2 * INR k))).
Proof.
  intros model. destruct s_spec as [hs square]. pose proof a_share as ha.
  assert (hc : 1 <= c) by (unfold c; lra).
  assert (cheap : 0 < 1 + 2 * s * a) by nra. assert (dear : 0 < 1 + 2 * c * a) by nra.
  apply tight_in_the_limit with (v := 1 + 2 * s * a) (w := 2 * c); [|assumption|lra|].
  { apply (Rmult_lt_reg_r _ _ _ cheap). rewrite limit_ratio. lra. }
  intros e he. rewrite limit_ratio.
  assert (exists P,
    is_family (tariff 0 c (a + e)) (tariff 0 1 (1 - 2 * a)) e a (1 + 2 * c * a) k X P)
    as (P & hyps & is_linear & (p & allowed & price) & floor).
  { destruct model as [-> | ->]; eexists; [apply late_is_family|apply spoiling_is_family];
      try apply tariff_scale; assumption || lra. }
  exists P, p. repeat (split; [assumption|]). split.
  - rewrite price, tariff_some, Rmax_left by lra.
    unfold tariff, Rmax, c. repeat destruct Rle_dec; lra.
  - intros q hq whole.
    destruct (floor q hq whole) as [penalty | (y1 & y3 & shares & first & last & orders)]; [lra|].
    apply (outer_excess e) in first, last; try assumption.
    pose proof (tariff_covers 1 (1 - 2 * a) (1 - y1 - y3)). lra.
Qed.
End Pieces.

Lemma pieces_are_tight : pieces_tightness.
Proof.
  intros k k_pos.
  split; (eapply tight_weaken; [| |apply pieces_tight; eauto]); trivial; now intros P q _ [].
Qed.

Lemma theorem_2_is_tight : tightness.
Proof.
  assert (constant : (4 * sqrt 2 + 5) / 7 = 1 + 2 / (INR 1 + 2 * sqrt (2 * INR 1))).
  { simpl. rewrite Rmult_1_r. pose proof (sqrt_pos 2). pose proof (sqrt_sqrt 2).
    field_simplify_eq; lra. }
  unfold tightness. rewrite constant.
  split; (eapply tight_weaken; [|apply one_supplier_in_pieces|apply pieces_tight]); auto.
Qed.

(* ---- One tariff: two equal halves ---- *)

Lemma one_tariff_tight_with_backlog : tight no_bans same_tariff one_supplier (3 / 2).
Proof.
  apply tight_in_the_limit with (v := 1) (w := 2); try lra. intros e he.
  set (shared := tariff 0 1 (1 / 2 + e)).
  destruct (late_is_family shared shared e (1 / 2) 2 1)
    as (hyps & _ & (p & allowed & price) & floor); try apply tariff_scale; try lra; [lia|].
  exists (late_family shared shared e 2 1), p. split; [intros s t q _ _; cbn; now cases|].
  repeat (split; [assumption|]). split.
  - rewrite price. unfold shared. settle. lra.
  - intros q hq single. apply one_supplier_in_pieces in single; [|apply hq].
    destruct (floor q hq single) as [penalty | (y1 & y3 & shares & first & last & orders)]; [lra|].
    eapply Rle_trans; [|apply orders]. unfold shared. clear - he shares first last.
    destruct first as [first|first], last as [last|last]; simpl in first, last;
      unfold tariff, Rmax; repeat destruct Rle_dec; lra.
Qed.

(* Goods keep for two periods. *)
Definition short_life (e : R) : problem := {|
  n := 3;
  d t := if t =? 1 then 1 else e;
  alpha i t := if i <? t then 1 else 0;
  C _ := tariff 0 1 (1 / 2 + e);
  H _ _ := rate 0;
  B _ _ := rate 0
|}.

Definition two_halves (e : R) : plan := {|
  x t := if t =? 2 then 0 else 1 / 2 + e;
  I i t := match i, t with 0%nat, 0%nat => 1 / 2 | 1%nat, 1%nat => e | _, _ => 0 end;
  Z _ _ := 0;
  M i t := match i, t with
           | 0%nat, 0%nat | 1%nat, 2%nat => e | (0 | 1)%nat, 1%nat => 1 / 2 | _, _ => 0
           end
|}.

Lemma short_life_hypotheses e : hypotheses_as_printed (short_life e).
Proof.
  apply (rates_by_period _ (fun _ => 0) (fun _ => 0)); [| | |now split].
  - intros i t _. cbn [short_life alpha]. cases; lra.
  - intros i j t hij _. cbn [short_life alpha]. cases; lra.
  - intros t _. split; [apply tariff_scale|]; lra.
Qed.

Lemma one_tariff_tight_without_backlog : tight no_backlog same_tariff one_supplier (3 / 2).
Proof.
  apply tight_in_the_limit with (v := 1) (w := 2); try lra. intros e he.
  exists (short_life e), (two_halves e). split; [now intros s t q _ _|].
  split; [apply short_life_hypotheses|]. split; [check_feasible|]. split; [check_cost|].
  intros q facts%feasible_with_constraints single. spell_out_in facts.
  (* One of the first two lots takes all of the large demand, and one order is never enough. *)
  assert (orders : 0 <= x q 1 /\ 0 <= x q 2 /\ 0 < x q 0 /\ 0 < x q 1 + x q 2) by lra.
  assert (taker : 1 <= x q 0 \/ 1 <= x q 1).
  { destruct (single 0 1 1)%nat; cbn; try lia; lra. }
  clear facts. cbn. unfold rate, tariff, Rmax. repeat destruct Rle_dec; lra.
Qed.

Lemma one_tariff_is_tight : one_tariff_tightness.
Proof. split; [apply one_tariff_tight_with_backlog|apply one_tariff_tight_without_backlog]. Qed.

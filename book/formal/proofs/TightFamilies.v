(* The notebook "The tight families": the two families, for any outer and middle tariffs. *)
From Ells Require Export Tightness Small.

(* Every delivery is a whole number of k-ths of its demand. The plan need not be FIFO. *)
Definition in_pieces (k : nat) (P : problem) (p : plan) : Prop :=
  forall i t, (i < n P)%nat -> (t < n P)%nat -> exists z : nat, INR k * M p i t = INR z * d P t.

Lemma one_supplier_in_pieces P p : feasible P p -> one_supplier P p -> in_pieces 1 P p.
Proof.
  intros is_feasible single i t hi ht. destruct (Req_dec (M p i t) 0) as [none|some].
  - exists 0%nat. simpl. lra.
  - exists 1%nat. now rewrite (one_supplier_whole P p).
Qed.

(* The amount y is nothing, or at least one k-th of the given size. *)
Definition none_or_piece (k : nat) (size y : R) : Prop := y = 0 \/ size / INR k <= y.

Lemma in_pieces_delivery k P p i t : (1 <= k)%nat -> in_pieces k P p ->
  (i < n P)%nat -> (t < n P)%nat -> 0 <= d P t -> none_or_piece k (d P t) (M p i t).
Proof.
  intros k_pos%lt_0_INR whole hi ht demand. destruct (whole i t hi ht) as [[|z] multiple].
  - left. simpl in multiple. nra.
  - right. rewrite S_INR in multiple. pose proof (pos_INR z).
    apply (Rmult_le_reg_l (INR k)); [assumption|].
    replace (INR k * (d P t / INR k)) with (d P t) by (field; lra). nra.
Qed.

(* "The limit": as e tends to 0, a plan of cost v + w e faces plans that cost at least r v. *)
Lemma tight_in_the_limit X (class : problem -> Prop) (kind : problem -> plan -> Prop) r v w :
  0 < r -> 0 < v -> 0 < w ->
  (forall e, 0 < e -> exists P p,
    class P /\ hypotheses_as_printed P /\ feasible_with P X p /\ V P p = v + w * e /\
    forall q, feasible_with P X q -> kind P q -> r * v <= V P q) ->
  tight X class kind r.
Proof.
  intros hr hv hw family s below. set (e := (r - s) * v / (2 * r * w)).
  assert (he : 0 < e) by (apply Rdiv_lt_0_compat; nra).
  assert (half_the_gap : 2 * r * w * e = (r - s) * v) by (unfold e; field; lra).
  destruct (family e he) as (P & p & in_class & hyps & allowed & price & floor).
  exists P, p. repeat (split; [assumption|]). intros q hq of_kind.
  apply Rlt_le_trans with (r * v); [|now apply floor].
  rewrite price. assert (0 < w * e) by nra. nra.
Qed.

Section Families.
(* The outer and the middle tariff, the tiny demand, an outer lot's share, and the penalty. *)
Variables (outer middle : R -> R) (e a penalty : R) (k : nat).
Hypotheses (outer_scale : economies_of_scale outer) (middle_scale : economies_of_scale middle).
Hypotheses (e_pos : 0 < e) (a_share : 0 <= a <= 1 / 2) (penalty_pos : 0 < penalty).
Hypothesis k_pos : (1 <= k)%nat.

(* What both families have in common. Splitting the large demand as a, 1 - 2 a and a costs just
   the three orders. A plan in pieces pays the penalty, or else the outer lots have their tiny
   demands, and the shares y1 and y3 of the large one. *)
Definition is_family (X : bans) (P : problem) : Prop :=
  hypotheses_as_printed P /\ linear_backlog P /\
  (exists p, feasible_with P X p /\ V P p = 2 * outer (a + e) + middle (1 - 2 * a)) /\
  forall q, feasible_with P X q -> in_pieces k P q ->
    penalty <= V P q \/
    exists y1 y3, y1 + y3 <= 1 /\ none_or_piece k 1 y1 /\ none_or_piece k 1 y3 /\
      outer (y1 + e) + middle (1 - y1 - y3) + outer (y3 + e) <= V P q.

(* ---- With backlog ---- *)

(* One piece of a tiny demand that is carried pays the whole penalty. *)
Let carrying := penalty / (e / INR k).

Lemma tiny_piece_pos : 0 < e / INR k.
Proof. apply Rdiv_lt_0_compat; [assumption|now apply lt_0_INR]. Qed.

Lemma carrying_pos : 0 < carrying.
Proof. apply Rdiv_lt_0_compat; [assumption|apply tiny_piece_pos]. Qed.

Definition late_family : problem := {|
  n := 3;
  d t := if t =? 1 then 1 else e;
  alpha _ _ := 0;
  C t := if t =? 1 then middle else outer;
  H _ t := rate (if t =? 1 then carrying else 0);
  B _ t := rate (if t =? 0 then carrying else 0)
|}.

Definition late_split : plan := {|
  x t := if t =? 1 then 1 - 2 * a else a + e;
  I i t := match i, t with 0%nat, 0%nat => a | _, _ => 0 end;
  Z j t := match j, t with 1%nat, 1%nat => a | _, _ => 0 end;
  M i t := if t =? 1 then (if i =? 1 then 1 - 2 * a else a) else (if i =? t then e else 0)
|}.

Lemma late_hypotheses : hypotheses_as_printed late_family.
Proof.
  pose proof carrying_pos.
  eapply lossless_rates; [reflexivity| |now split].
  intros t _. cbn [late_family C]. cases; (split; [assumption|lra]).
Qed.

Lemma late_is_family : is_family no_bans late_family.
Proof.
  split; [apply late_hypotheses|]. split; [intros j t _; apply rate_linear|]. split.
  { exists late_split. split; [check_feasible|cbn; unfold rate; lra]. }
  intros q [facts%feasible_constraints _] whole. spell_out_in facts.
  assert (piece : forall i t, (i < 3)%nat -> (t < 3)%nat ->
    none_or_piece k (if t =? 1 then 1 else e) (M q i t)).
  { intros i t hi ht. apply (in_pieces_delivery k late_family); auto. cbn. cases; lra. }
  set (carried := Z q 0 0 + I q 0 1 + I q 1 1).
  assert (price : V late_family q =
    outer (x q 0) + middle (x q 1) + outer (x q 2) + carrying * carried).
  { cbn. unfold rate, carried. lra. }
  pose proof carrying_pos as dear. rewrite price.
  destruct (Rle_dec (e / INR k) carried) as [much|little].
  - left. assert (carrying * (e / INR k) = penalty).
    { unfold carrying. field. split; [apply not_0_INR; lia|lra]. }
    assert (0 <= outer (x q 0) /\ 0 <= middle (x q 1) /\ 0 <= outer (x q 2)).
    { repeat split; apply cost_nonneg; auto; lra. }
    clear facts. nra.
  - right. unfold carried in *.
    assert (stay : forall i t, (i < 3)%nat -> (t < 3)%nat -> t <> 1%nat -> i <> t -> M q i t = 0).
    { intros i t hi ht tiny other. destruct (piece i t hi ht) as [|moved]; [assumption|].
      each i; each t; try lia; cbn in moved; lra. }
    assert (M q 1 0 = 0 /\ M q 2 0 = 0 /\ M q 0 2 = 0 /\ M q 1 2 = 0) by (repeat split; auto).
    exists (M q 0 1), (M q 2 1). split; [lra|].
    split; [apply (piece 0 1)%nat; lia|]. split; [apply (piece 2 1)%nat; lia|].
    assert (outer (M q 0 1 + e) <= outer (x q 0)) by (apply cost_mono; auto; lra).
    assert (outer (M q 2 1 + e) <= outer (x q 2)) by (apply cost_mono; auto; lra).
    assert (middle (1 - M q 0 1 - M q 2 1) <= middle (x q 1)) by (apply cost_mono; auto; lra).
    assert (0 <= carrying * (Z q 0 0 + I q 0 1 + I q 1 1)) by (apply Rmult_le_pos; lra).
    lra.
Qed.

(* ---- Without backlog: the first two lots spoil before the last demand ---- *)

Definition spoiling_family : problem := {|
  n := 4;
  d t := match t with 1%nat => 0 | 2%nat => 1 | _ => e end;
  alpha i t := if i <? 2 then (if t <? 2 then 0 else 1) else 0;
  C t := match t with 1%nat => middle | 3%nat => tariff penalty 0 0 | _ => outer end;
  H _ _ := rate 0;
  B _ _ := rate 0
|}.

Definition spoiling_split : plan := {|
  x t := match t with 1%nat => 1 - 2 * a | 3%nat => 0 | _ => a + e end;
  I i t := match i, t with
           | 0%nat, (0 | 1)%nat => a | 1%nat, 1%nat => 1 - 2 * a | 2%nat, 2%nat => e | _, _ => 0
           end;
  Z _ _ := 0;
  M i t := match i, t with
           | 0%nat, 0%nat | 2%nat, 3%nat => e
           | (0 | 2)%nat, 2%nat => a | 1%nat, 2%nat => 1 - 2 * a | _, _ => 0
           end
|}.

Lemma spoiling_hypotheses : hypotheses_as_printed spoiling_family.
Proof.
  apply (rates_by_period _ (fun _ => 0) (fun _ => 0)); [| | |now split].
  - intros i t _. cbn [spoiling_family alpha]. cases; lra.
  - intros i j t hij _. cbn [spoiling_family alpha]. cases; lra.
  - intros t ht. split; [|lra]. cbn in ht. each t; try assumption. apply tariff_scale; lra.
Qed.

Lemma spoiling_is_family : is_family no_backlog spoiling_family.
Proof.
  split; [apply spoiling_hypotheses|]. split; [intros j t _; apply rate_linear|]. split.
  { exists spoiling_split. split; [check_feasible|check_cost]. }
  intros q facts%feasible_with_constraints whole. spell_out_in facts.
  assert (price : V spoiling_family q =
    outer (x q 0) + middle (x q 1) + outer (x q 2) + tariff penalty 0 0 (x q 3)).
  { cbn. unfold rate. lra. }
  rewrite price. destruct (Rle_dec (x q 3) 0) as [unused|used].
  - right. exists (M q 0 2), (M q 2 2). split; [lra|].
    do 2 (split; [apply (in_pieces_delivery k spoiling_family q _ 2); cbn; auto; lra|]).
    assert (outer (M q 0 2 + e) <= outer (x q 0)) by (apply cost_mono; auto; lra).
    assert (outer (M q 2 2 + e) <= outer (x q 2)) by (apply cost_mono; auto; lra).
    assert (middle (1 - M q 0 2 - M q 2 2) <= middle (x q 1)) by (apply cost_mono; auto; lra).
    rewrite tariff_none by assumption. lra.
  - left. assert (0 <= outer (x q 0) /\ 0 <= middle (x q 1) /\ 0 <= outer (x q 2)).
    { repeat split; apply cost_nonneg; auto; lra. }
    rewrite tariff_some by lra. lra.
Qed.
End Families.

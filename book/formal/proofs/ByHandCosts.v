(* The cases by hand: Coq works out each cost from the definitions. *)
From Coq Require Import List FunctionalExtensionality.
From Ells Require Export ByHand ShortestPath Small.

Lemma is_zero_false y : y <> 0 -> is_zero y = false.
Proof. unfold is_zero. now destruct Req_EM_T. Qed.

Lemma below_one_false y : 1 <= y -> below_one y = false.
Proof. unfold below_one. destruct Rlt_dec; [lra|reflexivity]. Qed.

(* Settle each test of the recursion by linear arithmetic. *)
Ltac settle_tests :=
  repeat match goal with
  | |- context [is_zero ?y] =>
      by_arithmetic (proj2 (is_zero_spec y)) || by_arithmetic (is_zero_false y)
  | |- context [below_one ?y] =>
      by_arithmetic (proj2 (below_one_spec y)) || by_arithmetic (below_one_false y)
  end.

Lemma pieces_of_example e k : pieces_in (problem_of e) k =
  fun t => nth t (map (fun y => if is_zero y then O else k) (demands e)) O.
Proof.
  extensionality t. unfold pieces_in. cbn [problem_of d].
  rewrite <- (map_nth (fun y => if is_zero y then O else k)). now settle_tests.
Qed.

(* Replace one K or W by its value. The equation count gives the number of pieces in each period. *)
Ltac work_out term count :=
  eassert (term = _) as -> by (
    unfold K, W, can_serve, can_wait, lot_cost, waiting_cost, block, served, pieces_before;
    rewrite count;
    cbv -[Rplus Rminus Rmult Rdiv Rinv Ropp IZR Rmax tariff tiers is_zero below_one];
    settle_tests; settle; reflexivity).

(* Count the pieces, unroll the recursion, and work through it from the inside. *)
Ltac run_recursion e k :=
  let count := fresh in
  eassert (count : pieces_in (problem_of e) k = _)
    by (rewrite pieces_of_example; cbn [e demands map]; settle_tests; reflexivity);
  unfold dp_value, pieces_before; rewrite count;
  let periods := eval cbv in (n (problem_of e)) in change (n (problem_of e)) with periods;
  cbn [F least_up_to nth Nat.add Nat.eqb];
  repeat match goal with
  | |- context [add None ?v] => change (add None v) with (@None R)
  | |- context [lesser None ?v] => change (lesser None v) with v
  | |- context [W ?P ?X k ?i ?b] => work_out (W P X k i b) count
  | |- context [K ?P ?X k ?i ?a ?b] => work_out (K P X k i a b) count
  end;
  cbn [add lesser]; f_equal; settle; lra.

Ltac check_results e :=
  cbn [e results]; repeat apply Forall_cons; try apply Forall_nil; cbn [is_right];
  lazymatch goal with
  | |- dp_value _ _ ?k = _ => run_recursion e k
  | _ => split; [check_feasible|check_cost]
  end.

Notation all_right e := (Forall (is_right e) (results e)).

Lemma cafe_right : all_right cafe.
Proof. check_results cafe. Qed.

Lemma one_lot_right : all_right one_lot.
Proof. check_results one_lot. Qed.

Lemma a_crossing_right : all_right a_crossing.
Proof. check_results a_crossing. Qed.

Lemma three_periods_right : all_right three_periods.
Proof. check_results three_periods. Qed.

Lemma one_decision_right : all_right one_decision.
Proof. check_results one_decision. Qed.

Lemma two_periods_right : all_right two_periods.
Proof. check_results two_periods. Qed.

Lemma crossing_wins_right : all_right crossing_wins.
Proof. check_results crossing_wins. Qed.

Lemma everything_right : all_right everything.
Proof. check_results everything. Qed.

Lemma all_cases_right : cases_by_hand.
Proof.
  unfold cases_by_hand.
  auto 10 using cafe_right, one_lot_right, a_crossing_right, three_periods_right,
    one_decision_right, two_periods_right, crossing_wins_right, everything_right.
Qed.

(* ---- The hypotheses can be met ---- *)

Lemma everything_hypotheses : hypotheses_with (problem_of everything) (bans_of everything).
Proof.
  split; [|split; [|split]].
  - intros i t inside. cbn in inside. each t; each i; cbn; lra.
  - intros i t inside. cbn in inside. each t; each i; cbn; (split; [|split]);
      (apply rate_scale || apply tariff_scale || apply tiers_scale); lra.
  - intros i j t hij inside. cbn in inside. each t; each j; each i; try lia; cbn; lra.
  - intros i j t hij inside. cbn in inside. each t; each j; each i; try lia; cbn;
      (split; [|discriminate]); (apply rate_dearer || apply rate_dearer_than_tiers); lra.
Qed.

Lemma everything_is_rich : hypotheses_can_be_met.
Proof.
  split; [apply everything_hypotheses|]. split.
  { eexists. apply (Forall_inv everything_right). }
  split; [cbn; lra|].
  repeat split; intros is_linear; specialize (is_linear 4 ltac:(lra)); revert is_linear; check_cost.
Qed.

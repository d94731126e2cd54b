(* The recursion, the tight families, the corrections, hardness and the cases by hand. *)
From Ells Require Import Recursion Tightness Corrections Inequality8 Hardness.
From Ells Require Import Necessity Nonlinear ByHand.
From Ells Require Import ConsecutiveDp TightFactors Slips SharedLot SbpHard BpHard.
From Ells Require Import Unbounded NonlinearBacklog ByHandCosts.

Theorem consecutive_dp_holds : consecutive_dp.
Proof. exact recursion_is_best. Qed.

Theorem tightness_holds : tightness.
Proof. exact theorem_2_is_tight. Qed.

Theorem pieces_tightness_holds : pieces_tightness.
Proof. exact pieces_are_tight. Qed.

Theorem one_tariff_tightness_holds : one_tariff_tightness.
Proof. exact one_tariff_is_tight. Qed.

Theorem property_1_any_is_false_holds : property_1_any_is_false.
Proof. exact a_crossing_plan_is_optimal. Qed.

Theorem sbp_is_not_consecutive_holds : sbp_is_not_consecutive.
Proof. exact crossing_beats_consecutive. Qed.

Theorem assumption_2_printed_is_linear_holds : assumption_2_printed_is_linear.
Proof. exact printed_reading_is_linear. Qed.

Theorem assumption_2_wide_admits_more_holds : assumption_2_wide_admits_more.
Proof. exact wide_reading_admits_more. Qed.

Theorem inequality_8_is_false_holds : inequality_8_is_false.
Proof. exact second_step_adds_too_much. Qed.

Theorem sbp_hard_holds : sbp_hard.
Proof. exact sbp_reduction. Qed.

Theorem bp_hard_with_backlog_holds : bp_hard_with_backlog.
Proof. exact bp_reduction_with_backlog. Qed.

Theorem bp_hard_without_backlog_holds : bp_hard_without_backlog.
Proof. exact bp_reduction_without_backlog. Qed.

Theorem needs_assumption_1_holds : needs_assumption_1.
Proof. exact unbounded_without_assumption_1. Qed.

Theorem needs_assumption_2_holds : needs_assumption_2.
Proof. exact unbounded_without_assumption_2. Qed.

Theorem needs_scale_holds : needs_scale.
Proof. exact unbounded_without_scale. Qed.

Theorem property_2_nonlinear_is_false_holds : property_2_nonlinear_is_false.
Proof. exact a_fourth_supplier_pays. Qed.

Theorem pieces_nonlinear_is_false_holds : pieces_nonlinear_is_false.
Proof. exact fifty_pieces_miss_the_factor. Qed.

Theorem cases_by_hand_holds : cases_by_hand.
Proof. exact all_cases_right. Qed.

Theorem hypotheses_can_be_met_holds : hypotheses_can_be_met.
Proof. exact everything_is_rich. Qed.

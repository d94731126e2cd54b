(* The model, the properties of optimal plans, Shift, and the upper bounds. *)
From Ells Require Import Identities PropertyTwo Concave OneTariff.
From Ells Require Import Existence Setups DpFactors SevenPeriods.
From Ells Require Import Basics Properties Splits Shift LemmaOne Factors.
From Ells Require Import Optimum WagnerWhitin Guarantees ShiftByHand.

Theorem finite_model_is_an_instance_holds : finite_model_is_an_instance.
Proof. exact finite_model_is_an_instance_proof. Qed.

Theorem identities_holds : identities.
Proof. exact identities_proof. Qed.

Theorem deliveries_holds : deliveries.
Proof. exact deliveries_proof. Qed.

Theorem deliveries_suffice_holds : deliveries_suffice.
Proof. exact deliveries_suffice_proof. Qed.

Theorem the_scale_lemma_holds : the_scale_lemma.
Proof. exact the_scale_lemma_proof. Qed.

Theorem property_1_holds : property_1.
Proof. exact property_1_proof. Qed.

Theorem property_1_with_holds : property_1_with.
Proof. exact property_1_with_proof. Qed.

Theorem property_2_holds : property_2.
Proof. exact property_2_proof. Qed.

Theorem property_2_with_holds : property_2_with.
Proof. exact property_2_with_proof. Qed.

Theorem concave_exact_holds : concave_exact.
Proof. exact concave_exact_proof. Qed.

Theorem concave_exact_with_holds : concave_exact_with.
Proof. exact concave_exact_with_proof. Qed.

Theorem averages_holds : averages.
Proof. exact averages_proof. Qed.

Theorem increments_holds : increments.
Proof. exact increments_proof. Qed.

Theorem shift_holds : shift.
Proof. exact shift_proof. Qed.

Theorem shift_consecutive_holds : shift_consecutive.
Proof. exact shift_consecutive_proof. Qed.

Theorem shift_by_hand_holds : shift_by_hand.
Proof. exact shift_by_hand_proof. Qed.

Theorem theorem_1_holds : theorem_1.
Proof. exact theorem_1_proof. Qed.

Theorem lemma_1_holds : lemma_1.
Proof. exact lemma_1_proof. Qed.

Theorem lemma_equality_holds : lemma_equality.
Proof. exact lemma_equality_proof. Qed.

Theorem lemma_two_suppliers_holds : lemma_two_suppliers.
Proof. exact lemma_two_suppliers_proof. Qed.

Theorem theorem_2_holds : theorem_2.
Proof. exact theorem_2_proof. Qed.

Theorem theorem_2_with_holds : theorem_2_with.
Proof. exact theorem_2_with_proof. Qed.

Theorem theorem_2_consecutive_holds : theorem_2_consecutive.
Proof. exact theorem_2_consecutive_proof. Qed.

Theorem theorem_2_consecutive_with_holds : theorem_2_consecutive_with.
Proof. exact theorem_2_consecutive_with_proof. Qed.

Theorem chu_holds : chu.
Proof. exact chu_proof. Qed.

Theorem chu_stationary_holds : chu_stationary.
Proof. exact chu_stationary_proof. Qed.

Theorem one_tariff_holds : one_tariff.
Proof. exact one_tariff_proof. Qed.

Theorem one_tariff_with_holds : one_tariff_with.
Proof. exact one_tariff_with_proof. Qed.

Theorem pieces_holds : pieces.
Proof. exact pieces_proof. Qed.

Theorem pieces_with_holds : pieces_with.
Proof. exact pieces_with_proof. Qed.

Theorem optimum_exists_holds : optimum_exists.
Proof. exact optimum_exists_proof. Qed.

Theorem some_optimal_plan_holds : some_optimal_plan.
Proof. exact some_optimal_plan_proof. Qed.

Theorem some_optimal_plan_with_holds : some_optimal_plan_with.
Proof. exact some_optimal_plan_with_proof. Qed.

Theorem some_optimal_plan_is_fifo_holds : some_optimal_plan_is_fifo.
Proof. exact some_optimal_plan_is_fifo_proof. Qed.

Theorem some_optimal_plan_has_three_suppliers_holds : some_optimal_plan_has_three_suppliers.
Proof. exact some_optimal_plan_has_three_suppliers_proof. Qed.

Theorem concave_has_scale_holds : concave_has_scale.
Proof. exact concave_has_scale_proof. Qed.

Theorem zero_inventory_is_optimal_holds : zero_inventory_is_optimal.
Proof. exact zero_inventory_is_optimal_proof. Qed.

Theorem dp_theorem_2_holds : dp_theorem_2.
Proof. exact dp_theorem_2_proof. Qed.

Theorem dp_one_tariff_holds : dp_one_tariff.
Proof. exact dp_one_tariff_proof. Qed.

Theorem dp_pieces_holds : dp_pieces.
Proof. exact dp_pieces_proof. Qed.

Theorem dp_concave_exact_holds : dp_concave_exact.
Proof. exact dp_concave_exact_proof. Qed.

(* Zero-inventory plans, at one site and with a warehouse. *)
From Ells Require Import ZeroInventory ZeroInventoryPaper Warehouse.
From Ells Require Import ZeroFactors ZeroPaper WarehouseFactors.

Theorem stationary_is_one_tariff_holds : stationary_is_one_tariff.
Proof. exact stationary_has_one_tariff. Qed.

Theorem four_thirds_holds : four_thirds.
Proof. exact four_thirds_proof. Qed.

Theorem four_thirds_is_tight_holds : four_thirds_is_tight.
Proof. exact four_thirds_is_tight_proof. Qed.

Theorem one_tariff_zero_inventory_holds : one_tariff_zero_inventory.
Proof. exact one_tariff_zero_inventory_proof. Qed.

Theorem one_tariff_zero_inventory_is_tight_holds : one_tariff_zero_inventory_is_tight.
Proof. exact one_tariff_zero_inventory_is_tight_proof. Qed.

Theorem quoted_stationary_factor_holds : quoted_stationary_factor.
Proof. exact quoted_stationary_factor_proof. Qed.

Theorem four_thirds_needs_scale_holds : four_thirds_needs_scale.
Proof. exact four_thirds_needs_scale_proof. Qed.

Theorem every_site_is_a_problem_holds : every_site_is_a_problem.
Proof. exact every_site_is_a_problem_proof. Qed.

Theorem site_and_problem_agree_holds : site_and_problem_agree.
Proof. exact site_and_problem_agree_proof. Qed.

Theorem four_thirds_for_V_holds : four_thirds_for_V.
Proof. exact four_thirds_for_V_proof. Qed.

Theorem one_tariff_zero_inventory_for_V_holds : one_tariff_zero_inventory_for_V.
Proof. exact one_tariff_zero_inventory_for_V_proof. Qed.

Theorem zero_inventory_is_consecutive_holds : zero_inventory_is_consecutive.
Proof. exact zero_inventory_is_consecutive_proof. Qed.

Theorem warehouse_four_thirds_holds : warehouse_four_thirds.
Proof. exact warehouse_four_thirds_proof. Qed.

Theorem warehouse_one_tariff_holds : warehouse_one_tariff.
Proof. exact warehouse_one_tariff_proof. Qed.

Theorem warehouse_quoted_factor_holds : warehouse_quoted_factor.
Proof. exact warehouse_quoted_factor_proof. Qed.

Theorem warehouse_factors_are_tight_holds : warehouse_factors_are_tight.
Proof. exact warehouse_factors_are_tight_proof. Qed.

Theorem warehouse_hypotheses_can_be_met_holds : warehouse_hypotheses_can_be_met.
Proof. exact warehouse_hypotheses_can_be_met_proof. Qed.

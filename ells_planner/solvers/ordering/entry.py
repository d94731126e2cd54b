"""Solve a problem that has a supplier's rule, a store's limit or a receipt after the lead time."""

from dataclasses import replace

from ells._errors import InfeasibleError, InputError, SolverError
from ells._model.plan import Plan
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.ordering import blame
from ells_planner.solvers.ordering.improve import search


def solve_ordering(instance: Instance, method: str, gap: float, clock: Clock) -> Plan:
    if method == "consecutive":
        raise InputError(
            "method: 'consecutive' knows no pack, min_order, max_order, safety_stock, max_stock "
            "or lost_sale, and no receipt after the lead time; use 'exact'"
        )
    if instance.has_functions:
        return _with_functions(instance, gap, clock)
    progress = search(instance, gap, clock, use_dp=method == "exact")
    if progress.plan is None:
        if progress.is_done:
            raise blame.explain(instance, clock.with_overtime())
        raise SolverError(f"no plan was found, nor proved impossible: {progress.obstacle}")
    if method == "milp":
        progress.method = "milp"
    return progress.graded()


def _with_functions(instance: Instance, gap: float, clock: Clock) -> Plan:
    draft = solve_ordering(instance.with_stand_ins(), "exact", max(gap, 1e-3), clock)
    try:
        plan = instance.evaluate(draft.deliveries, draft.orders)
    except InfeasibleError as error:
        raise SolverError(f"a function forbids the plan that was found ({error})") from None
    note = "a cost is a function, so the plan was made for straight lines through its values"
    return replace(plan, method=draft.method, note=note)

"""Solve a problem that has a supplier's rule, a store's limit or a receipt after the lead time."""

from dataclasses import replace

from ells._errors import InfeasibleError, InputError, SolverError
from ells._model.plan import Plan
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.highs.search import TOLERANCE
from ells_planner.solvers.ordering import blame
from ells_planner.solvers.ordering.improve import Improver


def solve_ordering(instance: Instance, method: str, gap: float, clock: Clock) -> Plan:
    if method == "consecutive":
        raise InputError(
            "method: 'consecutive' knows no pack, min_order, max_order, safety_stock, max_stock "
            "or lost_sale, and no receipt after the lead time; use 'exact'"
        )
    if instance.has_functions:
        return _with_functions(instance, method, gap, clock)
    improver = Improver(instance, gap)
    improver.run(clock, use_dp=method == "exact")
    if improver.plan is None:
        if improver.is_done:
            raise blame.explain(instance, clock.with_overtime())
        raise SolverError(f"no plan was found, nor proved impossible: {improver.obstacle}")
    plan = replace(improver.plan, method="milp" if method == "milp" else improver.method)
    if plan.cost <= improver.bound * (1 + TOLERANCE):
        return replace(plan, status="optimal", lower_bound=plan.cost)
    note = "" if improver.is_done else improver.obstacle
    return replace(plan, status="bounded", lower_bound=improver.bound, note=note)


def _with_functions(instance: Instance, method: str, gap: float, clock: Clock) -> Plan:
    if method == "milp":
        raise InputError(
            "method: 'milp' needs tariffs and linear rates, but a cost is given as a function"
        )
    found = solve_ordering(instance.with_stand_ins(), method, max(gap, 1e-3), clock)
    try:
        plan = instance.evaluate(found.deliveries, found.orders)
    except InfeasibleError as error:
        raise SolverError(f"a function forbids the plan that was found ({error})") from None
    note = "a cost is a function, so the plan was made for straight lines through its values"
    return replace(plan, method=found.method, note=note)

"""The fastest dynamic program that is sure to find the optimum, under Assumptions 1 and 2."""

from dataclasses import replace

from ells._errors import InfeasibleError
from ells._model.cells import Cells
from ells._model.plan import Plan
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock, LimitError
from ells_planner.solvers.common.progress import Progress
from ells_planner.solvers.common.scope import Scope, find_scope
from ells_planner.solvers.consecutive.blocks import solve_blocks
from ells_planner.solvers.exact.search import search
from ells_planner.solvers.paid_lots.netting import Netting, stock_cost
from ells_planner.solvers.paid_lots.use import Use


def optimum(instance: Instance, use: Use, gap: float, clock: Clock) -> Plan:
    """Return the optimum, or a plan near it if the gap allows or a limit forces that."""
    if use.start is not None:
        scope = find_scope(instance, instance.demand, clock, stocked=use.start.periods)
        found = search(instance, scope, clock, gap=gap, start=use.start.pieces)
        netting = use.netting._replace(deliveries=use.start.deliveries(*found.handover))
        plan = _checked(instance, netting, found.deliveries, found.cost + 1e-11 * use.start.scale)
    else:
        netting = use.netting
        paid = stock_cost(instance, netting.deliveries)
        scope = find_scope(instance, netting.demand, clock)
        if instance.is_concave:
            cost, M = solve_blocks(instance, scope, 1, clock)
            plan = _checked(instance, netting, M, cost + paid)
            return _graded(Progress(gap, plan, "concave", plan.cost), scope)
        found = search(instance, scope, clock, gap=gap)
        plan = _checked(instance, netting, found.deliveries, found.cost + paid)
    bound = plan.cost - (found.cost - found.lower_bound)
    return _graded(Progress(gap, plan, "exact", bound, found.obstacle), scope)


def _graded(progress: Progress, scope: Scope) -> Plan:
    obstacle = scope.obstacle(progress.ceiling)
    if obstacle:
        return replace(progress.best, method=progress.method, note=obstacle)
    return progress.graded()


def _checked(instance: Instance, netting: Netting, M: Cells, cost: float) -> Plan:
    """Return the plan if the evaluator finds it feasible, and no dearer than the DP did."""
    try:
        plan = netting.complete(instance, M)
    except InfeasibleError as error:
        raise LimitError(f"the exact DP lost its plan in rounding ({error})") from None
    if not plan.cost <= cost * (1 + 1e-9):
        raise LimitError("the exact DP lost its optimum in rounding")
    return plan

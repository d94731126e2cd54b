"""A good plan at once: the consecutive DP in ever wider windows, while that pays."""

import math

import numpy as np

from ells._errors import InfeasibleError, InputError, SolverError
from ells._model.cells import Cells
from ells._model.numbers import Array
from ells._model.plan import Plan
from ells_planner.solvers.common.band import Reach, full_reach, within
from ells_planner.solvers.common.dominance import WINDOW
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.common.scope import Scope
from ells_planner.solvers.consecutive.blocks import solve_blocks
from ells_planner.solvers.paid_lots.netting import Netting

_GRACE = 0.05
"""The seconds that a quick plan may always take, since lot for lot can be many times dearer."""


def quick_plan(instance: Instance, netting: Netting, clock: Clock) -> Plan:
    """Return a plan for a feasible problem, even if no time is left."""
    clock = clock.with_at_least(_GRACE)
    best = None
    full, width = full_reach(instance), 8
    while not instance.has_functions and clock.left > 0:
        reach = within(Reach(width, width), full)
        try:
            _, M = solve_blocks(instance, _scope(instance, netting.demand, reach), 1, clock)
        except SolverError:  # Time is up, or these windows hold no consecutive plan.
            break
        plan = netting.complete(instance, M)
        if best is not None and plan.cost >= best.cost and not _is_cramped(plan, width):
            break
        best, width = plan, 4 * width
        if reach == full:
            break
    if best is None:
        return _lot_for_lot(instance, netting)
    return best


def refined(instance: Instance, netting: Netting, plan: Plan, clock: Clock) -> Plan:
    """Try ever finer pieces of demand within the reach of a plan, and return the best plan."""
    if instance.is_concave:  # No demand is worth splitting.
        return plan
    used = used_reach(plan)
    reach = within(Reach(used.behind + 1, used.ahead + 1), full_reach(instance))
    scope = _scope(instance, netting.demand, reach)
    for pieces in (4, 12, 36):
        try:
            _, M = solve_blocks(instance, scope, pieces, clock)
        except (SolverError, InputError):  # Time is up, or there would be too many pieces.
            break
        finer = netting.complete(instance, M)
        if finer.cost < plan.cost:
            plan = finer
    return plan


def used_reach(plan: Plan) -> Reach:
    """Return how far the new orders of a plan reach."""
    M = plan.deliveries
    ages = (M.period - M.origin)[plan.orders[np.maximum(M.origin, 1) - 1] > 0]
    return Reach(behind=-int(ages.min(initial=0)), ahead=int(ages.max(initial=0)))


def _is_cramped(plan: Plan, width: int) -> bool:
    """Say whether wider windows are worth a try even though the last step gained nothing."""
    return max(used_reach(plan)) > width // 2


def _scope(instance: Instance, demand: Array, reach: Reach) -> Scope:
    """Let each lot serve within its reach of the open periods on either side of it."""
    n, periods = instance.n, np.arange(instance.n)
    next_open = _next_open(instance)
    following = np.append(next_open[1:], n)
    last_open = np.maximum.accumulate(np.where(instance.is_open, periods, -1))
    windows = np.zeros(n, WINDOW)
    windows["last"] = np.minimum(following - 1 + reach.ahead, instance.last_use - 1)
    windows["most"] = demand[windows["last"]]
    windows["first"] = np.maximum(last_open + 1 - reach.behind, 0)
    return Scope(demand, instance.kind, windows, math.inf)


def _next_open(instance: Instance) -> Array:
    """Return the first open period from each on, or n."""
    marked = np.where(instance.is_open, np.arange(instance.n), instance.n)
    return np.minimum.accumulate(marked[::-1])[::-1]


def _lot_for_lot(instance: Instance, netting: Netting) -> Plan:
    """Serve each demand from the latest lot that lasts until then, or else from the next."""
    periods = np.arange(instance.n)
    lasts_until = np.where(instance.is_open, instance.last_use, 0)
    latest = np.maximum.accumulate(np.where(instance.is_open, periods, 0))
    longest_so_far = np.maximum.accumulate(lasts_until)
    longest = np.maximum.accumulate(np.where(lasts_until == longest_so_far, periods, 0))
    lot = np.where(longest_so_far > periods, longest, _next_open(instance))
    lot = np.where(lasts_until[latest] > periods, latest, lot)
    due = np.flatnonzero(netting.demand)
    with np.errstate(over="ignore", invalid="ignore"):
        try:
            return netting.complete(instance, Cells(lot[due] + 1, due + 1, netting.demand[due]))
        except InfeasibleError as error:
            raise SolverError(f"no plan was found within the limits ({error})") from None

"""Which method runs when, and which status its plan earns.

=============  ===============================  ===============  ==========================
asked for      when                             runs             status
=============  ===============================  ===============  ==========================
exact          one setup and price, no backlog  classical        optimal
exact          concave tariffs                  blocks           optimal
exact          any other tariffs                the exact DP     optimal
exact          an assumption fails, or a limit  HiGHS, blocks    what HiGHS proves
exact          a cost is a function             as consecutive   as consecutive
consecutive    tariffs and linear rates         blocks           by ``guarantee.factor``
consecutive    a cost is a function             functions        by ``guarantee.factor``
milp           tariffs and linear rates         HiGHS            what HiGHS proves
=============  ===============================  ===============  ==========================

A factor of 1 earns ``optimal`` and a larger one ``bounded``. Where a hypothesis is in doubt the
plan is only ``feasible``, and its note says why.
"""

from dataclasses import replace

from ells._errors import InfeasibleError, InputError, SolverError
from ells._model.cells import Cells, cells, join
from ells._model.plan import Plan
from ells._solvers import guarantee
from ells._solvers.common.instance import Instance
from ells._solvers.common.limits import Clock, LimitError
from ells._solvers.common.scope import find_scope
from ells._solvers.consecutive.blocks import solve_blocks
from ells._solvers.consecutive.classical import is_classical, solve_classical
from ells._solvers.consecutive.functions import solve_functions
from ells._solvers.exact.program import ExactDP
from ells._solvers.highs.model import solve_milp
from ells._solvers.stock import netting
from ells._solvers.stock.feasibility import check_feasible
from ells._solvers.stock.use import Use, Verdict, find_use


def run(instance: Instance, method: str, pieces: int, clock: Clock) -> Plan:
    supply = check_feasible(instance)
    if method == "milp":
        return solve_milp(instance, clock.limit)
    use = find_use(instance, supply, clock)
    if method == "consecutive":
        return _consecutive(instance, use, pieces, clock)
    if instance.has_functions:
        plan = _consecutive(instance, use, 1, clock)
        return _noted(plan, "a cost is a function, so the consecutive DP ran", plan.note)
    if not instance.fifo:
        return _fall_back(instance, use, clock, instance.fifo.reason)
    if use.verdict is Verdict.UNKNOWN:
        reason = "the best use of opening stock and receipts was not found"
        return _fall_back(instance, use, clock, reason)
    try:
        return _optimum(instance, use, clock)
    except LimitError as error:
        return _fall_back(instance, use, clock, str(error))


def _optimum(instance: Instance, use: Use, clock: Clock) -> Plan:
    """Run the fastest dynamic program that is sure to find the optimum."""
    stocked, demand = use.netting
    scope = None
    if use.start is not None:
        scope = find_scope(instance, instance.demand, clock, stocked=use.start.periods)
        value, M, handover = ExactDP(instance, scope, clock, use.start.pieces).finish()
        stocked, method = use.start.deliveries(*handover), "exact"
        value += 1e-11 * use.start.scale
    else:
        if is_classical(instance):
            value, M = solve_classical(instance, demand, clock)
            method = "concave"
        elif instance.is_concave:
            scope = find_scope(instance, demand, clock)
            value, M = solve_blocks(instance, scope, 1, clock)
            method = "concave"
        else:
            scope = find_scope(instance, demand, clock)
            value, M, _ = ExactDP(instance, scope, clock).finish()
            method = "exact"
        value += netting.cost(instance, stocked)
    try:
        plan = _plan(instance, stocked, M)
    except InfeasibleError as error:
        raise LimitError(f"the exact DP lost its plan in rounding ({error})") from None
    if not plan.cost <= value * (1 + 1e-9):
        raise LimitError("the exact DP lost its optimum in rounding")
    doubt = "" if scope is None else scope.doubt(plan.cost)
    return _graded(plan, method, 1, 0.0, doubt)


def _consecutive(instance: Instance, use: Use, pieces: int, clock: Clock) -> Plan:
    """Return the best consecutive plan for the demand that netting leaves."""
    stocked, demand = use.netting
    if instance.is_concave and instance.fifo:
        pieces = 1  # Finer pieces cannot beat the optimum.
    if instance.has_functions:
        M, doubt = solve_functions(instance, demand, pieces, clock)
        plan = _plan(instance, stocked, M)
    else:
        fifo, whole = bool(instance.fifo), not instance.is_concave
        scope = find_scope(instance, demand, clock, fifo=fifo, whole=whole)
        _, M = solve_blocks(instance, scope, pieces, clock)
        plan = _plan(instance, stocked, M)
        doubt = scope.doubt(plan.cost)
    doubt = doubt or instance.fifo.reason or instance.economies_of_scale.reason
    if not doubt and use.verdict is Verdict.UNKNOWN:
        doubt = "opening stock and receipts may have a better use"
    regret = 0.0 if use.start is None else use.start.regret
    return _graded(plan, "consecutive", guarantee.factor(instance, pieces), regret, doubt)


def _fall_back(instance: Instance, use: Use, clock: Clock, reason: str) -> Plan:
    """Run HiGHS. If it proves nothing, keep the better of its plan and a consecutive one."""
    plans = []
    try:
        plans.append(solve_milp(instance, max(clock.left, clock.limit / 10)))
        notes = [f"{reason}, so HiGHS ran", plans[0].note]
    except SolverError as error:
        notes = [reason, str(error)]
    if not plans or plans[0].status != "optimal":
        try:
            plans.append(_consecutive(instance, use, 1, Clock(max(clock.left, clock.limit / 10))))
        except (SolverError, InputError):
            if not plans:
                raise SolverError(", and ".join(notes)) from None
    best = min(plans, key=lambda plan: plan.cost)
    if best.method != "milp":
        notes.append("this is the consecutive DP's plan")
    best = _noted(best, *notes)
    bounds = [plan.lower_bound for plan in plans if plan.lower_bound]
    if best.status == "optimal" or not bounds:
        return best
    return replace(best, status="bounded", lower_bound=min(max(bounds), best.cost))


def _plan(instance: Instance, stocked: netting.Deliveries, M: Cells) -> Plan:
    if stocked:
        M = join(cells(stocked, M.quantity.dtype), M)
    return instance.evaluate(M)


def _noted(plan: Plan, *notes: str) -> Plan:
    return replace(plan, note="; ".join(note for note in notes if note))


def _graded(plan: Plan, method: str, factor: float, regret: float, doubt: str) -> Plan:
    """Grade a plan that is within `factor` of the optimum, but for `regret` or a `doubt`."""
    if plan.cost == 0 or (not doubt and factor == 1 and regret == 0):
        return replace(plan, status="optimal", lower_bound=plan.cost, method=method)
    if doubt:
        return replace(plan, method=method, note=doubt)
    note = f"leaving some stock unused might save up to {regret:.6g}" if regret else ""
    bound = max(plan.cost - regret, 0.0) / factor
    return replace(plan, status="bounded", lower_bound=bound, method=method, note=note)

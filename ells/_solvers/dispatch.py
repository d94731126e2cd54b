"""Which method runs when, and which status its plan earns.

=============  ===============================  ================  =========================
asked for      when                             runs              status
=============  ===============================  ================  =========================
exact          one setup and price, no backlog  classical         optimal
exact          concave tariffs                  blocks            optimal
exact          any other tariffs                the exact DP      optimal
exact          an assumption fails, or a limit  quick, HiGHS      by the best bound
exact          a cost is a function             as consecutive    as consecutive
consecutive    tariffs and linear rates         blocks            by ``guarantee.factor``
consecutive    a cost is a function             functions         by ``guarantee.factor``
consecutive    time runs out                    quick             by the best bound
milp           tariffs and linear rates         quick, HiGHS      by the best bound
=============  ===============================  ================  =========================

A problem with a supplier's rule, a store's limit or a receipt after the lead time goes to
``ordering``:

=============  ===============================  ================  =========================
exact          tariffs and linear rates         stock DP, HiGHS   by the best bound
exact          a cost is a function             on stand-ins      feasible
consecutive    always                           nothing           refused as bad input
milp           tariffs and linear rates         quick, HiGHS      by the best bound
=============  ===============================  ================  =========================

A factor of 1, or a bound within ``TOLERANCE`` of the cost, earns ``optimal``, and any other earns
``bounded``. Where a hypothesis is in doubt the plan is only ``feasible``, and its note says why.
"""

from dataclasses import replace

from ells._errors import InfeasibleError, InputError
from ells._model.plan import Plan
from ells._solvers import guarantee
from ells._solvers.common.instance import Instance
from ells._solvers.common.limits import Clock, LimitError
from ells._solvers.common.scope import find_scope
from ells._solvers.consecutive.blocks import solve_blocks
from ells._solvers.consecutive.classical import is_classical, solve_classical
from ells._solvers.consecutive.functions import solve_functions
from ells._solvers.exact.program import ExactDP
from ells._solvers.highs.search import Progress, improve, relax
from ells._solvers.ordering.entry import solve_ordering
from ells._solvers.quick.plan import quick_plan
from ells._solvers.stock import netting as nets
from ells._solvers.stock.feasibility import check_feasible
from ells._solvers.stock.netting import Netting
from ells._solvers.stock.use import Use, Verdict, find_use


def run(instance: Instance, method: str, pieces: int, gap: float, clock: Clock) -> Plan:
    if instance.is_extended:
        return solve_ordering(instance, method, gap, clock)
    supply = check_feasible(instance)
    if method == "milp":
        return _milp(instance, supply.netting, gap, clock)
    use = find_use(instance, supply, clock)
    if method == "consecutive":
        return _consecutive(instance, use, pieces, clock)
    if instance.has_functions:
        plan = _consecutive(instance, use, 1, clock)
        return noted(plan, "a cost is a function, so the consecutive DP ran", plan.note)
    if not instance.fifo:
        return _hand_over(instance, use.netting, gap, clock, instance.fifo.reason)
    if use.verdict is Verdict.UNKNOWN:
        reason = "the best use of opening stock and receipts was not found"
        return _hand_over(instance, use.netting, gap, clock, reason)
    try:
        return _optimum(instance, use, clock)
    except LimitError as error:
        return _hand_over(instance, use.netting, gap, clock.with_overtime(), str(error))


def _optimum(instance: Instance, use: Use, clock: Clock) -> Plan:
    """Run the fastest dynamic program that is sure to find the optimum."""
    netting, scope = use.netting, None
    if use.start is not None:
        scope = find_scope(instance, instance.demand, clock, stocked=use.start.periods)
        value, M, handover = ExactDP(instance, scope, clock, use.start.pieces).finish()
        netting = netting._replace(deliveries=use.start.deliveries(*handover))
        value += 1e-11 * use.start.scale
        method = "exact"
    else:
        if is_classical(instance):
            value, M = solve_classical(instance, netting.demand, clock)
            method = "concave"
        elif instance.is_concave:
            scope = find_scope(instance, netting.demand, clock)
            value, M = solve_blocks(instance, scope, 1, clock)
            method = "concave"
        else:
            scope = find_scope(instance, netting.demand, clock)
            value, M, _ = ExactDP(instance, scope, clock).finish()
            method = "exact"
        value += nets.cost(instance, netting.deliveries)
    try:
        plan = netting.complete(instance, M)
    except InfeasibleError as error:
        raise LimitError(f"the exact DP lost its plan in rounding ({error})") from None
    if not plan.cost <= value * (1 + 1e-9):
        raise LimitError("the exact DP lost its optimum in rounding")
    doubt = "" if scope is None else scope.doubt(plan.cost)
    return _by_factor(plan, method, 1, 0.0, doubt)


def _consecutive(instance: Instance, use: Use, pieces: int, clock: Clock) -> Plan:
    """Return the best consecutive plan for the demand that netting leaves."""
    if instance.is_concave and instance.fifo:
        pieces = 1  # Finer pieces cannot beat the optimum.
    try:
        plan, doubt = _best_consecutive(instance, use.netting, pieces, clock)
    except LimitError as error:
        return _quick(instance, use.netting, clock.with_overtime(), str(error))
    doubt = doubt or instance.fifo.reason or instance.economies_of_scale.reason
    if not doubt and use.verdict is Verdict.UNKNOWN:
        doubt = "opening stock and receipts may have a better use"
    regret = 0.0 if use.start is None else use.start.regret
    return _by_factor(plan, "consecutive", guarantee.factor(instance, pieces), regret, doubt)


def _best_consecutive(
    instance: Instance, netting: Netting, pieces: int, clock: Clock
) -> tuple[Plan, str]:
    """Return the plan, and any doubt that it is the best."""
    if instance.has_functions:
        M, doubt = solve_functions(instance, netting.demand, pieces, clock)
        return netting.complete(instance, M), doubt
    fifo, whole = bool(instance.fifo), not instance.is_concave
    scope = find_scope(instance, netting.demand, clock, fifo=fifo, whole=whole)
    _, M = solve_blocks(instance, scope, pieces, clock)
    plan = netting.complete(instance, M)
    return plan, scope.doubt(plan.cost)


def _quick(instance: Instance, netting: Netting, clock: Clock, reason: str) -> Plan:
    """Return a plan and, if no cost is a function, a bound, when there is little time."""
    progress = _start(instance, netting, clock)
    note = f"{reason}, so this is a quick plan"
    if instance.has_functions:
        return replace(progress.plan, method="consecutive", note=note)
    relax(instance, progress, 0.0, clock)
    return noted(_by_bound(progress), note)


def _milp(instance: Instance, netting: Netting, gap: float, clock: Clock) -> Plan:
    if instance.has_functions:
        raise InputError(
            "method: 'milp' needs tariffs and linear rates, but a cost is given as a function"
        )
    progress = _start(instance, netting, clock)
    improve(instance, netting, progress, gap, clock)
    plan = replace(_by_bound(progress), method="milp")
    return plan if progress.is_within(gap) else noted(plan, progress.obstacle)


def _hand_over(instance: Instance, netting: Netting, gap: float, clock: Clock, reason: str) -> Plan:
    """Let HiGHS take over from a dynamic program that does not apply or did not finish."""
    progress = _start(instance, netting, clock)
    improve(instance, netting, progress, gap, clock)
    plan = _by_bound(progress)
    if progress.highs_ran:
        reason += ", so HiGHS ran"
        if plan.status == "optimal":
            plan = replace(plan, method="milp")
    notes = [reason]
    if not progress.is_within(gap):
        notes.append(progress.obstacle)
    if plan.method == "consecutive":
        notes.append("this is the consecutive DP's plan")
    return noted(plan, *notes)


def _start(instance: Instance, netting: Netting, clock: Clock) -> Progress:
    return Progress(quick_plan(instance, netting, clock.share(0.3)), "consecutive")


def noted(plan: Plan, *notes: str) -> Plan:
    """Return the plan with these notes in place of its own."""
    note = "; ".join(filter(None, notes))
    return plan if note == plan.note else replace(plan, note=note)


def _by_bound(progress: Progress) -> Plan:
    """Grade a plan by a lower bound."""
    plan = replace(progress.plan, method=progress.method)
    if progress.is_within(0.0):
        return replace(plan, status="optimal", lower_bound=plan.cost)
    return replace(plan, status="bounded", lower_bound=progress.bound)


def _by_factor(plan: Plan, method: str, factor: float, regret: float, doubt: str) -> Plan:
    """Grade a plan that is within `factor` of the optimum, but for `regret` or a `doubt`."""
    if plan.cost == 0 or (not doubt and factor == 1 and regret == 0):
        return replace(plan, status="optimal", lower_bound=plan.cost, method=method)
    if doubt:
        return replace(plan, method=method, note=doubt)
    note = f"leaving some stock unused might save up to {regret:.6g}" if regret else ""
    bound = max(plan.cost - regret, 0.0) / factor
    return replace(plan, status="bounded", lower_bound=bound, method=method, note=note)

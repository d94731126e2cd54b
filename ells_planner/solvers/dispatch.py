"""Which method runs when, and which status its plan earns.

=============  ===============================  ================  =========================
asked for      when                             runs              status
=============  ===============================  ================  =========================
exact          concave tariffs                  blocks            optimal
exact          any other tariffs                the exact DP      optimal
exact          it stops at the gap or a limit   then HiGHS        by the best bound
exact          an assumption fails              quick, HiGHS      by the best bound
exact          the same, on a long horizon      also stock DP     by the best bound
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
``bounded``. If a hypothesis may fail, the plan is only ``feasible``, and its note says why.
"""

from dataclasses import replace

from ells._errors import InputError
from ells._model.plan import Plan
from ells_planner.solvers import guarantee
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import PATIENCE, Clock, LimitError
from ells_planner.solvers.common.progress import Progress
from ells_planner.solvers.common.scope import find_scope
from ells_planner.solvers.consecutive.blocks import solve_blocks
from ells_planner.solvers.consecutive.functions import solve_functions
from ells_planner.solvers.highs import banded
from ells_planner.solvers.optimum import optimum
from ells_planner.solvers.ordering.entry import solve_ordering
from ells_planner.solvers.ordering.improve import SHORT, with_dp
from ells_planner.solvers.paid_lots.feasibility import check_feasible
from ells_planner.solvers.paid_lots.netting import Netting
from ells_planner.solvers.paid_lots.use import Use, Verdict, find_use
from ells_planner.solvers.quick.plan import quick_plan


def run(instance: Instance, method: str, pieces: int, gap: float, clock: Clock) -> Plan:
    if method == "milp" and instance.has_functions:
        raise InputError(
            "method: 'milp' needs tariffs and linear rates, but a cost is given as a function"
        )
    if instance.has_ordering_rules:
        return solve_ordering(instance, method, gap, clock)
    supply = check_feasible(instance)
    if method == "milp":
        return _milp(instance, supply.netting, gap, clock)
    use = find_use(instance, supply, _with_reserve(instance, clock))
    if method == "consecutive":
        return _consecutive(instance, use, pieces, clock)
    if instance.has_functions:
        plan = _consecutive(instance, use, 1, clock)
        return noted(plan, "a cost is a function, so the consecutive DP ran", plan.note)
    return _exact(instance, use, gap, clock)


def _exact(instance: Instance, use: Use, gap: float, clock: Clock) -> Plan:
    """Run a dynamic program if one applies, and let HiGHS take over if that leaves a gap."""
    if not instance.fifo:
        obstacle = instance.fifo.reason
    elif use.verdict is Verdict.UNKNOWN:
        obstacle = "the best use of opening stock and receipts was not found"
    else:
        try:
            plan = optimum(instance, use, gap, _with_reserve(instance, clock))
        except LimitError as error:
            obstacle = str(error)
        else:
            progress = Progress(gap, plan, plan.method, plan.lower_bound or 0.0)
            if plan.status == "feasible" or progress.is_done:
                return plan
            progress.offer(quick_plan(instance, use.netting, clock.share(0.3)), "consecutive")
            return _with_highs(instance, use.netting, progress, clock, plan.note)
    clock = clock.with_overtime()
    progress = _start(instance, use.netting, gap, clock)
    return _with_highs(instance, use.netting, progress, clock, obstacle)


def _consecutive(instance: Instance, use: Use, pieces: int, clock: Clock) -> Plan:
    """Return the best consecutive plan for the demand that netting leaves."""
    if instance.is_concave and instance.fifo:
        pieces = 1  # Finer pieces cannot beat the optimum.
    try:
        plan, obstacle = _best_consecutive(
            instance, use.netting, pieces, _with_reserve(instance, clock)
        )
    except LimitError as error:
        return _quick(instance, use.netting, clock.with_overtime(), str(error))
    obstacle = obstacle or instance.fifo.reason or instance.economies_of_scale.reason
    if not obstacle and use.verdict is Verdict.UNKNOWN:
        obstacle = "opening stock and receipts may have a better use"
    regret = 0.0 if use.start is None else use.start.regret
    return _by_factor(plan, guarantee.factor(instance, pieces), regret, obstacle)


def _best_consecutive(
    instance: Instance, netting: Netting, pieces: int, clock: Clock
) -> tuple[Plan, str]:
    """Return the plan, and any obstacle to calling it the best."""
    if instance.has_functions:
        M, obstacle = solve_functions(instance, netting.demand, pieces, clock)
        return netting.complete(instance, M), obstacle
    fifo, whole = bool(instance.fifo), not instance.is_concave
    scope = find_scope(instance, netting.demand, clock, fifo=fifo, whole=whole)
    _, M = solve_blocks(instance, scope, pieces, clock)
    plan = netting.complete(instance, M)
    return plan, scope.obstacle(plan.cost)


def _quick(instance: Instance, netting: Netting, clock: Clock, obstacle: str) -> Plan:
    """Return a plan and, if no cost is a function, a bound, when there is little time."""
    progress = _start(instance, netting, 0.0, clock)
    note = f"{obstacle}, so this is a quick plan"
    if instance.has_functions:
        return replace(progress.best, method="consecutive", note=note)
    banded.relax(instance, progress, clock)
    return noted(progress.graded(), note)


def _milp(instance: Instance, netting: Netting, gap: float, clock: Clock) -> Plan:
    progress = _start(instance, netting, gap, clock)
    _improve(instance, netting, progress, clock, use_dp=False)
    return replace(progress.graded(), method="milp")


def _with_highs(
    instance: Instance, netting: Netting, progress: Progress, clock: Clock, obstacle: str
) -> Plan:
    """Let HiGHS take over from a dynamic program that does not apply or did not finish."""
    _improve(instance, netting, progress, clock, use_dp=not instance.fifo and instance.n > SHORT)
    plan = progress.graded()
    if progress.highs_ran:
        obstacle += ", so HiGHS ran"
        if plan.status == "optimal":
            plan = replace(plan, method="milp")
    origin = "this is the consecutive DP's plan" if plan.method == "consecutive" else ""
    return noted(plan, obstacle, plan.note, origin)


def _improve(
    instance: Instance, netting: Netting, progress: Progress, clock: Clock, use_dp: bool
) -> None:
    """Work on the plan and the bound until they are within the gap, or nothing more can be done."""
    clock = clock.with_patience(PATIENCE, instance.n)
    if banded.is_small(instance) and not use_dp:
        banded.with_highs(instance, progress, clock.share(0.97))
        banded.relax(instance, progress, clock)
        return
    banded.prepare(instance, netting, progress, clock)
    if use_dp and not progress.is_done:
        with_dp(instance, progress, clock.share(0.4))
    banded.with_highs(instance, progress, clock)


def _with_reserve(instance: Instance, clock: Clock) -> Clock:
    """Return the clock for a DP, which leaves time for a quick plan and bound if it fails."""
    return clock.leaving(1 + instance.n / 10_000)


def _start(instance: Instance, netting: Netting, gap: float, clock: Clock) -> Progress:
    return Progress(gap, quick_plan(instance, netting, clock.share(0.3)), "consecutive")


def noted(plan: Plan, *notes: str) -> Plan:
    """Return the plan with these notes in place of its own."""
    note = "; ".join(filter(None, notes))
    return plan if note == plan.note else replace(plan, note=note)


def _by_factor(plan: Plan, factor: float, regret: float, obstacle: str) -> Plan:
    """Grade a plan within `factor` of the optimum, but for `regret` or an `obstacle`."""
    if plan.cost == 0 or (not obstacle and factor == 1 and regret == 0):
        return replace(plan, status="optimal", lower_bound=plan.cost, method="consecutive")
    if obstacle:
        return replace(plan, method="consecutive", note=obstacle)
    note = f"leaving some stock unused might save up to {regret:.6g}" if regret else ""
    bound = max(plan.cost - regret, 0.0) / factor
    return replace(plan, status="bounded", lower_bound=bound, method="consecutive", note=note)

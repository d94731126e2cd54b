"""Start from a quick plan and a relaxation's bound, and let HiGHS improve both on a band."""

from contextlib import suppress
from functools import partial

from ells._errors import InfeasibleError
from ells._model.numbers import Array
from ells._model.plan import Plan
from ells_planner.solvers.common.band import Reach, band, full_reach, within
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.common.progress import Progress
from ells_planner.solvers.highs.driver import run_highs
from ells_planner.solvers.highs.model import Formulation, most_segments
from ells_planner.solvers.paid_lots.netting import Netting
from ells_planner.solvers.quick.bound import relaxed_bound
from ells_planner.solvers.quick.plan import refined, used_reach

MAX_SHARES = 300_000
"""The most shares that HiGHS is given: one for each arc and each segment of its tariff."""

_SMALL = 3000
"""With no more arcs than this in all, HiGHS gets them all, and gets them at once."""

_MAX_BAND = 2_000_000
"""The most arcs in the relaxation's band. It has half as many for each second that is left."""

_SHARES_A_SECOND = 50_000
"""HiGHS gets no bound from a larger model in the time, so it is not started."""


def is_small(instance: Instance) -> bool:
    return instance.n * full_reach(instance).width <= _SMALL


def prepare(instance: Instance, netting: Netting, progress: Progress, clock: Clock) -> None:
    """Raise the bound and refine the quick plan, which may leave nothing for HiGHS to do."""
    relax(instance, progress, clock.share(0.4))
    if not progress.is_done:
        progress.offer(refined(instance, netting, progress.best, clock.share(0.3)), "consecutive")


def relax(instance: Instance, progress: Progress, clock: Clock) -> None:
    """Raise the bound by Lagrangian relaxation. There is some bound even if no time is left."""
    if progress.is_done:
        return
    reach = _around(progress.best, full_reach(instance))
    arcs = max(min(clock.left / 2, 1) * _MAX_BAND, 10 * _SMALL)
    width = max(int(arcs) // instance.n, 1)
    if reach.width > width:
        behind = min(reach.behind, width // 3)
        reach = within(Reach(behind, width - behind - 1), reach)
    progress.raise_bound(relaxed_bound(instance, band(instance, reach), progress.enough, clock))


def _around(plan: Plan, full: Reach) -> Reach:
    """Return a reach with room around the arcs that a good plan uses."""
    used = used_reach(plan)
    return within(Reach(2 * used.behind + 2, 2 * used.ahead + 2), full)


def with_highs(instance: Instance, progress: Progress, clock: Clock) -> None:
    """Run HiGHS, and again on a wider band or at a better scale while that may help."""
    full = full_reach(instance)
    reach = full if is_small(instance) else _around(progress.best, full)
    while not progress.is_done:
        shares = reach.width * int(instance.is_open.sum()) * most_segments(instance)
        if shares > clock.left * _SHARES_A_SECOND:
            progress.obstacle = clock.obstacle
            return
        if shares > MAX_SHARES:
            progress.obstacle = f"HiGHS would need {shares:,} shares, over {MAX_SHARES:,}"
            return
        formulation = Formulation(instance, band(instance, reach), progress.ceiling)
        offer = partial(_offer, instance, formulation, progress)
        result = run_highs(formulation.model, offer, progress, clock)
        if result is None:
            continue
        is_cramped = reach != full and any(map(formulation.leaves_the_band, result.solutions[:1]))
        if not (result.is_finished and is_cramped):
            return
        reach = within(Reach(2 * reach.behind + 1, 2 * reach.ahead + 1), full)


def _offer(
    instance: Instance, formulation: Formulation, progress: Progress, solutions: list[Array]
) -> None:
    for solution in solutions:
        # It may leave the band, or miss a constraint by HiGHS's tolerance.
        with suppress(InfeasibleError):
            progress.offer(instance.evaluate(formulation.deliveries(solution)), "milp")

"""Start from a quick plan and a relaxation's bound, and let HiGHS improve both."""

import math
from dataclasses import dataclass

from ells._errors import InfeasibleError
from ells._model.plan import Plan
from ells_planner.solvers.common.band import Reach, band, full_reach, within
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.highs import watch
from ells_planner.solvers.highs.model import Formulation, most_pieces
from ells_planner.solvers.highs.worker import Job
from ells_planner.solvers.paid_lots.netting import Netting
from ells_planner.solvers.quick.bound import relaxed_bound
from ells_planner.solvers.quick.plan import refined, used_reach

MAX_SHARES = 300_000
"""The most shares that HiGHS is given: one for each arc and each piece of its tariff."""

TOLERANCE = 1e-7
"""A plan is called optimal if it is within this share of a proven bound."""

_SMALL = 3000
"""With no more arcs than this in all, HiGHS gets them all, and gets them at once."""

_MAX_BAND = 2_000_000
"""The most arcs in the relaxation's band. It has half as many for each second that is left."""

_SHARES_A_SECOND = 50_000
"""HiGHS gets no bound from a larger model in the time, so it is not started."""


@dataclass
class Progress:
    """The best plan so far, the method that found it, and the best lower bound."""

    plan: Plan
    method: str
    bound: float = 0.0
    highs_ran: bool = False
    obstacle: str = ""
    """Why the gap is not closed."""

    def is_within(self, gap: float) -> bool:
        return self.bound >= self.enough(gap)

    def enough(self, gap: float) -> float:
        """Return the bound that would close the gap."""
        return self.plan.cost / (1 + max(gap, TOLERANCE))

    def offer(self, plan: Plan, method: str) -> None:
        if plan.cost <= self.plan.cost * (1 + 1e-12):
            self.plan, self.method = plan, method


def improve(
    instance: Instance, netting: Netting, progress: Progress, gap: float, clock: Clock
) -> None:
    """Work on the plan and the bound until they are within `gap`, or nothing more can be done."""
    full = full_reach(instance)
    if instance.n * full.width <= _SMALL:
        _search(instance, full, progress, gap, clock.share(0.97))
        relax(instance, progress, gap, clock)
        return
    relax(instance, progress, gap, clock.share(0.4))
    if not progress.is_within(gap):
        finer = refined(instance, netting, progress.plan, clock.share(0.3))
        if finer is not progress.plan:
            progress.offer(finer, "consecutive")
    _search(instance, _around(progress.plan, full), progress, gap, clock)


def relax(instance: Instance, progress: Progress, gap: float, clock: Clock) -> None:
    """Raise the bound by Lagrangian relaxation. There is some bound even if no time is left."""
    if progress.is_within(gap):
        return
    reach = _around(progress.plan, full_reach(instance))
    arcs = max(min(clock.left / 2, 1) * _MAX_BAND, 10 * _SMALL)
    width = max(int(arcs) // instance.n, 1)
    if reach.width > width:
        behind = min(reach.behind, width // 3)
        reach = within(Reach(behind, width - behind - 1), reach)
    bound = relaxed_bound(instance, band(instance, reach), progress.enough(gap), clock)
    progress.bound = max(progress.bound, bound)


def _around(plan: Plan, full: Reach) -> Reach:
    """Return a reach with room around the arcs that a good plan uses."""
    used = used_reach(plan)
    return within(Reach(2 * used.behind + 2, 2 * used.ahead + 2), full)


def _search(instance: Instance, reach: Reach, progress: Progress, gap: float, clock: Clock) -> None:
    """Run HiGHS, and again on a wider band or at a better scale while that may help."""
    full = full_reach(instance)
    out_of_time = f"the gap was not closed within the time limit of {clock.limit:g} s"
    while not progress.is_within(gap):
        shares = reach.width * int(instance.is_open.sum()) * most_pieces(instance)
        if shares > clock.left * _SHARES_A_SECOND:
            progress.obstacle = out_of_time
            return
        if shares > MAX_SHARES:
            progress.obstacle = f"HiGHS would need {shares:,} shares, over {MAX_SHARES:,}"
            return
        ceiling = progress.plan.cost
        formulation = Formulation(instance, band(instance, reach), ceiling)
        outcome = _run(instance, formulation, progress, gap, clock)
        if progress.plan.cost < ceiling / 100:
            continue  # Its tolerances were set for a far dearer plan, so its bound is no proof.
        if outcome.bound <= progress.plan.cost * (1 + TOLERANCE):  # Or else the plan refutes it.
            rounding = 1e-11 * formulation.fixed_cost
            progress.bound = max(progress.bound, outcome.bound - rounding)
        if not outcome.is_finished:
            progress.obstacle = out_of_time
            return
        if reach == full or not any(map(formulation.leaves_the_band, outcome.solutions[:1])):
            progress.obstacle = "the numbers differ too much in size for HiGHS to close the gap"
            return
        reach = within(Reach(2 * reach.behind + 1, 2 * reach.ahead + 1), full)


def _run(
    instance: Instance, formulation: Formulation, progress: Progress, gap: float, clock: Clock
) -> watch.Outcome:
    """Run HiGHS once, and offer the plans that it finds."""
    job = Job(
        model=formulation.model,
        offset=formulation.fixed_cost,
        ceiling=progress.plan.cost,
        gap=max(gap, TOLERANCE / 10),
        enough=progress.enough(gap) if gap else math.inf,
    )
    outcome = watch.solve(job, clock.share(0.97))
    progress.highs_ran = True
    for solution in reversed(outcome.solutions):
        try:
            progress.offer(instance.evaluate(formulation.deliveries(solution)), "milp")
        except InfeasibleError:  # It leaves the band, or misses a constraint by HiGHS's tolerance.
            continue
    return outcome

"""The way into the exact DP. It runs as it is unless the pieces crowd, and else in `rounds`."""

from contextlib import suppress

from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock, LimitError
from ells_planner.solvers.common.scope import Scope
from ells_planner.solvers.exact.grid import find_stages
from ells_planner.solvers.exact.program import NOTHING_SERVED, ExactDP, Solution, Start, new_task
from ells_planner.solvers.exact.rounds import ROUNDS, Rounds, fits_in_a_table

CROWD = 1000
"""With more pieces than this in an average stage, the rounds are likely to prove sooner."""

CROWD_WITH_A_GAP = 200
"""The same if a gap of `_WIDE` will do, as the first rounds tend to close that."""

_WIDE = 1e-3


def search(
    instance: Instance, scope: Scope, clock: Clock, *, gap: float = 0, start: Start = NOTHING_SERVED
) -> Solution:
    """Return a plan that costs at most 1 + gap times a proved bound, or the best within the limits.

    Raise a LimitError if they leave no plan at all.
    """
    task = new_task(instance, scope)
    dp = ExactDP(task, start)
    if _finishes(dp, clock, CROWD_WITH_A_GAP if gap >= _WIDE else CROWD):
        return _optimal(dp.solution())
    stages = find_stages(scope, first=start[0].t, last=start[-1].t)
    if fits_in_a_table(stages):
        return _in_rounds(Rounds(task, instance.curves, stages, start, clock), gap, dp, clock)
    dp.run(clock)
    return _optimal(dp.solution())


def _finishes(dp: ExactDP, clock: Clock, crowd: float) -> bool:
    with suppress(LimitError):  # A round may fit into the time that this run does not.
        dp.run(clock, crowd)
    return dp.is_done


def _in_rounds(rounds: Rounds, gap: float, dp: ExactDP, clock: Clock) -> Solution:
    obstacle = ""
    try:
        for size in ROUNDS:
            known = rounds.search(size)
            if known.cost <= (1 + gap) * rounds.bound:
                break
            if size.crowd:
                optimum = rounds.prove(size, known)
                if optimum is not None:
                    return _optimal(optimum)
            elif gap >= _WIDE and _finishes(dp, clock, min(size.cells, CROWD)):
                return _optimal(dp.solution())  # It had stopped early for the sake of the gap.
    except LimitError as error:
        if rounds.best is None:
            raise
        obstacle = str(error)
    assert rounds.best is not None
    if rounds.best.cost <= rounds.bound:
        return _optimal(rounds.best)
    return rounds.best._replace(lower_bound=rounds.bound, obstacle=obstacle)


def _optimal(best: Solution) -> Solution:
    return best._replace(lower_bound=best.cost)

"""Let HiGHS improve a plan and a bound, and believe no more of its word than is safe."""

import math
from collections.abc import Callable

from ells._model.numbers import Array
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.common.linear import Model
from ells_planner.solvers.common.progress import TOLERANCE, Progress
from ells_planner.solvers.highs import watch
from ells_planner.solvers.highs.worker import Job, Result


def run_highs(
    model: Model, offer: Callable[[list[Array]], None], progress: Progress, clock: Clock
) -> Result | None:
    """Run HiGHS once, and pass its solutions to `offer`, which makes plans of them.

    Return None if it should run again, at the scale of a far cheaper plan that it has found.
    """
    gap, scale = progress.gap, progress.scale
    job = Job(model, scale, max(gap, TOLERANCE / 10), progress.enough if gap else math.inf)
    result = watch.solve(job, clock.share(0.97))
    progress.highs_ran = True
    offer(result.solutions)
    if progress.ceiling < scale / 100:
        return None  # Its tolerances were set for a far dearer plan, so its bound is no proof.
    if model.is_reliable:
        progress.raise_bound(result.bound - 1e-11 * model.fixed_cost)
    if result.is_finished:
        progress.obstacle = "the numbers differ too much in size for HiGHS to close the gap"
    else:
        progress.obstacle = result.obstacle or clock.obstacle
    return result

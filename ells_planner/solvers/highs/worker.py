"""One run of HiGHS, which reports what it finds as it goes."""

import math
import os
import pickle
import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.common.linear import Model, is_solved

if TYPE_CHECKING:
    import highspy


class Job(NamedTuple):
    """Minimise the model's cost, to within `gap` or until the bound is `enough`."""

    model: Model
    ceiling: float
    """The cost of a known plan, which sets the scale."""
    gap: float
    enough: float = math.inf
    is_second_opinion: bool = False
    """Whether to take another route through HiGHS, with no presolve and another tolerance."""


class Result(NamedTuple):
    """What HiGHS has found, in one step or in all so far."""

    bound: float
    """Infinite if there is no solution."""
    solutions: list[Array]
    """The last found first."""
    is_finished: bool = False
    obstacle: str = ""
    """What stopped HiGHS, if not the clock."""

    def then(self, later: "Result") -> "Result":
        solutions = (later.solutions + self.solutions)[:3]
        is_finished = self.is_finished or later.is_finished
        return Result(max(self.bound, later.bound), solutions, is_finished, later.obstacle)


def run(job: Job, seconds: float, report: Callable[[Result], None], *, live: bool = False) -> None:
    """Report the result, and if `live`, also each better solution or bound on the way."""
    unit = job.ceiling / 1e6
    highs = job.model.highs(unit)
    highs.setOptionValue("time_limit", max(seconds, 0.0))
    highs.setOptionValue("mip_rel_gap", job.gap / (1 + job.gap))
    highs.setOptionValue("mip_abs_gap", 0.0)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
    if job.is_second_opinion:
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("mip_feasibility_tolerance", 1e-7)
    if live:
        _report_progress(highs, job, unit, report)
    highs.run()

    state, integers = highs.getModelStatus().name, job.model.integers
    if state == "kInfeasible":
        report(Result(math.inf, [], is_finished=True))
        return
    bound = 0.0
    if len(integers) and state in ("kOptimal", "kTimeLimit", "kInterrupt"):
        bound = _finite(highs.getInfo().mip_dual_bound * unit)
    elif state == "kOptimal":
        bound = highs.getObjectiveValue() * unit
    solutions = [_solution(highs)] if highs.getSolution().value_valid else []
    report(Result(bound, solutions, is_finished=state != "kTimeLimit"))
    if solutions and len(integers):
        report(Result(bound, _polished(highs, integers, solutions[0])))


def serve() -> None:
    """Read a job and its seconds from standard input, and write results to standard output."""
    job, seconds = pickle.load(sys.stdin.buffer)
    pipe = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Nothing that HiGHS prints gets between.

    def send(result: Result) -> None:
        try:
            pickle.dump(result, pipe)
            pipe.flush()
        except OSError:  # Nobody is listening any more.
            os._exit(1)

    run(job, seconds, send, live=True)


def _finite(bound: float) -> float:
    return bound if math.isfinite(bound) else 0.0


def _solution(highs: "highspy.Highs") -> Array:
    return np.array(highs.getSolution().col_value)


def _polished(highs: "highspy.Highs", integers: Array, solution: Array) -> list[Array]:
    """Fix the integers, so that the simplex method lands on a vertex, free of their tolerance."""
    fixed = solution[integers].round()
    highs.changeColsIntegrality(len(integers), integers, np.zeros(len(integers), dtype=np.uint8))
    highs.changeColsBounds(len(integers), integers, fixed, fixed)
    highs.setOptionValue("time_limit", math.inf)
    highs.run()
    return [_solution(highs)] if is_solved(highs) else []


def _report_progress(
    highs: "highspy.Highs", job: Job, unit: float, report: Callable[[Result], None]
) -> None:
    last_report = -math.inf

    def on_solution(event: Any) -> None:
        report(Result(0.0, [np.array(event.data_out.mip_solution)]))

    def on_pause(event: Any) -> None:
        nonlocal last_report
        bound = _finite(event.data_out.mip_dual_bound * unit)
        if time.monotonic() > last_report + 0.1:
            last_report = time.monotonic()
            report(Result(bound, []))
        if job.enough <= bound:
            event.interrupt()

    highs.cbMipImprovingSolution += on_solution
    highs.cbMipInterrupt += on_pause

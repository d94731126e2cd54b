"""One run of HiGHS, which reports what it finds as it goes."""

import math
import os
import pickle
import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.common.linear import Model, is_solved

if TYPE_CHECKING:
    import highspy


class Job(NamedTuple):
    """Minimise `offset` plus the model's cost, to within `gap` or until the bound is `enough`."""

    model: Model
    offset: float
    ceiling: float
    """The cost of a known plan, which sets the scale."""
    gap: float
    enough: float = math.inf
    is_second_opinion: bool = False
    """Whether to take another route through HiGHS, with no presolve and another tolerance."""


class Report(NamedTuple):
    bound: float
    solution: Array | None = None
    status: Literal["stopped", "finished", "infeasible"] = "stopped"


def run(job: Job, seconds: float, report: Callable[[Report], None], *, live: bool = False) -> None:
    """Report the result, and if `live`, also each better solution or bound on the way."""
    unit = job.ceiling / 1e6
    highs = job.model.highs(unit, job.offset)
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
        report(Report(math.inf, status="infeasible"))
        return
    bound = -math.inf
    if len(integers) and state in ("kOptimal", "kTimeLimit", "kInterrupt"):
        bound = highs.getInfo().mip_dual_bound * unit
    elif state == "kOptimal":
        bound = highs.getObjectiveValue() * unit
    solution = _solution(highs) if highs.getSolution().value_valid else None
    report(Report(bound, solution, "stopped" if state == "kTimeLimit" else "finished"))
    if solution is not None and len(integers):
        report(Report(bound, _polished(highs, integers, solution)))


def serve() -> None:
    """Read a job and its seconds from standard input, and write reports to standard output."""
    job, seconds = pickle.load(sys.stdin.buffer)
    pipe = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Nothing that HiGHS prints gets between.

    def send(report: Report) -> None:
        try:
            pickle.dump(report, pipe)
            pipe.flush()
        except OSError:  # Nobody is listening any more.
            os._exit(1)

    run(job, seconds, send, live=True)


def _solution(highs: "highspy.Highs") -> Array:
    return np.array(highs.getSolution().col_value)


def _polished(highs: "highspy.Highs", integers: Array, solution: Array) -> Array | None:
    """Fix the integers, so that the simplex method lands on a vertex, free of their tolerance."""
    fixed = solution[integers].round()
    highs.changeColsIntegrality(len(integers), integers, np.zeros(len(integers), dtype=np.uint8))
    highs.changeColsBounds(len(integers), integers, fixed, fixed)
    highs.setOptionValue("time_limit", math.inf)
    highs.run()
    return _solution(highs) if is_solved(highs) else None


def _report_progress(
    highs: "highspy.Highs", job: Job, unit: float, report: Callable[[Report], None]
) -> None:
    last_report = -math.inf

    def on_solution(event: Any) -> None:
        report(Report(-math.inf, np.array(event.data_out.mip_solution)))

    def on_pause(event: Any) -> None:
        nonlocal last_report
        bound = event.data_out.mip_dual_bound * unit
        if time.monotonic() > last_report + 0.1:
            last_report = time.monotonic()
            report(Report(bound))
        if job.enough <= bound < math.inf:
            event.interrupt()

    highs.cbMipImprovingSolution += on_solution
    highs.cbMipInterrupt += on_pause

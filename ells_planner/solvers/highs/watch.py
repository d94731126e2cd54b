"""Run HiGHS so that the time limit and Ctrl-C both hold.

HiGHS can go for many seconds without a look at its clock, and Python sees no Ctrl-C meanwhile.
So only a small model runs in this process, and only for a moment. Anything longer runs in a
process of its own, which reports as it goes and is killed when the time is up.
"""

import io
import math
import os
import pickle
import subprocess
import sys
from typing import NamedTuple

from ells._model.numbers import Array
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.highs.worker import Job, Report, run

_MOMENT = 1.0
"""The seconds for which HiGHS may run in this process."""

_SMALL = 8000
"""The most columns with which it keeps so short a limit."""

_START_UP = 0.3
"""About the seconds that a process takes to start."""

_TRUSTED_SPREAD = 1e8
"""Beyond this, its presolve has been seen to cut off the optimum."""

_SERVE = "from ells_planner.solvers.highs.worker import serve; serve()"


class Outcome(NamedTuple):
    solutions: list[Array]
    """The last found first."""
    bound: float
    is_finished: bool
    is_infeasible: bool


def solve(job: Job, clock: Clock) -> Outcome:
    """Run HiGHS. With coefficients of very different sizes, trust only what two runs agree on."""
    if job.model.spread <= _TRUSTED_SPREAD:
        return _solve_once(job, clock)
    first = _solve_once(job, clock.share(0.5))
    second = _solve_once(job._replace(is_second_opinion=True), clock)
    return Outcome(
        solutions=first.solutions + second.solutions,
        bound=min(first.bound, second.bound),
        is_finished=first.is_finished and second.is_finished,
        is_infeasible=first.is_infeasible and second.is_infeasible,
    )


def _solve_once(job: Job, clock: Clock) -> Outcome:
    reports: list[Report] = []
    if not _can_start_processes():
        run(job, 0.9 * clock.left, reports.append)
        return _outcome(reports)
    if job.model.size <= _SMALL:
        run(job, min(_MOMENT, 0.9 * clock.left), reports.append)
    if not _outcome(reports).is_finished and clock.left > _START_UP:
        try:
            reports += _run_apart(job, clock.left)
        except OSError:  # The system has no process to spare.
            run(job, 0.9 * clock.left, reports.append)
    return _outcome(reports)


def _can_start_processes() -> bool:
    is_python = bool(sys.executable) and not getattr(sys, "frozen", False)
    return is_python and sys.platform not in ("emscripten", "wasi")


def _run_apart(job: Job, seconds: float) -> list[Report]:
    request = pickle.dumps((job, 0.9 * (seconds - _START_UP)))
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    with subprocess.Popen(
        [sys.executable, "-P", "-c", _SERVE],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=environment,
    ) as process:
        try:
            output, _ = process.communicate(request, timeout=_timeout(seconds))
        except subprocess.TimeoutExpired:
            process.kill()
            output, _ = process.communicate()
        finally:
            process.kill()
    return _read_reports(output)


def _timeout(seconds: float) -> float | None:
    """Leave out a limit that is longer than the system can wait."""
    return seconds if seconds < 1e6 else None


def _read_reports(output: bytes) -> list[Report]:
    stream, reports = io.BytesIO(output), []
    while True:
        try:
            reports.append(pickle.load(stream))
        except (EOFError, pickle.UnpicklingError):  # The last may have been cut short.
            return reports


def _outcome(reports: list[Report]) -> Outcome:
    solutions = [report.solution for report in reversed(reports) if report.solution is not None]
    bounds = [report.bound for report in reports if math.isfinite(report.bound)]
    return Outcome(
        solutions=solutions[:3],
        bound=max(bounds, default=0.0),
        is_finished=any(report.status != "stopped" for report in reports),
        is_infeasible=any(report.status == "infeasible" for report in reports),
    )

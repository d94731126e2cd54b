"""Run HiGHS so that the time limit and Ctrl-C both hold.

HiGHS can go for many seconds without a look at its clock, and Python sees no Ctrl-C meanwhile.
So only a small model runs in this process, and only for a moment. Anything longer runs in a
process of its own, which reports as it goes and is killed when the time is up.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import reduce

from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.highs.worker import Job, Result, run

_MOMENT = 1.0
"""The seconds for which HiGHS may run in this process."""

_SMALL = 8000
"""The most columns with which it keeps so short a limit."""

_START_UP = 0.3
"""About the seconds that a process takes to start."""

_TRUSTED_SPREAD = 1e8
"""Beyond this, its presolve has been seen to cut off the optimum."""

_SERVE = "from ells_planner.solvers.highs.worker import serve; serve()"


def solve(job: Job, clock: Clock) -> Result:
    """Run HiGHS. With coefficients of very different sizes, trust only what two runs agree on."""
    if job.model.spread <= _TRUSTED_SPREAD:
        return _solve_once(job, clock)
    first = _solve_once(job, clock.share(0.5))
    second = _solve_once(job._replace(is_second_opinion=True), clock)
    return Result(
        bound=min(first.bound, second.bound),
        solutions=first.solutions + second.solutions,
        is_finished=first.is_finished and second.is_finished,
        obstacle=first.obstacle or second.obstacle,
    )


def _solve_once(job: Job, clock: Clock) -> Result:
    results = [Result(0.0, [])]
    if not _can_start_processes():
        run(job, 0.9 * clock.left, results.append)
        return reduce(Result.then, results)
    if job.model.size <= _SMALL:
        run(job, min(_MOMENT, 0.9 * clock.left), results.append)
    if not any(result.is_finished for result in results) and clock.left > _START_UP:
        try:
            _run_apart(job, clock, results.append)
        except OSError:  # The system has no process to spare.
            run(job, 0.9 * clock.left, results.append)
    return reduce(Result.then, results)


def _can_start_processes() -> bool:
    is_python = bool(sys.executable) and not getattr(sys, "frozen", False)
    return is_python and sys.platform not in ("emscripten", "wasi")


def _run_apart(job: Job, clock: Clock, report: Callable[[Result], None]) -> None:
    request = pickle.dumps((job, 0.97 * clock.left - _START_UP))
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", _SERVE],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=environment,
    )
    listener = threading.Thread(target=_listen, args=(process, request, report), daemon=True)
    try:
        listener.start()
        while process.poll() is None and clock.left > 0:
            with suppress(subprocess.TimeoutExpired):
                process.wait(min(clock.left, 0.1))
        status = process.returncode
    finally:
        process.kill()
        process.wait()
    listener.join()
    if status:
        cause = f"was ended by signal {-status}" if status < 0 else f"failed with status {status}"
        report(Result(0.0, [], obstacle=f"the process that ran HiGHS {cause}"))


def _listen(
    process: "subprocess.Popen[bytes]", request: bytes, report: Callable[[Result], None]
) -> None:
    """Send the request, and report each result until the process ends, perhaps in mid-word."""
    assert process.stdin and process.stdout
    with suppress(OSError, EOFError, pickle.UnpicklingError), process.stdout:
        with process.stdin:
            process.stdin.write(request)
        while True:
            report(pickle.load(process.stdout))

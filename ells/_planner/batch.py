"""Many independent items, on all cores."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import TypeVar

from ells._errors import InfeasibleError, InputError, SolverError
from ells._model import checks
from ells._model.plan import Plan
from ells._model.problem import Problem, fits_file
from ells._solvers.solve import Method, solve

FAILURES = (InputError, InfeasibleError, SolverError)

Key = TypeVar("Key")
Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_MOST_WORKERS = 61 if sys.platform == "win32" else 1024


def solve_many(
    problems: Mapping[Key, Problem],
    method: Method = "exact",
    *,
    jobs: int | None = None,
    pieces: int = 1,
    time_limit: float = 60,
) -> dict[Key, Plan | Exception]:
    """Solve each problem on its own, in parallel. One that fails does not lose the others.

    Call it under ``if __name__ == "__main__":`` in a script, as it starts processes.

    Parameters
    ----------
    problems
        The problems, by name. Those with a function as a cost are solved in this process.
    method, pieces, time_limit
        Passed to :func:`solve`.
    jobs
        The number of processes. The default is one a core.

    Returns
    -------
    dict
        By the same names, each plan or else the error that :func:`solve` raised for it.

    Examples
    --------
    >>> tariff = Tariff(setup=40)
    >>> plans = solve_many({"now": Problem([5], tariff), "late": Problem([5], tariff, lead_time=1)})
    >>> plans["now"].cost, type(plans["late"]).__name__
    (40.0, 'InfeasibleError')
    """
    if not isinstance(problems, Mapping):
        raise checks.refuse("problems", "a dict of problems by name", problems)
    for name, problem in problems.items():
        if not isinstance(problem, Problem):
            raise checks.refuse(f"problems, {name!r}", "a Problem", problem)
    attempt = partial(_attempt, method=method, pieces=pieces, time_limit=time_limit)
    sent = {name: problem for name, problem in problems.items() if fits_file(problem)}
    done = dict(zip(sent, in_parallel(attempt, list(sent.values()), jobs), strict=True))
    for name, problem in problems.items():
        if name not in done:
            done[name] = attempt(problem)
    return {name: done[name] for name in problems}


def _attempt(problem: Problem, method: Method, pieces: int, time_limit: float) -> Plan | Exception:
    try:
        return solve(problem, method, pieces=pieces, time_limit=time_limit)
    except FAILURES as error:
        return error


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_parallel(
    work: Callable[[Task], Outcome], tasks: Sequence[Task], jobs: int | None
) -> Iterator[Outcome]:
    """Yield the result of each task, in order.

    The first task runs here, so that the solver is compiled once, not once a worker.
    """
    jobs = cores() if jobs is None else checks.whole(jobs, "jobs", least=1)
    jobs = min(jobs, len(tasks) - 1, _MOST_WORKERS)
    if jobs < 2:
        yield from map(work, tasks)
        return
    yield work(tasks[0])
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    highspy = sys.modules.get("highspy")
    if highspy:
        highspy.Highs.resetGlobalScheduler(True)  # A forked worker would wait on its threads.
    pool = ProcessPoolExecutor(jobs, initializer=_follow_parent)
    try:
        yield from pool.map(work, tasks[1:], chunksize=min(50, 1 + len(tasks) // (16 * jobs)))
    except BrokenExecutor:
        pool.shutdown()
        raise SolverError(
            "a worker process died, perhaps for lack of memory; try fewer jobs"
        ) from None
    except BaseException:
        pool.shutdown(wait=False, cancel_futures=True)
        raise
    pool.shutdown()


def _follow_parent() -> None:
    """Make a worker end at once on Ctrl-C, even in compiled code, and when its parent ends."""
    import multiprocessing

    def watch() -> None:
        parent = multiprocessing.parent_process()
        if parent:
            parent.join()
            os._exit(1)

    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=watch, daemon=True).start()

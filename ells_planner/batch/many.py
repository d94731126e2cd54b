"""Solve many problems in one call."""

from collections.abc import Mapping
from typing import TypeVar

from ells._model import checks
from ells._model.plan import Plan
from ells._model.problem import Problem, fits_file
from ells_planner.batch.solving import SolverSettings, compile_for
from ells_planner.batch.workers import in_parallel
from ells_planner.solvers.solve import Method

Key = TypeVar("Key")


def solve_many(
    problems: Mapping[Key, Problem],
    method: Method = "exact",
    *,
    jobs: int | None = None,
    pieces: int = 1,
    time_limit: float | None = None,
    gap: float = 0,
) -> dict[Key, Plan | Exception]:
    """Solve each problem on its own, in parallel. One that fails does not lose the others.

    Call it under ``if __name__ == "__main__":`` in a script, as it starts processes. If none can
    start, it warns and does the work itself. The problems of a process that is killed are tried
    once more.

    Parameters
    ----------
    problems
        The problems, by name. Those with a function as a cost are solved in this process.
    method, pieces, time_limit, gap
        Passed to :func:`solve`.
    jobs
        The number of processes. The default is one a core, within a container's CPU quota.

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
    attempt = SolverSettings(method, pieces, time_limit, gap).attempt
    compile_for(sum(problem.n for problem in problems.values()))
    sent = [name for name, problem in problems.items() if fits_file(problem)]
    plans = in_parallel(attempt, [problems[name] for name in sent], jobs)
    done: dict[Key, Plan | Exception] = {sent[k]: plan for k, plan in plans}
    for name, problem in problems.items():
        if name not in done:
            done[name] = attempt(problem)
    return {name: done[name] for name in problems}

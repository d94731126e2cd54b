"""Solve many problems in one call."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeAlias, TypeVar

from ells._model import checks
from ells._model.plan import Plan
from ells._model.problem import Problem, fits_file
from ells_planner.batch.workers import attempt, in_parallel
from ells_planner.jit import skip_warm_up
from ells_planner.solvers.solve import Method, solve

Key = TypeVar("Key")
Solver: TypeAlias = Callable[[Problem], Plan]

_WORTH_COMPILING = 5000
"""Periods of all items together, from which interpreting the first of them would gain nothing."""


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
    solver = partial(solve, method=method, pieces=pieces, time_limit=time_limit, gap=gap)
    compile_for(sum(problem.n for problem in problems.values()))
    sent = [name for name, problem in problems.items() if fits_file(problem)]
    plans = in_parallel(solver, [problems[name] for name in sent], jobs)
    done = {sent[k]: plan for k, plan in plans}
    return {name: done.get(name) or attempt(solver, problems[name]) for name in problems}


def compile_for(periods: int) -> None:
    """Have the first item of a large batch compile the solver, so that no worker has to."""
    if periods >= _WORTH_COMPILING:
        skip_warm_up()

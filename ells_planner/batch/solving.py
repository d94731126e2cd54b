"""How each problem of a batch is solved."""

from dataclasses import dataclass

from ells._errors import InfeasibleError, InputError, SolverError
from ells._model.plan import Plan
from ells._model.problem import Problem
from ells_planner.jit import skip_warm_up
from ells_planner.solvers.solve import Method, solve

FAILURES = (InputError, InfeasibleError, SolverError)

_WORTH_COMPILING = 5000
"""Periods of all items together, from which interpreting the first of them would gain nothing."""


@dataclass(frozen=True)
class SolverSettings:
    """The arguments of :func:`ells.solve`."""

    method: Method
    pieces: int
    time_limit: float | None
    gap: float

    def solve(self, problem: Problem) -> Plan:
        return solve(
            problem, self.method, pieces=self.pieces, time_limit=self.time_limit, gap=self.gap
        )

    def attempt(self, problem: Problem) -> Plan | Exception:
        try:
            return self.solve(problem)
        except FAILURES as error:
            return error


def compile_for(periods: int) -> None:
    """Have the first item of a large batch compile the solver, so that no worker has to."""
    if periods >= _WORTH_COMPILING:
        skip_warm_up()

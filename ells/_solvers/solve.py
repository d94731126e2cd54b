"""The one entry to the solvers."""

from dataclasses import replace

from ells._model import assumptions, checks
from ells._model.numbers import BOUND
from ells._model.plan import Plan
from ells._model.problem import Problem

METHODS = ("exact", "consecutive", "milp")


def solve(
    problem: Problem, method: str = "exact", *, pieces: int = 1, time_limit: float = 60
) -> Plan:
    """Return a plan for the problem, in floats, and say what is known of its quality."""
    from ells._solvers.feasibility import check_feasible
    from ells._solvers.milp import solve_milp
    from ells.paper import consecutive_dp

    if method not in METHODS:
        raise checks.refuse("method", " or ".join(METHODS), method)
    time_limit = checks.number(time_limit, "time_limit", positive=True)
    problem = problem.as_float()
    check_feasible(problem)
    if method == "milp" or (method == "exact" and problem._fits_file):
        return solve_milp(problem, time_limit)
    plan = replace(consecutive_dp(problem, pieces), method="consecutive")
    for check in (
        assumptions.check_assumption_1,
        assumptions.check_assumption_2,
        assumptions.check_economies_of_scale,
    ):
        if not (result := check(problem)):
            return replace(plan, note=result.reason)
    return replace(plan, status="bounded", lower_bound=plan.cost / BOUND)

"""The one entry to the solvers."""

import math
from typing import Literal, get_args

from ells._model import advice, checks
from ells._model.plan import Plan
from ells._model.problem import Problem
from ells_planner.solvers import dispatch
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import MAX_PIECES, Clock

Method = Literal["exact", "consecutive", "milp"]
METHODS: tuple[Method, ...] = get_args(Method)


def solve(
    problem: Problem,
    method: Method = "exact",
    *,
    pieces: int = 1,
    time_limit: float | None = None,
    gap: float = 0,
) -> Plan:
    """Return a plan for the problem, in floats, and say what is known of its quality.

    Parameters
    ----------
    problem
        The instance. Exact numbers are rounded to floats.
    method
        ``"exact"`` finds the optimum with a dynamic program, for every tariff. It hands over to
        other searches if Assumption 1 or 2 fails or the program outgrows its limits, and to the
        consecutive DP if a cost is a function. ``"consecutive"`` is the DP of Theorem 2, and
        ``"milp"`` is HiGHS. See :doc:`/book/reference/methods`.
    pieces
        For ``"consecutive"``: cut each demand into this many equal parts, from 1 to 1,000. With
        economies of scale and linear backlog costs, the plan is within a factor
        1 + 2/(k + 2√(2k)) of the optimum for k pieces. The work grows with its square.
    time_limit
        Seconds after which a search stops, not counting loading or compiling kernels. The best
        plan so far is then returned, with the best lower bound. A limit that is given is spent in
        full while a gap remains. With none, a search stops once it has stalled, or after 60 s.
    gap
        The search may stop once the cost is at most 1 + gap times a proven lower bound, so 0.002
        allows 0.2%. The consecutive DP does not search, and ignores it.

    Returns
    -------
    Plan
        Its ``method`` names what ran: ``"exact"``, ``"concave"`` (the fast path of ``"exact"``),
        ``"consecutive"``, ``"milp"``, ``"stock"``, or with a supplier's rules ``"quick"``. Its
        ``note`` says why, if there is anything to explain.

    Raises
    ------
    InputError
        An argument is not allowed.
    InfeasibleError
        No plan exists. The message names the first period that cannot be served, and why.
    SolverError
        No plan was found: there is no consecutive one, or only orders too large for floats.

    Examples
    --------
    A second truck costs more than holding five units, so the first one leaves full:

    >>> problem = Problem([5, 15], Tariff(truck=Truck(capacity=10, cost=30)), holding=1)
    >>> plan = solve(problem)
    >>> plan.orders.tolist(), plan.cost, plan.status
    ([10.0, 10.0], 65.0, 'optimal')
    >>> solve(problem, "consecutive").cost
    75.0
    """
    if not isinstance(problem, Problem):
        raise checks.refuse("problem", "a Problem (see Problem.from_dict)", problem)
    if not isinstance(method, str) or method not in METHODS:
        raise checks.refuse("method", " or ".join(map(repr, METHODS)), method)
    pieces = checks.whole(pieces, "pieces", least=1)
    if pieces > MAX_PIECES:
        raise checks.refuse("pieces", f"a whole number from 1 to {MAX_PIECES:,}", pieces)
    if pieces > 1 and method != "consecutive":
        raise checks.refuse("pieces", "1, as only method 'consecutive' cuts demands", pieces)
    if time_limit is not None and not (isinstance(time_limit, float) and time_limit == math.inf):
        time_limit = float(checks.number(time_limit, "time_limit", positive=True))
    gap = float(checks.number(gap, "gap", most=1))
    try:
        problem = problem.as_float()
    except TypeError:
        raise checks.refuse("problem", "numbers, to solve in floats", "a free symbol") from None
    clock = Clock(time_limit)
    plan = dispatch.run(Instance(problem), method, pieces, gap, clock)
    return dispatch.noted(plan, plan.note, advice.on_ignored_keys(problem))

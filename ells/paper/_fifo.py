"""Properties 1 and 2 as constructions: changes of a plan that cost nothing extra."""

from functools import reduce

from ells._errors import InputError
from ells._model.assumptions import check_assumption_1
from ells._model.evaluate import evaluate
from ells._model.numbers import less, smaller
from ells._model.plan import Plan
from ells.paper._symbols import A, average_cost, require_paper_model, suppliers


def crossings(plan: Plan) -> list[tuple[int, int, int, int]]:
    """Return each (i, j, t, k) with i < j and t < k where lot j serves t and lot i serves k.

    A plan is FIFO if there is none. The oldest i comes first, and with it the latest k.
    """
    M = plan.deliveries
    found = [(i, j, t, k) for i, k in M for j, t in M if i < j and t < k]
    return sorted(found, key=lambda crossing: (crossing[0], -crossing[3]))


def exchange(plan: Plan, i: int, j: int, t: int, k: int) -> Plan:
    """Undo one crossing: the older lot i takes over demand t and hands demand k to lot j.

    Lot i keeps its size, and the exchange goes on until one of the two deliveries is gone.
    """
    problem, M = plan.problem, dict(plan.deliveries)
    require_paper_model(problem)
    if not (i < j and t < k and (j, t) in M and (i, k) in M):
        raise InputError(f"exchange: (i, j, t, k) = {i, j, t, k} is not a crossing of the plan")
    rate = A(problem, i, max(i, t), k)  # What one unit for k is worth in units for t.
    early, late = smaller(M[j, t], M[i, k] * rate), smaller(M[i, k], M[j, t] / rate)
    M[i, t], M[j, t] = M.get((i, t), 0) + early, M[j, t] - early
    M[j, k], M[i, k] = M.get((j, k), 0) + late, M[i, k] - late
    for key in () if problem.is_exact else ((j, t), (i, k)):
        M[key] *= M[key] > 1e-12 * plan.deliveries[key]  # Drop what rounding leaves behind.
    return evaluate(problem, M)


def make_fifo(plan: Plan) -> Plan:
    """Return a FIFO plan. Under Assumptions 1 and 2 it costs no more (Property 1).

    >>> problem = Problem([1, 1], Tariff(setup=1), holding=1, backlog=1)
    >>> make_fifo(evaluate(problem, {(1, 2): 1, (2, 1): 1})).deliveries
    {(1, 1): 1.0, (2, 2): 1.0}
    """
    if crossings(plan) and (check := check_assumption_1(plan.problem)).holds is False:
        raise InputError(f"make_fifo: {check.reason}")
    while found := crossings(plan):
        plan = exchange(plan, *found[0])
    return plan


def three_suppliers(plan: Plan) -> Plan:
    """Merge the middle suppliers of each demand of a FIFO plan into the cheapest of them.

    With economies of scale and linear backlog costs, the result costs no more (Property 2).
    """
    require_fifo(plan)
    M = dict(plan.deliveries)
    for t in range(1, plan.problem.n + 1):
        if middle := suppliers(plan, t)[1:-1]:
            M[cheapest(plan, middle, t), t] = sum(M.pop((i, t)) for i in middle)
    return evaluate(plan.problem, M)


def cheapest(plan: Plan, lots: list[int], t: int) -> int:
    """Return the first of these lots with the least average cost for demand t."""
    cost = {i: average_cost(plan, i, t) for i in lots}
    return reduce(lambda best, i: i if less(cost[i], cost[best]) else best, lots)


def require_fifo(plan: Plan) -> None:
    require_paper_model(plan.problem)
    for i, j, t, k in crossings(plan)[:1]:
        raise InputError(
            f"plan: not FIFO, as lot {j} serves period {t} and lot {i} serves period {k}; "
            "call make_fifo first"
        )

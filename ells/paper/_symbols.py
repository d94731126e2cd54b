"""The quantities that the paper derives from a problem and a plan."""

import math

from ells import InputError, Plan, Problem
from ells.paper._guards import require_paper_model
from ells.paper._numbers import Number, is_infinite, less, sign


def A(problem: Problem, i: int, k: int, t: int) -> Number:
    """Return the units of lot i needed in period k for one unit to be left in period t.

    It is 1 if t ≤ k, and infinite if the lot is lost in between.

    >>> float(A(Problem([0, 0, 1], Tariff(), loss=0.5), 1, 1, 3))
    4.0
    """
    if t <= k:
        return 1
    kept = math.prod(1 - problem.loss_rate(i, l) for l in range(k, t))
    if sign(kept) == 0:
        return math.inf
    return 1 / kept


def average_cost(plan: Plan, i: int, j: int) -> Number:
    """Return the average cost of a unit that lot i delivers to demand j in this plan.

    This is the paper's S_ij if i ≤ j and its P_ij if i ≥ j.

    >>> problem = Problem([10, 10], Tariff(setup=40), holding=1)
    >>> float(average_cost(evaluate(problem, {(1, 1): 10, (1, 2): 10}), 1, 2))
    3.0
    """
    problem = plan.problem
    require_paper_model(problem)
    if (i, j) not in plan.deliveries:
        raise InputError(f"average_cost: lot {i} delivers nothing to period {j}")
    x, I, Z = plan.orders[i - 1], plan.stock, plan.backlog
    cost = problem.production_cost(i, x) / x * A(problem, i, i, j)
    for l in range(i, j):
        cost += problem.holding_cost(i, l, I[i, l]) / I[i, l] * A(problem, i, l, j)
    for l in range(j, i):
        cost += problem.backlog_cost(j, l, Z[j, l]) / Z[j, l]
    return cost


def suppliers(plan: Plan, t: int) -> list[int]:
    """Return the lots that serve the demand of period t, oldest first."""
    return sorted(i for i, period in plan.deliveries if period == t)


def cheapest(plan: Plan, lots: list[int], t: int) -> int:
    """Return the first of these lots with the least average cost for demand t."""
    best = lots[0]
    for i in lots[1:]:
        if less(average_cost(plan, i, t), average_cost(plan, best, t)):
            best = i
    return best


def can_serve(problem: Problem, i: int, t: int, quantity: Number) -> bool:
    """Say whether period i is open and its lot can bring this quantity to demand t."""
    if problem.tariff(i) is None or is_infinite(A(problem, i, i, t)):
        return False
    return not any(is_infinite(problem.backlog_cost(t, l, quantity)) for l in range(t, i))

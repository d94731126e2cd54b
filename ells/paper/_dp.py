"""The dynamic program for the consecutive problem, written for reading."""

import math
from typing import NamedTuple

from ells import InfeasibleError, Plan, Problem, evaluate
from ells.paper._guards import require_paper_model, require_periods
from ells.paper._numbers import Number, is_infinite, less, sign, total
from ells.paper._pieces import Pieces, assign, by_period, cut
from ells.paper._symbols import A


class Way(NamedTuple):
    """A way to serve the first pieces of demand: its cost, and the supplier of each piece."""

    cost: Number
    lots: list[int]


def consecutive_dp(problem: Problem, pieces: int = 1) -> Plan:
    """Return the cheapest plan in which later demand never has an earlier supplier.

    Each demand is cut into `pieces` equal parts, and each part has one supplier.
    The work grows with the fourth power of the number of periods.

    >>> consecutive_dp(Problem([90, 120, 80, 70], Tariff(setup=500), holding=2)).cost
    1380.0
    """
    require_paper_model(problem)
    demand = cut(problem, pieces)  # a list of (period, size)
    m = len(demand)
    F = {0: Way(cost=0, lots=[])}  # F[b] serves the first b. An infinite F[b] is left out.
    for i in range(1, problem.n + 1):
        best = dict(F)  # Period i orders nothing,
        reach = lasts_for(problem, i, demand)
        for a in F:
            for b in range(a + 1, reach + 1):  # or its lot serves a + 1 to b.
                K = lot_cost(problem, i, demand[a:b])
                if is_infinite(K):
                    continue
                if b not in best or less(F[a].cost + K, best[b].cost):
                    best[b] = Way(cost=F[a].cost + K, lots=F[a].lots + [i] * (b - a))
        F = {}
        for b in best:
            W = waiting_cost(problem, i, demand[b:])
            if not is_infinite(W):
                F[b] = Way(cost=best[b].cost + W, lots=best[b].lots)
        if not F:
            break
    if m not in F:
        t, _ = demand[max(best)]
        raise InfeasibleError(f"no consecutive plan serves the demand of period {t}")
    return evaluate(problem, assign(demand, F[m].lots))


def lot_cost(problem: Problem, i: int, block: Pieces) -> Number:
    """Return K: the cost of making and holding lot i if it serves this block.

    The block is a list of (period, size). The cost is infinite if the lot does not last.

    >>> float(lot_cost(Problem([10, 20], Tariff(setup=40), holding=1), 1, [(1, 10), (2, 20)]))
    60.0
    """
    due = by_period(block)
    require_periods(problem, i, due)
    stock: Number = 0
    holding = []
    for t in range(max(due, default=i), i, -1):  # Work back from the last delivery.
        kept = 1 - problem.loss_rate(i, t - 1)
        if sign(kept) == 0:
            return math.inf
        stock = (stock + due[t]) / kept
        holding.append(problem.holding_cost(i, t - 1, stock))
    x = stock + sum(due[t] for t in due if t <= i)
    return total([*holding, problem.production_cost(i, x)])


def waiting_cost(problem: Problem, i: int, unserved: Pieces) -> Number:
    """Return W: the backlog cost of period i if this demand is still unserved.

    The demand is a list of (period, size). What is not yet due costs nothing.

    >>> float(waiting_cost(Problem([10, 20], Tariff(), backlog=2), 1, [(1, 10), (2, 20)]))
    20.0
    """
    due = by_period(unserved)
    require_periods(problem, i, due)
    return total(problem.backlog_cost(k, i, due[k]) for k in due if k <= i)


def lasts_for(problem: Problem, i: int, demand: Pieces) -> int:
    """Return how many of the pieces fall due before lot i is lost."""
    for count, (t, _) in enumerate(demand):
        if is_infinite(A(problem, i, i, t)):
            return count
    return len(demand)

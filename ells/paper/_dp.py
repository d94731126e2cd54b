"""The dynamic program for the consecutive problem, written for reading."""

import math

from ells._errors import InfeasibleError
from ells._model import checks
from ells._model.evaluate import evaluate
from ells._model.numbers import Number, is_infinite, less, sign
from ells._model.plan import Plan
from ells._model.problem import Problem
from ells.paper._symbols import require_paper_model

Pieces = list[tuple[int, Number]]
"""Pieces of demand, as (period, size), in order."""


def consecutive_dp(problem: Problem, pieces: int = 1) -> Plan:
    """Return the cheapest plan in which later demand never has an earlier supplier.

    Each demand is cut into `pieces` equal parts, and each part has one supplier.
    The work grows with the fourth power of the number of periods.

    >>> consecutive_dp(Problem([90, 120, 80, 70], Tariff(setup=500), holding=2)).cost
    1380.0
    """
    require_paper_model(problem)
    demand = cut(problem, checks.whole(pieces, "pieces", least=1))
    # F[b] is the least cost of serving the first b pieces, with the supplier of each.
    F: dict[int, tuple[Number, list[int]]] = {0: (0, [])}
    for i in range(1, problem.n + 1):
        best = dict(F)  # Period i orders nothing,
        for a, (before, lots) in F.items():
            for b in range(a + 1, len(demand) + 1):  # or serves pieces a + 1 to b.
                lot = lot_cost(problem, i, demand[a:b])
                if lot is None:
                    break
                if not is_infinite(lot) and (b not in best or less(before + lot, best[b][0])):
                    best[b] = before + lot, lots + [i] * (b - a)
        waits = {b: waiting_cost(problem, i, demand[b:]) for b in best}
        F = {b: (c + waits[b], lots) for b, (c, lots) in best.items() if not is_infinite(waits[b])}
        if not F or (i == problem.n and len(demand) not in F):
            t = demand[max(best)][0]
            raise InfeasibleError(f"no consecutive plan serves the demand of period {t}")
    return evaluate(problem, assign(demand, F[len(demand)][1]))


def lot_cost(problem: Problem, i: int, block: Pieces) -> Number | None:
    """Return the cost of making and holding lot i for a block, or None if it cannot last."""
    due = _by_period(block)
    cost = level = 0
    for t in range(block[-1][0], i, -1):
        kept = 1 - problem.loss_rate(i, t - 1)
        if sign(kept) == 0:
            return None
        level = (level + due.get(t, 0)) / kept
        cost += problem.holding_cost(i, t - 1, level)
    made = problem.production_cost(i, level + sum(q for t, q in due.items() if t <= i))
    return made if is_infinite(made) else made + cost


def waiting_cost(problem: Problem, i: int, unserved: Pieces) -> Number:
    """Return the backlog cost of period i if these pieces are still unserved."""
    costs = [problem.backlog_cost(k, i, q) for k, q in _by_period(unserved).items() if k <= i]
    return math.inf if any(map(is_infinite, costs)) else sum(costs)


def cut(problem: Problem, pieces: int) -> Pieces:
    demand = enumerate(problem.demand.tolist(), 1)
    return [(t, d / pieces) for t, d in demand if sign(d) for _ in range(pieces)]


def assign(demand: Pieces, lots: list[int]) -> dict[tuple[int, int], Number]:
    """Return the deliveries M in which each piece comes from its lot."""
    M: dict[tuple[int, int], Number] = {}
    for (t, size), i in zip(demand, lots, strict=True):
        M[i, t] = M.get((i, t), 0) + size
    return M


def _by_period(pieces: Pieces) -> dict[int, Number]:
    due: dict[int, Number] = {}
    for t, size in pieces:
        due[t] = due.get(t, 0) + size
    return due

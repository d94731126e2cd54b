"""Opening stock and receipts. They are older than any order, so they serve a prefix of demand.

F_0(s) is the least cost of serving the first s units from them. Netting takes s as large as it
can be, which is not always best: a young lot may be held long to save a cheap order.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells._model.problem import Problem
from ells._model.rates import ByPeriod
from ells._solvers import reach

Deliveries = dict[tuple[int, int], float]

_ROUNDING = 1e-13
"""A lot this close to a sum of demands, in relative terms, covers them exactly."""


class Netting(NamedTuple):
    """What the paid lots deliver, and the demand that is left for new orders."""

    deliveries: Deliveries
    demand: Array


def lots(problem: Problem, until: int) -> dict[int, reach.Arcs]:
    """Return the arcs of each paid lot, oldest first, to the periods up to `until`."""
    wait, life = reach.last_wait(problem), problem.shelf_life or until
    return {
        i: reach.arcs(problem, i, min(until, max(i, 0) + life), reach.waiting_for(i, wait))
        for i in problem._paid_lots
    }


def oldest_first(problem: Problem, reserved: Mapping[tuple[int, int], float]) -> Netting:
    """Make the `reserved` deliveries, then serve the earliest demand from the oldest lot."""
    if not problem._paid_lots:
        return Netting({}, problem.demand)
    M, rest = dict(reserved), problem.demand.copy()
    rest[[t - 1 for _, t in reserved]] = 0
    for i, lot in lots(problem, problem.n).items():
        growth, quantity = lot.made / problem.demand[lot.period - 1], problem._paid_lots[i]
        near = _ROUNDING * quantity
        if reserved:
            quantity -= growth @ [reserved.get((i, t), 0) for t in lot.period.tolist()]
        sent = rest[lot.period - 1]
        used = np.cumsum(sent * growth)
        whole = int(np.searchsorted(used, quantity + near, "right"))
        if whole < len(sent):
            left = quantity - (used[whole - 1] if whole else 0)
            sent[whole:] = 0
            sent[whole] = left / growth[whole] if left > near else 0
        rest[lot.period - 1] -= sent
        keys = ((i, t) for t in lot.period[sent > 0].tolist())
        M.update(zip(keys, sent[sent > 0].tolist(), strict=True))
    rest.flags.writeable = False
    return Netting(M, rest)


def oldest_first_is_best(problem: Problem) -> bool:
    """Say whether, under Assumptions 1 and 2, no other use of the paid lots can cost less.

    That is so if there is one lot or holding is free. It is also so if age makes no difference,
    unless demand can wait for a receipt: older stock is then left to spoil, and is not held.
    """
    if len(problem._paid_lots) < 2 or not problem.holding._flat.any():
        return True
    waits = max(problem._paid_lots) > 1 and np.isfinite(problem.backlog._flat).any()
    if waits and problem.loss._flat.any():
        return False
    rates = problem.holding, problem.loss
    return problem.shelf_life is None and all(
        isinstance(rate, ByPeriod) or np.ptp(rate._flat) == 0 for rate in rates
    )


def cost(problem: Problem, deliveries: Deliveries) -> float:
    """Return the holding and backlog that the paid lots cause, with a margin for rounding."""
    total = 0.0
    for i, lot in lots(problem, problem.n).items() if problem._paid_lots else ():
        sent = np.array([deliveries.get((i, t), 0.0) for t in lot.period.tolist()])
        total += lot.idle_cost * (1 + 1e-11) + lot.cost @ (sent / problem.demand[lot.period - 1])
    return total

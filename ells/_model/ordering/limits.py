"""The store's limits as they bind a plan. What no order can change is not held against it."""

import numpy as np

from ells._model.numbers import Array, larger
from ells._model.ordering.shelf import Shelf
from ells._model.problem import Problem, paid_lots
from ells._model.rules import Limit


def by_period(problem: Problem, limit: Limit | None, default: float) -> Array:
    """Return a limit as one value a period."""
    if limit is None:
        limit = default
    return np.full(problem.n, limit, dtype=problem.demand.dtype)


def safety_levels(problem: Problem) -> Array:
    """Return the stock that must be left in each period: none until a new order can arrive."""
    levels = by_period(problem, problem.safety_stock, 0)
    for t in range(1, problem.n + 1):
        if problem.tariff(t) is not None:
            break
        levels[t - 1] = 0
    return levels


def stock_limits(problem: Problem) -> Array:
    """Return `max_stock` for each period, or what is on hand with no new order if that is more."""
    limits = by_period(problem, problem.max_stock, np.inf)
    paid = paid_lots(problem)
    if problem.max_stock is None or not paid:
        return limits
    shelf, last_arrival = Shelf(problem), max(paid)
    for t in range(1, problem.n + 1):
        shelf.receive(t, 0)
        if t >= last_arrival and not shelf.lots:
            break
        limits[t - 1] = larger(limits.item(t - 1), shelf.on_hand)
        shelf.serve(t, problem.demand.item(t - 1))
        shelf.give_up(t)
        shelf.spoil(t)
    return limits

"""The store's limits as they bind a plan. What no order can change is not held against it."""

import numpy as np

from ells._model.numbers import Array, Number, is_infinite, larger, less, sign, smaller
from ells._model.problem import Problem, backlog_rate, has_expired, paid_lots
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
    lots = {i: units for i, units in paid.items() if i <= 0 and not has_expired(problem, i)}
    owed: dict[int, Number] = {}
    last_arrival = max(paid)
    for t in range(1, problem.n + 1):
        if t in paid:
            lots[t] = paid[t]
        on_hand = sum(lots.values())
        if t >= last_arrival and not less(0, on_hand):
            break
        limits[t - 1] = larger(limits.item(t - 1), on_hand)
        owed[t] = problem.demand.item(t - 1)
        lots, owed = _without_oldest(lots, sum(owed.values())), _without_oldest(owed, on_hand)
        lots = {i: units * (1 - problem.loss_rate(i, t)) for i, units in lots.items()}
        owed = {
            k: units for k, units in owed.items() if not is_infinite(backlog_rate(problem, k, t))
        }
    return limits


def _without_oldest(queue: dict[int, Number], quantity: Number) -> dict[int, Number]:
    """Return what is left of some lots, or demands, once a quantity is taken from the front."""
    left = {}
    for origin, units in queue.items():
        taken = smaller(units, quantity)
        quantity -= taken
        if sign(units - taken):
            left[origin] = units - taken
    return left

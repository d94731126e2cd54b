"""Which lot can serve which demand, and at what cost. For problems in floats."""

from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells._model.problem import Problem
from ells._model.rates import ByAge, ByPeriod, Rates
from ells._solvers.limits import MAX_GROWTH


class Arcs(NamedTuple):
    """The demands that one lot can serve, and what serving all of each takes."""

    period: Array
    made: Array
    """Units of the lot, counted on arrival."""
    cost: Array
    """Holding and backlog. A paid lot is charged its idle cost apart, and credited here."""
    idle_cost: float
    """What a paid lot costs to hold if none of it is used."""


def open_periods(problem: Problem) -> Array:
    """Return a mask of the periods in which a new order can arrive."""
    if isinstance(problem.production, tuple):
        mask = np.array([tariff is not None for tariff in problem.production])
    else:
        mask = np.full(problem.n, problem.production is not None)
    mask[: problem.lead_time] = False
    return mask


def last_use(problem: Problem) -> Array:
    """Return, for each period's lot, the last period that it can serve."""
    return _last(problem.loss, 1, problem._last_age, problem.n)


def last_wait(problem: Problem) -> Array:
    """Return, for each period's demand, the last period in which it can be served."""
    return _last(problem.backlog, np.inf, problem.max_delay, problem.n)


def _last(rates: Rates, end: float, limit: int | None, n: int) -> Array:
    """Return, for each origin, the first period whose rate is `end`, capped by the age limit."""
    origin = np.arange(1, n + 1)

    def first(values: Array) -> int:
        return int(np.append(np.flatnonzero(values == end), n)[0])

    if isinstance(rates, ByAge):
        last: Array = origin + first(rates.values)
    elif isinstance(rates, ByPeriod):
        last = np.minimum.accumulate(np.where(rates.values == end, origin, n)[::-1])[::-1]
    else:
        last = origin + np.array([first(row) for row in rates.values])
    return np.minimum(last, n if limit is None else np.minimum(origin + limit, n))


def arcs(problem: Problem, i: int, until: int, waiting: Array) -> Arcs:
    """Return the arcs of lot i to the periods up to `until` and to the `waiting` ones before it.

    Holding and backlog count only where they are linear.
    """
    ahead = np.arange(max(i, 1), until + 1)
    lot = np.full_like(ahead, i)
    kept = 1 - problem.loss_rate(lot, ahead)
    left = np.cumprod(np.append(1.0, kept[:-1])) * (not problem._has_expired(i))
    held = left * (problem.holding._at(lot, ahead) if problem.holding._is_linear else 0)
    paid = problem._paid_lots.get(i, 0)
    carry = -np.cumsum(held[::-1])[::-1] if paid else np.append(0.0, np.cumsum(held)[:-1])
    waits = np.zeros(len(waiting))
    for index, k in enumerate(waiting if problem.backlog._is_linear else ()):
        waits[index] = problem._backlog_rate(np.full(i - k, k), np.arange(k, i)).sum()
    period = np.append(waiting, ahead)
    left, cost = np.append(np.ones(len(waiting)), left), np.append(waits + carry[0], carry)
    d = problem.demand[period - 1]
    keep = (d > 0) & (left > 1 / MAX_GROWTH)
    made = d[keep] / left[keep]
    return Arcs(period[keep], made, made * cost[keep], float(paid * held.sum()))


def waiting_for(i: int, wait: Array) -> Array:
    """Return the periods before i whose demand can wait for lot i, given :func:`last_wait`."""
    return np.flatnonzero(wait[: max(i - 1, 0)] >= i) + 1

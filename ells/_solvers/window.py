"""The dominance rule: bounds on the demand that an optimal FIFO plan has served after each lot.

The chapter on the exact DP proves it. A point on the demand axis is a period and an offset
into that period's demand, so that a tiny demand keeps its digits beside a huge one.
"""

import math
from typing import NamedTuple

import numpy as np

from ells._jit import inline, kernel
from ells._model.numbers import Array
from ells._solvers.limits import MAX_GROWTH, SHIFT, Clock
from ells._solvers.tables import BY_AGE, BY_PERIOD, CLOSED, Carrying, Prices, Rate

WINDOW = np.dtype([("first", "i8"), ("last", "i8"), ("least", float), ("most", float)])
"""After a period, demand is served at least to (first, least) and at most to (last, most)."""

RULE = np.dtype([(name, float) for name in ("fixed", "most", "least")])
"""The Prices of one tariff, with the largest slack of any tariff added to its fixed part."""

_MARGIN = 1e-6
"""The share by which the bounds are widened, to be safe from rounding."""


class Windows(NamedTuple):
    rows: Array
    cheapest_cut: float
    """The least cost of a unit that MAX_GROWTH, and no proof, has ruled out."""


def windows(
    demand: Array, rates: Carrying, kind: Array, prices: list[Prices], stocked: int, clock: Clock
) -> Windows:
    """Return the window of each period. Paid lots may serve the first `stocked` periods.

    A tariff whose fixed part is infinite takes no part in the rule.
    """
    lowest = float(min((p.least for p in prices), default=0))
    slack = max((p.slack for p in prices), default=0.0)
    rule = [((p.fixed + slack) * (1 + _MARGIN), p.most * (1 + 1e-12), p.least) for p in prices]
    table = np.array(rule, dtype=RULE)
    rows, wait = np.empty(len(demand), WINDOW), np.zeros(len(demand))
    state = 0, math.inf, math.inf
    while True:
        state = clock.run(_survey, demand, rates, kind, table, lowest, stocked, wait, rows, state)
        if state[0] == len(demand):
            return Windows(rows, state[2])
        clock.check("the search for each lot's reach")


@inline
def rate(rates: Rate, origin: int, t: int) -> float:
    if t - origin >= rates.limit:
        return rates.beyond
    if rates.layout == BY_AGE:
        return rates.values[min(t - origin, len(rates.values) - 1)]
    if rates.layout == BY_PERIOD:
        return rates.values[t]
    return rates.values[origin * rates.n - origin * (origin + 1) // 2 + t]


@inline
def fill(
    rates: Carrying, i: int, since: int, first: int, last: int, made: Array, carry: Array
) -> None:
    """Set the units made and the carrying cost for each unit that lot i sends to a period.

    The arrays hold those of the earlier lot `since`, whose waiting costs are carried on.
    """
    for t in range(first, i):
        wait = carry[t] if t <= since else 0.0
        for period in range(max(t, since), i):
            wait += rate(rates.backlog, t, period)
        made[t], carry[t] = 1.0, wait
    made[i], carry[i] = 1.0, 0.0
    for t in range(i, last):
        growth = 1 / (1 - rate(rates.loss, i, t))
        made[t + 1] = made[t] * growth
        carry[t + 1] = (carry[t] + rate(rates.holding, i, t)) * growth


@inline
def _tighten(room: float, rule: Array, kind: int, landed: float) -> float:
    """Cap the units that are bought elsewhere at `landed` each, and not under this tariff."""
    if kind == CLOSED or landed <= rule[kind].most:
        return room
    return min(room, rule[kind].fixed / (landed - rule[kind].most))


@kernel
def _survey(
    demand: Array,
    rates: Carrying,
    kind: Array,
    rule: Array,
    lowest: float,
    stocked: int,
    wait: Array,
    rows: Array,
    state: tuple[int, float, float],
) -> tuple[int, float, float]:
    """Fill in windows until Python is needed.

    The state is the next period, the least that a unit in stock then has cost, and the cut.
    """
    start, price, cut = state
    n, work = len(demand), 0
    first, least = (rows[start - 1].first, rows[start - 1].least) if start else (0, 0.0)
    final = n - 1  # Nothing can wait beyond the last open period.
    while final >= 0 and kind[final] == CLOSED:
        final -= 1
    end = n - 1  # No lot needs to last beyond the last demand.
    while end > 0 and demand[end] == 0:
        end -= 1
    for i in range(start, n):
        if work > SHIFT:
            return i, price, cut
        room = math.inf  # How much of the demand up to period t can still wait after period i.
        for t in range(i, first - 1, -1):
            wait[t] += rate(rates.backlog, t, i) if i < final else math.inf
            if wait[t] < math.inf:
                room = _tighten(room, rule, kind[t], wait[t] + lowest)
            elif demand[t] > 0:
                room = 0.0
            if room < demand[t]:
                first, least = t, max(demand[t] - room, least if t == first else 0.0)
                break
            room -= demand[t]
        while first <= i and least >= demand[first]:
            first, least = first + 1, 0.0

        price = price if kind[i] == CLOSED else min(price, rule[kind[i]].least)
        t, made, carry = i, 1.0, 0.0
        room = math.inf  # How much of the demand from period t on the lots up to i can serve.
        while kind[i] != CLOSED and t < end and (t < stocked or room > demand[t]):
            kept = 1 - rate(rates.loss, i, t)
            if made > MAX_GROWTH * kept:
                cut = min(cut, (carry + price * made) / kept) if kept > 0 else cut
                break
            made, carry = made / kept, (carry + rate(rates.holding, i, t)) / kept
            room -= demand[t] if t >= stocked else 0.0
            t += 1
            room = _tighten(room, rule, kind[t], carry + price * made)
        row = rows[i]
        row.first, row.least = first, least
        row.last, row.most = t, demand[t] if t < stocked else min(room, demand[t])
        kept = 1 - rate(rates.loss, i, i)
        price = (price + rate(rates.holding, i, i)) / kept if kept > 0 else math.inf
        work += 1 + t - min(first, i)
    return n, price, cut

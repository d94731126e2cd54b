"""The dominance rule: bounds on the demand that an optimal FIFO plan has served after each lot.

The book proves it. A point on the demand axis is a period and an offset into that period's
demand, so that a tiny demand keeps its digits beside a huge one.
"""

import math
from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells._model.problem import CLOSED
from ells_planner.jit import inline, kernel, steps
from ells_planner.solvers.common.carrying import Carrying, older, rate
from ells_planner.solvers.common.curves import Prices
from ells_planner.solvers.common.limits import MAX_GROWTH, Clock

WINDOW = np.dtype([("first", "i8"), ("last", "i8"), ("least", float), ("most", float)])
"""After a period, demand is served at least to (first, least) and at most to (last, most)."""

RULE = np.dtype([("fixed", float), ("most", float), ("least", float), ("setup", float)])
"""The Prices of one tariff, with the largest slack of any tariff added to its fixed part.

`setup` is the fixed part of adding whole Loads.
"""

_MARGIN = 1e-6
"""The share by which the bounds are widened, to be safe from rounding."""


class Loads(NamedTuple):
    """The size of a load, if all tariffs share it. Whole loads can be moved with no slack."""

    size: float
    price: float
    """The least that each unit saves if they leave an order."""


NO_LOADS = Loads(math.inf, 0.0)


class _Survey(NamedTuple):
    """What the kernels read."""

    demand: Array
    rates: Carrying
    kind: Array
    """For each period, its row in `rule`, or CLOSED."""
    rule: Array
    lowest: float
    """The least unit price of any tariff."""
    loads: Loads
    stocked: int
    """The first periods, which paid lots may serve."""
    last_open: int
    """Nothing can wait beyond this period."""
    last_demand: int
    """No lot needs to last beyond this period."""


def windows(
    demand: Array,
    rates: Carrying,
    kind: Array,
    prices: list[Prices],
    loads: Loads,
    setups: list[float],
    stocked: int,
    clock: Clock,
) -> tuple[Array, float]:
    """Return the WINDOW of each period, and the least unit cost that MAX_GROWTH has ruled out.

    `prices` and `setups` have an entry for each tariff. One whose fixed part is infinite takes no
    part in the rule.
    """
    slack = max((p.slack for p in prices), default=0.0)
    rule = []
    for p, setup in zip(prices, setups, strict=True):
        fixed = (p.fixed + slack) * (1 + _MARGIN)
        rule.append((fixed, p.most * (1 + 1e-12), p.least, setup * (1 + _MARGIN)))
    survey = _Survey(
        demand=demand,
        rates=rates,
        kind=kind,
        rule=np.array(rule, dtype=RULE),
        lowest=float(min((p.least for p in prices), default=0)),
        loads=loads,
        stocked=stocked,
        last_open=_last_true(kind != CLOSED),
        last_demand=max(_last_true(demand > 0), 0),
    )
    rows, wait = np.empty(len(demand), WINDOW), np.zeros(len(demand))
    period, price, cut = 0, math.inf, math.inf
    while True:
        period, price, cut = _fill_windows(survey, wait, rows, period, price, cut)
        if period == len(demand):
            return rows, cut
        clock.check("the search for each lot's reach")


def _last_true(mask: Array) -> int:
    last = len(mask) - 1 - int(mask[::-1].argmax())
    return last if mask[last] else -1


@inline
def _tighten(room: float, survey: _Survey, t: int, price: float, carry: float) -> float:
    """Cap the units that are bought elsewhere, at `price` and `carry` each, and not in period t."""
    if survey.kind[t] == CLOSED:
        return room
    rule, loads = survey.rule[survey.kind[t]], survey.loads
    if carry + price > rule.most:
        room = min(room, rule.fixed / (carry + price - rule.most))
    if carry + loads.price > rule.most:
        room = min(
            room, loads.size * (1 + _MARGIN) + rule.setup / (carry + loads.price - rule.most)
        )
    return room


@inline
def _least_served(
    survey: _Survey, wait: Array, i: int, first: int, least: float
) -> tuple[int, float]:
    """Move the point (first, least), up to which demand is served, on past period i.

    wait[t] is what a unit of demand t has paid for waiting, and gains the rate of period i.
    """
    demand = survey.demand
    room = math.inf  # How much of the demand up to period t can still wait after period i.
    for t in range(i, first - 1, -1):
        wait[t] += rate(survey.rates.backlog, t, i) if i < survey.last_open else math.inf
        if wait[t] < math.inf:
            room = _tighten(room, survey, t, survey.lowest, wait[t])
        elif demand[t] > 0:
            room = 0.0
        if room < demand[t]:
            if t > first:
                first, least = t, 0.0
            least = max(least, demand[t] - room)
            break
        room -= demand[t]
    while first <= i and least >= demand[first]:
        first, least = first + 1, 0.0
    return first, least


@inline
def _most_served(survey: _Survey, i: int, price: float) -> tuple[int, float, float]:
    """Return the furthest point that lots up to i serve, if their stock has cost `price` a unit.

    The third value is the unit cost at which MAX_GROWTH ended the search, or infinity.
    """
    demand, rates = survey.demand, survey.rates
    t, made, carry, cut = i, 1.0, 0.0, math.inf
    room = math.inf  # How much of the demand from period t on the lots up to i can serve.
    while survey.kind[i] != CLOSED and t < survey.last_demand:
        if t >= survey.stocked and room <= demand[t]:
            break
        kept = 1 - rate(rates.loss, i, t)
        if made > MAX_GROWTH * kept:
            if kept > 0:
                cut = (carry + price * made) / kept
            break
        made, carry = older(rates, i, t, made, carry)
        if t >= survey.stocked:
            room -= demand[t]
        t += 1
        room = _tighten(room, survey, t, price * made, carry)
    if t < survey.stocked:
        return t, demand[t], cut
    return t, min(room, demand[t]), cut


@kernel
def _fill_windows(
    survey: _Survey, wait: Array, rows: Array, start: int, price: float, cut: float
) -> tuple[int, float, float]:
    """Fill in rows from period `start` until Python is needed. Return the last three, updated.

    rows[i] is the WINDOW of period i, and wait[t] what a unit of demand t has paid for waiting so
    far. `price` is the least that a unit in stock has cost, and `cut` the cheapest cut so far.
    """
    first, least, work = 0, 0.0, 0
    if start > 0:
        first, least = rows[start - 1].first, rows[start - 1].least
    for i in range(start, len(rows)):
        if work > steps():
            return i, price, cut
        first, least = _least_served(survey, wait, i, first, least)
        if survey.kind[i] != CLOSED:
            price = min(price, survey.rule[survey.kind[i]].least)
        last, most, own_cut = _most_served(survey, i, price)
        cut = min(cut, own_cut)
        row = rows[i]
        row.first, row.least, row.last, row.most = first, least, last, most
        kept = 1 - rate(survey.rates.loss, i, i)
        price = (price + rate(survey.rates.holding, i, i)) / kept if kept > 0 else math.inf
        work += 1 + last - min(first, i)
    return len(rows), price, cut

"""A problem in floats, as the arrays that kernels read. Periods count from 0 in all of them."""

import math
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells._model.problem import Problem
from ells._model.rates import ByAge, ByPeriod, Rates
from ells._model.tariffs import Segment, Tariff

BY_AGE, BY_PERIOD, BY_ORIGIN = range(3)
CLOSED = -1

SEGMENT = np.dtype([(name, float) for name in Segment._fields])
TERMS = np.dtype(
    [(name, np.int64) for name in ("begin", "end", "concave")]
    + [(name, float) for name in ("minimum", "capacity", "freight", "unit", "slack", "most")]
)
"""One tariff: its rows among the segments, its truck (of infinite capacity if none), its Prices."""


class Rate(NamedTuple):
    """Stored rates, which give way to `beyond` from the age `limit` on."""

    values: Array
    layout: int
    n: int
    limit: int
    beyond: float


class Carrying(NamedTuple):
    """What it takes to carry a unit from a lot to a demand."""

    holding: Rate
    loss: Rate
    backlog: Rate


class Prices(NamedTuple):
    """Constants with least·y − slack ≤ C(x + y) − C(x) ≤ fixed + most·y for x > 0 and y ≥ 0.

    At x = 0 the same holds with no slack.
    """

    least: float
    slack: float
    most: float
    fixed: float


def carrying(problem: Problem) -> Carrying:
    n = problem.n

    def rate(rates: Rates, limit: int | None, beyond: float) -> Rate:
        layout = {ByAge: BY_AGE, ByPeriod: BY_PERIOD}.get(type(rates), BY_ORIGIN)
        return Rate(rates._flat, layout, n, n if limit is None else limit, beyond)

    return Carrying(
        rate(problem.holding, None, 0.0),
        rate(problem.loss, problem._last_age, 1.0),
        rate(problem.backlog, problem.max_delay, math.inf),
    )


def distinct_tariffs(problem: Problem) -> tuple[list[Tariff], Array]:
    """Return the tariffs, and for each period the index of its own, or CLOSED."""
    if isinstance(problem.production, tuple):
        found: dict[Any, tuple[int, Tariff]] = {}
        kind = np.full(problem.n, CLOSED, dtype=np.int32)
        for t in range(problem.lead_time, problem.n):
            if (c := problem.production[t]) is not None:
                key = c.setup, c.unit, c.minimum, c.incremental, c.all_units, c.truck
                kind[t] = found.setdefault(key, (len(found), c))[0]
        return [tariff for _, tariff in found.values()], kind
    kind = np.zeros(problem.n, dtype=np.int32)
    kind[: problem.n if problem.production is None else problem.lead_time] = CLOSED
    return [problem.production] if kind[-1] != CLOSED else [], kind


def tariff_table(
    tariffs: list[Tariff], rows: Callable[[Tariff], Sequence[Segment]] = lambda c: c._segments
) -> tuple[Array, Array]:
    """Return the terms of each tariff, and the segments of them all."""
    segments = [rows(tariff) for tariff in tariffs]
    spans = pairwise(accumulate(map(len, segments), initial=0))
    terms = [
        (*span, c._is_concave, c.minimum, *_truck(c), c.unit, *prices(c)[1:3])
        for span, c in zip(spans, tariffs, strict=True)
    ]
    return np.array(terms, TERMS), np.array([tuple(s) for own in segments for s in own], SEGMENT)


def _truck(tariff: Tariff) -> tuple[float, float]:
    """Return the capacity and the cost of a truck."""
    truck = tariff.truck
    return (truck.capacity, truck.cost) if truck and tariff._has_steps else (math.inf, 0.0)


def prices(tariff: Tariff) -> Prices:
    """Bound what more units can cost, and what fewer can save."""
    segments = tariff._segments
    final = segments[-1].slope
    # The excess of the cost over the final price, at the start of each segment.
    excess = [s.intercept + (s.slope - final) * s.start for s in segments]
    if min(excess) < -1e-12 * max(excess):  # Prices rise, so there is no truck.
        slopes = [s.slope for s in segments]
        return Prices(min(slopes), 0.0, max(slopes), segments[0].intercept)
    capacity, freight = _truck(tariff)
    price = final + freight / capacity
    # With a truck, the excess also holds the empty room that is paid for.
    room = freight + freight / capacity * tariff.minimum
    return Prices(price, max(excess) - min(excess) + room, price, max(excess) + room)

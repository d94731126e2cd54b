"""A tariff as the solvers see it: linear segments, perhaps a truck, and bounds on its prices."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ells._model.lines import Segment
from ells._model.numbers import Array

SEGMENT = np.dtype([(name, float) for name in Segment._fields])

LINE = np.dtype([("fixed", float), ("price", float)])
"""A Line, as a row that a kernel can read."""

TERMS = np.dtype(
    [
        ("begin", np.int64),  # Its rows in the table of segments are begin to end − 1.
        ("end", np.int64),
        ("concave", np.int64),
        ("minimum", float),
        ("capacity", float),
        ("freight", float),
        ("unit", float),
        ("slack", float),
        ("most", float),
    ]
)
"""One Curve and its Prices, as a row that a kernel can read."""


class Line(NamedTuple):
    """x units cost fixed + price·x."""

    fixed: float
    price: float


class Prices(NamedTuple):
    """Constants with least·y − slack ≤ C(x + y) − C(x) ≤ fixed + most·y for x > 0 and y ≥ 0.

    At x = 0 the same holds with no slack. For x > 0 the upper bound also holds with `slack` in
    place of `fixed`.
    """

    least: float
    slack: float
    most: float
    fixed: float


@dataclass(frozen=True)
class Curve:
    """An order costs what its segment says, plus `freight` for each started load of `capacity`.

    With no truck the capacity is infinite. `cost` prices an order or an array of them, and
    `fewest_loads` is the trucks that the smallest order pays for.
    """

    cost: Callable[[Any], Any]
    segments: tuple[Segment, ...]
    is_concave: bool
    setup: float
    unit: float
    minimum: float
    capacity: float
    freight: float
    fewest_loads: float

    @property
    def is_subadditive(self) -> bool:
        """Whether it has economies of scale apart from its trucks."""
        return all(segment.intercept >= 0 for segment in self.segments)

    @property
    def freight_a_unit(self) -> float:
        """What a unit pays in a full truck."""
        return self.freight / self.capacity

    def line_under(self, price: float) -> Line:
        """Return a line that no order costs less than, given at most the price of a unit in bulk.

        It is the highest that lies under the segments, with every truck taken to be full.
        """
        gaps = (
            s.intercept + (s.slope + self.freight_a_unit - price) * s.start for s in self.segments
        )
        return Line(min(gaps), price)

    def in_loads(self, loads: float) -> list[Segment]:
        """Return the segments of the orders that take so many trucks, with their freight."""
        least = (loads - 1) * self.capacity if loads > self.fewest_loads else 0.0
        most, freight = loads * self.capacity, loads * self.freight
        return [
            Segment(max(s.start, least), min(s.end, most), s.intercept + freight, s.slope)
            for s in self.segments
            if s.start <= most and least < s.end
        ]

    @cached_property
    def prices(self) -> Prices:
        """Bounds on what more units can cost, and on what fewer can save."""
        final = self.segments[-1].slope
        # The excess of the cost over the final price, at the start of each segment.
        excess = [s.intercept + (s.slope - final) * s.start for s in self.segments]
        if min(excess) < -1e-12 * max(excess):  # Prices rise, so there is no truck.
            slopes = [s.slope for s in self.segments]
            setup = self.segments[0].intercept
            return Prices(least=min(slopes), slack=0.0, most=max(slopes), fixed=setup)
        price = final + self.freight_a_unit
        # With a truck, the excess also holds the empty room that is paid for.
        room = self.freight + self.freight_a_unit * self.minimum
        slack = max(excess) - min(excess) + room
        return Prices(least=price, slack=slack, most=price, fixed=max(excess) + room)


def tables(curves: list[Curve], rows: list[Sequence[Segment]]) -> tuple[Array, Array]:
    """Return the TERMS of each curve, and one SEGMENT table that holds the `rows` of them all."""
    terms = []
    segments: list[tuple[float, ...]] = []
    for curve, own in zip(curves, rows, strict=True):
        span = len(segments), len(segments) + len(own)
        truck = curve.capacity, curve.freight
        prices = curve.unit, curve.prices.slack, curve.prices.most
        terms.append((*span, curve.is_concave, curve.minimum, *truck, *prices))
        segments += [tuple(segment) for segment in own]
    return np.array(terms, TERMS), np.array(segments, SEGMENT)

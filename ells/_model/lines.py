"""The straight lines that make up a tariff's graph."""

import math
from typing import NamedTuple, TypeAlias

from ells._model.numbers import Number, less, sign

Breaks: TypeAlias = tuple[tuple[Number, Number], ...]
"""Pairs (from, price), by rising quantity."""


class Segment(NamedTuple):
    """An order of x units with start < x ≤ end costs intercept + slope·x."""

    start: Number
    end: Number
    intercept: Number
    slope: Number

    def at(self, x: Number) -> Number:
        return self.intercept + self.slope * x


def onward(start: Number, intercept: Number, slope: Number) -> Segment:
    """Return a segment with no end yet. :func:`joined` ends it where the next one starts."""
    return Segment(start, math.inf, intercept, slope)


def all_units(setup: Number, breaks: Breaks) -> list[Segment]:
    """Return an all-units discount, which is flat wherever paying for a break is cheaper."""
    found = [onward(0, setup, breaks[0][1])]
    for start, price in breaks[1:]:
        cost_at_break = setup + price * start
        while found and not less(found[-1].at(found[-1].start), cost_at_break):
            found.pop()
        flat_from: Number = 0
        if found:
            flat_from = (cost_at_break - found[-1].intercept) / found[-1].slope
        found.append(onward(flat_from, cost_at_break, 0))
        found.append(onward(start, setup, price))
    return found


def flat_up_to(minimum: Number, found: list[Segment]) -> list[Segment]:
    """Return the same tariff if any smaller order pays for `minimum` units."""
    below = [segment for segment in found if not less(minimum, segment.start)]
    above = found[len(below) :]
    current = below[-1]
    return [onward(0, current.at(minimum), 0), current._replace(start=minimum), *above]


def joined(found: list[Segment]) -> tuple[Segment, ...]:
    """Give each segment its end. Join neighbours of one slope, and drop those of no length."""
    ends = [segment.start for segment in found[1:]] + [math.inf]
    segments: list[Segment] = []
    for segment, end in zip(found, ends, strict=True):
        if segments and sign(segments[-1].slope - segment.slope) == 0:
            segments[-1] = segments[-1]._replace(end=end)
        elif less(segment.start, end):
            segments.append(segment._replace(end=end))
    return tuple(segments)

"""The straight lines that make up a tariff's graph."""

import math
from typing import NamedTuple, TypeAlias

from ells._model.numbers import Number, less, sign

Breaks: TypeAlias = tuple[tuple[Number, Number], ...]
"""Pairs (from, price), by rising quantity."""


class Line(NamedTuple):
    """From `start` until the next line takes over, x units cost intercept + slope·x."""

    start: Number
    intercept: Number
    slope: Number

    def at(self, x: Number) -> Number:
        return self.intercept + self.slope * x


class Segment(NamedTuple):
    """An order of x units with start < x ≤ end costs intercept + slope·x."""

    start: Number
    end: Number
    intercept: Number
    slope: Number


def all_units(setup: Number, breaks: Breaks) -> list[Line]:
    """Return the lines of an all-units discount: flat wherever paying for a break is cheaper."""
    lines = [Line(0, setup, breaks[0][1])]
    for start, price in breaks[1:]:
        cost_at_break = setup + price * start
        while lines and not less(lines[-1].at(lines[-1].start), cost_at_break):
            lines.pop()
        flat_from: Number = 0
        if lines:
            flat_from = (cost_at_break - lines[-1].intercept) / lines[-1].slope
        lines.append(Line(flat_from, cost_at_break, 0))
        lines.append(Line(start, setup, price))
    return lines


def flat_up_to(minimum: Number, lines: list[Line]) -> list[Line]:
    """Return the lines of the same tariff if any smaller order pays for `minimum` units."""
    below = [line for line in lines if not less(minimum, line.start)]
    above = lines[len(below) :]
    current = below[-1]
    return [Line(0, current.at(minimum), 0), current._replace(start=minimum), *above]


def joined(lines: list[Line]) -> tuple[Segment, ...]:
    """Give each line its end. Join neighbours of one slope, and drop lines of no length."""
    ends = [line.start for line in lines[1:]] + [math.inf]
    segments: list[Segment] = []
    for line, end in zip(lines, ends, strict=True):
        if segments and sign(segments[-1].slope - line.slope) == 0:
            segments[-1] = segments[-1]._replace(end=end)
        elif less(line.start, end):
            segments.append(Segment(line.start, end, line.intercept, line.slope))
    return tuple(segments)

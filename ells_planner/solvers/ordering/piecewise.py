"""Piecewise-linear functions of the stock, in the form that `kernels` describes."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.ordering import kernels
from ells_planner.solvers.ordering.kernels import END, HI, IMAGE, LO, SLOPE, START, STRETCH, VALUE

Function: TypeAlias = Array

NOWHERE: Function = np.empty((0, 4))


class PackedSegment(NamedTuple):
    """The x from `start` to `end` at intercept + slope·x, in multiples of `pack` unless it is 0."""

    start: float
    end: float
    intercept: float
    slope: float
    pack: float = 0.0


class Choice(NamedTuple):
    """A step x, the point that it leads to, and its cost plus the function's value there."""

    value: float
    x: float
    point: float

    def is_below(self, other: "Choice") -> bool:
        """Say whether it costs less by more than rounding."""
        return self.value + 1e-13 * abs(self.value) < other.value


NO_CHOICE = Choice(math.inf, 0.0, 0.0)


def lower(
    f: Function, g: Function, shift: float = 0.0, extra: float = 0.0, floor: float = -math.inf
) -> Function:
    """Return min(f(s), extra + g(s + shift)) for s ≥ floor."""
    out = np.empty((4 * (len(f) + len(g)) + 2, 4))
    return out[: kernels.lower(f, g, shift, extra, floor, out)]


def least(f: Function, g: Function) -> Function:
    """Return min(f, g)."""
    if not len(f):
        return g
    if not len(g):
        return f
    return lower(f, g)


def compose(f: Function, move: Array) -> Function:
    """Return the cost of the move from s, plus f at the point that it leads to."""
    out = np.empty((len(f) + 3 * len(move), 4))
    return out[: kernels.compose(f, move, out)]


def moved(move: Array, s: float) -> float:
    """Return the point that a move leads to from s."""
    row = move[min(int(np.searchsorted(move[:, END], s)), len(move) - 1)]
    return float(row[IMAGE] + row[STRETCH] * (s - row[START]))


def within(f: Function, lo: float, hi: float) -> Function:
    """Return f from `lo` to `hi`, and nothing elsewhere."""
    f = lower(f, NOWHERE, floor=lo)
    if hi < math.inf:
        f = f[: np.searchsorted(f[:, LO], hi)]
        f[-1:, HI] = np.minimum(f[-1:, HI], hi)
    return f


def after_best(
    f: Function,
    steps: PackedSegment,
    floor: float,
    known: Function = NOWHERE,
    trim: Callable[[Function], Function] | None = None,
) -> Function:
    """Return, for s ≥ floor, the least of known(s) and of f(s + x) plus the cost of a step x.

    Packs can multiply the pieces, so `trim` may replace each function on the way by a lower one.
    """
    first, last, fixed, price, pack = steps
    best = NOWHERE
    if pack:
        # Each round doubles the number of steps that have been tried.
        best = lower(best, f, first, price * first + fixed, floor)
        tried, count = 1, round((last - first) / pack) + 1
        while tried < count:
            more = min(tried, count - tried)
            best = lower(best, best, more * pack, price * more * pack, floor)
            if trim is not None:
                best = trim(best)
            tried += more
        return least(known, best)
    # The best step is the first, the last, or one that ends on a corner of f.
    if first < last:
        queue, out = np.empty((len(f), 2)), np.empty((2 * len(f) + 2, 4))
        best = out[: kernels.corners(f, first, last, price, floor, queue, out)]
        best[:, VALUE] += fixed
        best = lower(best, f, last, price * last + fixed, floor)
    if first > -math.inf:
        best = lower(best, f, first, price * first + fixed, floor)
    return least(known, best)


def best_step(f: Function, s: float, steps: PackedSegment, near: float) -> Choice:
    """Return the step from s that `after_best` takes. Points within `near` count as equal."""
    lo, hi = f[:, LO] - s, f[:, HI] - s
    if steps.pack:
        first = np.ceil((np.maximum(lo, steps.start) - near) / steps.pack) * steps.pack
        last = np.floor((np.minimum(hi, steps.end) + near) / steps.pack) * steps.pack
        is_possible = first <= last
    else:
        first, last = np.clip(lo, steps.start, steps.end), np.clip(hi, steps.start, steps.end)
        is_possible = (lo - near <= steps.end) & (steps.start <= hi + near)
    if not is_possible.any():
        return NO_CHOICE
    f, first, last = f[is_possible], first[is_possible], last[is_possible]
    slope = f[:, SLOPE] + steps.slope
    if steps.end > 0:  # Of equally good steps, take the shortest.
        x = np.where(slope < -1e-12 * abs(steps.slope), last, first)
    else:
        x = np.where(slope > 1e-12 * abs(steps.slope), first, last)
    point = np.clip(s + x, f[:, LO], f[:, HI])
    value = steps.intercept + steps.slope * x + f[:, VALUE] + f[:, SLOPE] * (point - f[:, LO])
    is_best = value <= value.min() + 1e-13 * abs(value.min())
    k = np.argmin(np.where(is_best, abs(x), np.inf))
    return Choice(float(value[k]), float(x[k]), float(point[k]))


def look_up(f: Function, s: float, near: float) -> Choice:
    """Return the least value of f within `near` of s, and where that is."""
    best = NO_CHOICE
    first = int(np.searchsorted(f[:, HI], s - near))
    stop = int(np.searchsorted(f[:, LO], s + near, "right"))
    for lo, hi, value, slope in f[first:stop].tolist():
        point = min(max(s, lo), hi)
        best = min(best, Choice(value + slope * (point - lo), 0.0, point))
    return best


def only_at(f: Function, points: Array, width: float) -> Function:
    """Return f within `width` of some points, where it is flat, and f itself outside them."""
    if not len(f):
        return f
    values = np.full(len(points), np.inf)
    for probe in points - width / 4, points, points + width / 4:
        rows = f[np.minimum(np.searchsorted(f[:, HI], probe), len(f) - 1)]
        is_inside = (rows[:, LO] <= probe) & (probe <= rows[:, HI])
        found = rows[:, VALUE] + rows[:, SLOPE] * (probe - rows[:, LO])
        values = np.where(is_inside, np.minimum(values, found), values)
    pieces = np.column_stack([points - width, points + width, values, np.zeros(len(points))])
    before = within(f, -math.inf, points[0] - 2 * width)
    beyond = within(f, points[-1] + 2 * width, math.inf)
    return np.concatenate([before, pieces[values < np.inf], beyond])


def simplified(f: Function, error: float, reach: float, growth: float, hole: float) -> Function:
    """Return a function with fewer pieces that is nowhere above f. See `kernels.simplify`."""
    out = np.empty_like(f)
    return out[: kernels.simplify(f, error, reach, growth, hole, out)].copy()

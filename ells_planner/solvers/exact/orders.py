"""The least cost of an order from one cell to another, plus the floor where it ends.

The cells are those that one lot can serve, from the first on. `x` and `y` have an entry for the
left edge of each, and one for the right edge of the last.
"""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ells._model.lines import Segment
from ells._model.numbers import Array
from ells_planner.jit import inline, routine
from ells_planner.solvers.common.curves import SEGMENT, Curve

LOADED = np.dtype([*SEGMENT.descr, ("load", float), ("freight", float)])
"""A segment whose orders also pay `freight` times the empty share of their last `load`.

One with freight starts at whole loads, and has no end.
"""

SAFETY = 1e-12
"""The share by which a sum is moved to the safe side, so that rounding cannot raise a floor."""

_BLUR = 1e-9
"""The share by which an order may seem too short or too long for a segment or a load."""

_SLOTS = 2
"""The slots that are as wide as one cell."""


class Segments(NamedTuple):
    rows: Array
    """LOADED rows. Those of tariff k are begin[k] to begin[k + 1] − 1."""
    begin: Array


class Strip(NamedTuple):
    """The arrays of one stage, by cell."""

    x: Array
    """The units that the lot needs from the start of its own period to the edge."""
    y: Array
    """The same for the carrying cost, less the least price of the demand between."""
    after: Array
    """The floors after the stage."""
    ahead: Array
    """The floors ahead of it, which orders lower."""
    ends: Array
    """With `best` and `queue`, room to work in."""
    best: Array
    queue: Array


def segments_of(curves: list[Curve]) -> Segments:
    rows: list[tuple[float, ...]] = []
    begin = [0]
    for curve in curves:
        if curve.freight:
            rows += _with_trucks(curve)
        else:
            rows += _without_trucks(curve.segments)
        begin.append(len(rows))
    return Segments(np.array(rows, LOADED), np.array(begin, dtype=np.int64))


def _with_trucks(curve: Curve) -> list[tuple[float, ...]]:
    """Return LOADED rows of which, for each order, one costs no more than the tariff."""
    setup, load, freight = curve.setup, curve.capacity, curve.freight
    price = curve.unit + curve.freight_a_unit
    if not curve.minimum:
        return [(0, math.inf, setup, price, load, freight)]
    full, first_freight = curve.fewest_loads * load, curve.fewest_loads * freight
    larger = (full, math.inf, setup, price, load, freight)
    if curve.unit * load <= freight:  # The empty room alone deters an order below the minimum.
        return [(0, math.inf, setup, price, full, first_freight), larger]
    return [*_without_trucks(curve.in_loads(curve.fewest_loads)), larger]


def _without_trucks(segments: Iterable[Segment]) -> list[tuple[float, ...]]:
    return [(*segment, math.inf, 0.0) for segment in segments]


def new_strip(cells: int) -> Strip:
    slots = 3 * (_SLOTS * cells + 4)
    return Strip(
        x=np.empty(cells + 1),
        y=np.empty(cells + 1),
        after=np.empty(cells),
        ahead=np.empty(cells),
        ends=np.empty(slots),
        best=np.empty(slots),
        queue=np.empty(cells, dtype=np.int64),
    )


@inline
def _edges(x: Array, y: Array, price: float, cell: int) -> tuple[float, float]:
    """Return the least and the most of price·x + y in a cell."""
    left, right = np.uint64(cell), np.uint64(cell + 1)  # These spare the test for a negative one.
    a, b = price * x[left] + y[left], price * x[right] + y[right]
    error = SAFETY * (abs(a) + abs(b))
    return min(a, b) - error, max(a, b) + error


@routine
def _order_by_unit(segment: Any, strip: Strip, cells: int) -> None:
    """Lower `ahead` by the orders of a LOADED row, as if no load were ever left empty.

    This is a sliding-window minimum. As the cell where the order starts moves left, the cells
    where it can end join queue[head:tail] at the tail, with their values in `ends`, and leave at
    the head. An order within one cell lowers nothing.
    """
    x, y, ends, queue = strip.x, strip.y, strip.ends, strip.queue
    shortest, longest = segment.start * (1 - _BLUR), segment.end * (1 + _BLUR)
    head = tail = 0
    end = cells - 1
    for start in range(cells - 2, -1, -1):
        error = SAFETY * abs(x[start])
        while end > start and x[end + 1] - x[start] + error >= shortest:
            value = strip.after[end] + _edges(x, y, segment.slope, end)[0]
            while head < tail and ends[tail - 1] >= value:
                tail -= 1
            ends[tail], queue[tail] = value, end
            end, tail = end - 1, tail + 1
        while head < tail and x[queue[head]] - x[start + 1] - error > longest:
            head += 1
        if head < tail:
            floor = segment.intercept + ends[head] - _edges(x, y, segment.slope, start)[1]
            strip.ahead[start] = min(strip.ahead[start], floor)


@inline
def _slots_of(x: Array, cell: int, scale: float, blur: float) -> tuple[int, int]:
    """Return the first and the last slot that a cell touches."""
    left, right = x[np.uint64(cell)] - x[0], x[np.uint64(cell + 1)] - x[0]
    return int(left * scale - blur), int(right * scale + blur)


@inline
def _best_ends(ends: Array, best: Array, slots: int, load: int, step: float) -> None:
    """Set best[a] to the least cost of an order from slot a: its end, and its empty slots.

    An order ends within its first load, or else it fills that and is as good as one that starts
    a load further on. So the slots are cut into laps of one load, and taken from the last.
    """
    lap = min(load, slots)
    top = (slots + lap - 1) // lap * lap
    ends[slots : top + lap] = np.inf
    best[top : top + lap] = np.inf
    for begin in range(top - lap, -1, -lap):
        own, following = ends[begin : begin + lap], ends[begin + lap : begin + 2 * lap]
        here, further = best[begin : begin + lap], best[begin + lap : begin + 2 * lap]
        # A load from slot a covers the rest of its lap, and the slots up to a of the next. Each
        # slot that it fills saves `step`, here counted from the start of the lap.
        in_this_lap = np.inf
        for back in range(lap):
            a = np.uint64(lap - 1 - back)
            in_this_lap = min(in_this_lap, own[a] - step * a)
            in_next_lap = following[a] - step * lap
            in_first_load = min(in_this_lap, in_next_lap) + step * a + step * load
            here[a] = min(in_first_load, further[a])
        _keep_least_so_far(own, step)  # This lap is the next one's `following`.


@inline
def _keep_least_so_far(ends: Array, step: float) -> None:
    """Replace each ends[a] by the least of ends[b] − step·b over the b up to a."""
    least = np.inf
    for b in range(len(ends)):
        least = min(least, ends[b] - step * b)
        ends[b] = least


@routine
def _order_in_loads(segment: Any, strip: Strip, cells: int, load: int) -> None:
    """Lower `ahead` by the orders of a LOADED row with freight.

    The lot's units are cut into slots, `load` of them to a load, so that the empty part of an
    order is known to within one slot. ends[b] is the best end of an order in slot b or b − 1.
    """
    x, y, ends, best = strip.x, strip.y, strip.ends, strip.best
    scale = load / segment.load
    blur = _BLUR * (x[cells] - x[0]) * scale
    slots = _slots_of(x, cells - 1, scale, blur)[1] + 2
    ends[:slots] = np.inf
    for cell in range(cells):
        value = strip.after[cell] + _edges(x, y, segment.slope, cell)[0]
        first, last = _slots_of(x, cell, scale, blur)
        for slot in range(first, last + 2):
            ends[np.uint64(slot)] = min(ends[np.uint64(slot)], value)
    _best_ends(ends, best, slots, load, segment.freight / load)
    skipped = int(min(segment.start * scale + 0.5, slots))  # The loads that every order fills.
    for cell in range(cells):
        first, last = _slots_of(x, cell, scale, blur)
        value = np.inf
        for slot in range(first + skipped, min(last + skipped + 1, slots)):
            value = min(value, best[np.uint64(slot)])
        floor = segment.intercept + value - _edges(x, y, segment.slope, cell)[1]
        strip.ahead[cell] = min(strip.ahead[cell], floor)


@inline
def order(segment: Any, strip: Strip, cells: int) -> None:
    """Lower `ahead` by the orders of a LOADED row. Loads count if cells can tell them apart."""
    load = _SLOTS * cells * segment.load / (strip.x[cells] - strip.x[0])
    if segment.freight and load >= 4:
        _order_in_loads(segment, strip, cells, int(min(load, 1e9)))
    else:
        _order_by_unit(segment, strip, cells)

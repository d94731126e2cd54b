"""The least cost of an order from one cell to another, plus the floor where it ends.

The cells are those that one lot can serve, from the first on. `x` and `y` have an entry for the
left edge of each, and one for the right edge of the last.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells_planner.jit import inline, routine
from ells_planner.solvers.common.curves import Curve

RANGE = np.dtype([(name, float) for name in ("start", "end", "fixed", "price", "load", "freight")])
"""Orders from `start` to `end` units cost `fixed`, `price` a unit, and the empty share of their
last `load` times `freight`. A range with freight starts at whole loads, and has no end."""

SAFETY = 1e-12
"""The share by which a sum is moved to the safe side, so that rounding cannot raise a floor."""

_BLUR = 1e-9
"""The share by which an order may seem too short or too long for a range or a load."""

_SLOTS = 2
"""The slots that are as wide as one cell."""


class Ranges(NamedTuple):
    rows: Array
    """RANGE rows. Those of tariff k are begin[k] to begin[k + 1] − 1."""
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


def ranges_of(curves: list[Curve]) -> Ranges:
    rows: list[tuple[float, ...]] = []
    begin = [0]
    for curve in curves:
        if curve.freight:
            rows += _with_trucks(curve)
        else:
            rows += [(*segment, math.inf, 0.0) for segment in curve.segments]
        begin.append(len(rows))
    return Ranges(np.array(rows, RANGE), np.array(begin, dtype=np.int64))


def _with_trucks(curve: Curve) -> list[tuple[float, ...]]:
    """Return RANGE rows of which, for each order, one costs no more than the tariff."""
    setup, unit, load, freight = curve.setup, curve.unit, curve.capacity, curve.freight
    price = unit + freight / load
    if not curve.minimum:
        return [(0, math.inf, setup, price, load, freight)]
    full, first_freight = curve.fewest_loads * load, curve.fewest_loads * freight
    larger = (full, math.inf, setup, price, load, freight)
    if unit * load <= freight:  # The empty room alone deters an order below the minimum.
        return [(0, math.inf, setup, price, full, first_freight), larger]
    least = min(curve.minimum, full)
    below = (0, least, setup + first_freight + unit * least, 0, math.inf, 0)
    return [below, (least, full, setup + first_freight, unit, math.inf, 0), larger]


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
def _order_by_unit(sizes: Any, strip: Strip, cells: int) -> None:
    """Lower `ahead` by the orders of a RANGE, as if no load were ever left empty.

    This is a sliding-window minimum. As the cell where the order starts moves left, the cells
    where it can end join queue[head:tail] at the tail, with their values in `ends`, and leave at
    the head. An order within one cell lowers nothing.
    """
    x, y, ends, queue = strip.x, strip.y, strip.ends, strip.queue
    shortest, longest = sizes.start * (1 - _BLUR), sizes.end * (1 + _BLUR)
    head = tail = 0
    end = cells - 1
    for start in range(cells - 2, -1, -1):
        error = SAFETY * abs(x[start])
        while end > start and x[end + 1] - x[start] + error >= shortest:
            value = strip.after[end] + _edges(x, y, sizes.price, end)[0]
            while head < tail and ends[tail - 1] >= value:
                tail -= 1
            ends[tail], queue[tail] = value, end
            end, tail = end - 1, tail + 1
        while head < tail and x[queue[head]] - x[start + 1] - error > longest:
            head += 1
        if head < tail:
            floor = sizes.fixed + ends[head] - _edges(x, y, sizes.price, start)[1]
            strip.ahead[start] = min(strip.ahead[start], floor)


@inline
def _slots_of(x: Array, cell: int, scale: float, blur: float) -> tuple[int, int]:
    """Return the first and the last slot that a cell touches."""
    left, right = x[np.uint64(cell)] - x[0], x[np.uint64(cell + 1)] - x[0]
    return int(left * scale - blur), int(right * scale + blur)


@inline
def _best_ends(ends: Array, best: Array, slots: int, load: int, step: float) -> None:
    """Set best[a] to the least of ends[b] + step·(a + k·load − b), over k and the b in its load.

    For k = 1 those b lie in the rest of a's lap of `load` slots, and in the start of the next.
    So the laps are taken from the last, and each leaves its running minima in `ends`.
    """
    lap = min(load, slots)
    top = (slots + lap - 1) // lap * lap
    ends[slots : top + lap] = np.inf
    best[top : top + lap] = np.inf
    for begin in range(top - lap, -1, -lap):
        own, following = ends[begin : begin + lap], ends[begin + lap : begin + 2 * lap]
        here, further = best[begin : begin + lap], best[begin + lap : begin + 2 * lap]
        least = np.inf
        for back in range(lap):
            a = np.uint64(lap - 1 - back)
            least = min(least, own[a] - step * a)
            one_load = min(least, following[a] - step * lap) + step * a + step * load
            here[a] = min(one_load, further[a])
        least = np.inf
        for b in range(lap):
            least = min(least, own[b] - step * b)
            own[b] = least


@routine
def _order_in_loads(sizes: Any, strip: Strip, cells: int, load: int) -> None:
    """Lower `ahead` by the orders of a RANGE with freight.

    The lot's units are cut into slots, `load` of them to a load, so that the empty part of an
    order is known to within one slot. ends[b] is the best end of an order in slot b or b − 1.
    """
    x, y, ends, best = strip.x, strip.y, strip.ends, strip.best
    scale = load / sizes.load
    blur = _BLUR * (x[cells] - x[0]) * scale
    slots = _slots_of(x, cells - 1, scale, blur)[1] + 2
    ends[:slots] = np.inf
    for cell in range(cells):
        value = strip.after[cell] + _edges(x, y, sizes.price, cell)[0]
        first, last = _slots_of(x, cell, scale, blur)
        for slot in range(first, last + 2):
            ends[np.uint64(slot)] = min(ends[np.uint64(slot)], value)
    _best_ends(ends, best, slots, load, sizes.freight / load)
    skipped = int(min(sizes.start * scale + 0.5, slots))  # The loads that every order fills.
    for cell in range(cells):
        first, last = _slots_of(x, cell, scale, blur)
        value = np.inf
        for slot in range(first + skipped, min(last + skipped + 1, slots)):
            value = min(value, best[np.uint64(slot)])
        floor = sizes.fixed + value - _edges(x, y, sizes.price, cell)[1]
        strip.ahead[cell] = min(strip.ahead[cell], floor)


@inline
def order(sizes: Any, strip: Strip, cells: int) -> None:
    """Lower `ahead` by the orders of a RANGE. Loads count only if the cells can tell them apart."""
    load = _SLOTS * cells * sizes.load / (strip.x[cells] - strip.x[0])
    if sizes.freight and load >= 4:
        _order_in_loads(sizes, strip, cells, int(min(load, 1e9)))
    else:
        _order_by_unit(sizes, strip, cells)

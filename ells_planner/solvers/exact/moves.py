"""The two ways to add an order to a value function, and the moves that make up a tariff.

A best order starts at a corner of the function (`ramp`), or its size is a corner of the tariff
(`translate`). The functions and `out` are as in `envelope`, and `lot` as in `lot`.
"""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from ells._model.lines import Segment
from ells._model.numbers import Array
from ells_planner.jit import inline, routine
from ells_planner.solvers.common.curves import Curve
from ells_planner.solvers.common.limits import TIE
from ells_planner.solvers.exact.envelope import FULL, SLIVER, at, is_by, put
from ells_planner.solvers.exact.lot import carried, ordered, reach

QUEUED = np.dtype([("corner", "i8"), ("t", "i8"), ("offset", float)])
"""A piece at whose right end an order can start, and the furthest point that the order reaches."""


def moves(curve: Curve) -> list[Segment]:
    """Return segments whose lower envelope is the tariff.

    An order of a size within one need only start at a corner of the value function. One at
    a convex corner of the tariff can start anywhere, and is listed as a segment of no length.
    With a truck they cover the first loads, and full trucks are added to them.
    """
    if curve.is_concave:
        return [segment._replace(start=0, end=math.inf) for segment in curve.segments]
    if curve.freight:
        return _first_loads(curve)
    found = []
    for segment in curve.segments:
        if segment.slope == 0:  # Its price is on offer for any smaller order too.
            found.append(segment._replace(start=0))
        else:
            found.append(segment)
    for before, after in pairwise(curve.segments):
        if before.slope < after.slope:
            found.append(after._replace(end=after.start))
    return found


def _first_loads(curve: Curve) -> list[Segment]:
    first = curve.in_loads(curve.fewest_loads)
    found = [segment for segment in reversed(first) if segment.start < segment.end]
    corners = [segment._replace(start=segment.end) for segment in reversed(found)]
    if curve.minimum:  # Full trucks cannot be added to an order below the minimum.
        found += curve.in_loads(curve.fewest_loads + 1)
    return found + corners


@routine
def translate(f: Array, size: float, cost: float, lot: Array, out: Array) -> int:
    """Add exactly `size` units to the order behind each point of f, for `cost`.

    The part of a piece from (t, start) to (t, end) lands between (u, v) and (w, z). It is cut
    wherever that crosses into another period, and `stop` is the offset that lands on the cut.
    """
    count = 0
    t, start = -1, 0.0
    u, v = 0, 0.0
    for k in range(len(f)):
        piece = f[k]
        if piece.t >= len(lot) or u >= len(lot):
            break
        end = min(piece.hi, lot[piece.t].demand)
        if end <= piece.lo:
            continue
        follows_a_gap = t < 0 or ordered(lot, t, start, piece.t, piece.lo) > 0
        if follows_a_gap:
            u, v = reach(lot, piece.t, piece.lo, size, u)
        t, start = piece.t, piece.lo
        w, z = reach(lot, t, end, size, u)
        while u < w or (u == w < len(lot) and z - v > SLIVER * z):
            hi, stop = z, end
            if u < w:
                hi = lot[u].demand
                unused = size - ordered(lot, t, end, u, hi)
                stop = min(max(end - unused / lot[t].made, start), end)
            if hi > v:
                if count == len(out):
                    return FULL
                left = at(piece, start) + cost + carried(lot, t, start, u, v)
                right = at(piece, stop) + cost + carried(lot, t, stop, u, hi)
                put(out[count], u, v, hi, left, right)
                out[count].source = piece.source
                out[count].size = piece.size + size if piece.size >= 0 else piece.size - size
                count += 1
            start = stop
            if u < w:
                u, v = u + 1, 0.0
            else:
                v = z
        start = end
    return count


@inline
def _onward(piece: Any, price: float, lot: Array, u: int, v: float) -> float:
    """Return the cost at (u, v) of going on from the piece's right end at a unit price."""
    t, start = piece.t, piece.hi
    return piece.right + price * ordered(lot, t, start, u, v) + carried(lot, t, start, u, v)


@routine
def useful(f: Array, slack: float, price: float, lot: Array) -> int:
    """Return how many of the first pieces of f an order might best start on.

    If y more units add at most slack + price·y to an order, it never starts at a point that
    costs more than going on from an earlier one at that rate.
    """
    count, cheapest = 1, f[0]
    for k in range(1, len(f)):
        piece = f[k]
        if piece.t >= len(lot):
            break
        left = _onward(cheapest, price, lot, piece.t, piece.lo)
        right = _onward(cheapest, price, lot, piece.t, piece.hi)
        if min(piece.left - left, piece.right - right) <= slack + TIE * right:
            count = k + 1
        if piece.right < right:
            cheapest = piece
    return count


@inline
def _may_start(piece: Any, price: float, lot: Array) -> bool:
    """Say whether starting an order at the piece's right end is as cheap as starting earlier."""
    row = lot[piece.t]
    rise = (piece.hi - piece.lo) * (row.carry + price * row.made)
    return piece.right * (1 - TIE) <= piece.left + rise


@inline
def _overtakes(piece: Any, earlier: Any, price: float, lot: Array) -> bool:
    """Say whether an order from the right end of a piece beats one from an earlier piece's."""
    return piece.right < (1 - TIE) * _onward(earlier, price, lot, piece.t, piece.hi)


@routine
def ramp(
    f: Array, length: float, cost: float, price: float, lot: Array, queue: Array, out: Array
) -> int:
    """Order up to `length` units, for `cost` and a unit price, from the best corner of f.

    This is a sliding-window minimum. A sweep stands at (u, v), and has passed the pieces before
    f[k]. queue[head:tail] holds those of their corners that can still be the best, cheapest first.
    """
    count = head = tail = k = 0
    furthest = 0  # The period that an order from the last queued corner reaches.
    u, v = f[0].t, f[0].hi
    while u < len(lot):
        while k < len(f) and is_by(f[k].t, f[k].hi, u, v):
            piece = f[k]
            if _may_start(piece, price, lot):
                while head < tail and _overtakes(piece, f[queue[tail - 1].corner], price, lot):
                    tail -= 1
                furthest, offset = reach(lot, piece.t, piece.hi, length, furthest)
                queue[tail].corner, queue[tail].t, queue[tail].offset = k, furthest, offset
                tail += 1
            k += 1
        while head < tail and is_by(queue[head].t, queue[head].offset, u, v):
            head += 1

        hi = lot[u].demand  # The sweep stops at the next corner, or where the best order ends.
        if k < len(f) and f[k].t == u:
            hi = min(hi, f[k].hi)
        if head < tail and hi > v:
            corner = f[queue[head].corner]
            if queue[head].t == u:
                hi = min(hi, queue[head].offset)
            right = cost + _onward(corner, price, lot, u, hi)
            if count and out[count - 1].source == corner.source and out[count - 1].t == u:
                out[count - 1].hi, out[count - 1].right = hi, right
            elif count == len(out):
                return FULL
            else:
                put(out[count], u, v, hi, cost + _onward(corner, price, lot, u, v), right)
                out[count].source, out[count].size = corner.source, -length
                count += 1
        if hi < lot[u].demand:
            v = hi
        else:
            u, v = u + 1, 0.0
    return count

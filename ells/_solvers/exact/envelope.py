"""Piecewise-linear functions of the demand served, and the three operations of the exact DP.

A function is a sorted array of pieces, which may leave gaps. A piece lies within one period,
is open at its left end and closed at its right. Each operation writes into `out` and returns
the number of pieces, or FULL.
"""

from typing import Any

import numpy as np

from ells._jit import inline, routine
from ells._model.numbers import Array
from ells._model.tariffs import ROUNDING
from ells._solvers.common.limits import TIE

PIECE = np.dtype(
    [("t", "i8"), ("source", "i8")] + [(f, float) for f in ("lo", "hi", "left", "right", "size")]
)
"""The cost runs from `left` to `right` between the offsets `lo` and `hi` of period `t`.

The order behind it starts on the piece `source` of the last value function. A positive `size`
is that order. A negative one is minus the most it may be, and it starts at the source's right
end. Zero is no order.
"""

LOT = np.dtype([(f, float) for f in ("demand", "made", "carry", "x", "x_low", "g", "g_low")])
"""One period as a lot sees it. X and G are summed up to its start, each in two floats."""

QUEUED = np.dtype([("source", "i8"), ("t", "i8"), ("offset", float)])
"""A point where an order can start, and the furthest point that the order reaches."""

FULL = -1

_SLIVER = 1e-12
"""Points closer than this share of their period's demand are one point."""


@inline
def at(piece: Any, offset: float) -> float:
    if offset >= piece.hi:
        return piece.right
    share = max(offset - piece.lo, 0.0) / (piece.hi - piece.lo)
    return piece.left + share * (piece.right - piece.left)


@inline
def made(lot: Array, t: int, start: float, u: int, end: float) -> float:
    """Return the units that the lot needs to serve from (t, start) to (u, end)."""
    if t == u:
        return (end - start) * lot[t].made
    between = (lot[u].x - lot[t + 1].x) + (lot[u].x_low - lot[t + 1].x_low)
    return (lot[t].demand - start) * lot[t].made + between + end * lot[u].made


@inline
def _carried(lot: Array, t: int, start: float, u: int, end: float) -> float:
    """Return the holding and backlog cost of serving from (t, start) to (u, end)."""
    if t == u:
        return (end - start) * lot[t].carry
    between = (lot[u].g - lot[t + 1].g) + (lot[u].g_low - lot[t + 1].g_low)
    return (lot[t].demand - start) * lot[t].carry + between + end * lot[u].carry


@routine
def _reach(lot: Array, t: int, start: float, size: float, u: int) -> tuple[int, float]:
    """Return the point that `size` units reach from (t, start). It is not before period u.

    A point within rounding of the end of a period moves there, as the evaluator would allow.
    """
    slack = ROUNDING * size + (1e-14 * start * lot[t].made if start < lot[t].demand else 0.0)
    u = max(u, t)
    while u < len(lot) and made(lot, t, start, u, lot[u].demand) <= size + slack:
        u += 1
    if u == t:
        return u, start + size / lot[t].made
    rest = size - made(lot, t, start, u, 0.0) if u < len(lot) else 0.0
    return u, rest / lot[u].made if rest > slack else 0.0


@inline
def _put(piece: Any, t: int, lo: float, hi: float, left: float, right: float) -> None:
    piece.t, piece.lo, piece.hi, piece.left, piece.right = t, lo, hi, left, right


@routine
def shift(f: Array, size: float, cost: float, lot: Array, out: Array) -> int:
    """Add exactly `size` units to the order behind each point of f, for `cost`."""
    count, u, v, t, start = 0, 0, 0.0, -1, 0.0
    for k in range(len(f)):
        piece = f[k]
        if piece.t >= len(lot) or u >= len(lot):
            break
        end = min(piece.hi, lot[piece.t].demand)
        if end <= piece.lo:
            continue
        if t < 0 or made(lot, t, start, piece.t, piece.lo) > 0:
            u, v = _reach(lot, piece.t, piece.lo, size, u)
        t, start = piece.t, piece.lo
        w, z = _reach(lot, t, end, size, u)
        while u < w or (u == w < len(lot) and z - v > _SLIVER * z):
            hi, stop = z, end
            if u < w:
                hi = lot[u].demand
                stop = min(max(end - (size - made(lot, t, end, u, hi)) / lot[t].made, start), end)
            if hi > v:
                if count == len(out):
                    return FULL
                left = at(piece, start) + cost + _carried(lot, t, start, u, v)
                right = at(piece, stop) + cost + _carried(lot, t, stop, u, hi)
                _put(out[count], u, v, hi, left, right)
                out[count].source = piece.source
                out[count].size = piece.size + (size if piece.size >= 0 else -size)
                count += 1
            start = stop
            u, v = (u + 1, 0.0) if u < w else (u, z)
        start = end
    return count


@inline
def _onward(piece: Any, price: float, lot: Array, u: int, v: float) -> float:
    """Return the cost at (u, v) of going on from the piece's right end at a unit price."""
    t, start = piece.t, piece.hi
    return piece.right + price * made(lot, t, start, u, v) + _carried(lot, t, start, u, v)


@routine
def useful(f: Array, slack: float, price: float, lot: Array) -> int:
    """Return how many of the first pieces of f an order might best start on.

    If y more units add at most slack + price·y to an order, it never starts at a point that
    costs more than going on from an earlier one at that rate.
    """
    count, best = 1, f[0]
    for k in range(1, len(f)):
        piece = f[k]
        if piece.t >= len(lot):
            break
        left = _onward(best, price, lot, piece.t, piece.lo)
        right = _onward(best, price, lot, piece.t, piece.hi)
        if min(piece.left - left, piece.right - right) <= slack + TIE * right:
            count = k + 1
        best = piece if piece.right < right else best
    return count


@routine
def ramp(
    f: Array, length: float, cost: float, price: float, lot: Array, queue: Array, out: Array
) -> int:
    """Order up to `length` units, for `cost` and a unit price, from the best corner of f.

    This is a sliding-window minimum. The queue holds the corners that can still be the best.
    """
    count = head = tail = k = w = 0
    u, v = f[0].t, f[0].hi
    while u < len(lot):
        while k < len(f) and (f[k].t < u or (f[k].t == u and f[k].hi <= v)):
            piece, own = f[k], lot[f[k].t]
            rise = (piece.hi - piece.lo) * (own.carry + price * own.made)
            if piece.right * (1 - TIE) <= piece.left + rise:  # Else an earlier start is cheaper.
                while head < tail and piece.right < (1 - TIE) * _onward(
                    f[queue[tail - 1].source], price, lot, piece.t, piece.hi
                ):
                    tail -= 1
                w, z = _reach(lot, piece.t, piece.hi, length, w)
                queue[tail].source, queue[tail].t, queue[tail].offset = k, w, z
                tail += 1
            k += 1
        while head < tail and (
            queue[head].t < u or (queue[head].t == u and queue[head].offset <= v)
        ):
            head += 1
        hi = min(lot[u].demand, f[k].hi) if k < len(f) and f[k].t == u else lot[u].demand
        if head < tail and hi > v:
            best = queue[head]
            hi = min(hi, best.offset) if best.t == u else hi
            right = cost + _onward(f[best.source], price, lot, u, hi)
            if count and out[count - 1].source == best.source and out[count - 1].t == u:
                out[count - 1].hi, out[count - 1].right = hi, right
            elif count == len(out):
                return FULL
            else:
                _put(out[count], u, v, hi, cost + _onward(f[best.source], price, lot, u, v), right)
                out[count].source, out[count].size = best.source, -length
                count += 1
        u, v = (u, hi) if hi < lot[u].demand else (u + 1, 0.0)
    return count


@routine
def lower(f: Array, g: Array, demand: Array, out: Array) -> int:
    """Take the lower envelope of f and g. A tie goes to f."""
    count = i = j = 0
    t, v, latest = -1, 0.0, 0  # The sweep is at (t, v), and `latest` names the piece last copied.
    while i < len(f) or j < len(g):
        a = f[i] if i < len(f) else g[j]
        b = g[j] if j < len(g) else f[i]
        if min(a.t, b.t) > t:
            t, v = min(a.t, b.t), 0.0
        in_f, in_g = i < len(f) and a.t == t, j < len(g) and b.t == t
        near = _SLIVER * demand[t]
        start = min(a.lo if in_f else np.inf, b.lo if in_g else np.inf)
        v = start if start > v + near else v
        on_f, on_g = in_f and a.lo <= v + near, in_g and b.lo <= v + near
        end_f = a.hi if on_f else a.lo if in_f else np.inf
        end_g = b.hi if on_g else b.lo if in_g else np.inf
        hi = max(end_f, end_g) if abs(end_f - end_g) <= near else min(end_f, end_g)
        f_first, cross = on_f, hi
        if on_f and on_g:
            f_left, f_right = at(a, v), at(a, hi)
            left, right = f_left - at(b, v), f_right - at(b, hi)
            tie_left, tie_right = TIE * abs(f_left), TIE * abs(f_right)
            f_first = left <= tie_left and right <= tie_right
            if (left > tie_left and right < -tie_right) or (right > tie_right and left < -tie_left):
                f_first, cross = left < 0, min(v + (hi - v) * left / (left - right), hi)
        while v < hi:
            piece, name = (a, i + 1) if f_first else (b, -j - 1)
            if cross > v and name == latest:
                out[count - 1].hi, out[count - 1].right = cross, at(piece, cross)
            elif cross > v:
                if count == len(out):
                    return FULL
                _put(out[count], t, v, cross, at(piece, v), at(piece, cross))
                out[count].source, out[count].size = piece.source, piece.size
                count, latest = count + 1, name
            v, cross, f_first = cross, hi, not f_first
        i += on_f and a.hi <= hi
        j += on_g and b.hi <= hi
    return count

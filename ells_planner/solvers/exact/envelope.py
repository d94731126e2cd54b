"""Piecewise-linear functions of the demand served, and their lower envelope.

A function is a sorted array of PIECE rows, which may leave gaps. A piece lies within one period,
is open at its left end and closed at its right. An operation that builds a function writes it
into `out`, and returns the number of pieces or FULL. A `piece` is always one such row.
"""

from typing import Any

import numpy as np

from ells._model.numbers import Array
from ells_planner.jit import inline, routine
from ells_planner.solvers.common.limits import TIE

PIECE = np.dtype(
    [
        ("t", "i8"),  # The period.
        ("source", "i8"),  # The piece of the last value function on which its order starts.
        ("lo", float),  # With hi, the offsets into the period between which it lies.
        ("hi", float),
        ("left", float),  # With right, the cost at those offsets.
        ("right", float),
        ("size", float),
    ]
)
"""A positive `size` is the order behind the piece, and zero is no order.

A negative one is minus the most that the order may be. It then starts at the source's right end.
"""

FULL = -1
"""In place of a number of pieces: there was no room for them all."""

SLIVER = 1e-12
"""Points closer than this share of their period's demand are one point."""


@inline
def at(piece: Any, offset: float) -> float:
    """Return the cost at an offset, or at the nearer end if it lies outside the piece."""
    if offset >= piece.hi:
        return piece.right
    if offset <= piece.lo:
        return piece.left
    share = (offset - piece.lo) / (piece.hi - piece.lo)
    return piece.left + share * (piece.right - piece.left)


@inline
def put(piece: Any, t: int, lo: float, hi: float, left: float, right: float) -> None:
    piece.t, piece.lo, piece.hi, piece.left, piece.right = t, lo, hi, left, right


@inline
def is_by(t: int, offset: float, u: int, v: float) -> bool:
    """Say whether the point (t, offset) comes no later than (u, v)."""
    return t < u or (t == u and offset <= v)


@inline
def _next_piece(f: Array, k: int, t: int) -> tuple[float, float]:
    """Return the ends of piece k, or infinities if f has no more pieces in period t."""
    if k < len(f) and f[k].t == t:
        return f[k].lo, f[k].hi
    return np.inf, np.inf


@inline
def _compare(a: Any, b: Any, lo: float, hi: float) -> tuple[bool, float]:
    """Say whether piece a is the lower from `lo` on, and where up to `hi` that changes."""
    a_left, a_right = at(a, lo), at(a, hi)
    left, right = a_left - at(b, lo), a_right - at(b, hi)
    tie_left, tie_right = TIE * abs(a_left), TIE * abs(a_right)
    a_dips_below = left > tie_left and right < -tie_right
    b_dips_below = right > tie_right and left < -tie_left
    if a_dips_below or b_dips_below:
        return left < 0, min(lo + (hi - lo) * left / (left - right), hi)
    return left <= tie_left and right <= tie_right, hi


@routine
def lower(f: Array, g: Array, demand: Array, out: Array) -> int:
    """Take the lower envelope of f and g. A tie goes to f.

    A sweep stands at the point (t, v), with f[i] and g[j] the first pieces that it has not passed.
    Each round takes it to `hi`, the next end of either.
    """
    count = i = j = 0
    t, v = -1, 0.0
    latest = 0  # The piece last copied: i + 1 for one of f, and −j − 1 for one of g.
    while i < len(f) or j < len(g):
        a = f[i] if i < len(f) else g[j]
        b = g[j] if j < len(g) else f[i]
        if min(a.t, b.t) > t:
            t, v = min(a.t, b.t), 0.0
        near = SLIVER * demand[t]
        f_lo, f_hi = _next_piece(f, i, t)
        g_lo, g_hi = _next_piece(g, j, t)
        if min(f_lo, g_lo) > v + near:  # Both have a gap here.
            v = min(f_lo, g_lo)
        on_f, on_g = f_lo <= v + near, g_lo <= v + near
        f_changes = f_hi if on_f else f_lo
        g_changes = g_hi if on_g else g_lo
        hi = min(f_changes, g_changes)
        if abs(f_changes - g_changes) <= near:
            hi = max(f_changes, g_changes)

        f_is_lower, cross = on_f, hi
        if on_f and on_g:
            f_is_lower, cross = _compare(a, b, v, hi)
        while v < hi:  # Copy the lower one up to the crossing, and then the other.
            piece = a if f_is_lower else b
            name = i + 1 if f_is_lower else -j - 1
            if cross > v and name == latest:
                out[count - 1].hi, out[count - 1].right = cross, at(piece, cross)
            elif cross > v:
                if count == len(out):
                    return FULL
                put(out[count], t, v, cross, at(piece, v), at(piece, cross))
                out[count].source, out[count].size = piece.source, piece.size
                count, latest = count + 1, name
            v, cross, f_is_lower = cross, hi, not f_is_lower

        if on_f and f_hi <= hi:
            i += 1
        if on_g and g_hi <= hi:
            j += 1
    return count


@inline
def _distance(t: int, offset: float, u: int, v: float, demand: Array) -> float:
    """Return the demand between the point (t, offset) and a later one, (u, v)."""
    if t == u:
        return v - offset
    distance = demand[t] - offset + v
    for between in range(t + 1, u):
        distance += demand[between]
    return distance


@routine
def clip(f: Array, t: int, least: float, demand: Array) -> int:
    """Make f start with a point at (t, least), and return its row, or len(f) if f ends sooner.

    The first row of f is a point. If f has a gap at (t, least), the new one is where it resumes.
    """
    if is_by(t, least, f[0].t, f[0].hi):
        return 0
    k = 1
    while k < len(f) and is_by(f[k].t, f[k].hi, t, least):
        k += 1
    point = f[k - 1]
    if _distance(point.t, point.hi, t, least, demand) > 0:  # Split the point off piece k.
        if k == len(f):
            return k
        piece = f[k]
        if piece.t == t:
            least = max(piece.lo, least)
        else:
            t, least = piece.t, piece.lo
        point.source, point.size, point.right = piece.source, piece.size, at(piece, least)
        piece.lo, piece.left = least, point.right
    put(point, t, least, least, point.right, point.right)
    return k - 1

"""Loops over piecewise-linear functions.

A function is an array with one row (LO, HI, VALUE, SLOPE) for each piece, from left to right.
From LO to HI it is VALUE + SLOPE·(s − LO). Only the last HI may be infinite. Where two pieces
touch the function is the lower one, and where there is none it is infinite.

Each kernel writes its result to `out`, and returns the number of rows.
"""

import math

from ells._model.numbers import Array
from ells_planner.jit import inline, kernel, routine

LO, HI, VALUE, SLOPE = range(4)

START, END, IMAGE, STRETCH, COST, PRICE = range(6)
"""A row of a move: from START to END, s leads to IMAGE + STRETCH·(s − START), and that costs
COST + PRICE·(s − START). Rows run from left to right, and their images never fall."""

_POINT, _HEIGHT = range(2)
"""A row of the queue of corners."""


@inline
def _at(f: Array, k: int, s: float) -> float:
    return f[k, VALUE] + f[k, SLOPE] * (s - f[k, LO])


@inline
def _put(out: Array, size: int, lo: float, hi: float, value: float, slope: float) -> int:
    """Append a piece, or extend the last one if it lies on the same line."""
    if not lo < hi:
        return size
    last = size - 1
    if size > 0 and out[last, HI] == lo and out[last, SLOPE] == slope:  # noqa: SIM102
        if abs(_at(out, last, lo) - value) <= 4e-16 * abs(value):
            out[last, HI] = hi
            return size
    out[size, LO], out[size, HI], out[size, VALUE], out[size, SLOPE] = lo, hi, value, slope
    return size + 1


@inline
def _put_two(
    out: Array,
    size: int,
    lo: float,
    hi: float,
    low: float,
    low_slope: float,
    high: float,
    high_slope: float,
) -> int:
    """Append the lower of two lines, which have the values `low` and `high` at `lo`."""
    cross = hi
    if high < math.inf and high_slope < low_slope:
        cross = min(lo + (high - low) / (low_slope - high_slope), hi)
    size = _put(out, size, lo, cross, low, low_slope)
    if cross < hi:
        size = _put(out, size, cross, hi, high + high_slope * (cross - lo), high_slope)
    return size


@kernel
def lower(f: Array, g: Array, shift: float, extra: float, floor: float, out: Array) -> int:
    """Write min(f(s), extra + g(s + shift)) for s ≥ floor.

    s sweeps from left to right, with i and j at the first pieces of f and g that end beyond it.
    Up to `end`, the next start or end of either, each function is one line or is infinite. The
    lower line at s is written, and then the other if it crosses before `end`.
    """
    size, i, j, s = 0, 0, 0, floor
    while True:
        while i < len(f) and f[i, HI] <= s:
            i += 1
        while j < len(g) and g[j, HI] - shift <= s:
            j += 1
        if i == len(f) and j == len(g):
            return size
        end = math.inf
        one, one_slope, other, other_slope = math.inf, 0.0, math.inf, 0.0
        if i < len(f):
            end = f[i, LO]
            if end <= s:
                end, one, one_slope = f[i, HI], _at(f, i, s), f[i, SLOPE]
        if j < len(g):
            start = g[j, LO] - shift
            if start <= s:
                end, other_slope = min(end, g[j, HI] - shift), g[j, SLOPE]
                other = extra + g[j, VALUE] + other_slope * (s - start)
            else:
                end = min(end, start)
        if other < one or (other == one and other_slope < one_slope):
            size = _put_two(out, size, s, end, other, other_slope, one, one_slope)
        elif one < math.inf:
            size = _put_two(out, size, s, end, one, one_slope, other, other_slope)
        s = end


@kernel
def compose(f: Array, move: Array, out: Array) -> int:
    """Write the cost of the move from s, plus f at the point that it leads to."""
    size, first = 0, 0
    for row in range(len(move)):
        start, end, image = move[row, START], move[row, END], move[row, IMAGE]
        stretch, cost, price = move[row, STRETCH], move[row, COST], move[row, PRICE]
        while first < len(f) and f[first, HI] < image:
            first += 1
        if stretch == 0:
            least = math.inf
            for k in range(first, min(first + 2, len(f))):
                if f[k, LO] <= image:
                    least = min(least, _at(f, k, image))
            if least < math.inf:
                size = _put(out, size, start, end, cost + least, price)
            continue
        for k in range(first, len(f)):
            lo = max(start + (f[k, LO] - image) / stretch, start)
            if lo >= end:
                break
            hi = min(start + (f[k, HI] - image) / stretch, end)
            value = cost + price * (lo - start) + _at(f, k, max(f[k, LO], image))
            size = _put(out, size, lo, hi, value, price + stretch * f[k, SLOPE])
    return size


@kernel
def corners(
    f: Array, least: float, most: float, price: float, floor: float, queue: Array, out: Array
) -> int:
    """Write the least f(s + x) + price·x, over the x from `least` to `most` that end on a corner.

    Each piece offers its cheaper end. `queue` holds the point and the value of those in range,
    with the cheapest at its head.
    """
    size, head, tail, s = 0, 0, 0, floor
    for k in range(len(f) + 1):
        point, value, enters = math.inf, 0.0, math.inf
        if k < len(f):
            point = f[k, LO]
            if f[k, SLOPE] + price < 0:
                point = f[k, HI]
            if point == math.inf:
                continue
            value, enters = _at(f, k, point), point - most
        while head < tail and s < enters:
            leaves = queue[head, _POINT] - least
            end = min(leaves, enters)
            size = _put(
                out, size, s, end, queue[head, _HEIGHT] + price * (queue[head, _POINT] - s), -price
            )
            s = max(s, end)
            if leaves <= enters:
                head += 1
        if k < len(f):
            s = max(s, enters)
            while (
                head < tail
                and value + price * (point - queue[tail - 1, _POINT]) <= queue[tail - 1, _HEIGHT]
            ):
                tail -= 1
            queue[tail, _POINT], queue[tail, _HEIGHT] = point, value
            tail += 1
    return size


@kernel
def simplify(f: Array, error: float, reach: float, growth: float, hole: float, out: Array) -> int:
    """Write a function that is nowhere above f, and has fewer pieces.

    It is at most `error` below f, plus `growth` for each unit by which |s| exceeds `reach`.
    A gap between two pieces may be filled if it is up to `hole` wide, or beyond the reach.
    """
    size, first = 0, 0
    while first < len(f):
        distance = max(f[first, LO] - reach, -f[first, HI] - reach, 0.0)
        allowed = max(error + growth * distance, 4e-15 * abs(f[first, VALUE]))
        edge = math.inf
        if f[first, HI] < -reach:  # A run that starts far to the left stays there.
            edge = f[first, HI] + distance / 2
        stop, slope = _run(f, first, allowed, math.inf if distance > 0 else hole, edge)
        lo, value = f[first, LO], f[first, VALUE]
        if stop > first + 1:
            if f[stop - 1, HI] - lo < 1e-9 * reach:  # So steep a line would be lost in rounding.
                slope = 0.0
            for k in range(first, stop):
                value = min(value, f[k, VALUE] - slope * (f[k, LO] - lo))
                value = min(value, _at(f, k, f[k, HI]) - slope * (f[k, HI] - lo))
            size = _put(out, size, lo, f[stop - 1, HI], value, slope)
            first = stop
        else:
            size = _put(out, size, lo, f[first, HI], value, f[first, SLOPE])
            first += 1
    return size


@routine
def _run(f: Array, first: int, allowed: float, hole: float, edge: float) -> tuple[int, float]:
    """Return the end of the longest run of pieces that one line fits, and its slope.

    The line starts `allowed`/2 below the run, and each corner narrows the range of its slopes.
    """
    origin, base = f[first, LO], f[first, VALUE] - allowed / 2
    flattest, steepest, slope = -math.inf, math.inf, 0.0
    for k in range(first, len(f)):
        if f[k, HI] >= edge or (k > first and f[k, LO] - f[k - 1, HI] > hole):
            return k, slope
        if k > first:
            rise, width = f[k, VALUE] - base, f[k, LO] - origin
            flattest, steepest = (
                max(flattest, (rise - allowed) / width),
                min(steepest, rise / width),
            )
        rise, width = _at(f, k, f[k, HI]) - base, f[k, HI] - origin
        flattest, steepest = max(flattest, (rise - allowed) / width), min(steepest, rise / width)
        if flattest > steepest:
            return k, slope
        slope = min(max((rise - allowed / 2) / width, flattest), steepest)
    return len(f), slope

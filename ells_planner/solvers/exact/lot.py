"""The demand axis as one lot sees it: what it takes to serve a stretch, and how far an order goes.

`lot` is always an array of LOT rows. It is filled in from the first period that the lot may serve,
and ends with the last.
"""

import numpy as np

from ells._model.numbers import Array
from ells._model.tariffs import ROUNDING
from ells_planner.jit import inline, routine

LOT = np.dtype(
    [
        ("demand", float),  # How much of the period's demand the lot may serve.
        ("made", float),  # The units to order for each one delivered.
        ("carry", float),  # The holding or backlog cost of each one delivered.
        ("x", float),  # With x_low, the units to order for all earlier rows.
        ("x_low", float),
        ("g", float),  # With g_low, the carrying cost of all earlier rows.
        ("g_low", float),
    ]
)
"""One period. A sum is kept in two floats, so that a difference of two sums keeps its digits."""


@inline
def _add(high: float, low: float, term: float) -> tuple[float, float]:
    """Add a term to a sum kept in two floats."""
    total = high + term
    part = total - high
    return total, low + (high - (total - part)) + (term - part)


@inline
def tabulate(lot: Array, demand: Array, made: Array, carry: Array, first: int, most: float) -> None:
    """Fill in the rows from `first` on, from the tables of `fill`. The last ends at `most`."""
    x = x_low = g = g_low = 0.0
    for t in range(first, len(lot)):
        row = lot[t]
        row.demand = demand[t] if t < len(lot) - 1 else most
        row.made = made[t]
        row.carry = carry[t] if demand[t] > 0 else 0.0  # No demand may wait at an infinite rate.
        row.x, row.x_low, row.g, row.g_low = x, x_low, g, g_low
        x, x_low = _add(x, x_low, row.demand * row.made)
        g, g_low = _add(g, g_low, row.demand * row.carry)


@inline
def ordered(lot: Array, t: int, start: float, u: int, end: float) -> float:
    """Return the units that the lot needs to serve from (t, start) to (u, end)."""
    if t == u:
        return (end - start) * lot[t].made
    between = (lot[u].x - lot[t + 1].x) + (lot[u].x_low - lot[t + 1].x_low)
    return (lot[t].demand - start) * lot[t].made + between + end * lot[u].made


@inline
def carried(lot: Array, t: int, start: float, u: int, end: float) -> float:
    """Return the holding and backlog cost of serving from (t, start) to (u, end)."""
    if t == u:
        return (end - start) * lot[t].carry
    between = (lot[u].g - lot[t + 1].g) + (lot[u].g_low - lot[t + 1].g_low)
    return (lot[t].demand - start) * lot[t].carry + between + end * lot[u].carry


@routine
def reach(lot: Array, t: int, start: float, size: float, u: int) -> tuple[int, float]:
    """Return the point that `size` units reach from (t, start). It is not before period u.

    A point within rounding of the end of a period moves there, as the evaluator would allow.
    Beyond the lot's last period it is (len(lot), 0).
    """
    slack = ROUNDING * size
    if start < lot[t].demand:
        slack += 1e-14 * start * lot[t].made
    u = max(u, t)
    while u < len(lot) and ordered(lot, t, start, u, lot[u].demand) <= size + slack:
        u += 1
    if u == t:
        return u, start + size / lot[t].made
    if u == len(lot):
        return u, 0.0
    rest = size - ordered(lot, t, start, u, 0.0)
    if rest > slack:
        return u, rest / lot[u].made
    return u, 0.0

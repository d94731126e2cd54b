"""The orders behind the pieces: a tree in which each order points to the one before it."""

from typing import Any, NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells._model.tariffs import ROUNDING
from ells_planner.jit import inline, kernel
from ells_planner.solvers.common.carrying import Carrying, fill

ORDER = np.dtype(
    [
        ("lot", "i4"),
        ("previous", "i4"),  # The row of the order before it, or NO_ORDER.
        ("t", "i4"),  # With lo and hi, the piece on which it starts.
        ("lo", float),
        ("hi", float),
        ("size", float),  # As in a PIECE.
    ],
    align=True,
)

NO_ORDER = -1


class History(NamedTuple):
    orders: Array
    """ORDER rows. An order comes after the one that it points to."""
    order_of: Array
    """For each piece of the value function, the row of its last order, or NO_ORDER."""
    next_order_of: Array
    """The same for the next value function, while that is being recorded."""


@inline
def record(history: History, used: int, i: int, before: Array, after: Array) -> int:
    """Note the orders with which lot i turned the function `before` into `after`.

    The first `used` orders are taken. Return how many are taken afterwards.
    """
    for k in range(len(after)):
        piece = after[k]
        row = history.order_of[piece.source]
        if piece.size:
            order, source = history.orders[used], before[piece.source]
            order.lot, order.previous, order.size = i, row, piece.size
            order.t, order.lo, order.hi = source.t, source.lo, source.hi
            row = used
            used += 1
        history.next_order_of[k] = row
    for k in range(len(after)):
        history.order_of[k] = history.next_order_of[k]
    return used


@kernel
def collect(orders: Array, order_of: Array, moved: Array) -> int:
    """Drop the orders that no piece leads back to, and return how many are left.

    `moved` comes as zeros, with an entry for each order and a last one for NO_ORDER. It first
    marks the orders that stay, and then holds their new rows.
    """
    for row in order_of:
        moved[row] = 1
    for row in range(len(orders) - 1, -1, -1):
        if moved[row]:
            moved[orders[row].previous] = 1
    moved[NO_ORDER] = NO_ORDER
    used = 0
    for row in range(len(orders)):
        if moved[row]:
            orders[used] = orders[row]
            orders[used].previous = moved[orders[used].previous]
            moved[row] = used
            used += 1
    for k in range(len(order_of)):
        order_of[k] = moved[order_of[k]]
    return used


@inline
def _start(order: Any, end: float, later: float, growth: float) -> float:
    """Return the offset at which an ORDER starts, given that it serves its first period to `end`.

    Its other periods take `later` units, and each unit of this one takes `growth`.
    """
    if order.size <= 0:
        return order.hi
    start = end - (order.size - later) / growth
    near = ROUNDING * order.size / growth
    if start > order.hi - near:
        return order.hi
    if start < min(order.lo + near, order.hi):
        return order.lo
    return start


@kernel
def trace(
    demand: Array,
    rates: Carrying,
    history: History,
    made: Array,
    carry: Array,
    origin: Array,
    period: Array,
    quantity: Array,
) -> tuple[int, int, float]:
    """Read back the plan behind the first piece, from its last order to its first.

    The deliveries go into `origin`, `period` and `quantity`, with periods from 1, from their ends
    down to row `top`. `made` and `carry` are room for `fill`. The point (u, v) walks down the
    axis. Return `top` and the point at which new orders take over.
    """
    row, top = history.order_of[0], len(origin)
    u, v = len(demand), 0.0
    while row != NO_ORDER:
        order = history.orders[row]
        i, row = np.int64(order.lot), order.previous
        while u > order.t and v == 0:
            u, v = u - 1, demand[u - 1]
        fill(rates, i, i, i, u, made, carry)
        size = 0.0
        widest, width = top, 0.0  # The delivery whose whole demand takes the most units.
        while u >= order.t:
            growth = made[u] if u > i else 1.0
            start = _start(order, v, size, growth) if u == order.t else 0.0
            if v > start:
                top -= 1
                origin[top], period[top], quantity[top] = i + 1, u + 1, v - start
                size += (v - start) * growth
                if demand[u] * growth > width:
                    widest, width = top, demand[u] * growth
            if u == order.t:
                v = min(v, start)
                break
            u, v = u - 1, demand[u - 1]
        # Rounding in a large demand must not tip the order into another truck.
        excess = size - abs(order.size)
        if ROUNDING / 2 * size < excess < 50 * ROUNDING * width:
            less = excess * demand[period[widest] - 1] / width
            quantity[widest] = max(quantity[widest] - less, 0.0)
    return top, u, v

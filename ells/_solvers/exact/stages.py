"""The kernels of the exact DP: from F_{i−1} to F_i, and from F_n back to the deliveries."""

from typing import NamedTuple

import numpy as np

from ells._jit import inline, kernel, routine
from ells._model.numbers import Array
from ells._model.problem import CLOSED
from ells._model.tariffs import ROUNDING
from ells._solvers.common.carrying import Carrying, fill
from ells._solvers.common.limits import STEPS
from ells._solvers.exact.envelope import FULL, at, lower, made, ramp, shift, useful

ORDER = np.dtype(
    [(f, "i4") for f in ("lot", "previous", "t")] + [(f, float) for f in ("lo", "hi", "size")],
    align=True,
)
"""The order behind a piece: its lot, the order before it, and its source's t, lo and hi."""

PAUSED, NO_ROOM_FOR_PIECES, NO_ROOM_FOR_ORDERS, STUCK = range(4)


class Space(NamedTuple):
    """The memory of one run. The first piece of `f` is a point: the least that may be served."""

    f: Array
    order_of: Array
    """For each piece of f, its row in `orders`, or −1 for none."""
    orders: Array
    spare: Array
    spare_orders: Array
    queue: Array
    lot: Array
    made: Array
    carry: Array


@inline
def _add(high: float, low: float, term: float) -> tuple[float, float]:
    """Add a term to a sum kept in two floats."""
    total = high + term
    part = total - high
    return total, low + (high - (total - part)) + (term - part)


@inline
def _tabulate(space: Space, demand: Array, first: int, last: int, most: float) -> None:
    x = x_low = g = g_low = 0.0
    for t in range(first, last + 1):
        row = space.lot[t]
        row.demand = demand[t] if t < last else most
        row.made, row.carry = space.made[t], space.carry[t] if demand[t] > 0 else 0.0
        row.x, row.x_low, row.g, row.g_low = x, x_low, g, g_low
        x, x_low = _add(x, x_low, row.demand * row.made)
        g, g_low = _add(g, g_low, row.demand * row.carry)


@routine
def _order(
    f: Array, moves: Array, lot: Array, demand: Array, queue: Array, spare: Array
) -> tuple[int, int]:
    """Return the row of `spare` that holds the least cost with an order, and its length."""
    count, best, other = 0, 0, 1
    for move in moves:
        cost, length = move.intercept + move.slope * move.start, move.end - move.start
        option = f
        if length > 0:
            size = ramp(f, length, cost, move.slope, lot, queue, spare[2])
            option, cost = spare[2][:size], 0.0
            if size == FULL:
                return best, FULL
        if move.start > 0:
            size = shift(option, move.start, cost, lot, spare[3])
            option = spare[3][:size]
            if size == FULL:
                return best, FULL
        count = lower(spare[best][:count], option, demand, spare[other])
        best, other = other, best
        if count == FULL:
            break
    return best, count


@routine
def _add_trucks(
    best: int,
    count: int,
    capacity: float,
    cost: float,
    t: int,
    least: float,
    lot: Array,
    demand: Array,
    spare: Array,
) -> tuple[int, int]:
    """Allow any number of further full trucks, by doubling. Only (t, least) onwards matters."""
    last = len(lot) - 1
    t, least = (t, least) if t <= last else (last, lot[last].demand)
    end = spare[best][count - 1]
    loads = np.floor(made(lot, end.t, end.hi, t, least) / capacity) if end.t <= t else 0.0
    if loads > 0:
        count = shift(spare[best][:count], loads * capacity, loads * cost, lot, spare[1 - best])
        best = 1 - best
    while count > 0:
        size = shift(spare[best][:count], capacity, cost, lot, spare[2])
        start = spare[best][0]
        if size == FULL:
            return best, FULL
        if capacity >= made(lot, start.t, start.lo, last, lot[last].demand):
            break
        count = lower(spare[best][:count], spare[2][:size], demand, spare[1 - best])
        best, capacity, cost = 1 - best, 2 * capacity, 2 * cost
    return best, count


@routine
def _clip(g: Array, t: int, least: float, demand: Array) -> int:
    """Make g start with a point at (t, least), and return its row, or len(g) if g ends sooner."""
    if g[0].t > t or (g[0].t == t and g[0].hi >= least):
        return 0
    k = 1
    while k < len(g) and (g[k].t < t or (g[k].t == t and g[k].hi <= least)):
        k += 1
    point = g[k - 1]
    missing = least - point.hi if point.t == t else demand[point.t] - point.hi + least
    for between in range(point.t + 1, t):
        missing += demand[between]
    if missing > 0:
        if k == len(g):
            return k
        g[k - 1] = g[k]
        t, least = point.t, max(point.lo, least) if point.t == t else point.lo
        point.right = g[k].left = at(g[k], least)
        g[k].lo = least
    point.t, point.lo, point.hi, point.left = t, least, least, point.right
    return k - 1


@kernel
def advance(
    demand: Array,
    rates: Carrying,
    kind: Array,
    terms: Array,
    moves: Array,
    windows: Array,
    space: Space,
    state: tuple[int, int, int, int],
    stop: int,
) -> tuple[int, tuple[int, int, int, int]]:
    """Take lots in turn until period `stop`, or until Python is needed. Say why.

    The state is the next period, the lot last tabulated, and the pieces and orders in use.
    """
    i, since, pieces, used = state
    spare, work = space.spare, 0
    while i < stop and work < STEPS:
        f, window, following = space.f[:pieces], windows[i], i + 1
        while following < len(demand) and kind[following] == CLOSED:
            following += 1
        t, least = windows[following - 1].first, windows[following - 1].least
        first, last, best, count = f[0].t, window.last, 0, 0
        if kind[i] != CLOSED and first <= last:
            fill(rates, i, since, first, last, space.made, space.carry)
            _tabulate(space, demand, first, last, window.most)
            since, lot, own = i, space.lot[: last + 1], terms[kind[i]]
            starts = f[: useful(f, own.slack, own.most, lot)]
            best, count = _order(
                starts, moves[own.begin : own.end], lot, demand, space.queue, spare
            )
            if count > 0 and own.capacity < np.inf:
                cost = own.freight + own.unit * own.capacity
                best, count = _add_trucks(
                    best, count, own.capacity, cost, t, least, lot, demand, spare
                )
            work += last - min(first, i) + 16 * (pieces + count) * (own.end - own.begin)
        if count != FULL:  # A tie goes to the later lot, so that no stock is held for nothing.
            count = lower(spare[best][:count], f[1:], demand, spare[2][1:])
        if count == FULL or used + count >= len(space.orders):
            why = NO_ROOM_FOR_PIECES if count == FULL else NO_ROOM_FOR_ORDERS
            return why, (i, since, pieces, used)
        g = spare[2][: count + 1]
        g[0] = f[0]
        g = g[_clip(g, t, least, demand) :]
        if len(g) == 0:
            return STUCK, (i, since, pieces, used)
        for k in range(len(g)):
            source = f[g[k].source]
            space.spare_orders[k] = used if g[k].size else space.order_of[g[k].source]
            if g[k].size:
                order = space.orders[used]
                order.lot, order.previous = i, space.order_of[g[k].source]
                order.t, order.lo, order.hi, order.size = source.t, source.lo, source.hi, g[k].size
                used += 1
        for k in range(len(g)):
            space.f[k], space.order_of[k] = g[k], space.spare_orders[k]
            space.f[k].source, space.f[k].size = k, 0.0
        i, pieces, work = following, len(g), work + len(g)
    return PAUSED, (i, since, pieces, used)


@kernel
def collect(orders: Array, order_of: Array, moved: Array) -> int:
    """Drop the orders that no piece leads back to, and return how many are left."""
    for row in order_of:
        moved[row] = 1  # The spare last entry stands for −1.
    for row in range(len(orders) - 1, -1, -1):
        moved[orders[row].previous] |= moved[row]
    moved[-1], used = -1, 0
    for row in range(len(orders)):
        if moved[row]:
            orders[used], moved[row] = orders[row], used
            orders[used].previous = moved[orders[used].previous]
            used += 1
    for k in range(len(order_of)):
        order_of[k] = moved[order_of[k]]
    return used


@kernel
def trace(
    demand: Array, rates: Carrying, space: Space, origin: Array, period: Array, quantity: Array
) -> tuple[int, int, float]:
    """Write the deliveries into the ends of the last three arrays, with periods from 1.

    Return where they begin, and the point on the demand axis at which new orders take over.
    """
    row, top, u, v = space.order_of[0], len(origin), len(demand), 0.0
    while row >= 0:
        order, end, size = space.orders[row], top, 0.0
        i, row = np.int64(order.lot), order.previous
        while u > order.t and v == 0:
            u, v = u - 1, demand[u - 1]
        fill(rates, i, i, i, u, space.made, space.carry)
        widest, width = top, 0.0
        while u >= order.t:
            growth, start = space.made[u] if u > i else 1.0, 0.0
            if u == order.t:
                start = order.hi
                if order.size > 0:
                    free, near = v - (order.size - size) / growth, ROUNDING * order.size / growth
                    start = start if free > start - near else free
                    start = order.lo if start < min(order.lo + near, order.hi) else start
            if v > start:
                top, size = top - 1, size + (v - start) * growth
                origin[top], period[top], quantity[top] = i + 1, u + 1, v - start
                if demand[u] * growth > width:
                    widest, width = top, demand[u] * growth
            if u == order.t:
                v = min(v, start)
                break
            u, v = u - 1, demand[u - 1]
        # Rounding in a large demand must not tip the order into another truck.
        excess = size - abs(order.size)
        if widest < end and ROUNDING / 2 * size < excess < 50 * ROUNDING * width:
            less = excess * demand[period[widest] - 1] / width
            quantity[widest] = max(quantity[widest] - less, 0.0)
    return top, u, v

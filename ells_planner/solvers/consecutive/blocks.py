"""The consecutive DP for tariffs and linear rates, compiled. With concave tariffs it is exact.

F[b] is the least cost of the first b pieces of demand from the lots so far. Each lot in turn
offers to serve blocks of pieces within its window.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ells._errors import InputError
from ells._model.cells import Cells
from ells._model.numbers import Array
from ells._model.problem import CLOSED
from ells._model.tariffs import ROUNDING
from ells_planner.jit import inline, kernel, skip_warm_up, steps
from ells_planner.solvers.common.carrying import Carrying, fill
from ells_planner.solvers.common.curves import tables
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import MAX_BLOCKS, TIE, Clock
from ells_planner.solvers.common.scope import Scope
from ells_planner.solvers.consecutive.pieces import Pieces, cut, deliveries, no_plan

BLOCK = np.dtype([("lot", "i4"), ("start", "i4"), ("previous", "i4")])
"""A lot, the first piece that it serves, and the row of the block before it, or −1."""

_MANY_BLOCKS = 1_000_000
"""Python would take seconds to price so many."""

_MOST_BLOCKS_A_SECOND = 2e9
"""No machine prices blocks faster than this."""


class Memory(NamedTuple):
    """What one run writes to."""

    F: Array
    block_of: Array
    """For each entry of F, the row in `blocks` of the last block of its plan."""
    blocks: Array
    made: Array
    """With `carry`, the present lot's table from `fill`."""
    carry: Array


def solve_blocks(instance: Instance, scope: Scope, count: int, clock: Clock) -> tuple[float, Cells]:
    """Return the cost and the deliveries of the best consecutive plan in `count` pieces each."""
    pieces = cut(scope.demand, count)
    terms, segments = tables(instance.curves, [curve.segments for curve in instance.curves])
    if not instance.is_concave:
        _check_work(pieces, scope, terms, clock)
    n, size = instance.n, len(pieces.size)
    memory = Memory(
        F=np.full(size + 1, np.inf),
        block_of=np.empty(size + 1, np.int32),
        blocks=np.empty(2 * n + 64, BLOCK),
        made=np.empty(n),
        carry=np.empty(n),
    )
    memory.F[0], memory.block_of[0] = 0, -1
    period, since, used = 0, -1, 0
    while True:
        is_full, period, since, used = _take_lots(
            scope, instance.rates, terms, segments, pieces, memory, period, since, used
        )
        if period == n:
            break
        if is_full:
            memory = memory._replace(blocks=_doubled(memory.blocks))
        clock.check("the consecutive DP")
    if memory.F[-1] == np.inf:
        raise no_plan(pieces, memory.F)
    supplier = np.empty(size, dtype=np.int64)
    _trace(memory.blocks, int(memory.block_of[-1]), supplier)
    return float(memory.F[-1]), deliveries(pieces, scope.demand, supplier)


def _doubled(blocks: Array) -> Array:
    numbers = blocks.view(np.int32)  # Numbers copy faster than fields.
    return np.concatenate([numbers, np.empty_like(numbers)]).view(BLOCK)


def _check_work(pieces: Pieces, scope: Scope, terms: Array, clock: Clock) -> None:
    """Refuse at once what would take far too long. One lot alone could outlast the clock."""
    first = np.append(0, scope.windows["first"][:-1])
    width = np.maximum(pieces.before[scope.windows["last"] + 1] - pieces.before[first], 0.0)
    is_searched = np.isin(scope.kind, np.flatnonzero(terms["concave"] == 0))
    blocks = (width[is_searched] ** 2).sum() / 2
    if blocks > MAX_BLOCKS and pieces.each > 1:
        raise InputError(
            f"pieces: {pieces.each:,} would mean pricing {blocks:.1e} blocks, over the limit of "
            f"{MAX_BLOCKS:.0e}; the work grows with its square, and method 'exact' needs no pieces"
        )
    if blocks > _MANY_BLOCKS:
        skip_warm_up()
        clock.check("the consecutive DP", needs=blocks / _MOST_BLOCKS_A_SECOND)


@inline
def _price(terms: Any, segments: Array, x: float) -> float:
    """Return the cost of an order of x > 0 units, under one row of TERMS."""
    k = terms.begin
    while x > segments[k].end:
        k += 1
    cost = segments[k].intercept + segments[k].slope * x
    if terms.freight:
        cost += terms.freight * np.ceil(max(x, terms.minimum) / terms.capacity * (1 - ROUNDING))
    return cost


@inline
def _offer(memory: Memory, used: int, i: int, a: int, b: int, cost: float) -> int:
    """Let lot i serve pieces a to b − 1 unless it is dearer. Return the blocks in use."""
    if not (cost <= memory.F[b] * (1 + TIE) and cost < math.inf):
        return used
    previous = memory.block_of[a]
    latest = memory.blocks[max(used - 1, 0)]
    if used == 0 or latest.lot != i or latest.start != a or latest.previous != previous:
        block = memory.blocks[used]
        block.lot, block.start, block.previous = i, a, previous
        used += 1
    memory.F[b], memory.block_of[b] = cost, used - 1
    return used


@inline
def _offer_on_line(
    line: Any, pieces: Pieces, memory: Memory, used: int, i: int, lo: int, hi: int
) -> int:
    """Offer the best block that ends at each piece, at the setup and price of one SEGMENT.

    The best start for b + 1 pieces is either the best for b or b itself, so one pass will do.
    """
    cost, a = math.inf, lo
    for b in range(lo, hi):
        if memory.F[b] + line.intercept < cost * (1 - TIE):
            cost, a = memory.F[b] + line.intercept, b
        t = pieces.period[b]
        cost += pieces.size[b] * (memory.carry[t] + line.slope * memory.made[t])
        used = _offer(memory, used, i, a, b + 1, cost)
    return used


@inline
def _best_block(
    terms: Any, segments: Array, pieces: Pieces, memory: Memory, lo: int, b: int
) -> tuple[int, float]:
    """Return the start and the cost of the best block that ends before piece b, for any tariff."""
    best, cost, x, carried = lo, math.inf, 0.0, 0.0
    for a in range(b - 1, lo - 1, -1):
        t = pieces.period[a]
        x += pieces.size[a] * memory.made[t]
        carried += pieces.size[a] * memory.carry[t]
        option = memory.F[a] + carried + _price(terms, segments, x)
        if option <= cost * (1 + TIE):
            best, cost = a, option
    return best, cost


@kernel
def _take_lots(
    scope: Scope,
    rates: Carrying,
    terms: Array,
    segments: Array,
    pieces: Pieces,
    memory: Memory,
    start: int,
    since: int,
    used: int,
) -> tuple[bool, int, int, int]:
    """Take lots in turn from period `start`, until Python is needed.

    terms[scope.kind[i]] is the tariff of lot i, and names its rows in `segments`. `since` is the
    lot last tabulated in the memory, and `used` the blocks in use. Return whether the blocks are
    full, and the last three arguments for the next call.
    """
    demand, windows, work = scope.demand, scope.windows, 0
    for i in range(start, len(demand)):
        first, least = 0, 0.0
        if i > 0:
            first, least = windows[i - 1].first, windows[i - 1].least
        last, most = windows[i].last, windows[i].most
        if scope.kind[i] == CLOSED or first > last:
            continue
        lo, hi = pieces.before[first], pieces.before[last]  # The lot may serve pieces lo to hi − 1.
        if least:
            lo += math.ceil(least / demand[first] * pieces.each - 1e-9)
        if most:
            hi += math.floor(most / demand[last] * pieces.each + 1e-9)
        own = terms[scope.kind[i]]
        is_full = used + (hi - lo) * (own.end - own.begin) >= len(memory.blocks)
        if is_full or work > steps():
            return is_full, i, since, used
        fill(rates, i, since, first, last, memory.made, memory.carry)
        since = i
        work += 1 + last - min(first, i)
        if own.concave:  # A concave tariff is the least of its lines.
            for line in segments[own.begin : own.end]:
                used = _offer_on_line(line, pieces, memory, used, i, lo, hi)
        else:
            for b in range(hi, lo, -1):
                a, cost = _best_block(own, segments, pieces, memory, lo, b)
                used = _offer(memory, used, i, a, b, cost)
                work += b - lo
    return False, len(demand), since, used


@kernel
def _trace(blocks: Array, row: int, supplier: Array) -> None:
    """Set supplier[b] to the lot, from 1, of piece b in the plan that ends with blocks[row]."""
    for b in range(len(supplier) - 1, -1, -1):
        supplier[b] = blocks[row].lot + 1
        if b == blocks[row].start:
            row = blocks[row].previous

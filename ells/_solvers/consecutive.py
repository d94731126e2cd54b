"""The consecutive DP for tariffs and linear rates, compiled. With concave tariffs it is exact."""

import math
from typing import Any, NamedTuple

import numpy as np

from ells._errors import InputError
from ells._jit import inline, kernel
from ells._model.cells import Cells
from ells._model.numbers import Array
from ells._model.tariffs import ROUNDING
from ells._solvers import grid as grids
from ells._solvers import tables
from ells._solvers.grid import Grid
from ells._solvers.limits import MAX_BLOCKS, SHIFT, TIE, Clock
from ells._solvers.network import Network
from ells._solvers.tables import CLOSED, Carrying
from ells._solvers.window import fill

BLOCK = np.dtype([(name, "i4") for name in ("lot", "start", "previous")])
"""A lot, the first piece that it serves, and the block before it, or −1."""


class Space(NamedTuple):
    """The memory of one run."""

    F: Array
    """The least cost of the first b pieces from the lots so far."""
    block_of: Array
    """The last block of that plan."""
    made: Array
    carry: Array


def solve_consecutive(network: Network, pieces: int, clock: Clock) -> tuple[float, Cells]:
    """Return the cost and the deliveries of the cheapest consecutive plan."""
    demand, grid = network.demand, grids.cut(network.demand, pieces)
    terms, segments = tables.tariff_table(network.tariffs)
    windows, n, size = network.windows(clock).rows, len(demand), len(grid.size)
    if pieces > 1:
        _check_work(grid, windows, network.kind, terms)
    space = Space(np.full(size + 1, np.inf), np.empty(size + 1, np.int32), np.empty(n), np.empty(n))
    space.F[0], space.block_of[0] = 0, -1
    blocks, state = np.empty(2 * n + 64, BLOCK), (0, -1, 0)
    data = demand, network.rates, network.kind, terms, segments, windows, grid, space
    while True:
        full, state = clock.run(_advance, *data, blocks, state)
        if state[0] == n:
            break
        if full:
            blocks = np.resize(blocks.view(np.int32), 6 * len(blocks)).view(BLOCK)
        clock.check("the consecutive DP")
    if space.F[-1] == np.inf:
        raise grids.no_plan(grid, space.F)
    supplier = np.empty(size, dtype=np.int64)
    _trace(blocks, int(space.block_of[-1]), supplier)
    return float(space.F[-1]), grids.deliveries(grid, demand, supplier)


def _check_work(grid: Grid, windows: Array, kind: Array, terms: Array) -> None:
    first = np.append(0, windows["first"][:-1])
    width = np.maximum(grid.before[windows["last"] + 1] - grid.before[first], 0.0)
    searched = np.append(terms["concave"] == 0, False)[kind]
    if (blocks := (width[searched] ** 2).sum() / 2) > MAX_BLOCKS:
        raise InputError(
            f"pieces: {grid.pieces:,} would mean pricing {blocks:.1e} blocks, over the limit of "
            f"{MAX_BLOCKS:.0e}; the work grows with its square, and method 'exact' needs no pieces"
        )


@inline
def _price(terms: Any, segments: Array, x: float) -> float:
    k = terms.begin
    while x > segments[k].end:
        k += 1
    cost = segments[k].intercept + segments[k].slope * x
    if terms.freight:
        cost += terms.freight * np.ceil(max(x, terms.minimum) / terms.capacity * (1 - ROUNDING))
    return cost


@inline
def _offer(space: Space, blocks: Array, used: int, i: int, a: int, b: int, cost: float) -> int:
    """Let lot i serve pieces a to b − 1 unless it is dearer. Return the blocks in use."""
    if cost <= space.F[b] * (1 + TIE) and cost < math.inf:
        latest = blocks[max(used - 1, 0)]
        if not used or latest.lot != i or latest.start != a or latest.previous != space.block_of[a]:
            blocks[used].lot, blocks[used].start, blocks[used].previous = i, a, space.block_of[a]
            used += 1
        space.F[b], space.block_of[b] = cost, used - 1
    return used


@kernel
def _advance(
    demand: Array,
    rates: Carrying,
    kind: Array,
    terms: Array,
    segments: Array,
    windows: Array,
    grid: Grid,
    space: Space,
    blocks: Array,
    state: tuple[int, int, int],
) -> tuple[bool, tuple[int, int, int]]:
    """Take lots in turn until Python is needed. Say whether that is for want of blocks.

    The state is the next period, the lot last tabulated, and the blocks in use.
    """
    start, since, used = state
    F, work = space.F, 0
    for i in range(start, len(demand)):
        first, least = (windows[i - 1].first, windows[i - 1].least) if i else (0, 0.0)
        last, most = windows[i].last, windows[i].most
        if kind[i] == CLOSED or first > last:
            continue
        lo, hi, own = grid.before[first], grid.before[last], terms[kind[i]]
        lo += math.ceil(least / demand[first] * grid.pieces - 1e-9) if least else 0
        hi += math.floor(most / demand[last] * grid.pieces + 1e-9) if most else 0
        full = used + (hi - lo) * (own.end - own.begin) >= len(blocks)
        if full or work > SHIFT:
            return full, (i, since, used)
        fill(rates, i, since, first, last, space.made, space.carry)
        since, work = i, work + 1 + last - min(first, i)
        if own.concave:
            # The tariff is the least of its lines, and on one line the best start for b + 1
            # pieces is either the best for b or b itself.
            for line in segments[own.begin : own.end]:
                cost, a = math.inf, lo
                for b in range(lo, hi):
                    if F[b] + line.intercept < cost * (1 - TIE):
                        cost, a = F[b] + line.intercept, b
                    t = grid.period[b]
                    cost += grid.size[b] * (space.carry[t] + line.slope * space.made[t])
                    used = _offer(space, blocks, used, i, a, b + 1, cost)
            continue
        for b in range(hi, lo, -1):
            cost, best, x, carried = math.inf, lo, 0.0, 0.0
            for a in range(b - 1, lo - 1, -1):
                t = grid.period[a]
                x += grid.size[a] * space.made[t]
                carried += grid.size[a] * space.carry[t]
                option = F[a] + carried + _price(own, segments, x)
                if option <= cost * (1 + TIE):
                    cost, best = option, a
            used = _offer(space, blocks, used, i, best, b, cost)
            work += b - lo
    return False, (len(demand), since, used)


@kernel
def _trace(blocks: Array, row: int, supplier: Array) -> None:
    for b in range(len(supplier) - 1, -1, -1):
        supplier[b] = blocks[row].lot + 1
        if b == blocks[row].start:
            row = blocks[row].previous

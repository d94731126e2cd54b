"""The consecutive DP for costs that are functions, which no kernel can call.

Nothing is assumed of a function but that it is not negative. So the DP runs with ever wider
windows, and each plan's cost rules out, before any call, the blocks that cost more to carry.
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ells._model.cells import Cells
from ells._model.numbers import Array
from ells_planner.solvers.common.carrying import held_until, shares_left
from ells_planner.solvers.common.instance import Instance, takes_arrays
from ells_planner.solvers.common.limits import MAX_GROWTH, TIE, Clock, LimitError
from ells_planner.solvers.consecutive.pieces import Pieces, cut, deliveries, no_plan

_MAX_WINDOW = 3000
"""The most pieces in one lot's window. Its table of blocks has the square of this."""


class Block(NamedTuple):
    """A lot, the first piece that it serves, and the block before it."""

    lot: int
    start: int
    previous: "Block | None"


def solve_functions(
    instance: Instance, demand: Array, count: int, clock: Clock
) -> tuple[Cells, str]:
    """Return the cheapest consecutive deliveries, or those found so far and why it stopped."""
    pieces = cut(demand, count)
    search = _Search(instance, pieces, clock)
    periods = np.arange(1, instance.n + 1)
    widest = max((instance.last_use - periods).max(), (instance.last_wait - periods).max())
    width, done = min(4, widest), -1
    ceiling, last_block, obstacle = np.inf, None, ""
    while done < widest:
        try:
            F, last_blocks = search.run(width, ceiling * (1 + 1e-9))
        except LimitError as error:
            if ceiling == np.inf:
                raise
            obstacle = f"{error}; no lot here serves a demand more than {done} periods away"
            break
        if F[-1] < np.inf:
            ceiling, last_block = F[-1], last_blocks[-1]
        done = width
        width = widest if 8 * width > widest else 4 * width
    if ceiling == np.inf:
        raise no_plan(pieces, F)
    return deliveries(pieces, demand, _suppliers(last_block, len(pieces.size))), obstacle


def _suppliers(block: Block | None, end: int) -> Array:
    supplier = np.empty(end, dtype=np.int64)
    while block is not None:
        supplier[block.start : end] = block.lot
        end, block = block.start, block.previous
    return supplier


class _Search:
    """The recursion of the consecutive DP, with all the blocks of one lot priced as an array."""

    def __init__(self, instance: Instance, pieces: Pieces, clock: Clock) -> None:
        self.instance, self.pieces, self.clock = instance, pieces, clock

    def run(self, width: int, ceiling: float) -> tuple[Array, list[Block | None]]:
        """Return F and its plans, for lots that serve demands at most `width` periods away."""
        pieces, n = self.pieces, self.instance.n
        ceiling = min(ceiling, sys.float_info.max)
        F = np.append(0, np.full(len(pieces.size), np.inf))
        last_blocks: list[Block | None] = [None] * len(F)
        lo = 0
        for i in range(1, n + 1):
            self.clock.check("the consecutive DP")
            if self.instance.is_open[i - 1]:
                last = min(self.instance.last_use[i - 1], i + width)
                cost, starts = self._blocks(i, lo, last, F, ceiling)
                least = cost.min(axis=0, initial=np.inf)
                for b in np.flatnonzero(least < np.inf)[::-1].tolist():
                    a = int(starts[np.argmax(cost[:, b] <= least[b] * (1 + TIE))])
                    F[lo + b + 1] = least[b]
                    last_blocks[lo + b + 1] = Block(i, a, last_blocks[a])
            # Demand that still waits pays for this period, or its state is dropped.
            origin = pieces.period[lo : pieces.before[i]] + 1
            late = (self.instance.last_wait[origin - 1] <= i) | (origin + width <= i)
            lo += int(np.flatnonzero(late).max(initial=-1)) + 1
            F[lo : pieces.before[i]] += self._waiting(i, lo)
            alive = np.flatnonzero(F[lo : pieces.before[min(i + width, n)] + 1] <= ceiling)
            if not len(alive):
                break
            lo += int(alive[0])
        return F, last_blocks

    def _blocks(self, i: int, lo: int, last: int, F: Array, ceiling: float) -> tuple[Array, Array]:
        """Price the plans that end with lot i, between piece `lo` and the end of period `last`.

        Row a starts the lot at piece starts[a], and column b ends it with piece lo + b. A plan
        that is dearer than F or the ceiling is priced at infinity.
        """
        instance, pieces = self.instance, self.pieces
        ahead = np.arange(i, last)
        left = shares_left(instance.loss_rates(np.full_like(ahead, i), ahead))
        left = left[left >= 1 / MAX_GROWTH]
        ahead = ahead[: len(left) - 1]
        hi = max(pieces.before[i - 1 + len(left)], lo)
        if hi - lo > _MAX_WINDOW:
            raise LimitError(f"a lot can reach over {_MAX_WINDOW:,} pieces of demand")

        # For each piece: the lot's age then, the units to order, and their holding at unit prices.
        age = np.maximum(pieces.period[lo:hi] + 1 - i, 0)
        made = pieces.size[lo:hi] / left[age]
        rates = instance.holding_rates(np.full_like(ahead, i), ahead).tolist()
        linear = np.array([0 if callable(rate) else rate for rate in rates], dtype=float)
        held = made * held_until(left, linear)[age]

        starts = lo + np.flatnonzero(F[lo:hi] <= ceiling)
        is_block = starts[:, None] <= np.arange(lo, hi)

        def by_block(amount: Array) -> Array:
            """Add up an amount for each piece over each block."""
            return np.cumsum(is_block * amount, axis=1)

        # Functions are called only for the blocks that are still under the limit.
        limit = np.minimum(F[lo + 1 : hi + 1] * (1 + TIE), ceiling)
        cost = np.where(is_block, F[starts, None] + by_block(held), np.inf)
        for a, rate in enumerate(rates):
            if not callable(rate):
                continue
            is_held = age > a  # The pieces that are in stock at age a.
            worth = (cost <= limit) & is_held
            if worth.any():
                self.clock.check("the consecutive DP")
                stock = by_block(made * is_held)[worth] * left[a]
                sizes, which = np.unique(stock, return_inverse=True)
                cost[worth] += _call(rate, sizes, partial(instance.holding_cost, i, i + a))[which]
        worth = cost <= limit
        tariff = instance.costs[instance.kind[i - 1]]
        cost[worth] += _call(tariff, by_block(made)[worth], partial(instance.production_cost, i))
        return np.where(cost <= limit, cost, np.inf), starts

    def _waiting(self, i: int, lo: int) -> Array:
        """Return the backlog cost of period i with lo, lo + 1, … pieces served."""
        instance, pieces = self.instance, self.pieces
        waiting = np.arange(lo, pieces.before[i])
        origin, size = pieces.period[waiting] + 1, pieces.size[waiting]
        if instance.linear_backlog:
            return _from_here_on(instance.backlog_rates(origin, np.full_like(origin, i)) * size)[
                :-1
            ]
        unserved = zip(
            origin.tolist(), ((pieces.before[origin] - waiting) * size).tolist(), strict=True
        )
        own = np.array([instance.backlog_cost(k, i, q) for k, q in unserved], dtype=float)
        whole = np.where(waiting == pieces.before[origin - 1], own, 0)
        return own + _from_here_on(whole)[1:]


def _from_here_on(terms: Array) -> Array:
    """Return the sum of the terms from each position on, ending with the empty sum."""
    return np.cumsum(np.append(terms, 0.0)[::-1])[::-1]


def _call(function: Any, quantities: Array, checked: Callable[[float], float]) -> Array:
    """Price positive quantities. `checked` is slower, and refuses a value that is no cost."""
    if takes_arrays(function):
        return function(quantities)
    values = list(map(function, quantities.tolist()))
    if set(map(type, values)) <= {int, float, np.float64}:
        costs = np.array(values, dtype=float)
        if (costs >= 0).all():
            return costs
    return np.array(list(map(checked, quantities.tolist())), dtype=float)

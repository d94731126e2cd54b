"""The consecutive DP for costs that are functions, which no kernel can call.

Nothing is assumed of a function but that it is not negative. So the DP runs with ever wider
windows, and each plan's cost rules out, before any call, the blocks that cost more to carry.
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ells._model.cells import Cells
from ells._model.numbers import Array
from ells._model.problem import Problem
from ells._model.rates import is_function
from ells._model.tariffs import Tariff
from ells._solvers import grid as grids
from ells._solvers import reach
from ells._solvers.limits import MAX_GROWTH, TIE, Clock, LimitError

_MAX_WINDOW = 3000
"""The most pieces in one lot's window. Its table of blocks has the square of this."""

Chain = tuple[int, int, Any] | None
"""A lot, the first piece that it serves, and the blocks before it."""


def solve_functions(
    problem: Problem, demand: Array, pieces: int, clock: Clock
) -> tuple[Cells, str]:
    """Return the cheapest consecutive deliveries, or those found so far and why it stopped."""
    search = _Search(problem, grids.cut(demand, pieces), clock)
    periods = np.arange(1, problem.n + 1)
    widest = max((search.last_use - periods).max(), (search.last_wait - periods).max())
    width, done, ceiling, chain, note = min(4, widest), -1, np.inf, None, ""
    while done < widest:
        try:
            F, chains = search.run(width, ceiling * (1 + 1e-9))
        except LimitError as error:
            if ceiling == np.inf:
                raise
            note = f"{error}; no lot here serves a demand more than {done} periods away"
            break
        if F[-1] < np.inf:
            ceiling, chain = F[-1], chains[-1]
        done, width = width, widest if 8 * width > widest else 4 * width
    if ceiling == np.inf:
        raise grids.no_plan(search.grid, F)
    supplier = np.empty(len(search.grid.size), dtype=np.int64)
    end = len(supplier)
    while chain is not None:
        lot, start, chain = chain
        supplier[start:end], end = lot, start
    return grids.deliveries(search.grid, demand, supplier), note


class _Search:
    """The recursion of the paper's DP, with all the blocks of one lot priced as an array."""

    def __init__(self, problem: Problem, grid: grids.Grid, clock: Clock) -> None:
        self.problem, self.grid, self.clock = problem, grid, clock
        self.last_use, self.last_wait = reach.last_use(problem), reach.last_wait(problem)

    def run(self, width: int, ceiling: float) -> tuple[Array, list[Chain]]:
        """Return F and its plans, for lots that serve demands at most `width` periods away."""
        grid, n, ceiling = self.grid, self.problem.n, min(ceiling, sys.float_info.max)
        F = np.append(0, np.full(len(grid.size), np.inf))
        chains: list[Chain] = [None] * len(F)
        lo = 0
        for i in range(1, n + 1):
            self.clock.check("the consecutive DP")
            if self.problem.tariff(i) is not None:
                last = min(self.last_use[i - 1], i + width)
                cost, starts = self._blocks(i, lo, last, F, ceiling)
                least = cost.min(axis=0, initial=np.inf)
                for b in np.flatnonzero(least < np.inf)[::-1].tolist():
                    a = int(starts[np.argmax(cost[:, b] <= least[b] * (1 + TIE))])
                    F[lo + b + 1], chains[lo + b + 1] = least[b], (i, a, chains[a])
            # Demand that still waits pays for this period, or its state is dropped.
            origin = grid.period[lo : grid.before[i]] + 1
            late = (self.last_wait[origin - 1] <= i) | (origin + width <= i)
            lo += int(np.flatnonzero(late).max(initial=-1)) + 1
            F[lo : grid.before[i]] += self._waiting(i, lo)
            alive = np.flatnonzero(F[lo : grid.before[min(i + width, n)] + 1] <= ceiling)
            if not len(alive):
                break
            lo += int(alive[0])
        return F, chains

    def _blocks(self, i: int, lo: int, last: int, F: Array, ceiling: float) -> tuple[Array, Array]:
        """Price the plans that end with lot i, between piece `lo` and the end of period `last`.

        Row a starts the lot at piece starts[a], and column b ends it with piece lo + b. A plan
        that is dearer than F or the ceiling is priced at infinity.
        """
        problem, grid = self.problem, self.grid
        ahead = np.arange(i, last)
        left = np.cumprod(np.append(1.0, 1 - problem.loss_rate(np.full_like(ahead, i), ahead)))
        left = left[left >= 1 / MAX_GROWTH]
        ahead, hi = ahead[: len(left) - 1], max(grid.before[i - 1 + len(left)], lo)
        if hi - lo > _MAX_WINDOW:
            raise LimitError(f"a lot can reach over {_MAX_WINDOW:,} pieces of demand")
        age = np.maximum(grid.period[lo:hi] + 1 - i, 0)
        made = grid.size[lo:hi] / left[age]
        rates = problem.holding._at(np.full_like(ahead, i), ahead).tolist()
        linear = np.array([0 if is_function(rate) else rate for rate in rates], dtype=float)
        held = made * np.append(0.0, np.cumsum(linear * left[:-1]))[age]

        starts = lo + np.flatnonzero(F[lo:hi] <= ceiling)
        inside = starts[:, None] <= np.arange(lo, hi)
        limit = np.minimum(F[lo + 1 : hi + 1] * (1 + TIE), ceiling)
        cost = np.where(inside, F[starts, None] + np.cumsum(inside * held, axis=1), np.inf)
        for a, rate in enumerate(rates):
            if is_function(rate) and (worth := (cost <= limit) & (age > a)).any():
                self.clock.check("the consecutive DP")
                stock = np.cumsum(inside * (made * (age > a)), axis=1)[worth] * left[a]
                sizes, back = np.unique(stock, return_inverse=True)
                cost[worth] += _call(rate, sizes, partial(problem.holding_cost, i, i + a))[back]
        worth = cost <= limit
        orders = np.cumsum(inside * made, axis=1)[worth]
        cost[worth] += _call(problem.tariff(i), orders, partial(problem.production_cost, i))
        return np.where(cost <= limit, cost, np.inf), starts

    def _waiting(self, i: int, lo: int) -> Array:
        """Return the backlog cost of period i with lo, lo + 1, … pieces served."""
        problem, grid = self.problem, self.grid
        waiting = np.arange(lo, grid.before[i])
        origin, size = grid.period[waiting] + 1, grid.size[waiting]
        if problem.backlog._is_linear:
            return _from_here_on(problem.backlog._at(origin, np.full_like(origin, i)) * size)[:-1]
        unserved = zip(
            origin.tolist(), ((grid.before[origin] - waiting) * size).tolist(), strict=True
        )
        own = np.array([problem.backlog_cost(k, i, q) for k, q in unserved], dtype=float)
        whole = np.where(waiting == grid.before[origin - 1], own, 0)
        return own + _from_here_on(whole)[1:]


def _from_here_on(terms: Array) -> Array:
    """Return the sum of the terms from each position on, ending with the empty sum."""
    return np.cumsum(np.append(terms, 0.0)[::-1])[::-1]


def _call(function: Any, quantities: Array, checked: Callable[[float], float]) -> Array:
    """Price positive quantities. `checked` is slower, and refuses a value that is no cost."""
    if isinstance(function, Tariff):
        return function(quantities)
    values = list(map(function, quantities.tolist()))
    costs = np.array(values) if set(map(type, values)) <= {int, float, np.float64} else None
    if costs is None or not (costs >= 0).all():
        costs = np.array(list(map(checked, quantities.tolist())))
    return costs.astype(float)

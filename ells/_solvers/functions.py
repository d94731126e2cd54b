"""The consecutive DP for costs that are functions, which no kernel can call.

Nothing is assumed of a function but that it is not negative. So the DP runs with ever wider
windows, and each plan's cost rules out, before any call, the blocks that cost more to carry.
"""

from collections.abc import Callable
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
    def __init__(self, problem: Problem, grid: grids.Grid, clock: Clock) -> None:
        self.problem, self.grid, self.clock = problem, grid, clock
        self.last_use, self.last_wait = reach.last_use(problem), reach.last_wait(problem)

    def run(self, width: int, ceiling: float) -> tuple[Array, list[Chain]]:
        """Return F and its plans, for lots that serve demands at most `width` periods away."""
        grid, size = self.grid, len(self.grid.size)
        F, chains = np.full(size + 1, np.inf), list[Chain]([None] * (size + 1))
        F[0], lo = 0, 0
        for i in range(1, self.problem.n + 1):
            if self.problem.tariff(i) is not None:
                self._take(i, lo, min(self.last_use[i - 1], i + width), F, chains, ceiling)
            if i == self.problem.n:
                break
            # Demand that still waits pays for this period, or its state is dropped.
            waiting = np.arange(lo, grid.before[i])
            origin = grid.period[waiting] + 1
            late = waiting[(self.last_wait[origin - 1] <= i) | (origin + width <= i)]
            lo = late[-1] + 1 if len(late) else lo
            F[lo : grid.before[i]] += self._waiting(i, lo)
            if not len(
                alive := np.flatnonzero(
                    F[lo : grid.before[min(i + width, -1 + len(grid.before))] + 1] <= ceiling
                )
            ):
                F[-1] = np.inf
                break
            lo += alive[0]
            self.clock.check("the consecutive DP")
        return F, chains

    def _take(
        self, i: int, lo: int, last: int, F: Array, chains: list[Chain], ceiling: float
    ) -> None:
        """Let lot i serve any block from piece `lo` to the end of period `last`."""
        problem, grid = self.problem, self.grid
        ahead = np.arange(i, last)
        lot = np.full_like(ahead, i)
        left = np.cumprod(np.append(1.0, 1 - problem.loss_rate(lot, ahead)))
        left = left[left >= 1 / MAX_GROWTH]
        hi = grid.before[i - 1 + len(left)]
        if hi <= lo:
            return
        age = np.maximum(grid.period[lo:hi] + 1 - i, 0)
        made, rates = grid.size[lo:hi] / left[age], problem.holding._at(lot, ahead)[: len(left) - 1]
        curved = (
            [] if rates.dtype != object else list(np.flatnonzero(list(map(is_function, rates))))
        )
        linear = np.array(rates)
        linear[curved] = 0
        held = made * np.append(0.0, np.cumsum(linear.astype(float) * left[:-1]))[age]
        if hi - lo > _MAX_WINDOW:
            raise LimitError(f"a lot can reach over {_MAX_WINDOW:,} pieces of demand")
        # Row a and column b stand for the block from piece lo + a to piece lo + b.
        starts = np.flatnonzero(F[lo:hi] <= min(ceiling, np.finfo(float).max))
        inside = starts[:, None] <= np.arange(hi - lo)
        x = np.cumsum(inside * made, axis=1)
        cost = np.where(inside, F[lo + starts, None] + np.cumsum(inside * held, axis=1), np.inf)
        limit = np.minimum(F[lo + 1 : hi + 1] * (1 + TIE), min(ceiling, np.finfo(float).max))
        for a in curved:
            self.clock.check("the consecutive DP")
            rows, columns = np.nonzero((cost <= limit) & (age > a))
            stock = np.cumsum(inside * (made * (age > a)), axis=1)[rows, columns] * left[a]
            sizes, back = np.unique(stock, return_inverse=True)
            checked = lambda q, t=i + int(a): problem.holding_cost(i, t, q)  # noqa: E731
            cost[rows, columns] += _call(rates[a], sizes, checked)[back]
        worth = cost <= limit
        cost[~worth] = np.inf
        cost[worth] += _call(problem.tariff(i), x[worth], lambda q: problem.production_cost(i, q))
        least = cost.min(axis=0, initial=np.inf)
        better = np.flatnonzero(least <= limit)
        if len(better):
            best = lo + starts[np.argmax(cost[:, better] <= least[better] * (1 + TIE), axis=0)]
            for b, a in zip(better[::-1].tolist(), best[::-1].tolist(), strict=True):
                chains[lo + b + 1] = i, a, chains[a]
            F[lo + better + 1] = least[better]

    def _waiting(self, i: int, lo: int) -> Array:
        """Return the backlog cost of period i with lo, lo + 1, … pieces served."""
        problem, grid = self.problem, self.grid
        waiting = np.arange(lo, grid.before[i])
        origin, size = grid.period[waiting] + 1, grid.size[waiting]
        if problem.backlog._is_linear:
            return np.cumsum((problem.backlog._at(origin, np.full_like(origin, i)) * size)[::-1])[
                ::-1
            ]
        unserved = (grid.before[origin] - waiting) * size
        own = np.array(
            [
                problem.backlog_cost(k, i, q)
                for k, q in zip(origin.tolist(), unserved.tolist(), strict=True)
            ],
            float,
        )
        whole = np.where(waiting == grid.before[origin - 1], own, 0)
        return own + np.append(np.cumsum(whole[::-1])[::-1][1:], 0)[: len(own)]


def _call(function: Any, quantities: Array, checked: Callable[[float], float]) -> Array:
    """Price positive quantities. `checked` is slower, and refuses a value that is no cost."""
    if isinstance(function, Tariff):
        return function(quantities)
    values = list(map(function, quantities.tolist()))
    costs = np.array(values) if set(map(type, values)) <= {int, float, np.float64} else None
    if costs is None or not (costs >= 0).all():
        costs = np.array(list(map(checked, quantities.tolist())))
    return costs.astype(float)

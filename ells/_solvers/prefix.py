"""F_0 for paid lots that differ: a linear program in which the prefix is a parameter.

Within one period its value is convex and piecewise linear, and two tangents meet at a corner
unless a third piece lies between them.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells._model.problem import Problem
from ells._solvers import paid, reach
from ells._solvers.limits import Clock, LimitError
from ells._solvers.linear import Model, is_solved


class _Corner(NamedTuple):
    t: int
    """The period, from 0. All earlier demand is served, and `offset` units of its own."""
    offset: float
    cost: float
    slope: float
    shares: Array


class Prefix:
    """The corners of F_0, from the demand that cannot wait for an order to the most served."""

    def __init__(self, problem: Problem, netting: paid.Netting, clock: Clock) -> None:
        self._demand = d = problem.demand
        self._clock = clock
        self.periods = max((t for _, t in netting.deliveries), default=1)
        """The periods that paid lots can serve."""
        self.served = served = np.zeros(self.periods)
        """The most that they can serve in each."""
        for (_, t), quantity in netting.deliveries.items():
            served[t - 1] = served[t - 1] + quantity if netting.demand[t - 1] else d[t - 1]
        self._build(problem)
        self._wait = _wait_for_an_order(problem, self.periods)
        start = int(np.flatnonzero((self._wait == np.inf) & (served > 0)).max(initial=-1))
        for t in range(start):
            self._highs.changeRowBounds(t, d[t] > 0, d[t] > 0)
        self._corners = [self._solve(max(start, 0), served[start] if start >= 0 else 0.0)]
        for t in range(start + 1, self.periods):
            if served[t] > 0:
                left = self._corners[-1]._replace(t=t, offset=0.0, slope=np.nan)
                self._refine(left, self._solve(t, served[t]))
                self._highs.changeRowBounds(t, 1, 1)

    @property
    def start(self) -> list[tuple[int, float, float, float, float]]:
        """F_0 in the form that the exact DP starts from."""
        a = self._corners[0]
        pieces = [(a.t, a.offset, a.offset, a.cost, a.cost)]
        for b in self._corners[1:]:
            pieces.append((b.t, a.offset if a.t == b.t else 0.0, b.offset, a.cost, b.cost))
            a = b
        return pieces

    @property
    def regret(self) -> float:
        """The most that netting can cost over the best use of the stock.

        Demand that is left to new orders at least waits for the first of them.
        """
        waited = np.cumsum([0.0] + [self._wait[t] * (hi - lo) for t, lo, hi, *_ in self.start[1:]])
        net = np.array([corner.cost for corner in self._corners]) - waited
        return float(net[-1] - net.min()) if net[-1] - net.min() > 1e-12 * self.scale else 0.0

    def deliveries(self, t: int, offset: float) -> paid.Deliveries:
        """Return the cheapest way to serve all demand up to a point."""
        target = np.append(self.served[:t], offset)[: self.periods]
        k = bisect_left(self._corners, (t, offset), key=lambda corner: corner[:2])
        b = self._corners[min(k, len(self._corners) - 1)]
        shares = b.shares
        if 0 < k < len(self._corners):
            a = self._corners[k - 1]
            lo = a.offset if a.t == b.t else 0.0
            weight = (offset - lo) / (b.offset - lo) if b.t == t else 0.0
            shares = (1 - weight) * a.shares + weight * b.shares
        used = np.flatnonzero((shares > 1e-13) & (self._period < len(target)))
        period, sent = self._period[used], shares[used] * self._most[used]
        total = np.bincount(period, sent)[period]
        # Meet each demand exactly, unless that would overdraw a lot.
        exact = sent / total * target[period]
        sent = np.where((exact - sent) / self._limit[used] < 1e-10, exact, sent)
        if (
            abs(np.bincount(period, sent, len(target)) - target)
            > 5e-10 * self._demand[: len(target)]
        ).any():
            raise LimitError("the use of opening stock and receipts is lost in rounding")
        keys = zip(self._origin[used].tolist(), (period + 1).tolist(), strict=True)
        return dict(zip(keys, sent.tolist(), strict=True))

    def _build(self, problem: Problem) -> None:
        model, columns, idle = Model(), [], 0.0
        served = model.rows(self.periods, 0, 0)
        for i, lot in paid.lots(problem, problem.n).items():
            # A variable is a share of the most that the lot could send, so no coefficient is large.
            t = lot.period[lot.period <= self.periods] - 1
            growth, price = (
                values[: len(t)] / problem.demand[t] for values in (lot.made, lot.cost)
            )
            limit = problem._paid_lots[i] / growth
            most = np.minimum(self.served[t], limit)
            share = model.columns(most * price, np.inf)
            model.enter(served[t], share, most / self.served[t])
            model.at_most(1, (most / limit, share))
            columns.append((np.full(len(t), i), t, limit, most, most * price))
            idle += lot.idle_cost
        self._origin, self._period, self._limit, self._most, costs = map(
            np.concatenate, zip(*columns, strict=True)
        )
        self.scale = max(idle, costs.max(initial=0)) or 1.0
        """The size of the costs in F_0, against which rounding is judged."""
        self._unit = self.scale / 1e4
        self._highs = model.highs(self._unit, offset=idle)
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("dual_feasibility_tolerance", 1e-10)

    def _solve(self, t: int, offset: float) -> _Corner:
        self._clock.check("the plan for opening stock and receipts")
        share = offset / self.served[t] if offset else 0.0
        self._highs.changeRowBounds(t, share, share)
        self._highs.run()
        if not is_solved(self._highs):
            raise LimitError(f"the stock that is left in period {t + 1} is lost in rounding")
        solution = self._highs.getSolution()
        slope = solution.row_dual[t] * self._unit / (self.served[t] or 1.0)
        cost = self._highs.getObjectiveValue() * self._unit
        return _Corner(t, float(offset), cost, slope, np.array(solution.col_value))

    def _refine(self, a: _Corner, b: _Corner) -> None:
        """Add the corners after a, up to and including b."""
        width, near = b.offset - a.offset, 1e-12 * self.scale
        if (below := a.cost - (b.cost - b.slope * width)) > near:
            a = self._solve(a.t, a.offset) if np.isnan(a.slope) else a
            meet = below / (b.slope - a.slope) if b.slope > a.slope else 0.0
            if 1e-10 * width < meet < (1 - 1e-10) * width:
                middle = self._solve(a.t, a.offset + meet)
                if middle.cost - (a.cost + a.slope * meet) > near:
                    self._refine(a, middle)
                    return self._refine(middle, b)
                self._corners.append(middle)
        self._corners.append(b)


def _wait_for_an_order(problem: Problem, periods: int) -> Array:
    """Return what a unit of each demand pays to wait for the first open period."""
    first = int(np.append(np.flatnonzero(reach.open_periods(problem)), problem.n)[0]) + 1
    wait = np.where(np.arange(1, problem.n + 1) < first, np.inf, 0.0)
    if first <= problem.n:
        lot = reach.arcs(problem, first, first, reach.waiting_for(first, reach.last_wait(problem)))
        wait[lot.period - 1] = lot.cost / lot.made
    return wait[:periods]

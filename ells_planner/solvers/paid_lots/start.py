"""F_0 for paid lots that differ: a linear program in which the prefix is a parameter.

Within one period its value is convex and piecewise linear, and two tangents meet at a corner
unless a third piece lies between them.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array, first_true
from ells_planner.solvers.common.arcs import arcs
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock, LimitError
from ells_planner.solvers.common.linear import Model, is_solved
from ells_planner.solvers.paid_lots.netting import Deliveries, Netting, trimmed
from ells_planner.solvers.paid_lots.shares import add_paid_lots


class Piece(NamedTuple):
    """Between the offsets `lo` and `hi` into period t, from 0, F_0 runs from `left` to `right`."""

    t: int
    lo: float
    hi: float
    left: float
    right: float


class _Corner(NamedTuple):
    t: int
    """The period, from 0. All earlier demand is served, and `offset` units of its own."""
    offset: float
    cost: float
    slope: float
    shares: Array


class Start:
    """The corners of F_0, from the demand that cannot wait for an order to the most served."""

    def __init__(self, instance: Instance, netting: Netting, clock: Clock) -> None:
        self._demand = d = instance.demand
        self._instance, self._clock = instance, clock
        self.periods = max((t for _, t in netting.deliveries), default=1)
        """The periods that paid lots can serve."""
        self.served = served = np.zeros(self.periods)
        """The most that they can serve in each."""
        for (_, t), quantity in netting.deliveries.items():
            if netting.demand[t - 1]:
                served[t - 1] += quantity
            else:
                served[t - 1] = d[t - 1]
        self._build(instance)
        self._wait = _wait_for_an_order(instance, self.periods)
        cannot_wait = np.flatnonzero((self._wait == np.inf) & (served > 0))
        first_free = 0
        if len(cannot_wait):
            last = int(cannot_wait[-1])
            for t in np.flatnonzero(d[:last]).tolist():
                self._highs.changeRowBounds(t, 1, 1)
            self._corners = [self._solve(last, served[last])]
            first_free = last + 1
        else:
            self._corners = [self._solve(0, 0.0)]
        for t in range(first_free, self.periods):
            if served[t] > 0:
                left = self._corners[-1]._replace(t=t, offset=0.0, slope=np.nan)
                self._refine(left, self._solve(t, served[t]))
                self._highs.changeRowBounds(t, 1, 1)

    @property
    def pieces(self) -> list[Piece]:
        """F_0 in the form that the exact DP starts from: a point, and then pieces."""
        a = self._corners[0]
        pieces = [Piece(a.t, a.offset, a.offset, a.cost, a.cost)]
        for b in self._corners[1:]:
            lo = a.offset if a.t == b.t else 0.0
            pieces.append(Piece(b.t, lo, b.offset, a.cost, b.cost))
            a = b
        return pieces

    @property
    def regret(self) -> float:
        """The most that netting can cost over the best use of the stock.

        Demand that is left to new orders at least waits for the first of them.
        """
        waiting = [self._wait[piece.t] * (piece.hi - piece.lo) for piece in self.pieces[1:]]
        net = np.array([corner.cost for corner in self._corners]) - np.cumsum([0.0, *waiting])
        regret = float(net[-1] - net.min())
        return regret if regret > 1e-12 * self.scale else 0.0

    def deliveries(self, t: int, offset: float) -> Deliveries:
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
        used = np.flatnonzero((shares > 1e-13) & (self._arcs.period <= len(target)))
        period, sent = self._arcs.period[used] - 1, shares[used] * self._arcs.most[used]
        total = np.bincount(period, sent)[period]
        # Meet each demand exactly, unless that would overdraw a lot.
        exact = sent / total * target[period]
        sent = np.where((exact - sent) / self._arcs.reach[used] < 1e-10, exact, sent)
        error = abs(np.bincount(period, sent, len(target)) - target)
        if (error > 5e-10 * self._demand[: len(target)]).any():
            raise LimitError("the use of opening stock and receipts is lost in rounding")
        keys = zip(self._arcs.origin[used].tolist(), (period + 1).tolist(), strict=True)
        return trimmed(self._instance, dict(zip(keys, sent.tolist(), strict=True)))

    def _build(self, instance: Instance) -> None:
        model = Model()
        self._arcs = add_paid_lots(model, instance, self.served, model.rows(self.periods, 0, 0))
        self.scale = max(model.fixed_cost, self._arcs.cost.max(initial=0)) or 1.0
        """The size of the costs in F_0, against which rounding is judged."""
        self._unit = self.scale / 1e4
        self._highs = model.highs(self._unit)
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
        below = a.cost - (b.cost - b.slope * width)  # How far b's tangent passes below a.
        if below > near:
            if np.isnan(a.slope):
                a = self._solve(a.t, a.offset)
            meet = below / (b.slope - a.slope) if b.slope > a.slope else 0.0
            if 1e-10 * width < meet < (1 - 1e-10) * width:
                middle = self._solve(a.t, a.offset + meet)
                if middle.cost - (a.cost + a.slope * meet) > near:
                    self._refine(a, middle)
                    self._refine(middle, b)
                    return
                self._corners.append(middle)
        self._corners.append(b)


def _wait_for_an_order(instance: Instance, periods: int) -> Array:
    """Return what a unit of each demand pays to wait for the first open period."""
    wait = np.full(instance.n, np.inf)
    first = first_true(instance.is_open)
    if first is not None:
        wait[first:] = 0.0
        lot = arcs(instance, first + 1, first + 1)
        wait[lot.period - 1] = lot.cost / lot.made
    return wait[:periods]

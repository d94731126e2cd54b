"""Improve a plan and a lower bound, by the stock DP and then by HiGHS, until they meet."""

import math
from dataclasses import dataclass, field

import numpy as np

from ells._model.numbers import Array
from ells._model.plan import Plan
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock, LimitError
from ells_planner.solvers.highs import watch
from ells_planner.solvers.highs.search import TOLERANCE
from ells_planner.solvers.highs.worker import Job
from ells_planner.solvers.ordering import ageing, allot, follow, simple, sizes
from ells_planner.solvers.ordering.detail import Detail
from ells_planner.solvers.ordering.highs_flows import cell_count
from ells_planner.solvers.ordering.highs_model import OrderModel
from ells_planner.solvers.ordering.program import StockDP
from ells_planner.solvers.ordering.trace import best_path

MAX_CELLS = 200_000
"""The most ages of stock and backlog, over all periods, that the DP or HiGHS tells apart."""

_FEWEST_PIECES, _MOST_PIECES = 256, 16_384
"""The pieces that a function may have, in the first run of the DP and in the last."""

_FEW_AGES = 10
"""With more ages than this, the DP first tries to do without them."""

_TINY = 8
"""Up to this many periods, HiGHS needs no help."""

_SHORT = 100
"""Up to this many periods, the DP starts finer, and settles which periods order for HiGHS."""

_CLOSE = 0.002
"""On a longer horizon HiGHS rarely narrows a gap this small, so it gets little time."""

_CELLS_A_SECOND = 20_000
"""HiGHS gets no bound from a larger model in the time, so it is not started."""


@dataclass
class Improver:
    """The best plan so far, the method that found it, and the best lower bound."""

    instance: Instance
    gap: float
    plan: Plan | None = None
    method: str = "quick"
    bound: float = 0.0
    """Infinite once it is proved that there is no plan."""
    obstacle: str = ""
    """Why the gap is not closed."""
    settled: dict[int, bool] = field(default_factory=dict)
    """For some periods, whether the best plan so far and every better one order in it."""

    @property
    def ceiling(self) -> float:
        return math.inf if self.plan is None else self.plan.cost

    @property
    def is_done(self) -> bool:
        return self.bound * (1 + max(self.gap, TOLERANCE)) >= self.ceiling

    def run(self, clock: Clock, use_dp: bool = True) -> None:
        self.plan = simple.simple_plan(self.instance)
        self.bound = simple.simple_bound(self.instance)
        out_of_time = f"the gap was not closed within the time limit of {clock.limit:g} s"
        self.obstacle = out_of_time
        if use_dp and self.bound * (1 + TOLERANCE) < self.ceiling:  # Whatever the gap, once.
            self._run_dp(clock)
        if use_dp and self.instance.n > _SHORT and self.ceiling <= self.bound * (1 + _CLOSE):
            clock = clock.share(0.1)
            self.obstacle = "HiGHS did not close the small gap in a tenth of the time that was left"
        while not self.is_done and self._run_highs(clock):
            pass
        if not use_dp and self.plan is None and not self.is_done:  # Any plan is better than none.
            self._run_dp(clock.with_overtime())

    def _offer(self, plan: Plan | None, method: str) -> None:
        if plan is None:
            return
        if plan.cost < self.ceiling * (1 - 1e-11):
            self.plan, self.method = plan, method
        elif plan.cost <= self.ceiling * (1 + 1e-11) and self.method == "quick":
            self.method = method

    def _raise_bound(self, bound: float) -> None:
        if bound <= self.ceiling * (1 + TOLERANCE):  # Or else the plan refutes it.
            self.bound = max(self.bound, bound)

    def _offer_orders(self, orders: Array, lost: Array, method: str, clock: Clock) -> None:
        """Offer the best plan with these orders, or if they fall short, with a few more."""
        instance = self.instance
        orders = sizes.made_whole(orders, instance.rules.pack)
        plan = follow.as_given(instance, orders, lost)
        self._offer(plan, method)
        if self.is_done:
            return
        cheapest = allot.cheapest(instance, orders, self._scale(), clock)
        self._offer(cheapest, method)
        if self.is_done or clock.left < 0:
            return
        mended = follow.topped_up(instance, orders, lost)
        self._offer(mended, method)
        if mended is not None and not np.allclose(mended.orders, orders):
            self._offer(allot.cheapest(instance, mended.orders, self._scale(), clock), method)

    def _scale(self) -> float:
        """Return a cost of the size of the optimum."""
        if self.plan is not None:
            return self.plan.cost
        return 10 * self.bound or 1.0

    # The stock DP.

    def _run_dp(self, clock: Clock) -> None:
        """Run it in ever more detail, for as long as the detail is what keeps the gap open."""
        instance = self.instance
        if instance.n * ageing.waiting_ages(instance) > 10 * MAX_CELLS:
            return
        ages = ageing.stock_ages(instance)
        is_fine = instance.n <= _SHORT and self.gap < 1e-4
        detail: Detail | None = Detail(
            tracks_age=ages == 1 or (ages <= _FEW_AGES and instance.n * ages <= MAX_CELLS),
            tracks_oldest=False,
            pieces=8 * _FEWEST_PIECES if is_fine else _FEWEST_PIECES,
            error=0.0,
            reach=self._first_reach(),
            growth=simple.carrying(instance) / 8,
        )
        share = 0.9
        while detail is not None:
            try:
                detail = self._try_dp(detail, clock.share(share))
            except LimitError:
                return
            if self.is_done:
                return
            share = 0.8

    def _try_dp(self, detail: Detail, clock: Clock) -> Detail | None:
        """Run the DP once, and return the detail that is worth trying next."""
        instance, before = self.instance, self.bound
        error = max(min(self.gap, 0.01) / 8, 1e-10) * max(self.bound, self._scale() / 100)
        detail = detail._replace(error=error / instance.n)
        dp = StockDP(instance, detail, self.ceiling, clock)
        bound = dp.solve(clock.share(0.75))
        self._raise_bound(bound)
        if bound == math.inf:
            return None
        path = best_path(dp, clock)
        self._offer_orders(path.orders, path.lost, "stock", clock)
        if self.bound > self.ceiling * (1 + TOLERANCE):
            self.bound = before
        cells = instance.n * ageing.stock_ages(instance)
        if not detail.tracks_age and cells <= MAX_CELLS:
            return detail._replace(tracks_age=True)
        could_track_oldest = dp.recursion.store.can_track_oldest and not detail.tracks_oldest
        if could_track_oldest and cells * ageing.stock_ages(instance) <= MAX_CELLS:
            return detail._replace(tracks_oldest=True)
        if (dp.coarsener.was_cut or path.peak > detail.reach) and detail.pieces < _MOST_PIECES:
            reach = detail.reach
            if path.peak > reach:
                reach = max(4 * reach, 2 * path.peak)
            return detail._replace(pieces=8 * detail.pieces, reach=reach)
        if _TINY < instance.n <= _SHORT and not self.is_done:
            self._settle(dp, clock.share(0.6))
        return None

    def _settle(self, dp: StockDP, clock: Clock) -> None:
        """Find the periods in which any plan that differs from the best so far costs more."""
        if self.plan is None:
            return
        is_free = self.instance.is_open & (self.instance.rules.received == 0)
        for t in np.flatnonzero(is_free).tolist():
            orders = bool(self.plan.orders[t] > 0)
            if dp.bound_if(t, arrives=not orders, clock=clock) > self.ceiling:
                self.settled[t] = orders

    def _first_reach(self) -> float:
        """Return a stock that a good plan is unlikely to exceed."""
        instance = self.instance
        rules = instance.rules
        breaks = [curve.segments[-1].start for curve in instance.order_curves]
        loads = [curve.capacity for curve in instance.order_curves if curve.freight]
        economic = simple.cycle(instance) * instance.demand.mean()
        order = max(economic, sizes.peak(instance), rules.pack, *breaks, *loads)
        opening = sum(quantity for _, quantity in ageing.opening_stock(instance))
        return float(3 * order + rules.safety.max() + opening)

    # HiGHS.

    def _run_highs(self, clock: Clock) -> bool:
        """Run HiGHS once, and say whether it should run again at a better scale."""
        instance, size = self.instance, cell_count(self.instance)
        if size > MAX_CELLS:
            self.obstacle = f"HiGHS would need {size:,} ages of stock, and takes {MAX_CELLS:,}"
            return False
        if size > clock.left * _CELLS_A_SECOND:
            return False
        ceiling, scale = self.ceiling, self._scale()
        order_model = OrderModel(instance, ceiling, self.settled)
        if not order_model.model.size:  # Nothing is on hand or on offer, so there is no choice.
            self.bound = ceiling
            return False
        enough = ceiling / (1 + self.gap) if self.gap else math.inf
        job = Job(order_model.model, 0.0, scale, max(self.gap, TOLERANCE / 10), enough)
        outcome = watch.solve(job, clock.share(0.9))
        flows = order_model.flows
        if outcome.solutions:
            solution = outcome.solutions[0]
            orders, lost = order_model.orders(solution), flows.values(solution, flows.lost)
            self._offer_orders(orders, np.minimum(lost, instance.demand), "milp", clock)
        for solution in outcome.solutions:
            orders = sizes.made_whole(order_model.orders(solution), instance.rules.pack)
            self._offer(follow.checked(instance, flows.deliveries(solution), orders), "milp")
        if self.ceiling < scale / 100:
            return True  # Its tolerances were set for a far dearer plan, so its bound is no proof.
        if order_model.is_reliable:
            self._raise_bound(math.inf if outcome.is_infeasible else outcome.bound)
        if outcome.is_finished:
            self.obstacle = "the numbers differ too much in size for HiGHS to close the gap"
        has_first_plan = ceiling == math.inf and self.plan is not None
        return has_first_plan and outcome.is_finished  # Its cost limits the orders to try.

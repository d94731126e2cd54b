"""Improve a plan and a lower bound, by the stock DP and then by HiGHS, until they meet."""

import math
from dataclasses import dataclass

import numpy as np

from ells._model.numbers import Array
from ells._model.plan import Plan
from ells._solvers.common.instance import Instance
from ells._solvers.common.limits import Clock, LimitError
from ells._solvers.highs import watch
from ells._solvers.highs.search import TOLERANCE
from ells._solvers.highs.worker import Job
from ells._solvers.ordering import ageing, allot, follow, simple, sizes
from ells._solvers.ordering.flows import cell_count
from ells._solvers.ordering.program import Detail, StockDP
from ells._solvers.ordering.rows import Formulation

MAX_CELLS = 200_000
"""The most ages of stock and backlog, over all periods, that the DP or HiGHS tells apart."""

_PIECES = (256, 2048, 16_384)
"""The most pieces in a function, in each run of the DP."""

_FEW_AGES = 10
"""With more ages than this, the DP first tries to do without them."""

_CELLS_A_SECOND = 20_000
"""HiGHS gets no bound from a larger model in the time, so it is not started."""


@dataclass
class Search:
    """The best plan so far, the method that found it, and the best lower bound."""

    instance: Instance
    gap: float
    plan: Plan | None = None
    method: str = "quick"
    bound: float = 0.0
    """Infinite once it is proved that there is no plan."""
    obstacle: str = ""
    """Why the gap is not closed."""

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
        if use_dp:
            self._run_dp(clock)
        while not self.is_done and self._run_highs(clock):
            pass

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
        instance, reach = self.instance, self._first_reach()
        ages = ageing.stock_ages(instance)
        if instance.n * ageing.waiting_ages(instance) > 10 * MAX_CELLS:
            return
        can_track_age = ages == 1 or instance.n * ages <= MAX_CELLS
        try:
            if ages > _FEW_AGES or not can_track_age:
                self._try_dp(False, _PIECES[0], reach, clock.share(0.9))
            share = 0.9
            for pieces in _PIECES:
                if not can_track_age or not self._try_dp(True, pieces, reach, clock.share(share)):
                    return
                reach, share = 4 * reach, 0.5
        except LimitError:
            return

    def _try_dp(self, tracks_age: bool, pieces: int, reach: float, clock: Clock) -> bool:
        """Run the DP once, and say whether more detail might help."""
        if self.is_done:
            return False
        instance = self.instance
        error = max(self.gap / 4, 1e-10) * max(self.bound, self._scale() / 100) / instance.n
        detail = Detail(tracks_age, pieces, error, reach, simple.carrying(instance) / 8)
        dp = StockDP(instance, detail, self.ceiling, clock.share(0.75))
        if dp.bound == math.inf:
            self._raise_bound(dp.bound)
            return False
        before = self.bound
        self._raise_bound(dp.bound)
        path = dp.path(clock)
        self._offer_orders(path.orders, path.lost, "stock", clock)
        if self.bound > self.ceiling * (1 + TOLERANCE):
            self.bound = before
        return dp.was_cut or path.peak > reach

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
        formulation = Formulation(instance, ceiling)
        if not formulation.model.size:  # Nothing is on hand or on offer, so there is no choice.
            self.bound = ceiling
            return False
        enough = ceiling / (1 + self.gap) if self.gap else math.inf
        job = Job(formulation.model, 0.0, scale, max(self.gap, TOLERANCE / 10), enough)
        outcome = watch.solve(job, clock.share(0.9))
        flows = formulation.flows
        for solution in outcome.solutions[:1]:
            orders, lost = formulation.orders(solution), flows.values(solution, flows.lost)
            self._offer_orders(orders, np.minimum(lost, instance.demand), "milp", clock)
        for solution in outcome.solutions:
            orders = sizes.made_whole(formulation.orders(solution), instance.rules.pack)
            self._offer(follow.checked(instance, flows.deliveries(solution), orders), "milp")
        if self.ceiling < scale / 100 or (ceiling == math.inf and not formulation.is_reliable):
            return self.plan is not None  # Its tolerances were set for a far dearer plan.
        if formulation.is_reliable:
            self._raise_bound(math.inf if outcome.is_infeasible else outcome.bound)
        if outcome.is_finished:
            self.obstacle = "the numbers differ too much in size for HiGHS to close the gap"
        return ceiling == math.inf and self.plan is not None and outcome.is_finished

"""The steps of one period, each of which turns the cost after it into the cost before it.

In the order of time: older stock is handed over to a lot that arrives, the lot's order is added,
`max_stock` is checked, sales are lost, stock is dropped, and the period is served and paid for.
Each cost is a function of the stock at that point. Periods count from 0.
"""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.ordering import piecewise, sizes
from ells_planner.solvers.ordering.detail import Detail
from ells_planner.solvers.ordering.labels import Arrival, Handover, Labels
from ells_planner.solvers.ordering.piecewise import NOWHERE, Function, PackedSegment
from ells_planner.solvers.ordering.store import EMPTY, Store


class Serving(NamedTuple):
    """The cost from a period on, at three points after its arrivals."""

    before_lost_sales: Function
    before_drop: Function
    before_demand: Function


class Recursion:
    """The steps for one problem, in one detail. No plan of interest costs more than `ceiling`."""

    def __init__(self, instance: Instance, detail: Detail, ceiling: float) -> None:
        self.instance, self._detail = instance, detail
        self.store = Store(instance, detail.tracks_age)
        self._largest = sizes.largest_orders(instance, ceiling)
        self.labels = Labels(instance, self.store, self._largest, detail)
        self._origins = None
        """The stock at the start of each period if nothing is ordered, where packs are all that
        can change it."""
        rules = instance.rules
        counts_packs = rules.pack and rules.lost_sale == math.inf and self.store.keeps_every_unit
        # A point is kept as a piece as wide as the slack, which floats must be able to resolve.
        rounding = 64 * math.ulp(detail.reach + rules.pack)
        if counts_packs and rounding < self.store.slack < rules.pack / 8:
            opening = sum(lot.quantity for lot in self.labels.opening)
            self._origins = opening + np.append(0.0, np.cumsum(rules.received - instance.demand))

    def reachable(self, t: int, cost: Function) -> Function:
        """Keep a cost only at the stocks that period t can start with, if they are few."""
        if self._origins is None:
            return cost
        pack, reach, origin = self.instance.rules.pack, self._detail.reach, self._origins[t]
        first = math.floor((max(self.store.floor[t], -reach) - origin) / pack)
        last = math.ceil((reach - origin) / pack)
        if last - first > self._detail.pieces / 2:
            return cost
        points = origin + pack * np.arange(first, last + 1.0)
        return piecewise.only_at(cost, points, self.store.slack / 2)

    # The choices. None stands for no choice.

    def orders(self, t: int, handover: Handover) -> list[PackedSegment]:
        least, most = self.labels.order_range(t, handover)
        most = min(most, float(self._largest[t]))
        offers = sizes.offers(self.instance, t, least, most, self._detail)
        if self.instance.rules.received[t] and least <= 0 <= most:
            return [PackedSegment(0.0, 0.0, 0.0, 0.0), *offers]
        return offers

    def lost_sales(self, t: int) -> PackedSegment | None:
        price, demand = self.instance.rules.lost_sale, float(self.instance.demand[t])
        if price == math.inf or not demand:
            return None
        return PackedSegment(0.0, demand, 0.0, price)

    def drops(self, t: int, age: int) -> PackedSegment | None:
        if not self.store.drops_always:
            return None
        return PackedSegment(-math.inf, 0.0, 0.0, -self.store.drop_price(t, age))

    def drops_on(self, arrival: Arrival) -> PackedSegment | None:
        if arrival.age == EMPTY or not self.store.drops_on_arrival:
            return None
        return PackedSegment(-math.inf, 0.0, 0.0, -arrival.drop_price)

    def useful_part(self, t: int, arrival: Arrival) -> Array | None:
        """Return the move from older stock to what it is worth in units of the new lot."""
        if arrival.age == EMPTY or not self.store.oldest:
            return None
        return self.store.handover(t, arrival.age, arrival.new_age)

    # The costs, from the end of a period back to its start.

    def serving(self, t: int, age: int, next_period: Function) -> Serving:
        floor = float(self.store.floor[t])
        before_demand = piecewise.compose(next_period, self.store.period(t, age))
        before_drop, drops = before_demand, self.drops(t, age)
        if drops is not None:
            before_drop = piecewise.after_best(before_demand, drops, floor)
        before_lost_sales, lost_sales = before_drop, self.lost_sales(t)
        if lost_sales is not None:
            before_lost_sales = piecewise.after_best(before_drop, lost_sales, floor)
        return Serving(before_lost_sales, before_drop, before_demand)

    def within_max_stock(self, t: int, serving: Serving) -> Function:
        most = float(self.instance.rules.max_stock[t])
        if most == math.inf:
            return serving.before_lost_sales
        return piecewise.within(serving.before_lost_sales, -math.inf, most + self.store.slack)

    def with_no_arrival(self, t: int, serving: Serving) -> Function:
        if self.store.drops_always:  # The stock may be overstated until it is dropped.
            return serving.before_lost_sales
        return self.within_max_stock(t, serving)

    def before_order(
        self,
        t: int,
        handover: Handover,
        serving: Serving,
        trim: Callable[[Function], Function],
        clock: Clock,
    ) -> Function:
        """Return the cost if a lot arrives, by the stock that has been handed over to it."""
        stocked = self.within_max_stock(t, serving)
        received, floor = float(self.instance.rules.received[t]), float(self.store.floor[t])
        if received:
            stocked = piecewise.lower(NOWHERE, stocked, received, 0.0, floor)
        best = NOWHERE
        for steps in self.orders(t, handover):
            clock.check("the stock DP")
            best = trim(piecewise.after_best(stocked, steps, floor, best, trim))
        return best

    def handed_over(self, t: int, arrival: Arrival, after: Mapping[Handover, Function]) -> Function:
        """Return the cost if a lot arrives, by the older stock that is not dropped."""
        useful = whole = with_deadline = NOWHERE
        for way in arrival.handovers:
            if way.keeps_deadline:
                with_deadline = piecewise.least(with_deadline, after[way])
            elif way.is_whole:
                whole = piecewise.least(whole, after[way])
            else:
                useful = piecewise.least(useful, after[way])
        move = self.useful_part(t, arrival)
        if move is not None:
            useful = piecewise.compose(useful, move)
        best = piecewise.least(useful, whole)
        if arrival.most < math.inf:
            best = piecewise.within(best, -math.inf, arrival.most)
        return piecewise.least(best, with_deadline)

    def before_handover(
        self, t: int, arrival: Arrival, after: Mapping[Handover, Function]
    ) -> Function:
        """Return the cost if a lot arrives, given the cost after each way of handing over."""
        best, drops = self.handed_over(t, arrival, after), self.drops_on(arrival)
        if drops is None:
            return best
        in_stock = piecewise.within(best, -self.store.slack, math.inf)
        return piecewise.after_best(in_stock, drops, float(self.store.floor[t]), best)

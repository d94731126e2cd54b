"""The model for HiGHS: `highs_flows`, and orders with a row for each of the supplier's rules."""

import math

import numpy as np

from ells._model.numbers import Array
from ells._model.tariffs import ROUNDING
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.highs.trucks import MAX_RATIO, Trucks
from ells_planner.solvers.ordering import ageing, simple, sizes
from ells_planner.solvers.ordering.highs_flows import StockFlows

_MAX_SPREAD = 1e5
"""HiGHS's word is no proof if the peak is this many times a quantity, or an order the peak.

It has proved false bounds at forty times this.
"""


class OrderModel:
    """The flows, and orders with their tariffs and rules. No plan of interest is above `ceiling`.

    `settled` says, for some periods, whether they order.
    """

    def __init__(self, instance: Instance, ceiling: float, settled: dict[int, bool]) -> None:
        self._instance = instance
        unit, rules = sizes.peak(instance), instance.rules
        largest = sizes.largest_orders(instance, ceiling)
        must_order = np.zeros(instance.n)
        for t, orders in settled.items():
            must_order[t] = orders
            if not orders:
                largest[t] = 0.0
        given = np.concatenate([instance.demand, rules.safety, list(instance.paid.values())])
        smallest = given[given > 0].min(initial=unit)
        is_reliable = max(largest.max() / unit, unit / smallest) <= _MAX_SPREAD
        largest = np.minimum(largest, MAX_RATIO * unit)
        self.flows = StockFlows(instance, rules.received, largest > 0)
        self.model = self.flows.model
        self.model.is_reliable = is_reliable
        self._add_orders(largest, ceiling)
        self.model.enter(self.model.rows(instance.n, must_order, 1)[:, None], self._pick, 1.0)
        self._add_links()
        if rules.pack:
            self._add_pack(largest)

    def _add_orders(self, largest: Array, ceiling: float) -> None:
        """Add a binary and a size for each segment, within the limits on an order, and trucks."""
        instance, model, unit = self._instance, self.model, self.flows.unit
        start, end, intercept, slope, *truck = simple.tariff_tables(instance)
        end = np.minimum(end, largest[:, None])
        is_affordable = intercept + slope * start <= 2 * ceiling
        exists = (start <= end * (1 + ROUNDING)) & (end > 0) & is_affordable
        end = np.maximum(start, end)
        self._pick = model.columns_where(exists, intercept, integer=True)
        self._size = model.columns_where(exists, slope * unit, end / unit)
        for limit, lower, upper in (start, 0, math.inf), (end, -math.inf, 0):
            rows = model.rows(int(exists.sum()), lower, upper)
            model.enter(rows, self._size[exists], 1.0)
            model.enter(rows, self._pick[exists], -limit[exists] / unit)
        self.model.enter(self.flows.balance[:, :1], self._size, -1.0)
        capacity, freight, fewest = (table[:, 0] for table in truck)
        trucks = Trucks(model, freight * (largest > 0), fewest, largest / capacity, math.inf)
        trucks.carry(self._pick, self._size, unit / capacity[:, None])

    def _add_links(self) -> None:
        """Add the rows: a new lot delivers only if it is ordered. They tighten the relaxation."""
        instance, flows = self._instance, self.flows
        is_new = instance.rules.received == 0
        is_new[0] &= 0 not in instance.paid
        period, age = np.nonzero(flows.sent >= 0)
        is_single = (age < flows.sent.shape[1] - 1) | ageing.expires(instance)
        keep = is_single & (age <= period) & is_new[np.maximum(period - age, 0)]
        self._link(flows.sent[period, age][keep], (period - age)[keep], period[keep])
        lot, age = np.nonzero(flows.late[:, :-1] >= 0)
        keep = is_new[lot]
        self._link(flows.late[lot, age][keep], lot[keep], (lot - age)[keep])

    def _link(self, columns: Array, lot: Array, period: Array) -> None:
        rows = self.model.rows(len(columns), upper=0)
        demand = self._instance.demand[period] / self.flows.unit
        self.model.enter(rows, columns, 1.0)
        self.model.enter(rows[:, None], self._pick[lot], -demand[:, None])

    def _add_pack(self, largest: Array) -> None:
        """Add the rows: an order is a whole number of packs, where they are few enough to count."""
        pack = self._instance.rules.pack
        lots = (largest > 0) & (largest <= MAX_RATIO * pack)
        count = self.model.columns(
            np.zeros(lots.sum()), np.ceil(largest[lots] / pack), integer=True
        )
        rows = self.model.rows(len(count), 0, 0)
        self.model.enter(rows, count, -1.0)
        self.model.enter(rows[:, None], self._size[lots], self.flows.unit / pack)

    def orders(self, solution: Array) -> Array:
        is_picked = np.append(solution, 0.0)[self._pick] > 0.5
        return (self.flows.values(solution, self._size) * is_picked).sum(axis=1)

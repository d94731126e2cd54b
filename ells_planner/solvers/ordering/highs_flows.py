"""The linear part of the model for HiGHS, with a row for each of the store's limits.

Stock flows from period to period by age, and so does demand that waits. From some age on, all
have the same rates and share a column, so the model grows with the horizon and not its square.
Quantities count in units of the peak demand, and periods from 0. A column of −1 is none.
"""

import math
from collections import defaultdict, deque
from collections.abc import Iterator

import numpy as np

from ells._model.cells import Cells, cells, totals
from ells._model.numbers import Array
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.linear import Model
from ells_planner.solvers.ordering import ageing, sizes

_LINKED_AGES = 16
"""Up to this age at least, a delivery is bounded by the binary of its own order."""


def cell_count(instance: Instance) -> int:
    """Return about how many ages of stock and backlog the model has, over all periods."""
    return instance.n * (_columns(instance, _LINKED_AGES) + ageing.waiting_ages(instance))


def _columns(instance: Instance, linked: int) -> int:
    if ageing.expires(instance):
        return ageing.stock_ages(instance)
    return max(ageing.stock_ages(instance), min(linked, instance.n), 2)


class StockFlows:
    """Stock, deliveries, backlog and lost sales, given the lots that arrive."""

    def __init__(self, instance: Instance, arriving: Array, may_order: Array) -> None:
        self._instance = instance
        self.unit = sizes.peak(instance)
        self.model = model = Model()
        demand = instance.demand / self.unit
        self._served = model.rows(instance.n, demand, demand)
        linked = _LINKED_AGES if may_order.any() else 2
        self._rates = ageing.by_age(instance, _columns(instance, linked))
        self._add_stock(arriving, may_order)
        self._add_backlog(linked)
        self._add_lost_sale()
        self._add_safety_stock()
        self._add_max_stock()

    def _table(self, exists: Array, cost: Array | float) -> Array:
        """Add a column for each true entry, at a cost a unit."""
        return self.model.columns_where(exists, cost * self.unit, math.inf)

    def _add_stock(self, arriving: Array, may_order: Array) -> None:
        """Add the rows: what is on hand at each age is sent, or left as stock."""
        instance, (holding, loss) = self._instance, self._rates
        inflow = np.zeros_like(loss)
        inflow[:, 0] = arriving
        for age, quantity in ageing.opening_stock(instance):
            inflow[0, min(age, self._rates.oldest)] += quantity
        enters = inflow > 0
        enters[:, 0] |= may_order
        exists = _reached(enters, loss < 1)
        self.stock = self._table(exists, holding)
        self.sent = self._table(exists & (instance.demand > 0)[:, None], 0.0)
        self.balance = np.full(exists.shape, -1)
        given = inflow[exists] / self.unit
        self.balance[exists] = self.model.rows(len(given), given, given)
        self.model.enter(self.balance, self.stock, 1.0)
        self.model.enter(self.balance, self.sent, 1.0)
        self.model.enter(_one_older(self.balance), self.stock[:-1], loss[:-1] - 1)
        self.model.enter(self._served[:, None], self.sent, 1.0)

    def _add_backlog(self, linked: int) -> None:
        """Add the rows: what has waited to each age is served by a lot that arrives, or waits."""
        instance = self._instance
        columns = ageing.waiting_ages(instance)
        self.waiting = self.late = np.full((instance.n, 2), -1)
        if not columns:
            return
        rates = ageing.waiting_rates(instance, max(columns, min(linked, instance.n), 2))
        enters = np.zeros(rates.shape, dtype=bool)
        enters[:, 0] = instance.demand > 0
        is_owed = _reached(enters, rates < math.inf)
        self.waiting = self._table(is_owed & (rates < math.inf), rates)
        is_owed[:, 0] = False
        self.late = self._table(is_owed & (self.balance[:, :1] >= 0), 0.0)
        rows = np.full(rates.shape, -1)
        rows[is_owed] = self.model.rows(int(is_owed.sum()), 0, 0)
        self.model.enter(_one_older(rows), self.waiting[:-1], -1.0)
        self.model.enter(rows, self.late, 1.0)
        rows[:, 0] = self._served
        self.model.enter(rows, self.waiting, 1.0)
        self.model.enter(self.balance[:, :1], self.late, 1.0)

    def _add_lost_sale(self) -> None:
        price = self._instance.rules.lost_sale
        self.lost = self._table((self._instance.demand > 0) & (price < math.inf), price)
        self.model.enter(self._served, self.lost, 1.0)

    def _add_safety_stock(self) -> None:
        least = self._instance.rules.safety / self.unit
        rows = self.model.rows(int((least > 0).sum()), lower=least[least > 0])
        self.model.enter(rows[:, None], self.stock[least > 0], 1.0)

    def _add_max_stock(self) -> None:
        most = self._instance.rules.max_stock / self.unit
        limited = most < math.inf
        rows = self.model.rows(int(limited.sum()), upper=most[limited])
        for columns in self.stock, self.sent, self.late:
            self.model.enter(rows[:, None], columns[limited], 1.0)

    def age_of_deliveries(self) -> Array:
        """Return costs for the columns that are least if the oldest stock goes first."""
        period, age = np.nonzero(self.sent >= 0)
        costs = np.zeros(self.model.size)
        costs[self.sent[period, age]] = -(age + 1) * (2 - period / self._instance.n)
        return costs

    def values(self, solution: Array, columns: Array) -> Array:
        found = np.append(solution, 0.0)[columns]
        return np.where(found > 1e-14, found, 0.0) * self.unit

    def deliveries(self, solution: Array) -> Cells:
        """Return a solution's deliveries, scaled to meet each demand that is not lost."""
        instance = self._instance
        found: dict[tuple[int, int], float] = {}
        for lot, period, quantity in [*self._on_time(solution), *self._served_late(solution)]:
            found[lot, period] = found.get((lot, period), 0.0) + quantity
        M = cells(found, instance.demand.dtype)
        wanted = np.maximum(instance.demand - self.values(solution, self.lost), 0.0)
        share = M.quantity / totals(M.period, M.quantity, instance.n)[M.period - 1]
        return Cells(M.origin, M.period, share * wanted[M.period - 1])

    def _on_time(self, solution: Array) -> Iterator[tuple[int, int, float]]:
        """Yield the lot, the period and the quantity of deliveries from stock, counting from 1."""
        last, kept = self._rates.oldest, 1 - self._rates.loss
        sent, stock = self.values(solution, self.sent), self.values(solution, self.stock)
        pools: defaultdict[int, _Pool] = defaultdict(_Pool)
        for age, quantity in ageing.opening_stock(self._instance):
            pools[min(age, last)].add(-age, quantity)
        for t in range(self._instance.n):
            pools[0].add(t + 1, sent[t, 0] + stock[t, 0])
            older: defaultdict[int, _Pool] = defaultdict(_Pool)
            for age in sorted(pools, reverse=True):
                for lot, quantity in pools[age].take(sent[t, age]):
                    yield lot, t + 1, quantity
                for lot, quantity in pools[age].take(stock[t, age] * (kept[t, age] > 0)):
                    older[min(age + 1, last)].add(lot, quantity * kept[t, age])
            pools = older

    def _served_late(self, solution: Array) -> Iterator[tuple[int, int, float]]:
        late, waiting = self.values(solution, self.late), self.values(solution, self.waiting)
        last, pool = late.shape[1] - 1, _Pool()
        for t in range(1, self._instance.n):
            for age in np.flatnonzero(late[t, :last]).tolist():
                yield t + 1, t - age + 1, late[t, age]
            pool.add(t - last + 1, waiting[t - 1, last - 1])
            for period, quantity in pool.take(late[t, last]):
                yield t + 1, period, quantity


class _Pool:
    """Lots, or demands, that share a column. The first in is the first out."""

    def __init__(self) -> None:
        self._entries: deque[tuple[int, float]] = deque()

    def add(self, origin: int, quantity: float) -> None:
        if quantity > 0:
            self._entries.append((origin, quantity))

    def take(self, quantity: float) -> Iterator[tuple[int, float]]:
        rounding = 1e-12 * quantity
        while quantity > rounding and self._entries:
            origin, left = self._entries.popleft()
            if left > quantity + rounding:
                self._entries.appendleft((origin, left - quantity))
            yield origin, min(left, quantity)
            quantity -= left


def _reached(enters: Array, goes_on: Array) -> Array:
    """Return, by period and age, where anything can be that enters at some of them."""
    reached = enters.copy()
    for t in range(1, len(reached)):
        before = reached[t - 1] & goes_on[t - 1]
        reached[t, 1:] |= before[:-1]
        reached[t, -1] |= before[-1]
    return reached


def _one_older(table: Array) -> Array:
    """Return, for each period but the last and each age, the entry that it passes on to."""
    ages = table.shape[1]
    return table[1:, np.minimum(np.arange(ages) + 1, ages - 1)]

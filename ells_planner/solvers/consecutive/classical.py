"""One setup and one unit price for all periods, rates that depend on age alone, and no backlog.

A younger lot is then never dearer by the unit. So each order serves a run of periods that starts
with its own, and a lot that a younger one has overtaken is never best again: Wagner and Whitin's
planning horizon. This takes one short loop a period.
"""

import math
from typing import NamedTuple

import numpy as np

from ells._model.cells import Cells
from ells._model.numbers import Array
from ells_planner.jit import inline, kernel
from ells_planner.solvers.common.carrying import BY_AGE, Carrying, rate
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import STEPS, TIE, Clock


class ByAgeTable(NamedTuple):
    """For a unit that is delivered at each age: the units to order, its holding, its whole cost."""

    made: Array
    carry: Array
    landed: Array


def is_classical(instance: Instance) -> bool:
    """Say whether this path fits tariffs and linear rates, and keeping stock costs anything."""
    if len(instance.curves) != 1 or not instance.is_open[instance.lead_time :].all():
        return False
    curve = instance.curves[0]
    if not curve.is_concave or len(curve.segments) != 1:
        return False
    if any(given.layout != BY_AGE for given in instance.rates):
        return False
    holding, loss, backlog = instance.rates
    if backlog.limit > 0 and backlog.values[0] < math.inf:
        return False
    return holding.values[0] + curve.segments[0].slope * loss.values[0] > 0


def solve_classical(instance: Instance, demand: Array, clock: Clock) -> tuple[float, Cells]:
    """Return the least cost of serving a demand that is zero in closed periods, and how."""
    n, line = instance.n, instance.curves[0].segments[0]
    setup, price = float(line.intercept), float(line.slope)
    table = ByAgeTable(np.empty(n), np.empty(n), np.empty(n))
    cost, lot = np.empty(n), np.empty(n, dtype=np.int64)
    state = 0, 0, 0, 0.0
    while True:
        state = _take_periods(demand, instance.rates, setup, price, table, cost, lot, state)
        period, _, _, best = state
        if period == n:
            break
        clock.check("the concave DP")
    _trace(demand, lot)
    if demand.all():
        return best, Cells(lot, np.arange(1, n + 1), demand)
    served = np.flatnonzero(demand)
    return best, Cells(lot[served], served + 1, demand[served])


@inline
def _tabulate(table: ByAgeTable, age: int, rates: Carrying, price: float) -> None:
    """Fill in one age, from the one below it."""
    made, carry = 1.0, 0.0
    if age > 0:
        kept = 1 - rate(rates.loss, 0, age - 1)
        made = table.made[age - 1] / kept
        carry = (table.carry[age - 1] + rate(rates.holding, 0, age - 1)) / kept
    table.made[age], table.carry[age] = made, carry
    table.landed[age] = carry + price * made if made < math.inf else math.inf


@kernel
def _take_periods(
    demand: Array,
    rates: Carrying,
    setup: float,
    price: float,
    table: ByAgeTable,
    cost: Array,
    lot: Array,
    state: tuple[int, int, int, float],
) -> tuple[int, int, int, float]:
    """Take periods in turn until Python is needed, and return the state for the next call.

    cost[j] is the least cost so far if lot j is the last, and lot[t] the last lot of the best
    plan up to t. The state is the next period, the oldest lot still in the running, the ages in
    the table, and the least cost so far.
    """
    start, oldest, ages, best = state
    landed, work = table.landed, 0
    for t in range(start, len(demand)):
        if work > STEPS:
            return t, oldest, ages, best
        d = demand[t]
        if d == 0:
            cost[t] = math.inf
            continue
        while ages <= t - oldest:
            _tabulate(table, ages, rates, price)
            ages += 1
        work += t - oldest + 1
        cost[t] = best + setup
        best = math.inf
        for j in range(oldest, t + 1):  # Unsigned indices spare the test for a negative one.
            option = cost[np.uint64(j)] + d * landed[np.uint64(t - j)]
            cost[np.uint64(j)] = option
            if option * (1 - TIE) <= best:  # A tie goes to the later lot.
                oldest, best = j, option
        lot[t] = oldest
    return len(demand), oldest, ages, best


@kernel
def _trace(demand: Array, lot: Array) -> None:
    """Replace each lot[t] by the lot, from 1, that serves period t in the best whole plan."""
    serving = len(demand)
    for t in range(len(demand) - 1, -1, -1):
        if t < serving and demand[t] > 0:
            serving = lot[t]
        lot[t] = serving + 1

"""One setup and one unit price for all periods, rates that depend on age alone, and no backlog.

A younger lot is then never dearer by the unit. So each order serves a run of periods that starts
with its own, and a lot that a younger one has overtaken is never best again: Wagner and Whitin's
planning horizon. This takes one short loop a period.
"""

import math

import numpy as np

from ells._jit import kernel
from ells._model.cells import Cells
from ells._model.numbers import Array
from ells._model.problem import Problem
from ells._model.rates import ByAge
from ells._model.tariffs import Tariff
from ells._solvers import tables
from ells._solvers.limits import SHIFT, TIE, Clock
from ells._solvers.tables import Carrying
from ells._solvers.window import rate


def is_classical(problem: Problem) -> bool:
    """Say whether this path fits a problem with linear rates, and keeping stock costs anything."""
    tariff, rates = problem.production, (problem.holding, problem.loss, problem.backlog)
    return (
        isinstance(tariff, Tariff)
        and tariff._is_concave
        and len(tariff._segments) == 1
        and all(isinstance(given, ByAge) for given in rates)
        and problem._backlog_rate(1, 1) == math.inf
        and problem.holding.values[0] + tariff._segments[0].slope * problem.loss.values[0] > 0
    )


def solve_classical(problem: Problem, demand: Array, clock: Clock) -> tuple[float, Cells]:
    """Return the least cost of serving a demand that is zero in closed periods, and how."""
    n, (_, _, setup, price) = len(demand), problem.production._segments[0]
    lot, landed, cost = np.empty(n, dtype=np.int64), np.empty((3, n)), np.empty(n)
    data = demand, tables.carrying(problem), float(setup), float(price), landed, cost, lot
    state = 0, 0, 0, 0.0
    while (state := clock.run(_advance, *data, state))[0] < n:
        clock.check("the concave DP")
    _trace(demand, lot)
    if demand.all():
        return state[-1], Cells(lot, np.arange(1, n + 1), demand)
    served = np.flatnonzero(demand)
    return state[-1], Cells(lot[served], served + 1, demand[served])


@kernel
def _advance(
    demand: Array,
    rates: Carrying,
    setup: float,
    price: float,
    by_age: Array,
    cost: Array,
    lot: Array,
    state: tuple[int, int, int, float],
) -> tuple[int, int, int, float]:
    """Set lot[t] to the last lot of the best plan up to t, until Python is needed.

    The state is the next period, the oldest lot still in the running, the ages whose unit cost
    is tabulated, and the least cost so far. cost[j] is the least cost if lot j is the last.
    """
    start, oldest, ages, best = state
    made, carry, landed, work = by_age[0], by_age[1], by_age[2], 0
    for t in range(start, len(demand)):
        if work > SHIFT:
            return t, oldest, ages, best
        d = demand[t]
        if d == 0:
            cost[t] = math.inf
            continue
        while ages <= t - oldest:
            made[ages], carry[ages] = 1.0, 0.0
            if ages:
                kept = 1 - rate(rates.loss, 0, ages - 1)
                made[ages] = made[ages - 1] / kept
                carry[ages] = (carry[ages - 1] + rate(rates.holding, 0, ages - 1)) / kept
            landed[ages] = carry[ages] + price * made[ages] if made[ages] < math.inf else math.inf
            ages += 1
        cost[t], best, work = best + setup, math.inf, work + t - oldest + 1
        for j in range(oldest, t + 1):  # Unsigned indices spare the test for a negative one.
            cost[np.uint64(j)] = option = cost[np.uint64(j)] + d * landed[np.uint64(t - j)]
            if option * (1 - TIE) <= best:  # A tie goes to the later lot.
                oldest, best = j, option
        lot[t] = oldest
    return len(demand), oldest, ages, best


@kernel
def _trace(demand: Array, lot: Array) -> None:
    """Replace each entry by the lot, from 1, that serves its period in the best whole plan."""
    serving = len(demand)
    for t in range(len(demand) - 1, -1, -1):
        serving = lot[t] if t < serving and demand[t] > 0 else serving
        lot[t] = serving + 1

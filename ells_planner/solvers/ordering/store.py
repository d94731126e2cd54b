"""The store as the stock DP sees it. No real plan costs less than its image in this store.

The state is one number s, the stock on hand less the demand that waits, and the age of the newest
lot. All stock ages as that lot does, at the least rates of any lot as old or older. Stock may be
dropped wherever a real plan could have lost more of it. The proofs, with the conditions that the
functions at the end test, are in book/stock_dp.ipynb. Periods count from 0.
"""

import math
from itertools import accumulate

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.ordering import ageing, sizes
from ells_planner.solvers.ordering.kernels import END, STRETCH

EMPTY = -1
"""In place of the newest lot's age, when no lot is left."""


class Store:
    """The moves of the state, as tables for `piecewise.compose`, and the price of dropping stock.

    Attributes
    ----------
    slack
        Every limit is wider by this much, so that rounding never rules out an exact fit.
    floor
        For each period, the least s that it can start with.
    drops_on_arrival, drops_always
        Whether older stock may be dropped when a lot arrives, and any stock in any period.
    keeps_every_unit
        Whether nothing spoils and nothing is dropped.
    keeps_safety
        Whether units that are never delivered may still be needed, as safety stock.
    can_track_oldest
        Whether a drop, which is then free, could be priced by the age of the oldest lot.
    """

    def __init__(self, instance: Instance, tracks_age: bool) -> None:
        self._instance = instance
        # Every limit is a little wider, and s falls no lower than the demand that may wait.
        lot = max([instance.rules.pack, *(c.segments[-1].start for c in instance.order_curves)])
        scale = 1e-12 * sizes.peak(instance) + 1e-14 * (instance.demand.sum() + lot)
        self.slack = 2.0 ** math.ceil(math.log2(max(scale, 1e-300)))
        self.floor = -sizes.may_wait(instance) - self.slack
        self._before = np.append(0.0, np.cumsum(instance.demand))

        # Stock and waiting demand have the least rates of their age or any greater one.
        ages, waits = ageing.stock_ages(instance), ageing.waiting_ages(instance)
        ignores_age = ages > 1 and not tracks_age
        rates = ageing.without_expiry(instance) if ignores_age else ageing.by_age(instance, ages)
        self.oldest = rates.oldest
        self._holding = _least_from_each_age(rates.holding)
        self._waiting = _least_from_each_age(ageing.waiting_rates(instance, max(waits, 1)))

        # Only against a refund may a young lot lose more than an old one.
        refund = None if ignores_age else _refund_for_bruising(instance, rates)
        self._loss = _least_from_each_age(rates.loss) if refund is None else rates.loss
        self._refund = refund or 0.0
        understates_loss = ignores_age or bool((self._loss != rates.loss).any())

        # Stock is dropped wherever the real store may lose more than this one.
        loses = bool(rates.loss[:-1].any())
        self.drops_always = understates_loss or (waits > 0 and (loses or ages > 1))
        self.drops_on_arrival = self.drops_always or ages > 1
        self.keeps_every_unit = not (self.drops_on_arrival or loses)

        # A drop has a price if the real plan pays to hold the units that are dropped.
        is_even = not understates_loss and _loses_evenly(rates, can_wait=waits > 0)
        self._idle = _idle_costs(rates) if is_even else np.zeros_like(rates.loss)

        # Units that are never delivered may be needed as safety stock.
        self.keeps_safety = bool(instance.rules.safety.any())
        self._safety = self._lasting_safety(can_wait=waits > 0)
        self.can_track_oldest = self.keeps_safety and is_even and not waits and _expires(rates)

    def _lasting_safety(self, can_wait: bool) -> Array:
        """Return levels that hold without the stock that is gone before the next lot arrives.

        Stock only falls until then, so it covers a later level and any demand served on the way.
        """
        instance, safety = self._instance, self._instance.rules.safety
        if not self.oldest or (np.diff(safety) >= 0).all():
            return safety
        served = np.zeros(instance.n)
        if not can_wait and instance.rules.lost_sale == math.inf:
            served = self._before[1:]
        needed = safety + served
        least = [needed[t : self.last_period(t, 0) + 1].min() for t in range(instance.n)]
        return np.maximum(least - served, 0.0)

    def drop_price(self, t: int, age: int) -> float:
        """Return the cost of dropping a unit in period t, in place of all its later holding."""
        if age == EMPTY or self.keeps_safety:
            return 0.0
        return float(self._idle[t, age])

    def least_idle_cost(self, t: int, age: int, oldest: int) -> float:
        """Return the least that an unused unit of these ages costs from period t on."""
        if oldest > self.oldest:
            return 0.0
        return min(self._idle[t, age : oldest + 1].tolist())

    def older(self, t: int, age: int) -> int:
        """Return the age in the period after t."""
        if self.oldest == 0:
            return 0
        if age == EMPTY or self._loss[t, age] == 1:
            return EMPTY
        return min(age + 1, self.oldest)

    def last_period(self, t: int, age: int) -> int:
        """Return the last period in which stock of this age in period t may be on hand."""
        last = self._instance.n - 1
        while t < last and self._loss[t, age] < 1:
            if age == self.oldest:
                return last
            t, age = t + 1, age + 1
        return t

    def safe_lot(self, t: int, age: int) -> float:
        """Return the size from which a lot is the safety stock by itself, while older stock lasts.

        Once it has reached the last age of the tables, older stock is no different from it.
        """
        size, left = 0.0, 1.0
        for period in range(t, min(t + self.oldest - age + 1, self._instance.n)):
            size = max(size, float(self._instance.rules.safety[period]) / left)
            left *= 1 - float(self._loss[period, age + period - t])
            if left < 1e-100:
                break
        return size

    def usable(self, t: int, age: int, deadline: int, young: float) -> float:
        """Return the most stock that is of use, if all but the newest `young` units expire first.

        Those are counted as they were when the newest lot arrived.
        """
        demands = [units for units, _ in self._stretches(t, age, 0)]
        young *= math.prod(1 - self._loss[t - age + k, k] for k in range(age))
        return sum(demands[: deadline + 1 - t]) + float(young) + self.slack

    def period(self, t: int, age: int) -> Array:
        """Return the move that serves period t, pays holding or backlog, and applies loss."""
        demand, safety = float(self._instance.demand[t]), float(self._safety[t])
        holding, kept = float(self._holding[t, age]), 1 - float(self._loss[t, age])
        if age == EMPTY:
            if safety > 0:
                return np.empty((0, 6))
            holding, kept = 0.0, 1.0
        least = safety - self.slack
        start, image, cost = demand + least, kept * least, holding * least
        rows = [[start, math.inf, image, kept, cost, holding]]
        for quantity, rate in self._waits(t):
            image, cost = image - quantity, cost + rate * quantity
            rows.append([start - quantity, start, image, 1.0, cost, -rate])
            start -= quantity
        return np.array(rows[::-1])

    def _waits(self, t: int) -> list[tuple[float, float]]:
        """Return the quantity and the rate of each demand that may wait through t, newest first."""
        waits = []
        rates = self._waiting[t].tolist()
        for age, rate in enumerate(rates[: t + 1]):
            quantity = float(self._instance.demand[t - age])
            if age == len(rates) - 1:
                quantity = float(self._before[t - age + 1])
            if rate < math.inf and quantity > 0:
                waits.append((quantity, rate))
        return waits

    def handover(self, t: int, age: int, new_age: int) -> Array:
        """Return the move from stock of one age to the younger stock that would deliver as much.

        It ends where the older stock is more than can be delivered before it is gone.
        """
        stretches = self._stretches(t, age, new_age)
        floor = float(self.floor[t])
        rows = [[floor, 0.0, floor, 1.0, 0.0, 0.0]]
        old = new = 0.0
        for units, stretch in stretches:
            if stretch != rows[-1][STRETCH] or (self._refund and len(rows) == 1):
                rows.append([old, old, new, stretch, -self._refund * new, -self._refund * stretch])
            old, new = old + units, new + units * stretch
            rows[-1][END] = old
        rows[-1][END] += self.slack
        return np.array(rows)

    def _stretches(self, t: int, age: int, new_age: int) -> list[tuple[float, float]]:
        """Return the old units that each demand takes, and the most new ones that each can replace.

        That is the best ratio of this demand or any later one.
        """
        units, ratios = [], []
        old_left = new_left = 1.0
        for period in range(t, self._instance.n):
            ratios.append(old_left / new_left)
            if new_age == self.oldest and self._loss[period, age] < 1:  # They age alike from here.
                units.append(math.inf)
                break
            units.append(float(self._instance.demand[period]) / old_left)
            old_left *= 1 - float(self._loss[period, age])
            new_left *= 1 - float(self._loss[period, new_age])
            if min(old_left, new_left) < 1e-100:
                break
            age, new_age = min(age + 1, self.oldest), min(new_age + 1, self.oldest)
        best_from_here = list(accumulate(reversed(ratios), max))[::-1]
        return list(zip(units, best_from_here, strict=True))


def _refund_for_bruising(instance: Instance, rates: ageing.Ageing) -> float | None:
    """Return the holding to refund on each unit handed over, where loss falls with age.

    Return None where it does not, or where the store has to take the least rates all the same.
    """
    rules, loss = instance.rules, rates.loss[0]
    if rules.safety.any() or rules.max_stock.min() < math.inf or ageing.waiting_ages(instance):
        return None
    if (rates.loss[:-1] != loss).any():
        return None
    least = _least_from_each_age(rates.loss[:1])[0]
    bruised = np.flatnonzero(loss > least)
    if not len(bruised) or loss[bruised].max() == 1:
        return None
    real_share = np.prod((1 - loss[bruised]) / (1 - least[bruised]))
    refund = float((1 - real_share) * (bruised[-1] + 1) * rates.holding.max())
    would_pay_to_hand_over = refund > real_share * rates.holding.min()
    return None if would_pay_to_hand_over else refund


def _least_from_each_age(rates: Array) -> Array:
    return np.minimum.accumulate(rates[:, ::-1], axis=1)[:, ::-1]


def _loses_evenly(rates: ageing.Ageing, can_wait: bool) -> bool:
    """Say whether the image of a real plan need drop only units that the plan pays to hold."""
    loss = rates.loss[:-1]
    if not ((loss == loss[:, :1]) | (loss == 1)).all():
        return False
    partial = loss[loss < 1]
    if not can_wait or not partial.any():
        return True
    return bool(np.ptp(partial) == 0 and np.ptp(rates.holding) == 0)


def _idle_costs(rates: ageing.Ageing) -> Array:
    """Return what a unit of each age costs to hold from each period on, if it is never used."""
    idle = rates.holding.astype(float)
    older = np.minimum(np.arange(rates.oldest + 1) + 1, rates.oldest)
    for t in range(len(idle) - 2, -1, -1):
        idle[t] += (1 - rates.loss[t]) * idle[t + 1, older]
    return idle


def _expires(rates: ageing.Ageing) -> bool:
    """Say whether all lots expire at one age above 0, and lose alike until then."""
    young, last = rates.loss[:, :-1], rates.loss[:, -1]
    return bool(rates.oldest and (last == 1).all() and (young == young[:, :1]).all())

"""The stock DP: the least cost from each period on, as a function of the stock.

It runs backwards over the store of `steps`, and any function may be replaced by a lower one with
fewer pieces. So its value is a lower bound. Periods count from 0.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells._solvers.common.instance import Instance
from ells._solvers.common.limits import Clock
from ells._solvers.ordering import piecewise, sizes
from ells._solvers.ordering.kernels import VALUE
from ells._solvers.ordering.labels import Arrival, Handover, Label, Labels
from ells._solvers.ordering.piecewise import NO_CHOICE, NOWHERE, Choice, Function, Steps
from ells._solvers.ordering.steps import EMPTY, Store

MAX_STORED = 8_000_000
"""The most pieces in all the value functions of one run, at 32 bytes each."""


class Detail(NamedTuple):
    """How closely one run works."""

    tracks_age: bool
    tracks_oldest: bool
    """Whether labels hold the expiry of the oldest lot, if the store can use it."""
    pieces: int
    """The most pieces in a function."""
    error: float
    """The cost by which a function may be lowered even if it has fewer."""
    reach: float
    """The stock, and the order, beyond which functions are coarse."""
    growth: float
    """The error that is allowed for each unit beyond the reach."""


class Serving(NamedTuple):
    """The cost from a period on, by the stock at three points after its arrivals."""

    at_first: Function
    after_lost_sales: Function
    after_drop: Function


class Start(NamedTuple):
    """The least cost from a state at the start of period 0."""

    value: float
    label: Label
    stock: float


class Path(NamedTuple):
    """The DP's best decisions in each period, and the most stock or backlog on the way."""

    orders: Array
    lost: Array
    peak: float


class StockDP:
    """One run.

    Attributes
    ----------
    bound
        The optimum is no less, if it is at most the ceiling. Infinity proves that there is no plan.
    was_cut
        Whether a function had more pieces than the detail allows.
    could_track_oldest
        Whether tracking the oldest lot might raise the bound.
    """

    def __init__(self, instance: Instance, detail: Detail, ceiling: float, clock: Clock) -> None:
        self._instance, self._detail, self._clock = instance, detail, clock
        self._store = store = Store(instance, detail.tracks_age)
        self._largest = sizes.largest_orders(instance, ceiling)
        tracks_oldest = detail.tracks_oldest and store.can_track_oldest
        self._labels = Labels(instance, store, self._largest, tracks_oldest)
        self._near, self._error = store.slack / 8, detail.error
        self.was_cut = False
        self.could_track_oldest = store.can_track_oldest and not tracks_oldest

        self._occurring = labels = self._labels.by_period(clock)
        self._pieces = max(min(detail.pieces, MAX_STORED // (sum(map(len, labels)) + 1)), 16)
        finished = np.array([[-2 * store.slack, math.inf, 0.0, 0.0]])
        self._values: list[dict[Label, Function]] = [{} for _ in range(instance.n)]
        self._values.append(dict.fromkeys(labels[-1], finished))
        self._orders: list[dict[Handover, Function]] = [{} for _ in range(instance.n)]
        for t in reversed(range(instance.n)):
            self._solve_period(t)
        self._start = min(map(self._opened, labels[0]))
        self.bound = self._start.value

    def bound_if(self, t: int, *, arrives: bool, clock: Clock) -> float:
        """Return the bound for the plans in which a lot arrives in period t, or none does."""
        saved = self._values, self._orders
        self._values, self._orders, self._clock = self._values.copy(), self._orders.copy(), clock
        try:
            self._solve_period(t, arrives)
            for earlier in reversed(range(t)):
                self._solve_period(earlier)
            return min(map(self._opened, self._occurring[0])).value
        finally:
            self._values, self._orders = saved

    # The recursion.

    def _solve_period(self, t: int, arrives: bool | None = None) -> None:
        self._values[t], self._orders[t] = {}, {}

        @cache
        def serving(label: Label) -> Function:
            return self._serving(t, label).at_first

        @cache
        def arriving(arrival: Arrival) -> Function:
            for handover in arrival.handovers:
                if handover not in self._orders[t]:
                    stocked = self._stocked(t, serving(Label(0, handover.deadline)))
                    self._orders[t][handover] = self._ordering(t, stocked, handover)
            return self._handed_over(t, arrival, self._orders[t])

        for label in self._occurring[t]:
            self._clock.check("the stock DP")
            value = NOWHERE
            if arrives is not False:
                value = arriving(self._labels.arrival(t, label))
            if arrives is not True and self._labels.may_stay(t, label):
                value = piecewise.least(value, self._staying(t, serving(label)))
            self._values[t][label] = self._simplified(value)

    def _serving(self, t: int, label: Label) -> Serving:
        floor = float(self._store.floor[t])
        later = self._values[t + 1][self._labels.after(t, label)]
        after_drop = piecewise.compose(later, self._store.period(t, label.age))
        after_lost_sales, drop = after_drop, self._drop(t, label.age)
        if drop is not None:
            after_lost_sales = piecewise.after_best(after_drop, drop, floor)
        at_first, lose = after_lost_sales, self._lose(t)
        if lose is not None:
            at_first = piecewise.after_best(after_lost_sales, lose, floor)
        return Serving(at_first, after_lost_sales, after_drop)

    def _drop(self, t: int, age: int) -> Steps | None:
        if not self._store.drops_always:
            return None
        return Steps(-math.inf, 0.0, -self._store.drop_price(t, age))

    def _lose(self, t: int) -> Steps | None:
        price, demand = self._instance.rules.lost_sale, float(self._instance.demand[t])
        if price == math.inf or not demand:
            return None
        return Steps(0.0, demand, price)

    def _staying(self, t: int, serving: Function) -> Function:
        if self._store.drops_always:  # The stock may be overstated until it is dropped.
            return serving
        return self._stocked(t, serving)

    def _stocked(self, t: int, serving: Function) -> Function:
        most = float(self._instance.rules.max_stock[t])
        if most == math.inf:
            return serving
        return piecewise.within(serving, -math.inf, most + self._store.slack)

    def _offers(self, t: int, handover: Handover) -> list[Steps]:
        most = float(self._largest[t])
        if handover.is_whole:
            most = min(most, self._labels.small_order[t])
        offers = sizes.offers(self._instance, t, most, self._detail.reach, self._detail.pieces // 8)
        if self._instance.rules.received[t]:
            return [Steps(0.0, 0.0, 0.0), *offers]
        return offers

    def _ordering(self, t: int, stocked: Function, handover: Handover) -> Function:
        """Return the cost from period t on if a lot arrives, by the stock that joins it."""
        received, floor = float(self._instance.rules.received[t]), float(self._store.floor[t])
        if received:
            stocked = piecewise.lower(NOWHERE, stocked, received, 0.0, floor)
        best = NOWHERE
        for steps in self._offers(t, handover):
            self._clock.check("the stock DP")
            best = piecewise.after_best(stocked, steps, floor, best, self._trimmed)
        return self._simplified(best)

    def _handed_over(self, t: int, arrival: Arrival, joined: dict[Handover, Function]) -> Function:
        """Return the cost by the stock on hand, given the cost after each way of joining."""
        best = whole = NOWHERE
        for handover in arrival.handovers:
            if handover.is_whole:
                whole = piecewise.least(whole, joined[handover])
            else:
                best = piecewise.least(best, joined[handover])
        move = self._move(t, arrival)
        if move is not None:
            best = piecewise.compose(best, move)
        best = piecewise.least(best, whole)
        if arrival.age == EMPTY or not self._store.drops_on_arrival:
            return best
        in_stock = piecewise.within(best, -self._store.slack, math.inf)
        drop = Steps(-math.inf, 0.0, -arrival.drop_price)
        return piecewise.after_best(in_stock, drop, float(self._store.floor[t]), best)

    def _move(self, t: int, arrival: Arrival) -> Array | None:
        if arrival.age == EMPTY or not self._store.oldest:
            return None
        return self._store.handover(t, arrival.age, arrival.new_age)

    def _trimmed(self, f: Function) -> Function:
        if len(f) <= 4 * self._pieces:
            return f
        return self._simplified(f)

    def _simplified(self, f: Function) -> Function:
        detail, hole = self._detail, 0.0
        self._error = max(self._error / 1.2, detail.error)
        while True:
            simple = piecewise.simplified(f, self._error, detail.reach, detail.growth, hole)
            if len(simple) <= self._pieces:
                return simple
            self.was_cut = True
            spread = float(np.ptp(simple[: self._pieces, VALUE]))
            if self._error > spread:  # What is left are gaps.
                hole = max(4 * hole, self._store.slack)
            self._error = max(2 * self._error, 1e-6 * spread, 1e-300)

    def _opened(self, label: Label) -> Start:
        """Return the best way for the opening lots to reach period 0 with this label."""
        lots, floor = self._labels.opening, float(self._store.floor[0])
        joins = []
        f = self._values[0][label]
        for k in reversed(range(1, len(lots))):
            arrival = self._labels.opening_arrival(k)
            if k == len(lots) - 1:  # After each of the others, a lot arrives before any deadline.
                own = [way for way in arrival.handovers if way.deadline == label.deadline]
                arrival = arrival._replace(handovers=tuple(own))
            with_lot = piecewise.lower(NOWHERE, f, lots[k][1], 0.0, floor)
            joined = dict.fromkeys(arrival.handovers, with_lot)
            joins.append((arrival, joined, lots[k][1]))
            f = self._handed_over(0, arrival, joined)
        value, _, s = piecewise.look_up(f, lots[0][1] if lots else 0.0, self._near)
        for arrival, joined, quantity in reversed(joins):
            s = self._best_handover(0, arrival, joined, s)[0].point + quantity
        return Start(value, label, s)

    # The decisions that attain the bound.

    def path(self, clock: Clock) -> Path:
        """Follow the value functions forwards, as far as they lead."""
        orders, lost = np.zeros((2, self._instance.n))
        label, s, peak = self._start.label, self._start.stock, 0.0
        for t in range(self._instance.n):
            clock.check("the stock DP")
            staying = NO_CHOICE
            if self._labels.may_stay(t, label):
                serving = self._serving(t, label)
                staying = piecewise.look_up(self._staying(t, serving.at_first), s, self._near)
            arrival = self._labels.arrival(t, label)
            best, handover = self._best_handover(t, arrival, self._orders[t], s)
            if best.is_below(staying):
                label = Label(0, handover.deadline)
                serving = self._serving(t, label)
                best = self._best_order(t, self._stocked(t, serving.at_first), handover, best.point)
            else:
                best = staying
            if best.value == math.inf:
                break
            orders[t], s = best.x, best.point
            peak = max(peak, abs(s), best.x)
            lose, drop = self._lose(t), self._drop(t, label.age)
            if lose is not None:
                _, lost[t], s = piecewise.best_step(serving.after_lost_sales, s, lose, self._near)
            if drop is not None:
                s = piecewise.best_step(serving.after_drop, s, drop, self._near).point
            s = piecewise.moved(self._store.period(t, label.age), s)
            label = self._labels.after(t, label)
        lost = np.minimum(self._tidied(lost), self._instance.demand)
        return Path(self._tidied(orders), lost, peak)

    def _best_handover(
        self, t: int, arrival: Arrival, joined: dict[Handover, Function], s: float
    ) -> tuple[Choice, Handover]:
        """Return the best way for the stock s to join a lot. Its point is the stock that joins."""
        best, best_way, move = NO_CHOICE, Handover(), self._move(t, arrival)
        for handover in arrival.handovers:
            f = joined[handover]
            if move is not None and not handover.is_whole:
                f = piecewise.compose(f, move)
            if s > 0 and arrival.age != EMPTY and self._store.drops_on_arrival:
                drop = Steps(-s - self._store.slack, 0.0, -arrival.drop_price)
                choice = piecewise.best_step(f, s, drop, self._near)
            else:
                choice = piecewise.look_up(f, s, self._near)
            if move is not None and not handover.is_whole:
                choice = choice._replace(point=piecewise.moved(move, choice.point))
            if choice.is_below(best):
                best, best_way = choice, handover
        return best, best_way

    def _best_order(self, t: int, stocked: Function, handover: Handover, s: float) -> Choice:
        s += float(self._instance.rules.received[t])
        best = NO_CHOICE
        for steps in self._offers(t, handover):
            choice = piecewise.best_step(stocked, s, steps, self._near)
            if choice.is_below(best):
                best = choice
        return best

    def _tidied(self, quantities: Array) -> Array:
        """Give back the slack where that makes a round number."""
        slack = self._store.slack
        rounded = np.round(quantities, min(-math.ceil(math.log10(slack)) - 3, 300))
        return np.where(abs(rounded - quantities) <= 8 * slack, rounded, quantities)

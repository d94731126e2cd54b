"""The stock DP: the least cost from each period on, as a function of the stock.

It runs backwards over the store of `steps`, and any function may be replaced by a lower one with
fewer pieces. So its value is a lower bound. Periods count from 0.
"""

import math
from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells._solvers.common.instance import Instance
from ells._solvers.common.limits import Clock
from ells._solvers.ordering import ageing, piecewise, sizes
from ells._solvers.ordering.piecewise import NO_CHOICE, NOWHERE, Function, Steps
from ells._solvers.ordering.steps import EMPTY, Store

MAX_STORED = 8_000_000
"""The most pieces in all the functions of one run, at 32 bytes each."""

_DEADLINES = 6
"""The most deadlines that are told apart within one shelf life."""


class Detail(NamedTuple):
    """How closely one run works."""

    tracks_age: bool
    pieces: int
    """The most pieces in a function."""
    error: float
    """The cost by which a function may be lowered even if it has fewer."""
    reach: float
    """The stock, and the order, beyond which functions are coarse."""
    growth: float
    """The error that is allowed for each unit beyond the reach."""


class Label(NamedTuple):
    """The age of the newest lot, and the last period that may pass before another arrives."""

    age: int
    deadline: int


class Handover(NamedTuple):
    """One way for older stock to join a new lot: its move, if any, and the lot's deadline."""

    move: Array | None
    deadline: int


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
        No plan that costs at most the ceiling costs less. It is infinite if there is none.
    was_cut
        Whether a function had more pieces than the detail allows.
    """

    def __init__(self, instance: Instance, detail: Detail, ceiling: float, clock: Clock) -> None:
        self._instance, self._detail, self._clock = instance, detail, clock
        self._store = store = Store(instance, detail.tracks_age)
        self._largest = sizes.largest_orders(instance, ceiling)
        self._near = store.slack / 8
        self._opening = [(min(a, store.oldest), q) for a, q in ageing.opening_stock(instance)]
        self._first = Label(EMPTY if store.oldest else 0, instance.n)
        self.was_cut = False
        self._error = detail.error

        labels = self._labels()
        self._pieces = max(min(detail.pieces, MAX_STORED // sum(map(len, labels))), 16)
        finished = np.array([[-2 * store.slack, math.inf, 0.0, 0.0]])
        self._values: list[dict[Label, Function]] = [{} for _ in range(instance.n)]
        self._values.append(dict.fromkeys(labels[-1], finished))
        self._orders: list[dict[int, Function]] = [{} for _ in range(instance.n)]
        for t in reversed(range(instance.n)):
            clock.check("the stock DP")
            self._solve_period(t, labels[t])
        self.bound, self._start = self._best_start()

    # Which states can occur.

    def _labels(self) -> list[set[Label]]:
        labels = [set(self._starts())]
        for t in range(self._instance.n):
            self._clock.check("the stock DP")
            serving = {label for label in labels[t] if self._may_stay(t, label)}
            if self._may_arrive(t):
                for age in {label.age for label in labels[t]}:
                    serving.update(Label(0, deadline) for deadline in self._deadlines(t, age))
            labels.append({self._next(t, label) for label in serving})
        return labels

    def _next(self, t: int, label: Label) -> Label:
        age = self._store.older(t, label.age)
        if age == EMPTY and label.deadline > t:
            return Label(EMPTY, self._instance.n)
        return Label(age, label.deadline)

    def _may_stay(self, t: int, label: Label) -> bool:
        return t <= label.deadline and not self._instance.rules.received[t]

    def _may_arrive(self, t: int) -> bool:
        return bool(self._largest[t] > 0 or self._instance.rules.received[t])

    def _deadlines(self, t: int, age: int) -> list[int]:
        """Return the deadline of each way to hand stock of this age over to a new lot.

        Only what it can deliver is handed over, with no deadline. But if it is still on hand when
        the lot after this one arrives, all of it may be needed as safety stock.
        """
        store, n = self._store, self._instance.n
        if age == EMPTY or not store.oldest or not store.keeps_safety:
            return [n]
        step = math.ceil(store.oldest / _DEADLINES)
        deadline = math.ceil(store.last_period(t, age) / step) * step
        if deadline >= n - 1:
            return [n]
        return [n, deadline]

    def _handovers(self, t: int, age: int, new_age: int = 0) -> list[Handover]:
        store, deadlines = self._store, self._deadlines(t, age)
        if age == EMPTY or not store.oldest or (store.keeps_safety and len(deadlines) == 1):
            return [Handover(None, deadlines[0])]
        useful = Handover(store.handover(t, age, new_age), deadlines[0])
        return [useful, *(Handover(None, deadline) for deadline in deadlines[1:])]

    # The recursion.

    def _solve_period(self, t: int, labels: set[Label]) -> None:
        serving: dict[Label, Function] = {}

        def serve(label: Label) -> Function:
            if label not in serving:
                serving[label] = self._serving(t, label)[-1]
            return serving[label]

        arriving = dict.fromkeys(sorted({label.age for label in labels}), NOWHERE)
        orders = self._orders[t]
        if self._may_arrive(t):
            offers = self._offers(t)
            for age in arriving:
                for handover in self._handovers(t, age):
                    if handover.deadline not in orders:
                        stocked = self._stocked(t, serve(Label(0, handover.deadline)))
                        orders[handover.deadline] = self._ordering(t, stocked, offers)
                    kept = self._handed_over(t, age, handover, orders[handover.deadline])
                    arriving[age] = piecewise.lower(arriving[age], kept)
        for label in sorted(labels):
            value = arriving[label.age]
            if self._may_stay(t, label):
                value = piecewise.lower(value, self._staying(t, serve(label)))
            self._values[t][label] = self._simplified(value)

    def _serving(self, t: int, label: Label) -> list[Function]:
        """Return the cost from period t on: after any drop, after any lost sale, and before."""
        store = self._store
        later = self._values[t + 1][self._next(t, label)]
        stages = [piecewise.compose(later, store.period(t, label.age))]
        for steps in self._drop(t, label.age), self._lose(t):
            if steps is None:
                stages.append(stages[-1])
            else:
                stages.append(piecewise.after_best(stages[-1], steps, float(store.floor[t])))
        return stages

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

    def _offers(self, t: int) -> list[Steps]:
        detail = self._detail
        most = float(self._largest[t])
        offers = sizes.offers(self._instance, t, most, detail.reach, detail.pieces // 8)
        if self._instance.rules.received[t]:
            return [Steps(0.0, 0.0, 0.0), *offers]
        return offers

    def _ordering(self, t: int, stocked: Function, offers: list[Steps]) -> Function:
        """Return the cost from period t on if a lot arrives, by the stock that it joins."""
        received, floor = float(self._instance.rules.received[t]), float(self._store.floor[t])
        if received:
            stocked = piecewise.lower(NOWHERE, stocked, received, 0.0, floor)
        best = NOWHERE
        for steps in offers:
            self._clock.check("the stock DP")
            best = piecewise.after_best(stocked, steps, floor, best, self._trimmed)
        return self._simplified(best)

    def _handed_over(self, t: int, age: int, handover: Handover, f: Function) -> Function:
        if handover.move is not None:
            f = piecewise.compose(f, handover.move)
        if age == EMPTY or not self._store.drops_on_arrival:
            return f
        drop = Steps(-math.inf, 0.0, -self._store.drop_price(t, age))
        in_stock = piecewise.within(f, -self._store.slack, math.inf)
        return piecewise.after_best(in_stock, drop, float(self._store.floor[t]), f)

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
            spread = float(np.ptp(simple[: self._pieces, 2]))
            if self._error > spread:  # What is left are gaps.
                hole = max(4 * hole, self._store.slack)
            self._error = max(2 * self._error, 1e-6 * spread, 1e-300)

    # Opening stock, whose lots arrive one after another before period 1.

    def _starts(self) -> list[Label]:
        if not self._opening:
            return [self._first]
        age = self._opening[-1][0]
        deadlines = [self._instance.n]
        if len(self._opening) > 1:
            deadlines = self._deadlines(0, self._opening[-2][0])
        return [Label(age, deadline) for deadline in deadlines]

    def _best_start(self) -> tuple[float, tuple[Label, float]]:
        """Return the least cost, and the label and the stock that period 1 then starts with."""
        best = math.inf, (self._first, 0.0)
        for label in self._starts():
            value, s = self._opened(label)
            if value < best[0]:
                best = value, (label, s)
        return best

    def _opened(self, label: Label) -> tuple[float, float]:
        lots, floor = self._opening, float(self._store.floor[0])
        joins: list[tuple[Handover, Function]] = []
        f = self._values[0][label]
        for k in reversed(range(1, len(lots))):
            handovers = self._handovers(0, lots[k - 1][0], lots[k][0])
            if k == len(lots) - 1:
                (handover,) = [way for way in handovers if way.deadline == label.deadline]
            else:  # The next lot arrives at once, which meets any deadline.
                handover = handovers[-1]
            joined = piecewise.lower(NOWHERE, f, lots[k][1], 0.0, floor)
            joins.append((handover, joined))
            f = self._handed_over(0, lots[k - 1][0], handover, joined)
        value, _, s = piecewise.look_up(f, lots[0][1] if lots else 0.0, self._near)
        for k, (handover, joined) in enumerate(reversed(joins)):
            s = self._kept(0, lots[k][0], handover, joined, s).point + lots[k + 1][1]
        return value, s

    # The way back.

    def path(self, clock: Clock) -> Path:
        """Return the decisions that attain the bound, as far as the functions lead."""
        orders, lost = np.zeros((2, self._instance.n))
        (label, s), peak = self._start, 0.0
        for t in range(self._instance.n):
            clock.check("the stock DP")
            best, stages = NO_CHOICE, []
            if self._may_stay(t, label):
                stages = self._serving(t, label)
                best = piecewise.look_up(self._staying(t, stages[-1]), s, self._near)
            s_before, age, arrives = s, label.age, False
            for handover in self._handovers(t, age) if self._may_arrive(t) else []:
                kept = self._kept(t, age, handover, self._orders[t][handover.deadline], s_before)
                if kept.value < best.value * (1 - 1e-13):
                    best, label, arrives = kept, Label(0, handover.deadline), True
            if arrives:
                stages = self._serving(t, label)
                best = self._best_order(t, self._stocked(t, stages[-1]), best.point)
                orders[t] = best.x
            if best.value == math.inf:
                break
            s = best.point
            peak = max(peak, abs(s), orders[t])
            lose, drop = self._lose(t), self._drop(t, label.age)
            if lose is not None:
                _, lost[t], s = piecewise.best_step(stages[1], s, lose, self._near)
            if drop is not None:
                s = piecewise.best_step(stages[0], s, drop, self._near).point
            s = piecewise.moved(self._store.period(t, label.age), s)
            label = self._next(t, label)
        return Path(
            self._tidied(orders), np.minimum(self._tidied(lost), self._instance.demand), peak
        )

    def _kept(
        self, t: int, age: int, handover: Handover, f: Function, s: float
    ) -> piecewise.Choice:
        """Return the value of handing s over, and the stock that the new lot then joins."""
        if handover.move is not None:
            f = piecewise.compose(f, handover.move)
        if s > 0 and age != EMPTY and self._store.drops_on_arrival:
            drop = Steps(-s - self._store.slack, 0.0, -self._store.drop_price(t, age))
            choice = piecewise.best_step(f, s, drop, self._near)
        else:
            choice = piecewise.look_up(f, s, self._near)
        if handover.move is None:
            return choice
        return choice._replace(point=piecewise.moved(handover.move, choice.point))

    def _best_order(self, t: int, stocked: Function, s: float) -> piecewise.Choice:
        s += float(self._instance.rules.received[t])
        best = NO_CHOICE
        for steps in self._offers(t):
            choice = piecewise.best_step(stocked, s, steps, self._near)
            if choice.value < best.value * (1 - 1e-13):
                best = choice
        return best

    def _tidied(self, quantities: Array) -> Array:
        """Give back the slack where that makes a round number."""
        slack = self._store.slack
        rounded = np.round(quantities, min(-math.ceil(math.log10(slack)) - 3, 300))
        return np.where(abs(rounded - quantities) <= 8 * slack, rounded, quantities)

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
from ells._solvers.ordering.piecewise import NO_CHOICE, NOWHERE, Choice, Function, Steps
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
    """One way for older stock to join a new lot.

    As a rule, only as much joins as it can deliver. All of it may join a lot that is too small to
    be the safety stock by itself, if the lot after that arrives before the older stock is gone.
    """

    is_whole: bool
    deadline: int


class Start(NamedTuple):
    """The least cost from a state at the start of period 1."""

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
        self._small = [self._small_order(t) for t in range(instance.n)]
        openings = self._ways_to_open(len(self._opening) - 1)
        self.was_cut = False
        self._error = detail.error

        labels = self._labels({self._first_label(handover) for handover in openings})
        self._pieces = max(min(detail.pieces, MAX_STORED // sum(map(len, labels))), 16)
        finished = np.array([[-2 * store.slack, math.inf, 0.0, 0.0]])
        self._values: list[dict[Label, Function]] = [{} for _ in range(instance.n)]
        self._values.append(dict.fromkeys(labels[-1], finished))
        self._orders: list[dict[Handover, Function]] = [{} for _ in range(instance.n)]
        for t in reversed(range(instance.n)):
            clock.check("the stock DP")
            self._solve_period(t, labels[t])
        self._start = min(map(self._opened, openings))
        self.bound = self._start.value

    # Which states can occur.

    def _labels(self, first: set[Label]) -> list[set[Label]]:
        labels = [first]
        for t in range(self._instance.n):
            self._clock.check("the stock DP")
            serving = {label for label in labels[t] if self._may_stay(t, label)}
            for age in {label.age for label in labels[t]}:
                serving.update(Label(0, way.deadline) for way in self._ways_to_arrive(t, age))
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

    def _ways_to_arrive(self, t: int, age: int) -> list[Handover]:
        if not self._may_arrive(t):
            return []
        return self._handovers(t, age, self._small[t] >= 0)

    def _move(self, t: int, age: int, handover: Handover, new_age: int = 0) -> Array | None:
        """Return what a handover does to the stock, or None for nothing."""
        if handover.is_whole or age == EMPTY or not self._store.oldest:
            return None
        return self._store.handover(t, age, new_age)

    def _handovers(self, t: int, age: int, has_small_lot: bool) -> list[Handover]:
        store, n = self._store, self._instance.n
        usual = Handover(is_whole=False, deadline=n)
        if age == EMPTY or not has_small_lot:
            return [usual]
        step = math.ceil(store.oldest / _DEADLINES)
        deadline = math.ceil(store.last_period(t, age) / step) * step
        if deadline >= n - 1:
            deadline = n
        return [usual, Handover(is_whole=True, deadline=deadline)]

    def _small_order(self, t: int) -> float:
        """Return the largest order that leaves the lot of period t small, or −1 if none does."""
        instance = self._instance
        if not self._store.keeps_safety or not self._store.oldest or not self._may_arrive(t):
            return -1.0
        room = self._store.safe_lot(t, 0) - float(instance.rules.received[t])
        least = 0.0
        if not instance.rules.received[t]:
            least = instance.order_curves[instance.kind[t]].segments[0].start
        return room if least < room else -1.0

    # The recursion.

    def _solve_period(self, t: int, labels: set[Label]) -> None:
        serving: dict[Label, Function] = {}

        def serve(label: Label) -> Function:
            if label not in serving:
                serving[label] = self._serving(t, label)[-1]
            return serving[label]

        arriving = dict.fromkeys(sorted({label.age for label in labels}), NOWHERE)
        orders = self._orders[t]
        for age in arriving:
            for handover in self._ways_to_arrive(t, age):
                if handover not in orders:
                    stocked = self._stocked(t, serve(Label(0, handover.deadline)))
                    orders[handover] = self._ordering(t, stocked, self._offers(t, handover))
                joined = self._handed_over(t, age, self._move(t, age, handover), orders[handover])
                arriving[age] = piecewise.lower(arriving[age], joined)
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

    def _offers(self, t: int, handover: Handover) -> list[Steps]:
        detail = self._detail
        most = float(self._largest[t])
        if handover.is_whole:
            most = min(most, self._small[t])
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

    def _handed_over(self, t: int, age: int, move: Array | None, f: Function) -> Function:
        if move is not None:
            f = piecewise.compose(f, move)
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

    def _ways_to_open(self, k: int) -> list[Handover]:
        """Return the ways for the opening lots before the k-th to join it."""
        if k < 1:
            return [Handover(is_whole=False, deadline=self._instance.n)]
        age, quantity = self._opening[k]
        is_small = self._store.oldest > 0 and quantity < self._store.safe_lot(0, age)
        return self._handovers(0, self._opening[k - 1][0], is_small)

    def _first_label(self, handover: Handover) -> Label:
        if self._opening:
            return Label(self._opening[-1][0], handover.deadline)
        return Label(EMPTY if self._store.oldest else 0, handover.deadline)

    def _opened(self, last: Handover) -> Start:
        """Return the best start in which the older opening lots join the newest in this way."""
        lots, floor, label = self._opening, float(self._store.floor[0]), self._first_label(last)
        joins = []
        f = self._values[0][label]
        for k in reversed(range(1, len(lots))):
            (age, _), (new_age, quantity) = lots[k - 1], lots[k]
            # Another lot arrives at once after all but the newest, and that meets any deadline.
            handover = last if k == len(lots) - 1 else self._ways_to_open(k)[-1]
            move = self._move(0, age, handover, new_age)
            joined = piecewise.lower(NOWHERE, f, quantity, 0.0, floor)
            joins.append((age, move, joined, quantity))
            f = self._handed_over(0, age, move, joined)
        value, _, s = piecewise.look_up(f, lots[0][1] if lots else 0.0, self._near)
        for age, move, joined, quantity in reversed(joins):
            s = self._kept(0, age, move, joined, s).point + quantity
        return Start(value, label, s)

    # The way back.

    def path(self, clock: Clock) -> Path:
        """Return the decisions that attain the bound, as far as the functions lead."""
        orders, lost = np.zeros((2, self._instance.n))
        label, s, peak = self._start.label, self._start.stock, 0.0
        for t in range(self._instance.n):
            clock.check("the stock DP")
            best, stages = NO_CHOICE, []
            if self._may_stay(t, label):
                stages = self._serving(t, label)
                best = piecewise.look_up(self._staying(t, stages[-1]), s, self._near)
            chosen = None
            for handover in self._ways_to_arrive(t, label.age):
                move = self._move(t, label.age, handover)
                kept = self._kept(t, label.age, move, self._orders[t][handover], s)
                if kept.value < best.value * (1 - 1e-13):
                    best, chosen = kept, handover
            if chosen is not None:
                label = Label(0, chosen.deadline)
                stages = self._serving(t, label)
                best = self._best_order(t, self._stocked(t, stages[-1]), chosen, best.point)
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

    def _kept(self, t: int, age: int, move: Array | None, f: Function, s: float) -> Choice:
        """Return the value of handing s over, and the stock that the new lot then joins."""
        if move is not None:
            f = piecewise.compose(f, move)
        if s > 0 and age != EMPTY and self._store.drops_on_arrival:
            drop = Steps(-s - self._store.slack, 0.0, -self._store.drop_price(t, age))
            choice = piecewise.best_step(f, s, drop, self._near)
        else:
            choice = piecewise.look_up(f, s, self._near)
        if move is None:
            return choice
        return choice._replace(point=piecewise.moved(move, choice.point))

    def _best_order(self, t: int, stocked: Function, handover: Handover, s: float) -> Choice:
        s += float(self._instance.rules.received[t])
        best = NO_CHOICE
        for steps in self._offers(t, handover):
            choice = piecewise.best_step(stocked, s, steps, self._near)
            if choice.value < best.value * (1 - 1e-13):
                best = choice
        return best

    def _tidied(self, quantities: Array) -> Array:
        """Give back the slack where that makes a round number."""
        slack = self._store.slack
        rounded = np.round(quantities, min(-math.ceil(math.log10(slack)) - 3, 300))
        return np.where(abs(rounded - quantities) <= 8 * slack, rounded, quantities)

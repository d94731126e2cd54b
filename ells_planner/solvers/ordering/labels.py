"""What the stock DP remembers besides the stock, and how older stock joins a lot that arrives.

Periods count from 0.
"""

import math
import sys
from typing import NamedTuple

from ells._model.numbers import Array
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.ordering import ageing, sizes
from ells_planner.solvers.ordering.detail import Detail
from ells_planner.solvers.ordering.store import EMPTY, Store

NEVER = sys.maxsize

_DEADLINES = 6
"""The most deadlines that are told apart within one shelf life, unless the oldest is tracked."""


class Label(NamedTuple):
    """The age of the newest lot, and the last period that may pass before another arrives.

    There is a deadline if older stock is still to be on hand then: it is when that stock expires.
    The lots that outlast it are at most `young` measures, or any quantity for 0.
    """

    age: int
    deadline: int = NEVER
    young: int = 0


class Handover(NamedTuple):
    """One way for older stock to join a new lot, and the lot's label.

    As a rule, only as much joins as it can deliver. The whole may join a lot that is too small to
    be the safety stock by itself. Its `size` is in measures, rounded up, or 0 for any.
    """

    is_whole: bool = False
    label: Label = Label(0)
    size: int = 0
    keeps_deadline: bool = False


class Arrival(NamedTuple):
    """The choices of the stock on hand when a lot of `new_age` arrives."""

    age: int
    new_age: int
    drop_price: float
    handovers: tuple[Handover, ...]
    most: float = math.inf
    """The most that may be handed over, unless its deadline is kept."""


class OpeningLot(NamedTuple):
    age: int
    quantity: float


class Labels:
    """The labels that can occur, and the steps between them.

    Attributes
    ----------
    opening
        The lots of opening stock. They arrive, oldest first, before period 0.
    small_order
        For each period, the largest order that leaves its lot small, or −1 if none does.
    """

    def __init__(self, instance: Instance, store: Store, largest: Array, detail: Detail) -> None:
        self._instance, self._store = instance, store
        self._tracks_oldest = detail.tracks_oldest and store.can_track_oldest
        self._has_receipt = (instance.rules.received > 0).tolist()
        self._may_arrive = ((largest > 0) | (instance.rules.received > 0)).tolist()
        lots = ageing.opening_stock(instance)
        self.opening = [OpeningLot(min(age, store.oldest), quantity) for age, quantity in lots]
        self.small_order = [self._small_order(t) for t in range(instance.n)]
        self._measure, self._measures = math.inf, 0
        if detail.measures and not self._tracks_oldest and max(self.small_order) >= 0:
            large = max(store.safe_lot(t, 0) for t in range(instance.n))
            measure = sizes.round_up(large / detail.measures, instance.rules.pack)
            self._measure = measure * (1 + 1e-9)  # So that whole packs are never on an edge.
            self._measures = math.ceil(large / self._measure)

    def order_range(self, t: int, way: Handover) -> tuple[float, float]:
        """Return the least and the most that an order may be, for this way of handing over."""
        if not way.size:
            return 0.0, self.small_order[t] if way.is_whole else math.inf
        most = way.size * self._measure - float(self._instance.rules.received[t])
        return most - self._measure, min(most, self.small_order[t])

    def by_period(self, clock: Clock) -> list[list[Label]]:
        """Return the labels with which each period can start, and then those at the end."""
        found = [self.first()]
        for t in range(self._instance.n):
            clock.check("the stock DP")
            serving = {label for label in found[t] if self.may_stay(t, label)}
            for label in found[t]:
                serving.update(way.label for way in self.arrival(t, label).handovers)
            found.append(sorted({self.after(t, label) for label in serving}))
        return found

    def first(self) -> list[Label]:
        if not self.opening:
            return [Label(EMPTY if self._store.oldest else 0)]
        handovers: tuple[Handover, ...] = (Handover(),)
        if len(self.opening) > 1:
            handovers = self.opening_arrival(len(self.opening) - 1).handovers
        return sorted({way.label._replace(age=self.opening[-1].age) for way in handovers})

    def after(self, t: int, label: Label) -> Label:
        """Return the label with which the period after t starts."""
        age = self._store.older(t, label.age)
        if age == EMPTY:  # All older stock is gone too, so no deadline is left to meet.
            return Label(EMPTY)
        return Label(age, label.deadline, label.young)

    def may_stay(self, t: int, label: Label) -> bool:
        """Say whether period t may pass with no arrival."""
        return t <= label.deadline and not self._has_receipt[t]

    def arrival(self, t: int, label: Label) -> Arrival:
        if not self._may_arrive[t]:
            return Arrival(EMPTY, 0, 0.0, ())
        oldest = label.age
        if self._tracks_oldest and label.deadline != NEVER:
            oldest = self._store.oldest - (label.deadline - t)
        arrival = self._arrival(t, label.age, oldest, 0, self.small_order[t] >= 0)
        return self._by_size(t, label, arrival) if self._measures else arrival

    def _by_size(self, t: int, label: Label, arrival: Arrival) -> Arrival:
        """Tell small lots apart by size, so that one cannot pass off more than itself as young."""
        ways = [Handover()]
        for way in arrival.handovers[1:]:
            for size in range(1, self._measures + 1):
                ways.append(Handover(True, Label(0, way.label.deadline, size), size))
                if label.young and t <= label.deadline:
                    young = min(label.young + size, self._measures)
                    ways.append(Handover(True, Label(0, label.deadline, young), size, True))
        most = math.inf
        if label.young and label.deadline != NEVER:
            most = self._store.usable(t, label.age, label.deadline, label.young * self._measure)
        return arrival._replace(handovers=tuple(ways), most=most)

    def opening_arrival(self, k: int) -> Arrival:
        """Return the choices of the opening lots before the k-th."""
        new_age, quantity = self.opening[k]
        is_small = self._store.oldest > 0 and quantity < self._store.safe_lot(0, new_age)
        return self._arrival(0, self.opening[k - 1].age, self.opening[0].age, new_age, is_small)

    def _arrival(self, t: int, age: int, oldest: int, new_age: int, is_small: bool) -> Arrival:
        store, handovers = self._store, [Handover()]
        if age == EMPTY:
            return Arrival(age, new_age, 0.0, tuple(handovers))
        if self._tracks_oldest:
            for survivor in range(age, min(oldest, store.oldest) + 1):
                label = Label(0, t + store.oldest - survivor)
                handovers.append(Handover(False, label))
                if is_small:
                    handovers.append(Handover(True, label))
            return Arrival(age, new_age, store.least_idle_cost(t, age, oldest), tuple(handovers))
        if is_small:
            step = math.ceil(store.oldest / _DEADLINES)
            deadline = math.ceil(store.last_period(t, age) / step) * step
            label = Label(0, deadline if deadline < self._instance.n - 1 else NEVER)
            handovers.append(Handover(True, label))
        return Arrival(age, new_age, store.drop_price(t, age), tuple(handovers))

    def _small_order(self, t: int) -> float:
        instance, store = self._instance, self._store
        if not store.keeps_safety or not store.oldest or not self._may_arrive[t]:
            return -1.0
        room = store.safe_lot(t, 0) - float(instance.rules.received[t])
        least = 0.0
        if not self._has_receipt[t]:
            least = instance.order_curves[instance.kind[t]].segments[0].start
        return room if least < room else -1.0

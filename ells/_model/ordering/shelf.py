"""A store that issues its oldest stock first, to the demand that has waited longest."""

import copy
from collections import deque
from dataclasses import dataclass

from ells._model.numbers import Number, is_infinite, less, sign, smaller
from ells._model.problem import Problem, backlog_rate, has_expired, paid_lots

_SLACK = 1e-10
"""In floats, a lot that is within this share of its size of a demand meets it exactly."""


@dataclass(slots=True)
class Entry:
    """What is left of a lot, or of a demand, and how much of that may be rounding."""

    origin: int
    quantity: Number
    slack: Number = 0


class Shelf:
    """The lots on hand and the demands that wait, oldest first, as the periods pass.

    In each period call :meth:`receive`, :meth:`serve`, :meth:`give_up` and :meth:`spoil`.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._paid = paid_lots(problem)
        self._slack = 0 if problem.is_exact else _SLACK
        self.lots: deque[Entry] = deque()
        self.waiting: deque[Entry] = deque()
        self.deliveries: dict[tuple[int, int], Number] = {}
        for origin, quantity in self._paid.items():
            if origin <= 0 and not has_expired(problem, origin):
                self._stock(origin, quantity)

    def copy(self) -> "Shelf":
        """Return a shelf with the same lots and waiting demands, on which to look ahead."""
        other = copy.copy(self)
        other.lots = deque(Entry(lot.origin, lot.quantity, lot.slack) for lot in self.lots)
        other.waiting, other.deliveries = self.waiting.copy(), {}
        return other

    @property
    def on_hand(self) -> Number:
        return sum(lot.quantity for lot in self.lots)

    def receive(self, t: int, order: Number) -> None:
        """Take in the new order and the receipts of period t, as one lot."""
        self._stock(t, order + self._paid.get(t, 0))

    def serve(self, t: int, demand: Number, reserve: Number = 0) -> None:
        """Serve those who wait, then `demand`, but stop where only `reserve` units are left."""
        if sign(demand):
            self.waiting.append(Entry(t, demand))
        free = self.on_hand - reserve
        for lot in self.lots:
            passed_over = []
            while self.waiting and less(lot.slack, smaller(free, lot.quantity)):
                first = self.waiting.popleft()
                if first.origin < t and lot.origin < t:  # Only a lot that arrives serves late.
                    passed_over.append(first)
                    continue
                sent = smaller(free, lot.quantity)
                if less(sent + lot.slack, first.quantity):
                    self.waiting.appendleft(Entry(first.origin, first.quantity - sent))
                else:
                    sent = first.quantity
                self.deliveries[lot.origin, first.origin] = sent
                lot.quantity, free = lot.quantity - sent, free - sent
            self.waiting.extendleft(reversed(passed_over))
        self.lots = deque(lot for lot in self.lots if less(lot.slack, lot.quantity))

    def give_up(self, t: int) -> list[Entry]:
        """Remove and return the demands that may not wait through period t."""
        gone, staying = [], []
        for demand in self.waiting:
            if t == self._problem.n or is_infinite(backlog_rate(self._problem, demand.origin, t)):
                gone.append(demand)
            else:
                staying.append(demand)
        self.waiting = deque(staying)
        return gone

    def spoil(self, t: int) -> Number:
        """Apply the loss of period t, and return the units lost."""
        waste: Number = 0
        for lot in self.lots:
            loss = self._problem.loss_rate(lot.origin, t)
            waste += lot.quantity * loss
            lot.quantity, lot.slack = lot.quantity * (1 - loss), lot.slack * (1 - loss)
        self.lots = deque(lot for lot in self.lots if lot.quantity != 0)
        return waste

    def _stock(self, origin: int, quantity: Number) -> None:
        if sign(quantity):
            self.lots.append(Entry(origin, quantity, quantity * self._slack))

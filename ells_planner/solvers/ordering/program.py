"""The stock DP: the least cost from each period on, as a function of the stock.

It runs backwards over the simplified `store`, and any function may be replaced by a lower one with
fewer pieces. So its value is a lower bound. Periods count from 0.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.ordering import piecewise
from ells_planner.solvers.ordering.detail import Coarsener, Detail
from ells_planner.solvers.ordering.labels import Arrival, Handover, Label
from ells_planner.solvers.ordering.piecewise import NOWHERE, Choice, Function
from ells_planner.solvers.ordering.recursion import Recursion, Serving

MAX_STORED = 8_000_000
"""The most pieces in all the value functions of one run, at 32 bytes each."""


class Stage(NamedTuple):
    """The cost from one period on: at its start, and after each way of handing over in it."""

    at_start: dict[Label, Function]
    before_order: dict[Handover, Function]


class Join(NamedTuple):
    """One opening lot: the choices of those before it, and the cost after each."""

    arrival: Arrival
    after: dict[Handover, Function]
    quantity: float


class Opening(NamedTuple):
    """The least cost of reaching period 0 with a label, from the oldest opening lot on."""

    best: Choice
    label: Label
    joins: list[Join]


class StockDP:
    """One run. Call :meth:`solve` first.

    Attributes
    ----------
    stages
        One for each period, and one for the end.
    near
        Two stocks this close are the same but for rounding.
    """

    def __init__(self, instance: Instance, detail: Detail, ceiling: float, clock: Clock) -> None:
        self.recursion = Recursion(instance, detail, ceiling)
        slack = self.recursion.store.slack
        self.near = slack / 8
        self._labels = self.recursion.labels.by_period(clock)
        room = max(MAX_STORED // (sum(map(len, self._labels)) + instance.n), 16)
        self.coarsener = Coarsener(detail._replace(pieces=min(detail.pieces, room)), slack)
        finished = np.array([[-2 * slack, math.inf, 0.0, 0.0]])
        self.stages = [Stage(dict.fromkeys(self._labels[-1], finished), {})]

    def solve(self, clock: Clock) -> float:
        """Return a bound on the optimum, if that is within the ceiling. Infinity means no plan."""
        for t in reversed(range(self.recursion.instance.n)):
            self.stages.append(self._stage(t, self.stages[-1], clock))
        self.stages.reverse()
        return self.best_opening(self.stages[0]).best.value

    def bound_if(self, t: int, *, arrives: bool, clock: Clock) -> float:
        """Return the bound for the plans in which a lot arrives in period t, or none does."""
        stage = self._stage(t, self.stages[t + 1], clock, may_arrive=arrives, may_stay=not arrives)
        for earlier in reversed(range(t)):
            stage = self._stage(earlier, stage, clock)
        return self.best_opening(stage).best.value

    def _stage(
        self, t: int, later: Stage, clock: Clock, may_arrive: bool = True, may_stay: bool = True
    ) -> Stage:
        recursion, labels, coarsener = self.recursion, self.recursion.labels, self.coarsener
        stage = Stage({}, {})

        @cache
        def serving(label: Label) -> Serving:
            return recursion.serving(t, label.age, later.at_start[labels.after(t, label)])

        @cache
        def with_arrival(arrival: Arrival) -> Function:
            for way in arrival.handovers:
                if way not in stage.before_order:
                    served = serving(way.label)
                    cost = recursion.before_order(t, way, served, coarsener.trimmed, clock)
                    stage.before_order[way] = coarsener.simplified(recursion.reachable(t, cost))
            return recursion.before_handover(t, arrival, stage.before_order)

        for label in self._labels[t]:
            clock.check("the stock DP")
            cost = NOWHERE
            if may_arrive:
                cost = with_arrival(labels.arrival(t, label))
            if may_stay and labels.may_stay(t, label):
                cost = piecewise.least(cost, recursion.with_no_arrival(t, serving(label)))
            stage.at_start[label] = coarsener.simplified(recursion.reachable(t, cost))
        return stage

    def best_opening(self, first: Stage) -> Opening:
        openings = [self._opening(label, cost) for label, cost in first.at_start.items()]
        return min(openings, key=lambda opening: opening.best.value)

    def _opening(self, label: Label, cost: Function) -> Opening:
        """Take the opening lots in, newest first, from the cost of period 0 with this label."""
        labels, floor = self.recursion.labels, float(self.recursion.store.floor[0])
        lots, joins = labels.opening, []
        for k in reversed(range(1, len(lots))):
            arrival, quantity = labels.opening_arrival(k), lots[k].quantity
            if k == len(lots) - 1:  # After each of the others, a lot arrives before any deadline.
                own = [way for way in arrival.handovers if way.label.deadline == label.deadline]
                arrival = arrival._replace(handovers=tuple(own))
            with_lot = piecewise.lower(NOWHERE, cost, quantity, 0.0, floor)
            joins.append(Join(arrival, dict.fromkeys(arrival.handovers, with_lot), quantity))
            cost = self.recursion.before_handover(0, arrival, joins[-1].after)
        stock = lots[0].quantity if lots else 0.0
        return Opening(piecewise.look_up(cost, stock, self.near), label, joins[::-1])

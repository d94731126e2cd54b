"""Which demands one lot can serve, and at what cost. Lots and periods count from 1."""

from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.common.carrying import held_until, shares_left
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import MAX_GROWTH


class Arcs(NamedTuple):
    """The demands that one lot can serve, and what serving all of each takes."""

    period: Array
    made: Array
    """Units of the lot, counted on arrival."""
    cost: Array
    """Holding and backlog. A paid lot is charged its idle cost apart, and credited here."""
    idle_cost: float
    """What a paid lot costs to hold if none of it is used."""


def arcs(instance: Instance, i: int, until: int) -> Arcs:
    """Return the arcs of lot i to the periods up to `until`, and to those that can wait for it.

    Holding and backlog count only where they are linear.
    """
    ahead = np.arange(max(i, 1), until + 1)
    lot = np.full_like(ahead, i)
    left = shares_left(instance.loss_rates(lot, ahead))
    if instance.has_expired(i):
        left[:] = 0
    holding = np.zeros(len(ahead))
    if instance.linear_holding:
        holding = instance.holding_rates(lot, ahead)
    held = held_until(left, holding)
    paid = instance.paid.get(i, 0)
    carry = held[:-1]
    if paid:  # A unit that leaves saves the holding still to come.
        carry = -np.cumsum((left[:-1] * holding)[::-1])[::-1]

    waiting = np.flatnonzero(instance.last_wait[: max(i - 1, 0)] >= i) + 1
    waits = np.zeros(len(waiting))
    if instance.linear_backlog:
        for index, k in enumerate(waiting):
            waits[index] = instance.backlog_rates(np.full(i - k, k), np.arange(k, i)).sum()

    period = np.append(waiting, ahead)
    left = np.append(np.ones(len(waiting)), left[:-1])
    cost = np.append(waits + carry[0], carry)
    demand = instance.demand[period - 1]
    keep = (demand > 0) & (left > 1 / MAX_GROWTH)
    made = demand[keep] / left[keep]
    return Arcs(period[keep], made, made * cost[keep], float(paid * held[-1]))

"""From orders, or a rule for them, to a plan that serves the oldest stock first.

Periods count from 0.
"""

import math
from collections.abc import Callable

import numpy as np

from ells._errors import InfeasibleError
from ells._model.cells import Cells, cells
from ells._model.numbers import Array
from ells._model.ordering.shelf import Shelf
from ells._model.plan import Plan
from ells._model.tariffs import ROUNDING
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import MAX_GROWTH
from ells_planner.solvers.ordering import sizes

Rule = Callable[[int, Shelf], float]
"""The order to arrive in a period, given the shelf before it."""


def as_given(instance: Instance, orders: Array, lost: Array) -> Plan | None:
    """Return the plan with these orders and lost sales, or None if oldest first breaks a limit."""
    return by_rule(instance, lambda t, _: float(orders[t]), instance.demand - lost)


def by_rule(instance: Instance, rule: Rule, served: Array) -> Plan | None:
    shelf, orders = instance.shelf(), np.zeros(instance.n)
    reserves = instance.rules.safety.tolist()
    for t, demand in enumerate(served.tolist()):
        orders[t] = rule(t, shelf)
        shelf.receive(t + 1, orders.item(t))
        shelf.serve(t + 1, demand, reserves[t])
        if shelf.waiting and shelf.give_up(t + 1) and instance.rules.lost_sale == math.inf:
            return None
        shelf.spoil(t + 1)
    return checked(instance, cells(shelf.deliveries, orders.dtype), orders)


def checked(instance: Instance, deliveries: Cells, orders: Array) -> Plan | None:
    if not orders.max() <= MAX_GROWTH:
        return None
    try:
        return instance.evaluate(deliveries, orders if instance.has_ordering_rules else None)
    except InfeasibleError:
        return None


def need(instance: Instance, shelf: Shelf, periods: range, levels: Array) -> float:
    """Return the order in the first of `periods` that meets their demand and keeps their levels.

    Only the periods that its lot reaches count.
    """
    trial, lot = shelf.copy(), periods[0] + 1
    used = most = 0.0
    left = 1.0  # The share of the new lot that has not spoiled.
    for t in periods:
        trial.receive(t + 1, 0.0)
        trial.serve(t + 1, instance.demand.item(t))
        used += sum(demand.quantity for demand in trial.waiting) / left
        trial.waiting.clear()
        missing = levels.item(t) - trial.on_hand
        if missing > 1e-12 * levels.item(t):
            most = max(most, used + missing / left)
        trial.spoil(t + 1)
        left *= 1 - instance.loss_rate(lot, t + 1)
        if left < 1 / MAX_GROWTH:
            break
    return max(most, used)


def allowed(instance: Instance, shelf: Shelf, t: int, quantity: float) -> float:
    """Return the least order of at least `quantity`, or else the largest, that may arrive in t."""
    if quantity <= 0 or not instance.is_open[t]:
        return 0.0
    rules = instance.rules
    least = instance.order_curves[instance.kind[t]].segments[0].start
    room = rules.max_stock[t] - rules.received[t] - shelf.on_hand
    most = sizes.round_down(min(rules.max_order[t], room), rules.pack)
    if most < least * (1 - ROUNDING):
        return 0.0
    return float(min(sizes.round_up(max(quantity, least), rules.pack), most))


def next_true(mask: Array) -> list[int]:
    """Return, for each position, the next one at which a mask is true, or else its length."""
    positions = np.append(np.flatnonzero(mask), len(mask))
    return positions[np.searchsorted(positions, np.arange(len(mask)), "right")].tolist()

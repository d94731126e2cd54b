"""Opening stock and receipts. They are older than any order, so they serve a prefix of demand.

F_0(s) is the least cost of serving the first s units from them. Netting takes s as large as it
can be, which is not always best: a young lot may be held long to save a cheap order.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ells._model.cells import Cells, cells, join
from ells._model.numbers import Array
from ells._model.plan import Plan
from ells_planner.solvers.common.arcs import Arcs, arcs
from ells_planner.solvers.common.carrying import BY_PERIOD, Rate
from ells_planner.solvers.common.instance import Instance

Deliveries = dict[tuple[int, int], float]

_NEAR = 1e-13
"""A lot this close to a sum of demands, in relative terms, covers them exactly."""


class Netting(NamedTuple):
    """What the paid lots deliver, and the demand that is left for new orders."""

    deliveries: Deliveries
    demand: Array

    def complete(self, instance: Instance, new: Cells) -> Plan:
        """Return the plan that adds the deliveries of new orders to these."""
        if self.deliveries:
            new = join(cells(self.deliveries, new.quantity.dtype), new)
        return instance.evaluate(new)


def paid_arcs(instance: Instance) -> dict[int, Arcs]:
    """Return the arcs of each paid lot, oldest first."""
    life = instance.shelf_life or instance.n
    return {i: arcs(instance, i, min(instance.n, max(i, 0) + life)) for i in instance.paid}


def oldest_first(instance: Instance, reserved: Mapping[tuple[int, int], float]) -> Netting:
    """Make the `reserved` deliveries, then serve the earliest demand from the oldest lot."""
    if not instance.paid:
        return Netting({}, instance.demand)
    M, rest = dict(reserved), instance.demand.copy()
    for _, t in reserved:
        rest[t - 1] = 0
    for i, lot in paid_arcs(instance).items():
        growth = lot.made / instance.demand[lot.period - 1]
        quantity = instance.paid[i]
        if reserved:
            quantity -= growth @ [reserved.get((i, t), 0) for t in lot.period.tolist()]
        sent = _as_far_as(quantity, rest[lot.period - 1], growth, _NEAR * instance.paid[i])
        rest[lot.period - 1] -= sent
        for t, units in zip(lot.period[sent > 0].tolist(), sent[sent > 0].tolist(), strict=True):
            M[i, t] = units
    rest.flags.writeable = False
    return Netting(M, rest)


def _as_far_as(quantity: float, wanted: Array, growth: Array, near: float) -> Array:
    """Return what a lot sends to each demand in turn, if a unit sent takes `growth` of it."""
    used = np.cumsum(wanted * growth)
    whole = int(np.searchsorted(used, quantity + near, "right"))  # The demands served in full.
    sent = wanted.copy()
    sent[whole:] = 0
    left = quantity - used[whole - 1] if whole else quantity
    if whole < len(sent) and left > near:
        sent[whole] = left / growth[whole]
    return sent


def trimmed(instance: Instance, deliveries: Deliveries) -> Deliveries:
    """Scale back each lot that a linear program has overdrawn.

    Its rounding is a share of the demands, which can be much to a small lot and little to them.
    """
    kept = dict(deliveries)
    for i, lot in paid_arcs(instance).items():
        used = lot.made @ _shares(instance, i, lot, deliveries) / instance.paid[i]
        if used > 1 + _NEAR:
            for t in lot.period.tolist():
                if (i, t) in kept:
                    kept[i, t] /= used
    return kept


def _shares(instance: Instance, i: int, lot: Arcs, deliveries: Deliveries) -> Array:
    """Return the share of each of its arcs' demands that lot i delivers."""
    sent = np.array([deliveries.get((i, t), 0.0) for t in lot.period.tolist()])
    return sent / instance.demand[lot.period - 1]


def oldest_first_is_best(instance: Instance) -> bool:
    """Say whether, under Assumptions 1 and 2, no other use of the paid lots can cost less.

    That is so if there is one lot or holding is free. It is also so if age makes no difference,
    unless demand can wait for a receipt: older stock is then left to spoil, and is not held.
    """
    holding, loss, backlog = instance.rates
    if len(instance.paid) < 2 or not holding.values.any():
        return True
    can_wait_for_a_receipt = max(instance.paid) > 1 and np.isfinite(backlog.values).any()
    if can_wait_for_a_receipt and loss.values.any():
        return False
    return instance.shelf_life is None and _ignores_age(holding) and _ignores_age(loss)


def _ignores_age(rate: Rate) -> bool:
    return rate.layout == BY_PERIOD or np.ptp(rate.values) == 0


def stock_cost(instance: Instance, deliveries: Deliveries) -> float:
    """Return the holding and backlog that the paid lots cause, with a margin for rounding."""
    total = 0.0
    for i, lot in paid_arcs(instance).items():
        total += lot.idle_cost * (1 + 1e-11) + lot.cost @ _shares(instance, i, lot, deliveries)
    return total

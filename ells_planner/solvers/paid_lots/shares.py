"""The paid lots in a linear program."""

from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.linear import Model
from ells_planner.solvers.paid_lots.netting import paid_arcs


class PaidShares(NamedTuple):
    """One column for each arc of a paid lot. Lots and periods count from 1.

    A column is a share of the `most` that its lot could send, so that no coefficient is large.
    """

    origin: Array
    period: Array
    column: Array
    most: Array
    reach: Array
    """The units that the whole lot would amount to in that period."""
    cost: Array
    """That of sending `most`, beside the model's fixed cost, which is that of using no paid lot."""


def add_paid_lots(model: Model, instance: Instance, wanted: Array, served: Array) -> PaidShares:
    """Let the paid lots send up to wanted[t] units, and add their share of that to row served[t].

    Both arrays count periods from 0, and may end before the horizon.
    """
    lots = []
    for i, lot in paid_arcs(instance).items():
        is_wanted = np.isin(lot.period - 1, np.flatnonzero(wanted))
        t = lot.period[is_wanted] - 1
        reach = instance.paid[i] / (lot.made[is_wanted] / instance.demand[t])
        most = np.minimum(wanted[t], reach)
        cost = most * (lot.cost[is_wanted] / instance.demand[t])
        column = model.columns(cost, np.inf)
        model.enter(served[t], column, most / wanted[t])
        model.enter(model.rows(1, upper=1), column, most / reach)
        lots.append((np.full(len(t), i), t + 1, column, most, reach, cost))
        model.fixed_cost += lot.idle_cost
    origin, period, column, most, reach, cost = map(np.concatenate, zip(*lots, strict=True))
    return PaidShares(origin, period, column, most, reach, cost)

"""What a dynamic program has to search: the demand left for new orders, and each lot's window."""

import math
from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells._model.problem import CLOSED
from ells_planner.solvers.common import dominance
from ells_planner.solvers.common.curves import Curve
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import MAX_GROWTH, Clock


class Scope(NamedTuple):
    demand: Array
    kind: Array
    """For each period, the index of its curve, or CLOSED if it need not order."""
    windows: Array
    """A row of `dominance.WINDOW` for each period."""
    cheapest_cut: float
    """The least cost of a unit that MAX_GROWTH, and no proof, has ruled out."""

    def obstacle(self, cost: float) -> str:
        """Say so if an order too large for floats might have made a plan cheaper than `cost`."""
        if self.cheapest_cut == math.inf or not self.demand.any():
            return ""
        if self.cheapest_cut * self.demand[self.demand > 0].min() >= cost:
            return ""
        return f"no order was tried that needs over {MAX_GROWTH:g} units for each that survives"


def find_scope(
    instance: Instance,
    demand: Array,
    clock: Clock,
    *,
    stocked: int = 0,
    fifo: bool = True,
    whole: bool = False,
) -> Scope:
    """Narrow the search for serving `demand`, whose first `stocked` periods paid lots may serve.

    The dominance rule needs Assumptions 1 and 2, which `fifo` vouches for. For plans in `whole`
    pieces it holds only at the periods with the lowest unit price.
    """
    lowest = min((curve.prices.least for curve in instance.curves), default=0)
    prices = []
    for curve in instance.curves:
        if not fifo or (whole and curve.prices.most > lowest):
            prices.append(curve.prices._replace(fixed=math.inf))
        else:
            prices.append(curve.prices)
    kind = instance.kind
    if _one_order_is_best(instance):
        kind = _only_one_open(kind, demand)
    loads = dominance.NO_LOADS
    if fifo and not whole:
        loads = _shared_loads(instance.curves)
    setups = [curve.setup for curve in instance.curves]
    windows, cheapest_cut = dominance.windows(
        demand, instance.rates, kind, prices, loads, setups, stocked, clock
    )
    return Scope(demand, kind, windows, cheapest_cut)


def _shared_loads(curves: list[Curve]) -> dominance.Loads:
    """Describe the loads if every tariff has trucks of one size, and no minimum."""
    if not curves or not curves[0].freight:
        return dominance.NO_LOADS
    size = curves[0].capacity
    if any(curve.capacity != size or curve.minimum for curve in curves):
        return dominance.NO_LOADS
    freight, unit = min(curve.freight for curve in curves), min(curve.unit for curve in curves)
    return dominance.Loads(float(size), float(unit + freight / size))


def _one_order_is_best(instance: Instance) -> bool:
    """Say whether goods keep for free under one subadditive tariff, which leaves no window."""
    if len(instance.curves) != 1 or not instance.curves[0].is_subadditive:
        return False
    if instance.shelf_life is not None and instance.shelf_life < instance.n:
        return False
    return not instance.rates.holding.values.any() and not instance.rates.loss.values.any()


def _only_one_open(kind: Array, demand: Array) -> Array:
    """Close all but the last open period up to the first demand, or else the first open one."""
    opened = np.flatnonzero(kind != CLOSED)
    in_time = opened[opened <= np.argmax(demand > 0)]
    lot = in_time[-1] if len(in_time) else opened[0]
    only = np.full_like(kind, CLOSED)
    only[lot] = kind[lot]
    return only

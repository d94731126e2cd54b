"""The sizes that an order may have, and those that are worth trying. Periods count from 0."""

import math
from collections.abc import Sequence

import numpy as np

from ells._model.lines import Segment
from ells._model.numbers import Array
from ells._model.problem import CLOSED
from ells._model.tariffs import ROUNDING
from ells_planner.solvers.common.curves import Curve
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import MAX_GROWTH
from ells_planner.solvers.ordering.detail import Detail
from ells_planner.solvers.ordering.piecewise import PackedSegment


def round_up(quantity: float, pack: float) -> float:
    if not pack:
        return quantity
    return math.ceil(quantity / pack * (1 - ROUNDING)) * pack


def round_down(quantity: float, pack: float) -> float:
    if not pack or quantity == math.inf:
        return quantity
    return math.floor(quantity / pack * (1 + ROUNDING)) * pack


def peak(instance: Instance) -> float:
    """Return the largest quantity in the problem that every plan has to deal with."""
    rules = instance.rules
    return float(max(instance.demand.max(), rules.safety.max(), *instance.paid.values())) or 1.0


def may_wait(instance: Instance) -> Array:
    """Return, for each period, the demand that may be waiting when it starts."""
    total = np.cumsum(instance.demand)
    first = np.searchsorted(
        np.maximum.accumulate(instance.last_wait), np.arange(instance.n), "right"
    )
    before = np.append(0.0, total)
    return before[:-1] - before[first]


def largest_orders(instance: Instance, ceiling: float) -> Array:
    """Return sizes that the orders of some optimal plan do not exceed, if it costs ≤ `ceiling`.

    Take an order that exceeds, by a pack, both the start of its last price and all that it could
    deliver or keep as safety stock. With a pack less it is allowed, does as much and costs no more.
    """
    rules, periods = instance.rules, np.arange(instance.n)
    if not instance.costs:
        return np.zeros(instance.n)
    loss = instance.rates.loss.values
    worst_loss = loss[loss < 1].max(initial=0.0)
    exponent = -math.log1p(-worst_loss) * (instance.last_use - periods - 1)
    growth = np.exp(np.minimum(exponent, math.log(MAX_GROWTH)))
    before = np.append(0.0, np.cumsum(instance.demand))
    ahead = before[instance.last_use] - before[:-1] + 1e-15 * before[-1]
    useful = may_wait(instance) + (ahead + rules.safety.max()) * growth
    curves = instance.order_curves
    last_start = np.array([curve.segments[-1].start for curve in curves])[instance.kind]
    most = np.maximum(useful * (1 + 1e-9), last_start) + rules.pack
    affordable = []
    for curve in curves:
        last = curve.segments[-1]
        price = last.slope + curve.freight_a_unit
        budget = ceiling * (1 + 1e-6) - last.intercept
        affordable.append(max(last.start, budget / price) if price else math.inf)
    most = np.minimum(most, np.array(affordable)[instance.kind])
    holding = instance.rates.holding.values.min()
    if holding:
        sent_at_once = may_wait(instance) + instance.demand
        most = np.minimum(most, (sent_at_once + ceiling / holding) * (1 + 1e-6))
    most = np.minimum(most, np.minimum(rules.max_order, rules.max_stock - rules.received))
    return np.where(instance.is_open, np.maximum(most, 0.0), 0.0)


def offers(
    instance: Instance, t: int, least: float, most: float, detail: Detail
) -> list[PackedSegment]:
    """Return the orders of `least` to `most` units that may arrive in period t, at cost or less.

    They are exact up to the detail's reach, and for an eighth as many trucks as it has pieces.
    Beyond the one, part of a pack may be bought, and beyond either, part of a truck.
    """
    if instance.kind[t] == CLOSED or most <= 0:
        return []
    curve, pack = instance.order_curves[instance.kind[t]], instance.rules.pack
    found = []
    for segment in _segments(curve, min(most, detail.reach), detail.pieces // 8):
        start = round_up(max(segment.start, least), pack)
        end = round_down(min(segment.end, most), pack)
        if start > end * (1 + ROUNDING):
            continue
        exact = round_up(detail.reach, pack) if pack and end > detail.reach else end
        found.append(
            PackedSegment(start, max(exact, start), segment.intercept, segment.slope, pack)
        )
        if found[-1].end < end:
            found.append(PackedSegment(found[-1].end, end, segment.intercept, segment.slope))
    return found


def _segments(curve: Curve, reach: float, most_loads: int) -> Sequence[Segment]:
    """Return a tariff's segments with their freight: by the truck, and later by the unit."""
    if not curve.freight:
        return curve.segments
    found, full = [], 0.0
    loads = max(curve.fewest_loads, math.floor(curve.segments[0].start / curve.capacity))
    while full <= reach and loads < curve.fewest_loads + most_loads:
        found += curve.in_loads(loads)
        full, loads = loads * curve.capacity, loads + 1
    for start, end, intercept, slope in curve.segments:
        found.append(Segment(max(start, full), end, intercept, slope + curve.freight_a_unit))
    return found


def made_whole(orders: Array, pack: float) -> Array:
    """Round orders up to whole packs, unless they are over by no more than a solver's tolerance."""
    if not pack:
        return orders
    return np.ceil(orders / pack * (1 - ROUNDING) - 1e-6) * pack + 0.0

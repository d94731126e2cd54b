"""The sizes that an order may have, and those that are worth trying. Periods count from 0."""

import math

import numpy as np

from ells._model.numbers import Array
from ells._model.problem import CLOSED
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import MAX_GROWTH
from ells_planner.solvers.ordering.piecewise import Steps

_ROUNDING = 1e-11


def round_up(quantity: float, pack: float) -> float:
    if not pack:
        return quantity
    return math.ceil(quantity / pack * (1 - _ROUNDING)) * pack


def round_down(quantity: float, pack: float) -> float:
    if not pack or quantity == math.inf:
        return quantity
    return math.floor(quantity / pack * (1 + _ROUNDING)) * pack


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
        price = last.slope + curve.freight / curve.capacity
        budget = ceiling * (1 + 1e-6) - last.intercept
        affordable.append(max(last.start, budget / price) if price else math.inf)
    most = np.minimum(most, np.array(affordable)[instance.kind])
    holding = instance.rates.holding.values.min()
    if holding:
        sent_at_once = may_wait(instance) + instance.demand
        most = np.minimum(most, (sent_at_once + ceiling / holding) * (1 + 1e-6))
    most = np.minimum(most, np.minimum(rules.max_order, rules.max_stock - rules.received))
    return np.where(instance.is_open, np.maximum(most, 0.0), 0.0)


def offers(instance: Instance, t: int, most: float, reach: float, max_loads: int) -> list[Steps]:
    """Return the orders of up to `most` units that may arrive in period t, at no more than cost.

    They are exact up to `reach` units and `max_loads` trucks. Beyond the one, part of a pack may
    be bought, and beyond either, part of a truck.
    """
    if instance.kind[t] == CLOSED or most <= 0:
        return []
    curve, pack = instance.order_curves[instance.kind[t]], instance.rules.pack
    ranges = []
    for start, end, intercept, slope in curve.segments:
        end = min(end, most)
        if curve.freight:
            loads = max(curve.fewest_loads, math.floor(start / curve.capacity))
            while start <= min(end, reach) and loads < curve.fewest_loads + max_loads:
                full = loads * curve.capacity
                ranges.append(
                    Steps(start, min(end, full), slope, intercept + loads * curve.freight)
                )
                start, loads = max(start, full), loads + 1
            slope += curve.freight / curve.capacity
        ranges.append(Steps(start, end, slope, intercept))
    found = []
    for steps in ranges:
        least, most = round_up(steps.least, pack), round_down(steps.most, pack)
        if least > most * (1 + _ROUNDING):
            continue
        exact = most
        if pack and most > reach:
            exact = max(round_up(reach, pack), least)
        found.append(steps._replace(least=least, most=max(exact, least), pack=pack))
        if exact < most:
            found.append(steps._replace(least=exact, most=most))
    return found


def made_whole(orders: Array, pack: float) -> Array:
    """Round orders up to whole packs, unless they are over by no more than a solver's tolerance."""
    if not pack:
        return orders
    return np.ceil(orders / pack * (1 - _ROUNDING) - 1e-6) * pack + 0.0

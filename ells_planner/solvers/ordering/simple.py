"""A plan and a lower bound that take one pass each, for any horizon. Periods count from 0."""

import math

import numpy as np

from ells._model.numbers import Array
from ells._model.ordering.shelf import Shelf
from ells._model.plan import Plan
from ells_planner.solvers.common.curves import Line
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.ordering import ageing, follow, sizes


def simple_plan(instance: Instance) -> Plan | None:
    """Order only when the stock would run short, and then for an economic number of periods."""
    levels = levels_ahead_of_peaks(instance)
    plan = _ordering_for(instance, _cycle(instance), levels)
    if plan is None:
        plan = _ordering_for(instance, 1, levels)
    if instance.rules.lost_sale == math.inf:
        return plan
    if plan is not None and plan.cost <= instance.rules.lost_sale * instance.demand.sum():
        return plan
    nothing = np.zeros(instance.n)
    plans = [plan, follow.as_given(instance, nothing, nothing)]
    return min(filter(None, plans), key=lambda plan: plan.cost, default=None)


def _cycle(instance: Instance) -> int:
    """Return the periods that the economic order quantity lasts, within the limits on its size."""
    rules, rate = instance.rules, instance.demand.mean()
    if not instance.costs or not rate:
        return 1
    setup = max(curve.segments[0].intercept + curve.freight for curve in instance.order_curves)
    periods: float = min(instance.shelf_life or instance.n, instance.n)
    if carrying(instance):
        periods = min(periods, math.sqrt(2 * max(setup, 0.0) / carrying(instance) / rate))
    room = min(rules.max_order.max(), rules.max_stock.max() - rules.safety.max() - rules.pack)
    return max(round(min(periods, max(room, 0.0) / rate)), 1)


def large_order(instance: Instance) -> float:
    """Return the largest size that the costs or the rules give a reason to order."""
    breaks = [curve.segments[-1].start for curve in instance.order_curves]
    loads = [curve.capacity for curve in instance.order_curves if curve.freight]
    economic = _cycle(instance) * instance.demand.mean()
    return float(max(economic, sizes.peak(instance), instance.rules.pack, *breaks, *loads))


def tariff_tables(instance: Instance) -> Array:
    """Return the four fields of a segment, and then its capacity, freight and fewest loads.

    Each is a table by period and segment, with NaN where there is no such segment.
    """
    curves = instance.order_curves
    table = np.full((len(curves) + 1, max([1] + [len(c.segments) for c in curves]), 7), np.nan)
    for kind, curve in enumerate(curves):
        truck = curve.capacity, curve.freight, curve.fewest_loads
        table[kind, : len(curve.segments)] = [(*segment, *truck) for segment in curve.segments]
    return table[instance.kind].transpose(2, 0, 1)


def carrying(instance: Instance) -> float:
    """Return about what a unit costs to keep for a period, in holding and in loss."""
    holding, loss, _ = instance.rates
    price = max((curve.prices.least for curve in instance.curves), default=0.0)
    return float(
        holding.values.mean() + price * loss.values[loss.values < 1].sum() / len(loss.values)
    )


def _ordering_for(instance: Instance, periods: int, levels: Array) -> Plan | None:
    next_open = follow.next_true(instance.is_open)
    covered = 0  # The first period that the last order may not cover.

    def rule(t: int, shelf: Shelf) -> float:
        nonlocal covered
        if not instance.is_open[t] or next_open[t] <= covered:
            return 0.0
        least = follow.need(instance, shelf, range(t, next_open[t]), levels)
        if not least:
            return 0.0
        stop = next_open[min(t + periods, instance.last_use[t]) - 1]
        if stop > instance.last_use[t]:
            stop = max(next_open[t], min(t + periods, instance.last_use[t]))
        wanted = follow.need(instance, shelf, range(t, stop), levels)
        order = follow.allowed(instance, shelf, t, wanted)
        if order >= wanted:
            covered = min(stop, instance.last_use[t])
        return order

    return follow.by_rule(instance, rule, instance.demand)


def levels_ahead_of_peaks(instance: Instance) -> Array:
    """Return the safety stock, raised ahead of any demand that the largest orders cannot meet."""
    rules = instance.rules
    if (rules.max_order == math.inf).all():
        return rules.safety
    loss = instance.rates.loss.values
    kept = 1 - float(loss[loss < 1].max(initial=0.0))
    levels = rules.safety.tolist()
    for t in range(instance.n - 1, 0, -1):
        supply = rules.received.item(t)
        if instance.is_open[t]:
            supply += sizes.round_down(rules.max_order.item(t), rules.pack)
        short = levels[t] + instance.demand.item(t) - supply
        levels[t - 1] = max(levels[t - 1], min(short / kept, 1e100))
    return np.array(levels)


def simple_bound(instance: Instance) -> float:
    """Return the least price of the units to be bought or lost, plus the least overhead.

    In each period a lot arrives, or else its demand is held from before, waits or is lost.
    """
    rules, demand = instance.rules, instance.demand
    fixed, price = cheapest_line(instance)
    missing = max(demand.sum() * (1 - 1e-12) - sum(instance.paid.values()), 0.0)
    holding = ageing.least_rate(instance.rates.holding)
    penalty = rules.lost_sale - price
    rate = np.minimum(np.append(0.0, holding[:-1]), penalty)
    if ageing.waiting_ages(instance):
        rate = np.minimum(rate, ageing.least_rate(instance.rates.backlog))
    each_period = np.where(rules.received > 0, 0.0, np.minimum(fixed, rate * demand)).sum()
    overall = holding @ rules.safety
    if missing:
        overall += min(fixed, penalty * missing)
    return float(price * missing + max(each_period, overall))


def cheapest_line(instance: Instance) -> Line:
    """Return a line that no order costs less than, at a price that no lost sale is below."""
    price, curves = instance.rules.lost_sale, instance.order_curves
    if not curves:
        return Line(0.0, 0.0)
    for curve in curves:
        averages = [s.slope + s.intercept / s.start for s in curve.segments if s.start]
        price = min(price, min([curve.segments[-1].slope, *averages]) + curve.freight_a_unit)
    return Line(max(min(curve.line_under(price).fixed for curve in curves), 0.0), price)

"""Follow the stock DP's functions forwards, to the decisions that attain its bound."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.ordering import piecewise
from ells_planner.solvers.ordering.labels import Arrival, Handover, Label
from ells_planner.solvers.ordering.piecewise import NO_CHOICE, Choice, Function
from ells_planner.solvers.ordering.program import StockDP
from ells_planner.solvers.ordering.recursion import Serving


class Path(NamedTuple):
    """The order and the lost sales of each period, and the most stock or backlog on the way."""

    orders: Array
    lost: Array
    peak: float


def best_path(dp: StockDP, clock: Clock) -> Path:
    """Return the decisions, as far as the functions lead. Coarse ones may lead to a dead end."""
    recursion = dp.recursion
    instance, labels, store = recursion.instance, recursion.labels, recursion.store
    opening = dp.best_opening(dp.stages[0])
    label, s, peak = opening.label, opening.best.point, 0.0
    for join in opening.joins:
        handed_over, _ = _best_handover(dp, 0, join.arrival, join.after, s)
        s = handed_over.point + join.quantity
    orders, lost = np.zeros((2, instance.n))
    for t in range(instance.n):
        clock.check("the stock DP")
        best = NO_CHOICE
        if labels.may_stay(t, label):
            serving = _serving(dp, t, label)
            best = piecewise.look_up(recursion.with_no_arrival(t, serving), s, dp.near)
        arrival = labels.arrival(t, label)
        handed_over, way = _best_handover(dp, t, arrival, dp.stages[t].before_order, s)
        if handed_over.is_below(best):
            label = way.label
            serving = _serving(dp, t, label)
            best = _best_order(dp, t, way, serving, handed_over.point)
        if best.value == math.inf:
            break
        orders[t], s = best.x, best.point
        peak = max(peak, abs(s), best.x)
        lost_sales, drops = recursion.lost_sales(t), recursion.drops(t, label.age)
        if lost_sales is not None:
            _, lost[t], s = piecewise.best_step(serving.before_drop, s, lost_sales, dp.near)
        if drops is not None:
            s = piecewise.best_step(serving.before_demand, s, drops, dp.near).point
        s = piecewise.moved(store.period(t, label.age), s)
        label = labels.after(t, label)
    lost = np.minimum(_tidied(lost, store.slack), instance.demand)
    return Path(_tidied(orders, store.slack), lost, peak)


def _serving(dp: StockDP, t: int, label: Label) -> Serving:
    next_period = dp.stages[t + 1].at_start[dp.recursion.labels.after(t, label)]
    return dp.recursion.serving(t, label.age, next_period)


def _best_handover(
    dp: StockDP, t: int, arrival: Arrival, after: Mapping[Handover, Function], s: float
) -> tuple[Choice, Handover]:
    """Return the best way to hand the stock s over. Its point is the stock that joins the lot."""
    best, best_way = NO_CHOICE, Handover()
    useful_part, drops = dp.recursion.useful_part(t, arrival), dp.recursion.drops_on(arrival)
    for way in arrival.handovers:
        move = None if way.is_whole else useful_part
        cost = dp.recursion.handed_over(t, arrival._replace(handovers=(way,)), after)
        if s > 0 and drops is not None:
            down_to_none = drops._replace(start=-s - dp.recursion.store.slack)
            choice = piecewise.best_step(cost, s, down_to_none, dp.near)
        else:
            choice = piecewise.look_up(cost, s, dp.near)
        if move is not None:
            choice = choice._replace(point=piecewise.moved(move, choice.point))
        if choice.is_below(best):
            best, best_way = choice, way
    return best, best_way


def _best_order(dp: StockDP, t: int, way: Handover, serving: Serving, s: float) -> Choice:
    stocked = dp.recursion.within_max_stock(t, serving)
    s += float(dp.recursion.instance.rules.received[t])
    best = NO_CHOICE
    for steps in dp.recursion.orders(t, way):
        choice = piecewise.best_step(stocked, s, steps, dp.near)
        if choice.is_below(best):
            best = choice
    return best


def _tidied(quantities: Array, slack: float) -> Array:
    """Give back the slack where that makes a round number."""
    rounded = np.round(quantities, min(-math.ceil(math.log10(slack)) - 3, 300))
    return np.where(abs(rounded - quantities) <= 8 * slack, rounded, quantities)

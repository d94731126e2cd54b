"""A lower bound from Lagrangian relaxation, which needs no assumption and no solver.

Offer a reward for serving the whole of each demand, and let every lot serve whatever it likes.
Any plan earns all the rewards, and no lot can make more profit than it would alone. So the
rewards less those profits are a lower bound, whatever the rewards are. They are raised where a
demand goes unserved and lowered where it is served twice.

Each tariff is replaced by a concave one that is nowhere above it, so a lot takes a demand whole
or not at all.
"""

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.common.arcs import Arcs
from ells_planner.solvers.common.band import Band
from ells_planner.solvers.common.curves import LINE, Curve, Line
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.paid_lots.netting import paid_arcs

_ROUNDS = 40
"""The rounds in one stage. After the third, a stage must halve the gap to earn another."""

_STAGES = 12
_COOLING = 0.95
"""Each round moves the rewards by this share of the round before."""


def relaxed_bound(instance: Instance, band: Band, enough: float, clock: Clock) -> float:
    """Return a cost that no plan is below. Stop at `enough`, or when the clock runs out."""
    bound = _search(instance, band, _lines(instance, band, in_bulk=True), enough, clock)
    if not instance.is_concave and bound < enough and clock.left > 0:
        lines = _lines(instance, band, in_bulk=False)
        bound = max(bound, _search(instance, band, lines, enough, clock))
    return max(bound, 0.0)


def _lines(instance: Instance, band: Band, *, in_bulk: bool) -> Array:
    """Return concave tariffs: a row for each lot, of LINE entries of which the least counts."""
    each = [_lines_below(curve, in_bulk) for curve in instance.curves]
    count = max(map(len, each), default=1)
    padded = [own + own[-1:] * (count - len(own)) for own in each]
    return np.array(padded, LINE).reshape(-1, count)[instance.kind[band.lot]]


def _lines_below(curve: Curve, in_bulk: bool) -> list[Line]:
    """Return lines whose least is nowhere above the curve: close for large orders, or for small."""
    if curve.is_concave:
        return [Line(segment.intercept, segment.slope) for segment in curve.segments]
    slopes = [segment.slope for segment in curve.segments]
    if in_bulk:
        return [curve.line_under(slopes[-1] + curve.freight_a_unit)]
    setup = curve.line_under(min(slopes) + curve.freight_a_unit).fixed
    return [Line(setup + curve.freight * curve.fewest_loads, min(slopes))]


def _search(instance: Instance, band: Band, lines: Array, enough: float, clock: Clock) -> float:
    paid = paid_arcs(instance)
    ceiling = _far_costs(instance, band, lines)
    reward, step = _first_rewards(instance, band, lines, ceiling)
    if paid:  # Stock can make a reward fall to nothing, or below.
        step = np.maximum(step, _steps_for_stock(paid, reward))
    best, stage_began_at, direction = 0.0, 0.0, np.zeros(instance.n)
    for done in range(_STAGES * _ROUNDS):
        if done % _ROUNDS == 0:
            if done >= 3 * _ROUNDS and enough - best >= (enough - stage_began_at) / 2:
                break
            stage_began_at = best
        reward = np.minimum(reward, ceiling)
        profit, served = _orders_alone(band, lines, reward)
        size = abs(reward).sum() + profit
        for i, lot in paid.items():
            profit += _paid_lot_alone(lot, instance.paid[i], reward, served)
            size += lot.idle_cost
        best = max(best, float(reward.sum() - profit - 1e-12 * size))
        if best >= enough or clock.left < 0:
            break
        direction = 0.6 * direction + 0.4 * np.maximum(1 - served, -2)
        reward = reward + step * direction
        step = step * _COOLING
    return best


def _first_rewards(instance: Instance, band: Band, lines: Array, far: Array) -> tuple[Array, Array]:
    """Return a first reward for each demand, and the first step by which to move it.

    Each lot spreads its setup evenly over the run of demands that makes a unit cheapest. A
    demand that no lot reaches within the band starts at its cost from `far`.
    """
    wanted = np.where(band.usable, instance.demand[band.period], 0)
    unit_reward, unit_floor = np.full(instance.n, np.inf), np.full(instance.n, np.inf)
    rows = np.arange(len(band.lot))[:, None]
    for setup, price in zip(lines["fixed"].T, lines["price"].T, strict=True):
        cost = band.carry + price[:, None] * band.made
        unit = np.divide(cost, wanted, out=np.full_like(cost, np.inf), where=band.usable)
        order = np.argsort(unit, axis=1)
        total = np.maximum(setup, 0)[:, None] + np.cumsum(cost[rows, order], axis=1)
        units = np.cumsum(wanted[rows, order], axis=1)
        mean = np.divide(total, units, out=np.full_like(cost, np.inf), where=units > 0)
        level = mean.min(axis=1, initial=np.inf)[:, None]
        np.minimum.at(unit_reward, band.period.ravel(), np.maximum(unit, level).ravel())
        np.minimum.at(unit_floor, band.period.ravel(), unit.ravel())
    reached = unit_reward < np.inf
    reward = np.where(reached, unit_reward, 0) * instance.demand
    above_floor = reward - np.where(reached, unit_floor, 0) * instance.demand
    is_far = ~reached & (far < np.inf)
    return np.where(is_far, far, reward), 0.3 * above_floor


def _steps_for_stock(paid: dict[int, Arcs], reward: Array) -> Array:
    step = np.zeros(len(reward))
    for lot in paid.values():
        gain = reward[lot.period - 1] - lot.cost
        np.maximum.at(step, lot.period - 1, 0.1 * abs(gain))
    return step


def _far_costs(instance: Instance, band: Band, lines: Array) -> Array:
    """Return the least that each demand costs from a lot beyond the band.

    No reward is above this, so that no lot profits from an arc that the band leaves out.
    """
    price = lines["price"].min(axis=1)
    lasts = band.far_made > 0
    leaving = np.full(instance.n, np.inf)  # By the period in which a unit leaves the band.
    at_edge = price * band.far_made + band.far_carry
    leaving[band.lot[lasts] + band.reach.ahead + 1] = at_edge[lasts]
    held = band.least_holding * np.arange(instance.n)
    from_stock = np.minimum.accumulate(leaving - held) + held * (1 - 1e-12)
    edge = np.arange(instance.n) + band.reach.behind + 1
    next_lot = np.append(band.lot, instance.n)[np.searchsorted(band.lot, edge)]
    waited = band.far_wait + band.least_backlog * np.maximum(next_lot - edge, 0)
    from_waiting = waited + price.min(initial=np.inf)
    unit = np.minimum(from_stock, from_waiting)
    return np.where(instance.demand > 0, unit, 0) * instance.demand


def _orders_alone(band: Band, lines: Array, reward: Array) -> tuple[float, Array]:
    """Return the most profit that new orders can make, and how often they serve each demand."""
    offered = np.where(band.usable, reward[band.period] - band.carry, 0)
    profit, takes = np.zeros(len(band.lot)), np.zeros_like(band.usable)
    for setup, price in zip(lines["fixed"].T, lines["price"].T, strict=True):
        gain = np.maximum(offered - price[:, None] * band.made, 0)
        own = gain.sum(axis=1) - setup
        is_better = own > profit
        profit[is_better], takes[is_better] = own[is_better], gain[is_better] > 0
    served = np.bincount(band.period[takes], minlength=len(reward)).astype(float)
    return float(profit.sum()), served


def _paid_lot_alone(lot: Arcs, quantity: float, reward: Array, served: Array) -> float:
    """Return the most profit that a paid lot can make, and add what it serves to `served`."""
    gain = reward[lot.period - 1] - lot.cost
    best_first = np.argsort(-gain / lot.made)[: np.count_nonzero(gain > 0)]
    made = lot.made[best_first]
    used_before = np.append(0, np.cumsum(made)[:-1])
    share = ((quantity - used_before) / made).clip(0, 1)
    served[lot.period[best_first] - 1] += share
    return float(share @ gain[best_first]) - lot.idle_cost

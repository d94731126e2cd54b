"""A search over the real stock, lot by lot, for many plans at once. Periods count from 0.

A *cycle* runs from one order to the next, and uses the oldest stock first. So the older lots are
followed without knowing the new order, which is sized when its cycle ends. Some of the plans are
*rules*, which order just enough every k periods. The others are a *beam*: in each period the best
few plans start a new cycle, and they may round an order up to a price break or a full truck.
"""

import math

import numpy as np

from ells._model.numbers import Array
from ells._model.tariffs import ROUNDING, count_up
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import MAX_GROWTH, Clock
from ells_planner.solvers.ordering import ageing, follow, simple

_LONGEST_RULE, _BEAM = 100, 12
"""The largest k, and the plans of the beam that start a cycle in one period."""

UNHURRIED = 1000
"""A horizon up to this long is searched even if no time is left."""

_PLAN = np.dtype(
    [
        ("cost", float),  # So far, but for what depends on the size of this cycle's order.
        ("start", int),  # The period of that order, or −1 before the first.
        ("left", float),  # The share of it that has not spoiled.
        ("left_to_serve", float),  # The same before the last period's loss.
        ("holding", float),  # What each of its units adds to the holding so far.
        ("used", float),  # The units of it that the deliveries take.
        ("spared", float),  # The units of it in whose place a later receipt was delivered.
        ("least", float),  # The least and the most that it may be.
        ("most", float),
        ("owed", float),  # The demand that waits for the next order.
        ("every", int),  # The k of a rule, or 0.
        ("phase", int),
        ("before", int),  # The place of the previous order in the history.
    ]
)


def best_orders(instance: Instance, ceiling: float, clock: Clock) -> list[Array]:
    """Return the orders of the best plan and of the best rule, if they cost less than `ceiling`."""
    plans = _Plans(instance)
    for t in range(instance.n):
        if instance.n > UNHURRIED and clock.left < 0:
            return []
        if instance.is_open[t]:
            plans.order(t)
        plans.serve(t)
    return plans.finish(ceiling)


class _Plans:
    """The plans that are under way. Each has a row of older lots, with the oldest first."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._next_open = instance, follow.next_true(instance.is_open)
        self._tariffs = simple.tariff_tables(instance)
        self._price = simple.cheapest_line(instance).price
        self._next_receipt = np.array(follow.next_true(instance.rules.received > 0))
        self._levels = simple.levels_ahead_of_peaks(instance)
        self._demand_before = np.append(0, np.cumsum(instance.demand))
        life = (instance.last_use - np.arange(instance.n)).max()
        lasts = simple.large_order(instance) / (instance.demand.mean() or 1)
        self._longest = int(min(life, max(3 * lasts, 14)))
        k, phase = np.tril_indices(min(self._longest, _LONGEST_RULE))
        self._plans = np.zeros(len(k), _PLAN)
        self._plans["every"], self._plans["phase"], self._plans["start"] = k + 1, phase, -1
        opening = ageing.opening_stock(instance) or [(0, 0.0)]
        self._origins = np.tile([-age for age, _ in opening], (len(k), 1))
        self._lots = np.tile([quantity for _, quantity in opening], (len(k), 1))
        self._history: list[tuple[int, float, int]] = []

    def order(self, t: int) -> None:
        """Start a cycle in each rule that is due by the next open period, and in the best plans."""
        plans = self._plans
        is_rule, must_order = plans["every"] > 0, (plans["start"] < 0) | (plans["owed"] > 0)
        wait = (plans["phase"] - t) % np.maximum(plans["every"], 1)
        is_due = is_rule & (must_order | (t + wait < self._next_open[t]))
        ending = np.flatnonzero(is_due | ~is_rule)
        size, cost = self._choices(plans.take(ending))
        spare = np.maximum(size - plans["used"][ending, None], 0) * plans["left"][ending, None]
        score = cost - self._price * self._usable(t, ending, spare)
        beam = np.unique(score, return_index=True)[1][:_BEAM]
        rules = np.flatnonzero(is_due[ending])
        just_enough = np.where(cost[rules] < np.inf, size[rules], np.inf).argmin(axis=1)
        row, choice = np.divmod(np.append(beam, rules * size.shape[1] + just_enough), size.shape[1])

        may_go_on = np.where(is_rule, ~is_due, ~must_order & (t - plans["start"] < self._longest))
        going_on = np.flatnonzero(may_go_on & (plans["cost"] < np.inf))
        parent = np.append(going_on, ending[row])
        self._plans, self._lots = plans.take(parent), self._lots[parent]
        self._origins = self._origins[parent]
        new = self._plans[len(going_on) :]
        self._end_cycles(t, new, size[row, choice])
        new["cost"], new["most"] = cost[row, choice], self._instance.rules.max_order[t]
        new["used"] = new["least"] = new["owed"]
        new[["start", "left", "holding", "spared", "owed"]] = t, 1, 0, 0, 0
        new["every"][: len(beam)] = 0

    def _end_cycles(self, t: int, plans: Array, size: Array) -> None:
        """Record the orders of the last few plans, and put what is left of each among its lots."""
        start, first = plans["start"], len(self._history)
        self._history += zip(start.tolist(), size.tolist(), plans["before"].tolist(), strict=True)
        plans["before"] = np.arange(first, len(self._history))
        unused = np.maximum(size - plans["used"], 0)
        swapped = np.minimum(unused, plans["spared"])  # Oldest first leaves these in the receipt.
        self._add_lots((unused - swapped) * plans["left"], start + 1)
        if swapped.any():
            receipt = np.minimum(self._next_receipt[start] + 1, t)
            kept = 1 - self._instance.loss_rates(receipt, np.full_like(start, t))
            self._add_lots(swapped * plans["left_to_serve"] * kept, receipt)

    def serve(self, t: int) -> None:
        """Serve period t from the older lots, and note what that leaves to the cycle's order."""
        instance, plans, rules = self._instance, self._plans, self._instance.rules
        if rules.received[t]:
            self._add_lots(np.full(len(plans), rules.received[t]), np.full(len(plans), t + 1))
        total, demand = self._lots.cumsum(axis=1), instance.demand[t]
        on_hand, has_order = total[:, -1], plans["left"] > 1 / MAX_GROWTH
        short, kept = _excess(demand, on_hand), np.maximum(on_hand - demand, 0)
        missing = _excess(np.where(plans["every"], rules.safety[t], self._levels[t]), kept)
        growth = has_order / np.maximum(plans["left"], 1 / MAX_GROWTH)
        if rules.max_stock[t] < math.inf:
            room = plans["used"] + (rules.max_stock[t] - on_hand) * growth
            np.minimum(plans["most"], room, out=plans["most"], where=has_order)
            plans["cost"][_excess(on_hand, rules.max_stock[t]) > 0] = np.inf
        plans["used"] += short * growth
        plans["least"] = np.maximum(plans["least"], plans["used"] + missing * growth)
        plans["cost"][~has_order & (_excess(rules.safety[t], kept) > 0)] = np.inf
        unserved, penalty = ~has_order & (short > 0), rules.lost_sale
        if instance.last_wait[t] > self._next_open[t]:
            waits = np.arange(t, self._next_open[t]) + 1
            penalty = instance.backlog_rates(np.full_like(waits, t + 1), waits).sum()
            plans["owed"][unserved] += short[unserved]
        plans["cost"][unserved] += short[unserved] * penalty
        remaining = np.clip(total - demand, 0, self._lots)
        is_later = self._origins > plans["start"][:, None] + 1
        plans["spared"] += ((self._lots - remaining) * is_later).sum(axis=1) * growth
        self._hold(t, remaining)

    def _hold(self, t: int, lots: Array) -> None:
        """Pay the holding of the older lots and of the order, and let them spoil."""
        instance, plans = self._instance, self._plans
        origins = np.column_stack([self._origins, plans["start"] + 1])
        periods = np.full(origins.shape, t + 1)
        stock = np.column_stack([lots, plans["left"]])
        holding = stock * instance.holding_rates(origins, periods)
        plans["cost"] += holding[:, :-1].sum(axis=1) - holding[:, -1] * plans["used"]
        plans["holding"] += holding[:, -1]
        plans["left_to_serve"] = plans["left"]
        stock *= 1 - instance.loss_rates(origins, periods)
        self._lots, plans["left"] = stock[:, :-1], stock[:, -1]

    def finish(self, ceiling: float) -> list[Array]:
        plans, found = self._plans, []
        size, cost = self._choices(plans)
        for own in cost, np.where(plans["every"][:, None], cost, np.inf):
            if own.min(initial=np.inf) < ceiling:
                row, choice = np.unravel_index(own.argmin(), own.shape)
                found.append(np.zeros(self._instance.n))
                t, quantity, before = plans["start"][row], size[row, choice], plans["before"][row]
                while t >= 0:
                    found[-1][t] = quantity
                    t, quantity, before = self._history[before]
        return found

    def _choices(self, plans: Array) -> tuple[Array, Array]:
        """Return some sizes for the order of each plan's cycle, and the plan's cost with each.

        They are 0, and the least in each segment of the tariff, as it is and in full trucks.
        """
        pack, least = self._instance.rules.pack, plans["least"][:, None]
        start, end, intercept, slope, capacity, freight, fewest = self._tariffs[:, plans["start"]]
        size, load = np.maximum(least, start), np.where(freight > 0, capacity, np.nan)
        size = np.stack([size, count_up(size / load) * load])
        if pack:
            size = count_up(size / pack) * pack
        cost = intercept + (slope + plans["holding"][:, None]) * size
        cost += freight * np.maximum(count_up(size / capacity), fewest)
        cost[~(size < end) | (_excess(size, plans["most"][:, None]) > 0)] = np.inf
        cost = np.hstack([np.where(least > 0, np.inf, 0), *cost]) + plans["cost"][:, None]
        return np.hstack([0 * least, *np.nan_to_num(size)]), cost

    def _usable(self, t: int, rows: Array, spare: Array) -> Array:
        """Return about how much of the stock would be delivered before it expires."""
        origins = np.column_stack([self._origins[rows], self._plans["start"][rows] + 1])
        last = np.maximum(self._instance.last_use[np.maximum(origins - 1, 0)], t)
        wanted = self._demand_before[last] - self._demand_before[t]
        total = self._lots[rows].cumsum(axis=1)
        older = total[:, -1] - (total - wanted[:, :-1]).max(axis=1, initial=0)
        return np.minimum(older[:, None] + spare, wanted[:, -1:])

    def _add_lots(self, quantity: Array, origin: Array) -> None:
        """Give each of the last few plans one more lot. A row's empty lots come first."""
        empty = np.zeros((len(self._lots), 1), dtype=int)
        lots, origins = np.hstack([self._lots, empty]), np.hstack([self._origins, empty])
        first = len(lots) - len(quantity)
        lots[first:, -1], origins[first:, -1] = quantity, origin * (quantity > 0)
        order = np.argsort(np.where(lots > 0, origins, -np.inf), axis=1)
        order = order[:, -np.count_nonzero(lots, axis=1).max(initial=1) :]
        self._lots = np.take_along_axis(lots, order, axis=1)
        self._origins = np.take_along_axis(origins, order, axis=1)


def _excess(larger: Array | float, smaller: Array | float) -> Array:
    """Return by how much one quantity exceeds another, or 0 if only by rounding."""
    return np.where(larger > smaller * (1 + ROUNDING), larger - smaller, 0.0)

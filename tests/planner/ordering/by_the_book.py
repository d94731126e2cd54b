"""Two solvers for a problem file, written from the manual and with no code of ells.

`milp_optimum` has a variable for each lot and period. `enumerated_optimum` tries every order list
in whole units, and every way of serving demand from it.
"""

import math
from functools import cache
from itertools import product

import highspy

LARGEST_ORDER = 2000


def rate(data, key, origin, t):
    """Return a rate in period t. Opening stock of age a has the origin 1 − a."""
    given = data.get(key, None if key == "backlog" else 0)
    if isinstance(given, list):
        return given[t - 1]
    if isinstance(given, dict) and "by_age" in given:
        return given["by_age"][min(t - origin, len(given["by_age"]) - 1)]
    if isinstance(given, dict):
        row = max(origin, 1)
        return given["by_origin"][row - 1][t - row]
    return given


def kept(data, origin, t):
    if t - origin + 1 >= (data.get("shelf_life") or math.inf):
        return 0
    return 1 - rate(data, "loss", origin, t)


def waiting_cost(data, k, t):
    """Return what a unit of demand k pays to wait until period t, or None if it may not."""
    rates = [rate(data, "backlog", k, period) for period in range(k, t)]
    if None in rates or (data.get("max_delay") is not None and t - k > data["max_delay"]):
        return None
    return sum(rates)


def stated(data, key, t):
    given = data.get(key)
    return given[t - 1] if isinstance(given, list) else given


def limit(data, key, t):
    given = stated(data, key, t)
    if key == "safety_stock" and all(tariff_of(data, k) is None for k in range(1, t + 1)):
        return None
    if key == "max_stock" and given is not None:
        return max(given, on_hand_with_no_order(data, t))
    return given


def tariff_of(data, t):
    if t <= data.get("lead_time", 0):
        return None
    return stated(data, "production", t)


def on_hand_with_no_order(data, t):
    """Follow each paid lot, oldest first, through the demands that the older ones left."""
    unmet, total = list(data["demand"]), 0
    for i, units in sorted(paid_for(data).items()):
        for period in range(max(i, 1), t):
            for k in range(1, period + 1):
                if waiting_cost(data, k, period) is not None:
                    sent = min(units, unmet[k - 1])
                    units, unmet[k - 1] = units - sent, unmet[k - 1] - sent
            units *= kept(data, i, period)
        total += units if i <= t else 0
    return total


def paid_for(data):
    """Return the units that are paid for already, by origin."""
    lots = {}
    for lot in data.get("initial_stock", []):
        if lot["age"] < (data.get("shelf_life") or math.inf):
            lots[1 - lot["age"]] = lots.get(1 - lot["age"], 0) + lot["quantity"]
    for lot in data.get("receipts", []):
        lots[lot["period"]] = lots.get(lot["period"], 0) + lot["quantity"]
    return lots


def is_strict(data):
    return bool(data.get("pack") or data.get("min_order"))


def tiers(tariff):
    """Yield from, to, the price of `from` units and the price of one more."""
    breaks = sorted(tariff.get("all_units") or tariff.get("incremental") or [])
    breaks = breaks or [(0, tariff.get("unit", 0))]
    ends = [start for start, _ in breaks[1:]] + [LARGEST_ORDER]
    total = 0
    for (start, price), end in zip(breaks, ends, strict=True):
        yield start, end, total if "incremental" in tariff else start * price, price
        total += (end - start) * price


def add_order(highs, data, t):
    """Return the units that arrive in period t."""
    tariff = tariff_of(data, t)
    x = highs.addVariable(ub=0 if tariff is None else LARGEST_ORDER)
    if tariff is None:
        return x
    picks, billed = [], []
    for start, end, at_start, price in tiers(tariff):
        picks.append(highs.addBinary(obj=tariff.get("setup", 0) + at_start - price * start))
        billed.append(highs.addVariable(obj=price))
        least = max(start, tariff.get("minimum", 0), data.get("min_order") or 0)
        highs.addConstr(billed[-1] >= least * picks[-1])
        highs.addConstr(billed[-1] <= end * picks[-1])
    highs.addConstr(sum(picks) <= 1)
    highs.addConstr(x == sum(billed) if is_strict(data) else x <= sum(billed))
    if "truck" in tariff:
        trucks = highs.addIntegral(ub=LARGEST_ORDER, obj=tariff["truck"]["cost"])
        highs.addConstr(sum(billed) <= tariff["truck"]["capacity"] * trucks)
    if data.get("pack"):
        highs.addConstr(x == data["pack"] * highs.addIntegral(ub=LARGEST_ORDER / data["pack"]))
    if limit(data, "max_order", t) is not None:
        highs.addConstr(x <= limit(data, "max_order", t))
    return x


def milp_optimum(data, up_to=math.inf):
    """Return the least cost, or None. Demand and limits on stock count only `up_to` a period."""
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 1e-9)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-9)
    if (highs.versionMajor(), highs.versionMinor()) >= (1, 16):
        # With no presolve, 1.11 to 1.13 miss the optimum of some of these models.
        highs.setOptionValue("presolve", "off")
    periods, paid = range(1, len(data["demand"]) + 1), paid_for(data)
    served, left, on_hand = ({t: 0 * highs.addVariable(ub=0) for t in periods} for _ in range(3))
    for i in sorted({*paid, *periods}):
        level = paid.get(i, 0) + (add_order(highs, data, i) if i >= 1 else highs.addVariable(ub=0))
        for t in periods[max(i, 1) - 1 :]:
            on_hand[t] = on_hand[t] + level
            for k in periods[:t] if t == i else [t]:
                if waiting_cost(data, k, t) is not None:
                    sent = highs.addVariable(obj=waiting_cost(data, k, t))
                    served[k], level = served[k] + sent, level - sent
            stock = highs.addVariable(obj=rate(data, "holding", i, t))
            highs.addConstr(stock == level)
            left[t], level = left[t] + stock, kept(data, i, t) * stock
            if not kept(data, i, t):
                break
    for t, demand in enumerate(data["demand"], 1):
        if data.get("lost_sale") is not None:
            served[t] = served[t] + highs.addVariable(obj=data["lost_sale"])
        highs.addConstr(served[t] == (demand if t <= up_to else 0))
        if limit(data, "safety_stock", t) and t <= up_to:
            highs.addConstr(left[t] >= limit(data, "safety_stock", t))
        if limit(data, "max_stock", t) is not None and t <= up_to:
            highs.addConstr(on_hand[t] <= limit(data, "max_stock", t))
    highs.run()
    state = highs.getModelStatus().name
    assert state in ("kOptimal", "kInfeasible"), state
    return highs.getObjectiveValue() if state == "kOptimal" else None


def order_cost(data, t, x):
    """Return the cost of an order in period t, which is infinite if it is not allowed."""
    tariff, most = tariff_of(data, t), limit(data, "max_order", t)
    if x == 0:
        return 0
    if tariff is None or x % (data.get("pack") or 1) or (most is not None and x > most):
        return math.inf
    least = max(tariff.get("minimum", 0), data.get("min_order") or 0)
    costs = [math.inf]
    for start, end, at_start, price in tiers(tariff):
        billed = max(x, least, start)
        if billed <= end and (billed == x or not is_strict(data)):
            truck = tariff.get("truck", {"capacity": 1, "cost": 0})
            freight = truck["cost"] * math.ceil(billed / truck["capacity"])
            costs.append(at_start + price * (billed - start) + freight)
    return tariff.get("setup", 0) + min(costs)


def enumerated_optimum(data, largest):
    """Return the least cost with orders up to `largest`, if no lot loses only part of itself."""
    n, paid = len(data["demand"]), paid_for(data)
    lost_sale = math.inf if data.get("lost_sale") is None else data["lost_sale"]

    def ways_to_serve(t, lots, owed):
        """Yield the cost of serving late, and what is then left of each lot and each demand."""
        for late in product(*(range(units + 1) for _, units in owed)):
            pairs = list(zip(owed, late, strict=True))
            still_owed = [(k, units - sent) for (k, units), sent in pairs]
            cost = sum(sent * waiting_cost(data, k, t) for (k, _), sent in pairs)
            have = [*lots[:-1], (t, lots[-1][1] - sum(late))]
            demand = data["demand"][t - 1]
            for sent in product(*(range(min(units, demand) + 1) for _, units in have)):
                if sum(sent) <= demand:
                    left = [(i, units - s) for (i, units), s in zip(have, sent, strict=True)]
                    yield cost, left, [*still_owed, (t, demand - sum(sent))]

    @cache
    def from_period(t, lots, owed):
        if t > n:
            return 0
        best, most = math.inf, limit(data, "max_stock", t)
        for x in range(largest + 1):
            arrived = [*lots, (t, x + paid.get(t, 0))]
            purchase = order_cost(data, t, x)
            if purchase == math.inf or (most is not None and sum(q for _, q in arrived) > most):
                continue
            for cost, left, waiting in ways_to_serve(t, arrived, owed):
                if sum(units for _, units in left) < (limit(data, "safety_stock", t) or 0):
                    continue
                cost += purchase + sum(q * rate(data, "holding", i, t) for i, q in left)
                goes_on = []
                for k, units in waiting:
                    if units and t < n and waiting_cost(data, k, t + 1) is not None:
                        goes_on.append((k, units))
                    elif units:  # It was never going to be served, so it has paid no backlog.
                        cost += units * lost_sale
                if cost < best:
                    good = tuple((i, q) for i, q in left if q and kept(data, i, t))
                    best = min(best, cost + from_period(t + 1, good, tuple(goes_on)))
        return best

    best = from_period(1, tuple(sorted((i, q) for i, q in paid.items() if i < 1)), ())
    return None if best == math.inf else best

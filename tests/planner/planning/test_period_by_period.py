"""Stock, receipts, lead time, shelf life and delay, against a model that shares no code with ells.

The model follows each lot and each waiting demand forwards through the periods, from the
wording of the manual. ells works backwards from deliveries.
"""

import random
from collections import Counter

import highspy
import pytest

import ells

MOST = 2000


def rate(given, age, t):
    if isinstance(given, dict):
        return given["by_age"][min(age, len(given["by_age"]) - 1)]
    return given[t - 1] if isinstance(given, list) else given


def buy(h, tariff):
    """Return the quantity of one new order and its cost."""
    tiers = tariff.get("all_units", [[0, tariff.get("unit", 0)]])
    chosen = [h.addBinary() for _ in tiers]
    paid = [h.addVariable() for _ in tiers]
    h.addConstr(h.qsum(chosen) <= 1)
    for (start, _), on, units in zip(tiers, chosen, paid, strict=True):
        h.addConstr(units >= max(start, tariff.get("minimum", 0)) * on)
        h.addConstr(units <= MOST * on)
    cost = tariff["setup"] * h.qsum(chosen)
    cost += h.qsum(price * units for (_, price), units in zip(tiers, paid, strict=True))
    if "truck" in tariff:
        trucks = h.addIntegral()
        h.addConstr(h.qsum(paid) <= tariff["truck"]["capacity"] * trucks)
        cost += tariff["truck"]["cost"] * trucks
    quantity = h.addVariable()
    h.addConstr(quantity <= h.qsum(paid))
    return quantity, cost


def least_cost(data):
    """Return the optimal cost of a problem file's contents, or None if it has no plan."""
    h = highspy.Highs()
    h.silent()
    h.setOptionValue("mip_rel_gap", 0)
    h.setOptionValue("mip_feasibility_tolerance", 1e-9)
    life, patience = data.get("shelf_life", 99), data.get("max_delay", 99)
    costs, waiting = [], {}
    shelf = [(lot["age"], h.addVariable(*[lot["quantity"]] * 2)) for lot in data["initial_stock"]]
    for t, demand in enumerate(data["demand"], 1):
        arriving = h.addVariable(
            *[sum(r["quantity"] for r in data["receipts"] if r["period"] == t)] * 2
        )
        if t > data["lead_time"]:
            arriving, cost = buy(h, data["production"])
            costs.append(cost)
        for k in list(waiting):  # What arrives goes to waiting demand first.
            served = h.addVariable()
            waiting[k], arriving = waiting[k] - served, arriving - served
        waiting[t], kept = h.addVariable(demand, demand), []
        for age, level in [*shelf, (0, arriving)]:
            if age < life:
                served, left = h.addVariable(), h.addVariable()
                h.addConstr(left == level - served)
                waiting[t] = waiting[t] - served
                costs.append(rate(data["holding"], age, t) * left)
                kept.append((age + 1, (1 - rate(data["loss"], age, t)) * left))
        shelf = kept
        for k in list(waiting):
            price = rate(data["backlog"], t - k, t)
            may_wait = price is not None and t - k < patience and t < len(data["demand"])
            left = h.addVariable(0, MOST * may_wait)
            h.addConstr(left == waiting[k])
            waiting[k] = left
            costs.append((price or 0) * left)
    h.minimize(h.qsum(costs))
    status = h.getModelStatus()
    assert status in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
    return h.getObjectiveValue() if status == highspy.HighsModelStatus.kOptimal else None


def draw(seed):
    pick = random.Random(seed)
    n, lead_time = pick.randint(3, 6), pick.choice([0, 1, 1, 2, 2])

    def rates(*levels):
        by_period = [pick.choice(levels) for _ in range(n)]
        by_age = pick.choices(levels, k=3)
        forms = [pick.choice(levels), by_period, {"by_age": sorted(by_age)}, {"by_age": by_age}]
        return pick.choices(forms, [3, 2, 4, 1])[0]

    prices = [
        {"unit": 2},
        {"unit": 2, "minimum": 30},
        {"all_units": [[0, 3], [40, 2]]},
        {"unit": 0.5, "truck": {"capacity": 17, "cost": 20}},
    ]
    limits = {"shelf_life": pick.randint(1, 5), "max_delay": pick.randint(0, 2)}
    return {
        "demand": [pick.choice([0, 4, 12.5, 20, 33]) for _ in range(n)],
        "production": {"setup": pick.choice([5, 40]), **pick.choice(prices)},
        "holding": rates(0, 0.1, 0.5, 1.5),
        "loss": rates(0, 0, 0.1, 0.3),
        "backlog": pick.choice([None, rates(0.2, 1, 3), {"by_age": [0.5, 1, None]}]),
        "lead_time": lead_time,
        "initial_stock": [
            {"quantity": pick.choice([6, 15, 40, 150]), "age": pick.randint(0, 4)}
            for _ in range(pick.randint(0, 3))
        ],
        "receipts": [
            {"period": pick.randint(1, lead_time), "quantity": pick.choice([10, 35, 90])}
            for _ in range(pick.randint(0, 2) if lead_time else 0)
        ],
        **{key: limit for key, limit in limits.items() if pick.random() < 0.65},
    }


def compare(seed):
    """Check one problem, and return the features that it turned out to have."""
    data = draw(seed)
    problem, expected = ells.Problem.from_dict(data), least_cost(data)
    if expected is None:
        with pytest.raises(ells.InfeasibleError):
            ells.solve(problem)
        return ["infeasible"]
    plan = ells.solve(problem)
    assert (plan.cost, plan.status) == (pytest.approx(expected, abs=1e-5), "optimal"), data
    paid = sum(lot["quantity"] for lot in data["initial_stock"] + data["receipts"])
    left = sum(
        q * (1 - problem.loss_rate(i, t)) for (i, t), q in plan.stock.items() if t == problem.n
    )
    assert paid + plan.orders.sum() == pytest.approx(sum(data["demand"]) + plan.waste.sum() + left)
    assert all(order.placed >= 1 for order in plan.schedule)
    several = len({lot["age"] for lot in data["initial_stock"]}) > 1
    features = {
        "several aged lots with surplus": several and paid > sum(data["demand"]),
        "stock and a new order": data["initial_stock"] and plan.schedule,
        "a receipt serves late": any(t < i <= problem.lead_time for i, t in plan.deliveries),
        "an order serves late": any(order.late for order in plan.schedule),
        "expired stock": any(s["age"] >= data.get("shelf_life", 9) for s in data["initial_stock"]),
    }
    return [name for name, present in features.items() if present]


def test_the_optimum_is_that_of_the_period_by_period_model():
    seen = Counter(feature for seed in range(150) for feature in compare(seed))
    assert len(seen) == 6 and min(seen.values()) >= 2, seen

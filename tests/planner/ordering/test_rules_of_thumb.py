"""No plan is dearer than ordering just enough every k days. The rule here is written apart."""

import math
from contextlib import suppress
from random import Random

import pytest

import ells
from ells import InfeasibleError, Problem

NO_TIME = 1e-9


def live(data, lots, t, order, deliveries):
    """Return the lots after day t, oldest first, and whether its demand and safety stock held."""
    arriving = order + sum(r["quantity"] for r in data["receipts"] if r["period"] == t)
    wanted, left = data["demand"][t - 1], []
    for origin, age, units in [*lots, (t, 0, arriving)]:
        sent = min(wanted, units)
        wanted -= sent
        if sent:
            deliveries[origin, t] = sent
        left.append((origin, age, units - sent))
    level = data["safety_stock"] if t >= open_days(data)[0] else 0
    is_enough = wanted < 1e-10 and sum(units for *_, units in left) > level - 1e-10
    loss = data["loss"]["by_age"]
    older = [(i, age + 1, units * (1 - loss[min(age, len(loss) - 1)])) for i, age, units in left]
    return [lot for lot in older if lot[1] < data["shelf_life"] and lot[2]], is_enough


def open_days(data):
    return [t for t, cost in enumerate(data["production"], 1) if cost and t > data["lead_time"]]


def just_enough(data, lots, days):
    """Return the least order on the first of these days that lasts through all, by bisection."""

    def lasts(order):
        stock = lots
        for t in days:
            stock, is_enough = live(data, stock, t, order if t == days[0] else 0, {})
            if not is_enough:
                return False
        return True

    if lasts(0):
        return 0
    low, high = 0, 1024
    while high - low > 1e-9:
        middle = (low + high) / 2
        low, high = (low, middle) if lasts(middle) else (middle, high)
    order, pack = max(high, data["min_order"]), data["pack"]
    return math.ceil(order / pack - 1e-8) * pack if pack else order


def every_k_days(data, k, phase):
    """Order on the first open day, and every k days, or on the last open day before."""
    n, opened = len(data["demand"]), open_days(data)
    due = range(1 + phase, n + 1, k)
    days = sorted({opened[0], *(max(d for d in opened if d <= t) for t in due if t > opened[0])})
    following = dict(zip(days, [*days[1:], n + 1], strict=True))
    lots = [(-lot["age"], lot["age"], lot["quantity"]) for lot in data["initial_stock"]]
    orders, deliveries = [], {}
    for t in range(1, n + 1):
        orders.append(just_enough(data, lots, range(t, following[t])) if t in days else 0)
        lots, _ = live(data, lots, t, orders[-1], deliveries)
    return ells.evaluate(Problem.from_dict(data), deliveries, orders).cost


def best_rule(data):
    costs = [math.inf]
    for k in range(1, data["shelf_life"] + 1):
        for phase in range(k):
            with suppress(InfeasibleError):
                costs.append(every_k_days(data, k, phase))
    return min(costs)


def shop(seed):
    rng = Random(seed)
    n, lead_time, closed = rng.randint(15, 24), rng.choice([0, 0, 2]), rng.choice([None, 5, 6])
    breaks = [[0, 8], [30, 7.6], [60, 7.2]]
    truck = {"unit": 8, "truck": {"capacity": 40, "cost": 20}}
    tariff = rng.choice([{"all_units": breaks}, {"incremental": breaks}, truck])
    tariff["setup"] = rng.choice([10, 60])
    return {
        "demand": [rng.choice([10, 10, rng.randint(0, 16)]) for _ in range(n)],
        "production": [None if t % 7 == closed else tariff for t in range(n)],
        "holding": rng.choice([0.01, 0.3]),
        "loss": {"by_age": rng.choice([[0], [0.01], [0, 0.02, 0.08]])},
        "shelf_life": rng.randint(3, 7),
        "safety_stock": rng.choice([0, 5, 12, 25]),
        "pack": rng.choice([None, 6, 24]),
        "min_order": rng.choice([1, 1, 30]),
        "max_order": rng.choice([None, None, 72]),
        "max_stock": rng.choice([None, None, 100]),
        "lost_sale": rng.choice([None, None, 40]),
        "lead_time": lead_time,
        "initial_stock": [{"quantity": 12, "age": 2}, {"quantity": 1 + 16 * lead_time, "age": 0}],
        "receipts": [{"period": rng.randint(2, 9), "quantity": 25}][: rng.randint(0, 1)],
    }


@pytest.mark.parametrize("seed", [*range(36), 51, 107, 158, 274])
def test_even_with_no_time_no_rule_is_cheaper(seed):
    data = shop(seed)
    rule = best_rule(data)
    assert rule < math.inf
    for method, arguments in ("exact", {"gap": 1}), ("milp", {"time_limit": NO_TIME}):
        assert ells.solve(Problem.from_dict(data), method, **arguments).cost <= rule * (1 + 1e-9)
    assert ells.solve(Problem.from_dict(data), time_limit=NO_TIME).cost <= rule * (1 + 1e-9)


@pytest.mark.parametrize("keys", [{"lost_sale": 40}, {"backlog": 2}], ids=str)
def test_a_shortage_within_the_lead_time_costs_its_price_and_no_more(keys):
    data = shop(1) | {"initial_stock": [], "receipts": [], "lead_time": 0, "lost_sale": None}
    data |= {"production": [data["production"][0]] * len(data["demand"]), "safety_stock": 25}
    late = data | {"demand": [1, *data["demand"]], "production": data["production"][0]}
    plan = ells.solve(Problem.from_dict(late | keys | {"lead_time": 1}), time_limit=NO_TIME)
    assert plan.cost <= best_rule(data) + 40


def test_the_search_beats_the_best_rule_where_that_is_not_the_best_plan():
    week = [14, 19, 20, 16, 30, 29, 15]
    tariff = {"setup": 10, "all_units": [[0, 8], [60, 7.6], [120, 7.2]]}
    data = shop(0) | {"demand": week * 4, "production": [tariff] * 28, "loss": {"by_age": [0]}}
    data |= {"safety_stock": 20, "shelf_life": 5, "pack": 6, "holding": 0.01, "min_order": 0}
    data |= {"max_order": None, "max_stock": None, "lost_sale": None, "lead_time": 0}
    rushed = ells.solve(Problem.from_dict(data), time_limit=NO_TIME)
    proved = ells.solve(Problem.from_dict(data), gap=0.005, time_limit=math.inf)
    assert rushed.cost < 0.995 * best_rule(data)
    assert rushed.cost < 1.005 * proved.lower_bound

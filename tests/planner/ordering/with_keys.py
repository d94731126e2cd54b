"""Seeded problem files with every key, every tariff and every form of rate. Some have no plan."""

from random import Random

TARIFFS = ("setup", "incremental", "all_units", "minimum", "truck")


def tariff(rng, kind, size):
    terms = {"setup": rng.choice([0, 2, 10, 30])}
    if kind == "minimum" or rng.random() < 0.15:
        terms["minimum"] = rng.randint(2, size)
    if kind in ("incremental", "all_units"):
        breaks = [0, *sorted(rng.sample(range(2, 2 * size), rng.randint(1, 2)))]
        prices = [rng.randint(1, 8) / 2 for _ in breaks]
        if kind == "all_units" or rng.random() < 0.6:
            prices.sort(reverse=True)
        return terms | {kind: [list(pair) for pair in zip(breaks, prices, strict=True)]}
    if kind == "truck":
        terms["truck"] = {"capacity": rng.randint(2, size), "cost": rng.randint(1, 15)}
    return terms | {"unit": rng.choice([0, 1, 2])}


def rates(rng, n, values):
    form = rng.randrange(8)
    if form == 0:
        return [rng.choice(values) for _ in range(n)]
    if form == 1:
        return {"by_origin": [[rng.choice(values) for _ in range(n - i)] for i in range(n)]}
    if form == 2:
        return {"by_age": [rng.choice(values) for _ in range(rng.randint(2, 4))]}
    if form == 3:  # It rises with age, as `values` does.
        return {"by_age": [values[k] for k in sorted(rng.sample(range(len(values)), 2))]}
    return rng.choice(values[:-1])


def draw(seed, periods=(2, 7), whole=False):
    """With `whole`, quantities are small whole numbers and a lot keeps all or nothing."""
    rng = Random(seed)
    n, size = rng.randint(*periods), 4 if whole else 25
    demands = [0, 1, 1, 2, 3] if whole else [0, 2, 5, 8, 10, 15, 20, 7.3, 12.9]
    kind = TARIFFS[seed % len(TARIFFS)]

    def by_period(choices):
        if rng.random() < 0.3:
            return [rng.choice(choices) for _ in range(n)]
        return rng.choice(choices[1:])

    def now_and_then(share, **keys):
        return keys if rng.random() < share else {}

    each = [tariff(rng, rng.choice(TARIFFS), size) for _ in range(n)]
    stock = [{"quantity": rng.randint(1, size), "age": a} for a in rng.sample(range(4), 3)]
    receipts = [{"period": rng.randint(1, n), "quantity": rng.randint(1, size)} for _ in range(2)]
    data = {
        "demand": [rng.choice(demands) for _ in range(n)],
        "production": tariff(rng, kind, size),
        "holding": rates(rng, n, [0, 0.1, 0.25, 0.5, 1]),
    }
    data |= now_and_then(0.25, production=[one if rng.random() < 0.8 else None for one in each])
    data |= now_and_then(0.4, loss=rates(rng, n, [0, 1] if whole else [0, 0.05, 0.1, 0.3, 1]))
    data |= now_and_then(0.35, backlog=rates(rng, n, [0, 0.2, 1, 3, None]))
    if "backlog" in data:
        data |= now_and_then(0.4, max_delay=rng.randint(1, 2))
    data |= now_and_then(0.4, shelf_life=rng.randint(1, 5))
    data |= now_and_then(0.4, initial_stock=stock[: rng.randint(1, 3)])
    data |= now_and_then(0.15, lead_time=rng.randint(1, 2))
    data |= now_and_then(0.3, receipts=receipts[: rng.randint(1, 2)])
    keys = {
        "pack": rng.choice([1, 2, 3] if whole else [1, 2.5, 6, 12, 24]),
        "min_order": rng.randint(2, size + 1),
        "max_order": by_period([None, size // 2, size, 2 * size]),
        "safety_stock": by_period([0, 1, size // 4, size // 2]),
        "max_stock": by_period([None, size, size + size // 2, 3 * size]),
        "lost_sale": rng.choice([0.5, 3, 8, 40]),
    }
    return data | {key: keys[key] for key in rng.sample(sorted(keys), rng.choice([1, 1, 2, 3, 6]))}


def ageing_safety_stock(seed):
    """Return a problem in which old stock may be needed, or may be better left to spoil."""
    rng = Random(seed)
    data = draw(seed, periods=(4, 6))
    if rng.random() < 0.6:
        data["backlog"] = None
    return data | {
        "safety_stock": rng.choice(
            [2, 6, 15, 25, [rng.choice([0, 4, 20]) for _ in data["demand"]]]
        ),
        "shelf_life": rng.choice([2, 3, 3, 4, None]),
        "loss": rng.choice([0, 0, 0.1, {"by_age": [0, 0.1, 0.3]}]),
        "holding": rng.choice([0.3, 1, 2, {"by_age": [0.5, 1]}]),
        "pack": rng.choice([None, 12, 24]),
        "max_order": None,
        "max_stock": rng.choice([None, None, 60]),
        "lead_time": 0,
    }


LOSSES = [[0.5, 0], [0.3, 0.1, 0], [0, 0.5, 0], [0, 1, 0], [0.4, 0, 1], [0, 0.2, 0.6], [0, 0, 1]]


def across_regimes(seed):
    """Return a tiny problem in which each condition of the stock DP's proofs holds or not."""
    rng = Random(seed)
    n = rng.randint(2, 6)

    def each_period(*values):
        return [rng.choice(values) for _ in range(n)]

    def by_origin(*values):
        return {"by_origin": [each_period(*values)[i:] for i in range(n)]}

    def either(*choices):
        return rng.choice(choices)

    price = either(
        {"setup": 100}, {"unit": 1}, {"setup": 3, "unit": 2}, tariff(rng, "all_units", 15)
    )
    by_age = {"by_age": rng.choice(LOSSES)}
    uneven = either(by_age, by_age, by_origin(0, 0, 0.5, 1))
    ages = rng.sample(range(4), either(0, 1, 1, 2, 3))
    return {
        "demand": each_period(0, 0, 3, 10, 10),
        "production": either(price, each_period(price, price, None)),
        "holding": either(0, 0, 0.3, 2, each_period(0, 0.1, 3), {"by_age": either([2, 0], [0, 2])}),
        "loss": either(0, 0, 0.5, each_period(0, 0.2, 0.5, 1), uneven, uneven, uneven),
        "shelf_life": either(None, None, 2, 3, 4),
        "backlog": either(None, None, None, 0, 0.1, each_period(0, 1, None), {"by_age": [1, 0]}),
        "max_delay": either(None, None, 1),
        "initial_stock": [{"quantity": either(2, 5, 10, 25), "age": age} for age in ages],
        "receipts": [
            {"period": rng.randint(1, n), "quantity": either(2, 10, 20)}
            for _ in range(either(0, 0, 1, 2))
        ],
        "pack": either(None, None, 1, 4, 15),
        "max_order": either(None, None, None, 10, 20),
        "safety_stock": either(None, None, None, 4, 12, each_period(0, 0, 5, 12)),
        "max_stock": either(None, None, None, 20, each_period(None, 10, 25)),
        "lost_sale": either(None, None, 1, 30),
    }


def small_lots(seed):
    """Return a problem whose safety stock may be made up of several lots that expire."""
    rng = Random(seed)
    n = rng.randint(5, 8)
    level = rng.choice([6, 12, 20])
    data = across_regimes(seed)
    return {
        "demand": [rng.choice([0, 1, 3, 5, 8]) for _ in range(n)],
        "production": rng.choice([{"setup": 1, "unit": 2}, tariff(rng, "all_units", 12)]),
        "holding": rng.choice([0, 0.05, 1]),
        "loss": rng.choice([0, 0, 0.1, {"by_age": [0, 0.1, 0.3]}, {"by_age": [0.2, 0]}]),
        "shelf_life": rng.randint(3, 5),
        "backlog": rng.choice([None, None, None, 0.2]),
        "initial_stock": data["initial_stock"],
        "receipts": [lot for lot in data["receipts"] if lot["period"] <= n],
        "pack": rng.choice([None, None, 3]),
        "max_order": rng.choice([None, None, [rng.choice([3, 6, 30]) for _ in range(n)]]),
        "safety_stock": rng.choice([level, level, [rng.choice([2, level]) for _ in range(n)]]),
        "lost_sale": data["lost_sale"],
    }


def just_enough(seed):
    """Return a problem with few keys, whose paid lots may just suffice. An order is dear."""
    rng = Random(seed)
    n = rng.randint(3, 5)

    def each_period(*values):
        return [rng.choice(values) for _ in range(n)]

    def rarely(value):
        return value if rng.random() < 0.25 else None

    by_age = {"by_age": rng.choice([*LOSSES, [0.5, 0], [0.5, 0], [1, 0]])}
    ages = rng.sample(range(3), rng.choice([1, 1, 2]))
    return {
        "demand": each_period(0, 10),
        "production": each_period({"setup": 100}, {"setup": 100}, None),
        "holding": rng.choice([0, 0, 1, each_period(0, 1)]),
        "loss": rng.choice([0.5, each_period(0, 0.5), by_age, by_age]),
        "shelf_life": rarely(rng.randint(2, 3)),
        "backlog": rng.choice([None, 0, 0.1]),
        "initial_stock": [{"quantity": 10, "age": age} for age in ages],
        "receipts": [{"period": rng.randint(1, 3), "quantity": rng.choice([5, 10, 10, 20])}],
        "safety_stock": rarely(each_period(0, 0, 15)),
        "max_stock": rarely(each_period(None, 10, 20)),
        "max_order": 40,
    }

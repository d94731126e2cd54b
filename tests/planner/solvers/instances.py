"""Seeded instances that meet Assumptions 1 and 2, with every tariff and every kind of stock."""

from random import Random

import ells
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.paid_lots.feasibility import check_feasible

KINDS = ("setup", "incremental", "rising", "all_units", "minimum", "truck", "packs", "mixed")


def tariff(rng, kind, size):
    setup, price = rng.choice([0, 0, 3, 10, 30]), rng.choice([0, 1, 2, 2.5, 4])
    breaks = [0, *sorted(rng.sample(range(2, size + 4), rng.randint(1, 3)))]
    prices = [rng.randint(1, 12) / 2 for _ in breaks]
    falling = list(zip(breaks, sorted(prices, reverse=True), strict=True))
    minimum = rng.choice([0, 0, 0, rng.randint(2, size)])
    match rng.choice(KINDS[:-1]) if kind == "mixed" else kind:
        case "setup":
            return {"setup": setup, "unit": price}
        case "incremental":
            return {"setup": setup, "incremental": falling}
        case "rising":
            tiers = list(zip(breaks, prices, strict=True))
            return {"setup": setup, "incremental": tiers, "minimum": minimum}
        case "all_units":
            return {"setup": setup, "all_units": falling, "minimum": minimum}
        case "minimum":
            return {"setup": setup, "unit": price, "minimum": rng.randint(2, size)}
        case "truck":
            truck = {"capacity": rng.randint(size // 5 + 1, size), "cost": rng.randint(5, 30)}
        case _:
            truck = {"capacity": rng.choice([1, 2, 3]), "cost": rng.randint(1, 6)}
    return {"setup": setup, "unit": price, "minimum": minimum, "truck": truck}


def rates(rng, n, steps, end):
    """Draw rates that do not fall with age, in any of the four forms. `end` may close them."""

    def rising(count):
        values = [rng.choice(steps)]
        for _ in range(count - 1):
            values.append(round(values[-1] + rng.choice(steps) / 2, 6))
        return [min(value, 1) if end == 1 else value for value in values]

    match rng.randrange(5):
        case 0:
            return rng.choice(steps)
        case 1:
            return [rng.choice([*steps, *steps, steps[-1] if end == "" else end]) for _ in range(n)]
        case 2:
            columns = [rising(t + 1) for t in range(n)]
            return {"by_origin": [[columns[t][t - i] for t in range(i, n)] for i in range(n)]}
    return {"by_age": rising(rng.randint(1, 4)) + ([] if end == "" else [end] * rng.randint(0, 1))}


def draw(seed, *, periods=(1, 8), kind=None, stock=None, whole=False):
    """Return the contents of a feasible problem file. `whole` keeps small whole quantities."""
    rng, size = Random(seed), 5 if whole else 25
    kind = kind or KINDS[seed % len(KINDS)]
    while True:
        n = rng.randint(*periods)
        sizes = [0, 1, 1, 2, 3] if whole else [0, 1, 2, 5, 8, 10, 15, 20, 7.3, 12.9]
        data = {
            "demand": [rng.choice(sizes) for _ in range(n)],
            "production": tariff(rng, kind, size),
            "holding": rates(rng, n, [0, 0.1, 0.25, 0.5, 1], ""),
        }
        if kind == "mixed" or rng.random() < 0.3:
            data["production"] = [
                tariff(rng, kind, size) if rng.random() < 0.8 else None for _ in range(n)
            ]
        if rng.random() < 0.6 and not whole:
            data["loss"] = rates(rng, n, [0, 0, 0.05, 0.1, 0.3], 1)
        if rng.random() < 0.6:
            data["backlog"] = rates(rng, n, [0, 0.2, 0.5, 1, 3], None)
            data["max_delay"] = rng.choice([None, None, 1, 2])
        if rng.random() < 0.3:
            data["shelf_life"] = rng.randint(1, 6)
        if rng.random() < 0.35 if stock is None else stock:
            ages = rng.sample(range(4), rng.randint(0, 3))
            data["initial_stock"] = [{"quantity": rng.randint(1, 25), "age": a} for a in ages]
            data["lead_time"] = lead = rng.randint(0, min(n, 3))
            arrivals = rng.sample(range(1, lead + 1), rng.randint(0, lead))
            data["receipts"] = [{"period": t, "quantity": rng.randint(1, 25)} for t in arrivals]
        try:
            check_feasible(Instance(ells.Problem.from_dict(data)))
        except ells.InfeasibleError:
            continue
        return data


def rescaled(data, units, money):
    """Return the same problem with each quantity times `units` and each cost times `money`."""

    def each(value, factor):
        if isinstance(value, dict):
            return {key: each(entry, factor) for key, entry in value.items()}
        if isinstance(value, list):
            return [each(entry, factor) for entry in value]
        return value and value * factor

    price = money / units
    factors = {"demand": units, "minimum": units, "capacity": units, "quantity": units}
    factors |= {"setup": money, "cost": money, "unit": price, "holding": price, "backlog": price}

    def convert(value, key=""):
        if key in factors:
            return each(value, factors[key])
        if key in ("incremental", "all_units"):
            return [(start * units, rate * price) for start, rate in value]
        if isinstance(value, dict):
            return {key: convert(entry, key) for key, entry in value.items()}
        return [convert(entry) for entry in value] if isinstance(value, list) else value

    return convert(data)


def wide(seed, orders_of_magnitude=9):
    """Return an instance from `draw` in which each kind of number has a scale of its own."""
    rng = Random(seed)
    data = draw(seed, periods=(2, 9))

    def scale():
        return 10 ** rng.uniform(-orders_of_magnitude / 2, orders_of_magnitude / 2)

    def times(value, factor):
        if isinstance(value, dict):
            return {key: times(entry, factor) for key, entry in value.items()}
        if isinstance(value, list):
            return [times(entry, factor) for entry in value]
        return value and value * factor

    names = ("setup", "unit", "minimum", "cost", "capacity", "quantity", "holding", "backlog")
    factors = {name: scale() if rng.random() < 0.5 else 1 for name in (*names, "demand", "breaks")}

    def convert(value, key=""):
        if key in ("incremental", "all_units"):
            return [(start * factors["breaks"], price * factors["unit"]) for start, price in value]
        if key in factors:
            return times(value, factors[key])
        if isinstance(value, dict):
            return {key: convert(entry, key) for key, entry in value.items()}
        return [convert(entry) for entry in value] if isinstance(value, list) else value

    data = convert(data)
    if rng.random() < 0.3:
        data["demand"] = [d * rng.choice([1, scale()]) for d in data["demand"]]
    return data

"""Time plans under a supplier's rules and a store's limits, and print the results as Markdown.

Each row is one set of keys. It is solved for each kind of goods and each seed, and the seed also
picks the tariff. ``python benchmarks/ordering.py --seeds 8`` takes longer and says more.
"""

import argparse
import platform
import time
from statistics import median

import machine
import numpy as np

import ells
from ells_planner.jit import skip_warm_up

TARIFFS = (
    {"setup": 40, "unit": 1},
    {"setup": 20, "all_units": [[0, 1.2], [150, 1.05], [300, 1]]},
    {"setup": 10, "unit": 0.8, "truck": {"capacity": 120, "cost": 35}},
    {"setup": 30, "incremental": [[0, 1.2], [100, 0.9]]},
)

GOODS = {
    "keep": {},
    "lose 2% a day": {"loss": 0.02},
    "last 5 days": {"shelf_life": 5},
    "age, and may wait": {
        "loss": {"by_age": [0.01, 0.02, 0.04, 0.08]},
        "shelf_life": 7,
        "backlog": 0.6,
        "max_delay": 2,
    },
}

ALL_KEYS = {
    "pack": 24,
    "min_order": 96,
    "max_order": 240,
    "safety_stock": 25,
    "max_stock": 300,
    "lost_sale": 3,
}

KEYS = {
    "`pack`": ["pack"],
    "`min_order`": ["min_order"],
    "`max_order`": ["max_order"],
    "all three": ["pack", "min_order", "max_order"],
    "`safety_stock`": ["safety_stock"],
    "`max_stock`": ["max_stock"],
    "`lost_sale`": ["lost_sale"],
    "`receipts`": ["receipts"],
    "`pack`, `safety_stock`": ["pack", "safety_stock"],
    "every key": [*ALL_KEYS, "receipts"],
}

HORIZONS = ((28, 0.001, 1.0), (365, 0.01, 10.0))
"""The periods, the gap and the time limit of each table."""


def problem(n: int, keys: list[str], goods: str, seed: int) -> ells.Problem:
    """Return about 50 units a day, with a weekly pattern and noise."""
    rng = np.random.default_rng(seed)
    week = np.resize([0.8, 0.7, 0.8, 1.0, 1.3, 1.6, 0.8], n)
    demand = np.round(50 * week * rng.lognormal(0, 0.25, n))
    receipts = [{"period": t, "quantity": 72} for t in (3, 9, 16)]
    given = {key: (ALL_KEYS | {"receipts": receipts})[key] for key in keys}
    tariff = TARIFFS[seed % len(TARIFFS)]
    data = {"demand": demand, "production": tariff, "holding": 0.05, "initial_stock": 40}
    return ells.Problem.from_dict(data | GOODS[goods] | given)


def spread(values: list[float], style: str) -> str:
    return f"{median(values):{style}} ({min(values):{style}} to {max(values):{style}})"


def row(name: str, n: int, gap: float, time_limit: float, seeds: int) -> str:
    seconds, gaps = [], []
    for goods in GOODS:
        for seed in range(seeds):
            instance = problem(n, KEYS[name], goods, seed)
            start = time.perf_counter()
            plan = ells.solve(instance, gap=gap, time_limit=time_limit)
            seconds.append(time.perf_counter() - start)
            gaps.append(plan.cost / plan.lower_bound - 1)
    within = sum(found <= gap for found in gaps)
    return (
        f"| {name} | {spread(seconds, '.2f')} | {spread(gaps, '.2%')} | {within} of {len(gaps)} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=4)
    seeds = parser.parse_args().seeds
    skip_warm_up()
    ells.solve(problem(28, KEYS["every key"], "age, and may wait", 0))
    print(f"{machine.processor()}, Python {platform.python_version()}.")
    for n, gap, time_limit in HORIZONS:
        print(f"\n{n} days, with `gap={gap:g}` and `time_limit={time_limit:g}`: median (range).\n")
        print("| keys | seconds | proven gap | within the gap |\n| --- | --- | --- | --- |")
        for name in KEYS:
            print(row(name, n, gap, time_limit, seeds), flush=True)


if __name__ == "__main__":
    main()

"""Time default calls under a supplier's rules and a store's limits, and print Markdown.

Each seed draws one shop's item, with the keys that a buyer would mix.
``python benchmarks/ordering.py --days 28 --seeds 100`` tries others.
"""

import argparse
import platform
import time
from collections import defaultdict
from random import Random
from statistics import median
from typing import Any, NamedTuple

import machine
import numpy as np

import ells
from ells_planner.jit import skip_warm_up

PRICE = 8


class Measurement(NamedTuple):
    seconds: float
    gap: float


def item(seed: int, days: int) -> dict[str, Any]:
    """Return 8 to 200 units a day, with a weekly pattern and noise, and a mix of keys."""
    rng = Random(seed)
    rate = rng.choice([8, 20, 50, 200])
    week = np.resize([0.8, 0.7, 0.8, 1.0, 1.3, 1.6, 0.8], days)
    demand = rate * week * np.random.default_rng(seed).lognormal(0, 0.2, days)
    breaks = [[0, PRICE], [3 * rate, 0.95 * PRICE], [6 * rate, 0.9 * PRICE]]
    truck = {"unit": PRICE, "truck": {"capacity": 4 * rate, "cost": 2 * rate}}
    discount = {"all_units": breaks}
    tariff = rng.choice([{"unit": PRICE}, discount, discount, {"incremental": breaks}, truck])
    tariff["setup"] = rng.choice([10, 25, 60])
    data = {
        "demand": demand.round(rng.choice([0, 2])),
        "production": tariff,
        "holding": PRICE * rng.choice([0.001, 0.003, 0.01]),
    }

    def sometimes(share: float, **keys: Any) -> None:
        if rng.random() < share:
            data.update(keys)

    sometimes(0.7, shelf_life=rng.choice([4, 5, 7, 14, 30, 60]))
    sometimes(0.35, loss=rng.choice([0.005, 0.01, {"by_age": [0, 0.01, 0.02, 0.04]}]))
    sometimes(0.6, safety_stock=rate * rng.choice([0.5, 1, 2]))
    sometimes(0.25, min_order=2 * rate)
    sometimes(0.15, max_order=6 * rate)
    sometimes(0.2, max_stock=10 * rate)
    sometimes(0.2, lost_sale=2 * PRICE)
    sometimes(0.1, backlog=PRICE / 10, max_delay=2)
    sometimes(0.4, lead_time=2, initial_stock=5 * rate)
    sometimes(0.15, receipts=[{"period": 5, "quantity": 2 * rate}])
    sometimes(0.2, production=[None if t % 7 == 6 else tariff for t in range(days)])
    has_a_rule = data.keys() & {"safety_stock", "min_order"}
    sometimes(0.6 if has_a_rule else 1, pack=rng.choice([6, 12, 24]))
    return data


def kind(data: dict[str, Any]) -> str:
    if not data.keys() & {"shelf_life", "loss"}:
        return "keep"
    return "age, with a safety stock" if "safety_stock" in data else "age"


def row(name: str, measurements: list[Measurement]) -> str:
    seconds, gaps = zip(*measurements, strict=True)
    cells = [
        name,
        len(gaps),
        gaps.count(0),
        sum(gap <= 0.02 for gap in gaps),
        f"{median(gaps):.2%}",
        f"{max(gaps):.2%}",
        f"{median(seconds):.1f}",
        f"{max(seconds):.1f}",
    ]
    return f"| {' | '.join(map(str, cells))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=365)
    parser.add_argument("--seeds", type=int, default=50)
    arguments = parser.parse_args()
    skip_warm_up()
    ells.solve(ells.Problem.from_dict(item(1, 28)), gap=0.01)
    by_kind = defaultdict(list)
    for seed in range(arguments.seeds):
        data = item(seed, arguments.days)
        problem, start = ells.Problem.from_dict(data), time.perf_counter()
        plan = ells.solve(problem)
        measurement = Measurement(time.perf_counter() - start, plan.cost / plan.lower_bound - 1)
        by_kind[kind(data)].append(measurement)
    print(f"{machine.processor()}, Python {platform.python_version()}. {arguments.days} days.\n")
    print("| goods | items | optimal | within 2% | median gap | worst gap | median s | worst s |")
    print("| --- " * 8 + "|")
    for name, measurements in sorted(by_kind.items()):
        print(row(name, measurements))
    print(row("all", [one for measurements in by_kind.values() for one in measurements]))


if __name__ == "__main__":
    main()

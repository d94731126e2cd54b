"""Print the answers to seeded problems that reach every kernel, to the last bit."""

import sys
from random import Random

import ells
from ells import Tariff, Truck

TARIFFS = [
    Tariff(setup=40, unit=2),
    Tariff(setup=40, incremental=[(0, 3), (100, 2)]),
    Tariff(setup=40, all_units=[(0, 3), (150, 2.5), (300, 2.1)]),
    Tariff(setup=10, unit=2, minimum=130),
    Tariff(setup=15, unit=1, truck=Truck(70, 30)),
]
RATES = [
    {"holding": 0.1, "loss": 0.02},
    {"holding": 0.2, "shelf_life": 3},
    {"holding": 0.1, "loss": {"by_age": [0.05, 0.2, 1]}, "backlog": 0.7},
    {"holding": 0.1, "loss": 0.1, "initial_stock": 90, "lead_time": 1, "backlog": 2},
]
RULES = [
    {"pack": 24, "shelf_life": 3},
    {"min_order": 60, "max_order": 150, "loss": 0.05},
    {"pack": 10, "safety_stock": 15, "max_stock": 200, "lost_sale": 9, "loss": 0.02},
]


def problems(random):
    for tariff in TARIFFS:
        for rates in RATES:
            for n in (1, 5, 9):
                demand = [random.choice([0, 1, 1, 1]) * random.uniform(1, 120) for _ in range(n)]
                yield ells.Problem([*demand, 30], tariff, **rates)
    yield ells.Problem([random.randrange(50) for _ in range(400)], TARIFFS[0], holding=0.002)
    yield ells.Problem([random.randrange(120) for _ in range(70)], TARIFFS[2], **RATES[0])
    for rules in RULES:
        for tariff in TARIFFS[::2]:
            demand = [random.randrange(100) for _ in range(7)]
            yield ells.Problem(demand, tariff, holding=0.1, **rules)
    yield ells.Problem([40, 90, 20, 70, 55], TARIFFS[2], holding=0.1, loss={"by_age": [0.3, 0.02]})


def main():
    for problem in problems(Random(11)):
        plans = [ells.solve(problem)]
        if problem.n in (2, 6, 10):
            plans.append(ells.solve(problem, method="consecutive", pieces=2))
        for plan in plans:
            print(plan.status, repr(plan.cost), dict(plan.deliveries))
    print("numba" if sys.modules.get("numba") else "no numba")


if __name__ == "__main__":
    main()

"""Seeded instances of goods that spoil and come in small cases, where the pieces crowd."""

from random import Random

import numpy as np

WEEK = [0.75, 0.8, 0.85, 0.9, 1.0, 1.25, 1.45]


def cases(seed, periods, *, mean=60, case=12, setup=20):
    """Return the contents of a problem file, with a weekly pattern of demand around `mean`."""
    rng = np.random.default_rng(seed)
    level = mean * np.resize(WEEK, periods) * rng.gamma(25, 1 / 25, periods)
    return {
        "demand": rng.poisson(level).tolist(),
        "production": {"setup": setup, "truck": {"capacity": case, "cost": 2 * case}},
        "holding": 0.02,
        "loss": 0.01,
        "backlog": 0.2,
    }


def any_cases(seed, periods):
    """Draw the tariff, the rates and the days of delivery too."""
    rng = Random(seed)
    case = rng.choice([6, 12, 24])
    data = cases(seed, periods, mean=rng.choice([3, 20, 60]), case=case, setup=rng.choice([0, 20]))
    data["production"] |= {"unit": rng.choice([0, 0, 1]), "minimum": rng.choice([0, 0, 3.5 * case])}
    data["holding"] = rng.choice([0.02, 0.02, 0.1, 0])
    data["loss"] = rng.choice([0.01, 0.03, {"by_age": [0.005, 0.01, 0.03]}])
    data["backlog"] = rng.choice([0.2, 1, None])
    data["shelf_life"] = rng.choice([None, None, 8])
    if rng.random() < 0.3:
        data["production"] = [data["production"] if t % 7 < 5 else None for t in range(periods)]
    return data

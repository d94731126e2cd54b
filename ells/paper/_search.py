"""A seeded search for the instance on which a ratio is largest."""

from collections.abc import Callable
from random import Random


def climb(
    score: Callable[[list[float]], float], size: int, rng: Random, steps: int
) -> tuple[list[float], list[float]]:
    """Search the unit cube for a high score. Return the best point and the best score by step.

    The first fifth of the steps draw points at random. The rest move the best point so far,
    along a few axes or along a direction that has just paid. A search can refute a bound,
    but cannot prove one.

    >>> point, best = climb(lambda x: -abs(x[0] - 0.3), 1, Random(1), 200)
    >>> round(point[0], 2)
    0.3
    """
    point, best = [0.0] * size, [-float("inf")]
    trail: list[list[float]] = []
    for step in range(steps):
        if step < steps / 5:
            trial = [rng.random() for _ in range(size)]
        elif trail and rng.random() < 0.4:
            old, length = rng.choice(trail[-12:]), rng.uniform(-0.5, 2)
            trial = [x + length * (x - y) for x, y in zip(point, old, strict=True)]
        else:
            width = 10 ** rng.uniform(-2.7, -0.2)
            trial = [x + rng.uniform(-width, width) * (rng.random() < 3 / size) for x in point]
        # Rounding keeps the path the same on machines whose last bits differ.
        trial = [round(min(max(x, 0.0), 1.0), 6) for x in trial]
        value = score(trial)
        if value > best[-1] + 1e-7:
            trail += [point] if step >= steps / 5 else []
            point = trial
        best.append(value if point is trial else best[-1])
    return point, best[1:]

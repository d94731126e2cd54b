"""A seeded search for the instance on which a ratio is largest."""

from collections.abc import Callable
from itertools import accumulate
from random import Random
from typing import NamedTuple

from ells.paper._guards import whole

POPULATION = 20
LEADERS = 4


class Trial(NamedTuple):
    score: float
    point: list[float]


def climb(
    score: Callable[[list[float]], float], size: int, rng: Random, steps: int
) -> tuple[list[float], list[float]]:
    """Search the unit cube for a high score. Return the best point and the best score by step.

    The first fifth of the steps draw points at random. The rest improve the best of those by
    differential evolution. A search can refute a bound, but cannot prove one.

    >>> point, best = climb(lambda x: -abs(x[0] - 0.3), 1, Random(1), 300)
    >>> round(point[0], 2)
    0.3
    """
    draws = whole(steps, "steps", least=5 * POPULATION) // 5
    scores = []

    def attempt(point: list[float]) -> Trial:
        # Rounding keeps the path the same on machines whose last bits differ.
        trial = Trial(score=round(score(point), 7), point=point)
        scores.append(trial.score)
        return trial

    drawn = []
    for _ in range(draws):
        drawn.append(attempt([rng.random() for _ in range(size)]))
    population = sorted(drawn, reverse=True)[:POPULATION]
    for step in range(steps - draws):
        k = step % POPULATION
        trial = attempt(move(population[k].point, population, rng))
        if trial.score > population[k].score:
            population[k] = trial
    return max(population).point, list(accumulate(scores, max))


def move(point: list[float], population: list[Trial], rng: Random) -> list[float]:
    """Move most coordinates towards a leader, and along the difference of two other points."""
    stride = rng.uniform(0.4, 1)
    leader = rng.choice(sorted(population, reverse=True)[:LEADERS])
    one, other = rng.sample(population, 2)
    moved = []
    for axis, x in enumerate(point):
        if rng.random() < 0.9:
            x += stride * (leader.point[axis] - x + one.point[axis] - other.point[axis])
        moved.append(min(max(x, 0.0), 1.0))
    return moved

"""A seeded search for the instance on which a ratio is largest."""

from collections.abc import Callable
from itertools import accumulate
from random import Random

from ells._model import checks

_POPULATION = 20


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
    draws, scores = checks.whole(steps, "steps", least=5 * _POPULATION) // 5, []

    def tried(point: list[float]) -> tuple[float, list[float]]:
        # Rounding keeps the path the same on machines whose last bits differ.
        scores.append(round(score(point), 7))
        return scores[-1], point

    drawn = [tried([rng.random() for _ in range(size)]) for _ in range(draws)]
    population = sorted(drawn, reverse=True)[:_POPULATION]
    for step in range(steps - draws):
        k, stride = step % _POPULATION, rng.uniform(0.4, 1)
        _, leader = rng.choice(sorted(population, reverse=True)[:4])
        (_, one), (_, other) = rng.sample(population, 2)
        moved = (
            x + stride * (lead - x + a - b) if rng.random() < 0.9 else x
            for x, lead, a, b in zip(population[k][1], leader, one, other, strict=True)
        )
        trial = tried([min(max(x, 0.0), 1.0) for x in moved])
        if trial[0] > population[k][0]:
            population[k] = trial
    return max(population)[1], list(accumulate(scores, max))

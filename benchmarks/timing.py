"""Timed calls of ``ells.solve``, and their figures as text."""

import math
import time
import tracemalloc
from collections.abc import Sequence
from statistics import median
from typing import Any, NamedTuple

import ells


class Run(NamedTuple):
    seconds: float
    cost: float
    lower_bound: float
    """It is 0 if the plan has none."""
    is_optimal: bool


def solve(data: dict[str, Any], budget: float = 0, **options: Any) -> Run:
    """Return the best of as many runs as begin within `budget` seconds, and one at least."""
    problem = ells.Problem.from_dict(data)
    best, end = math.inf, time.perf_counter() + budget
    while True:
        start = time.perf_counter()
        plan = ells.solve(problem, **options)
        best = min(best, time.perf_counter() - start)
        if time.perf_counter() >= end:
            return Run(best, plan.cost, plan.lower_bound or 0, plan.status == "optimal")


def megabytes(data: dict[str, Any], **options: Any) -> float:
    """Return the peak that `tracemalloc` sees in one call."""
    tracemalloc.start()
    solve(data, **options)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def spread(values: Sequence[float], unit: str = "") -> str:
    """Return the median, and the range in brackets."""
    return f"{number(median(values))}{unit} ({number(min(values))}–{number(max(values))})"


def duration(seconds: Sequence[float]) -> str:
    if median(seconds) >= 1:
        return spread(seconds, " s")
    return spread([1000 * value for value in seconds], " ms")


def times(runs: Sequence[Run]) -> str:
    return duration([run.seconds for run in runs])


def proofs(runs: Sequence[Run]) -> str:
    """Return the times, and say how many of the runs proved no optimum."""
    unproved = sum(not run.is_optimal for run in runs)
    return f"{times(runs)}, {unproved} unproved" if unproved else times(runs)


def ratio(above: Sequence[Run], below: Sequence[Run]) -> str:
    return spread([a.seconds / b.seconds for a, b in zip(above, below, strict=True)])


def gaps(runs: Sequence[Run]) -> str:
    unbounded = sum(run.lower_bound == 0 for run in runs)
    if unbounded:
        return f"no bound on {unbounded}"
    return spread([round(100 * (run.cost / run.lower_bound - 1), 4) for run in runs], "%")

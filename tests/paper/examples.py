"""Cases with known answers, and the check of Theorem 1. The planner's tests use them too."""

from fractions import Fraction as F
from itertools import pairwise

import pytest

from ells import ByAge, Problem, Tariff, paper

SETUPS = [85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114]
PUBLISHED = {
    # As restated in the tests of Lemoine-OR/ULSAlgorithms.
    "Wagner and Whitin 1958": (
        Problem([69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56], [*map(Tariff, SETUPS)], 1),
        864,
    ),
    # As restated in the tests of stockpyl.
    "Snyder and Shen, Example 3.9": (Problem([90, 120, 80, 70], Tariff(500), holding=2), 1380),
    # The next two are from the tests of inventoryanalytics 2.2.
    "Rossi, backlog": (Problem([10, 20, 30, 40], Tariff(40, 1), holding=1, backlog=2), 230),
    "Rossi, stock": (Problem([10, 20, 30, 40], Tariff(30), holding=1, initial_stock=30), 80),
    # As restated in the R package SCperf.
    "Hillier, airplanes": (Problem([3, 2, 3, 2], Tariff(2), holding=0.2), 4.8),
}

CORNER_CASES = [
    (Problem([0, 0, 0], Tariff(5), holding=1), 0),
    (Problem([0], None), 0),
    (Problem([0, 0, 2], Tariff(5), holding=1), 5),
    (Problem([2, 0, 0], Tariff(5), holding=1, backlog=1), 5),
    (Problem([1, 0, 1], Tariff(5), holding=1), 7),
    (Problem([2.5], Tariff(5, 2)), 10),
    (Problem([1, 1, 1], Tariff(5), loss=1), 15),
    (Problem([1, 1, 1], Tariff(5), loss=1, backlog=1), 8),
    (Problem([F(1, 3), F(1, 3)], Tariff(5, 3), loss=F(1, 2)), 8),
    # The second lot is ordered before the first is used up.
    (Problem([1, 1, 1], [Tariff(unit=p) for p in (1, 2, 9)], loss=ByAge([0, 1])), 4),
]
"""Problems, each with its least cost."""

INFEASIBLE = [
    (Problem([1, 1, 1], [{}, None, None], shelf_life=2), 3),
    (Problem([0, 1, 1], [None, None, {}]), 2),
    (Problem([1, 1, 1], Tariff(), lead_time=2, backlog=1, max_delay=1), 1),
]
"""Problems, each with the first period that no lot can serve."""

EVERYTHING = {"m1", "m2", "m3", "m4", "choice1", "choice2", "choice3", "chain"}


def check_theorem_1(start, seen, slack=0):
    """Assert the inequality after every step, note what occurred and return the last plan."""
    end, steps = paper.shift(start)
    allowed = 0
    for step in steps:
        allowed += min(step.increments)
        assert step.plan.cost - start.cost <= allowed + step.delta * step.L + slack
        assert step.delta * step.L <= slack
        seen.update([f"m{step.case}", f"choice{step.choice}"])
    seen.update("chain" for a, b in pairwise(steps) if a.w == b.u)
    assert sum(step.change for step in steps) == pytest.approx(end.cost - start.cost)
    assert not paper.crossings(end)
    assert all(len(paper.suppliers(end, t)) <= 1 for t in range(1, end.problem.n + 1))
    return end

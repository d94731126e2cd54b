"""The reference DP against enumeration, published optima and the corner cases."""

from dataclasses import replace
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ells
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


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_optimum(name):
    problem, cost = PUBLISHED[name]
    for method in ("exact", "consecutive", "milp"):
        assert ells.solve(problem, method).cost == pytest.approx(cost)
    if not problem.initial_stock:
        assert paper.consecutive_dp(problem.as_exact()).cost == F(str(cost))


@settings(max_examples=60)
@given(st.randoms(use_true_random=True), st.integers(1, 4), st.booleans(), st.booleans())
def test_dp_equals_brute_force_over_consecutive_plans(rng, n, backlog, nonlinear):
    problem = paper.random_problem(rng, n, backlog=backlog, nonlinear=nonlinear)
    assert paper.consecutive_dp(problem).cost == paper.brute_force(problem, consecutive=True).cost


@settings(max_examples=20)
@given(st.randoms(use_true_random=True))
def test_pieces_equal_brute_force_over_whole_units(rng):
    problem = replace(paper.random_problem(rng, 3, nonlinear=True), demand=[3, 0, 3])
    best = paper.brute_force(problem, consecutive=True, split=True)
    assert paper.consecutive_dp(problem, pieces=3).cost == best.cost


SOLVERS = [
    paper.consecutive_dp,
    paper.brute_force,
    ells.solve,
    lambda problem: ells.solve(problem, "consecutive"),
    lambda problem: ells.solve(problem, "milp"),
]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("problem", "cost"),
    [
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
    ],
)
def test_corner_cases(solver, problem, cost):
    assert solver(problem).cost == pytest.approx(cost)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("problem", "period"),
    [
        (Problem([1, 1, 1], [{}, None, None], shelf_life=2), 3),
        (Problem([0, 1, 1], [None, None, {}]), 2),
        (Problem([1, 1, 1], Tariff(), lead_time=2, backlog=1, max_delay=1), 1),
    ],
)
def test_an_infeasible_problem_names_its_period(solver, problem, period):
    with pytest.raises(ells.InfeasibleError, match=f"period {period}"):
        solver(problem)


def test_the_reason_for_infeasibility_is_given():
    with pytest.raises(ells.InfeasibleError, match="spoils.*no order can arrive later"):
        ells.solve(Problem([1, 1, 1], [{}, None, None], shelf_life=2))

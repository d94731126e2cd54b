"""The reference DP against enumeration, published optima and the corner cases."""

from dataclasses import replace
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from paper.examples import CORNER_CASES, INFEASIBLE, PUBLISHED

import ells
from ells import paper

SOLVERS = [paper.consecutive_dp, paper.brute_force]


@pytest.mark.parametrize("name", [name for name in PUBLISHED if name != "Rossi, stock"])
def test_published_optimum(name):
    problem, cost = PUBLISHED[name]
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


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(("problem", "cost"), CORNER_CASES)
def test_corner_cases(solver, problem, cost):
    assert solver(problem).cost == pytest.approx(cost)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(("problem", "period"), INFEASIBLE)
def test_an_infeasible_problem_names_its_period(solver, problem, period):
    with pytest.raises(ells.InfeasibleError, match=f"period {period}"):
        solver(problem)

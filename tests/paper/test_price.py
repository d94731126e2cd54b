"""The fast evaluator against the plain pricing by (L)."""

import math
from fractions import Fraction as F

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import ells
from ells import ByAge, Problem, Tariff, Truck, paper

RANDOM = st.randoms(use_true_random=True)


@settings(max_examples=80)
@given(RANDOM, st.integers(1, 7), st.booleans(), st.booleans())
def test_the_evaluator_agrees_exactly_and_in_floats(rng, n, backlog, nonlinear):
    problem = paper.random_problem(rng, n, backlog=backlog, nonlinear=nonlinear)
    M = dict(paper.random_plan(rng, problem).deliveries)
    cost = paper.price(problem, M)
    assert ells.evaluate(problem, M).cost == cost
    assert ells.evaluate(problem.as_float(), M).cost == pytest.approx(cost, rel=1e-12)


@settings(max_examples=120)
@given(RANDOM, st.sampled_from([Tariff(5, 2, 4), Tariff(truck=Truck(5, 7)), math.sqrt]))
def test_the_evaluator_refuses_exactly_the_plans_of_infinite_cost(rng, tariff):
    problem = Problem(
        demand=[rng.choice([0, 2, 7.5]) for _ in range(4)],
        production=tariff,
        holding=ByAge([0.5, 1]),
        loss=ByAge([0.1, 0.3]),
        backlog=[1, 2, rng.choice([3, None]), 4],
        shelf_life=rng.choice([None, 2, 3]),
        max_delay=rng.choice([None, 1, 2]),
        lead_time=rng.choice([0, 0, 1]),
    )
    M = {(rng.randint(1, 4), t): d for t, d in enumerate(problem.demand.tolist(), 1)}
    cost = paper.price(problem, M)
    if cost == math.inf:
        with pytest.raises(ells.InfeasibleError):
            ells.evaluate(problem, M)
    else:
        assert ells.evaluate(problem, M).cost == pytest.approx(cost, rel=1e-12)


def test_a_price_in_symbols():
    d, h = sympy.symbols("d h", positive=True)
    problem = Problem([0, d], Tariff(setup=3, unit=1), holding=h, loss=F(1, 2))
    assert sympy.expand(paper.price(problem, {(1, 2): d})) == 3 + 2 * d + 2 * d * h

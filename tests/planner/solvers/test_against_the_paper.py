"""The solvers against the paper's constructions, its tight families and published optima."""

import math
from collections import Counter
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from paper.examples import CORNER_CASES, EVERYTHING, INFEASIBLE, PUBLISHED, check_theorem_1

import ells
from ells import Problem, Tariff, paper

FAMILIES = [paper.tight_with_backlog, paper.tight_without_backlog]


@pytest.mark.parametrize("method", ["exact", "consecutive", "milp"])
@pytest.mark.parametrize("name", PUBLISHED)
def test_published_optimum(name, method):
    problem, cost = PUBLISHED[name]
    assert ells.solve(problem, method).cost == pytest.approx(cost)


@pytest.mark.parametrize("method", ["exact", "consecutive", "milp"])
@pytest.mark.parametrize(("problem", "cost"), CORNER_CASES)
def test_corner_cases(method, problem, cost):
    assert ells.solve(problem, method).cost == pytest.approx(cost)


@pytest.mark.parametrize("method", ["exact", "consecutive", "milp"])
@pytest.mark.parametrize(("problem", "period"), INFEASIBLE)
def test_an_infeasible_problem_names_its_period(method, problem, period):
    with pytest.raises(ells.InfeasibleError, match=f"period {period}"):
        ells.solve(problem, method)


def test_the_reason_for_infeasibility_is_given():
    with pytest.raises(ells.InfeasibleError, match="spoils.*no order can arrive later"):
        ells.solve(Problem([1, 1, 1], [{}, None, None], shelf_life=2))


def splitting_problem(rng):
    """Copies of a tight family with random sizes and prices, so that optima split demands."""
    links = rng.randint(1, 2)
    late = rng.random() < 0.7
    demand, tariffs, holding, backlog = [1], [], [0], [99]
    for link in range(links + 1):
        shared = 1 if link in (0, links) else 2
        tariffs.append(Tariff(unit=rng.uniform(1.5, 2), minimum=shared * rng.randint(7, 10) + 1))
        if link < links:
            place = rng.choice([0, 1, 1, 2]) if late else 2
            demand += [20 * (place == k) for k in range(3)]
            holding += [0, 0, 99]
            backlog += [0, 0, 0]
            tariffs += [Tariff(unit=rng.uniform(0.9, 1.4), minimum=rng.randint(1, 4))]
            tariffs += [None, None]
            demand, holding, backlog = [*demand, 1], [*holding, 0], [*backlog, 99]
    return Problem(demand, tariffs, holding=holding, backlog=backlog)


def test_the_chain_of_theorem_2_from_true_optima():
    seen = Counter()

    @settings(max_examples=120)
    @given(st.randoms(use_true_random=True), st.booleans())
    def check(rng, built):
        problem = splitting_problem(rng) if built else paper.random_problem(rng, 6).as_float()
        best = ells.solve(problem, "milp")
        assert best.status == "optimal"
        slack = 1e-6 * best.cost
        shifted = check_theorem_1(paper.three_suppliers(paper.make_fifo(best)), seen, slack)
        dp = paper.consecutive_dp(problem)
        assert best.cost - slack <= dp.cost <= shifted.cost + slack
        assert shifted.cost <= ells.BOUND * best.cost + slack

    check()
    assert set(seen) == EVERYTHING


def optimum(problem):
    plan = ells.solve(problem, "milp")
    assert plan.status == "optimal"
    return plan.cost


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("pieces", [1, 2, 3, 8, 50])
@pytest.mark.parametrize("epsilon", [1, 0.001])
def test_both_costs_have_their_closed_form(family, pieces, epsilon):
    problem, s = family(epsilon, pieces=pieces), math.sqrt(pieces / 2)
    shared = 1 + 2 * (1 + s) * epsilon
    assert optimum(problem) == pytest.approx(shared + 1 / (1 + s))
    assert ells.solve(problem, "consecutive", pieces=pieces).cost == pytest.approx(shared + 1 / s)


@pytest.mark.parametrize("epsilon", [F(1), F(1, 1000)])
def test_the_optima_of_the_other_families(epsilon):
    for backlog in (True, False):
        problem = paper.tight_with_one_tariff(epsilon, backlog=backlog)
        assert optimum(problem) == pytest.approx(float(1 + 2 * epsilon))
    problem = paper.tight_for_zero_inventory(epsilon)
    assert optimum(problem) == pytest.approx(float(F(3, 2) + 2 * epsilon))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("epsilon", "ratio"), [(0.1, 1.42986), (1e-4, 1.52230)])
def test_the_ratio_of_the_tight_families(family, epsilon, ratio):
    exact = paper.consecutive_dp(family(F(str(epsilon)))).cost
    assert float(exact) / optimum(family(epsilon)) == pytest.approx(ratio, abs=5e-6)

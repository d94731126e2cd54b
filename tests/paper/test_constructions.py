"""Properties 1 and 2, Theorems 1 and 2, on instances built to split their demands."""

from collections import Counter
from fractions import Fraction as F
from itertools import pairwise

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import ells
from ells import Problem, Tariff, paper

RANDOM = st.randoms(use_true_random=True)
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


def test_theorem_1_exactly_on_random_fifo_plans():
    seen = Counter()

    @settings(max_examples=150)
    @given(RANDOM, st.integers(3, 7), st.booleans())
    def check(rng, n, nonlinear):
        plan = paper.random_plan(rng, paper.random_problem(rng, n, nonlinear=nonlinear))
        fifo = paper.make_fifo(plan)
        assert fifo.cost <= plan.cost and not paper.crossings(fifo)
        if not nonlinear:
            merged = paper.three_suppliers(fifo)
            assert merged.cost <= fifo.cost and not paper.crossings(merged)
            assert all(len(paper.suppliers(merged, t)) <= 3 for t in range(1, n + 1))
        check_theorem_1(fifo, seen)

    check()
    assert set(seen) == EVERYTHING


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
    @given(RANDOM, st.booleans())
    def check(rng, built):
        problem = splitting_problem(rng) if built else paper.random_problem(rng, 6).as_float()
        optimum = ells.solve(problem, "milp")
        assert optimum.status == "optimal"
        slack = 1e-6 * optimum.cost
        shifted = check_theorem_1(paper.three_suppliers(paper.make_fifo(optimum)), seen, slack)
        dp = paper.consecutive_dp(problem)
        assert optimum.cost - slack <= dp.cost <= shifted.cost + slack
        assert shifted.cost <= ells.BOUND * optimum.cost + slack

    check()
    assert set(seen) == EVERYTHING


@pytest.mark.parametrize("family", [paper.tight_with_backlog, paper.tight_without_backlog])
@pytest.mark.parametrize(("epsilon", "ratio"), [(0.1, 1.42986), (1e-4, 1.52230)])
def test_tight_families(family, epsilon, ratio):
    exact = paper.consecutive_dp(family(F(str(epsilon)))).cost
    assert isinstance(exact, sympy.Expr)
    assert float(exact) / ells.solve(family(epsilon), "milp").cost == pytest.approx(ratio, abs=5e-6)
    with pytest.raises(ells.InputError, match="epsilon"):
        family(0)

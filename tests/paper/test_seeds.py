"""A seed gives the same instances, plans and searches as in the first release.

The book's stored outputs rest on this, and so may a reader's own experiments.
"""

import hashlib
from itertools import product
from random import Random

import pytest

import ells
from ells import Problem, Tariff, paper


def digest(values):
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]


def described(problem):
    """Give every number of a problem by what it does, so that no repr or format is pinned."""
    periods, sizes = range(1, problem.n + 1), (1, 5, 20)
    values = problem.demand.tolist()
    for t, size in product(periods, sizes):
        values.append(problem.production_cost(t, size))
        for i in range(1, t + 1):
            values += [problem.holding_cost(i, t, size), problem.backlog_cost(i, t, size)]
            values.append(problem.loss_rate(i, t))
    return [float(value) for value in values]


def test_random_problems_and_plans():
    rng, drawn = Random(1), []
    options = [{}, {"concave": True}, {"backlog": False}, {"nonlinear": True}]
    for chosen in [*options, {"concave": True, "nonlinear": True}] * 4:
        problem = paper.random_problem(rng, 4, **chosen)
        plan = paper.random_plan(rng, problem)
        drawn += [described(problem), [(key, float(q)) for key, q in plan.deliveries.items()]]
    assert digest(drawn) == "2b921af007b6cf56"


def test_the_example_of_shift():
    plan = paper.shift_example()
    assert digest([described(plan.problem), list(plan.deliveries)]) == "7b42191306a99d1e"
    assert plan.cost == 615


def test_a_climb():
    def score(x):
        return -abs(x[0] - 1) - abs(x[1]) - round(abs(x[2] - 0.3), 1)

    assert digest(paper.climb(score, 3, Random(1), 300)) == "a7d61e96977eeb14"


def test_a_climb_needs_enough_steps_for_its_population():
    assert len(paper.climb(sum, 1, Random(1), 100)[1]) == 100
    with pytest.raises(ells.InputError, match="steps.*100, got 99"):
        paper.climb(sum, 1, Random(1), 99)


def test_a_random_plan_needs_a_feasible_problem():
    with pytest.raises(ells.InfeasibleError, match="no lot can serve the demand of period 1"):
        paper.random_plan(Random(1), Problem([1, 1], [None, Tariff()]))

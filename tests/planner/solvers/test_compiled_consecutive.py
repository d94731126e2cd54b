"""The fast consecutive DPs against the one written for reading, and the status they claim."""

import math
from dataclasses import replace
from random import Random

import grocer
import instances
import pytest

import ells
from ells import BOUND, ByOrigin, Problem, Tariff, Truck
from ells.paper import consecutive_dp, random_problem, tight_with_backlog
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.common.scope import find_scope
from ells_planner.solvers.consecutive import functions
from ells_planner.solvers.consecutive.blocks import solve_blocks


def opaque(problem):
    """Hide each tariff in a function."""
    tariffs = [problem.tariff(t) for t in range(1, problem.n + 1)]
    return replace(problem, production=[c and c.__call__ for c in tariffs])


def test_both_agree_with_the_reference():
    for seed in range(120):
        problem = Problem.from_dict(instances.draw(seed, periods=(1, 6), stock=False))
        pieces = 1 + seed % 3
        expected = pytest.approx(consecutive_dp(problem, pieces).cost)
        assert ells.solve(problem, "consecutive", pieces=pieces).cost == expected, seed
        assert ells.solve(opaque(problem), "consecutive", pieces=pieces).cost == expected, seed


def test_both_agree_with_the_reference_where_the_assumptions_fail():
    solved = 0
    for seed in range(80):
        rng, n = Random(seed), 5
        choices = {"loss": [0, 0, 0.3, 1], "holding": [0, 1, 3], "backlog": [0, 1, 3, None]}
        rates = {
            field: ByOrigin([rng.choices(values, k=n - i) for i in range(n)])
            for field, values in choices.items()
        }
        tariffs = [instances.tariff(rng, "mixed", 12) for _ in range(n)]
        problem = Problem(rng.choices([0, 1, 4, 9], k=n), tariffs, **rates)
        expected = pytest.approx(consecutive_dp(problem, 2).cost)
        assert (plan := ells.solve(problem, "consecutive", pieces=2)).cost == expected, seed
        assert ells.solve(opaque(problem), "consecutive", pieces=2).cost == expected, seed
        solved += plan.status == "feasible" and "Assumption" in plan.note
    assert solved > 70


def test_nonlinear_holding_and_backlog_agree_with_the_reference():
    for seed in range(16):
        problem = random_problem(Random(seed), 7 - seed % 2 * 3, nonlinear=True).as_float()
        plan = ells.solve(problem, "consecutive", pieces=1 + seed % 2)
        assert plan.cost == pytest.approx(consecutive_dp(problem, 1 + seed % 2).cost), seed


def test_windows_lose_no_consecutive_plan():
    for seed in range(200):
        problem = Problem.from_dict(instances.draw(seed, periods=(15, 30), stock=False))
        instance, clock = Instance(problem), Clock(60)
        everything = find_scope(instance, problem.demand, clock, fifo=False)
        expected = solve_blocks(instance, everything, 2, clock)[0]
        assert ells.solve(problem, "consecutive", pieces=2).cost == pytest.approx(expected), seed


@pytest.mark.parametrize(("name", "n"), grocer.KNOWN)
def test_it_finds_the_grocers_consecutive_costs(name, n):
    plan = ells.solve(grocer.problem(name, n), "consecutive")
    assert plan.cost == pytest.approx(grocer.KNOWN[name, n][1], abs=1e-4)
    assert plan.status == {"setup": "optimal", "truck": "feasible"}.get(name, "bounded")


def test_a_function_is_priced_over_the_whole_horizon():
    """The best plan holds one lot for longer than the first windows reach."""
    problem = Problem([1] * 150, Tariff(setup=3000, unit=1), holding=1, loss=0.001, backlog=9)
    assert ells.solve(opaque(problem)).cost == pytest.approx(ells.solve(problem).cost)


@pytest.mark.parametrize(("pieces", "ratio"), [(1, BOUND), (2, 4 / 3), (8, 9 / 8), (50, 36 / 35)])
def test_the_lower_bound_uses_the_sharp_factor(pieces, ratio):
    problem = tight_with_backlog(0.001)
    plan = ells.solve(problem, "consecutive", pieces=pieces)
    assert plan.status == "bounded"
    assert plan.lower_bound == pytest.approx(plan.cost / ratio)
    assert plan.lower_bound <= ells.solve(problem).cost <= plan.cost


KINKED = [Tariff(incremental=[(0, 2), (3, 1)]), None, None]
ONE, OTHER = Tariff(unit=1, minimum=7), Tariff(unit=1, minimum=8)


@pytest.mark.parametrize(
    ("production", "backlog", "pieces", "ratio"),
    [
        (ONE, 1, 1, 1.5),
        ([ONE, None, Tariff(unit=1, minimum=7)], 1, 1, 1.5),
        (ONE, 1, 2, 4 / 3),
        (ONE, KINKED, 10, 1.5),
        ([ONE, ONE, OTHER], 1, 1, BOUND),
        ([ONE, ONE, OTHER], KINKED, 10, BOUND),
    ],
)
def test_each_factor_is_claimed_only_under_its_hypotheses(production, backlog, pieces, ratio):
    problem = Problem([5, 5, 5], production, backlog=backlog, holding=1)
    plan = ells.solve(problem, "consecutive", pieces=pieces)
    assert plan.lower_bound == pytest.approx(plan.cost / ratio)


def test_concave_costs_of_every_kind_make_the_dp_optimal():
    plan = ells.solve(random_problem(Random(1), 4, concave=True, nonlinear=True))
    assert (plan.method, plan.status, plan.lower_bound) == ("consecutive", "optimal", plan.cost)


@pytest.mark.parametrize(
    ("production", "why"),
    [(Tariff(truck=Truck(4, 9)), "average cost rises"), (math.sqrt, "cannot be verified")],
)
def test_no_bound_is_claimed_without_economies_of_scale(production, why):
    plan = ells.solve(Problem([5, 5], production, holding=1), "consecutive", pieces=4)
    assert (plan.status, plan.lower_bound) == ("feasible", None)
    assert why in plan.note


@pytest.mark.parametrize("value", [-1, math.nan, "dear", None, True])
def test_a_function_that_returns_no_cost_is_refused(value):
    with pytest.raises(ells.InputError, match="production, period 1, the function's value"):
        ells.solve(Problem([5, 5], lambda q: value, holding=1))


def test_a_function_may_forbid_a_quantity():
    def capacity(q):
        return 10 if q <= 6 else math.inf

    assert ells.solve(Problem([3, 3, 3, 3], capacity, holding=0.1)).orders.tolist() == [6, 0, 6, 0]
    with pytest.raises(ells.SolverError, match="no consecutive plan.* period 2"):
        ells.solve(Problem([3, 7, 3], capacity))


def test_a_search_over_functions_that_stops_early_says_so(monkeypatch):
    monkeypatch.setattr(functions, "_MAX_WINDOW", 10)
    plan = ells.solve(Problem([1] * 40, lambda q: 100, holding=0.01))
    assert plan.note.endswith("no lot here serves a demand more than 4 periods away")
    assert (plan.status, (plan.orders > 0).sum()) == ("feasible", 8)

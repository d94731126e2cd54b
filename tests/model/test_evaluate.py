"""The evaluator against hand results and against a simulation that runs forwards in time."""

import math
from dataclasses import replace
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ells
from ells import ByAge, Problem, Tariff, evaluate, paper

SMALL = Problem([2, 3, 4], Tariff(setup=10, unit=1), holding=1, loss=F(1, 2), backlog=2)
M = {(2, 1): 2, (2, 2): 3, (2, 3): 4}


def test_by_hand():
    plan = evaluate(SMALL, M)
    assert plan.orders.tolist() == [0, 13, 0]
    assert plan.stock == {(2, 2): 8} and plan.backlog == {(1, 1): 2}
    assert plan.costs == (23, 8, 4) and plan.cost == 35
    assert plan.waste.tolist() == [0, 4, 0] and plan.late.tolist() == [2, 0, 0]
    assert plan.status == "feasible" and plan.lower_bound is None


@given(st.randoms(use_true_random=True), st.integers(1, 6), st.booleans())
def test_a_forward_simulation_ends_empty_at_the_same_cost(rng, n, nonlinear):
    problem = paper.random_problem(rng, n, nonlinear=nonlinear)
    plan = paper.random_plan(rng, problem)
    lots, owed, cost = {}, {}, 0
    for t in range(1, n + 1):
        lots[t], owed[t] = plan.orders[t - 1], problem.demand[t - 1]
        cost += problem.tariff(t)(lots[t])
        for (i, k), quantity in plan.deliveries.items():
            if max(i, k) == t:
                lots[i] -= quantity
                owed[k] -= quantity
        for i in lots:
            assert lots[i] >= 0 and owed[i] >= 0
            cost += problem.holding_cost(i, t, lots[i]) + problem.backlog_cost(i, t, owed[i])
            lots[i] *= 1 - problem.loss_rate(i, t)
    assert not any(lots.values()) and not any(owed.values())
    assert cost == plan.cost
    assert evaluate(problem.as_float(), plan.deliveries).cost == pytest.approx(float(cost))


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize(
    ("change", "deliveries", "message"),
    [
        ({}, M | {(2, 3): 3}, r"\(4\): period 3"),
        ({}, M | {(1, 3): 1}, r"\(4\): period 3"),
        ({}, M | {(2, 3): 5, (1, 3): -1}, "from 1 to period 3.*-1"),
        ({}, M | {(1, 3): math.nan}, "from 1 to period 3.*nan"),
        ({}, M | {(4, 3): 1}, "from 4 to period 3"),
        ({"shelf_life": 1}, M, "lot 2 is gone after period 2"),
        ({"loss": ByAge([1])}, M, "lot 2 is gone after period 2"),
        ({"backlog": None}, M, "demand 1 may not wait through period 1"),
        ({"max_delay": 0}, M, "demand 1 may not wait through period 1"),
        ({"lead_time": 2}, M, "arrive in period 2"),
        ({"production": [{}, None, {}]}, M, "arrive in period 2"),
        ({"initial_stock": 1}, {(0, 1): 2, (2, 2): 3, (2, 3): 4}, "opening stock.*short"),
        ({}, {(0, 1): 2, (2, 2): 3, (2, 3): 4}, "opening stock.*short"),
        ({"production": lambda x: -x}, M, "production, period 2.*-13"),
    ],
)
def test_broken_constraints_are_named(change, deliveries, message, exact):
    problem = replace(SMALL, **change)
    with pytest.raises(ValueError, match=message):
        evaluate(problem if exact else problem.as_float(), deliveries)


def test_unused_stock_pays_holding_and_spoils():
    problem = Problem([0, 1, 0], None, holding=1, loss=F(1, 2), initial_stock=8)
    plan = evaluate(problem, {(0, 2): 1})
    assert plan.stock == {(0, 1): 8, (0, 2): 3, (0, 3): F(3, 2)}
    assert plan.cost == F(25, 2)


def test_any_function_is_a_cost():
    problem = Problem([4, 9], math.sqrt, holding=lambda q: q * q, backlog=lambda q: 1)
    assert evaluate(problem, {(1, 1): 4, (1, 2): 9}).cost == pytest.approx(math.sqrt(13) + 81)
    assert evaluate(problem, {(2, 1): 4, (2, 2): 9}).cost == pytest.approx(math.sqrt(13) + 1)


def test_an_edited_plan_file_loses_its_status():
    saved = ells.solve(SMALL).to_dict()
    assert ells.Plan.from_dict(saved).status == "optimal"
    saved["problem"]["production"]["setup"] = 99
    assert ells.Plan.from_dict(saved).status == "feasible"

"""Replay against hand results, and against the evaluator."""

import pickle
import random
from dataclasses import replace
from fractions import Fraction as F

import pytest

import ells
from ells import ByAge, InputError, Problem, Receipt, Stock, Tariff
from ells_planner.replay import replay

TARIFF = Tariff(setup=5, unit=1)


def test_dropped_units_of_a_minimum_cost_their_holding_when_they_arrive():
    problem = Problem([20, 0, 0, 0, 0, 80], TARIFF, holding=F(3, 10), min_order=100)
    assert replay(problem, [100, 0, 0, 0, 0, 100]).cost == 360
    assert replay(problem, {1: 100}).cost == 225


def test_the_oldest_stock_goes_first():
    stock = [Stock(3, age=9), Stock(4, age=1)]
    problem = Problem([3, 5, 1], TARIFF, 1, shelf_life=3, initial_stock=stock)
    result = replay(problem, [7, 0, 2])
    assert result.on_hand.tolist() == [8, 3, 4] and result.waste.tolist() == [3, 0, 2]
    assert result.closing_stock == (Stock(2, age=1),)
    assert result.costs == (19, 15, 0, 0) and not result.short.any()
    assert pickle.loads(pickle.dumps(result)) == result


def test_demand_waits_as_long_as_it_may_and_is_then_short():
    problem = Problem([4, 3, 0, 6], TARIFF, backlog=1, max_delay=1, lost_sale=10)
    result = replay(problem, [1, 0, 5, 0])
    assert result.short.tolist() == [3, 0, 0, 4] and result.late.tolist() == [0, 3, 0, 0]
    assert result.costs == (16, 0, 6, 70)
    assert replay(replace(problem, lost_sale=None), [1, 0, 5, 0]).cost == 22


def test_orders_that_break_the_rules_run_and_are_listed():
    problem = Problem([5, 5], TARIFF, pack=4, max_order=8, safety_stock=1, max_stock=9)
    result = replay(problem, [10, 0])
    keys = [sentence.split(":")[0] for sentence in result.broken]
    assert keys == ["pack", "max_order", "safety_stock", "max_stock"]
    assert result.cost == 15 and replay(problem, [8, 4]).broken == ()


@pytest.mark.parametrize(
    ("orders", "message"),
    [
        ([0, 1], "3 values"),
        ([0, -1, 0], "period 2.*-1"),
        ({4: 1}, "1 to 3, got 4"),
        ([1, 0, 0], "period 1.*lead time.*receipts"),
        ([0, 0, 1], "period 3.*closed"),
        (5, "a list"),
    ],
)
def test_bad_orders_are_named(orders, message):
    with pytest.raises(InputError, match=f"orders.*{message}"):
        replay(Problem([1, 1, 1], [TARIFF, TARIFF, None], lead_time=1), orders)


@pytest.mark.parametrize("seed", range(30))
def test_an_optimal_plan_of_the_paper_s_model_replays_at_its_own_cost(seed):
    rng = random.Random(seed)
    problem = Problem(
        [rng.uniform(0, 30) for _ in range(12)],
        Tariff(setup=rng.uniform(5, 60), all_units=[(0, 2), (50, 1.8)]),
        holding=ByAge([0.1, 0.2]),
        loss=ByAge([0.01, 0.05, 0.1]),
        backlog=rng.choice([0.3, 2]),
        shelf_life=5,
        lead_time=1,
        receipts=[Receipt(1, rng.uniform(0, 40))],
    )
    plan = ells.solve(problem)
    for orders in plan.orders, plan.schedule:
        result = replay(problem, orders)
        assert result.cost == pytest.approx(plan.cost, rel=1e-9)
        assert result.waste == pytest.approx(plan.waste) and not result.short.any()

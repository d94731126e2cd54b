"""What a solve promises beside the optimum: its status, its limits and its choice among ties."""

import math
import pickle
from dataclasses import replace
from fractions import Fraction
from random import Random

import numpy as np
import pytest
import with_keys
from solvers.instances import rescaled

import ells
from ells import ByAge, InfeasibleError, InputError, Problem, Receipt, Stock, Tariff
from ells_planner.solvers.ordering import improve, piecewise
from ells_planner.solvers.ordering.piecewise import PackedSegment

TARIFF = Tariff(setup=40, unit=1)


def year(**keys):
    demand = np.random.default_rng(1).integers(20, 80, 365)
    return Problem(demand, TARIFF, holding=0.05, **keys)


def test_a_younger_lot_goes_first_only_where_that_is_cheaper():
    stock = [Stock(5, age=2), Stock(5)]
    problem = Problem([5, 0, 0], TARIFF, 1, shelf_life=3, initial_stock=stock, pack=5)
    assert ells.solve(problem).deliveries == {(0, 1): 5}
    for method in "exact", "milp":
        assert ells.solve(replace(problem, holding=0), method).deliveries == {(-2, 1): 5}


def test_a_tie_goes_to_the_oldest_even_where_another_period_needs_the_youngest():
    stock = [Stock(5, age=3), Stock(5, age=2), Stock(5, age=1)]
    holding = [0, 1, 0, 0]
    problem = Problem([5, 0, 0, 0], TARIFF, holding, shelf_life=4, initial_stock=stock, pack=5)
    assert ells.solve(problem).deliveries == {(-2, 1): 5}


def test_the_order_just_advised_can_be_entered_as_a_receipt():
    problem = Problem([0, 30, 50, 20, 60], TARIFF, holding=0.5, lead_time=1, pack=24)
    plan = ells.solve(problem)
    last = plan.schedule[-1]
    again = ells.solve(replace(problem, receipts=[Receipt(last.arrives, last.quantity)]))
    assert again.schedule[0].quantity == plan.schedule[0].quantity
    assert again.orders[last.arrives - 1] == 0


def test_orders_are_round_where_the_data_are():
    problem = Problem([10, 10, 60.5, 10], Tariff(setup=40), holding=0.5, max_order=35)
    assert ells.solve(problem.as_exact()).orders.tolist() == [20.5, 35, 35, 0]


@pytest.mark.parametrize(
    "keys",
    [
        {"pack": 24, "shelf_life": 5, "safety_stock": 20},
        {"max_order": 60, "loss": 0.01, "initial_stock": 200},
        {"min_order": 150, "lost_sale": 3, "max_stock": 250, "backlog": 0.3},
    ],
    ids=str,
)
def test_with_no_time_there_is_still_a_sensible_plan_and_a_real_bound(keys):
    rushed, good = ells.solve(year(**keys), time_limit=1e-6), ells.solve(year(**keys), gap=0.01)
    assert (rushed.status, rushed.method) == ("bounded", "quick") and "time limit" in rushed.note
    assert 0.6 * good.cost < rushed.lower_bound <= good.cost <= rushed.cost < 1.2 * good.cost
    assert good.cost <= 1.01 * good.lower_bound and good.note == ""


@pytest.mark.parametrize("seed", range(30))
def test_the_units_of_quantity_and_of_money_change_nothing(seed):
    rng, data = Random(seed), with_keys.draw(seed) | {"lost_sale": 8}
    units, money = 10 ** rng.uniform(-7, 9), 10 ** rng.uniform(-7, 9)
    scaled = rescaled(data, units, money) | {"lost_sale": 8 * money / units}
    for key in {"pack", "min_order", "max_order", "safety_stock", "max_stock"} & data.keys():
        scaled[key] = rescaled({"demand": data[key]}, units, money)["demand"]
    try:
        expected = ells.solve(Problem.from_dict(data), time_limit=math.inf).cost
    except InfeasibleError:
        with pytest.raises(InfeasibleError):
            ells.solve(Problem.from_dict(scaled))
        return
    plan = ells.solve(Problem.from_dict(scaled), time_limit=math.inf)
    assert plan.status == "optimal" and plan.cost / money == pytest.approx(expected, rel=1e-6)


def test_milp_has_a_plan_even_if_neither_one_pass_nor_highs_finds_any(monkeypatch):
    monkeypatch.setattr(improve.simple, "simple_plan", lambda instance: None)
    monkeypatch.setattr(improve, "_with_highs", lambda *arguments: None)
    assert ells.solve(Problem([4, 20], TARIFF, pack=24), "milp").orders.tolist() == [24, 0]


def test_small_stock_beside_huge_demand():
    problem = Problem([2, 1e8], TARIFF, 1, lead_time=1, initial_stock=2, pack=3)
    assert ells.solve(problem).orders.tolist() == [0, 1e8 + 2]


def test_a_function_as_a_cost_gets_a_plan_and_no_promise():
    problem = Problem([4, 9, 3], lambda x: 9 * math.sqrt(x), holding=lambda q: q / 10, pack=5)
    plan = ells.solve(problem)
    assert plan.orders.tolist() == [20, 0, 0] and plan.cost == pytest.approx(9 * 20**0.5 + 2.7)
    assert (plan.status, plan.lower_bound) == ("feasible", None) and "function" in plan.note
    with pytest.raises(InputError, match="milp.*function"):
        ells.solve(problem, "milp")


@pytest.mark.parametrize("keys", [{"pack": Fraction(1, 2)}, {"receipts": [Receipt(2, 1)]}])
def test_the_paper_s_dp_refuses_what_it_does_not_know(keys):
    with pytest.raises(InputError, match="consecutive.*use 'exact'"):
        ells.solve(Problem([1, 2], TARIFF, **keys), "consecutive")


@pytest.mark.parametrize(
    ("keys", "period", "at_fault", "words"),
    [
        ({"max_order": 20}, 3, ("max_order", "lost_sale"), "demand of 60 in period 3"),
        ({"pack": 72, "max_stock": 71}, 1, ("pack", "max_stock", "lost_sale"), "without pack"),
        ({"safety_stock": 81, "max_stock": 80}, 1, ("safety_stock", "max_stock"), "of 80 cannot"),
        (
            {"safety_stock": [0, 9, 0], "max_order": 4, "lost_sale": 1},
            2,
            ("max_order", "safety_stock"),
            "safety_stock of 9 cannot",
        ),
        (
            {"pack": 2, "lead_time": 1, "loss": ByAge([0.5])},
            1,
            ("lead_time", "backlog", "initial_stock", "lost_sale"),
            "period 1",
        ),
    ],
)
def test_a_problem_with_no_plan_says_where_and_why(keys, period, at_fault, words):
    with pytest.raises(InfeasibleError, match=words) as caught:
        ells.solve(Problem([10, 10, 60], TARIFF, **keys))
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.period, error.keys) == (period, at_fault)


def test_max_delay_without_backlog_is_noted():
    assert "max_delay" in ells.solve(Problem([1, 2], TARIFF, max_delay=1, pack=2)).note


def random_function(rng):
    """Return pieces with whole ends, with jumps and gaps between them."""
    ends = np.cumsum(rng.integers(1, 4, 13)).astype(float)
    rows = np.column_stack([ends[:-1], ends[1:], rng.uniform(5, 9, 12), rng.uniform(-1, 1, 12)])
    return rows[rng.random(12) < 0.8]


def value(f, s):
    return min([v + slope * (s - lo) for lo, hi, v, slope in f if lo <= s <= hi], default=math.inf)


@pytest.mark.parametrize("seed", range(20))
def test_operations_on_functions_against_their_definitions(seed):
    rng = np.random.default_rng(seed)
    f, g = random_function(rng), random_function(rng)
    lowest, coarse = piecewise.least(f, g), piecewise.simplified(f, 2.0, 99.0, 0.0, 0.0)
    in_packs = piecewise.after_best(f, PackedSegment(2.0, 14.0, 1.0, 0.3, pack=2.0), -9.0)
    any_size = piecewise.after_best(f, PackedSegment(2.0, 7.0, 1.0, 0.3), -9.0)
    for s in rng.uniform(-9, 30, 40):
        assert value(lowest, s) == pytest.approx(min(value(f, s), value(g, s)))
        assert value(f, s) - 2 - 1e-9 <= value(coarse, s) <= value(f, s) + 1e-9
        each = [1 + 0.3 * x + value(f, s + x) for x in range(2, 15, 2)]
        assert value(in_packs, s) == pytest.approx(min(each))
        points = [s + 2, s + 7, *range(math.ceil(s + 2), math.floor(s + 7) + 1)]
        each = [1 + 0.3 * (point - s) + value(f, point) for point in points]
        assert value(any_size, s) == pytest.approx(min(each))

"""A supplier's rules and a store's limits: as input, in the evaluator, in files and in words."""

import json
import math
import pickle
from dataclasses import replace
from fractions import Fraction as F

import pytest

import ells
from ells import InfeasibleError, InputError, Plan, Problem, Receipt, Tariff, Truck, evaluate
from ells._model.ordering import constraints, limits

BASE = {"demand": [4, 6, 10], "production": {"setup": 5, "unit": 1}, "holding": 0.5}
ALL = {
    "pack": 12,
    "min_order": 20,
    "max_order": [30, None, 40],
    "safety_stock": 2,
    "max_stock": 40,
    "lost_sale": 7,
}
ONE_LOT = {(1, 1): 4, (1, 2): 6, (1, 3): 10}


@pytest.fixture(params=["floats", "exact"])
def make(request):
    def build(**keys):
        problem = Problem.from_dict(BASE | keys)
        return problem.as_exact() if request.param == "exact" else problem

    return build


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"pack": 0}, ["pack", "> 0", "got 0"]),
        ({"pack": 1e-320}, ["pack", "1e-320"]),
        ({"pack": 1e-30}, ["pack", "counted", "1e-30"]),
        ({"pack": [1, 2, 3]}, ["pack", "[1, 2, 3]"]),
        ({"pack": True}, ["pack", "True"]),
        ({"min_order": -1}, ["min_order", "-1"]),
        ({"min_order": math.inf}, ["min_order", "inf"]),
        ({"max_order": [1, -2, 3]}, ["max_order, period 2", "-2"]),
        ({"max_order": [1, 2]}, ["max_order", "3 values", "got 2"]),
        ({"safety_stock": [1, None, 3]}, ["safety_stock, period 2", "None"]),
        ({"safety_stock": "5"}, ["safety_stock", "'5'"]),
        ({"max_stock": math.nan}, ["max_stock", "nan"]),
        ({"lost_sale": 1e200}, ["lost_sale", "1e+200"]),
        ({"min_ordre": 3}, ["did you mean 'min_order'"]),
        ({"production": {"truck": {"capacity": 1e-320, "cost": 1}}}, ["capacity", "1e-320"]),
        ({"production": {"truck": {"capacity": 1e-40, "cost": 1}}}, ["capacity", "counted"]),
        ({"production": {"all_units": [[21, 2]]}, "min_order": 20}, ["all_units", "min_order"]),
    ],
)
def test_bad_input_is_named(change, words):
    with pytest.raises(InputError) as error:
        Problem.from_dict(BASE | change)
    assert [word for word in words if word not in str(error.value)] == []


def test_a_problem_round_trips_and_writes_only_the_keys_that_it_has():
    problem = Problem.from_dict(BASE | ALL)
    written = json.loads(json.dumps(problem.to_dict(), allow_nan=False))
    assert written == Problem.from_dict(BASE).to_dict() | ALL
    assert Problem.from_dict(written) == problem == pickle.loads(pickle.dumps(problem))
    assert problem.as_exact().as_float() == problem
    assert not ALL.keys() & Problem.from_dict(BASE).to_dict().keys()
    idle = {"min_order": 0, "safety_stock": 0, "max_order": math.inf, "pack": None}
    assert Problem.from_dict(BASE | idle) == Problem.from_dict(BASE)
    assert Problem.from_dict(BASE | {"pack": F(1, 3)}).is_exact


def test_the_rest_of_a_pack_is_held_and_spoils(make):
    plan = evaluate(make(pack=24, loss=[0, 0, 0.25]), ONE_LOT)
    assert plan.orders.tolist() == [24, 0, 0] and plan.packs.tolist() == [1, 0, 0]
    assert plan.stock == {(1, 1): 20, (1, 2): 14, (1, 3): 4}
    assert plan.costs == (29, 19, 0)
    assert plan.waste.tolist() == [0, 0, 1] and plan.leftover.tolist() == [3, 0, 0]
    assert plan.schedule == (ells.Order(1, 1, 24, 24, 1, 1, 3, 1, 0, 29),)
    assert not plan.surplus.any() and plan.advice == ()


def test_with_a_pack_or_a_minimum_what_is_paid_for_arrives(make):
    breaks = {"all_units": [[0, 2], [21, 1]]}
    assert evaluate(make(production=breaks), ONE_LOT).costs.production == 21
    assert evaluate(make(production=breaks, pack=1), ONE_LOT).costs.production == 40
    assert evaluate(make(production=breaks, pack=1), ONE_LOT, [21, 0, 0]).costs.production == 21
    assert evaluate(make(production={"minimum": 25}, pack=2), ONE_LOT).orders[0] == 26


@pytest.mark.parametrize(("kind", "cost"), [("all_units", 20), ("incremental", 35)])
def test_price_breaks_may_start_at_the_minimum(make, kind, cost):
    breaks = {kind: [[10, 2], [15, 1]]}
    for keys in {"production": breaks | {"minimum": 10}}, {"production": breaks, "min_order": 10}:
        assert evaluate(make(**keys), ONE_LOT).costs.production == cost


def test_a_receipt_is_used_before_the_order_that_arrives_with_it(make):
    problem = make(receipts=[Receipt(2, 9)], initial_stock=4, pack=4)
    plan = evaluate(problem, {(0, 1): 4, (2, 2): 6, (2, 3): 10})
    assert plan.orders.tolist() == [0, 8, 0] and plan.stock == {(2, 2): 11, (2, 3): 1}
    assert plan.schedule == (ells.Order(2, 2, 8, 8, 2, 3, 3, 0, 0, 13),)
    assert plan.leftover.tolist() == [0, 1, 0]
    assert plan._repr_markdown_().splitlines()[:5] == [
        "| Place | Arrives | Quantity | Packs | Covers | Waste | Left over | Late | Cost |",
        "| --- | --- | --- | --- | --- | --- | --- | --- | --- |",
        "| in stock | age 0 | 4.00 | - | 1 | - | - | - | - |",
        "| on its way | 2 | 9.00 | - | 2 to 3 | - | - | - | - |",
        "| 2 | 2 | 8.00 | 2 | 3 | - | 1.00 | - | 13.00 |",
    ]


@pytest.mark.parametrize(
    ("keys", "orders", "message"),
    [
        ({"pack": 12}, [25, 0, 0], "pack: .*25.* period 1"),
        ({"min_order": 30}, [25, 0, 0], "min_order: .*25.* period 1"),
        ({"pack": 1, "production": {"minimum": 30}}, [25, 0, 0], "min_order: .*period 1"),
        ({"max_order": [19, 50, 50]}, None, "max_order: .*20.* period 1"),
        ({"safety_stock": 3}, [22, 0, 0], "safety_stock: 2.* period 3"),
        ({"max_stock": 21}, [20, 6, 0], "max_stock: 22.* period 2"),
        ({"max_stock": 21, "initial_stock": 2}, None, "max_stock: 22.* period 1"),
        ({"pack": 1}, [19, 0, 0], r"\(1\): 19.* period 1"),
        ({}, [21, 0, 0], r"\(1\): 21.* period 1.*replay"),
        ({"lost_sale": 1, "demand": [4, 5, 10]}, None, r"\(4\): period 2"),
    ],
)
def test_a_broken_rule_is_named_with_its_period(make, keys, orders, message):
    with pytest.raises(InfeasibleError, match=message):
        evaluate(make(**keys), ONE_LOT, orders)


def test_a_limit_may_be_met_exactly_and_safety_stock_starts_after_the_lead_time(make):
    problem = make(max_order=18, max_stock=18, safety_stock=2, lead_time=1, initial_stock=4)
    assert evaluate(problem, {(0, 1): 4, (2, 2): 6, (2, 3): 10}, [0, 18, 0]).cost == 30


def test_what_no_order_can_change_is_excused_and_named(make):
    closed = [None, None, BASE["production"]]
    problem = make(production=closed, initial_stock=11, safety_stock=3, max_stock=[9, 9, 13])
    plan = evaluate(problem, {(0, 1): 4, (0, 2): 6, (3, 3): 10}, [0, 0, 12])
    assert list(constraints.excused(problem, plan.deliveries, plan.stock)) == [
        ("safety_stock", 2, 1, 3),
        ("max_stock", 1, 11, 9),
    ]
    plan = evaluate(make(safety_stock=3, max_stock=23), ONE_LOT, [23, 0, 0])
    assert not list(constraints.excused(plan.problem, plan.deliveries, plan.stock))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"initial_stock": 24}, [24, 20, 14]),
        ({"initial_stock": 24, "loss": 0.5}, [24, 10, 5]),
        ({"initial_stock": [ells.Stock(9, 1), ells.Stock(9)], "shelf_life": 2}, [18, 9, 5]),
        ({"receipts": [Receipt(2, 20)]}, [5, 20, 14]),
        ({"receipts": [Receipt(2, 20)], "backlog": 1}, [5, 20, 10]),
    ],
)
def test_max_stock_gives_way_to_the_paid_goods_used_oldest_first(make, keys, expected):
    assert limits.stock_limits(make(max_stock=5, **keys)).tolist() == expected


def test_a_plan_with_leftovers_and_lost_sales_reopens_whole(make):
    plan = evaluate(make(**ALL), {(1, 1): 4, (1, 3): 7}, [24, 0, 0])
    assert plan.lost.tolist() == [0, 6, 3] and plan.costs == (29, 26.5, 0, 63)
    assert "lost sales 63.00" in plan._repr_html_() and "13.00 left over" in plan._repr_html_()
    saved = json.loads(json.dumps(replace(plan, status="optimal").to_dict(), allow_nan=False))
    assert saved["leftover"] == [13, 0, 0] and saved["costs"]["lost_sale"] == 63
    assert Plan.from_dict(saved).to_dict() == saved


@pytest.mark.parametrize(
    ("tariff", "words"),
    [
        (Tariff(unit=1, minimum=25), ["5.00 units", "minimum", "min_order"]),
        (Tariff(all_units=[(0, 2), (23, 1)]), ["3.00 units", "price break", "min_order or pack"]),
        (Tariff(truck=Truck(24, 9)), ["4.00 units", "pack"]),
    ],
)
def test_a_plan_that_drops_units_names_the_key_that_keeps_them(make, tariff, words):
    plan = evaluate(make(production=tariff), ONE_LOT)
    (sentence,) = plan.to_dict()["advice"]
    assert [word for word in words if word not in sentence] == []
    assert sentence[:20] in plan._repr_html_()
    assert evaluate(make(production=tariff, pack=1), ONE_LOT).advice == ()


def test_full_loads_need_no_advice(make):
    assert "advice" not in evaluate(make(production=Tariff(truck=Truck(0.1, 9))), ONE_LOT).to_dict()

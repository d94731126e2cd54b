"""Files of format 1 open whole, in this version and in every later one."""

import json
import math
from dataclasses import replace
from pathlib import Path

import pytest

import ells
from ells import ByAge, ByOrigin, InputError, Plan, Problem, Receipt, Stock, Tariff, Truck

FILES = Path(__file__).parent / "format_1"
LOSS = [0.01, 0.02, 0.05, 0.1, 0.1, 0.1]
OPEN = [
    Tariff(setup=40, unit=3, minimum=60),
    Tariff(setup=40, incremental=[(0, 3), (100, 2.5)]),
    Tariff(setup=40, all_units=[(0, 3), (150, 2.5)]),
    Tariff(setup=40, unit=1, truck=Truck(24, 50)),
]
PROBLEM = Problem(
    demand=[30, 45.5, 40, 0, 85, 60],
    production=[None, *OPEN, None],
    holding=[0.1, 0.1, 0.2, 0.1, 0.1, 0.1],
    loss=ByOrigin([LOSS[: 6 - i] for i in range(6)]),
    backlog=ByAge([0.6, 1.2, math.inf]),
    shelf_life=4,
    max_delay=2,
    lead_time=1,
    initial_stock=[Stock(20, age=2), Stock(5)],
    receipts=[Receipt(1, 10)],
)


def test_the_json_problem_opens_whole():
    assert ells.read_problem(FILES / "problem.json") == PROBLEM


def test_the_toml_problem_opens_whole():
    production = [Tariff(setup=40), *OPEN, Tariff(setup=1000, unit=9)]
    assert ells.read_problem(FILES / "problem.toml") == replace(PROBLEM, production=production)


def test_the_plan_opens_whole_and_is_still_optimal():
    saved = json.loads((FILES / "plan.json").read_text())
    plan = Plan.from_dict(saved)
    assert plan.problem == PROBLEM
    again = plan.to_dict()
    for key in saved.keys() - {"problem", "deliveries"}:
        assert again[key] == pytest.approx(saved[key]), key
    assert again["deliveries"] == saved["deliveries"]
    assert ells.solve(PROBLEM).cost == pytest.approx(saved["cost"])


def test_the_costs_open_whole(write, run):
    write("milk,eggs\n4,4\n5,5\n")
    items = json.loads(
        run(["plan", "demand.csv", "--costs", str(FILES / "costs.toml"), "--json"]).stdout
    )["items"]
    milk = Problem([4, 5], Tariff(setup=10, unit=2), 0.5, backlog=4, shelf_life=3, max_delay=1)
    tiers = Tariff(setup=10, all_units=[(0, 3), (10, 1)])
    eggs = replace(milk, production=tiers, lead_time=1, receipts=[Receipt(1, 4)])
    assert [Plan.from_dict(plan).problem for plan in items.values()] == [milk, eggs]
    assert [plan["cost"] for plan in items.values()] == pytest.approx([30.5, 20])


@pytest.mark.parametrize("name", ["problem.json", "problem.toml"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_problem_saved_on_windows_is_the_same(write, name, encoding):
    data = (FILES / name).read_text().replace("\n", "\r\n").encode(encoding)
    assert ells.read_problem(write(data, name.upper())) == ells.read_problem(FILES / name)


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("p.json", '{"format": 2, "new": 1}', "format: expected 1"),
        ("p.json", '{"demand": [1],\n "demand": [2]}', "'demand' is given twice"),
        ("p.json", '{"demand": [1],\n oops}', "JSON at line 2, column 2"),
        ("p.json", "[" * 100_000, "nested too deeply"),
        ("p.json", "[1, 2]", "expected a table"),
        ("p.json", '{"deliveries": []}', "this is a plan"),
        ("p.toml", "demand = [1]\nholding =\n", "TOML.*line 2"),
        ("p.csv", "demand\n1\n", "ells plan"),
    ],
    ids=lambda value: value[:20],
)
def test_a_broken_problem_file_is_refused_with_the_place(write, name, given, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        ells.read_problem(write(given, name))

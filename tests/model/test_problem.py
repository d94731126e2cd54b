"""Problems take every documented form, refuse the rest by name, and do not change."""

import dataclasses
import json
import math
import pickle
import subprocess
import sys
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
import sympy

import ells
from ells import Problem, Tariff

BASE = {"demand": [1, 2, 3], "production": {"setup": 4}}
FULL = {
    "demand": [80, 95.5, 0],
    "production": [None, {"setup": 4, "all_units": [[0, 3], [9, 2]]}, {"unit": 1, "minimum": 2}],
    "holding": {"by_origin": [[1, 2, 3], [1, 2], [1]]},
    "loss": [0, 0.5, 1],
    "backlog": {"by_age": [0.6, None]},
    "shelf_life": 3,
    "max_delay": 1,
    "lead_time": 1,
    "initial_stock": [{"quantity": 5, "age": 1}],
    "receipts": [{"period": 1, "quantity": 7}],
}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"demand": [1, -2, 3]}, ["demand", "period 2", "-2"]),
        ({"demand": [1, 2, math.nan]}, ["demand", "period 3", "nan"]),
        ({"demand": np.array([math.inf, 2, 3])}, ["demand", "period 1", "inf"]),
        ({"demand": [1, "2", 3]}, ["demand", "period 2", "'2'"]),
        ({"demand": [1, True, 3]}, ["demand", "period 2", "True"]),
        ({"demand": [1, 10**400, 3]}, ["demand", "period 2", "up to"]),
        ({"demand": [1, sympy.nan, 3]}, ["demand", "period 2", "nan"]),
        ({"demand": np.ma.array([1, 2, 3], mask=[0, 1, 0])}, ["demand", "period 2"]),
        ({"demand": np.ones((3, 2))}, ["demand", "period 1"]),
        ({"demand": "123"}, ["demand", "a list"]),
        ({"demand": []}, ["demand", "got 0"]),
        ({"holdng": 1}, ["holdng", "did you mean 'holding'"]),
        ({"format": 2, "new": 1}, ["format", "got 2"]),
        ({"holding": [1, 1, 1, 1]}, ["holding", "3 values", "got 4"]),
        ({"holding": None}, ["holding", "None"]),
        ({"holding": {"by_origin": [[1, 1, 1], [1, -1], [1]]}}, ["origin 2", "period 3", "-1"]),
        ({"holding": {"by_origin": [[1, 1, 1], [1], [1]]}}, ["origin 2", "2 values", "got 1"]),
        ({"loss": {"by_age": [0, 1.5]}}, ["loss", "age 1", "1.5"]),
        ({"loss": {"by_age": []}}, ["loss", "at least one"]),
        ({"backlog": [1, math.nan, None]}, ["backlog", "period 2", "nan"]),
        ({"production": [{}, {"setup": -1}, {}]}, ["production", "period 2", "setup", "-1"]),
        ({"production": [{}, {}]}, ["production", "3 values", "got 2"]),
        ({"production": 5}, ["production", "a tariff", "5"]),
        ({"production": {"set_up": 1}}, ["production", "did you mean 'setup'"]),
        ({"production": {"all_units": [[0, 1], [5, 2]]}}, ["all_units", "rise", "5"]),
        ({"production": {"all_units": [[5, 2]]}}, ["all_units", "from quantity 0"]),
        ({"production": {"incremental": [[0, 2], [0, 1]]}}, ["incremental", "twice"]),
        ({"production": {"incremental": [[0, 2]], "unit": 1}}, ["unit", "incremental"]),
        ({"production": {"truck": {"capacity": 0, "cost": 1}}}, ["capacity", "> 0"]),
        ({"production": {"truck": {"capacity": 5}}}, ["truck", "'cost' is missing"]),
        ({"shelf_life": 0}, ["shelf_life", "got 0"]),
        ({"max_delay": 1.5}, ["max_delay", "1.5"]),
        ({"initial_stock": [{"quantity": 1, "age": -1}]}, ["initial_stock", "age", "-1"]),
        ({"receipts": [{"period": 4, "quantity": 1}]}, ["receipts", "period 4", "last period"]),
    ],
)
def test_bad_input_is_named(change, words):
    with pytest.raises(ells.InputError) as error:
        Problem.from_dict(BASE | change)
    assert [word for word in words if word not in str(error.value)] == []


def test_rate_forms_are_read_by_origin_and_period():
    def rates(form):
        problem = Problem.from_dict(BASE | {"holding": form})
        return [[problem.holding_cost(i, t, 1) for t in range(i, 4)] for i in (1, 2, 3)]

    assert rates(7) == [[7, 7, 7], [7, 7], [7]]
    assert rates([1, 2, 3]) == [[1, 2, 3], [2, 3], [3]]
    assert rates({"by_age": [1, 2]}) == [[1, 2, 2], [1, 2], [1]]
    assert rates({"by_origin": [[1, 2, 3], [4, 5], [6]]}) == [[1, 2, 3], [4, 5], [6]]


def test_round_trips():
    problem = Problem.from_dict(FULL)
    assert problem.to_dict() == {"format": 1, **FULL}
    assert Problem.from_dict(json.loads(json.dumps(problem.to_dict(), allow_nan=False))) == problem
    assert problem.as_exact().as_float() == problem
    assert problem != dataclasses.replace(problem, loss=0)


def test_one_exact_number_makes_the_problem_exact():
    problem = Problem([1, 2], Tariff(unit=0.1), holding=Fraction(1, 3))
    assert ells.evaluate(problem, {(1, 1): 1, (1, 2): 2}).cost == Fraction(3, 10) + Fraction(2, 3)


def test_problems_and_plans_cannot_change_even_after_pickling():
    demand = np.array([1.0, 2.0])
    plan = ells.evaluate(Problem(demand, Tariff(setup=1)), {(1, 1): 1, (1, 2): 2})
    demand[0] = 9
    copy = pickle.loads(pickle.dumps(plan, protocol=4))
    assert copy == plan and hash(copy) == hash(plan) and plan.problem.demand[0] == 1
    for each in (plan, copy):
        for array in (each.orders, each.problem.demand, each.deliveries.quantity):
            with pytest.raises(ValueError, match="read-only"):
                array[0] = 5
        with pytest.raises(dataclasses.FrozenInstanceError):
            each.problem.shelf_life = 1
        with pytest.raises(dataclasses.FrozenInstanceError):
            each.problem.holding.values = 1


def test_constant_rates_take_linear_memory():
    demand = np.ones(100_000)
    tracemalloc.start()
    Problem(demand, Tariff(setup=1), holding=1, loss=0.1, backlog=2, shelf_life=9)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 * demand.nbytes


def test_import_is_light():
    heavy = "{'numba', 'highspy', 'sympy', 'matplotlib', 'pandas', 'click', 'rich'}"
    code = f"import sys, ells, ells.paper; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"

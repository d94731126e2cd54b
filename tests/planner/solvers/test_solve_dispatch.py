"""Arguments, limits, hand-overs between methods, and the reasons given for no plan."""

import math
from fractions import Fraction

import grocer
import pytest
import sympy

import ells
from ells import ByAge, ByOrigin, Problem, Receipt, Tariff, Truck
from ells_planner.solvers.exact import program
from ells_planner.solvers.highs import banded as milp

SMALL = Problem([5, 15], Tariff(truck=Truck(10, 30)), holding=1)
METHODS = ["exact", "consecutive", "milp"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "fast"}, "method: expected 'exact' or 'consecutive' or 'milp', got 'fast'"),
        ({"method": ["exact"]}, "method"),
        ({"method": "consecutive", "pieces": 0}, "pieces: expected a whole number ≥ 1, got 0"),
        ({"method": "consecutive", "pieces": 2.5}, "pieces.*2.5"),
        ({"method": "consecutive", "pieces": True}, "pieces.*True"),
        ({"method": "consecutive", "pieces": 1001}, "pieces.*1 to 1,000, got 1001"),
        ({"pieces": 2}, "only method 'consecutive'"),
        ({"time_limit": 0}, "time_limit.*got 0"),
        ({"time_limit": math.nan}, "time_limit.*nan"),
        ({"time_limit": "1"}, "time_limit"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ells.InputError, match=message):
        ells.solve(SMALL, **arguments)


def test_only_a_problem_in_numbers_is_solved():
    with pytest.raises(ells.InputError, match="Problem.from_dict"):
        ells.solve(SMALL.to_dict())
    with pytest.raises(ells.InputError, match="free symbol"):
        ells.solve(Problem([sympy.Symbol("d", positive=True)], Tariff(setup=1)))
    with pytest.raises(ells.InputError, match="'milp' needs tariffs"):
        ells.solve(Problem([1], math.sqrt), "milp")


@pytest.mark.parametrize("method", METHODS)
def test_exact_numbers_come_back_as_floats(method):
    plan = ells.solve(Problem([Fraction(1, 4)], Tariff(unit=1)), method, time_limit=math.inf)
    assert (type(plan.cost), plan.cost) == (float, 0.25)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("production", [None, Tariff(setup=1), Tariff(truck=Truck(1, 1))])
def test_no_demand_needs_no_order(method, production):
    plan = ells.solve(Problem([0, 0], production, holding=1), method)
    assert (plan.cost, plan.status, len(plan.deliveries)) == (0, "optimal", 0)


@pytest.mark.parametrize(("years", "message"), [(30, "10,000,000 in all"), (10, "pricing")])
def test_too_many_pieces_are_refused_before_the_work_starts(years, message):
    problem = Problem(grocer.DEMAND * years, grocer.TARIFFS["minimum"], **grocer.RATES)
    with pytest.raises(ells.InputError, match=f"pieces: 1,000.*{message}"):
        ells.solve(problem, "consecutive", pieces=1000)


def test_highs_takes_over_where_assumption_1_fails():
    """The best plan crosses: lot 2 serves period 3, and lot 1 period 4."""
    tariffs = [Tariff(unit=price) for price in (10, 1, 100, 1000)]
    loss = ByOrigin([[0, 0, 0, 0], [0, 1, 1], [0, 0], [0]])
    plan = ells.solve(Problem([0, 0, 1, 0.1], tariffs, loss=loss))
    assert (plan.cost, plan.method, plan.status) == (pytest.approx(2), "milp", "optimal")
    assert plan.note.startswith("Assumption 1 fails in period 3")


def test_highs_takes_over_where_assumption_2_fails():
    plan = ells.solve(Problem([1, 1, 1], Tariff(setup=5), holding=ByAge([2, 1])))
    assert (plan.cost, plan.method) == (pytest.approx(10), "milp")
    assert plan.note.startswith("Assumption 2 fails")


def test_highs_may_use_a_steep_last_tier():
    plan = ells.solve(Problem([15], Tariff(incremental=[(0, 1), (13, 9)])), "milp")
    assert (plan.cost, plan.status) == (pytest.approx(31), "optimal")


def test_the_consecutive_dp_takes_over_for_a_function():
    plan = ells.solve(Problem([4, 5], math.sqrt, holding=0.1))
    assert (plan.cost, plan.method, plan.status) == (3.5, "consecutive", "feasible")
    assert plan.note.startswith("a cost is a function")


PACKS = Problem([700.5, 900.2, 300], Tariff(setup=300, truck=Truck(1, 2)), holding=0.1)


def test_highs_takes_over_past_the_limit_on_pieces(monkeypatch):
    optimum = ells.solve(PACKS).cost
    monkeypatch.setattr(program, "MAX_LINEAR_PIECES", 512)
    plan = ells.solve(PACKS)
    assert (plan.cost, plan.method, plan.status) == (pytest.approx(optimum), "milp", "optimal")
    assert plan.note == "the exact DP needs over 512 linear pieces in period 1, so HiGHS ran"


def test_the_best_plan_so_far_stands_if_highs_cannot_run_either(monkeypatch):
    monkeypatch.setattr(program, "MAX_LINEAR_PIECES", 512)
    monkeypatch.setattr(milp, "MAX_SHARES", 1)
    plan = ells.solve(PACKS)
    assert plan.status == "bounded" and plan.cost <= ells.solve(PACKS, "consecutive").cost
    assert "linear pieces" in plan.note and "HiGHS would need" in plan.note


@pytest.mark.parametrize("method", ["exact", "milp"])
def test_a_search_that_is_out_of_time_returns_a_plan_and_a_true_bound(method):
    problem = Problem(grocer.DEMAND[:200], Tariff(9, truck=Truck(6, 12)), **grocer.RATES)
    plan = ells.solve(problem, method, time_limit=1e-9)
    assert plan.status != "optimal"
    assert "time limit" in plan.note
    assert (plan.lower_bound or 0) <= ells.solve(problem, "consecutive").cost <= plan.cost


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"lead_time": 2}, "3 in period 1 .*lead time of 2.*no opening stock"),
        ({"lead_time": 2, "initial_stock": 6}, "4 in period 2 .*receipts do not cover it"),
        ({"lead_time": 2, "receipts": [Receipt(2, 9)]}, "period 1 .*may not be served late"),
        ({"lead_time": 2, "backlog": 1, "max_delay": 1}, "period 1 .*wait only until period 2"),
        ({"production": [Tariff(1), None, None], "shelf_life": 2}, "period 3 .*spoils before it"),
        ({"production": None, "backlog": 1}, "period 1 .*all before it are closed"),
    ],
)
def test_an_infeasible_problem_names_the_period_and_why(method, fields, message):
    with pytest.raises(ells.InfeasibleError, match=message):
        ells.solve(Problem([3, 4, 5], **{"production": Tariff(1), **fields}), method)


@pytest.mark.parametrize("method", METHODS)
def test_a_demand_that_only_an_order_beyond_floats_could_serve_is_refused(method):
    problem = Problem([1] + [0] * 60 + [1], [Tariff(1, 1, 2)] + [None] * 61, loss=0.999999)
    with pytest.raises(ells.SolverError, match="period 62|no order of inf units"):
        ells.solve(problem, method)

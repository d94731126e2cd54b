"""Opening stock and receipts: netting where it is best, and F_0 where it is not."""

import agreement
import grocer
import instances
import pytest

import ells
from ells import ByAge, Problem, Receipt, Stock, Tariff
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.paid_lots import netting


def test_every_method_keeps_its_promise_against_highs():
    for seed in range(100):
        problem = Problem.from_dict(instances.draw(seed, periods=(3, 8), stock=True))
        optimum = ells.solve(problem, "milp").cost
        assert agreement.gap(ells.solve(problem), optimum) < 1e-6, seed
        plan = ells.solve(problem, "consecutive")
        assert (plan.lower_bound or 0) <= optimum + 1e-6 <= plan.cost + 2e-6, seed


YOUNG_LOT_FIRST = Problem(
    [10, 0, 0, 10],
    Tariff(setup=1),
    holding=1,
    shelf_life=5,
    initial_stock=[Stock(10, age=4), Stock(10)],
)


def test_it_can_pay_to_let_the_old_lot_expire():
    """Holding the young lot for three periods costs 30; the old one is held once, for 10."""
    plan = ells.solve(YOUNG_LOT_FIRST)
    assert plan.deliveries == {(0, 1): 10, (4, 4): 10}
    assert (plan.cost, plan.status, plan.method) == (11, "optimal", "exact")


def test_the_consecutive_dp_nets_and_says_what_that_may_lose():
    plan = ells.solve(YOUNG_LOT_FIRST, "consecutive")
    assert (plan.cost, plan.status, plan.lower_bound) == (30, "bounded", pytest.approx(10))
    assert plan.note == "leaving some stock unused might save up to 20"


@pytest.mark.parametrize("name", grocer.TARIFFS)
def test_a_year_with_aged_lots_and_a_receipt_needs_no_milp(name):
    stock = {"initial_stock": [Stock(90, 4), Stock(200, 1)], "receipts": [Receipt(2, 300)]}
    tariff, rates = grocer.TARIFFS[name], {**grocer.RATES, **stock, "lead_time": 2}
    year = ells.solve(Problem(grocer.DEMAND, tariff, **rates))
    assert (year.status, year.note) == ("optimal", "")
    short = Problem(grocer.DEMAND[:12], tariff, **rates)
    assert agreement.gap(ells.solve(short), ells.solve(short, "milp").cost) < 1e-6


@pytest.mark.parametrize("method", ["exact", "consecutive", "milp"])
def test_stock_that_covers_the_demand_but_for_rounding_needs_no_order(method):
    plan = ells.solve(Problem([0.1, 0.2], Tariff(setup=50), holding=1, initial_stock=0.3), method)
    assert not plan.orders.any()
    assert plan.status == "optimal"


@pytest.mark.parametrize("method", ["exact", "consecutive"])
def test_stock_is_kept_for_a_period_that_no_order_can_reach(method):
    """Fresh lots are lost at once and aged ones keep, which breaks Assumption 1."""
    problem = Problem(
        [4, 3], [Tariff(setup=5), None], loss=ByAge([1, 0]), initial_stock=[Stock(5, age=1)]
    )
    plan = ells.solve(problem, method)
    assert plan.deliveries[-1, 2] == 3
    assert (plan.cost, plan.status) == (5, "optimal" if method == "exact" else "feasible")


def test_a_function_as_production_cost_nets_the_stock():
    plan = ells.solve(Problem([4, 3], lambda q: 5 + q, holding=1, initial_stock=6))
    assert plan.deliveries == {(0, 1): 4, (0, 2): 2, (2, 2): 1}


@pytest.mark.parametrize("method", ["exact", "consecutive"])
def test_huge_lots_serve_tiny_demands_in_full(method):
    for seed in range(40):
        data = instances.rescaled(
            instances.draw(seed, periods=(4, 6), kind="setup", stock=True), 1e5, 1
        )
        data["demand"] = [
            d and [d + 0.1, 1e-6][(seed + t) % 2] for t, d in enumerate(data["demand"])
        ]
        data["initial_stock"] += [Stock(1e6, 0), Stock(5e5, 1)]
        problem = Problem.from_dict(data)
        plan, optimum = ells.solve(problem, method), ells.solve(problem, "milp").cost
        assert (plan.lower_bound or 0) <= optimum + 1e-5 <= plan.cost + 2e-5, seed


def test_it_can_pay_to_wait_for_a_receipt_while_there_is_stock():
    """The stock spoils tonight at no cost, but a receipt that is not used is held to the end."""
    rates = {"holding": [0, 1, 1], "loss": [1, 0, 0], "backlog": 0.5, "lead_time": 2}
    problem = Problem([4, 0, 0], Tariff(9), initial_stock=4, receipts=[Receipt(2, 4)], **rates)
    assert ells.solve(problem).deliveries == {(2, 1): 4}


def test_netting_is_trusted_only_where_the_linear_program_agrees(monkeypatch):
    problems = (Problem.from_dict(instances.draw(seed, stock=True)) for seed in range(900))
    several = [p for p in problems if len(Instance(p).paid) > 1]
    trusted = [p for p in several if netting.oldest_first_is_best(Instance(p))]
    costs = [ells.solve(problem).cost for problem in trusted]
    monkeypatch.setattr(netting, "oldest_first_is_best", lambda _: False)
    assert len(trusted) > 50
    assert [ells.solve(problem).cost for problem in trusted] == pytest.approx(costs)

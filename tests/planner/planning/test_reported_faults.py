"""Faults that users of other lot-sizing tools report. Each answer is worked by hand."""

import pickle

import numpy as np
import pandas as pd
import pytest

from ells import InfeasibleError, InputError, Problem, Tariff, Truck, solve

SETUP = Tariff(setup=100)


def test_no_setup_is_charged_over_leading_zero_demand():
    plan = solve(Problem([0, 0, 10], SETUP, holding=1))
    assert (plan.cost, plan.orders.tolist()) == (100, [0, 0, 10])


def test_fractional_demand_is_not_truncated():
    plan = solve(Problem([0.4, 2.75], Tariff(setup=100, unit=2), holding=1))
    assert plan.orders.tolist() == pytest.approx([3.15, 0])
    assert plan.cost == pytest.approx(100 + 6.3 + 2.75)


@pytest.mark.parametrize(("demand", "packs"), [([1], 3), ([1 / 3] * 5, 5), ([5 / 3, 2 / 3], 7)])
def test_packs_of_a_third_are_not_rounded_up(demand, packs):
    plan = solve(Problem(demand, Tariff(setup=100, truck=Truck(1 / 3, 1))))
    assert (plan.cost, [order.loads for order in plan.schedule]) == (100 + packs, [packs])


@pytest.mark.parametrize(("kind", "cost"), [("all_units", 400), ("incremental", 540)])
def test_price_breaks_may_come_in_any_order(kind, cost):
    assert solve(Problem([200], {kind: [[180, 2], [0, 3], [100, 2.5]]})).cost == cost


def test_a_quantity_on_a_break_gets_the_lower_price():
    (order,) = solve(Problem([150], Tariff(all_units=[(0, 3), (150, 2.5)]))).schedule
    assert (order.quantity, order.paid_for, order.cost) == (150, 150, 375)


def test_a_minimum_order_is_paid_for_and_reported():
    (order,) = solve(Problem([10], Tariff(unit=2, minimum=50))).schedule
    assert (order.quantity, order.paid_for, order.cost) == (10, 50, 100)


def test_a_minimum_order_changes_the_plan():
    plan = solve(Problem([25, 25], Tariff(unit=2, minimum=50), holding=1))
    assert (plan.cost, plan.orders.tolist()) == (125, [50, 0])


def test_no_order_is_placed_in_the_past():
    with pytest.raises(InfeasibleError, match="period 2.*lead time of 2"):
        solve(Problem([0, 5, 5], SETUP, lead_time=2))
    (order,) = solve(Problem([0, 5, 5], SETUP, backlog=1, lead_time=2)).schedule
    assert (order.placed, order.arrives, order.late) == (1, 3, 5)


def test_stock_and_receipts_are_each_netted_once():
    paid = {"initial_stock": 12, "receipts": [{"period": 2, "quantity": 13}], "lead_time": 2}
    plan = solve(Problem([10, 10, 10], Tariff(setup=100, unit=1), holding=1, **paid))
    assert plan.orders.tolist() == pytest.approx([0, 0, 5])
    assert plan.costs == pytest.approx((105, 2 + 5, 0))


@pytest.mark.parametrize(("life", "orders"), [(1, 6), (2, 3), (3, 2), (5, 2), (6, 1)])
def test_a_lot_serves_exactly_its_shelf_life(life, orders):
    assert solve(Problem([1] * 6, SETUP, shelf_life=life)).cost == 100 * orders


@pytest.mark.parametrize(("age", "used"), [(0, 3), (1, 2), (2, 1), (3, 0), (7, 0)])
def test_opening_stock_expires_by_its_age(age, used):
    stock = [{"quantity": 10, "age": age}]
    plan = solve(Problem([1] * 4, Tariff(unit=1), shelf_life=3, initial_stock=stock))
    assert (plan.cost, plan.waste.sum()) == pytest.approx((4 - used, 10 - used))


@pytest.mark.parametrize(("delay", "cost"), [(0, 200), (1, 200), (2, 102)])
def test_demand_waits_exactly_the_longest_delay(delay, cost):
    assert solve(Problem([1, 0, 50], SETUP, holding=9, backlog=1, max_delay=delay)).cost == cost


def test_holding_is_charged_at_the_rate_of_each_period():
    assert solve(Problem([1, 0, 10], SETUP, holding=[1, 5, 0])).cost == 100 + 10 * (1 + 5)
    assert solve(Problem([1, 0, 10], SETUP, holding=[1, 50, 0])).cost == 200


@pytest.mark.parametrize("key", ["holding", "loss", "backlog", "production"])
def test_a_list_one_entry_too_long_is_refused(key):
    values = [{"setup": 1} if key == "production" else 0.5] * 4
    with pytest.raises(InputError, match=f"{key}: expected 3 values, one a period, got 4"):
        Problem.from_dict({"demand": [1, 2, 3], "production": {"setup": 1}, key: values})


def test_arrays_and_series_are_read_by_position_and_pickle():
    index = pd.date_range("2025-01-01", periods=3)
    problem = Problem(pd.Series([1, 0, 10], index), SETUP, holding=pd.Series([1, 5, 0], [2, 1, 0]))
    assert problem == Problem(np.array([1, 0, 10]), SETUP, holding=np.array([1.0, 5, 0]))
    plan = pickle.loads(pickle.dumps(solve(pickle.loads(pickle.dumps(problem)))))
    assert pd.DataFrame(plan.schedule)[["arrives", "quantity"]].values.tolist() == [[1, 11]]

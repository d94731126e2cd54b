"""Rounding, extreme scales and near-total loss."""

from fractions import Fraction
from random import Random

import agreement
import instances
import numpy as np
import pytest

import ells
from ells import ByAge, Problem, Tariff, Truck
from ells.paper import consecutive_dp, tight_with_backlog, tight_without_backlog

METHODS = ["exact", "consecutive", "milp"]


@pytest.mark.parametrize("method", METHODS)
def test_a_sum_that_fills_a_truck_but_for_rounding_takes_one_truck(method):
    problem = Problem([0.1, 0.2], Tariff(truck=Truck(0.3, 5)), holding=1)
    assert ells.solve(problem, method).cost == pytest.approx(5.2)


@pytest.mark.parametrize("method", ["exact", "consecutive"])
def test_a_real_excess_however_small_takes_another_truck(method):
    problem = Problem([50, 50.0000001], Tariff(truck=Truck(100, 5)), holding=0.01)
    assert ells.solve(problem, method).cost == pytest.approx(10)


@pytest.mark.parametrize("method", METHODS)
def test_a_sum_that_is_on_a_break_but_for_rounding_gets_the_discount(method):
    problem = Problem([0.7, 0.1], Tariff(all_units=[(0, 10), (0.8, 5)]), holding=1)
    plan = ells.solve(problem, method)
    assert plan.cost == pytest.approx(4.1)
    assert not plan.surplus.any()


def test_thousands_of_full_trucks_in_a_row_do_not_drift():
    plan = ells.solve(Problem([0.7] * 11_000, Tariff(truck=Truck(1.1, 100)), holding=0.5))
    assert plan.method == "exact"
    assert plan.costs.production == 7000 * 100
    assert plan.orders[plan.orders > 0] == pytest.approx(1.1, rel=1e-11)


@pytest.mark.parametrize("capacity", [0.7, 0.9, 1.1, 1.3])
def test_a_small_truck_at_the_end_of_a_large_demand_is_not_overfilled(capacity):
    """The truck's load is the difference of two numbers that are 100,000 times larger."""
    tariffs = [Tariff(incremental=[(0, 0), (1e5 + 0.1, 9)]), Tariff(truck=Truck(capacity, 2))]
    plan = ells.solve(Problem([0, 1e5 + 0.1 + capacity], tariffs))
    assert agreement.gap(plan, 2) < 1e-9


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("tariff", [Tariff(setup=50), Tariff(setup=50, unit=1e-6, minimum=10)])
def test_a_tiny_demand_beside_a_huge_one_is_served(method, tariff):
    problem = Problem([1e6, 1e-6, 1e-6, 1e6], tariff, holding=1, shelf_life=2)
    plan = ells.solve(problem, method)
    assert plan.costs.production == pytest.approx(150 + 2e6 * tariff.unit, abs=1e-4)
    assert sum(q for (_, t), q in plan.deliveries.items() if t in (2, 3)) == pytest.approx(2e-6)


def test_tiny_and_huge_demands_agree_with_highs():
    for seed in range(60):
        rng = Random(seed)
        data = instances.draw(seed, periods=(2, 6), kind=instances.KINDS[seed % 5], stock=False)
        data = instances.rescaled(data, 1e5, rng.choice([1, 1e5]))
        data["demand"] = [d and rng.choice([d, 1e-6, 1e6]) for d in data["demand"]]
        problem = Problem.from_dict(data)
        assert agreement.gap(ells.solve(problem), ells.solve(problem, "milp").cost) < 1e-6, seed


@pytest.mark.parametrize("family", [tight_with_backlog, tight_without_backlog])
def test_the_tight_families_keep_their_ratio_at_tiny_epsilon(family):
    problem = family(1e-8)
    ratio = ells.solve(problem, "consecutive").cost / ells.solve(problem).cost
    assert ratio == pytest.approx(ells.BOUND, abs=1e-6)


@pytest.mark.parametrize("loss", [0.99, 0.999999, 1 - 1e-12, {"by_age": [0, 0.1, 0.999999]}])
def test_near_total_loss_agrees_with_highs(loss):
    for seed in range(12):
        tariff = {**instances.tariff(Random(seed), instances.KINDS[seed % 6], 25), "setup": 30}
        demand = Random(seed).choices([0, 1, 7.3, 20], k=12)
        problem = Problem(demand, tariff, holding=0.1, loss=loss, backlog=ByAge([0.5, None]))
        plan, reference = ells.solve(problem), ells.solve(problem, "milp")
        assert reference.lower_bound <= plan.cost * (1 + 1e-6), seed
        assert agreement.gap(plan, reference.cost) < 1e-6, seed


@pytest.mark.parametrize("kind", instances.KINDS[:-1])
def test_near_total_loss_over_a_long_horizon_orders_each_period(kind):
    tariff = Tariff(**instances.tariff(Random(5), kind, 25))
    demand = np.tile([3.0, 11, 7.5], 1000)
    plan = ells.solve(Problem(demand, tariff, holding=0.1, loss=0.999999))
    assert agreement.gap(plan, tariff(demand).sum()) < 1e-4


def test_a_lot_that_must_outlast_heavy_loss_matches_exact_arithmetic():
    tariffs = [Tariff(setup=1, all_units=[(0, 2), (10**9, 1)]), *[None] * 9]
    problem = Problem([1] * 10, tariffs, holding=1, loss=Fraction(999_999, 10**6))
    assert agreement.gap(ells.solve(problem), float(consecutive_dp(problem).cost)) < 1e-8


def test_an_optimum_beyond_the_range_of_floats_is_not_claimed():
    """Units are free, so one astronomical order would do."""
    plan = ells.solve(Problem([1] * 100, Tariff(setup=1), loss=0.999999))
    assert (plan.cost, plan.status) == (6, "feasible")
    assert "1e+100" in plan.note


@pytest.mark.parametrize("method", ["exact", "consecutive"])
def test_other_units_and_another_currency_give_the_same_plan(method):
    for seed in range(200):
        rng, data = Random(seed), instances.draw(seed, periods=(1, 16))
        units, money = rng.choices([1e-6, 1e-3, 1 / 3, 7, 1e6, 1e9], k=2)
        plan = ells.solve(Problem.from_dict(data), method)
        other = ells.solve(Problem.from_dict(instances.rescaled(data, units, money)), method)
        assert other.cost / money == pytest.approx(plan.cost, rel=1e-9), seed
        assert other.orders / units == pytest.approx(plan.orders, rel=1e-7, abs=0), seed

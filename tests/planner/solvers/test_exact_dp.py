"""The exact DP against HiGHS, brute force, known optima and itself without the dominance rule."""

import math
from concurrent.futures import ThreadPoolExecutor
from random import Random

import agreement
import grocer
import instances
import numpy as np
import pytest

import ells
from ells import Problem, Tariff, Truck
from ells_planner.solvers.common.instance import Instance, curve_of
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.common.scope import find_scope
from ells_planner.solvers.exact.moves import moves


@pytest.mark.parametrize("kind", instances.KINDS)
def test_it_agrees_with_highs(kind):
    for seed in agreement.seeds_of(kind, 20):
        assert agreement.against_highs(seed)[1] < 1e-6, seed


def test_it_agrees_with_brute_force():
    for seed in range(40):
        assert agreement.against_brute_force(seed)[1] < 1e-12, seed


@pytest.mark.parametrize(("name", "n"), grocer.KNOWN)
def test_it_finds_the_grocers_optima(name, n):
    plan = ells.solve(grocer.problem(name, n))
    assert (plan.status, plan.note) == ("optimal", "")
    assert plan.method == ("concave" if name == "setup" else "exact")
    assert plan.lower_bound == plan.cost == pytest.approx(grocer.KNOWN[name, n][0], abs=1e-4)


def whole_unit_optimum(problem):
    """Try every block of whole units for every lot. There is no loss, and no window."""
    period = np.repeat(np.arange(problem.n), problem.demand.astype(int))
    units = np.arange(len(period) + 1)
    size = units - units[:, None]
    price = np.where(size >= 0, problem.production(np.abs(size).astype(float)), math.inf)
    F = np.where(units == 0, 0, math.inf)
    for i in range(problem.n):
        rate = np.where(period >= i, problem.holding.values[0], -problem.backlog.values[0])
        G = np.append(0, np.cumsum(rate * (period - i)))
        F = G + ((F - G)[:, None] + price).min(axis=0)
    return F[-1]


@pytest.mark.parametrize("kind", instances.KINDS[:-1])
def test_a_long_horizon_agrees_with_a_search_over_whole_units(kind):
    for seed in range(4):
        rng = Random(seed)
        demand = [rng.choice([0, 1, 2, 5, 12]) for _ in range(60)]
        rates = {"holding": rng.choice([0.02, 0.3]), "backlog": rng.choice([0.05, 1])}
        problem = Problem(demand, instances.tariff(rng, kind, 25), **rates)
        assert agreement.gap(ells.solve(problem), whole_unit_optimum(problem)) < 1e-12, seed


def test_the_dominance_rule_and_the_fast_paths_lose_nothing():
    for seed in range(300):
        data = instances.draw(seed, periods=(8, 12), stock=False)
        problem = Problem.from_dict(data)
        everything = agreement.unpruned(problem, rule=False)
        assert agreement.gap(ells.solve(problem), everything) < 1e-10, seed


@pytest.mark.parametrize("name", grocer.TARIFFS)
def test_a_lots_window_does_not_grow_with_the_horizon(name):
    def widest(years):
        problem = Problem(grocer.DEMAND * years, grocer.TARIFFS[name], holding=0.1, backlog=0.6)
        rows = find_scope(Instance(problem), problem.demand, Clock(60)).windows
        return (rows["last"] - rows["first"]).max()

    assert widest(2) == widest(20) < 40


@pytest.mark.parametrize("kind", instances.KINDS[:-1])
def test_prices_bound_every_change_in_cost_and_moves_make_up_the_tariff(kind):
    sizes = np.arange(0, 80.25, 0.25)
    for seed in range(30):
        tariff = Tariff(**instances.tariff(Random(seed), kind, 25))
        least, slack, most, fixed = curve_of(tariff).prices
        x, y = sizes[:, None], sizes
        more = tariff(x + y) - tariff(x)
        assert (least * y - slack * (x > 0) - 1e-9 <= more).all(), tariff
        assert (more <= most * y + np.where(x > 0, slack, fixed) + 1e-9).all(), tariff
        truck = tariff.truck or Truck(1, 0)
        loads = np.arange(81 if tariff.truck else 1)[:, None]
        rest = sizes[1:] - loads * truck.capacity
        offers = [
            np.where((a <= rest) & (rest <= b) & (rest > 0), c + p * rest, math.inf)
            + loads * (truck.cost + tariff.unit * truck.capacity)
            for a, b, c, p in moves(curve_of(tariff))
        ]
        assert np.min(offers, axis=(0, 1)) == pytest.approx(tariff(sizes[1:])), tariff


@pytest.mark.parametrize("name", grocer.TARIFFS)
def test_years_that_cannot_interact_cost_the_sum_of_their_optima(name):
    """This is long enough for the DP to pause, and to collect and enlarge its memory."""
    problem = Problem((grocer.DEMAND + [0] * 9) * 12, grocer.TARIFFS[name], **grocer.RATES)
    year = Problem([0] * 9 + grocer.DEMAND + [0] * 9, grocer.TARIFFS[name], **grocer.RATES)
    first = Problem(grocer.DEMAND + [0] * 9, grocer.TARIFFS[name], **grocer.RATES)
    expected = ells.solve(first).cost + 11 * ells.solve(year).cost
    assert agreement.gap(ells.solve(problem), expected) < 1e-12


@pytest.mark.parametrize("rates", [{"holding": 0.1}, {**grocer.RATES, "backlog": None}])
def test_a_long_horizon_with_no_backlog_agrees_with_one_where_it_never_pays(rates):
    demand = np.tile([0, 0, *grocer.DEMAND, 0], 1000 if len(rates) == 1 else 3)
    tariff = Tariff(setup=120, unit=2)
    forbidden = ells.solve(Problem(demand, tariff, **rates))
    allowed = ells.solve(Problem(demand, tariff, **{**rates, "backlog": 1e9}))
    assert forbidden.orders == pytest.approx(allowed.orders)


@pytest.mark.parametrize("name", grocer.TARIFFS)
def test_free_keeping_needs_one_order_however_long_the_horizon(name):
    problem = Problem([0, 0, *grocer.DEMAND * 100], grocer.TARIFFS[name])
    plan = ells.solve(problem)
    assert np.flatnonzero(plan.orders).tolist() == [2]
    assert agreement.gap(plan, problem.production(problem.demand.sum())) < 1e-12


def test_free_keeping_still_spreads_orders_if_prices_rise():
    plan = ells.solve(Problem([0, 0, 30], Tariff(incremental=[(0, 1), (10, 5)])))
    assert plan.orders.tolist() == [10, 10, 10]


def test_single_units_as_packs_need_no_piece_for_each_unit_of_a_large_demand():
    plan = ells.solve(Problem([1e7 + 0.5] * 4, Tariff(truck=Truck(1, 2)), holding=0.1))
    assert plan.orders.tolist() == [1e7 + 1, 1e7, 1e7 + 1, 1e7]
    assert (plan.method, plan.status) == ("exact", "optimal")


def test_a_tie_goes_to_the_later_order():
    for tariff in Tariff(setup=9), Tariff(setup=9, unit=1, minimum=7):
        assert ells.solve(Problem([0, 0, 5], tariff, shelf_life=2)).orders.tolist() == [0, 0, 5]


def test_threads_share_nothing():
    problems = [grocer.problem(name, n) for name, n in grocer.KNOWN] * 2
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ells.solve, problems)) == [ells.solve(p) for p in problems]

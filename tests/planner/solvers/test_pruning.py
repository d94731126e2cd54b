"""The floors and the pruned DP against the unpruned DP, HiGHS and brute force, and their limits."""

import math
import os
import subprocess
import sys
import tracemalloc
from itertools import count
from pathlib import Path
from random import Random

import agreement
import grocer
import instances
import pytest
from cases import any_cases, cases

import ells
from ells import Problem
from ells.paper import brute_force
from ells_planner import jit
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock, LimitError
from ells_planner.solvers.common.scope import find_scope
from ells_planner.solvers.exact import program
from ells_planner.solvers.exact.search import search

SLOW = {"mean": 5, "setup": 0}
SMALL = {"mean": 200, "case": 6}


@pytest.mark.parametrize("kind", instances.KINDS)
def test_floors_bound_the_optimum_and_pruning_keeps_it(kind):
    for seed in agreement.seeds_of(kind, 80):
        problem = Problem.from_dict(instances.draw(seed, periods=(1, 25)))
        assert agreement.pruning_errs_by(problem, ells.solve(problem).cost, seed) < 1e-10, seed


def test_so_they_do_over_wide_scales():
    for seed in range(300):
        problem = Problem.from_dict(instances.wide(seed, orders_of_magnitude=5))
        try:
            plan = ells.solve(problem)
        except ells.InfeasibleError:  # The stock has shrunk, or the demand has grown.
            continue
        if plan.status == "optimal" and plan.method == "exact":
            assert agreement.pruning_errs_by(problem, plan.cost, seed) < 1e-8, seed


def test_pruning_agrees_with_highs():
    for seed in range(40):
        problem = Problem.from_dict(instances.draw(seed, kind=("truck", "packs")[seed % 2]))
        assert agreement.pruning_errs_by(problem, ells.solve(problem, "milp").cost, seed) < 1e-6


def test_pruning_agrees_with_brute_force():
    for seed in range(40):
        problem = Problem.from_dict(instances.draw(seed, periods=(2, 3), stock=False, whole=True))
        optimum = float(brute_force(problem, split=True).cost)
        assert agreement.pruning_errs_by(problem, optimum, seed) < 1e-12, seed


def test_pruning_keeps_the_optimum_of_cases_that_spoil():
    for seed in range(24):
        problem = Problem.from_dict(any_cases(seed, periods=10))
        assert agreement.pruning_errs_by(problem, agreement.unpruned(problem), seed) < 1e-10, seed


def test_the_kernels_also_run_interpreted():
    script = """
import agreement, ells, instances
for seed in 1, 2, 3, 4, 6, 14, 21, 22:
    problem = ells.Problem.from_dict(instances.draw(seed, periods=(3, 4)))
    assert agreement.pruning_errs_by(problem, ells.solve(problem, "milp").cost, seed) < 1e-6
"""
    path = os.pathsep.join([str(Path(__file__).parent), *sys.path])
    variables = {**os.environ, "NUMBA_DISABLE_JIT": "1", "PYTHONPATH": path}
    subprocess.run([sys.executable, "-c", script], env=variables, check=True)


def test_moving_whole_loads_loses_nothing():
    for seed in range(150):
        rng = Random(seed)
        data = instances.draw(seed, periods=(6, 10), kind="truck", stock=False)
        size = rng.choice([4, 7.5, 12])
        data["production"] = [
            {
                "setup": rng.choice([0, 0, 2]),
                "unit": rng.choice([1, 1, 1.2]),
                "truck": {"capacity": size, "cost": rng.choice([8, 8, 9])},
            }
            for _ in data["demand"]
        ]
        problem = Problem.from_dict(data)
        everything = agreement.unpruned(problem, rule=False)
        assert agreement.unpruned(problem) == pytest.approx(everything, rel=1e-10), seed


def found(problem, seconds=math.inf, gap=0):
    instance, clock = Instance(problem.as_float()), Clock(seconds)
    return search(instance, find_scope(instance, instance.demand, clock), clock, gap=gap)


@pytest.mark.parametrize("kind", [{}, SLOW], ids=["cases", "slow seller"])
def test_a_year_of_cases_needs_few_pieces_and_has_the_unpruned_optimum(kind, monkeypatch):
    problem = Problem.from_dict(cases(1, 365 if kind else 200, **kind))
    optimum = agreement.unpruned(problem)
    monkeypatch.setattr(program, "MAX_LINEAR_PIECES", 2**15)
    plan = ells.solve(problem)
    assert (plan.method, plan.note) == ("exact", "")
    assert agreement.gap(plan, optimum) < 1e-12


@pytest.mark.parametrize("kind", [{}, SLOW, SMALL], ids=["cases", "slow seller", "small cases"])
def test_a_gap_is_met_with_a_true_bound(kind):
    problem = Problem.from_dict(cases(2, 365, **kind))
    plan, optimum = ells.solve(problem, gap=0.002), ells.solve(problem)
    assert (plan.status, plan.method, plan.note) == ("bounded", "exact", "")
    assert optimum.status == "optimal"
    assert plan.lower_bound < optimum.cost <= plan.cost * (1 + 1e-12)
    assert plan.cost <= 1.002 * plan.lower_bound


@pytest.mark.parametrize("minimum", [0, 5e4])
def test_cases_far_smaller_than_a_cell_still_get_a_plan_and_a_bound(minimum):
    data = cases(5, 365, mean=20_000, case=1, setup=2000)
    data["production"]["minimum"] = minimum
    plan = ells.solve(Problem.from_dict(data), gap=0.002)
    assert (plan.status, plan.method, plan.note) == ("bounded", "exact", "")
    data["production"] = {"setup": 2000, "unit": 2, "minimum": minimum}
    without_cases = ells.solve(Problem.from_dict(data)).cost
    assert plan.lower_bound <= without_cases + 2 * 365  # Rounding each order up gives a plan.
    assert without_cases <= plan.cost <= 1.002 * plan.lower_bound


def test_a_gap_leaves_an_easy_problem_optimal():
    plan = ells.solve(grocer.problem("truck", 365), gap=0.002)
    assert agreement.gap(plan, grocer.KNOWN["truck", 365][0]) < 1e-8


def test_more_time_never_gives_a_worse_plan_or_bound(monkeypatch):
    """The clock moves on by one second each time that it is read."""
    problem = Problem.from_dict(cases(3, 365, **SMALL))
    ticks = count()
    monkeypatch.setattr(jit, "monotonic", lambda: float(next(ticks)))
    with pytest.raises(LimitError, match="time limit of 1 s"):
        found(problem, 1)
    results = []
    for seconds in 40, 100, 250:
        began = jit.monotonic()
        results.append(found(problem, seconds))
        assert jit.monotonic() - began <= 1.2 * seconds
        assert f"time limit of {seconds} s" in results[-1].obstacle
    optimum = found(problem)
    assert optimum.lower_bound == optimum.cost
    assert all(result.lower_bound < result.cost for result in results)
    costs = [result.cost for result in [*results, optimum]]
    bounds = [result.lower_bound for result in [*results, optimum]]
    assert costs == pytest.approx(sorted(costs, reverse=True), rel=1e-12)
    assert bounds == sorted(bounds) and costs[0] < 1.002 * bounds[0]


def test_the_limit_on_pieces_leaves_a_plan_and_a_bound(monkeypatch):
    problem = Problem.from_dict(cases(3, 365, **SMALL))
    monkeypatch.setattr(program, "MAX_LINEAR_PIECES", 4096)
    result = found(problem)
    assert "over 4,096 linear pieces" in result.obstacle
    assert result.lower_bound < result.cost < 1.002 * result.lower_bound


def test_memory_grows_with_the_horizon_and_not_with_its_square():
    def peak(periods):
        problem = Problem.from_dict(cases(4, periods))
        tracemalloc.start()
        ells.solve(problem, gap=0.002)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    ells.solve(Problem.from_dict(cases(4, 365)), gap=0.002)  # Load the kernels first.
    assert peak(10_000) < 12 * peak(1000)

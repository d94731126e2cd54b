"""No bound is above a known plan, and a search that stops still has a plan and a bound."""

import math
import signal
import subprocess
import sys
import tracemalloc
from contextlib import suppress
from random import Random

import grocer
import instances
import pytest

import ells
from ells import ByAge, ByOrigin, Problem, Receipt, Tariff, Truck
from ells.paper import brute_force
from ells_planner import jit
from ells_planner.solvers.common.band import Reach, band, full_reach, within
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.common.progress import Progress
from ells_planner.solvers.highs import banded, watch
from ells_planner.solvers.highs.model import Formulation
from ells_planner.solvers.highs.worker import Job, Result
from ells_planner.solvers.ordering.improve import with_dp
from ells_planner.solvers.quick.bound import relaxed_bound

METHODS = ["exact", "consecutive", "milp"]
BRUISED = {"holding": 0.02, "loss": ByAge([0.03, 0.005])}
BREAKS = Tariff(20, all_units=[(0, 2), (200, 1.85), (500, 1.7)])


@pytest.mark.parametrize("method", ["exact", "milp"])
def test_a_setup_of_a_billion_loads_does_not_mislead_highs(method):
    tariff = Tariff(setup=2e9, truck=Truck(1, 2))
    problem = Problem([5e8, 9e8, 7e8, 1.2e9], tariff, holding=0.5, loss=0.01)
    plan = ells.solve(problem, method, time_limit=5)
    assert plan.cost == pytest.approx(11_703_030_306.61, rel=1e-9)
    assert plan.lower_bound <= 11_703_030_306.61 * (1 + 1e-9)


def test_packs_that_cost_almost_nothing_do_not_mislead_highs():
    demand = Random(1).choices(range(3, 24), k=32)
    problem = Problem(demand, Tariff(setup=30, truck=Truck(1, 1e-6)), loss=0.5)
    plan, consecutive = ells.solve(problem, "milp"), ells.solve(problem, "consecutive")
    assert plan.lower_bound <= plan.cost <= consecutive.cost * (1 + 1e-9) < 70


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("stock", [2, 0.3, 1e-4])
def test_a_little_stock_beside_a_huge_demand_is_feasible(method, stock):
    tariff = Tariff(setup=3e8, unit=0.5)
    holding = [[0.05, 0.5, 0.5, 1, 3], [0.05, 0.2, 0.5, 0.2], [0, 0, 0.2], [0, 0.2], [0.05]]
    problem = Problem(
        [7e7, 0, 2.9e8, 9e7, 9e7],
        [tariff, tariff, tariff, None, None],
        holding=ByOrigin(holding),
        shelf_life=4,
        lead_time=1,
        receipts=[Receipt(1, 4.2e8), Receipt(1, 3.9e8)],
        initial_stock=stock,
    )
    assert ells.solve(problem, method).cost == pytest.approx(1_337_000_004.1, rel=1e-8)


def test_no_bound_is_above_a_plan_at_wide_scales():
    proved = 0
    for seed in range(150):
        try:
            problem = Problem.from_dict(instances.wide(seed, orders_of_magnitude=18))
            plans = [ells.solve(problem, "consecutive")]
        except (ells.InputError, ells.InfeasibleError) as error:
            assert "constraint" not in str(error), seed
            continue
        plans += [ells.solve(problem, method, time_limit=0.5) for method in ("exact", "milp")]
        cheapest = min(plan.cost for plan in plans)
        assert all((plan.lower_bound or 0) <= cheapest * (1 + 2e-7) for plan in plans), seed
        assert plans[2].cost <= plans[0].cost * (1 + 1e-6), seed
        proved += plans[2].status == "optimal"
    assert proved > 75


def disorderly(seed, n):
    """Return a problem in whole units whose rates break Assumption 2, with no loss but expiry."""
    rng = Random(seed)
    choices = {"loss": [0, 0, 0, 0, 1], "holding": [0, 1, 3], "backlog": [0, 1, 3, None]}
    rates = {
        field: ByOrigin([rng.choices(values, k=n - i) for i in range(n)])
        for field, values in choices.items()
    }
    tariffs = [
        instances.tariff(rng, rng.choice(["setup", "minimum", "truck"]), 5) for _ in range(n)
    ]
    return Problem(rng.choices([0, 1, 2], k=n), tariffs, **rates)


def narrow_bounds(problem, optimum, reach):
    """Return the relaxation's bound and that of HiGHS, if lots see no further than `reach`."""
    instance = Instance(problem)
    arcs = band(instance, within(reach, full_reach(instance)))
    formulation = Formulation(instance, arcs, optimum)
    job = Job(formulation.model, optimum, gap=1e-8)
    result = watch.solve(job, Clock(60))
    assert result.is_finished and result.bound < math.inf
    return relaxed_bound(instance, arcs, math.inf, Clock(60)), result.bound


@pytest.mark.parametrize("reach", [Reach(0, 0), Reach(1, 1), Reach(9, 9)])
def test_a_band_of_any_width_gives_true_bounds(reach):
    problems = [Problem.from_dict(instances.draw(seed, periods=(3, 8))) for seed in range(60)]
    known = [(problem, ells.solve(problem).cost) for problem in problems]
    problems = [disorderly(seed, 4) for seed in range(12)]
    known += [(problem, brute_force(problem, split=True).cost) for problem in problems]
    shares = []
    for problem, optimum in known:
        if optimum > 0:
            relaxed, by_highs = narrow_bounds(problem, optimum, reach)
            assert max(relaxed, by_highs) <= optimum * (1 + 1e-7), problem
            shares.append(relaxed / optimum)
    assert sum(shares) / len(shares) > (0.9 if reach.ahead == 9 else 0.5)


def test_the_band_widens_until_it_holds_the_optimum(monkeypatch):
    """The cheap lot of period 1 serves the last demand, across the lots that it cannot replace."""
    loss = ByOrigin([[0] * 30] + [[1] * (30 - i) for i in range(1, 30)])
    tariffs = [Tariff(unit=2), *[Tariff(unit=1)] * 28, Tariff(unit=9)]
    monkeypatch.setattr(banded, "_SMALL", 0)
    plan = ells.solve(Problem([1] * 30, tariffs, loss=loss))
    assert (plan.status, plan.cost) == ("optimal", pytest.approx(32))


def test_loss_that_falls_with_age_gets_a_good_plan_and_a_close_bound():
    problem = Problem(grocer.DEMAND * 2, BREAKS, **BRUISED)
    plan = ells.solve(problem, gap=0.03, time_limit=math.inf)
    assert plan.status == "bounded"
    assert plan.cost / 1.03 <= plan.lower_bound < plan.cost
    assert plan.cost <= ells.solve(problem, "consecutive").cost * (1 + 1e-9)


def test_memory_grows_with_the_horizon_and_not_with_its_square():
    def peak(years):
        problem = Problem(grocer.DEMAND * years, Tariff(20, 2), backlog=0.2, **BRUISED)
        tracemalloc.start()
        ells.solve(problem, gap=0.001, time_limit=math.inf)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    peak(1)  # Kernels are loaded.
    assert peak(10) < 20 * peak(1)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rates", [BRUISED, {**grocer.RATES, "initial_stock": 300, "lead_time": 2}])
def test_with_no_time_there_is_still_a_plan_and_a_real_bound(method, rates):
    problem = Problem(grocer.DEMAND * 40, BREAKS, **rates)
    plan = ells.solve(problem, method, time_limit=1e-9)
    assert plan.status == "bounded"
    assert "time limit" in plan.note
    assert 0.7 * plan.cost < plan.lower_bound < plan.cost


def test_with_no_time_a_function_still_gets_a_plan():
    plan = ells.solve(Problem([3] * 50, [math.sqrt, None] * 25, holding=1), time_limit=1e-9)
    assert (plan.status, plan.orders.tolist()) == ("feasible", [6, 0] * 25)


def test_highs_gives_the_same_optimum_in_a_process_of_its_own(monkeypatch):
    problem = grocer.problem("truck", 52)
    problem = Problem(problem.demand[:8], problem.production, **grocer.RATES)
    monkeypatch.setattr(watch, "_SMALL", 0)
    plan = ells.solve(problem, "milp")
    assert (plan.status, plan.cost) == ("optimal", pytest.approx(ells.solve(problem).cost))


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
def test_ctrl_c_stops_highs_and_leaves_no_process():
    """With no time limit, this problem would keep HiGHS busy for good."""
    script = f"""
import os, signal, subprocess, threading, ells
signal.signal(signal.SIGINT, signal.default_int_handler)
started, start = [], subprocess.Popen.__init__
def start_and_interrupt(process, *arguments, **keywords):
    start(process, *arguments, **keywords)
    started.append(process)
    threading.Timer(1, signal.pthread_kill, [threading.main_thread().ident, signal.SIGINT]).start()
subprocess.Popen.__init__ = start_and_interrupt
try:
    problem = ells.Problem({grocer.DEMAND}, ells.{BREAKS}, holding=0.02, loss=0.01)
    ells.solve(problem, "milp", time_limit=float("inf"))
except KeyboardInterrupt:
    print(started[0].returncode)  # It is None until the process has been waited for.
"""
    output = subprocess.check_output([sys.executable, "-c", script], timeout=300)
    assert int(output) in (-signal.SIGKILL, -signal.SIGINT)


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
@pytest.mark.parametrize("keys", [{}, {"pack": 7}])
@pytest.mark.parametrize(
    ("program", "cause"),
    [
        ("import os; os.kill(os.getpid(), 9)", "was ended by signal 9"),
        ("raise MemoryError", "failed with status 1"),
    ],
)
def test_a_highs_process_that_dies_is_reported_as_that(program, cause, keys, monkeypatch):
    monkeypatch.setattr(watch, "_SMALL", 0)
    monkeypatch.setattr(watch, "_SERVE", program)
    problem = Problem(grocer.DEMAND[:30], BREAKS, **BRUISED, **keys)
    plan = ells.solve(problem, "milp", time_limit=math.inf)
    assert (plan.status, plan.note) == ("bounded", f"the process that ran HiGHS {cause}")


@pytest.mark.parametrize("gap", [-0.1, 2, math.nan, "1%"])
def test_a_bad_gap_is_named(gap):
    with pytest.raises(ells.InputError, match="gap: expected a number from 0 to 1"):
        ells.solve(Problem([1], Tariff(1)), gap=gap)


LATE_RECEIPT = {"shelf_life": 2, "receipts": [Receipt(2, 4)]}


@pytest.mark.parametrize(
    ("problem", "optimum"),
    [
        (Problem([1, 10, 1], Tariff(unit=1, minimum=6), **LATE_RECEIPT), 8),
        (Problem([1, 100, 1], Tariff(setup=50), **LATE_RECEIPT), 50),
        (Problem([1, 10, 1], Tariff(unit=1, minimum=6), shelf_life=2, lost_sale=0.1), 1.2),
    ],
)
def test_the_factors_and_netting_are_not_applied_outside_the_papers_model(problem, optimum):
    assert ells.solve(problem).cost == pytest.approx(optimum)
    with pytest.raises(ells.InputError, match="consecutive"):
        ells.solve(problem, "consecutive")


def test_a_prohibitive_price_does_not_hide_the_bound():
    loss, levels = [0.2, 0, 0.02, 0.05, 0.1, 0.2], [0, 4, 10, 25, 0, 0]
    keys = {"shelf_life": 2, "pack": 0.1, "safety_stock": levels, "lost_sale": 1e8}
    plan = ells.solve(Problem([18, 13, 21, 1, 6, 20], Tariff(), ByAge([0, 0.3]), loss, **keys))
    assert (plan.status, plan.cost) == ("optimal", pytest.approx(5.457))


@pytest.mark.parametrize("keys", [{}, {"pack": 7, "safety_stock": 300, "shelf_life": 5}])
def test_only_a_call_with_no_time_limit_stops_at_a_stall(keys, monkeypatch):
    """The clock is one that HiGHS alone moves, by using up all that it is given."""
    now = [0.0]

    def gain_nothing(job, clock):
        now[0] += clock.left
        return Result(0.0, [])

    monkeypatch.setattr(jit, "monotonic", lambda: now[0])
    monkeypatch.setattr(watch, "solve", gain_nothing)
    problem = Problem(grocer.DEMAND[:8], BREAKS, **BRUISED, **keys)
    plan = ells.solve(problem)
    assert now[0] < 10 and "stalled" in plan.note and "time_limit" in plan.note
    now[0] = 0.0
    plan = ells.solve(problem, time_limit=60)
    assert 55 < now[0] <= 60 and "time limit of 60 s" in plan.note


def test_the_stock_dp_proves_a_long_problem_that_breaks_an_assumption(monkeypatch):
    problem = Problem(grocer.DEMAND[:110], BREAKS, shelf_life=4, **BRUISED)
    by_highs = ells.solve(problem, "milp", gap=0.01, time_limit=math.inf)
    monkeypatch.setattr(banded, "run_highs", None)
    plan = ells.solve(problem, time_limit=math.inf)
    assert plan.status == "optimal"
    assert by_highs.lower_bound <= plan.cost <= by_highs.cost * (1 + 1e-7)


def test_the_stock_dp_s_bound_holds_in_the_paper_s_model_with_no_assumption():
    problems = [disorderly(seed, 6) for seed in range(30)]
    for seed in range(60):
        broken = (
            {"loss": {"by_age": [0.3, 0.02]}} if seed % 2 else {"holding": {"by_age": [2, 0.1]}}
        )
        problems.append(Problem.from_dict(instances.draw(seed, periods=(3, 8)) | broken))
    proved = 0
    for problem in problems:
        with suppress(ells.InfeasibleError):
            optimum = ells.solve(problem, "milp", time_limit=math.inf).cost
            progress = Progress(gap=0.0)
            with_dp(Instance(problem.as_float()), progress, Clock(math.inf))
            assert progress.bound <= optimum * (1 + 1e-7) + 1e-9, problem
            assert optimum <= progress.ceiling * (1 + 1e-7) + 1e-9, problem
            proved += progress.is_optimal
    assert proved > 10

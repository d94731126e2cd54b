"""Time `ells.solve` against its rivals and its targets, and print the results as Markdown.

Every comparison runs side by side, warm, and stops with an error if the answers disagree.
A time is the best of several runs on the wall clock, or one run where that takes seconds.
"""

import json
import math
import os
import platform
import subprocess
import sys
import tempfile
import time
import tracemalloc
import venv
from collections.abc import Callable
from importlib.metadata import version
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from machine import processor

import ells
from ells.plots import table

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "tests" / "solvers"))

import grocer  # noqa: E402

STOCKPYL = "stockpyl==1.0.2"
SETUP, HOLDING = 120.0, 0.1
SLOW = 5

TARIFFS = {
    "setup and unit price": grocer.TARIFFS["setup"],
    "incremental discount": {"setup": 40, "incremental": [[0, 3], [150, 2.5], [300, 2.1]]},
    "rising price": {"setup": 40, "incremental": [[0, 2], [200, 2.5]]},
    "all-units discount": grocer.TARIFFS["all_units"],
    "minimum order": grocer.TARIFFS["minimum"],
    "truck": grocer.TARIFFS["truck"],
    "case of 24": {"setup": 40, "truck": {"capacity": 24, "cost": 48}},
}
RATES = {"7 periods": grocer.RATES, "none": {"holding": 0.1, "loss": 0.01, "backlog": 0.6}}


def timed(function: Callable[..., Any], *arguments: Any, budget: float = 1) -> tuple[float, Any]:
    """Return the best time of as many runs as fit into the budget, and the result."""
    best, end = math.inf, time.perf_counter() + budget
    while True:
        start = time.perf_counter()
        result = function(*arguments)
        best = min(best, time.perf_counter() - start)
        if time.perf_counter() > end:
            return best, result


def seconds(value: float) -> str:
    return f"{value:.3g} s" if value >= 0.9995 else f"{1000 * value:.3g} ms"


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def agree(plan: ells.Plan, least: float, most: float) -> None:
    if plan.status != "optimal" or not least * (1 - 1e-7) <= plan.cost <= most * (1 + 1e-7):
        sys.exit(f"{plan} ({plan.note}) disagrees with a rival's {least} to {most}")


def python(script: str, interpreter: str | Path = sys.executable, **variables: str) -> Any:
    """Run a script in a new process, and return the JSON that it prints."""
    output = subprocess.check_output([interpreter, "-c", script], env=os.environ | variables)
    return json.loads(output)


def hardware() -> str:
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", "highspy"))
    return (
        f"Measured with `make bench` on {os.cpu_count()} cores of "
        f"{processor()}, {platform.system()} {platform.machine()}, "
        f"Python {platform.python_version()}, {packages}."
    )


def against_highs() -> None:
    print("**Against HiGHS**, on the grocer's 52 periods. Target: 1,000 times faster.\n")
    rows = []
    for name, tariff in TARIFFS.items():
        if tariff in grocer.TARIFFS.values() and tariff != grocer.TARIFFS["setup"]:
            problem = ells.Problem(grocer.DEMAND[:52], tariff, **grocer.RATES)
            ours, plan = timed(ells.solve, problem)
            theirs, rival = timed(ells.solve, problem, "milp")
            agree(plan, rival.lower_bound, rival.cost)
            over = "" if rival.status == "optimal" else "over "
            times = seconds(ours), over + seconds(theirs), f"{over}{theirs / ours:,.0f}"
            rows.append([name, *times, verdict(theirs >= 1000 * ours)])
    print(table(["tariff", "exact DP", "HiGHS", "ratio", "target"], rows))


def time_and_memory(problem: ells.Problem) -> tuple[float, int]:
    """Return the time and the peak memory of a solve, checked against lot for lot."""
    tracemalloc.start()
    traced, plan = timed(lambda: ells.solve(problem, time_limit=math.inf), budget=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    agree(plan, 0, problem.production(problem.demand).sum())
    return traced if traced > SLOW else timed(ells.solve, problem, budget=2)[0], peak


def growth() -> None:
    print(
        "**Growth**, with the grocer's year repeated. The factors are the larger of the tenfold "
        "steps, and memory is the peak that `tracemalloc` sees. A solve of over "
        f"{SLOW} s ends its row. Target: at most 15.\n"
    )
    rows = []
    for name, tariff in TARIFFS.items():
        for life, rates in RATES.items():
            year = ells.Problem(grocer.DEMAND, tariff, **rates)
            rival = ells.solve(year, "consecutive")
            agree(ells.solve(year), rival.lower_bound or 0, rival.cost)
            runs: list[tuple[float, int]] = []
            for years in 1, 10, 100:
                if not runs or runs[-1][0] <= SLOW:
                    runs.append(
                        time_and_memory(ells.Problem(grocer.DEMAND * years, tariff, **rates))
                    )
            times, peaks = zip(*runs, strict=True)
            steps = ([b / a for a, b in pairwise(series)] for series in (times, peaks))
            factors = [max(ratios, default=math.nan) for ratios in steps]
            shown = [*map(seconds, times), *["not run"] * (3 - len(runs))]
            rows.append(
                [name, life, *shown, *factors, verdict(len(runs) == 3 and max(factors) <= 15)]
            )
    header = ["tariff", "shelf life", "365", "3,650", "36,500", "time", "memory", "target"]
    print(table(header, rows, digits=1))


def plain_python(demand: list[float]) -> tuple[float, list[int]]:
    """Return the least cost and the order periods: Wagner and Whitin with the planning horizon."""
    setup, holding, cost, last, horizon = SETUP, HOLDING, [0.0], [], 0
    for t in range(len(demand)):
        best, start, later, held = cost[t], t, 0.0, 0.0
        for j in range(t - 1, horizon - 1, -1):
            later += demand[j + 1]
            held += later
            option = cost[j] + holding * held
            if option < best:
                best, start = option, j
        cost.append(best + setup)
        last.append(start)
        horizon = start
    orders = [last[-1]]
    while orders[-1]:
        orders.append(last[orders[-1] - 1])
    return cost[-1], orders[::-1]


def stockpyl(demand: list[float]) -> tuple[float, float]:
    """Return its time and its cost. It pins an old Sphinx, so it gets its own environment."""
    home = ROOT / "_build" / STOCKPYL.replace("==", "-")
    interpreter = home / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not (home / "ready").exists():
        venv.create(home, with_pip=True, clear=True)
        install = [interpreter, "-m", "pip", "install", "--quiet", STOCKPYL]
        subprocess.run(install, check=True, stdout=sys.stderr)
        (home / "ready").touch()
    script = f"""
import time
from stockpyl.wagner_whitin import wagner_whitin
wagner_whitin(3, 1, 1, [1, 1, 1])
start = time.perf_counter()
cost = wagner_whitin({len(demand)}, {HOLDING}, {SETUP}, {demand})[1]
print([time.perf_counter() - start, float(cost)])
"""
    return python(script, interpreter)


def classical() -> None:
    print(
        f"**Wagner and Whitin's model**, with a setup of {SETUP:g}, holding {HOLDING:g} and random "
        "demand from 30 to 150. Targets: 10,000 and 10 times faster.\n"
    )
    rows = []
    for name, n, target in (
        (STOCKPYL.replace("==", " "), 1000, 10_000),
        ("plain Python with the planning horizon", 10**6, 10),
    ):
        demand = np.random.default_rng(1).integers(30, 151, n).astype(float).tolist()
        problem = ells.Problem(demand, ells.Tariff(SETUP), holding=HOLDING)
        ours, plan = timed(ells.solve, problem, budget=3)
        if n == 1000:
            theirs, cost = stockpyl(demand)
        else:
            theirs, (cost, _) = timed(plain_python, demand, budget=3)
        agree(plan, cost, cost)
        times = seconds(theirs), seconds(ours), f"{theirs / ours:,.0f}"
        rows.append([name, f"{n:,}", *times, verdict(theirs >= target * ours)])
    print(table(["rival", "periods", "its time", "ells", "ratio", "target"], rows))
    # A new process inherits the peak of its parent, so a small one in between starts it.
    script = f"""
import resource, sys, numpy, ells
demand = numpy.random.default_rng(1).integers(30, 151, 10**6)
ells.solve(ells.Problem(demand, ells.Tariff({SETUP}), holding={HOLDING}))
unit = 1 if sys.platform == "darwin" else 1024
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit)
"""
    peak = python(f"import subprocess, sys; subprocess.run([sys.executable, '-c', {script!r}])")
    print(
        f"\nA process that solves the million periods peaks at {peak / 1e6:.0f} MB. "
        f"Target: under 500 MB, {verdict(peak < 500e6)}."
    )


def cold_start() -> None:
    print("**Cold start**: `import ells`, and then the first `solve` of a new process.\n")
    rows = []
    for name in "setup and unit price", "truck":
        script = f"""
import time
start = time.perf_counter()
import ells
imported = time.perf_counter()
ells.solve(ells.Problem({grocer.DEMAND[:52]}, {TARIFFS[name]}, **{grocer.RATES}))
print([imported - start, time.perf_counter() - imported])
"""
        with tempfile.TemporaryDirectory() as cache:
            (_, first), (imported, later) = (python(script, NUMBA_CACHE_DIR=cache) for _ in "12")
        rows.append([name, *map(seconds, (imported, first, later))])
    print(table(["tariff", "import", "solve, compiling", "solve, from the cache"], rows))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (against_highs, growth, classical, cold_start)}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"no benchmark {min(unknown)!r}; choose among {', '.join(parts)}")
    print(hardware())
    for chosen in sys.argv[1:] or parts:
        print(flush=True)
        parts[chosen]()

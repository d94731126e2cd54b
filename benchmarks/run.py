"""Time `ells.solve` beside its rivals, and print Markdown. It stops if their answers disagree."""

import argparse
import json
import math
import os
import platform
import subprocess
import sys
import tempfile
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import rivals
from machine import processor
from timing import Run, duration, gaps, megabytes, number, proofs, ratio, solve, spread, times

from ells.plots import table
from ells_planner.jit import skip_warm_up

sys.path.append(str(Path(__file__).parents[1] / "tests/planner/solvers"))

import grocer
from cases import cases

Data = dict[str, Any]

TARIFFS = {
    "setup and unit price": grocer.TARIFFS["setup"],
    "incremental discount": {"setup": 40, "incremental": [[0, 3], [150, 2.5], [300, 2.1]]},
    "rising price": {"setup": 40, "incremental": [[0, 2], [200, 2.5]]},
    "all-units discount": grocer.TARIFFS["all_units"],
    "minimum order": grocer.TARIFFS["minimum"],
    "truck": grocer.TARIFFS["truck"],
}
RATES = {"7": grocer.RATES, "none": {"holding": 0.1, "loss": 0.01, "backlog": 0.6}}
CASES: dict[str, Data] = {
    "60 a day in cases of 12": {},
    "5 a day in cases of 12, no setup": {"mean": 5, "setup": 0},
    "200 a day in cases of 6": {"mean": 200, "case": 6},
}
PATIENCE = 20
"""The time limit of a slow solve, in seconds."""

GAP = 0.002


def agree(run: Run, least: float, most: float) -> None:
    """Stop unless the optimum can lie both between these two and between the run's own."""
    if max(least, run.lower_bound) > min(most, run.cost) * (1 + 1e-7):
        sys.exit(f"{run} disagrees with a rival's {least} to {most}")


def section(title: str, text: str, header: list[str], rows: list[list[str]]) -> None:
    print(f"\n## {title}\n\n{text}\n\n{table(header, rows)}", flush=True)


def shop(seed: int, n: int, tariff: str, life: str = "7") -> Data:
    return {"demand": grocer.drawn(seed, n), "production": TARIFFS[tariff], **RATES[life]}


def growth(seeds: range) -> None:
    rows = []
    for tariff in TARIFFS:
        for life in RATES:
            cells = []
            for n in 52, 365, 3650, 36_500:
                cells.append(proofs([solve(shop(s, n, tariff, life), budget=0.1) for s in seeds]))
            rows.append([tariff, life, *cells])
    text = (
        "The grocer is synthetic: about 85 units a day in a weekly pattern. With a shelf life, "
        "loss and holding rise with age and demand may wait two periods. Without one, the rates "
        "are constant."
    )
    header = ["tariff", "shelf life", "52 periods", "365", "3,650", "36,500"]
    section("Ordinary problems", text, header, rows)


def against_highs(seeds: range) -> None:
    rows = []
    for tariff in "all-units discount", "minimum order", "truck":
        ours, highs = [], []
        for seed in seeds:
            problem = shop(seed, 52, tariff)
            ours.append(solve(problem, budget=0.2))
            highs.append(solve(problem, method="milp", time_limit=PATIENCE))
            agree(ours[-1], highs[-1].lower_bound, highs[-1].cost)
        rows.append([tariff, proofs(ours), proofs(highs), ratio(highs, ours)])
    text = (
        'The grocer over 52 periods, with a shelf life. HiGHS is `method="milp"`, on '
        "[this package's model](methods.md#highs); another model may do better. It is stopped "
        f"after {PATIENCE} s, so where it leaves the optimum unproved the true ratio is higher."
    )
    section("Against HiGHS", text, ["tariff", "exact DP", "HiGHS", "ratio"], rows)


def small_cases(seeds: range) -> None:
    rows = []
    for name, kind in CASES.items():
        row = [name]
        for n in 365, 3650:
            row.append(proofs([solve(cases(s, n, **kind), time_limit=PATIENCE) for s in seeds]))
        rows.append(row)
    text = (
        "Units cost 2 in full cases and an order 20. Each day 1% spoils, holding costs 0.02 and "
        f"waiting 0.2. These are the times to a proved optimum, with a limit of {PATIENCE} s."
    )
    header = ["demand", "a year", "ten years"]
    section("Small cases of goods that spoil", text, header, rows)


def with_a_gap(seeds: range) -> None:
    rows = []
    for name, kind in CASES.items():
        year, decade = [], []
        for seed in seeds:
            year.append(solve(cases(seed, 365, **kind), budget=0.2, gap=GAP))
            decade.append(solve(cases(seed, 3650, **kind), budget=0.5, gap=GAP))
        peaks = [megabytes(cases(0, n, **kind), gap=GAP) for n in (365, 3650)]
        memory = " and ".join(map(number, peaks)) + " MB"
        timing = times(year), times(decade), ratio(decade, year)
        rows.append([name, *timing, gaps(year + decade), memory])
    text = f"The same problems with `gap={GAP}`. Memory is the peak of `tracemalloc`, on one seed."
    header = ["demand", "a year", "ten years", "ratio", "proved gap", "memory"]
    section("With a gap", text, header, rows)


def time_limits(seeds: range) -> None:
    bruised = {
        "production": TARIFFS["all-units discount"],
        "loss": {"by_age": [0.03, 0.005]},
        "backlog": None,
    }
    problems: dict[str, Callable[[int], Data]] = {
        "cases of 6, ten years": lambda seed: cases(seed, 3650, mean=200, case=6),
        "cases of 1, a year": lambda seed: cases(seed, 365, mean=2000, case=1, setup=600),
        "discount, loss that falls with age, a year": lambda seed: cases(seed, 365) | bruised,
    }
    rows = []
    for name, draw in problems.items():
        for limit in 0.2, 1:
            runs = [solve(draw(seed), time_limit=limit) for seed in seeds]
            rows.append([name, f"{limit} s", times(runs), gaps(runs)])
    text = "Problems that are not solved in the time allowed, and the gap that is proved by then."
    section("Time limits", text, ["problem", "limit", "time", "gap"], rows)


def classical(seeds: range) -> None:
    rows = []
    for name, rival, n in (
        (rivals.STOCKPYL.replace("==", " "), rivals.stockpyl, 500),
        ("plain Python with the planning horizon", rivals.plain_python, 10**6),
    ):
        ours, seconds = [], []
        for seed in seeds:
            demand = np.random.default_rng(seed).integers(30, 151, n).astype(float).tolist()
            tariff = {"setup": rivals.SETUP}
            problem = {"demand": demand, "production": tariff, "holding": rivals.HOLDING}
            ours.append(solve(problem, budget=0.3))
            taken, cost = rival(demand)
            agree(ours[-1], cost, cost)
            seconds.append(taken)
        ratios = [taken / run.seconds for taken, run in zip(seconds, ours, strict=True)]
        rows.append([name, f"{n:,}", duration(seconds), times(ours), spread(ratios)])
    text = f"A setup of {rivals.SETUP:g}, holding {rivals.HOLDING:g}, and demand from 30 to 150."
    header = ["rival", "periods", "its time", "ells", "ratio"]
    section("Wagner and Whitin's model", text, header, rows)


def first_solves(problem: Data) -> list[str]:
    """Time the first solve of a process with nothing compiled, and then that of a second one."""
    script = f"""
import time
start = time.perf_counter()
import ells
ells.solve(ells.Problem.from_dict({problem}))
print(time.perf_counter() - start)
"""
    seconds = []
    with tempfile.TemporaryDirectory() as cache:
        variables = {**os.environ, "NUMBA_CACHE_DIR": cache}
        for _ in range(2):
            command = [sys.executable, "-c", script]
            seconds.append(json.loads(subprocess.check_output(command, env=variables)))
    return [f"{value:.3g} s" for value in seconds]


def cold_start(seeds: range) -> None:
    problems = {
        "setup and unit price, 52 periods": shop(0, 52, "setup and unit price"),
        "truck, 365 periods": shop(0, 365, "truck"),
        "slow seller in cases, 365 periods": cases(0, 365, mean=5, setup=0),
    }
    rows = [[name, *first_solves(problem)] for name, problem in problems.items()]
    text = (
        "`import ells` and one `solve` in a new process, one run each: the first after installing, "
        "and a later one, which finds what was compiled on disk."
    )
    header = ["problem", "first", "later"]
    section("Cold start", text, header, rows)


def compile_kernels() -> None:
    skip_warm_up()
    solve(shop(0, 3650, "truck"))
    solve(shop(0, 52, "truck"), method="consecutive")
    solve(shop(0, 4, "truck"), method="milp")
    solve(cases(0, 365), time_limit=math.inf)
    solve(cases(0, 365) | {"loss": {"by_age": [0.03, 0.005]}}, time_limit=1)


PARTS = [growth, against_highs, small_cases, with_a_gap, time_limits, classical, cold_start]


def main() -> None:
    parts = {part.__name__: part for part in PARTS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--seeds", type=int, default=3, help="how many (default: %(default)s)")
    options = parser.parse_args()
    for name in options.parts:
        if name not in parts:
            parser.error(f"no part {name!r}; choose among {', '.join(parts)}")
    if options.seeds < 1:
        parser.error(f"--seeds must be 1 or more, not {options.seeds}")

    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", "highspy"))
    print(
        f"Measured on {os.cpu_count()} cores of {processor()}, {platform.system()} "
        f"{platform.machine()}, Python {platform.python_version()}, {packages}. Each figure "
        f"is the median of {options.seeds} seeds, with their range in brackets."
    )
    compile_kernels()
    for name in options.parts or parts:
        parts[name](range(options.seeds))


if __name__ == "__main__":
    main()

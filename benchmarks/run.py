"""Time `ells.solve` beside another revision and beside its rivals, and print Markdown.

The two revisions take turns on the same instances. A run stops with an error if answers disagree.
"""

import argparse
import json
import math
import os
import platform
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import numpy as np
import rivals
from machine import processor
from revision import RELEASE, ROOT, environment, export
from worker import Run, Worker

from ells.plots import table

sys.path.append(str(ROOT / "tests" / "solvers"))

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


class Bench(NamedTuple):
    ours: Worker
    theirs: Worker
    revision: str
    seeds: range

    def both(self, problems: Iterable[Data], **options: Any) -> tuple[list[Run], list[Run]]:
        ours, theirs = [], []
        for problem in problems:
            ours.append(self.ours.solve(problem, **options))
            theirs.append(self.theirs.solve(problem, **options))
            agree(ours[-1], theirs[-1].lower_bound, theirs[-1].cost)
        return ours, theirs


def agree(run: Run, least: float, most: float) -> None:
    """Stop unless the optimum can lie both between these two and between the run's own."""
    if max(least, run.lower_bound) > min(most, run.cost) * (1 + 1e-7):
        sys.exit(f"{run} disagrees with a rival's {least} to {most}")


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def spread(values: Sequence[float], unit: str = "") -> str:
    """Return the median, and the range in brackets."""
    return f"{number(median(values))}{unit} ({number(min(values))}–{number(max(values))})"


def duration(seconds: Sequence[float]) -> str:
    if median(seconds) >= 1:
        return spread(seconds, " s")
    return spread([1000 * value for value in seconds], " ms")


def times(runs: Sequence[Run]) -> str:
    return duration([run.seconds for run in runs])


def proofs(runs: Sequence[Run]) -> str:
    """Return the times, and say how many of the runs proved no optimum."""
    unproved = sum(not run.is_optimal for run in runs)
    return f"{times(runs)}, {unproved} unproved" if unproved else times(runs)


def ratio(above: Sequence[Run], below: Sequence[Run]) -> str:
    return spread([a.seconds / b.seconds for a, b in zip(above, below, strict=True)])


def gaps(runs: Sequence[Run]) -> str:
    unbounded = sum(run.lower_bound == 0 for run in runs)
    if unbounded:
        return f"no bound on {unbounded}"
    return spread([round(100 * (run.cost / run.lower_bound - 1), 4) for run in runs], "%")


def section(title: str, text: str, header: list[str], rows: list[list[str]]) -> None:
    print(f"\n## {title}\n\n{text}\n\n{table(header, rows)}", flush=True)


def shop(seed: int, n: int, tariff: str, life: str = "7") -> Data:
    return {"demand": grocer.drawn(seed, n), "production": TARIFFS[tariff], **RATES[life]}


def growth(bench: Bench) -> None:
    rows = []
    for tariff in TARIFFS:
        for life in RATES:
            cells, ours, theirs = [], [], []
            for n in 52, 365, 3650, 36_500:
                new, old = bench.both([shop(s, n, tariff, life) for s in bench.seeds], budget=0.1)
                cells.append(proofs(new))
                ours, theirs = ours + new, theirs + old
            rows.append([tariff, life, *cells, ratio(ours, theirs)])
    text = (
        "The grocer is synthetic: about 85 units a day in a weekly pattern. With a shelf life, "
        "loss and holding rise with age and demand may wait two periods. Without one, the rates "
        f"are constant. The last column is the time as a share of {bench.revision}'s, over all "
        "four horizons."
    )
    header = ["tariff", "shelf life", "52 periods", "365", "3,650", "36,500", "share"]
    section("Ordinary problems", text, header, rows)


def against_highs(bench: Bench) -> None:
    rows = []
    for tariff in "all-units discount", "minimum order", "truck":
        ours, highs = [], []
        for seed in bench.seeds:
            problem = shop(seed, 52, tariff)
            ours.append(bench.ours.solve(problem, budget=0.2))
            highs.append(bench.ours.solve(problem, method="milp", time_limit=PATIENCE))
            agree(ours[-1], highs[-1].lower_bound, highs[-1].cost)
        rows.append([tariff, proofs(ours), proofs(highs), ratio(highs, ours)])
    text = (
        'The grocer over 52 periods, with a shelf life. HiGHS is `method="milp"`, on '
        "[this package's model](methods.md#highs); another model may do better. It is stopped "
        f"after {PATIENCE} s, so where it leaves the optimum unproved the true ratio is higher."
    )
    section("Against HiGHS", text, ["tariff", "exact DP", "HiGHS", "ratio"], rows)


def small_cases(bench: Bench) -> None:
    rows = []
    for name, kind in CASES.items():
        years = [cases(seed, 365, **kind) for seed in bench.seeds]
        ours, theirs = bench.both(years, time_limit=PATIENCE)
        decades = [cases(seed, 3650, **kind) for seed in bench.seeds]
        longer = [bench.ours.solve(problem, time_limit=PATIENCE) for problem in decades]
        rows.append([name, proofs(ours), proofs(theirs), ratio(theirs, ours), proofs(longer)])
    text = (
        "Units cost 2 in full cases and an order 20. Each day 1% spoils, holding costs 0.02 and "
        f"waiting 0.2. These are the times to a proved optimum, with a limit of {PATIENCE} s."
    )
    header = ["demand", "a year", f"a year, {bench.revision}", "ratio", "ten years"]
    section("Small cases of goods that spoil", text, header, rows)


def with_a_gap(bench: Bench) -> None:
    rows = []
    for name, kind in CASES.items():
        year, decade = [], []
        for seed in bench.seeds:
            year.append(bench.ours.solve(cases(seed, 365, **kind), budget=0.2, gap=GAP))
            decade.append(bench.ours.solve(cases(seed, 3650, **kind), budget=0.5, gap=GAP))
        peaks = [bench.ours.trace(cases(0, n, **kind), gap=GAP).megabytes for n in (365, 3650)]
        memory = " and ".join(map(number, peaks)) + " MB"
        timing = times(year), times(decade), ratio(decade, year)
        rows.append([name, *timing, gaps(year + decade), memory])
    text = f"The same problems with `gap={GAP}`. Memory is the peak of `tracemalloc`, on one seed."
    header = ["demand", "a year", "ten years", "ratio", "proved gap", "memory"]
    section("With a gap", text, header, rows)


def time_limits(bench: Bench) -> None:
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
            ours, theirs = bench.both(map(draw, bench.seeds), time_limit=limit)
            rows.append([name, f"{limit} s", times(ours), gaps(ours), times(theirs), gaps(theirs)])
    text = "Problems that are not solved in the time allowed, and the gap that is proved by then."
    header = [
        "problem",
        "limit",
        "time",
        "gap",
        f"time, {bench.revision}",
        f"gap, {bench.revision}",
    ]
    section("Time limits", text, header, rows)


def classical(bench: Bench) -> None:
    rows = []
    for name, rival, n in (
        (rivals.STOCKPYL.replace("==", " "), rivals.stockpyl, 500),
        ("plain Python with the planning horizon", rivals.plain_python, 10**6),
    ):
        ours, theirs, seconds = [], [], []
        for seed in bench.seeds:
            demand = np.random.default_rng(seed).integers(30, 151, n).astype(float).tolist()
            tariff = {"setup": rivals.SETUP}
            problem = {"demand": demand, "production": tariff, "holding": rivals.HOLDING}
            new, old = bench.both([problem], budget=0.3)
            taken, cost = rival(demand)
            agree(new[0], cost, cost)
            ours, theirs, seconds = ours + new, theirs + old, [*seconds, taken]
        ratios = [taken / run.seconds for taken, run in zip(seconds, ours, strict=True)]
        rows.append([name, f"{n:,}", duration(seconds), times(ours), spread(ratios), times(theirs)])
    text = f"A setup of {rivals.SETUP:g}, holding {rivals.HOLDING:g}, and demand from 30 to 150."
    header = ["rival", "periods", "its time", "ells", "ratio", bench.revision]
    section("Wagner and Whitin's model", text, header, rows)


def first_solves(root: Path, problem: Data) -> list[str]:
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
        variables = {**environment(root), "NUMBA_CACHE_DIR": cache}
        for _ in range(2):
            command = [sys.executable, "-c", script]
            seconds.append(json.loads(subprocess.check_output(command, env=variables, cwd=root)))
    return [f"{value:.3g} s" for value in seconds]


def cold_start(bench: Bench) -> None:
    problems = {
        "setup and unit price, 52 periods": shop(0, 52, "setup and unit price"),
        "truck, 365 periods": shop(0, 365, "truck"),
        "slow seller in cases, 365 periods": cases(0, 365, mean=5, setup=0),
    }
    rows = []
    for name, problem in problems.items():
        ours = first_solves(bench.ours.root, problem)
        rows.append([name, *ours, *first_solves(bench.theirs.root, problem)])
    text = (
        "`import ells` and one `solve` in a new process, one run each: the first after installing, "
        "and a later one, which finds what was compiled on disk."
    )
    header = ["problem", "first", "later", f"first, {bench.revision}", f"later, {bench.revision}"]
    section("Cold start", text, header, rows)


def warm_up(bench: Bench) -> None:
    """Have both processes compile every kernel that is timed."""
    bench.both([shop(0, 3650, tariff, life) for tariff in TARIFFS for life in RATES])
    bench.both([{"demand": [5, 7], "production": {"setup": 9}, "holding": 1}])
    bench.both([shop(0, 4, "truck")], method="milp")
    bench.both([shop(0, 52, "truck")], method="consecutive")
    bench.ours.solve(cases(0, 365), time_limit=math.inf)


PARTS = [growth, against_highs, small_cases, with_a_gap, time_limits, classical, cold_start]


def main() -> None:
    parts = {part.__name__: part for part in PARTS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--against", default=RELEASE, help="a git revision (default: %(default)s)")
    parser.add_argument("--seeds", type=int, default=3, help="how many (default: %(default)s)")
    options = parser.parse_args()
    for name in options.parts:
        if name not in parts:
            parser.error(f"no part {name!r}; choose among {', '.join(parts)}")
    if options.seeds < 1:
        parser.error(f"--seeds must be 1 or more, not {options.seeds}")

    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", "highspy"))
    with tempfile.TemporaryDirectory() as folder:
        theirs = Worker(export(options.against, Path(folder)))
        bench = Bench(Worker(ROOT), theirs, options.against, range(options.seeds))
        print(
            f"Measured on {os.cpu_count()} cores of {processor()}, {platform.system()} "
            f"{platform.machine()}, Python {platform.python_version()}, {packages}. Each figure "
            f"is the median of {options.seeds} seeds, with their range in brackets."
        )
        try:
            warm_up(bench)
            for name in options.parts or parts:
                parts[name](bench)
        finally:
            bench.ours.close()
            bench.theirs.close()


if __name__ == "__main__":
    main()

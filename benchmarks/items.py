"""Time ``ells plan`` on many items, side by side with another revision, and print Markdown.

Each time is the whole command, from start-up to the written CSV, with the solver compiled.
"""

import argparse
import csv
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from math import isclose
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np
import revision
from machine import processor

DAYS = 365
PRICES = {"one price": "unit = 3", "discount": "all_units = [[0, 3], [150, 2.5], [300, 2.1]]"}
RATES = """
holding = 0.1
loss = { by_age = [0.01, 0.02, 0.04] }
backlog = 0.6
shelf_life = 5
max_delay = 2
"""


class Case(NamedTuple):
    price: str
    items: int
    layout: str
    jobs: int


class Run(NamedTuple):
    seconds: float
    cost: float


def write_files(folder: Path, case: Case, seed: int) -> None:
    """Write seeded demand with a weekly pattern, and its costs."""
    random = np.random.default_rng(seed)
    week = np.resize([0.8, 0.8, 0.9, 1.0, 1.3, 1.6, 0.6], DAYS)
    demand = random.poisson(np.outer(random.uniform(5, 100, case.items), week))
    days = [str(date(2025, 1, 1) + timedelta(k)) for k in range(DAYS)]
    names = [f"item {k}" for k in range(case.items)]
    with open(folder / "demand.csv", "w", newline="") as file:
        if case.layout == "wide":
            rows = ([day, *row] for day, row in zip(days, demand.T.tolist(), strict=True))
            csv.writer(file).writerows([["date", *names], *rows])
        else:
            file.write("item,date,demand\n")
            for name, row in zip(names, demand.tolist(), strict=True):
                file.writelines(f"{name},{day},{d}\n" for day, d in zip(days, row, strict=True))
    tariff = f"production = {{ setup = 40, {PRICES[case.price]} }}"
    (folder / "costs.toml").write_text(tariff + RATES)


def run(root: Path, folder: Path, jobs: int) -> Run:
    """Plan the files in `folder` with the package under `root`."""
    arguments = f"-m ells plan demand.csv --costs costs.toml -o out.csv -j {jobs}"
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, *arguments.split()],
        cwd=folder,
        env=revision.environment(root),
        capture_output=True,
        text=True,
    )
    seconds = time.perf_counter() - start
    total = re.search(r"Total cost ([\d,]+\.\d+)", done.stdout)
    if done.returncode or total is None:
        sys.exit(f"The command failed with the package in {root}:\n{done.stderr}")
    return Run(seconds, float(total[1].replace(",", "")))


def compare(case: Case, other: Path, folder: Path, seeds: int) -> str:
    """Return a row of the table. The two revisions take turns, on the same files."""
    theirs, ours = [], []
    for seed in range(seeds):
        write_files(folder, case, seed)
        before = run(other, folder, case.jobs)
        after = run(revision.ROOT, folder, case.jobs)
        if not isclose(before.cost, after.cost, rel_tol=1e-9):
            sys.exit(f"{case}, seed {seed}: the costs differ, {before.cost} and {after.cost}")
        theirs.append(before.seconds)
        ours.append(after.seconds)
    ratios = [a / b for a, b in zip(theirs, ours, strict=True)]
    cells = [case.price, f"{case.items:,}", case.layout, str(case.jobs)]
    cells += [spread(theirs, 1), spread(ours, 1), spread(ratios, 2)]
    return f"| {' | '.join(cells)} |"


def spread(values: list[float], places: int) -> str:
    return f"{median(values):.{places}f} ({min(values):.{places}f}–{max(values):.{places}f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", default=revision.RELEASE, metavar="REVISION")
    parser.add_argument("--items", type=int, default=10_000)
    parser.add_argument("--seeds", type=int, default=3)
    given = parser.parse_args()
    cases = [
        Case("one price", given.items, "wide", jobs=1),
        Case("one price", given.items, "wide", jobs=2),
        Case("one price", given.items, "long", jobs=2),
        Case("discount", max(given.items // 10, 2), "wide", jobs=2),
    ]
    print(f"| tariff | items | layout | processes | {given.against}, s | this, s | times as fast |")
    print("| --- | ---: | --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        other = revision.export(given.against, folder / "other")
        for price in PRICES:  # A first run compiles.
            write_files(folder, Case(price, 50, "wide", jobs=1), seed=0)
            run(other, folder, jobs=1)
            run(revision.ROOT, folder, jobs=1)
        for case in cases:
            print(compare(case, other, folder, given.seeds), flush=True)
    print(
        f"\n{DAYS} days an item; median and range of {given.seeds} seeds. {processor()}, "
        f"{os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}."
    )


if __name__ == "__main__":
    main()

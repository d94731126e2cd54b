"""Time ``ells plan`` on many items, and print Markdown.

Each time is the whole command, from start-up to the written CSV, with the solver compiled.
"""

import argparse
import csv
import os
import platform
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

import numpy as np
from machine import processor
from timing import duration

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


def run(folder: Path, case: Case, seed: int) -> float:
    """Return the seconds that the command takes."""
    write_files(folder, case, seed)
    arguments = f"-m ells plan demand.csv --costs costs.toml -o out.csv -j {case.jobs}"
    command = [sys.executable, *arguments.split()]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"The command failed:\n{done.stderr}")
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, default=10_000)
    parser.add_argument("--seeds", type=int, default=3)
    given = parser.parse_args()
    cases = [
        Case("one price", given.items, "wide", jobs=1),
        Case("one price", given.items, "wide", jobs=2),
        Case("one price", given.items, "long", jobs=2),
        Case("discount", max(given.items // 10, 2), "wide", jobs=2),
    ]
    print("| tariff | items | layout | processes | time |")
    print("| --- | ---: | --- | ---: | ---: |")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for price in PRICES:  # A first run compiles.
            run(folder, Case(price, 500, "wide", jobs=1), seed=0)
        for case in cases:
            taken = duration([run(folder, case, seed) for seed in range(given.seeds)])
            print(f"| {case.price} | {case.items:,} | {case.layout} | {case.jobs} | {taken} |")
    print(
        f"\n{DAYS} days an item; median and range of {given.seeds} seeds. {processor()}, "
        f"{os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}."
    )


if __name__ == "__main__":
    main()

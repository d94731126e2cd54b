"""Time ``ells plan`` on many items, with one process and with two, and print a Markdown table.

Each time is the whole command, from start-up to the written CSV, and the least of `--repeats`.
"""

import argparse
import csv
import hashlib
import os
import platform
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

import numpy as np
from machine import processor

import ells

DAYS = 365
PRICES = {"unit": "unit = 3", "discount": "all_units = [[0, 3], [150, 2.5], [300, 2.1]]"}
RATES = """
holding = 0.1
loss = { by_age = [0.01, 0.02, 0.04] }
backlog = 0.6
shelf_life = 5
max_delay = 2
"""


def write_files(folder: Path, items: int) -> None:
    """Write the same seeded demand, with a weekly pattern, in the wide and the long layout."""
    random = np.random.default_rng(0)
    week = np.resize([0.8, 0.8, 0.9, 1.0, 1.3, 1.6, 0.6], DAYS)
    demand = random.poisson(np.outer(random.uniform(5, 100, items), week))
    days = [str(date(2025, 1, 1) + timedelta(k)) for k in range(DAYS)]
    names = [f"item {k}" for k in range(items)]
    with open(folder / "wide.csv", "w", newline="") as file:
        rows = ([day, *row] for day, row in zip(days, demand.T.tolist(), strict=True))
        csv.writer(file).writerows([["date", *names], *rows])
    with open(folder / "long.csv", "w") as file:
        file.write("item,date,demand\n")
        for name, row in zip(names, demand.tolist(), strict=True):
            file.writelines(f"{name},{day},{d}\n" for day, d in zip(days, row, strict=True))
    for name, price in PRICES.items():
        (folder / f"{name}.toml").write_text(f"production = {{ setup = 40, {price} }}{RATES}")


def run(folder: Path, layout: str, price: str, *flags: str) -> tuple[float, str]:
    """Return the seconds that the command takes, and a digest of the orders that it writes."""
    command = [sys.executable, "-m", "ells", "plan", f"{layout}.csv", "--costs", f"{price}.toml"]
    start = time.perf_counter()
    subprocess.run([*command, "-o", "out.csv", *flags], cwd=folder, check=True, capture_output=True)
    seconds = time.perf_counter() - start
    return seconds, hashlib.sha256((folder / "out.csv").read_bytes()).hexdigest()


def reading(path: Path) -> float:
    start = time.perf_counter()
    ells.read_demand(path)
    return time.perf_counter() - start


def hardware() -> str:
    return (
        f"{processor()}, {os.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, default=10_000)
    parser.add_argument("--repeats", type=int, default=1)
    given = parser.parse_args()
    print("| price | layout | file | one core | two cores | speed-up | reading alone |")
    print("| --- | --- | ---: | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as scratch:
        write_files(folder := Path(scratch), given.items)
        for price in PRICES:
            run(folder, "wide", price, "--item", "item 0")  # Compiles the solver, if need be.
            digests = set()
            for layout in ("wide", "long"):
                runs = [run(folder, layout, price, "-j", jobs) for jobs in "12" * given.repeats]
                digests |= {digest for _, digest in runs}
                one, two = min(runs[::2])[0], min(runs[1::2])[0]
                path = folder / f"{layout}.csv"
                read = min(reading(path) for _ in range(given.repeats))
                print(
                    f"| {price} | {layout} | {path.stat().st_size / 1e6:.0f} MB | {one:.1f} s "
                    f"| {two:.1f} s | {one / two:.2f} | {read:.1f} s |",
                    flush=True,
                )
            if len(digests) > 1:
                sys.exit("The runs wrote different orders.")
    print(f"\n{given.items:,} items × {DAYS} days, best of {given.repeats}; {hardware()}.")


if __name__ == "__main__":
    main()

"""Put one fault at a time into a copy of ells, and see that a notebook's own checks catch it."""

import os
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

ROOT = Path(__file__).resolve().parents[2]


class Fault(NamedTuple):
    """Writing `wrong` for `right` in a module of ells must stop `notebook`."""

    name: str
    notebook: str
    module: str
    right: str
    wrong: str


FAULTS = [
    Fault(
        "a wrong constant",
        "notebooks/tight_families.ipynb",
        "_model/numbers.py",
        "BOUND = (4 * math.sqrt(2) + 5) / 7",
        "BOUND = (4 * math.sqrt(2) + 5.01) / 7",
    ),
    Fault(
        "a wrong increment in Shift",
        "book/shift.ipynb",
        "paper/_lemma.py",
        "T2 = (1 - beta) * c2",
        "T2 = (1 - alpha) * c2",
    ),
    Fault(
        "a DP that ignores loss",
        "book/dp.ipynb",
        "paper/_dp.py",
        "kept = 1 - problem.loss_rate(i, t - 1)",
        "kept = 1",
    ),
    Fault(
        "a DP that ignores the cost of backlog",
        "book/dp.ipynb",
        "paper/_dp.py",
        "best[b].cost + W",
        "best[b].cost",
    ),
    Fault(
        "a wrong tight instance",
        "notebooks/tight_families.ipynb",
        "paper/_tight.py",
        "unit=1 + root / 2",
        "unit=1 + root / 3",
    ),
    Fault(
        "a FIFO exchange that ignores loss",
        "book/properties.ipynb",
        "paper/_fifo.py",
        "rate = A(plan.problem, i, p, k)",
        "rate = 1",
    ),
]
CAUGHT = ("AssertionError", "InfeasibleError")


def mutated(fault: Fault) -> str:
    """Return the source of the fault's module with the fault in it."""
    source = (ROOT / "ells" / fault.module).read_text("utf-8")
    if source.count(fault.right) != 1:
        raise LookupError(f"{fault.name}: {fault.right!r} must occur once in ells/{fault.module}")
    return source.replace(fault.right, fault.wrong)


def run(name: str, fault: Fault | None = None) -> tuple[str, int] | None:
    """Run a notebook on a copy of ells. Return the error that stops it and the cell's number.

    Outputs are not compared, so a source listing that has changed catches nothing.
    """
    notebook = nbformat.read(ROOT / name, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "ells")
        shutil.copytree(ROOT / "ells", copy, ignore=shutil.ignore_patterns("__pycache__"))
        if fault:
            (copy / fault.module).write_text(mutated(fault), "utf-8")
        guard = f"import ells\nif ells.__path__ != [{str(copy)!r}]: raise ImportError(ells)"
        notebook.cells.insert(0, nbformat.v4.new_code_cell(guard))
        client = NotebookClient(notebook, kernel_name="python3", timeout=600)
        reached: list[int] = []
        client.on_cell_start = lambda cell, cell_index: reached.append(cell_index)
        try:
            client.execute(cwd=folder, env={**os.environ, "PYTHONPATH": folder})
        except CellExecutionError as error:
            return error.ename, reached[-1]
    return None


def main() -> None:
    names = [fault.notebook for fault in FAULTS]
    with ProcessPoolExecutor(2) as pool:
        for name, stop in zip(sound := sorted(set(names)), pool.map(run, sound), strict=True):
            if stop:
                sys.exit(f"{name} fails with no fault: {stop[0]} in cell {stop[1]}")
            print(f"passes  with no fault: {name}", flush=True)
        missed = 0
        for fault, stop in zip(FAULTS, pool.map(run, names, FAULTS), strict=True):
            caught = stop is not None and stop[0] in CAUGHT
            missed += not caught
            how = f"{stop[0]} in cell {stop[1]}" if stop else "no error"
            verdict = "caught" if caught else "MISSED"
            print(f"{verdict}  {fault.name}: {fault.notebook}, {how}", flush=True)
    print(f"{len(FAULTS) - missed} of {len(FAULTS)} faults caught")
    sys.exit(missed > 0)


if __name__ == "__main__":
    main()

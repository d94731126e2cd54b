"""Put faults before a judge: a notebook, or a file of tests.

The notebook runs here with no fault. Just before the first cell that reaches a fault's line, a
forked process takes that fault and runs on until a cell fails. Outputs are not compared, so
only the notebook's own asserts, an error or an endless loop can catch a fault.
"""

import contextlib
import gc
import importlib
import io
import json
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple

import pytest

ROOT = Path(__file__).resolve().parents[2]
PYTEST = [
    "-x",
    "-q",
    "--noconftest",
    "--tb=no",
    "--assert=plain",
    "-o",
    "addopts=",
    "-p",
    "no:cacheprovider",
]

namespace: dict[str, Any] = {}
"""The variables of the notebook that is running, which a forked process inherits."""


class Cell(NamedTuple):
    """A cell's code, and from a run with no fault its CPU time and the lines that it reaches."""

    code: str
    seconds: float
    lines: set[tuple[str, int]]


class Trial(NamedTuple):
    """A faulty definition of `name`, which differs at `lines`, and the judges that may see it."""

    module: str
    name: str
    lines: range
    label: str
    definition: str
    judges: list[str]


def prepare() -> None:
    """Load once what every forked process needs."""
    os.environ.update(MPLBACKEND="agg", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    sys.path.insert(0, str(ROOT))
    for name in ("ells.paper", "ells.plots", "highspy", "IPython.display", "sympy.solvers"):
        importlib.import_module(name)
    ells = sys.modules["ells"]
    problem = ells.Problem([3, 9, 2], ells.Tariff(unit=3, minimum=7), holding=1, backlog=1)
    for method in ("exact", "consecutive"):
        plan = ells.solve(problem, method)
    ells.plots.flows(plan)  # This loads the fonts,
    sys.modules["matplotlib.pyplot"].close()
    sys.modules["sympy"].simplify("x / 2 + sqrt(2) * x")  # this the rest of SymPy,
    with contextlib.redirect_stdout(io.StringIO()):
        pytest.main([*PYTEST, "--version", "--version"])  # and this pytest's own plugins.
    gc.freeze()  # Or each fork would copy the memory that its collector walks through.


def install(module_name: str, name: str, definition: str) -> None:
    """Define a function or constant anew, in its module and wherever ells has imported it."""
    home = importlib.import_module(module_name)
    old = getattr(home, name)
    exec(compile(definition, "<fault>", "exec"), vars(home))
    for other_name, other in list(sys.modules.items()):
        if other_name.startswith("ells") and vars(other).get(name) is old:
            setattr(other, name, getattr(home, name))


def forked(function: Callable[[Any], Any], items: Sequence[Any], jobs: int | None) -> list[Any]:
    """Apply the function to each item, each time in a new copy of this process."""
    sys.modules["highspy"].Highs.resetGlobalScheduler(True)  # Its threads would not be copied.
    with multiprocessing.get_context("fork").Pool(jobs, maxtasksperchild=1) as pool:
        return pool.map(function, items, chunksize=1)


def sources(judge: str) -> list[str]:
    """Return the code of a notebook's cells, but for listings. A file of tests is one cell."""
    if judge.endswith(".py"):
        return [f"import pytest; assert pytest.main({[*PYTEST, str(ROOT / judge)]}) == 0"]
    cells = json.loads((ROOT / judge).read_text("utf-8"))["cells"]
    codes = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    return [code for code in codes if "plots.source(" not in code]


def execute(code: str) -> None:
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        exec(code, namespace)


def survey(judge: str, modules: list[str]) -> list[Cell]:
    """Run a judge with no fault, and note which lines of these modules each cell reaches."""
    watched = {str(ROOT / module): module for module in modules}
    lines: set[tuple[str, int]] = set()

    def trace(frame: FrameType, event: str, argument: object) -> Any:
        if frame.f_code.co_filename not in watched:
            return None
        lines.add((watched[frame.f_code.co_filename], frame.f_lineno))
        return trace

    cells = []
    sys.settrace(trace)
    for code in sources(judge):
        start = time.process_time()
        try:
            execute(code)
        except Exception as error:
            raise RuntimeError(f"{judge} fails with no fault, in this cell:\n{code}") from error
        cells.append(Cell(code, time.process_time() - start, lines.copy()))
        lines.clear()
    return cells


def is_caught(trial: Trial, cells: list[Cell]) -> bool:
    """Say whether one of these cells fails with the fault in place. This spoils the process."""

    def overrun(number: int, frame: FrameType | None) -> None:
        raise TimeoutError

    signal.signal(signal.SIGPROF, overrun)
    try:
        install(trial.module[:-3].replace("/", "."), trial.name, trial.definition)
        for cell in cells:
            signal.setitimer(signal.ITIMER_PROF, 2 * cell.seconds + 1, 0.5)
            execute(cell.code)
    except Exception:
        return True
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return False


def reaches(cell: Cell, trial: Trial) -> bool:
    if trial.name.isupper():  # No line runs for a constant.
        return True
    return any((trial.module, line) in cell.lines for line in trial.lines)


def caught_by(cells: list[Cell], trials: list[Trial], jobs: int | None) -> list[Trial]:
    """Return the trials that one judge catches."""
    waiting = [trial for trial in trials if any(reaches(cell, trial) for cell in cells)]
    caught = []
    namespace.clear()
    for index, cell in enumerate(cells):
        due = [trial for trial in waiting if reaches(cell, trial)]
        waiting = [trial for trial in waiting if trial not in due]
        if due:
            verdicts = forked(partial(is_caught, cells=cells[index:]), due, jobs)
            caught += [trial for trial, verdict in zip(due, verdicts, strict=True) if verdict]
        if not waiting:
            break
        execute(cell.code)
    sys.modules["matplotlib.pyplot"].close("all")
    return caught

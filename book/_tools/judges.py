"""Run a notebook's cells, or a file of tests, in this process, and stop at the first failure."""

import contextlib
import gc
import importlib
import io
import json
import os
import signal
import sys
import time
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


class Survey(NamedTuple):
    """A run with no fault: what stopped it, its CPU time, and the lines of ells that it ran."""

    failure: str | None
    seconds: float
    lines: set[tuple[str, int]]


def prepare() -> None:
    """Load once what every forked run needs. HiGHS must not run here: its threads do not fork."""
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
        if other_name.split(".")[0] == "ells" and vars(other).get(name) is old:
            setattr(other, name, getattr(home, name))


def failure(judge: str, seconds: float) -> str | None:
    """Say what stops the judge, or return None if it passes within this much CPU time.

    Outputs are not compared, so a source listing that has changed catches nothing.
    """

    def overrun(number: int, frame: FrameType | None) -> None:
        raise TimeoutError

    signal.signal(signal.SIGPROF, overrun)
    signal.setitimer(signal.ITIMER_PROF, seconds, 1)
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            if judge.endswith(".ipynb"):
                return run_cells(ROOT / judge)
            if pytest.main([*PYTEST, str(ROOT / judge)]) != pytest.ExitCode.OK:
                return "a test fails"
            return None
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def run_cells(path: Path) -> str | None:
    namespace: dict[str, Any] = {"__name__": "__main__"}
    for number, cell in enumerate(json.loads(path.read_text("utf-8"))["cells"], 1):
        if cell["cell_type"] == "code" and "plots.source(" not in "".join(cell["source"]):
            try:
                exec("".join(cell["source"]), namespace)
            except Exception as error:
                return f"{type(error).__name__} in cell {number}"
    return None


def survey(judge: str, modules: list[str]) -> Survey:
    """Run a judge with no fault, and note which lines of these modules of ells it reaches."""
    watched = {str(ROOT / "ells" / module): module for module in modules}
    lines = set()

    def trace(frame: FrameType, event: str, argument: object) -> Any:
        if frame.f_code.co_filename not in watched:
            return None
        lines.add((watched[frame.f_code.co_filename], frame.f_lineno))
        return trace

    start = time.process_time()
    sys.settrace(trace)
    stop = failure(judge, seconds=600)
    sys.settrace(None)
    return Survey(stop, time.process_time() - start, lines)

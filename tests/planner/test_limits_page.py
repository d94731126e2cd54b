"""The page of limits gives the numbers that the code enforces."""

import re
from pathlib import Path

from ells._model import checks, problem
from ells.paper import _brute
from ells_planner import limits as files
from ells_planner.solvers.common import limits as solvers
from ells_planner.solvers.highs import banded as milp


def test_the_table_of_sizes_is_current():
    page = (Path(__file__).parents[2] / "book/reference/limits.md").read_text(encoding="utf-8")
    listed = [float(n.replace(",", "")) for n in re.findall(r"\| ([\d,e+]+) \|$", page, re.M)]
    assert listed == [
        problem.MAX_PERIODS,
        checks.LARGEST,
        files.FILE_BYTES,
        files.UNPACKED_BYTES,
        files.ROWS,
        files.CELLS,
        files.ITEMS,
        solvers.MAX_PIECES,
        solvers.MAX_POINTS,
        solvers.MAX_LINEAR_PIECES,
        milp.MAX_SHARES,
        _brute.MAX_PLANS,
    ]

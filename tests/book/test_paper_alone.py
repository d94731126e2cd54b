"""The chapters under "The paper" run with the planner, numba and highspy absent."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).parents[2]
PARTS = yaml.safe_load((ROOT / "_toc.yml").read_text("utf-8"))["parts"]
(CHAPTERS,) = (part["chapters"] for part in PARTS if part["caption"] == "The paper")

ABSENT = """
import sys
sys.modules.update(ells_planner=None, numba=None, highspy=None)  # Importing these now fails.
"""


def run_alone(code):
    return subprocess.run(
        [sys.executable, "-"],
        input=ABSENT + code,
        env={**os.environ, "MPLBACKEND": "agg", "PYTHONUTF8": "1"},
        cwd=ROOT,
        capture_output=True,
        encoding="utf-8",
    )


@pytest.mark.parametrize("chapter", [chapter["file"] for chapter in CHAPTERS])
def test_a_chapter_needs_no_solver(chapter):
    cells = json.loads((ROOT / f"{chapter}.ipynb").read_text("utf-8"))["cells"]
    code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    result = run_alone("\n".join(code))
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("code", ["import ells; ells.solve", "import numba", "import highspy"])
def test_the_solvers_are_really_absent(code):
    assert "ModuleNotFoundError" in run_alone(code).stderr

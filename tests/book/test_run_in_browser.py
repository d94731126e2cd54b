"""Follow each notebook's link into JupyterLite, and run it. Pictures go to _build/browser."""

import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from ells_book.claims import notebooks
from jupyterlite import Notebook, texts
from jupyterlite_pyodide_kernel.constants import PYODIDE_CDN_URL

ROOT = Path(__file__).parents[2]
PICTURES = ROOT / "_build/browser"
PYODIDE = os.environ.get("BOOK_PYODIDE")

pytestmark = pytest.mark.skipif(
    not PYODIDE, reason="no notebook was run in a browser: BOOK_PYODIDE is not set"
)


@pytest.fixture
def follow_link(browser, served):
    """Open a notebook from its page. Only Pyodide may come from another host, if it is public."""
    context = browser.new_context(viewport={"width": 1280, "height": 900})
    refused = []

    def guard(route):
        if PYODIDE == "public" and route.request.url.startswith(f"{PYODIDE_CDN_URL}/"):
            route.continue_()
        else:
            refused.append(route.request.url)
            route.abort()

    def follow(name):
        tab = context.new_page()
        tab.goto(f"{served}/{name}.html")
        tab.get_by_role("link", name="Run in your browser").first.click()
        return Notebook(tab)

    context.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), guard)
    yield follow
    context.close()
    assert refused == []


@pytest.mark.parametrize("path", notebooks(ROOT), ids=lambda path: path.name)
def test_every_cell_runs(follow_link, path):
    notebook = follow_link(f"{path.parent.name}/{path.stem}")
    seconds = notebook.run_all()
    print(f"\n{path.name}: started in {notebook.seconds_to_start:.0f} s, ran in {seconds:.0f} s")
    notebook.photograph(PICTURES / f"{path.stem}.png")
    assert notebook.faults() == []

    source = path.read_text("utf-8")
    stored = [cell for cell in json.loads(source)["cells"] if cell["cell_type"] == "code"]
    cells = notebook.code_cells()
    assert list(map(figures, cells)) == list(map(figures, stored))
    if "emscripten" not in source:  # Its samples are the same here, and so must its results be.
        assert list(map(texts, cells)) == list(map(texts, stored))


def figures(cell):
    return sum("image/png" in output.get("data", {}) for output in cell["outputs"])


def test_an_edited_cell_runs_again_and_a_check_can_fail(follow_link):
    notebook = follow_link("book/introduction")
    notebook.run_all()
    solve = "print(ells.solve(ells.Problem([3, 4], ells.Tariff(unit=2))).cost)"
    notebook.edit("assert ", f"{solve}\nassert False and ")
    notebook.run_the_edited_cell()
    (edited,) = (cell for cell in notebook.code_cells() if "assert False" in cell["source"])
    assert texts(edited).endswith("14.0\n")
    (fault,) = notebook.faults()
    assert "AssertionError" in fault


def test_the_solvers_give_the_costs_that_they_give_here(follow_link):
    """WebAssembly has 32-bit indices, and other versions of NumPy and HiGHS."""
    script = ROOT / "tests/planner/jit/answers.py"
    native = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    notebook = follow_link("book/introduction")
    notebook.drop(script)
    notebook.edit("import ells", "import answers\nanswers.main()\nimport ells")
    notebook.run_the_edited_cell()
    here = [line.split()[:2] for line in native.stdout.splitlines()[:-1]]
    there = [line.split()[:2] for line in texts(notebook.code_cells()[0]).splitlines()[:-1]]
    assert [(status, float(cost)) for status, cost in there] == [
        (status, pytest.approx(float(cost))) for status, cost in here
    ], notebook.faults()


def test_a_planner_drops_a_file_and_gets_the_order_list(follow_link, tmp_path):
    """At 20 an order and 0.05 a night, one order covers three days: 95 units, in 16 packs of 6."""
    rows = [["date", "crème"], ["2026-03-02", 30], ["2026-03-03", 40], ["2026-03-04", 25]]
    (tmp_path / "week.csv").write_text("\n".join(f"{a};{b}" for a, b in rows), "cp1252")
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    workbook.save(tmp_path / "week.xlsx")
    notebook = follow_link("book/planning")

    notebook.drop(tmp_path / "week.csv")
    notebook.edit('DEMAND_FILE = ""', 'DEMAND_FILE = "week.csv"')
    notebook.run_all()
    assert notebook.faults() == []
    with notebook.download(tmp_path).open(encoding="utf-8-sig") as file:
        (order,) = csv.DictReader(file)
    assert (order["item"], order["arrives"], order["quantity"]) == ("crème", "2026-03-02", "96")

    notebook.drop(tmp_path / "week.xlsx")
    notebook.edit('"week.csv"', '"week.xlsx"')
    notebook.edit('"orders.csv"', '"orders.xlsx"')
    notebook.run_all()
    assert notebook.faults() == []
    heading, order = openpyxl.load_workbook(notebook.download(tmp_path)).worksheets[0].values
    assert order[heading.index("quantity")] == 96

"""Follow each notebook's link into JupyterLite, and run it. Pictures go to _build/browser."""

import csv
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import openpyxl
import pytest
from ells_book.claims import notebooks
from jupyterlite import Notebook, open_notebook, texts
from jupyterlite_pyodide_kernel.constants import PYODIDE_CDN_URL
from test_paper_alone import CHAPTERS

ROOT = Path(__file__).parents[2]
PICTURES = ROOT / "_build/browser"
PYODIDE = os.environ.get("BOOK_PYODIDE")
FOR_PLANNING = {
    "click",
    "ells_planner",
    "highspy",
    "olefile",
    "python_calamine",
    "rich",
    "xlsxwriter",
}

pytestmark = pytest.mark.skipif(
    not PYODIDE, reason="no notebook was run in a browser: BOOK_PYODIDE is not set"
)


@pytest.fixture
def requests(reader):
    """Gather all addresses asked for. Only Pyodide may come from another host, if it is public."""
    addresses = []
    reader.on("request", lambda request: addresses.append(request.url))
    yield addresses
    allowed = ["http://127.0.0.1:", "blob:", "data:"]
    if PYODIDE == "public":
        allowed.append(f"{PYODIDE_CDN_URL}/")
    assert [address for address in addresses if not address.startswith(tuple(allowed))] == []


@pytest.fixture
def follow_link(reader, served, requests):
    def follow(name):
        tab = reader.new_page()
        tab.goto(f"{served}/{name}.html")
        tab.get_by_role("link", name="Run in your browser").first.click()
        return Notebook(tab)

    return follow


def packages(addresses):
    wheels = (address.split("/")[-1] for address in addresses if address.endswith(".whl"))
    return {wheel.split("-")[0].lower() for wheel in wheels}


def shown(notebook):
    notebook.run_all()
    assert notebook.faults() == []
    return texts(notebook.code_cells()[0])


@pytest.mark.parametrize("path", notebooks(ROOT), ids=lambda path: path.name)
def test_every_cell_runs(follow_link, requests, path):
    name = f"{path.parent.name}/{path.stem}"
    start = time.monotonic()
    notebook = follow_link(name)
    notebook.run_all()
    print(f"\n{path.name}: {time.monotonic() - start:.0f} s")
    notebook.photograph(PICTURES / f"{path.stem}.png")
    assert notebook.faults() == []
    assert "ells" in packages(requests)
    if {"file": name} in CHAPTERS:
        assert packages(requests) & FOR_PLANNING == set()

    source = path.read_text("utf-8")
    stored = [cell for cell in json.loads(source)["cells"] if cell["cell_type"] == "code"]
    cells = notebook.code_cells()
    assert list(map(figures, cells)) == list(map(figures, stored))
    if "emscripten" not in source:  # Its samples are the same here, and so must its results be.
        assert list(map(texts, cells)) == list(map(texts, stored))


def figures(cell):
    return sum("image/png" in output.get("data", {}) for output in cell["outputs"])


SYMPY_IS_KEPT = """() => new Promise(resolve => {
    const opening = indexedDB.open("/ells-bytecode");
    opening.onsuccess = () => {
        const keys = opening.result.transaction("FILE_DATA").objectStore("FILE_DATA").getAllKeys();
        keys.onsuccess = () => resolve(keys.result.some(key => key.includes("/sympy/")));
    };
})"""

COUNT_COMPILED = """import sys
compiled = []
sys.addaudithook(lambda event, details: event == "compile" and compiled.append(details[1]))
import sympy
print(sum("/sympy/" in str(name) for name in compiled))
"""


def test_the_next_kernel_does_not_compile_a_package_again(reader, published):
    notebook = open_notebook(reader, published, "book/same.ipynb")
    notebook.edit("print('the same in both')", COUNT_COMPILED)
    assert int(shown(notebook)) > 100
    notebook.poll(lambda: notebook.tab.evaluate(SYMPY_IS_KEPT))
    notebook.reload()
    assert int(shown(notebook)) == 0


def test_an_edited_cell_fetches_the_planner_and_a_check_can_fail(follow_link, requests):
    notebook = follow_link("book/introduction")
    notebook.run_all()
    assert packages(requests) & FOR_PLANNING == set()
    solve = "print(ells.solve(ells.Problem([3, 4], ells.Tariff(unit=2))).cost)"
    notebook.edit("assert ", f"{solve}\nassert False and ")
    notebook.run_the_edited_cell()
    (edited,) = (cell for cell in notebook.code_cells() if "assert False" in cell["source"])
    assert texts(edited).endswith("14.0\n")
    (fault,) = notebook.faults()
    assert "AssertionError" in fault
    assert packages(requests) & FOR_PLANNING == {"ells_planner"}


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


@pytest.mark.parametrize("is_blocked", [False, True], ids=["service worker", "none"])
def test_a_file_with_the_examples_name_is_not_replaced(reader, follow_link, tmp_path, is_blocked):
    if is_blocked:  # As in a private window. Playwright's own blocking feigns success.
        reader.add_init_script("delete Navigator.prototype.serviceWorker")
    (tmp_path / "demand.csv").write_text("date,quince\n2026-03-02,30\n2026-03-03,40\n")
    notebook = follow_link("book/planning")
    notebook.drop(tmp_path / "demand.csv")
    notebook.edit('DEMAND_FILE = ""', 'DEMAND_FILE = "demand.csv"')
    notebook.run_all()
    assert notebook.faults() == []
    (cell,) = (
        cell for cell in notebook.code_cells() if cell["source"].startswith("plan_and_offer")
    )
    assert ("cannot see the files that you drop" in texts(cell)) == is_blocked
    assert ("quince" in texts(cell)) != is_blocked
    assert "bread" not in texts(cell)
    assert notebook.tab.locator(".jp-OutputArea a[download]").count() == (not is_blocked)


def test_an_open_tab_outlives_its_edition(reader, published, editions):
    notebook = open_notebook(reader, published, "book/changed.ipynb")
    assert shown(notebook) == "first notebook, first wheel\n"
    editions.publish("second")

    notebook.edit("import ells", "import ells\nells.solve")
    notebook.run_all()
    assert "choose Kernel → Restart Kernel" in notebook.faults()[0]
    notebook.restart_the_kernel()
    assert shown(notebook) == "first notebook, second wheel\n"

    with notebook.tab.expect_navigation():
        notebook.tab.get_by_role("button", name="Reload", exact=True).click()
    notebook.wait_until_open("changed.ipynb")
    assert shown(notebook) == "second notebook, second wheel\n"
    assert "ells.solve" in notebook.read("book/changed (your copy).ipynb")


def test_after_a_rebuild_make_serve_runs_the_new_wheel(reader, editions):
    editions.publish("first")
    with editions.make_serve() as address:
        for edition in ("first", "second"):
            editions.publish(edition)
            notebook = open_notebook(reader, address, "book/changed.ipynb")
            assert shown(notebook) == f"{edition} notebook, {edition} wheel\n"
            notebook.tab.close()

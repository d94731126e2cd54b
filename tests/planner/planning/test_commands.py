"""The commands, as a planner runs them."""

import csv
import json
import re
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

from ells import Plan, SolverError
from ells_planner.command import main
from ells_planner.output import files

# Milk: one order of 30 for 40 + 60 + 20 of holding. Tea: one order of 5 for 40 + 10.
DEMAND = "date,milk,tea\n2025-03-01,0,0\n2025-03-02,10,0\n2025-03-03,20,5\n"
PLAN = "plan demand.csv --setup 40 --unit 2 --holding 1 --lead-time 1 -j 1"
PROBLEM = {"demand": [0, 10, 20], "production": {"setup": 40, "unit": 2}, "holding": 1}


def costs(result):
    return {name: plan["cost"] for name, plan in json.loads(result.stdout)["items"].items()}


def words(text):
    return " ".join(text.split())


def test_the_readable_plan(write, run):
    write(DEMAND)
    shown = words(run(PLAN).stdout)
    assert "2 items planned over 3 days" in shown
    assert "Sat 2025-03-01 Sun 2025-03-02 30.00 2025-03-02 to 2025-03-03 - 100.00" in shown
    assert "Cost 120.00 = purchase 100.00 + holding 20.00 + backlog 0.00." in shown
    assert "Total cost 170.00. Proved optimal: 2 of 2." in shown


def test_the_readable_plan_shows_stock_waste_delay_and_units_paid_for(write, run):
    problem = {
        "demand": [4, 6, 5],
        "production": {"setup": 1, "minimum": 20, "truck": {"capacity": 8, "cost": 1}},
        **{"backlog": 1, "shelf_life": 2, "lead_time": 2},
        "initial_stock": [{"quantity": 7, "age": 1}, {"quantity": 2, "age": 5}],
        "receipts": [{"period": 2, "quantity": 1}],
    }
    write(json.dumps(problem), "p.json")
    shown = words(run("solve p.json").stdout)
    assert "in stock age 5 2.00 2.00 - nothing 2.00 - -" in shown
    assert "in stock age 1 7.00 7.00 - 1 3.00 - -" in shown
    assert "on its way 2 1.00 1.00 - 2 - - -" in shown
    assert "1 3 10.00 20.00 3 2 to 3 - 5.00 4.00" in shown


def test_a_plan_that_is_not_proved_optimal_says_so(write, run):
    write(json.dumps({**PROBLEM, "production": {"all_units": [[0, 3], [25, 2]]}}), "p.json")
    assert "Not proved optimal, but" in run("solve p.json --method consecutive --pieces 2").stdout


def test_json_is_all_that_goes_to_standard_output(write, run):
    write(json.dumps(PROBLEM), "p.json")
    printed = json.loads(run("solve p.json --json -o out.json").stdout)
    assert printed == json.loads(Path("out.json").read_text())
    assert (Plan.from_dict(printed).cost, printed["orders"]) == (120, [0, 30, 0])
    write("Title\n\n" + DEMAND)
    result = run(f"{PLAN} --json")
    assert costs(result) == {"milk": 120, "tea": 50} and "\nNote: " in result.stderr
    assert json.loads(result.stdout)["periods"] == ["2025-03-01", "2025-03-02", "2025-03-03"]


def test_csv_output(write, run):
    write(DEMAND)
    run(f"{PLAN} -o out.CSV")
    assert Path("out.CSV").read_text().splitlines() == [
        "item,placed,arrives,quantity,paid_for,loads,covers_from,covers_to,waste,late,cost",
        "milk,2025-03-01,2025-03-02,30,30,0,2025-03-02,2025-03-03,0,0,100",
        "tea,2025-03-02,2025-03-03,5,5,0,2025-03-03,2025-03-03,0,0,50",
    ]


def test_xlsx_output_has_dates_and_goes_on_past_a_full_sheet(write, run, monkeypatch):
    write(DEMAND)
    monkeypatch.setattr(files, "SHEET_ROWS", 2)
    run(f"{PLAN} -o out.xlsx")
    book = openpyxl.load_workbook("out.xlsx")
    assert list(book["Orders"].values)[1][:4] == (
        "milk",
        datetime(2025, 3, 1),
        datetime(2025, 3, 2),
        30,
    )
    assert list(book["Orders 2"].values)[1][0] == "tea"
    assert dict(zip(*book["Summary"].values, strict=True))["cost"] == 120


def test_a_name_stays_text_everywhere(write, run):
    names = ["=1+1", "@é $\\x$ \x1b[2J"]
    write(f"day,{','.join(names)}\n-Mon,1,1\n")
    shown = run("plan demand.csv --setup 1 --in-order -o out.csv --plot out.svg").stdout
    assert r"\x1b[2J" in shown and "=1+1" in Path("out.svg").read_text()
    rows = list(csv.reader(Path("out.csv").read_text("utf-8-sig").splitlines()))[1:]
    assert [row[:2] for row in rows] == [[f"'{name}", "'-Mon"] for name in names]
    run("plan demand.csv --setup 1 --in-order -o out.xlsx")
    for sheet in openpyxl.load_workbook("out.xlsx"):
        assert (sheet["A2"].value, sheet["A2"].data_type) == ("=1+1", "s")


@pytest.mark.parametrize("target", ["demand.csv", "./link.csv", "costs.json"])
def test_an_input_is_never_written_over(write, run, target):
    Path("link.csv").symlink_to(write(DEMAND))
    write("{}", "costs.json")
    assert "input file" in run(f"{PLAN} --costs costs.json -o {target}", 2).stderr
    assert (Path("demand.csv").read_text(), Path("costs.json").read_text()) == (DEMAND, "{}")


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.json"])
def test_a_failed_write_leaves_the_old_file_and_nothing_else(write, run, monkeypatch, name):
    def full(_):
        raise OSError(28, "No space left on device")

    write(DEMAND), write("old", name)
    monkeypatch.setattr(files.os, "fsync", full)
    assert f"{name}: No space left" in run(f"{PLAN} -o {name}", 2).stderr
    assert Path(name).read_text() == "old"
    assert {path.name for path in Path().iterdir()} == {"demand.csv", name}


def test_a_run_with_no_plan_leaves_the_old_output(write, run):
    write(DEMAND), write("old", "out.csv")
    assert "lead time of 3" in run(f"{PLAN} --lead-time 3 -o out.csv", 1).stderr
    assert Path("out.csv").read_text() == "old"


@pytest.mark.parametrize(
    ("cell", "status", "reason"), [("oops", 2, "cell C2 ('oops')"), ("9", 1, "no feasible plan")]
)
def test_one_bad_item_is_named_and_does_not_lose_the_others(write, run, cell, status, reason):
    write(DEMAND.replace("0,0\n", f"0,{cell}\n", 1))
    result = run(f"{PLAN} --json -o out.xlsx", status)
    assert costs(result) == {"milk": 120}
    assert reason in json.loads(result.stdout)["errors"]["tea"]
    assert "item 'tea'" in result.stderr and reason in result.stderr
    assert reason in list(openpyxl.load_workbook("out.xlsx")["Summary"].values)[2][-1]


def test_a_solver_that_gives_up_has_its_own_message_and_status(write, run, monkeypatch):
    def give_up(*_, **__):
        raise SolverError("no plan within the time limit")

    write(json.dumps(PROBLEM), "p.json")
    monkeypatch.setattr("ells_planner.command.flags.solve", give_up)
    assert "the solver gave up: no plan within" in run("solve p.json", 3).stderr


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("c.toml", "holding = 99\n[items.TEA]\nproduction = {setup = 7}\n"),
        ("c.json", '{"items": {"tea": {"production": {"setup": 7, "all_units": [[0, 2]]}}}}'),
        ("c.csv", "Item;Setup;Shelf life;Notes\ntea;7,0;4;loose\nmilk;;;\n"),
    ],
)
def test_an_item_overrides_a_flag_which_overrides_the_shared_costs(write, run, name, given):
    write(DEMAND), write(given, name)
    assert costs(run(f"{PLAN} --costs {name} --json")) == {"milk": 120, "tea": 17}


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("c.toml", "[items.tee]\nholding = 1\n", "did you mean 'tea'"),
        ("c.toml", "holdng = 1\n", "did you mean 'holding'"),
        ("c.toml", "setup = 1\n", "belongs under 'production'"),
        ("c.toml", "demand = [1]\n", "no 'demand'"),
        ("c.toml", "[items.tea]\nloss = 1.5\n", "item 'tea': loss: expected a number from 0 to 1"),
        ("c.csv", "item,setpu\ntea,1\n", "did you mean 'setup'"),
        ("c.csv", "item,loss\ntea,2%\n", "cell B2 ('2%') is not a number"),
        ("c.csv", "item,setup\ntea,1\nTea,2\n", "listed twice"),
    ],
)
def test_bad_costs_are_refused(write, run, name, given, message):
    write(DEMAND), write(given, name)
    assert message in run(f"{PLAN} --costs {name}", 2).stderr


def test_an_item_left_without_a_price_is_not_planned_for_free(write, run):
    write(DEMAND), write("item,setup\ntea,7\n", "c.csv")
    result = run("plan demand.csv --costs c.csv --json", 2)
    assert costs(result) == {"tea": 7} and "item 'milk'" in result.stderr


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--holding -1", "--holding: expected a finite number ≥ 0, got -1"),
        ("--setup nan", "--setup: expected a finite number"),
        ("--unit inf", "--unit: expected a finite number"),
        ("--loss 5", "--loss: expected a number from 0 to 1, got 5"),
        ("--shelf-life 0", "--shelf-life: expected a whole number ≥ 1"),
        ("--pieces 2", "goes with --method consecutive"),
        ("--item mikl", "did you mean 'milk'"),
        ("--costs absent.toml", "absent.toml: No such file"),
        ("-o absent/out.csv", "No such file"),
        ("-o out.doc", "ends in .csv or .xlsx or .json"),
        ("--encoding klingon", "unknown encoding"),
    ],
)
def test_a_bad_flag_is_refused(write, run, flags, message):
    write(DEMAND)
    result = run(f"{PLAN} {flags}", 2)
    assert message in result.stderr and not result.stdout


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"demand": [1, float("nan")]}, "demand, period 2"),
        ({"demand": [1, float("inf")]}, "demand, period 2"),
        ({"loss": [0, 0, 1.2]}, "loss, period 3: expected a number from 0 to 1, got 1.2"),
        ({"production": {"all_units": [[0, 2], [9, 3]]}}, "prices may not rise"),
    ],
)
def test_a_bad_problem_is_refused(write, run, change, message):
    write(json.dumps({**PROBLEM, **change}), "p.json")
    assert message in run("solve p.json", 2).stderr


def test_many_items_are_summed_up_and_chosen_by_name(write, run):
    write(",".join(f"item {k}" for k in range(30)) + "\n" + ",".join("1" * 30))
    shown = run("plan demand.csv --setup 2 -j 1").stdout
    assert "Total cost 60.00" in shown and "Place" not in shown
    assert "choose with --item" in run("plan demand.csv --setup 2 --plot p.png", 2).stderr
    assert costs(run("plan demand.csv --setup 2 --item 'ITEM 7' --json")) == {"item 7": 2}


def test_the_example_runs_as_it_says_and_writes_over_nothing(write, run):
    lines = re.findall(r"^  ells (.*)", run("example").stdout, re.MULTILINE)
    assert len(lines) == 3
    for line in lines:
        assert "Proved optimal" in run(line + " -j 1" * line.startswith("plan")).stdout
    assert Path("plan.png").read_bytes().startswith(b"\x89PNG")
    write("mine")
    run("example", 2)
    assert Path("demand.csv").read_text() == "mine"


def test_the_module_runs_in_parallel_and_minds_no_closed_pipe(write):
    write("a,b,c,d\n" + "1,2,3,4\n" * 2000)
    flags = "plan demand.csv --setup 1 --shelf-life 1 -j 2 --json -o out.csv"
    line = [sys.executable, "-m", "ells", *flags.split()]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read().splitlines()[1:], process.wait()) == ([], 141)
    assert len(Path("out.csv").read_text().splitlines()) == 1 + 4 * 2000


def test_the_examples_in_the_manual_open(write, run):
    manual = (Path(__file__).parents[3] / "book" / "reference" / "files.md").read_text("utf-8")
    *layouts, problem, shared, table = re.findall(r"```\w+\n(.*?)```", manual, re.DOTALL)
    write(problem, "p.json"), write(shared, "c.toml"), write(table, "c.csv")
    assert "Proved optimal" in run("solve p.json").stdout
    for layout in layouts:
        write(layout)
        for name in ("c.toml", "c.csv"):
            assert list(costs(run(f"plan demand.csv --costs {name} --json"))) == ["milk", "bread"]


def test_the_manual_lists_every_flag_and_no_other():
    pages = Path(__file__).parents[3] / "book" / "reference"
    manual = (pages / "cli.md").read_text("utf-8") + (pages / "demand.md").read_text("utf-8")
    flags = {name for c in (main, *main.commands.values()) for p in c.params for name in p.opts}
    assert set(re.findall(r"--[a-z][a-z-]+", manual)) == {f for f in flags if f[:2] == "--"} | {
        "--help"
    }

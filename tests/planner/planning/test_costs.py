"""Costs files: other systems' headings, and what is refused or pointed out."""

import json

import pytest
import xlsxwriter

DAYS = "date,a\n2025-03-03,5\n2025-03-04,5\n"
TIERS = "all_units = [[0, 2], [10, 1]]"
TRUCK = "truck = {capacity = 9, cost = 7}"


def problem_of(result):
    return json.loads(result.stdout)["items"]["a"]["problem"]


@pytest.mark.parametrize(
    ("heading", "key"),
    [
        ("Holding cost (€ a day)", "holding"),
        ("LeadTime", "lead_time"),
        ("Lead time days", "lead_time"),
        ("SHELF_LIFE (days)", "shelf_life"),
    ],
)
def test_a_heading_may_be_spelt_as_another_system_does(write, run, heading, key):
    (
        write(DAYS),
        write(f"SKU,Name,Supplier,UoM,Qty on hand,{heading}\na,Oats,Mill,kg,5,1\n", "c.csv"),
    )
    result = run("plan demand.csv --costs c.csv --setup 1 --json")
    assert problem_of(result)[key] == 1
    assert problem_of(result)["initial_stock"] == [{"quantity": 5, "age": 0}]
    assert "'Qty on hand' as initial_stock" in result.stderr


@pytest.mark.parametrize(
    ("headings", "cells", "message"),
    [
        ("holding (%)", "1", "cell B1 ('holding (%)') is a percentage"),
        ("loss %", "1", "as 0.02 for 2%"),
        ("shelf life (weeks)", "1", "counts in weeks"),
        ("shelf life in weeks", "1", "counts in weeks"),
        ("holding [€/unit/year]", "1", "counts in years"),
        ("on hand (days)", "1", "counts in time"),
        ("SafetyStockDays", "1", "counts in time"),
        ("setup days", "1", "unknown heading"),
        ("MOQ (cases),pack", "1,6", "counts in packs"),
        ("unit price (per box),pack", "1,6", "counts in packs"),
        ("on order", "1", "need their date"),
        (
            "closing stock,setpu",
            "1,1",
            "heading.\ncell C1 ('setpu') is an unknown heading; did you",
        ),
        ("on hand,opening stock", "1,1", "given twice, in cell B1"),
        ("unit", "kg", "a unit of measure is headed 'uom'"),
    ],
)
def test_a_column_that_would_be_misread_is_refused(write, run, headings, cells, message):
    write(DAYS), write(f"item,{headings}\na,{cells}\n", "c.csv")
    assert message in run("plan demand.csv --costs c.csv --setup 1", 2).stderr


@pytest.mark.parametrize(
    ("heading", "note"),
    [("lead time (working days)", "closed ones included"), ("unit (per box)", "the same packs")],
)
def test_a_column_that_may_be_misread_is_noted(write, run, heading, note):
    write(DAYS), write(f"item,{heading}\na,0\n", "c.csv")
    assert note in run("plan demand.csv --costs c.csv --setup 1").stderr


@pytest.mark.parametrize("space", [" ", "_", "-"])
def test_a_table_holds_a_calendar(write, run, space):
    write("date,a\n" + "".join(f"2026-03-0{day},1\n" for day in range(2, 7)))
    headings = "item,delivery days,order days,closed".replace(" ", space)
    write(f'{headings}\na,"mon,wed-thu","mon,wed-fri",2026-03-04\n', "c.csv")
    production = problem_of(run("plan demand.csv --costs c.csv --setup 1 --json"))["production"]
    assert [tariff is not None for tariff in production] == [True, False, False, True, False]


@pytest.mark.parametrize("cell", ["A2", "B2", "C2"])
def test_an_error_cell_in_a_costs_workbook_is_named(write, run, cell):
    write(DAYS)
    with xlsxwriter.Workbook("c.xlsx") as book:
        book.set_calc_mode("manual")
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["item", "setup", "receipts"])
        sheet.write_row("A2", ["a", 1, "1=5"])
        sheet.write_formula(cell, "=NA()", None, "#N/A")
    assert f"cell {cell} " in run("plan demand.csv --costs c.xlsx", 2).stderr


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("unit_price = 2", "belongs under 'production', as production = { unit = … }"),
        ("truck = 2", "belongs under 'production'"),
        ("production = { lead_time = 2 }", "belongs beside 'production'"),
        ("receipts = [{ period = 2025-03-03, quantity = 1 }]", "give 2025-03-03 as 'date'"),
        ("[items.b]", "lacks; did you mean 'a'?"),
        ("[items.butter]", "lacks. Correct or remove"),
    ],
)
def test_a_key_in_the_wrong_place_is_refused(write, run, given, message):
    write(DAYS), write(given, "c.toml")
    assert message in run("plan demand.csv --costs c.toml", 2).stderr


@pytest.mark.parametrize(
    ("shared", "own", "note", "cost"),
    [
        (TIERS, TRUCK, "pays nothing a unit", 7),
        (TRUCK, TIERS, "pays no freight", 10),
        (TIERS, f"{TRUCK}, unit = 1", "", 12),
    ],
)
def test_a_shared_price_that_is_dropped_is_noted(write, run, shared, own, note, cost):
    write("a\n5\n"), write(f"production = {{{shared}}}\nitems.a.production = {{{own}}}", "c.toml")
    result = run("plan demand.csv --costs c.toml --json")
    assert json.loads(result.stdout)["items"]["a"]["cost"] == cost
    assert note in result.stderr and bool(note) == ("item 'a' pays" in result.stderr)


def test_a_flag_that_no_item_uses_is_noted(write, run):
    write(DAYS), write("item,setup\na,1\n", "c.csv")
    message = run("plan demand.csv --costs c.csv --setup 9 --unit 1").stderr
    assert "--setup has no effect" in message and "--unit" not in message


@pytest.mark.parametrize(("backlog", "noted"), [({}, True), ({"backlog": 0}, False)])
def test_a_longest_delay_without_a_backlog_cost_is_noted(write, run, backlog, noted):
    costs = {"production": {"setup": 1}, "max_delay": 2, **backlog}
    write(DAYS), write(json.dumps(costs), "c.json")
    write(json.dumps({"demand": [1], **costs}), "p.json")
    for line in ("plan demand.csv --costs c.json --json", "solve p.json --json"):
        assert run(line).stderr.count("max_delay of 2 has no effect") == noted
        assert run(line.removesuffix(" --json")).output.count("has no effect") == noted

"""What a buyer gives on one morning, and is told. Demand is 10 a day from Monday 2 March 2026."""

import csv
import json
import re
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest

import ells

PLAN = "plan demand.csv --setup 5 --unit 1 -j 1"
LOTS = "item,on hand,expiry date\nmilk,30,2026-03-03\nmilk,20,2026-03-08\n"
WEEKLY = "date,milk\n2026-03-02,10\n2026-03-09,10\n2026-03-16,10\n"
NUMBERED = "week,milk\n14,10\n15,10\n16,10\n"


def days(count):
    return "date,milk\n" + "".join(f"2026-03-{2 + k:02},10\n" for k in range(count))


@pytest.fixture
def plan(write, run):
    """Return the plan for milk, with what was said on standard error under 'said'."""
    write(days(7))

    def plan(flags):
        result = run(f"{PLAN} {flags} --json")
        return json.loads(result.stdout)["items"]["milk"] | {"said": result.stderr}

    return plan


def words(text):
    return " ".join(text.split())


def order_list():
    return list(csv.DictReader(Path("out.csv").read_text().splitlines()))


def test_several_costs_files_all_apply(write, plan):
    write("item,pack,shelf_life\nmilk,12,3\n", "terms.csv")
    write("item,on hand\nmilk,25\n", "stock.csv")
    found = plan("--costs terms.csv --costs stock.csv")
    assert (sum(found["orders"]), found["cost"]) == (48, 58) and "again" not in found["said"]


@pytest.mark.parametrize(
    ("first", "second", "holding"),
    [
        ("holding = 1", "holding = 2", 2),
        ("items.milk.holding = 1", "items.MILK.holding = 2", 2),
        ("items.milk.holding = 1", "holding = 2", 1),
    ],
)
def test_a_key_in_two_files_is_noted(write, plan, first, second, holding):
    write(f"{first}\nitems.milk.production.minimum = 3", "a.toml"), write(second, "b.toml")
    found = plan("--costs a.toml --costs b.toml")
    assert found["problem"]["holding"] == holding and "b.toml gives holding again" in found["said"]
    assert found["problem"]["production"]["minimum"] == 3


def test_each_costs_file_is_checked_and_kept(write, run):
    write(days(2)), write("item,pack\nmilk,2\n", "a.csv"), write("item,on hand\nmikl,2\n", "b.csv")
    line = f"{PLAN} --costs a.csv --costs b.csv"
    assert "b.csv: the costs name the item 'mikl'" in run(line, 2).stderr
    assert "input file" in run(f"{line} -o a.csv", 2).stderr


def test_a_flag_given_twice_is_noted_unless_both_apply(write, run, plan):
    found = plan("--initial-stock 30 --initial-stock=20 --closed 3 --closed 4 --jobs 1")
    assert sum(found["orders"]) == 50
    assert re.findall(r"Note: (\S+) is given", found["said"]) == ["--jobs", "--initial-stock"]
    assert "the last, '20'" in found["said"]
    write('{"demand": [1], "production": {}}', "p.json")
    assert "--output is given 2 times" in run("solve p.json -o a.csv --output b.csv").stderr


@pytest.mark.parametrize(
    ("flags", "ordered", "note"),
    [
        (
            "--initial-stock 35 --safety-stock 15 --delivery-days thu --lead-time 1",
            50,
            "dips to 5.00 in period 3 (2026-03-04), below the safety stock of 15.00",
        ),
        (
            "--initial-stock 55 --max-stock 50",
            15,
            "to 55.00 in period 1 (2026-03-02), above the max_stock of 50.00",
        ),
    ],
)
def test_what_is_already_so_is_noted_everywhere(run, plan, flags, ordered, note):
    found = plan(f"{flags} -o out.xlsx")
    assert sum(found["orders"]) == ordered and note in found["said"]
    assert note in run(f"{PLAN} {flags}").stdout
    assert note in openpyxl.load_workbook("out.xlsx")["Summary"]["M2"].value
    (advice,) = ells.solve(ells.Problem.from_dict(found["problem"])).advice
    assert re.sub(r" \(.*\)", "", note) in advice


def test_limits_that_are_kept_need_no_note(plan):
    assert "Note" not in plan("--initial-stock 25 --safety-stock 15 --max-stock 50")["said"]


@pytest.mark.parametrize(
    ("start", "placed"), [("2026-03-02", ["04", "06", "11"]), ("2026-03-06", ["06", "11"])]
)
def test_monday_s_order_is_placed_on_friday(write, run, start, placed):
    write(days(14))
    line = f"{PLAN} --holding 0.05 --initial-stock 30 --lead-time 1 --order-days mon-fri"
    line += f" --delivery-days mon,thu --start {start}"
    shown = words(run(f"{line} -o out.csv").stdout)
    assert [row["placed"][-2:] for row in order_list()] == placed
    assert "Fri 2026-03-06 Mon 2026-03-09 30.00" in shown
    assert ("Cost 134.00" in shown) == shown.startswith("Nothing") == (start == "2026-03-02")


@pytest.mark.parametrize(
    "given",
    ["2026-03-02,2026-03-13", "'March 2, 2026; 13.03.2026'", "2026-03-01..2026-03-02,2026-03-13"],
)
def test_delivery_days_may_be_dates(write, plan, given):
    write(days(14))
    assert plan(f"--holding 0.05 --delivery-days {given}")["orders"] == [110, *[0] * 10, 30, 0, 0]


@pytest.mark.parametrize(
    ("demand", "given"), [(WEEKLY, "2026-03-02,2026-03-16"), (NUMBERED, "14,16")]
)
def test_delivery_days_name_longer_periods_as_the_file_does(write, plan, demand, given):
    write(demand)
    assert plan(f"--holding 1 --delivery-days {given}")["orders"] == [20, 0, 10]


@pytest.mark.parametrize(
    ("flags", "why"),
    [
        ("mon,2026-04-01", "no period from 2026-03-02 to 2026-03-08 is 2026-04-01"),
        ("mon,thu --start 2026-03-05", "no period from 2026-03-05 to 2026-03-08 is mon"),
        ("mon,thu --closed 2026-03-05", "delivery day thu is closed"),
        ("mon,thu --lead-time 1", "too late to order for the delivery day mon in period 1"),
        ("tue,thu --order-days wed", "too late to order for the delivery day tue in period 2"),
        ("2026-03-03,thu", "2026-03-03 is open, but the plan needs no new order then"),
    ],
)
def test_a_delivery_day_that_is_not_used_is_explained(plan, flags, why):
    assert why in plan(f"--initial-stock 30 --holding 0.01 --delivery-days {flags}")["said"]


@pytest.mark.parametrize("receipt", ["2026-03-02=70", "2026-03-02=10; 2026-03-05=5"])
def test_a_delivery_day_with_a_receipt_is_not_called_unused(plan, receipt):
    said = plan(f"--lead-time 1 --delivery-days mon,tue --receipts '{receipt}'")["said"]
    assert "delivery day mon" not in said
    assert ("delivery day tue is open" in said) == receipt.endswith("70")


def test_both_shortages_go_with_both_wastes(plan):
    # The 5 that must be left on the last night spoil, where a replay would sell them.
    said = plan("--initial-stock 70 --shelf-life 7 --safety-stock 5 --lost-sale 0.5")["said"]
    assert "The plan wastes 5.00 and leaves 5.00 unserved. Used oldest first," in said
    assert "the same goods waste 0.00 and leave 0.00 unserved." in said


def test_an_empty_lot_is_no_waste(write, plan):
    write("item,on hand,expiry\nmilk,0,2026-02-01\n", "c.csv")
    assert "waste" not in plan("--costs c.csv --shelf-life 7")["said"]


def test_both_wastes_are_given_where_they_differ(write, run, plan):
    write("initial_stock = [{ quantity = 30, age = 5 }]\nreceipts = '2026-03-03=60'", "c.toml")
    flags = "--costs c.toml --shelf-life 10 --holding 0.01"
    both = "The plan wastes 20.00. Used oldest first, the same goods waste 0.00."
    assert both in run(f"{PLAN} {flags}").stdout and both in plan(f"{flags} -o out.xlsx")["said"]
    assert openpyxl.load_workbook("out.xlsx")["Summary"]["M2"].value == both
    assert json.loads(run(f"{PLAN} {flags} --json").stdout)["notes"] == {"milk": [both]}
    assert "oldest" not in plan("--costs c.toml --shelf-life 7 --holding 0.01 --start 3")["said"]


@pytest.mark.parametrize("heading", ["expiry date", "Expires", "Best Before", "use-by"])
def test_lots_by_expiry(write, plan, heading):
    write(LOTS.replace("expiry date", heading), "c.csv")
    found = plan("--shelf-life 7 --costs c.csv")
    assert (sum(found["waste"]), sum(found["orders"])) == (10, 30)


@pytest.mark.parametrize(
    ("demand", "flags", "expiry", "age", "note"),
    [
        (days(7), "--start 2026-03-04", "2026-03-05", 7, ""),
        (days(2), "", "2026-03-06", 4, ""),
        (days(7), "", "46084", 7, ""),
        (days(7), "--date-order dmy", "04/03/2026", 6, ""),
        (days(7), "", "", 0, ""),
        (days(7), "", "2026-02-28", 10, "counts as waste"),
        (days(7), "--start 2026-03-04", "2026-03-03", 9, "counts as waste"),
        (days(7), "", "2026-03-11", 0, "only the shelf life"),
        (WEEKLY, "", "2026-03-15", 7, ""),
        (WEEKLY, "--start 2026-03-09", "2026-03-30", 5, ""),
        (NUMBERED, "--start 15", "18", 5, ""),
    ],
)
def test_an_expiry_gives_the_age(write, plan, demand, flags, expiry, age, note):
    write(demand), write(f"item,on hand,use by\nmilk,30,{expiry}\n", "c.csv")
    found = plan(f"--shelf-life 9 --costs c.csv {flags}")
    assert found["problem"]["initial_stock"] == [{"quantity": 30, "age": age}]
    assert note in found["said"] and bool(note) == ("stock that" in found["said"])


def test_lots_in_a_workbook_and_in_toml(write, plan):
    book = openpyxl.Workbook()
    book.active.append(["item", "batch", "on hand", "best before", "shelf life", "open orders"])
    book.active.append(["milk", "A1", 30, date(2026, 3, 3), 7, None])
    book.active.append(["Milk", "A2", 20, datetime(2026, 3, 8, 12), 7, "2026-03-06=5"])
    book.save("c.xlsx")
    lots = "{ quantity = 30, expiry = 2026-03-03 }, { quantity = 20, age = 0 }"
    write(f"initial_stock = [{lots}]\nshelf_life = 7\nreceipts = '2026-03-06=5'", "c.toml")
    assert plan("--costs c.xlsx")["problem"] == plan("--costs c.toml")["problem"]


@pytest.mark.parametrize(
    ("costs", "flags", "message"),
    [
        (LOTS, "", "give the shelf life of a fresh lot"),
        (LOTS.replace("2026-03-08", "soon"), "--shelf-life 7", "'milk', expiry: expected"),
        (LOTS.replace("2026-03-08", "08/03/2026"), "--shelf-life 7", "--date-order"),
        (LOTS.replace("20,", ","), "--shelf-life 7", "has no 'on hand'"),
        (LOTS.replace("20,", "-3,"), "--shelf-life 7", "add the 3 owed to the first demand"),
        ("item,on hand,expiry,pack\nmilk,1,,6\nmilk,2,,12\n", "", "pack as 6 and as 12"),
        ("item,on hand\nmilk,-3\n", "", "add the 3 owed to the first demand"),
        ("item,loss\nmilk,0\n", "--initial-stock -3", "add the 3 owed to the first demand"),
        ("item,loss\nmilk,0\n", "--delivery-days 1,4", "or dates, got '1'"),
        ("item,loss\nmilk,0\n", "--start 2026-03-01", "from 2026-03-02 to 2026-03-08"),
        ("item,loss\nmilk,0\n", "--start 2026-03-09", "from 2026-03-02 to 2026-03-08"),
    ],
)
def test_what_cannot_be_meant_is_refused(write, run, costs, flags, message):
    write(days(7)), write(costs, "c.csv")
    assert message in run(f"{PLAN} --costs c.csv {flags}", 2).stderr


def test_na_in_costs_is_an_empty_cell(write, plan):
    write("item,setup,pack,on hand,expiry\nmilk,NA,null,30,n/a\n", "c.csv")
    assert plan("--costs c.csv")["cost"] == 45


def test_full_width_digits_in_costs(write, plan):
    write("item,setup,unit\nmilk,5,１．１５\n", "c.csv")
    assert plan("--costs c.csv")["problem"]["production"]["unit"] == 1.15


def test_a_start_gives_the_problem_of_files_that_are_cut_by_hand(write, plan):
    def problem(skipped, flags):
        costs = {
            "production": [{"minimum": t} for t in range(7)][skipped:],
            "holding": [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7][skipped:],
            "loss": {"by_origin": [[i / 10] * (7 - i) for i in range(7)][skipped:]},
            "backlog": {"by_age": [1, 2, 3, 4, 5, 6, 7]},
            "safety_stock": list(range(7))[skipped:],
            "receipts": [{"period": 4 - skipped, "quantity": 7}],
            "items": {"milk": {"max_order": list(range(70, 77))[skipped:]}},
        }
        header, *rows = days(7).splitlines()
        write("\n".join([header, *rows[skipped:]])), write(json.dumps(costs), "c.json")
        calendar = "--closed 2026-03-06 --order-days mon-fri --lead-time 1 --receipt 2026-03-04=9"
        return plan(f"--costs c.json {calendar} {flags}")["problem"]

    assert problem(0, "--start 2026-03-04") == problem(2, "")


def test_a_start_cuts_the_costs_in_the_table_of_demand(write, run):
    write("period,demand,setup cost,holding cost\n1,9,1,1\n2,4,20,3\n3,5,30,1\n")
    printed = json.loads(run("plan demand.csv --start 2 --json").stdout)
    assert (printed["periods"], printed["items"]["demand"]["cost"]) == ([2, 3], 35)


def test_a_receipt_before_the_start_is_in_the_count(plan):
    found = plan("--start 2026-03-04 --receipt 2026-03-03=5 --receipt 2026-03-04=7")
    assert found["problem"]["receipts"] == [{"period": 1, "quantity": 7}]
    assert "2026-03-03 is before --start" in found["said"]


def test_a_start_within_a_week_is_refused_and_one_on_a_skipped_day_moves_on(write, run, plan):
    write(WEEKLY)
    assert "give 2026-03-09 or 2026-03-16" in run(f"{PLAN} --start 2026-03-11", 2).stderr
    write("date,milk\n2026-03-05,1\n2026-03-06,2\n2026-03-09,3\n")
    assert plan("--missing skip --start 2026-03-07")["orders"] == [3]


def test_every_output_leads_with_today_s_orders(write, run):
    write("date,milk,tea,eggs\n2026-03-02,0,0,9\n2026-03-03,0,10,0\n2026-03-04,4,0,0\n")
    line = f"{PLAN} --lead-time 1 --holding 1 --pack 6 -o out.xlsx"
    assert words(re.sub("--+", "", run(line, 1).stdout)).startswith(
        "To order today, Mon 2026-03-02: Item Quantity Packs Arrives Cost "
        "tea 12.00 2 Tue 2026-03-03 17.00 eggs no plan 2 items planned"
    )
    book = openpyxl.load_workbook("out.xlsx")
    assert book.active is book.worksheets[0] is book["Orders"]
    assert [(row[0].value, row[0].font.b) for row in book.active][1:] == [
        ("tea", True),
        ("milk", False),
    ]
    assert book.active["B2"].number_format == "ddd yyyy-mm-dd"
    assert [row[:2] for row in book["Today"].values][1:] == [
        ("tea", datetime(2026, 3, 2)),
        ("eggs", "no plan"),
    ]
    (order,) = json.loads(run(f"{line} --json", 1).stdout)["today"]
    assert (order["item"], order["arrives"], order["quantity"]) == ("tea", "2026-03-03", 12)


@pytest.mark.parametrize(("demand", "when"), [(WEEKLY, "2026-03-02"), (NUMBERED, "period 14")])
def test_longer_periods_have_no_today_and_no_weekday(write, run, demand, when):
    write(demand)
    shown = run(PLAN).stdout
    assert shown.startswith(f"To order now, in {when}:") and "Mon" not in shown


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_no_cell_has_float_noise(write, run, name):
    write("a\n5000.1\n4999.7\n")
    assert ells.solve(ells.Problem([5000.1, 4999.7], {}, pack=10_000)).leftover[0] != 0.2
    run(f"{PLAN} --pack 10000 --holding 0.1 -o {name}")
    if name == "out.csv":
        cells = list(order_list()[0].values())
    else:
        cells = [str(c) for sheet in openpyxl.load_workbook(name) for r in sheet.values for c in r]
    assert "0.2" in cells and not re.search(r"\.\d{3}", " ".join(cells))


@pytest.mark.parametrize(
    ("costs", "flags", "offered", "withheld"),
    [
        ("item,shelf life\nmilk,2\n", "--delivery-days mon", "its shelf_life in the", "--shelf"),
        (LOTS, "--shelf-life 7 --lead-time 6", "shorten --lead-time", "shelf"),
        ("item,loss\nmilk,0\n", "--lead-time 1 --order-days sun,tue", "--lost-sale", "--lead"),
        ("item,minimum\nmilk,50\n", "--pack 1 --max-stock 20", "tariff's minimum", "--min-order"),
    ],
)
def test_a_remedy_is_one_that_can_work(write, run, costs, flags, offered, withheld):
    write(days(7)), write(costs, "c.csv")
    _, remedies = run(f"{PLAN} --costs c.csv {flags}", 1).stderr.split("To allow it")
    assert offered in remedies and withheld not in remedies


def test_a_quantity_that_is_not_round_keeps_its_digits(write, run):
    """Over a long horizon, a figure that merely lies near a round one is no noise."""
    write("day,milk\n" + "".join(f"{t},{50 + t % 7}\n" for t in range(1, 401)))
    result = run(f"{PLAN} --loss 0.01 --holding 0.02 --json -o orders.csv")
    orders = [x for x in json.loads(result.stdout)["items"]["milk"]["orders"] if x]
    with open("orders.csv", encoding="utf-8-sig") as file:
        written = [float(row["quantity"]) for row in csv.DictReader(file)]
    assert written == pytest.approx(orders, rel=1e-11, abs=0)

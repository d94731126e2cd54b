"""A supplier's rules from flags, files and tables, and the order list that they give."""

import csv
import json
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

import ells


def order_list():
    return list(csv.DictReader(Path("out.csv").read_text().splitlines()))


def sheet(name):
    header, *rows = CalamineWorkbook.from_path("out.xlsx").get_sheet_by_name(name).to_python()
    return [dict(zip(header, row, strict=True)) for row in rows]


@pytest.mark.parametrize("given_as", ["flags", "c.toml", "c.csv"])
@pytest.mark.parametrize(
    ("demand", "keys", "cost"),
    [
        ([20, 0, 0, 0, 0, 80], "setup=5 unit=1 holding=0.3 min_order=100", 225),
        ([40, 0, 30], "setup=1 unit=2 holding=0.1 pack=12", 147.8),
        ([10, 10, 60, 10], "setup=40 unit=0 holding=0.5 max_order=35", 147.5),
        ([10] * 8, "setup=20 unit=0 holding=1 safety_stock=5", 160),
        ([10] * 8, "setup=40 unit=0 holding=0.1 max_stock=25", 164),
        ([10] * 8, "setup=20 unit=0 holding=1 lead_time=3 initial_stock=20 lost_sale=5", 140),
    ],
)
def test_each_key_is_a_flag_a_key_and_a_column(write, run, given_as, demand, keys, cost):
    write("\n".join(map(str, ["tea", *demand])))
    setup, unit, *others = keys.split()
    names, values = zip(*(pair.split("=") for pair in keys.split()), strict=True)
    write("\n".join([f"production = {{ {setup}, {unit} }}", *others]), "c.toml")
    write(f"item,{','.join(names)}\ntea,{','.join(values)}\n", "c.csv")
    flags = f"--costs {given_as}"
    if given_as == "flags":
        flags = " ".join(f"--{pair.replace('_', '-')}" for pair in keys.split())
    plan = json.loads(run(f"plan demand.csv {flags} --json").stdout)["items"]["tea"]
    assert (plan["cost"], plan["status"]) == (pytest.approx(cost), "optimal")


def test_moq_and_on_hand_are_a_least_order_and_opening_stock(write, run):
    write("date,flour\n" + "".join(f"2026-03-0{day},10\n" for day in range(2, 10)))
    write("item,setup,unit,MOQ,lead time,on hand\nflour,20,1,80,1,10\n", "c.csv")
    run("plan demand.csv --costs c.csv -o out.csv")
    (order,) = order_list()
    assert (order["arrives"], order["quantity"], order["leftover"]) == ("2026-03-03", "80", "10")


def test_packs_waste_leftovers_and_lost_sales_are_shown_everywhere(write, run):
    # Monday cannot be reached. A crate on Tuesday wastes 4, and one on Thursday leaves 9.
    write("date,bread\n2026-03-02,3\n2026-03-03,12\n2026-03-04,8\n2026-03-05,15\n")
    line = "plan demand.csv --unit 1 --pack 24 --shelf-life 2 --lead-time 1 --lost-sale 9"
    line += " --holding 0.01"
    shown = " ".join(run(f"{line} -o out.csv").stdout.split())
    assert "Quantity Packs Covers Waste Left over" in shown
    assert "4.00 wasted, 0.00 late, 3.00 lost, 9.00 left over" in shown
    run(f"{line} -o out.xlsx")
    columns = ("quantity", "packs", "waste", "leftover", "lost")
    for rows in (order_list(), sheet("Orders")):
        assert list(rows[0])[:11] == ["item", *ells.Order._fields]
        figures = [[float(row[column]) for column in columns] for row in rows]
        assert figures == [[24, 1, 4, 0, 3], [24, 1, 0, 9, 0]]
    (summary,) = sheet("Summary")
    assert [summary[key] for key in ("waste", "leftover", "lost", "lost_sale")] == [4, 9, 3, 27]
    (lost,) = sheet("Lost sales")
    assert (str(lost["period"]), lost["lost"]) == ("2026-03-02", 3)


def test_an_item_with_no_order_and_an_order_that_serves_nothing_are_written(write, run):
    write("a,b\n5,0\n"), write("item,lost_sale,safety_stock\na,1,\nb,,3\n", "c.csv")
    shown = run("plan demand.csv --costs c.csv --unit 2 -o out.csv").stdout
    assert "Left over  Late  Lost" in shown
    (order,) = order_list()
    assert (order["item"], order["covers_from"], order["leftover"]) == ("b", "", "3")


def test_the_order_just_advised_can_be_entered_as_a_receipt(write, run):
    write("date,a\n" + "".join(f"2026-03-0{day},10\n" for day in range(2, 8)))
    line = "plan demand.csv --setup 9 --holding 1 --lead-time 2 --initial-stock 20 -o out.csv"
    run(line)
    first, *rest = order_list()
    run(f"{line} --receipt {first['arrives']}={first['quantity']}")
    assert order_list() == rest and rest


@pytest.mark.parametrize(
    ("tariff", "key"),
    [("unit = 1, minimum = 9", "min_order"), ("truck = { capacity = 9, cost = 1 }", "pack")],
)
@pytest.mark.parametrize("flags", ["", "--json", "-o out.csv"])
def test_units_that_are_paid_for_and_dropped_are_always_told_of(write, run, tariff, key, flags):
    write("a,b\n4,9\n"), write(f"production = {{ {tariff} }}", "c.toml")
    result = run(f"plan demand.csv --costs c.toml -j 1 {flags}")
    told = result.stderr if flags else result.stdout
    assert told.count(f"give {key}") == 1


def test_the_example_gives_the_baker_whole_crates(write, run):
    run("example")
    result = run("plan demand.csv --costs costs.toml -j 1 -o out.csv")
    loaves = [float(row["quantity"]) for row in order_list() if row["item"] == "bread"]
    assert sum(loaves) >= 904 and all(count % 24 == 0 for count in loaves)
    assert "Note" not in result.output


def test_gap_and_time_limit_reach_the_solver(write, run, monkeypatch):
    gaps, solve = [], ells.solve

    def watched(*arguments, **how):
        gaps.append((how["gap"], how["time_limit"]))
        return solve(*arguments, **how)

    monkeypatch.setattr("ells_planner.command.flags.solve", watched)
    monkeypatch.setattr("ells_planner.batch.many.solve", watched)
    write("a\n1\n"), write('{"demand": [1], "production": {}}', "p.json")
    run("plan demand.csv --gap 0.1"), run("solve p.json --gap 0.2 --time-limit 60")
    ells.solve_many({"a": ells.read_problem("p.json")}, gap=0.3)
    assert gaps == [(0.1, None), (0.2, 60), (0.3, None)]
    assert "--gap: expected a number from 0 to 1" in run("solve p.json --gap 2", 2).stderr


def test_items_that_share_their_costs_get_the_plans_that_they_would_alone(write, run):
    write("a,b,c,d\n9,0,1,30\n2,7,1,1\n8,7,50,2\n"), write("item,setup\nc,3\n", "c.csv")
    line = "plan demand.csv --costs c.csv --setup 9 --holding 1 --loss 0.1 -j 1 --json"
    together = json.loads(run(line).stdout)["items"]
    for name in "abcd":
        assert json.loads(run(f"{line} --item {name}").stdout)["items"] == {name: together[name]}


def test_a_rule_that_stands_in_the_way_is_named_once_by_its_flag(write, run):
    write("date,a\n2026-03-02,5\n2026-03-03,50\n")
    message = run("plan demand.csv --setup 1 --max-order 20", 1).stderr
    assert "(2026-03-03)" in message and "raise --max-order" in message
    assert "max_order" not in message
    write('{"demand": [5, 50], "production": {}, "max_order": 20}', "p.json")
    assert "raise 'max_order'" in run("solve p.json", 1).stderr

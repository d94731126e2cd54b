"""A buyer's week, by the planning chapter's daily routine, and that chapter's own-file cell."""

import json
import random
import re
import sys
from datetime import date, timedelta
from pathlib import Path

import pytest

import ells

CHAPTER = json.loads((Path(__file__).parents[3] / "book/planning.ipynb").read_text("utf-8"))
CELLS = ["".join(cell["source"]) for cell in CHAPTER["cells"] if cell["cell_type"] == "code"]
MONDAY = date(2025, 3, 3)


def from_the_chapter(pattern):
    return re.search(pattern, "\n".join(CELLS), re.DOTALL)[1]


def stock_count(lots, on_order):
    receipts = "; ".join(f"{day}={quantity}" for day, quantity in on_order.items())
    rows = [f"milk,{quantity},{expiry}," for expiry, quantity in lots.items()] or ["milk,0,,"]
    rows[0] += receipts
    return "\n".join(["item,on hand,expiry,receipts", *rows])


@pytest.mark.parametrize("error", [-0.2, 0.2, 1, 2, 3], ids=str)
def test_every_morning_has_a_plan_whose_orders_can_be_sent(write, run, error):
    """Sales miss the forecast by a fifth each day, or by up to that with `error` as a seed."""
    run("example")
    write(from_the_chapter(r'terms = """\\\n(.*?)"""'), "terms.toml")
    routine = from_the_chapter(r'routine = "ells (.*?)"')
    forecast, chance = ells.read_demand("demand.csv").items["milk"], random.Random(error)
    lots, on_order = {MONDAY + timedelta(2): 45}, {MONDAY: 84}
    sent, short = {}, 0
    for k in range(8):
        today = MONDAY + timedelta(k)
        write(stock_count(lots, on_order), "stock.csv")
        shown = run(f"{routine} --start {today}").stdout
        assert f"order today, {today:%a} {today}" in shown.splitlines()[0]
        first_table = shown.split("\n\n")[0]
        for quantity, day in re.findall(r"^milk +([\d.]+) +\d+ +\w+ (\S+)", first_table, re.M):
            arrives = date.fromisoformat(day)
            assert float(quantity) % 12 == 0 and arrives not in on_order
            on_order[arrives] = int(float(quantity))
            sent[f"{today:%a}"] = f"{arrives:%a}"

        if today in on_order:
            lots[today + timedelta(5)] = on_order.pop(today)
        # Only yesterday's slow sales can overfill the room.
        assert sum(lots.values()) <= 300 + 0.2 * forecast[k - 1]
        miss = error if error < 1 else chance.uniform(-0.2, 0.2)
        wanted = round(forecast[k] * (1 + miss))
        for expiry in sorted(lots):
            sold = min(wanted, lots[expiry])
            lots[expiry], wanted = lots[expiry] - sold, wanted - sold
        short += wanted
        lots = {expiry: left for expiry, left in lots.items() if left and expiry > today}
    assert short == 0
    assert sent and sent.items() <= {"Tue": "Wed", "Thu": "Fri", "Fri": "Mon"}.items()


@pytest.fixture
def offer(write, capsys):
    """Run the chapter's cell for a reader's own file, and return what it prints."""
    names = {}
    exec(next(cell for cell in CELLS if "def plan_and_offer" in cell), names)

    def offer(demand_file, *costs_files):
        names["plan_and_offer"](demand_file, list(costs_files), "--setup 1 -j 1", "orders.csv")
        return capsys.readouterr().out

    yield offer
    names["scratch"].cleanup()


def test_the_chapter_never_plans_the_example_for_a_file_that_is_named(write, offer):
    assert "berries" in offer("")
    assert offer("demand.csv").startswith("Nothing is planned")
    write("oats\n5\n")
    assert "oats" in offer("demand.csv") and "berries" not in offer("demand.csv")
    assert "no file 'costs.toml'" in offer("demand.csv", "costs.toml")


def test_the_chapter_says_if_the_browser_s_files_are_out_of_sight(offer, monkeypatch):
    assert "cannot see" not in offer("demand.csv")
    monkeypatch.setitem(sys.modules, "pyodide", sys)
    assert "cannot see the files that you drop" in offer("demand.csv")

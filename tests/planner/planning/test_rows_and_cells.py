"""Choosing rows by a status, and cells that hold no number.

In each table, `` / `` stands for a new line, and D2 for 2026-03-02.
"""

import re
from typing import get_args, get_type_hints

import pytest
from planning.tables import PLAN, as_csv, commands, demands

from ells import InputError, read_demand
from ells_planner.reading_options import CHOICES

pytestmark = pytest.mark.filterwarnings("ignore::ells_planner.notes.Note")

ORDERS = "date,item,qty,status / D2,milk,10,Shipped / D3,milk,40,Cancelled / D4,milk,12,Shipped"
SHOPS = (
    "date,item,qty,status,shop / D2,a,1,paid,N / D2,a,2,open,N / D2,a,4,void,N / D2,a,8,paid,S"
    " / D3,a,16,paid,N / D2,b,32,paid,N / D3,b,64,void,N"
)


@pytest.fixture
def table(write):
    return lambda text: write(as_csv(text))


@pytest.mark.parametrize(
    ("text", "totals", "where", "expected"),
    [
        (ORDERS, "Shipped 22, Cancelled 40", "status=shipped", {"milk": [10, 0, 12]}),
        (
            "日付,商品,数量,状態 / D2,牛乳,10,出荷 / D3,牛乳,5,出荷 / D4,牛乳,40,取消",
            "出荷 15, 取消 40",
            "状態=出荷",
            {"牛乳": [10, 5]},
        ),
        (
            "Datum,Artikel,Menge,storniert / D2,a,10,0 / D3,a,5,0 / D4,a,40,1",
            "0 15, 1 40",
            "D=0",
            {"a": [10, 5]},
        ),
        (
            "date,a,b,why / D2,1,2, / D3,4,8,test",
            "(empty) 3, test 12",
            "why=",
            {"a": [1], "b": [2]},
        ),
        ("item,state,Jan,Feb / a,on,1,2 / b,off,4,8", "on 3, off 12", "state=on", {"a": [1, 2]}),
        ("date,a,stan / D2,1,NA / D3,2,x / D4,4,x", "NA 1, x 6", "stan=x", {"a": [2, 4]}),
        ("date,a,stan / D2,1,x  / D3,2,x / D4,4,y", "x 3, y 4", "stan=x", {"a": [1, 2]}),
        ("date,qty,x=y / D2,1,a=b / D3,2,c", "a=b 1, c 2", "C=a=b", {"qty": [1]}),
    ],
)
def test_an_unread_column_gets_its_totals_and_selects(table, run, text, totals, where, expected):
    table(text)
    assert re.search(f"{re.escape(totals)}; give --where", run(PLAN).stderr)
    result = run(f"{PLAN} --where {where}")
    assert demands(result) == expected and "give --where" not in result.stderr


def test_values_of_one_column_are_choices_and_columns_must_all_match(table, run):
    table(SHOPS)
    result = run(f"{PLAN} --where status=paid --where status=open --where shop=N --repeated sum")
    assert demands(result) == {"a": [3, 16], "b": [32, 0]}
    assert "--where leaves out 'void' under 'status'" in result.stderr
    assert "--where leaves it no row" in result.stderr


def test_a_column_that_selects_is_no_item(table):
    path = table("pvm,kauppa,pulla / D2,1,4 / D2,2,9 / D3,1,5 / D3,2,7")
    assert list(read_demand(path, where="kauppa=2").items) == ["pulla"]
    path = table("date,StockCode,qty / D2,A1,4 / D2,B2,9")
    assert list(read_demand(path, where=["StockCode=B2"]).items) == ["B2"]


def test_a_column_headed_as_the_demand_stays_so_when_it_selects(table):
    path = table("date,item,qty,zone / D2,a,10,1 / D3,a,4,2")
    assert read_demand(path, where="qty=10").items["a"].tolist() == [10]


def test_a_row_of_returns_is_no_demand_in_the_across_layout(table, run):
    table("item,type,Jan,Feb / mug,Sale,12,5 / mug,Return,2,1")
    (command,) = commands(run(f"{PLAN} --repeated sum", 2))
    assert demands(run(command)) == {"mug": [10, 4]}


def test_the_keywords_have_the_choices_of_the_flags():
    hints = get_type_hints(read_demand)
    assert {name: get_args(get_args(hints[name])[0]) for name in CHOICES} == CHOICES


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("status", "COLUMN=VALUE"),
        ("state=paid", "there is no column 'state'"),
        ("status=payed", "no row has 'payed' under 'status', only 'paid', 'open', 'void'"),
        (["status=void", "shop=S"], "no row has these values under all of 'status', 'shop'"),
        (7, "where: expected a text"),
    ],
)
def test_a_bad_condition_is_refused(table, where, message):
    with pytest.raises(InputError, match=message):
        read_demand(table(SHOPS), where=where)


@pytest.mark.parametrize("word", ["NA", "n/a", "N/A", "null", "NULL", "NaN", "None", "-"])
def test_among_figures_these_are_empty_cells(table, run, word):
    table(f"pvm,NA,b / D2,80,{word} / D3,{word},{word} / D4,75,{word} / D5,1,2")
    (command,) = commands(run(PLAN, 2))
    assert demands(run(command)) == {"NA": [80, 0, 75, 1], "b": [0, 0, 0, 2]}


def test_an_item_may_be_named_as_an_empty_cell_is(table):
    assert list(read_demand(table("date,item,qty / D2,NA,1"), empty="zero").items) == ["NA"]


@pytest.mark.parametrize("word", ["closed", "k.A.", "нет", "休", "#N/A", "s/o"])
def test_any_other_word_is_refused_with_a_flag_that_reads_it(table, run, word):
    table(f"date,item,qty / D2,a,80 / D3,a,{word} / D4,a,75")
    (flag,) = re.findall("--as-zero '.*?'", run(f"{PLAN} --empty zero", 2).stderr)[:1]
    assert demands(run(f"{PLAN} {flag}")) == {"a": [80, 0, 75]}


def test_a_number_may_stand_for_no_demand(table):
    assert read_demand(table("t,a / 1,999 / 2,5"), as_zero="999").items["a"].tolist() == [0, 5]


@pytest.mark.parametrize(
    ("row", "way_on", "mended"),
    [
        ("D3,a,12 kg", "write a plain number there", "D3,a,12"),
        ("D3,a,1e999", "correct it", "D3,a,12"),
        ("D3,,12", "write a name there", "D3,a,12"),
        ("NA,a,12", "Correct it", "D3,a,12"),
    ],
)
def test_a_cell_that_no_flag_reads_is_refused_with_what_to_do(table, row, way_on, mended):
    with pytest.raises(InputError, match=f"cell [ABC]3 .*{way_on}"):
        read_demand(table(f"date,item,qty / D2,a,1 / {row} / D4,a,2"))
    demand = read_demand(table(f"date,item,qty / D2,a,1 / {mended} / D4,a,2"))
    assert demand.items["a"].tolist() == [1, 12, 2]

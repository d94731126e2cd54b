"""Tables that could be read the wrong way round, on the wrong calendar or from the wrong column.

In each table, `` / `` stands for a new line.
"""

import warnings
from datetime import date

import openpyxl
import pytest

from ells import InputError, read_demand

pytestmark = pytest.mark.filterwarnings("ignore::ells_planner.notes.Note")

DAYS = "2025-03-03,2025-03-04,2025-03-05"
MONTHS = "2025-01-01,2025-02-01,2025-03-01"
NEW_YEAR = "2024-12-16,2024-12-23,2024-12-30"


@pytest.fixture
def read(write):
    """Return a table's items, its periods with commas between them, and its step."""

    def read(table, **options):
        demand = read_demand(write(table.replace(" / ", "\n")), **options)
        items = {name: values.tolist() for name, values in demand.items.items()}
        return items, ",".join(map(str, demand.periods)), demand.step

    return read


@pytest.mark.parametrize("names", [("1001", "1005"), ("vanilla", "mint")])
@pytest.mark.parametrize(
    ("header", "periods", "step"),
    [
        (f"Code,{DAYS}", DAYS, "day"),
        (f",{DAYS}", DAYS, "day"),
        (f"date,{DAYS}", DAYS, "day"),
        (f",{DAYS} / ,Mon,Tue,Wed", DAYS, "day"),
        (f",{DAYS} / item,Mon,Tue,Wed", DAYS, "day"),
        (f"date,{DAYS} / day,Mon,Tue,Wed", DAYS, "day"),
        (f",Mon,Tue,Wed / Code,{DAYS}", DAYS, "day"),
        ("EAN,Week 1,Week 2,Week 3", "1,2,3", "period"),
        ("EAN,W1,W2,W3", "1,2,3", "period"),
        ("Flavour,Jan,Feb,Mar", "Jan,Feb,Mar", "month"),
        ("item,Nov,Dec,Jan", "Nov,Dec,Jan", "month"),
        ("Products,Jan-25,Feb-25,Mar-25", MONTHS, "month"),
        ("Flavour,3-Mar,4-Mar,5-Mar", "3 Mar,4 Mar,5 Mar", "day"),
        (",Mon,Tue,Wed", "Mon,Tue,Wed", "day"),
        ("Sorte,Sa,So,Mo", "Sa,So,Mo", "day"),
        ("Flavour,Q3,Q4,Q1", "Q3,Q4,Q1", "quarter"),
    ],
)
def test_a_header_of_periods_makes_each_row_an_item(read, names, header, periods, step):
    a, b = names
    expected = {a: [10, 20, 30], b: [1, 2, 3]}
    assert read(f"{header} / {a},10,20,30 / {b},1,2,3") == (expected, periods, step)


def test_date_cells_in_a_header_make_each_row_an_item(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Code", date(2025, 3, 3), date(2025, 3, 4)], [1001, 10, 20], [1005, 1, 2]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    items = read_demand(tmp_path / "a.xlsx").items
    assert {name: list(row) for name, row in items.items()} == {"1001": [10, 20], "1005": [1, 2]}


@pytest.mark.parametrize(
    ("heading", "cells", "periods", "step"),
    [
        ("year,week", "2024,51|2024,52|2025,1", NEW_YEAR, "week"),
        ("year,month", "2024,Dec|2025,Jan|2025,Feb", "2024-12-01,2025-01-01,2025-02-01", "month"),
        (
            "year,month,day",
            "2025,2,28|2025,3,1|2025,3,2",
            "2025-02-28,2025-03-01,2025-03-02",
            "day",
        ),
        ("year,week", "2025,51|2025,52|2025,53", "51,52,53", "period"),
        ("week", "202451|202452|202501", NEW_YEAR, "week"),
        ("period", "202451|202452|202501", NEW_YEAR, "week"),
        ("Uke", "202451|202452|202501", NEW_YEAR, "week"),
        ("Fecha", "2024-50|2024-51|2024-52", "2024-12-09,2024-12-16,2024-12-23", "week"),
        ("KW", "51/2024|52/2024|1/2025", NEW_YEAR, "week"),
        ("period", "202411|202412|202501", "2024-11-01,2024-12-01,2025-01-01", "month"),
        ("period", "10|11|12", "10,11,12", "period"),
        ("Dato", "20250303|20250304|20250305", DAYS, "day"),
        ("When", "45719|45720|45721", DAYS, "day"),
        ("Monat/Jahr", "01.2025|02.2025|03.2025", MONTHS, "month"),
        ("month", "1/2025|2/2025|3/2025", MONTHS, "month"),
        ("month", "Jan-25|Feb-25|Mar-25", MONTHS, "month"),
        ("x", "Dec-24|Jan-25|Feb-25", "2024-12-01,2025-01-01,2025-02-01", "month"),
        ("x", "24-Dec|25-Jan|25-Feb", "2024-12-01,2025-01-01,2025-02-01", "month"),
        ("date", "24-Mar|25-Mar|26-Mar", "24 Mar,25 Mar,26 Mar", "day"),
        ("date", "Jan-30|Jan-31|Feb-01", "30 Jan,31 Jan,1 Feb", "day"),
        ("date", "31-Dec|1-Jan|2-Jan", "31 Dec,1 Jan,2 Jan", "day"),
        ("date", "28-Feb|1-Mar|2-Mar", "28 Feb,1 Mar,2 Mar", "day"),
        ("date", "28-Feb|29-Feb|1-Mar", "28 Feb,29 Feb,1 Mar", "day"),
        ("date", "19-Feb|26-Feb|4-Mar", "19 Feb,26 Feb,4 Mar", "week"),
        ("Datum", "Mo 03.03.2025|Di 04.03.2025|Mi 05.03.2025", DAYS, "day"),
        ("month", "Dec|Jan|Feb", "Dec,Jan,Feb", "month"),
        ("Tag", "Do 13.03.2025|Fr 14.03.2025|Sa 15.03.2025", DAYS.replace("-03-0", "-03-1"), "day"),
    ],
)
@pytest.mark.parametrize("order", [(0, 1, 2), (2, 0, 1), (2, 1, 0)])
def test_the_periods_are_found_and_sorted(read, heading, cells, periods, step, order):
    rows = [f"{cells.split('|')[k]},{10 * k}" for k in order]
    assert read(" / ".join([f"{heading},a", *rows])) == ({"a": [0, 10, 20]}, periods, step)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("period,1,2,3 / demand,10,20,30", {"demand": [10, 20, 30]}),
        ("week,1,2,3 / milk,10,20,30", {"milk": [10, 20, 30]}),
        ("Jan,Feb,Mar / 10,20,30", {"demand": [10, 20, 30]}),
        ("Code,Colour,Size,Jan,Feb / 7,red,big,1,2", {"7": [1, 2]}),
        ("week,1,2,3 / 1,10,20,30", {"1": [10], "2": [20], "3": [30]}),
        ("P1,P2,P3 / 1,2,3 / 4,5,6", {"P1": [1, 4], "P2": [2, 5], "P3": [3, 6]}),
        ("date,April,May / 2025-03-03,1,2", {"April": [1], "May": [2]}),
        ("week,Mars,sundae / 1,1,2", {"Mars": [1], "sundae": [2]}),
        ("week,X,Y / 1,1,2", {"X": [1], "Y": [2]}),
        ("week,Qty (a),Qty (b) / 1,1,2", {"Qty (a)": [1], "Qty (b)": [2]}),
        ("week,Value,Plain,Best / 1,1,2,3", {"Value": [1], "Plain": [2], "Best": [3]}),
        (
            "a,b / 45001,1 / 45003,2 / 45001,3 / 45002,4",
            {"a": [45001, 45003, 45001, 45002], "b": [1, 2, 3, 4]},
        ),
        ("a,b / 45719,1 / 46300,2", {"a": [45719, 46300], "b": [1, 2]}),
        ("t,a,b,Total 0% / 1,1,2,3 / 2,1,2,4", {"a": [1, 1], "b": [2, 2], "Total 0%": [3, 4]}),
        ("date,quantity,rain / 2025-03-03,4,9", {"quantity": [4]}),
        ("item,price,Jan,Feb,Total / a,9,1,2,3", {"a": [1, 2]}),
        ("Date,Product,Units Ordered,Sales / 2025-03-03,a,4,9", {"a": [4]}),
        ("date,store,sales / 2025-03-03,7,9", {"sales": [9]}),
        ("date,qty,price / 2025-03-03,4,9", {"qty": [4]}),
        ("date,item,quantity,value,weight / 2025-03-03,a,4,9,2", {"a": [4]}),
        ("date,item,sales,colour / 2025-03-03,a,4,red", {"a": [4]}),
        ("date,item,demand,expiry date / 2025-03-03,a,4,2025-04-01", {"a": [4]}),
        ("week start,week end,item,sales / 2025-03-03,2025-03-09,a,4", {"a": [4]}),
        ("period demand / 1 100 / 2 250 / 3 300", {"demand": [100, 250, 300]}),
        ("milk  tea / 10  20 / 11  21", {"milk": [10, 11], "tea": [20, 21]}),
        ("Daily demand / 1 100 / 2 250", {"Daily demand": [1100, 2250]}),
        ("whole milk / 1 100 / 2 250 / 900", {"whole milk": [1100, 2250, 900]}),
    ],
)
def test_an_ordinary_table_needs_no_option(read, table, expected):
    assert read(table)[0] == expected


YEARS = "year,week,a / 2024,50,10 / 2024,51,20 / 2025,2,30 / 2025,3,40"
SEASONS = ",spring,summer / a,10,20 / b,1,2"
TWO_DATES = (
    "order date,delivery date,item,qty / 2025-03-01,2025-03-05,a,1 / 2025-03-02,2025-03-04,a,2"
)
SKIP = {"totals": "skip"}


@pytest.mark.parametrize(
    ("table", "cell", "options", "expected"),
    [
        (
            "Flavour" + SEASONS,
            "A2",
            {"item_column": "A", "in_order": True},
            {"a": [10, 20], "b": [1, 2]},
        ),
        (
            "x" + SEASONS,
            "A2",
            {"date_column": "A", "in_order": True},
            {"spring": [10, 1], "summer": [20, 2]},
        ),
        ("item" + SEASONS, "'spring'", {"in_order": True}, {"a": [10, 20], "b": [1, 2]}),
        ("item,Thu,Fri,Mon / a,1,2,3", "D1", {"in_order": True}, {"a": [1, 2, 3]}),
        ("item,Jan,Feb,Apr / a,1,2,3", "D1", {"missing": "zero"}, {"a": [1, 2, 0, 3]}),
        ("year,Jan,Feb / 2024,1,2", "A2", {"item_column": "A"}, {"2024": [1, 2]}),
        (YEARS, "B4", {"missing": "skip"}, {"a": [10, 20, 30, 40]}),
        (YEARS, "B4", {"missing": "zero"}, {"a": [10, 20, 0, 0, 30, 40]}),
        (
            "Dato,a / 20250304,1 / 20250303,2 / 20250307,3",
            "A4",
            {"missing": "zero"},
            {"a": [2, 1, 0, 0, 3]},
        ),
        ("x,a / 45720,1 / 45719,2 / 45722,3", "A4", {"missing": "zero"}, {"a": [2, 1, 0, 3]}),
        ("x,a / 10.2025,1 / 08.2025,2", "A2", {"missing": "skip"}, {"a": [2, 1]}),
        ("date,a / Jan-25,1 / Jan-26,2", "A2", {"date_order": "mdy"}, {"a": [1, 2]}),
        ("t,a,b,Total units / 1,1,2,3 / 2,4,5,9", "D1", SKIP, {"a": [1, 4], "b": [2, 5]}),
        ("t,Daily total,a,b / 1,3,1,2", "B1", SKIP, {"a": [1], "b": [2]}),
        (
            "t,a,b,Row Total / 1,1,2,3",
            "D1",
            {"totals": "keep"},
            {"a": [1], "b": [2], "Row Total": [3]},
        ),
        ("t,a,b,Daily average / 1,1,3,2", "D1", SKIP, {"a": [1], "b": [3]}),
        ("item,1,2 / a,1,2 / b,3,4 / Total demand,4,6", "A4", SKIP, {"a": [1, 2], "b": [3, 4]}),
        ("item,1 / a,1 / b,2 / Dairy Total,3 / c,9", "A4", SKIP, {"a": [1], "b": [2], "c": [9]}),
        (
            "item,t,qty / a,1,1 / b,1,9 / Dairy Total,1,3 / c,1,2",
            "A4",
            SKIP,
            {"a": [1], "b": [9], "c": [2]},
        ),
        ("item,Feb,Mar,Q1 total,Apr / a,1,2,3,4", "D1", SKIP, {"a": [1, 2, 4]}),
        ("date,item,cases,value / 2025-03-03,a,4,9", "D1", {"demand_column": "cases"}, {"a": [4]}),
        (TWO_DATES, "B1", {"date_column": "delivery date"}, {"a": [2, 1]}),
        (
            "milk tea / 1 100 / 2 250",
            "'1 100'",
            {"delimiter": "space"},
            {"milk": [1, 2], "tea": [100, 250]},
        ),
        ("milk tea / 1 100 / 2 250", "'1 100'", {"delimiter": "tab"}, {"milk tea": [1100, 2250]}),
    ],
)
def test_a_doubt_is_named_with_the_option_that_settles_it(read, table, cell, options, expected):
    with pytest.raises(InputError, match=cell) as caught:
        read(table)
    assert all(f"--{name.replace('_', '-')}" in str(caught.value) for name in options)
    assert read(table, **options)[0] == expected


@pytest.mark.parametrize("heading", ["week", "period"])
@pytest.mark.parametrize("missing", ["zero", "skip"])
def test_numbers_that_start_again_are_not_sorted(read, heading, missing):
    table = f"{heading},a / 51,1 / 52,2 / 2,3 / 3,4"
    with pytest.raises(InputError, match="start again at cell A4.*--in-order"):
        read(table, missing=missing)
    assert read(table, in_order=True)[:2] == ({"a": [1, 2, 3, 4]}, "51,52,2,3")


def test_unsorted_numbers_with_gaps_are_sorted(read):
    table = "period,a / 3,3 / 6,6 / 1,1 / 4,4"
    assert read(table, missing="zero")[0] == {"a": [1, 0, 3, 4, 0, 6]}


def test_the_order_of_a_date_says_whether_its_number_is_a_day_or_a_year(read):
    table = "date,a / Jan-25,1 / Jan-26,2"
    assert read(table, date_order="mdy")[1:] == ("25 Jan,26 Jan", "day")
    assert read(table, date_order="dmy")[1:] == ("2025-01-01,2026-01-01", "year")


def test_a_subtotal_is_found_among_many_items(read):
    rows = [f"item {k},{k},1" for k in range(20)]
    rows.insert(10, "Dairy total,24,3")
    with warnings.catch_warnings(action="error"):
        items = read(" / ".join(["item,1,2", *rows]), totals="skip")[0]
    assert list(items) == [f"item {k}" for k in range(20)]

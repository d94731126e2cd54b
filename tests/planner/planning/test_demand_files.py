"""A demand file gives the clean file's result, or a message with the cell and the option."""

import re
import warnings
from datetime import date, timedelta

import openpyxl
import pytest

from ells import InputError, read_demand
from ells_planner import limits

pytestmark = pytest.mark.filterwarnings("ignore::ells_planner.notes.Note")

DAYS = tuple(date(2024, 1, 30) + timedelta(k) for k in range(4))
CLEAN = {"crème": [80, 1250, 0, 12.5], "milk": [6, 8, 1500.25, 4]}
ROWS = [("date", *CLEAN), *zip(DAYS, *CLEAN.values(), strict=True)]
LONG = [("item", "date", "demand")] + [
    (name, day, value) for name in CLEAN for day, value in zip(DAYS, CLEAN[name], strict=True)
]


def text(rows=ROWS, between=",", day="%Y-%m-%d", number=str):
    def cell(value):
        if isinstance(value, date):
            return value.strftime(day)
        return value if isinstance(value, str) else number(value)

    return "".join(between.join(map(cell, row)) + "\n" for row in rows)


def grouped(thousands, mark):
    return lambda value: f"{value:,}".translate({ord(","): thousands, ord("."): mark})


def contents(path, **options):
    demand = read_demand(path, **options)
    return {name: values.tolist() for name, values in demand.items.items()}


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path / "demand.xlsx")
    return path / "demand.xlsx"


SAME = {
    "long": text(LONG),
    "long, by date, columns reversed": text([r[::-1] for r in [LONG[0], *LONG[:0:-1]]]),
    "long, with a price": text([(*r, "price" if r == LONG[0] else 3) for r in LONG]),
    "long, in German": text([("Artikel-Nr.", "DATUM", "Menge (kg)"), *LONG[1:]], ";"),
    "long, names in two cases": text([*LONG[:-1], ("MILK ", *LONG[-1][1:])]),
    "across": text([("item", *DAYS), *((name, *values) for name, values in CLEAN.items())]),
    "across, no corner": text([("", *DAYS), *((name, *values) for name, values in CLEAN.items())]),
    "BOM": text().encode("utf-8-sig"),
    "UTF-16": text(between="\t").encode("utf-16"),
    "UTF-16 unmarked": text().encode("utf-16-be"),
    "code page": text().encode("cp1252"),
    "CRLF": text().replace("\n", "\r\n"),
    "CR": text().replace("\n", "\r"),
    "spaces": text(between=" , "),
    "declared delimiter": "sep=|\n" + text(between="|"),
    "decimal commas": text(between=";", number=grouped("", ",")),
    "thousands points": text(between=";", number=grouped(".", ",")),
    "thousands spaces": text(between=";", number=grouped("\u00a0", ",")),
    "thousands apostrophes": text(between=";", number=grouped("'", ".")),
    "thousands commas": text(number='"{:,}"'.format),
    "full-width": text(between=";", number=lambda x: "".join(chr(ord(c) + 0xFEE0) for c in str(x))),
    "three decimals": text(number="{:.3f}".format),
    "exponents": text(number="{:e}".format),
    "title": "Demand\nPeriod:,January\nStore,12\n\n" + text(),
    "group names": ",dairy,\n" + text(),
    "units": text([ROWS[0], ("", "kg", "l"), *ROWS[1:]]),
    "footnote": text() + "\nSource: the till\n",
    "empty rows": text().replace("\n", "\n,,\n \n"),
    "trailing delimiter": text().replace("\n", ",\n"),
    "remarks": text([(*r, "why" if r == ROWS[0] else "rain") for r in ROWS]),
    "row numbers": text([(k - 1 if k else "", *r) for k, r in enumerate(ROWS)]),
    "weekday first": text([("Day" if r == ROWS[0] else f"{r[0]:%a}", *r) for r in ROWS]),
    "unknown date heading": text().replace("date", "when"),
    "unsorted": text([ROWS[k] for k in (0, 3, 1, 4, 2)]),
    "serial numbers": re.sub(
        r"2024\S{6}", lambda m: str(date.fromisoformat(m[0]).toordinal() - 693594), text()
    ),
    **{
        day: text(between=";", day=day)
        for day in (
            *("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%Y/%m/%d", "%Y%m%d", "%d %b %Y", "%d-%b-%y"),
            *("%B %d, %Y", "%a %d %B %Y", "%Y-%m-%dT00:00:00Z", "%m/%d/%Y 12:00 AM"),
        )
    },
}


@pytest.mark.parametrize("name", SAME)
def test_a_file_as_people_save_it_gives_the_clean_result(write, name):
    path = write(SAME[name])
    assert (contents(path), read_demand(path).periods) == (CLEAN, DAYS)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("demand\n80\n0\n1.5\n", {"demand": [80, 0, 1.5]}),
        ("80\n0\n1.5", {"demand": [80, 0, 1.5]}),
        ("7", {"demand": [7]}),
        ("Menge\n80\n1,5\n", {"Menge": [80, 1.5]}),
        ("a,b\n1,2\n3,4\n", {"a": [1, 3], "b": [2, 4]}),
        ("period,demand\n2,5\n1,1.125\n", {"demand": [1.125, 5]}),
        ("Week,a\nWeek 14,5\nWeek 15,6\n", {"a": [5, 6]}),
        ("date,1001,1002\n2024-01-01,5,6\n", {"1001": [5], "1002": [6]}),
        ("t,Item (a),Item (b)\n1,5,6\n", {"Item (a)": [5], "Item (b)": [6]}),
        ("sku,1,2,3\n007,4,5,6\n", {"007": [4, 5, 6]}),
        ("item,demand\na,1\nb,2\na,3\nb,4\n", {"a": [1, 3], "b": [2, 4]}),
        ("item,period,demand\nTotal 0% yoghurt,1,4\n", {"Total 0% yoghurt": [4]}),
    ],
)
def test_a_plain_file_needs_no_option_and_gives_no_note(write, given, expected):
    with warnings.catch_warnings(action="error"):
        assert contents(write(given)) == expected


@pytest.mark.parametrize(
    ("days", "step"),
    [
        ("2024-01-01 2024-01-08 2024-01-15", "week"),
        ("2020-W52 2020-W53 2021-W01", "week"),
        ("2024-01-31 2024-02-29 2024-03-31", "month"),
        ("2023-12 2024-01 2024-02", "month"),
        ("Dec-2023 Jan-2024 Feb-2024", "month"),
        ("2023-Q4 2024-Q1 2024-Q2", "quarter"),
    ],
)
def test_the_dates_say_how_long_a_period_is(write, days, step):
    demand = read_demand(write("date,a\n" + "".join(f"{day},1\n" for day in days.split())))
    assert (demand.step, len(demand.periods)) == (step, 3)


GAP = "date,a\n2024-01-05,1\n2024-01-08,2\n"
WEEK_GAP = "date,a\n2024-01-01,1\n2024-01-08,2\n2024-01-22,3\n"
TOTAL = "period,a\n1,1\n2,2\n"


@pytest.mark.parametrize(
    ("given", "cell", "option", "expected"),
    [
        (
            "date,a\n02/01/2024,1\n01/02/2024,2\n01/01/2024,3\n",
            "A2",
            {"date_order": "dmy", "missing": "skip"},
            [3, 1, 2],
        ),
        ("date,a\n01/02/2024,1\n01/03/2024,2\n", "A2", {"date_order": "mdy"}, [1, 2]),
        ("date,a\n24/01/30,1\n24/01/31,2\n", "A2", {"date_order": "ymd"}, [1, 2]),
        ('t,a\n1,7\n2,"1,250"\n', "B3", {"decimal": "point"}, [7, 1250]),
        ("t;a\n1;7\n2;1,250\n", "B3", {"decimal": "comma"}, [7, 1.25]),
        ("t;a\n1;7\n2;1.250\n", "B3", {"decimal": "comma"}, [7, 1250]),
        ("a\n7\n1,250\n", "A3", {"decimal": "point"}, [7, 1250]),
        (GAP, "A3", {"missing": "zero"}, [1, 0, 0, 2]),
        (GAP, "A3", {"missing": "skip"}, [1, 2]),
        (WEEK_GAP, "A4", {"missing": "zero"}, [1, 2, 0, 3]),
        ("period,a\n1,1\n3,2\n", "A3", {"missing": "zero"}, [1, 0, 2]),
        ("item,t,demand\na,2,5\nb,1,1\nb,2,1\n", "C2", {"missing": "zero"}, [0, 5]),
        ("t,a\n1,1\n2,2\n1,4\n", "B4", {"repeated": "sum"}, [5, 2]),
        ("t,a,A\n1,1,2\n", "C2", {"repeated": "sum"}, [3]),
        ("t,a\n1,\n2,2\n", "B2", {"empty": "zero"}, [0, 2]),
        ("a\n1\n\n2\n", "A3", {"empty": "zero"}, [1, 0, 2]),
        ("a\n\n1\n2\n", "A2", {"empty": "zero"}, [0, 1, 2]),
        (TOTAL + "Grand Total,3\n", "A4", {"totals": "skip"}, [1, 2]),
        (TOTAL + ",3\n", "A4", {"totals": "skip"}, [1, 2]),
        ("t,a,Total\n1,1,1\n", "C1", {"totals": "skip"}, [1]),
        ("x,a\nMon,1\nTue,2\nSum,3\n", "A4", {"totals": "skip"}, [1, 2]),
        ("item,t,demand\na,1,2\na total,,2\nb,1,1\n", "A3", {"totals": "skip"}, [2]),
        ("item,1,total,2\na,1,1,2\n", "C1", {"totals": "skip"}, [1, 2]),
        ("day,a\nFri,1\nMon,2\n", "A3", {"in_order": True}, [1, 2]),
        ("week,a\n51,1\n52,2\n1,3\n", "A4", {"in_order": True}, [1, 2, 3]),
        ("t,what,demand\n1,a,1\n1,b,2\n", "B2", {"item_column": "what"}, [1]),
    ],
)
def test_an_ambiguous_cell_is_named_with_the_option_that_settles_it(
    write, given, cell, option, expected
):
    path = write(given)
    with pytest.raises(InputError) as caught:
        read_demand(path)
    assert re.search(rf"\b{cell}\b", str(caught.value))
    assert f"--{next(iter(option)).replace('_', '-')}" in str(caught.value)
    assert contents(path, **option)["a"] == expected


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("t,a\n1,1\n2,-3\n", "period 2: cell B3 ('-3') is negative"),
        ("t,a\n1,NaN\n2,1\n", "cell B2 ('NaN') has no figure"),
        ("t,a\n1,inf\n2,1\n", "cell B2 ('inf') is not a number"),
        ("t,a\n1,1e999\n", "cell B2 ('1e999') is too large"),
        ("t,a,b\n1,n/a,1\n", "item 'a': demand of period 1: cell B2 ('n/a') has no figure"),
        ("t,a\n1,$5\n", "cell B2 ('$5') is not a number"),
        ("t,a\n1,1_000\n", "cell B2 ('1_000') is not a number"),
        ("t,a\n1,12 kg\n", "cell B2 ('12 kg') is not a number"),
        ("t,a\n1,1 25\n", "cell B2 ('1 25') is not a number"),
        ("a\nn/a\n1\n2\n", "cell A2 ('n/a') has no figure"),
        ("t;a\n1;1.5\n2;2.5\n3;3,5\n", "cell B4 ('3,5') does not fit the decimal point of cell B2"),
        ("t,a\n1,7\n2,1,250\n", "cell C3 ('250') has no heading"),
        ("date,a\n2024-02-29,1\n2024-02-30,1\n", "cell A3 ('2024-02-30') is not a date"),
        ("date,a\n2024-01-01,1\n,1\n2024-01-02,1\n", "cell A3 (empty) is not a date"),
        ("item,t,demand\na,1,1\n,2,1\n", "cell A3 (empty) should name an item"),
        ("item,t,x,z\na,1,1,2\n", "--demand-column"),
        ("item,t,forecast,sales\na,1,1,2\n", "--demand-column"),
        ("2024-01-01,5\n2024-01-02,6\n", "no header stands above cell A1"),
        ('t,a\n1,"5\n2,6\n', "quotation mark"),
        ("date,a\n", "no rows under the header"),
        (" \n", "the file is empty"),
        (",,\n", "the table is empty"),
        ('{"demand": [1]}', "ells solve"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "not a text file"),
        (b"PK\x03\x04 cut short", "cannot open this workbook"),
        ("t,crème fraîche,".encode() + b"p\xe2te\n1,1,1\n", "line 1 has a letter"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(write, given, message):
    with pytest.raises(InputError, match="demand.csv: .*" + re.escape(message)):
        read_demand(write(given))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Молоко", "cp1251"),
        ("Jabłka", "cp1250"),
        ("牛乳", "cp932"),
        ("우유", "cp949"),
        ("Γάλα", "cp1253"),
    ],
)
def test_an_unmarked_code_page_is_offered_with_how_it_reads(write, name, encoding):
    path = write(f"t,{name}\n1,5\n".encode(encoding))
    with pytest.raises(InputError, match=rf"--encoding \S+ +{name}"):
        read_demand(path)
    assert contents(path, encoding=encoding) == {name: [5]}


@pytest.mark.parametrize(
    ("given", "note"),
    [
        (SAME["code page"], "crème"),
        (SAME["title"], "header is row 5"),
        (SAME["remarks"], "'why'"),
        (SAME["footnote"], "row 7"),
        ("a\n4\n5\n6\n15\n", "sum of the others"),
        ("a,b\n1,2\n,\n3,4\n", "row 3"),
        ("x,a\n1,5\n2,5\n3,5\n", "--date-column"),
        ("item,1,2,total\na,1,2,3\n", "'total'"),
        ("t,demand,price\n1,2,3\n", "'price'"),
    ],
)
def test_what_is_assumed_or_passed_over_is_noted(write, given, note):
    with pytest.warns(UserWarning, match=note):
        read_demand(write(given))


@pytest.mark.parametrize("rows", [ROWS, LONG, [["Sales"], [], *([None, *row] for row in ROWS)]])
def test_a_workbook_gives_the_clean_result(tmp_path, rows):
    path = workbook(tmp_path, Notes=[["Read me"]], Data=rows)
    assert (contents(path), read_demand(path).periods) == (CLEAN, DAYS)


def test_one_of_two_tables_must_be_chosen(tmp_path):
    path = workbook(tmp_path, North=ROWS, South=[["t", 1001], [1, 1.125]])
    with pytest.raises(InputError, match="'North', 'South'.*--sheet"):
        read_demand(path)
    assert contents(path, sheet="south") == {"1001": [1.125]}


@pytest.mark.parametrize("value", ["#N/A", "=1+1", True, date(2024, 1, 1)])
def test_a_failed_formula_is_not_taken_for_an_empty_cell(tmp_path, value):
    with pytest.raises(InputError, match="cell B3 .* is not a number"):
        read_demand(workbook(tmp_path, S=[["t", "a"], [1, 1], [2, value]]), empty="zero")


def test_a_stray_cell_in_the_far_corner_is_refused_unopened(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD100000"] = 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(InputError, match="cells are past the limit"):
        read_demand(tmp_path / "far.xlsx")


@pytest.mark.parametrize("limit", ["FILE_BYTES", "ROWS", "CELLS", "ITEMS"])
def test_a_file_past_a_limit_is_refused(write, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match="past the limit of 1$"):
        read_demand(write(text()))


def test_a_gap_is_not_filled_past_the_limit_on_periods(write):
    with pytest.raises(InputError, match="900,000,000 periods are past the limit"):
        read_demand(write("t,a\n1,1\n900000000,1\n"), missing="zero")


def test_an_unknown_option_or_choice_is_refused(write):
    with pytest.raises(TypeError, match="decimals"):
        read_demand(write(text()), decimals="comma")
    with pytest.raises(InputError, match="point or comma"):
        read_demand(write(text()), decimal=",")

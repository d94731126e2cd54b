"""Tables in the shapes of real exports: only demand is planned, after one message at most.

In each table, `` / `` stands for a new line, and D2 for 2026-03-02.
"""

import re

import pytest
from planning.tables import PLAN, as_csv, commands, demands, plans

from ells import InputError, read_demand, read_problem

pytestmark = pytest.mark.filterwarnings("ignore::ells_planner.notes.Note")


@pytest.fixture
def table(write):
    return lambda text: write(as_csv(text))


TILL = "date,ticket,item / D2,5001,bun / D2,5001,tea / D2,5002,bun / D3,5003,bun / D3,5004,tea"
SOLD = {"bun": [2, 1], "tea": [1, 1]}
RETURNS = "item,date,quantity / mug,D2,12 / mug,D2,-2 / mug,D3,5"
STORES = "date,store,item,sales / D2,1,7,10 / D3,1,7,12 / D2,2,7,30 / D3,2,7,35"
ROW_A_STORE = "id,item_id,store_id,x1,x2,x3 / A_N,A,N,10,0,20 / A_S,A,S,30,10,5"
INVOICES = (
    "InvoiceNo,StockCode,Description,Quantity,InvoiceDate / 801,A10,mug,6,D2 09:10"
    " / 801,B20,lamp,2,D2 09:10 / 802,A10,mug,4,D3 10:00 / 803,B20,lamp,1,D3 11:30"
)
WIDE = {"a": [4, 6], "b": [9, 7]}


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        ("date,a,b,Year,Month,Hour / D2,4,9,2026,3,276 / D3,6,7,2026,3,276", "", WIDE),
        ("date,Order #,a,b,UnitPrice / D2,1,4,9,2 / D3,2,6,7,2", "", WIDE),
        ("date,a,price_a,b,b cost,Takings (€) / D2,4,1,9,1,8 / D3,6,1,7,1,8", "", WIDE),
        ("date,store,a,b,opened / D2,1,4,9,08:00 / D3,1,6,7,08:30", "", WIDE),
        ("date,x,a,b / D2,4006381333931,4,9 / D3,4006381333900,6,7", "", WIDE),
        ("date,Bon,a / D2,5001,1 / D2,5002,2 / D3,5003,4", "--repeated sum", {"a": [3, 4]}),
        ("date,a,Hour / D2,4,9", "--demand-column a --demand-column Hour", {"a": [4], "Hour": [9]}),
        ("Flavour,Jan,Feb / a,4,6 / b,9,7 / Unit price,2,2", "", WIDE),
        (INVOICES, "--repeated sum", {"A10": [6, 4], "B20": [2, 1]}),
        (
            "ORDERLINENUMBER,QUANTITYORDERED,SALES,ORDERDATE,PRODUCTLINE,PRODUCTCODE"
            " / 1,4,9.5,D2,x,a / 2,9,9.5,D2,y,b / 1,6,9.5,D3,x,a / 2,7,9.5,D3,y,b",
            "",
            WIDE,
        ),
        ("date,item,Units in stock,Units ordered / D2,a,90,4", "", {"a": [4]}),
        (TILL, "--count-rows", SOLD),
        (TILL + " / D5,5005,tea", "--count-rows", {"bun": [2, 1, 0, 0], "tea": [1, 1, 0, 1]}),
        (RETURNS, "--returns net", {"mug": [10, 5]}),
        (RETURNS, "--returns skip --repeated sum", {"mug": [12, 5]}),
        (RETURNS.replace("-2", "(2)"), "--returns net", {"mug": [10, 5]}),
        (RETURNS.replace("-2", "20-"), "--returns net", {"mug": [0, 5]}),
        (STORES, "--item-column item --item-column B", {"7 / 1": [10, 12], "7 / 2": [30, 35]}),
        (STORES, "--in-order --repeated sum", {"7": [40, 47]}),
        (ROW_A_STORE, "--in-order", {"A / N": [10, 0, 20], "A / S": [30, 10, 5]}),
        (ROW_A_STORE, "--in-order --repeated sum", {"A": [40, 10, 25]}),
        ("item,Mon,Tue / a,1,2 / a,3,4", "--repeated sum", {"a": [4, 6]}),
        ("a,A / 1,2 / 3,4", "--repeated sum", {"a": [3, 7]}),
        ("date,a / D2,1 / D3,2 / D2,3 / D3,4", "--in-order --repeated sum", {"a": [4, 6]}),
        (
            "date,store,a,b / D2,N,1,2 / D2,S,3,4",
            "--item-column store --demand-column a --demand-column b",
            {"N / a": [1], "N / b": [2], "S / a": [3], "S / b": [4]},
        ),
        (
            "date,item,qty / D2,a,1 / D2,a,1 / D5,b,3",
            "--repeated sum --missing skip",
            {"a": [2, 0], "b": [0, 3]},
        ),
    ],
)
def test_an_export_is_read_with_these_flags(table, run, text, flags, expected):
    table(text)
    assert demands(run(f"{PLAN} {flags}")) == expected


@pytest.mark.parametrize(
    "name",
    ["Soup of the day", "Chicken stock", "Caprice", "Day ticket", "Chanel No 5", "Gift card $10"],
)
def test_goods_are_not_taken_for_an_id_a_time_or_a_price(table, name):
    assert list(read_demand(table(f"date,a,{name} / D2,1,2")).items) == ["a", name]


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        (TILL, "", SOLD),
        (TILL, "--repeated sum", SOLD),
        (TILL.replace("ticket", "Bon"), "", SOLD),
        (
            "time,total,bun,tea / D2 09:00,5,2, / D2 10:00,6,1,1 / D4 09:30,3,,1",
            "",
            {"bun": [3, 0, 0], "tea": [1, 0, 1]},
        ),
        (STORES, "", {"1 / 7": [10, 12], "2 / 7": [30, 35]}),
        (STORES, "--item-column item", {"7 / 1": [10, 12], "7 / 2": [30, 35]}),
        (STORES, "--in-order", {"1 / 7": [10, 12], "2 / 7": [30, 35]}),
        (
            "item,store,demand / a,N,1 / a,N,2 / a,S,3 / a,S,4",
            "",
            {"a / N": [1, 2], "a / S": [3, 4]},
        ),
        (
            "date,store,a,b / D2,N,1,2 / D2,S,3,4 / D3,N,1,2 / D3,S,3,4",
            "--demand-column a --demand-column b",
            {"N / a": [1, 1], "N / b": [2, 2], "S / a": [3, 3], "S / b": [4, 4]},
        ),
        (
            "id,week,meal_id,featured,num_orders / 1,1,7,0,4 / 2,1,8,1,9 / 3,2,7,0,6 / 4,2,8,0,7",
            "",
            {"7": [4, 6], "8": [9, 7]},
        ),
        (
            " / ".join(["date,Bon,a", *(f"D{2 + k // 6},{k // 2},2" for k in range(12))]).replace(
                ",a", ",qty"
            ),
            "",
            {"qty": [12, 12]},
        ),
        ("date,forecast,rain,wind / D2,4,9,1", "", {"forecast": [4]}),
        ("day,shop,qty / Mon,N,1 / Tue,N,2 / Mon,S,3 / Tue,S,4", "", {"N": [1, 2], "S": [3, 4]}),
        ("Flavour,1,2,3 / a,4,5,6", "", {"a": [4, 5, 6]}),
        ("date,a / 7/11,1 / 7/13,2 / 7/13,3", "", {"a": [1, 0, 5]}),
        ("date;a / 01.02.26;1,250 / 02.02.26;2", "--date-order dmy", {"a": [1.25, 2]}),
        ("date,item,it's $many / D2,a,4", "", {"a": [4]}),
    ],
)
def test_one_message_gives_a_command_that_reads_it_rightly(table, run, text, flags, expected):
    table(text)
    asked = run(f"{PLAN} {flags}", 2)
    assert asked.stderr.count("Error") == 1 and not asked.stdout
    assert demands(run(commands(asked)[0])) == expected


def test_each_doubt_is_listed_with_what_the_answers_read(table, run):
    table("time,total,bun,tea / D2 09:00,5,2, / D2 10:00,6,1,1 / D4 09:30,3,,1")
    message = run(PLAN, 2).stderr
    assert re.findall(r"^  \d\. .*?(--\w+)", message, re.M) == [
        *("--totals", "--missing", "--empty", "--repeated")
    ]
    assert "demand from 'bun', 'tea' (total 5)" in message


def test_a_fault_behind_a_doubt_is_in_the_same_message(table, run):
    table("date,a / D2,1 / D4,many")
    asked = run(PLAN, 2)
    assert re.search("--missing zero.*B3 .'many'. is not a number", asked.stderr, re.S)
    assert not commands(asked)


@pytest.mark.parametrize("heading", ["price", "Unit cost", "Betrag", "ticket no"])
def test_a_price_list_has_no_demand(table, run, heading):
    table(f"date,item,{heading} / D2,bun,2.5 / D3,bun,2.5")
    message = run(PLAN, 2).stderr
    assert "no column holds demand" in message and f"--demand-column {heading}" not in message


def test_an_amount_that_looks_like_a_price_is_asked_about(table, run):
    table("date,item,amount / D2,bun,2.5 / D3,bun,2.5")
    assert "may be money" in run(PLAN, 2).stderr


def test_a_doubt_about_one_item_does_not_lose_the_others(table, run):
    table("date,a,b / D2,1,")
    result = run(PLAN, 2)
    assert demands(result) == {"a": [1]}
    assert demands(run(commands(result)[0])) == {"a": [1], "b": [0]}
    assert not commands(run(f"{PLAN} --item a"))


def test_every_run_says_what_it_read(table, run):
    table(INVOICES)
    assert run(PLAN).stderr.splitlines()[0] == (
        "Read demand.csv: period from 'InvoiceDate' (2), item from 'StockCode' (2), "
        "demand from 'Quantity' (total 13)."
    )


def test_a_program_is_told_the_keywords(table):
    with pytest.raises(InputError, match=r"item_column=\('store', 'item'\)"):
        read_demand(table(STORES))
    assert list(read_demand(table(STORES), item_column=["store", "item"]).items)[0] == "1 / 7"


ROWS = "period,1,2,3,4 / demand,20,50,10,50 / setup cost,100,80,120,90 / holding cost,1,1,2,1"
COLUMNS = "period,demand,setup,holding / 1,20,100,1 / 2,50,80,1 / 3,10,120,2 / 4,50,90,1"


@pytest.mark.parametrize(
    ("text", "flags", "cost"),
    [
        # Orders in periods 1 and 4 cost 100 + 90, and hold 60 and then 10 units.
        (ROWS, "", 260),
        (ROWS.replace("period", "Period t").replace("cost", "cost c_t"), "", 260),
        (COLUMNS, "", 260),
        (COLUMNS.replace("setup,holding", "Ordering cost K ($),Carrying cost per unit"), "", 260),
        (ROWS + " / unit cost,2,2,2,2", "", 260 + 2 * 130),
        (COLUMNS, "--unit 2", 260 + 2 * 130),
        ("t,demand,setup,capacity / 1,5,1,6 / 2,5,2,6", "", 1 + 2),
        (COLUMNS, "--setup 0", 0),
        (COLUMNS.replace("120,2", "120,"), "--holding 0", 100),
        ("date,item,qty,unit cost / D2,a,5,3", "--setup 1", 1),
    ],
)
def test_a_textbook_table_is_planned_with_its_costs(table, run, text, flags, cost):
    table(text)
    result = run(f"plan demand.csv --json {flags}")
    assert [plan["cost"] for plan in plans(result).values()] == [cost]
    assert "cost nothing" not in result.stderr


def test_each_item_has_its_own_costs_by_period(table, run):
    table("item,t,demand,setup / a,2,1,9 / a,1,0,7 / b,1,0,4 / b,2,1,3")
    assert [plan["cost"] for plan in plans(run("plan demand.csv --json")).values()] == [7, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (COLUMNS.replace("120,2", "120,"), "cell D4 (empty) is not a number"),
        (COLUMNS.replace("holding", "holding (%)"), "is a percentage"),
        ("date,demand,holding cost per year / D2,1,1 / D3,1,1", "counts in years"),
        ("t,demand,setup / 1,1,5 / 1,1,6", "one of two costs"),
        ("t,demand,setup / 1,1,5 / 3,1,6", "no cost for period 2"),
    ],
)
def test_a_cost_by_period_is_never_guessed(table, run, text, message):
    table(text)
    assert message in run("plan demand.csv --repeated sum --missing zero", 2).stderr


@pytest.mark.parametrize("line", ["{} = 1", "[{}]", "x = {{ {} = 1 }}"])
@pytest.mark.parametrize("part", ["a", ' "a.\\"" ', "'a'"])
def test_a_deep_toml_key_is_refused_unparsed(write, line, part):
    path = write("demand = [1]\n" + line.format(".".join([part] * 100)), "problem.toml")
    with pytest.raises(InputError, match="the key in line 2 is nested too deeply"):
        read_problem(path)

"""Tables whose headings say little, so that their shape and figures have to.

In each table, `` / `` stands for a new line, and D2 for 2026-03-02.
"""

import re
from datetime import date, timedelta

import pytest
from planning.tables import PLAN, as_csv, commands, demands, plans

from ells import InputError, read_demand

pytestmark = pytest.mark.filterwarnings("ignore::ells_planner.notes.Note")


@pytest.fixture
def table(write):
    return lambda text: write(as_csv(text))


BUNS = {"pulla": [40, 35, 52]}
TWO = {"a": [10, 20], "b": [5, 7]}
PRICED = "tarih,urun,fiyat,adet / D2,a,15,10 / D2,b,10,5 / D3,a,15,20 / D3,b,10,7"
TAKINGS = "hari,barang,uang,laku / D2,a,30,10 / D2,b,20,5 / D3,a,60,20 / D3,b,28,7"
TICKETS = "date,Bon,Gericht / D2,5001,a / D2,5001,b / D2,5002,a / D3,5003,a / D3,5004,b"
MARKED = "date,item,type,qty / D2,mug,Sale,12 / D2,mug,Return,2 / D3,mug,Sale,5"


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        ("pvm,pulla,hinta / D2,40,2.49 / D3,35,2.49 / D4,52,2.79", "", BUNS),
        ("pvm,kassa,pulla / D2,100,40 / D3,87.5,35 / D4,130,52", "", BUNS),
        ("pvm,a,pulla,b / D2,110,40,4400 / D3,120,35,4200 / D4,90,52,4680", "", BUNS),
        ("pvm,tuote,kpl / D2,7,4 / D2,3,6 / D3,7,5 / D3,3,8", "", {"7": [4, 5], "3": [6, 8]}),
        (
            "date,clerk,item,qty / D2,x,a,1 / D2,y,a,2 / D2,x,b,4 / D2,y,c,8",
            "",
            {"a": [3], "b": [4], "c": [8]},
        ),
        (
            "Name,Paid at,Created at,Lineitem quantity,Lineitem name,Lineitem sku"
            " / #1,D3,D2,2,mug,M / #1,,D2,1,lamp,L / #2,D4,D3,3,mug,M",
            "--date-column C",
            {"M": [2, 3], "L": [1, 0]},
        ),
        ("kode_produk,tanggal,jumlah / a,D2,4 / b,D3,6", "", {"a": [4, 0], "b": [0, 6]}),
        (MARKED, "", {"mug": [10, 5]}),
        (MARKED, "--repeated sum", {"mug": [10, 5]}),
        (
            "date,item,event / D2,a,Sale / D2,a,Sale / D2,a,Refund",
            "--count-rows",
            {"a": [1]},
        ),
    ],
)
def test_the_command_offered_plans_only_demand(table, run, text, flags, expected):
    table(text)
    (command,) = commands(run(f"{PLAN} {flags}", 2))
    assert demands(run(command)) == expected


SUM = "--repeated sum --missing zero"
COUNT = "--count-rows"
CANTEENS = (
    "kind,date,prevision,reel,site_nom / M,D2,72,68,North / M,D3,70,66,North / M,D2,55,51,West"
    " / M,D3,58,57,West / M,D3,12,9,West"
)
USED = {"used": [19, 31, 24, 27]}


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        (PRICED, "--item-column urun --demand-column adet", TWO),
        (TAKINGS, "--item-column barang --demand-column laku", TWO),
        (TICKETS, f"--item-column Gericht {COUNT}", {"a": [2, 1], "b": [1, 1]}),
        ("날짜,빵,값,개 / D2,a,120,10 / D3,a,120,20", "--demand-column 개", {"개": [10, 20]}),
        (
            "pvm,tuote,kpl / D2,1017,1 / D2,1017,1 / D2,2043,6 / D3,1017,1 / D3,2043,1",
            f"--item-column tuote --demand-column kpl {SUM}",
            {"1017": [2, 1], "2043": [6, 1]},
        ),
        ("date,item,pöytä,hinta / D2,a,7,12 / D2,a,4,12 / D3,a,3,12", COUNT, {"a": [2, 1]}),
        ("date,order,item,amount / D2,x,a,12 / D2,y,a,12 / D3,z,a,12", COUNT, {"a": [2, 1]}),
        ("time,item,money / D2 10:15,a,3.5 / D3 09:00,a,3.5", COUNT, {"a": [1, 1]}),
        ("date,item,Stk / D2,a,1 / D2,a,3 / D2,a,1", f"--demand-column C {SUM}", {"a": [5]}),
        (
            "date,size,dish,qty / D2,L,a,10 / D2,S,b,5 / D3,L,a,20 / D3,M,b,8 / D3,M,b,-1",
            "--item-column dish --returns net",
            TWO,
        ),
        ("date,item,cases,value / D2,a,4,9", "--demand-column cases", {"a": [4]}),
        ("date,sales,rain,wind / D2,4,9,1", "--demand-column sales", {"sales": [4]}),
        ("date,item,forecast,orders / D2,a,4,9", "--demand-column C", {"a": [4]}),
        ("pvm,ryhmä,kpl / D2,1,4 / D2,1,6 / D3,2,7", f"--demand-column C {SUM}", {"kpl": [10, 7]}),
        (
            CANTEENS,
            f"--item-column site_nom --demand-column reel {SUM}",
            {"North": [68, 66], "West": [51, 66]},
        ),
        (
            "day,M,T,used / 1,1,0,19 / 2,0,1,31 / 3,0,0,24 / 4,0,0,27",
            "--date-column day --demand-column used",
            USED,
        ),
        (
            "hari,T,used / 1,14,19 / 2,12,31 / 3,17,24 / 4,11,27",
            "--date-column hari --demand-column used",
            USED,
        ),
        ("placed,sent,item,qty / D2,D4,a,1 / D3,D3,a,2", "--date-column sent", {"a": [2, 1]}),
    ],
)
def test_where_nothing_tells_the_columns_are_shown_and_the_user_picks(
    table, run, text, flags, expected
):
    table(text)
    asked = run(PLAN, 2)
    assert not commands(asked)
    headings, first = (line.split(",") for line in as_csv(text).splitlines()[:2])
    for heading, value in zip(headings, first, strict=True):
        assert re.search(rf"^ +[A-Z] +'{heading}' +'{value}'", asked.stderr, re.M)
    assert "--date-column, --item-column, --demand-column" in asked.stderr
    assert demands(run(f"{PLAN} {flags}")) == expected


@pytest.mark.parametrize("text", [PRICED, TAKINGS, TICKETS])
def test_prices_and_tickets_are_not_added_up(table, run, text):
    table(text)
    assert "--item-column" in run(f"{PLAN} --repeated sum", 2).stderr


def in_groups(header, row, groups=(1, 2, 3), days=3, without=()):
    """Write a row for each day and group. Its `n` is 100 times the group, plus the day squared."""
    rows = [
        row.format(day=date(2026, 3, 2) + timedelta(k), g=g, n=100 * g + k * k)
        for g in groups
        for k in range(days)
        if (g, k) not in without
    ]
    return " / ".join([header, *rows])


SHAPES = ("0{g}", "{g}000", "1.{g}", "{g}0A", "10-{g}")


@pytest.mark.parametrize("flags", ["", "--repeated sum"])
@pytest.mark.parametrize(
    "text",
    [
        in_groups("Datum,Umsatz,G", "{day},{n}.5,{g}"),
        in_groups("tanggal,G,terjual", "{day},{g},{n}", groups=(0, 1)),
        in_groups("日付,G,販売", "{day},{g},{n}", without=[(2, 1)]),
        in_groups("dato,G,salg", "{day},{g},{n}", days=12, without=[(3, k) for k in range(10)]),
        in_groups("date,store,G,vendu", "{day},7,{g},{n}"),
        in_groups("dato,vær,G,salg", "{day},sol,{g},{n}"),
        *(in_groups("ngày,G,bán", f"{{day}},{code},{{n}}") for code in SHAPES),
        in_groups("ngày,G,bán", "{day},{g},{g}.5"),
        in_groups("ngày,G,bán", "{day},{g},{n}").replace(",3,", ",X,"),
    ],
)
def test_codes_that_come_on_each_date_name_the_items_and_are_never_summed(table, run, text, flags):
    table(text)
    asked = run(f"{PLAN} {flags}", 2)
    assert "--item-column 'G'" in asked.stderr
    assert all(command[command.index("--item-column") + 1] == "G" for command in commands(asked))


def test_codes_are_no_demand_beside_their_names_or_in_order(table, run):
    table(in_groups("pvm,koodi,nimi,kpl", "{day},{g},x{g},{n}"))
    assert "differ under 'koodi', 'nimi'" in run(f"{PLAN} --repeated sum", 2).stderr
    assert demands(run(f"{PLAN} --repeated sum --in-order")) == {"kpl": [600, 603, 612]}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "date,shift,a,b / D2,am,3,1 / D2,pm,0,0 / D3,am,1,0 / D3,pm,4,1",
            {"a": [3, 5], "b": [1, 1]},
        ),
        ("date,a,b / D2,1, / D2,,4 / D3,1, / D3,,7", {"a": [1, 1], "b": [4, 7]}),
    ],
)
def test_small_quantities_that_come_on_each_date_are_summed(table, run, text, expected):
    table(text)
    assert demands(run(f"{PLAN} --repeated sum --empty zero")) == expected


def test_codes_tell_an_item_s_series_apart(table, run):
    table(in_groups("date,item,toko,qty", "{day},a,{g},{n}", groups=(1, 2), days=2))
    (command,) = commands(run(PLAN, 2))
    assert demands(run(command)) == {"a / 1": [100, 101], "a / 2": [200, 201]}


def test_an_item_s_own_setup_cost_is_no_code(table, run):
    table("t,item,d,K,h / 1,a,5,90,1 / 2,a,7,90,1 / 1,b,4,80,2 / 2,b,9,80,2")
    assert [plan["cost"] for plan in plans(run("plan demand.csv --json")).values()] == [97, 98]


def test_a_wide_table_says_first_that_every_column_is_an_item(table, run):
    table("date,used,waste,purchase / D2,9,0,0 / D3,12,2,5")
    first = run(PLAN).stderr.splitlines()[0]
    assert "Every column of figures is an item" in first and "--demand-column" in first
    assert "Every column" not in run(f"{PLAN} --demand-column B --demand-column C").stderr


@pytest.mark.parametrize("heading", ["totaljual", "Total", "jumlah", "合計"])
def test_a_total_that_is_left_out_is_not_listed_as_read(table, run, heading):
    table(f"tanggal,roti,kue,{heading} / D2,10,5,15 / D3,12,4,16 / D4,11,3,14")
    assert "demand from 'roti', 'kue' (total 45)" in run(f"{PLAN} --totals skip").stderr


def test_a_sum_under_any_other_heading_is_demand_with_a_note(table, run):
    table("date,burgers,dogs,buns / D2,10,5,15 / D3,12,4,16 / D4,11,3,14")
    result = run(PLAN)
    assert "buns" in plans(result) and "'buns' is the sum of the other items" in result.stderr


@pytest.mark.parametrize(
    "text",
    [
        "pvm,produkt,hinta / D2,a,2.5 / D3,a,2.5 / D4,a,2.7",
        "date,sku,qty on hand / D2,a,30 / D3,a,24",
        "date,sku,Quantity Returned / D2,a,3 / D3,a,2",
    ],
)
def test_no_demand_is_offered_from_a_list_of_something_else(table, run, text):
    table(text)
    asked = run(PLAN, 2)
    offered = {word for command in commands(asked) for word in command}
    assert "no column holds demand" in asked.stderr
    assert offered.isdisjoint({"--demand-column", "--count-rows"})


def test_sales_with_cents_are_asked_about(table, run):
    table("date,item,sales / D2,a,249.25 / D3,a,460.49")
    assert "may be money" in run(PLAN, 2).stderr


@pytest.mark.parametrize(
    ("text", "flags", "items"),
    [
        ("date,flour,yeast / D2,40,1.25 / D3,35,1.1 / D4,52,1.62", "", "flour yeast"),
        ("date,buns,patties / D2,4,8 / D3,3,6 / D4,5,10", "", "buns patties"),
        ("date,a,b / D2,2,9 / D3,3,9 / D4,4,9", "", "a b"),
        ("date,weather,a,b / D2,dry,4,9 / D3,dry,6,7", "", "a b"),
        ("date,shift,a,b / D2,am,4,9 / D2,pm,6,7 / D3,am,1,2 / D3,pm,5,3", "--repeated sum", "a b"),
        ("week,A,B,C,D / 1,20,10,5,1 / 2,50,8,7,4", "", "A B C D"),
        ("t,A,B,C,D,E,F,G,H / 1,1,2,3,4,5,6,7,8", "", "A B C D E F G H"),
        ("date,A,D,K / D2,1,2,3", "", "A D K"),
        ("date,a,b / D2,4,2.5 / D3,3,1.5 / D4,5,2.5", "", "a b"),
        ("t,A,B,D / 1,1,2,3", "", "A B D"),
        ("item,1,2 / D,1,2 / H,3,4", "", "D H"),
        ("t,d,h / 1,1,2", "--demand-column d --demand-column h", "d h"),
        ("pvm,vuosi,kk,viikko,pulla / D2,2026,3,10,40 / D9,2026,3,11,35", "", "pulla"),
        ("Week,1,2 / Gross requirements,2,5 / Planned releases,0,3", "", "Gross requirements"),
        ("date,Item Qty,item / D2,4,a", "", "a"),
    ],
)
def test_these_are_the_items_without_a_question(table, run, text, flags, items):
    table(text)
    assert " ".join(plans(run(f"{PLAN} {flags}"))) == items


@pytest.mark.parametrize("part", ["%d", "%u", "%w", "%V", "%j", "%m"])
def test_a_part_of_the_date_is_no_item(write, part):
    days = [date(2026, 3, 25) + timedelta(k) for k in range(10)]
    rows = [f"{day:%d.%m.%Y},{day:{part}},5" for day in days]
    assert list(read_demand(write("\n".join(["pvm,x,a", *rows]))).items) == ["a"]


@pytest.mark.parametrize("heading", ["forecast", "Sales forecast", "yhat", "predicted_demand"])
def test_a_forecast_is_demand(table, heading):
    demand = read_demand(table(f"date,item,{heading} / D2,a,3.25 / D3,a,3.25"))
    assert demand.items["a"].tolist() == [3.25, 3.25]


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize(
    ("headings", "cost"),
    [
        ("t,d,K,h", 260),
        ("Period,d_t,f_t,h_t,c_t", 260 + 2 * 130),
        ("t,D(t),A(t),h(t)", 260),
        ("period,demand,S,H", 260),
        ("t,dₜ,setup cost,hₜ", 260),
        ("Period,D,S,H", 260),
        ("t,d,K,h,p", 260),
    ],
)
def test_a_table_in_symbols_is_planned_with_its_costs(table, run, headings, cost, across):
    names = headings.split(",")
    figures = ["1,20,100,1,2", "2,50,80,1,2", "3,10,120,2,2", "4,50,90,1,2"]
    rows = [names, *(row.split(",")[: len(names)] for row in figures)]
    if across:
        rows = list(zip(*rows, strict=True))
    table(" / ".join(map(",".join, rows)))
    result = run("plan demand.csv --json")
    assert [plan["cost"] for plan in plans(result).values()] == [cost]
    assert f"{names[3]!r} as holding" in result.stderr


def test_an_error_cell_names_no_item(table):
    with pytest.raises(InputError, match="cell B3 .'#N/A'. should name an item"):
        read_demand(table("date,item,qty / D2,#1,4 / D2,#N/A,2"))

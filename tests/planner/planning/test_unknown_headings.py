"""Tables whose headings say little, so that their shape and figures have to.

In each table, `` / `` stands for a new line, and D2 for 2026-03-02.
"""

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
        (PRICED, "", TWO),
        (PRICED, "--repeated sum", TWO),
        (TAKINGS, "", TWO),
        (TAKINGS, "--repeated sum", TWO),
        (TICKETS, "--repeated sum", {"a": [2, 1], "b": [1, 1]}),
        ("날짜,빵,값,개 / D2,a,120,10 / D3,a,120,20", "", {"a": [10, 20]}),
        ("pvm,tuote,kpl / D2,7,4 / D2,3,6 / D3,7,5 / D3,3,8", "", {"7": [4, 5], "3": [6, 8]}),
        (
            "pvm,tuote,kpl / D2,1017,1 / D2,1017,1 / D2,2043,6 / D3,1017,1 / D3,2043,1",
            "",
            {"1017": [2, 1], "2043": [6, 1]},
        ),
        (
            "date,item,pöytä,hinta / D2,a,7,12 / D2,a,4,12 / D2,b,9,5 / D3,a,3,12",
            "",
            {"a": [2, 1], "b": [1, 0]},
        ),
        ("date,order,item,amount / D2,x,a,12 / D2,y,a,12 / D3,z,a,12", "", {"a": [2, 1]}),
        ("time,item,money / D2 10:15,a,3.5 / D3 09:00,a,3.5", "", {"a": [1, 1]}),
        (
            "date,clerk,item,qty / D2,x,a,1 / D2,y,a,2 / D2,x,b,4 / D2,y,c,8",
            "",
            {"a": [3], "b": [4], "c": [8]},
        ),
        (
            "Name,Paid at,Created at,Lineitem quantity,Lineitem name,Lineitem sku"
            " / #1,D3,D2,2,mug,M / #1,,D2,1,lamp,L / #2,D4,D3,3,mug,M",
            "",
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
def test_the_first_command_offered_plans_only_demand(table, run, text, flags, expected):
    table(text)
    asked = run(f"{PLAN} {flags}", 2)
    assert demands(run(commands(asked)[0])) == expected


@pytest.mark.parametrize(
    "text",
    [
        "pvm,tuote,hinta / D2,a,2.5 / D3,a,2.5 / D4,a,2.7",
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

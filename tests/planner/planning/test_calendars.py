"""A supplier's calendar, and receipts by date. 2 March 2026 is a Monday."""

import json

import pytest

WEEK = "date,flour\n" + "".join(f"2026-03-0{day},10\n" for day in range(2, 10))
PLAN = "plan demand.csv --setup 1 --holding 1 --json"


def planned(result, key="orders", item="flour"):
    return json.loads(result.stdout)["items"][item][key]


@pytest.mark.parametrize(
    ("flags", "orders"),
    [
        ("--delivery-days mon,thu", [30, 0, 0, 40, 0, 0, 0, 10]),
        ("--delivery-days Monday --delivery-days Jeudi", [30, 0, 0, 40, 0, 0, 0, 10]),
        ("--delivery-days 'sat to mon'", [50, 0, 0, 0, 0, 10, 10, 10]),
        ("--order-days 'mon thu'", [30, 0, 0, 40, 0, 0, 0, 10]),
        ("--order-days mon-fri --lead-time 1 --initial-stock 10", [0, 10, 10, 10, 10, 30, 0, 0]),
        ("--closed 2026-03-03 --closed 2026-03-06..2026-03-08", [20, 0, 10, 40, 0, 0, 0, 10]),
        ("--closed 'March 4, 2026'", [10, 20, 0, 10, 10, 10, 10, 10]),
        ("--closed 03/04/2026 --date-order mdy", [10, 20, 0, 10, 10, 10, 10, 10]),
        ("--closed 2026-03-08..2027-01-01,2025-12-25", [10, 10, 10, 10, 10, 30, 0, 0]),
        ("--delivery-days mon,thu --closed 2026-03-05", [70, 0, 0, 0, 0, 0, 0, 10]),
    ],
)
def test_orders_arrive_only_in_open_periods(write, run, flags, orders):
    write(WEEK)
    assert planned(run(f"{PLAN} {flags}")) == orders


def test_goods_age_on_closed_days_and_a_shortage_names_its_date_and_flag(write, run):
    write("date,cream\n2026-03-05,0\n2026-03-06,10\n2026-03-09,10\n2026-03-10,10\n")
    line = f"{PLAN} --missing zero --lead-time 1 --order-days mon-fri"
    message = run(f"{line} --shelf-life 2", 1).stderr
    assert "2026-03-09" in message and "--backlog" in message
    assert planned(run(f"{line} --shelf-life 3"), item="cream") == [0, 10, 10, 0, 0, 10]
    assert planned(run(f"{line} --shelf-life 2 --backlog 1"), "late", "cream")[4] == 10


def test_a_flag_that_would_not_allow_a_plan_is_not_named(write, run):
    write(WEEK)
    assert (
        "--backlog" not in run(f"{PLAN} --closed 2026-03-08..2026-03-09 --shelf-life 1", 1).stderr
    )


def test_skipped_dates_on_which_goods_would_age_are_noted(write, run):
    write("date,cream\n2026-03-05,0\n2026-03-06,10\n2026-03-09,10\n")
    assert "do not age" in run(f"{PLAN} --missing skip --shelf-life 2").stderr
    assert "do not age" not in run(f"{PLAN} --missing skip").stderr


def test_an_item_has_its_own_weekdays_and_closed_dates_add_up(write, run):
    write(WEEK)
    own = '[items.flour]\ndelivery_days = ["mon", "wed-fri"]\nclosed = [2026-03-05]'
    write(f'delivery_days = "tue"\nclosed = "2026-03-04"\n{own}', "c.toml")
    assert planned(run(f"{PLAN} --costs c.toml --closed 2026-03-09")) == [40, 0, 0, 0, 40, 0, 0, 0]


def test_a_calendar_closes_periods_in_a_list_of_tariffs(write, run):
    write("day,flour\nMon,1\nTue,1\nWed,1\n")
    write('{"production": [{"unit": 9}, {"unit": 1}, {"unit": 2}]}', "c.json")
    result = run("plan demand.csv --costs c.json --delivery-days mon,wed --json")
    assert planned(result, "cost") == 20


@pytest.mark.parametrize(
    ("name", "costs"),
    [
        ("c.toml", "receipts = [{ date = 2026-03-03, quantity = 12.5 }]"),
        (
            "c.json",
            '{"items": {"flour": {"receipts": [{"date": "2026-03-03", "quantity": 12.5}]}}}',
        ),
        ("c.csv", "item;setup;open orders\nflour;1;3 March 2026=12,5\n"),
    ],
)
def test_receipts_by_date_join_those_of_the_flag(write, run, name, costs):
    write(WEEK), write(costs, name)
    result = run(f"{PLAN} --lead-time 2 --costs {name} --receipt 1=10 --receipts 2027-01-01=5")
    receipts = [{"period": 2, "quantity": 12.5}, {"period": 1, "quantity": 10}]
    assert planned(result, "problem")["receipts"] == receipts
    assert "2027-01-01 comes after the last period" in result.stderr


def test_a_number_is_the_file_s_own_where_it_numbers_the_periods(write, run):
    write("week,flour\n14,5\n15,5\n16,5\n")
    assert planned(run(f"{PLAN} --lead-time 1 --receipt 14=5 --closed 16")) == [0, 10, 0]
    assert "in period 14 " in run(f"{PLAN} --lead-time 1", 1).stderr


@pytest.mark.parametrize(
    ("demand", "flags", "message"),
    [
        (WEEK, "--delivery-days mon,holiday", "weekdays such as mon,thu"),
        (WEEK, "--order-days ''", "weekdays such as mon,thu"),
        (WEEK, "--closed 04/03/2026", "can be read in two ways"),
        (WEEK, "--closed tomorrow", "a period such as 2026-03-02, got 'tomorrow'"),
        (WEEK, "--closed 2026-03-07..2026-03-03", "ends before it starts"),
        (WEEK, "--receipt 48", "as 2026-03-05=48"),
        (WEEK, "--receipt 2026-03-03=1,250", "a plain quantity"),
        (WEEK, "--receipt 2026-03-03=-1", "got -1"),
        (WEEK, "--receipt 2026-03-01=1", "before the first period"),
        (WEEK, "--receipt 9=1", "a period from 1 to 8"),
        ("flour\n1\n2\n", "--delivery-days mon", "on which weekday"),
        ("date,a\n2026-03-02,1\n2026-03-09,1\n", "--order-days mon", "is a week, not a day"),
        ("date,a\n2026-03-02,1\n2026-03-09,1\n", "--receipt 2026-03-04=1", "02 or 2026-03-09"),
    ],
)
def test_a_bad_date_or_weekday_is_refused(write, run, demand, flags, message):
    write(demand)
    result = run(f"{PLAN} {flags}", 2)
    assert message in result.stderr and flags.split()[0] in result.stderr

"""The demand where no column names items: each column of figures that looks like nothing else."""

import numpy as np

from ells._errors import InputError
from ells_planner.doubts import Doubt
from ells_planner.layout import demand_columns, figures, groups, totals
from ells_planner.layout.header import Table
from ells_planner.notes import note
from ells_planner.reading_options import Options
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import some


def find_demand(table: Table, dates: list[int], spare: list[int], options: Options) -> list[int]:
    """Return the columns among `spare` that are items."""
    columns = figures.plain(table, spare)
    sums = [c for c in columns if vocabulary.is_total(table.heading(c), alone=True)]
    if len(sums) == len(columns):
        sums = []
    is_till = bool(dates) and groups.repeat(groups.by_period(table, dates, []))
    columns = _without_ids_and_times(table, dates, [c for c in columns if c not in sums], is_till)
    if not columns and len(spare) == 1 and not vocabulary.kind(table.heading(spare[0])):
        return spare  # Its cells are then named as not being numbers.
    columns = _by_headings(table, columns)
    _check_no_money(table, columns)
    if len(columns) != 1 or not demand_columns.headed(table, columns):
        columns = totals.other_columns(table, sorted(columns + sums), options, alone=True)
    if columns:
        return columns
    fault = f"no column holds demand, of {table.list(table.columns)}"
    if is_till:
        raise Doubt(f"{fault}. Give --count-rows if each row is one unit", count_rows=True)
    raise InputError(
        f"{fault}; give --demand-column, or --delimiter if the columns were not told apart"
    )


def note_counter(table: Table, used: list[int]) -> None:
    """Point out a first column that is too short to be told from the numbers of the rows."""
    steps = np.diff(figures.sample(table, used[0]))
    if len(used) > 1 and len(steps) > 1 and (steps == 1).all():
        note(f"{table.cite(used[0])} is read as an item; give --date-column if it numbers periods")


def _without_ids_and_times(
    table: Table, dates: list[int], columns: list[int], is_till: bool
) -> list[int]:
    if len(columns) <= 1:
        return columns
    parts = figures.date_parts(table, dates[0], columns) if dates else []
    return [
        c
        for c in columns
        if not (c in parts or figures.are_moments(table, c) or figures.are_ids(table, c, is_till))
    ]


def _by_headings(table: Table, columns: list[int]) -> list[int]:
    """Return the one column that is headed as the demand, or else all."""
    if len(columns) <= 1:
        return columns
    headed = demand_columns.headed(table, columns)
    # 'X' and 'Y' head two items, and so do 'Value' and 'Best'.
    headed = [c for c in headed if vocabulary.word(table.heading(c)) not in ("y", "value")]
    if len(columns) > 2:
        headed = [c for c in headed if not vocabulary.is_total(table.heading(c))]
    whole = [c for c in headed if vocabulary.role(table.heading(c)) == "demand"]
    words = [vocabulary.word(table.heading(c)) for c in whole]
    if not headed or len(set(words)) < len(words) or (len(headed) > 1 and not whole):
        return columns  # Also 'Qty (milk)' and 'Qty (tea)', or 'milk sold' and 'tea sold'.
    sure = demand_columns.surest(table, whole)
    if sure is not None:
        return [sure]
    best = demand_columns.ranked(table, headed)[0]
    message = demand_columns.question(table, best, [c for c in columns if c != best])
    raise Doubt(f"{message}, once for each item", **demand_columns.answer(table, best))


def _check_no_money(table: Table, columns: list[int]) -> None:
    money = figures.money(table, columns, [])
    if money:
        raise Doubt(
            f"the figures under {some(list(map(table.cite, money)))} look like prices or takings; "
            "give --demand-column, once for each item",
            **demand_columns.answer(table, *(c for c in columns if c not in money)),
        )

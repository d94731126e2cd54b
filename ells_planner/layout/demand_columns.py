"""Which columns hold the demand: one in a long table, and one an item in a wide table."""

import numpy as np

from ells_planner.layout import figures, item_columns, totals
from ells_planner.layout.header import Table
from ells_planner.notes import Doubt, note
from ells_planner.reading_options import Options
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import some


def of_long(table: Table, items: list[int], spare: list[int]) -> int:
    """Return the one column among `spare` whose heading says that it is demand, or ask for it."""
    columns = [c for c in figures.plain(table, spare) if not figures.are_moments(table, c)]
    headed = table.headed_as_demand(columns or spare)
    sure = _surest(table, headed)
    if sure is not None:
        return sure
    if table.dates and not headed:
        # Rows that repeat a date are a till's, unless they are those of several stores.
        items = items + item_columns.telling_apart(table, items, spare)
    is_till = bool(table.dates) and table.repeats(*items)
    is_alone = len(headed) == 1 and len(columns) <= 1
    if is_alone and not _may_be_money(table, headed[0], spare, items, is_till):
        return headed[0]
    if headed:
        raise _choose(table, headed)

    fault = "no column holds demand by its heading. Give --demand-column"
    if len(columns) > 1 and not table.dates:
        raise table.ask(f"{fault}, or --in-order if each column of figures is a period")
    question = f"{fault}, or --count-rows if each row is one unit"
    columns = [c for c in columns if not figures.are_ids(table, c, is_till)]
    if is_till and not columns:
        raise Doubt(question, count_rows=True)
    if len(columns) != 1 or is_till:
        raise table.ask(question)
    (only,) = columns
    may_be_price = figures.have_fractions(table, only) or figures.are_fixed(table, only, items)
    raise table.ask(question, demand_column=[] if may_be_price else columns)


def _may_be_money(table: Table, c: int, spare: list[int], items: list[int], is_till: bool) -> bool:
    """Say whether a column headed such as 'sales' or 'amount' shows a sign of being money."""
    if not vocabulary.may_be_money(table.heading(c)):
        return False
    if figures.have_cents(table, c) or _is_price(table, c, items, is_till):
        return True
    headings = [table.heading(other) for other in spare if figures.are_in(table, other)]
    costs = {vocabulary.cost(each) for each in headings if vocabulary.kind(each) == "price"}
    return bool(costs) and costs.isdisjoint({"setup", "holding"})


def _is_price(table: Table, c: int, items: list[int], is_till: bool) -> bool:
    """Say whether two of these hold: fractions, a till, one value in all rows of an item."""
    if figures.have_fractions(table, c):
        return is_till or figures.are_fixed(table, c, items)
    if not is_till or len(table.rows) < 3 or (figures.sample(table, c) <= 1).any():
        return False
    return figures.are_fixed(table, c, items)


def of_wide(table: Table, spare: list[int], options: Options) -> list[int]:
    """Return the items among `spare`: each column of figures that looks like nothing else."""
    columns = figures.plain(table, spare)
    sums = [c for c in columns if vocabulary.is_total(table.heading(c), alone=True)]
    if len(sums) == len(columns):
        sums = []
    is_till = bool(table.dates) and table.repeats()
    columns = [c for c in columns if c not in sums]
    if len(columns) > 1:
        columns = _without_ids_and_times(table, columns, is_till)
    if len(columns) > 1:
        columns = _by_headings(table, columns)
    if not columns and len(spare) == 1 and not vocabulary.kind(table.heading(spare[0])):
        return spare  # Its cells are then named as not being numbers.
    _check_no_money(table, columns)
    if len(columns) != 1 or not table.headed_as_demand(columns):
        columns = totals.other_columns(table, sorted(columns + sums), options, alone=True)
    if columns:
        return columns
    hint = "--count-rows if each row is one unit" if is_till else "--delimiter to part the columns"
    raise table.ask(f"no column holds demand. Give --demand-column, or {hint}")


def note_counter(table: Table, used: list[int]) -> None:
    """Point out a first column that is too short to be told from the numbers of the rows."""
    steps = np.diff(figures.sample(table, used[0]))
    if len(used) > 1 and len(steps) > 1 and (steps == 1).all():
        note(f"{table.cite(used[0])} is read as an item; give --date-column if it numbers periods")


def _without_ids_and_times(table: Table, columns: list[int], is_till: bool) -> list[int]:
    times = figures.date_parts(table, columns)
    times += [c for c in columns if figures.are_moments(table, c)]
    return [c for c in columns if c not in times and not figures.are_ids(table, c, is_till)]


def _by_headings(table: Table, columns: list[int]) -> list[int]:
    """Return the one column that is headed as the demand, or else all."""
    headed = table.headed_as_demand(columns)
    # 'X' and 'Y' head two items, and so do 'Value' and 'Best'.
    headed = [c for c in headed if vocabulary.word(table.heading(c)) not in ("y", "value")]
    if len(columns) > 2:
        headed = [c for c in headed if not vocabulary.is_total(table.heading(c))]
    whole = [c for c in headed if vocabulary.role(table.heading(c)) == "demand"]
    words = [vocabulary.word(table.heading(c)) for c in whole]
    if not headed or len(set(words)) < len(words) or (len(headed) > 1 and not whole):
        return columns  # Also 'Qty (milk)' and 'Qty (tea)', or 'milk sold' and 'tea sold'.
    sure = _surest(table, whole)
    if sure is not None:
        return [sure]
    raise _choose(table, headed)


def _check_no_money(table: Table, columns: list[int]) -> None:
    money = figures.money(table, columns, [])
    others = [c for c in columns if c not in money]
    if money:
        raise table.ask(
            f"the figures under {some(list(map(table.cite, money)))} look like prices or takings; "
            "give --demand-column, once for each item",
            demand_column=others if len(others) == 1 else [],
        )


def _surest(table: Table, columns: list[int]) -> int | None:
    """Return the column headed 'demand', or else the one quantity that has no rival."""
    headings = {c: table.heading(c) for c in columns}
    exact = [c for c in columns if vocabulary.key(str(headings[c])) == "demand"]
    if len(exact) == 1:
        return exact[0]
    goods = [c for c in columns if not vocabulary.may_be_money(headings[c])]
    rivals = [c for c in goods if vocabulary.role(headings[c]) == "demand"] or goods
    if len(rivals) == 1 and vocabulary.mentions_quantity(headings[rivals[0]]):
        return rivals[0]
    return None


def _choose(table: Table, columns: list[int]) -> Doubt:
    """Ask about columns whose headings speak of demand, though none does so surely."""
    cells, hint = some([table.cite(c) for c in columns]), "give --demand-column for the demand"
    if len(columns) > 1:
        return table.ask(f"each of {cells} may head the demand; {hint}")
    if vocabulary.may_be_money(table.heading(columns[0])):
        return table.ask(f"{cells} may be money; {hint}")
    return table.ask(f"{cells} stands beside other figures; {hint}", demand_column=columns)

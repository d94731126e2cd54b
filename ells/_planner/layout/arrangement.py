"""Which cells of a demand table name the items, name the periods and hold the demand."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ells._errors import InputError
from ells._model.numbers import Array
from ells._planner.calendar import spellings
from ells._planner.layout import columns, totals
from ells._planner.layout.across import find_across
from ells._planner.layout.header import Table, check_headed, is_weekday_row
from ells._planner.notes import note
from ells._planner.reading_options import Options
from ells._planner.sheets import vocabulary
from ells._planner.sheets.grid import as_text, first


class Layout(NamedTuple):
    """Places in the grid. `item` and `period` broadcast to the shape of `demand`.

    `wider` holds the places of the years, or years and months, within which `period` counts.
    """

    item: Array | None
    period: Array | None
    demand: Array
    period_heading: str = ""
    wider: tuple[Array, ...] = ()


def find_layout(table: Table, options: Options) -> Layout:
    """Tell a column an item (wide), a row a demand (long) and a row an item (across) apart."""
    roles = {c: vocabulary.role(table.heading(c)) for c in table.columns}
    given = {
        role: table.named(name)
        for role in ("date", "item", "demand")
        if (name := getattr(options, f"{role}_column")) is not None
    }

    def find(role: str) -> int | None:
        known = [c for c in roles if roles[c] == role and c not in given.values()]
        known.sort(key=lambda c: vocabulary.rank(table.heading(c)))
        return given.get(role, next(iter(known), None))

    item, demand = find("item"), find("demand")
    if item is not None and demand is None and "item" not in given:
        keys = [vocabulary.key(as_text(table.heading(c))) for c in table.columns]
        if keys.count(keys[table.columns.index(item)]) > 1:
            item = None  # 'Product (A)' and 'Product (B)' head two items.
    period = given.get("date")
    if period is None:
        period = columns.date_column(table, find("date"), (item, demand))
    if across := find_across(table, item, period, demand, options):
        return _across(table, *across, options)
    table = _data_rows(table, item, period, options)
    wider = [] if period is None or options.in_order else columns.wider_columns(table, period)
    rest = [c for c in table.columns if c not in (item, period, *wider)]
    figures = [c for c in rest if columns.holds_demand(table, c)]
    figures = figures or (rest if len(rest) == 1 else [])
    check_headed(table, [c for c in figures if c > table.columns[0] or period is None])
    figures = [c for c in figures if table.heading(c) != ""]
    if demand is not None and ("demand" in given or columns.is_sole(table, demand, figures, item)):
        used = [demand]
    else:
        used = totals.other_columns(table, figures, options, alone=True)
    if not used or (item is not None and len(used) > 1):
        hint = "--in-order if each is a period, " * (period is None and bool(used))
        raise InputError(
            f"cannot tell which column holds the demand, of {table.list(table.columns)}; "
            f"give {hint}--demand-column, or --delimiter if the columns were not told apart"
        )
    if len(used) > 1 and demand is None:
        for c in [c for c in used[:8] if vocabulary.is_detail(table.heading(c))][:1]:
            note(f"{table.cite(c)} is read as an item; give --demand-column to read one column")
    _note_unread(table, sorted(set(rest) - set(used)))
    rows = _undated_rows(table) if period is None and item is None else table.rows
    grid, rows = table.grid, rows[:, None]
    names = grid.place(table.header, np.array([used])) if table.header >= 0 else None
    return Layout(
        names if item is None else grid.place(rows, item),
        None if period is None else grid.place(rows, period),
        grid.place(rows, np.array([used])),
        "" if period is None else _period_heading(table, period),
        tuple(grid.place(rows, c) for c in wider),
    )


def _period_heading(table: Table, c: int) -> str:
    """Return a column's heading, and call it a date if only its numbers show that it is one."""
    heading = as_text(table.heading(c))
    return f"{heading} date" if columns.numbers_are_dates(table, c) else heading


def _across(table: Table, item: int | None, periods: list[int], options: Options) -> Layout:
    periods = totals.other_columns(table, periods, options, alone=False)
    table = _data_rows(table, item, None, options)
    unread = sorted(set(table.columns) - {item, *periods})
    check_headed(table, [c for c in unread if c > table.columns[0]])
    _note_unread(table, unread)
    corner = "" if item is None else as_text(table.heading(item))
    grid, rows, across = table.grid, table.rows[:, None], np.array([periods])
    return Layout(
        None if item is None else grid.place(rows, item),
        grid.place(table.header, across),
        grid.place(rows, across),
        f"{corner} date" if vocabulary.role(corner) == "date" else "date",
    )


def _data_rows(table: Table, item: int | None, period: int | None, options: Options) -> Table:
    """Drop a row of units, footnotes and, if allowed, totals."""
    grid, rows = table.grid, table.rows
    label = item if period is None else period
    if label is not None:
        for end in (0, -1):
            while len(rows) > 1 and _is_remark(table, rows[end], label, end):
                note(f"row {rows[end] + 1} holds no figure, and is not read")
                rows = rows[1:] if end == 0 else rows[:-1]
    total = np.zeros(len(rows), bool)
    cell = np.zeros_like(rows)
    for c in {item, period} - {None} or table.columns[:3]:
        values, index = grid.distinct(places := grid.place(rows, c))
        here = np.array([vocabulary.is_total(value, alone=c == item) for value in values])[index]
        if c == label and len(rows) > 2:
            here[-1] |= values[index[-1]] == ""
        if c == item and period is not None:
            subtotal = np.array([vocabulary.is_total(value) for value in values])[index]
            here |= subtotal & (grid.codes[rows, period] == 0)
        cell[here], total = places[here], total | here
    if total.any() and options.totals is None:
        raise totals.refuse(grid.cite(first(cell, total)), "row")
    rows = rows[~total] if options.totals == "skip" else rows
    if not len(rows):
        raise InputError("there are no rows of demand")
    return replace(table, rows=rows)


def _is_remark(table: Table, r: int, label: int, end: int) -> bool:
    """Say whether the first row gives only units, or the last only a footnote."""
    cells = table.grid.row(r)
    if any(map(vocabulary.is_figure, cells)):
        return False
    if end == 0 and is_weekday_row(cells[:label] + cells[label + 1 :]):
        return True
    if spellings.is_period(cells[label]):
        return False
    if end == 0:
        return (
            cells[label] == ""
            or not any(map(str.isdigit, as_text(cells[label])))
            and _dated(table, label)
        )
    return _dated(table, label) and sum(value != "" for value in cells) == 1


def _dated(table: Table, c: int) -> bool:
    return table.mostly(c, spellings.is_period)


def _undated_rows(table: Table) -> Array:
    """Return the rows that are periods. Dropping an empty one moves all later demand."""
    every = np.arange(table.header + 1 if table.header >= 0 else table.rows[0], table.rows[-1] + 1)
    blank = every[~table.grid.codes[every].any(axis=1)]
    if len(table.columns) == 1:
        return np.union1d(table.rows, blank)  # Here an empty row is an empty cell.
    if len(blank):
        note(f"empty rows, as row {blank[0] + 1}, are not counted as periods")
    return table.rows


def _note_unread(table: Table, unread: list[int]) -> None:
    if unread:
        note(f"not read as demand: column{'s' * (len(unread) > 1)} {table.list(unread)}")

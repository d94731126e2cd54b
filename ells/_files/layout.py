"""Which cells of a demand table name the items, name the periods and hold the demand."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ells._errors import InputError
from ells._files import dates, headings
from ells._files.grid import as_text, first
from ells._files.header import Table, check_headed
from ells._files.numbers import is_number
from ells._files.options import Options, note
from ells._model.numbers import Array


class Layout(NamedTuple):
    """Places in the grid. `item` and `period` broadcast to the shape of `demand`."""

    item: Array | None
    period: Array | None
    demand: Array
    period_heading: str = ""


def find_layout(table: Table, options: Options) -> Layout:
    """Tell a column an item (wide), a row a demand (long) and a row an item (across) apart."""
    roles = {c: headings.role(table.heading(c)) for c in table.columns}
    given = {
        role: table.named(name)
        for role in ("date", "item", "demand")
        if (name := getattr(options, f"{role}_column")) is not None
    }

    def find(role: str) -> int | None:
        known = [c for c in roles if roles[c] == role and c not in given.values()]
        known.sort(key=lambda c: headings.rank(table.heading(c)))
        return given.get(role, next(iter(known), None))

    item, demand = find("item"), find("demand")
    if item is not None and demand is None and "item" not in given:
        keys = [headings.key(as_text(table.heading(c))) for c in table.columns]
        if keys.count(keys[table.columns.index(item)]) > 1:
            item = None  # 'Product (A)' and 'Product (B)' head two items.
    period = given.get("date", _date_column(table, find("date"), (item, demand)))
    if period is None and (across := _across(table, item, options)):
        return across
    table = _data_rows(table, item, period, options)
    rest = [c for c in table.columns if c not in (item, period)]
    figures = [c for c in rest if _holds_demand(table, c, roles[c])]
    figures = figures or (rest if len(rest) == 1 else [])
    check_headed(table, [c for c in figures if c > table.columns[0] or period is None])
    if demand is not None and ("demand" in given or _is_sole(table, demand, figures, item)):
        used = [demand]
    else:
        used = _without_totals(table, [c for c in figures if table.heading(c) != ""], options)
    if not used or (item is not None and len(used) > 1):
        raise InputError(
            f"cannot tell which column holds the demand, of {table.list(table.columns)}; "
            "give --demand-column, or --delimiter if the columns were not told apart"
        )
    _note_unread(table, sorted(set(rest) - set(used)))
    rows = _undated_rows(table) if period is None and item is None else table.rows
    grid, rows = table.grid, rows[:, None]
    names = grid.place(table.header, np.array([used])) if table.header >= 0 else None
    return Layout(
        names if item is None else grid.place(rows, item),
        None if period is None else grid.place(rows, period),
        grid.place(rows, np.array([used])),
        "" if period is None else as_text(table.heading(period)),
    )


def _date_column(table: Table, named: int | None, taken: tuple[int | None, ...]) -> int | None:
    """Prefer a column of dates, then one named like a period, then an unnamed first column."""
    if named is not None and table.mostly(named, dates.is_date):
        return named
    for c in dict.fromkeys(table.columns[:6] + table.columns[-2:]):
        if c not in taken and table.mostly(c, lambda v: dates.is_date(v) and not is_number(v)):
            return c
    corner = table.columns[0]
    if named is None and table.heading(corner) == "" and len(table.columns) > 1:
        return corner if table.mostly(corner, lambda value: bool(dates.readings(value))) else None
    return named


def _across(table: Table, item: int | None, options: Options) -> Layout | None:
    """Return the layout with a row an item, if the header is made of periods."""
    if item is None and table.mostly(table.columns[0], is_number):
        return None
    item = table.columns[0] if item is None else item
    rest = [c for c in table.columns if c != item]
    periods = [c for c in rest if dates.readings(table.heading(c))]
    if 2 * len(periods) <= len(rest) or (len(periods) < 2 and len(rest) > 1):
        return None
    # A misspelt date among the others must be reported, not passed over.
    ends = periods + [c for c in rest if headings.is_figure(table.heading(c))]
    span = range(min(ends), max(ends) + 1)
    periods = _without_totals(table, [c for c in rest if c in span], options)
    table = _data_rows(table, item, None, options)
    unread = sorted(set(rest) - set(periods))
    check_headed(table, unread)
    _note_unread(table, unread)
    grid, rows, columns = table.grid, table.rows[:, None], np.array([periods])
    return Layout(
        grid.place(rows, item), grid.place(table.header, columns), grid.place(rows, columns), "date"
    )


def _holds_demand(table: Table, c: int, role: str | None) -> bool:
    """Say whether a column is empty or has any figure, so that a spoilt item is still named."""
    if role in ("date", "remark"):
        return False
    if headings.is_figure(table.grid.at(table.grid.place(table.rows[0], c))):
        return True
    codes = table.grid.codes[table.rows, c]
    cells = (table.grid.values[code] for code in codes[codes != 0])
    if not codes.any():
        return table.heading(c) != ""
    return any(headings.is_figure(value) or headings.is_placeholder(value) for value in cells)


def _is_sole(table: Table, demand: int, figures: list[int], item: int | None) -> bool:
    """Say whether the other columns of figures are only details, such as a price."""
    rivals = [table.heading(c) for c in figures if c != demand]
    rivals = [heading for heading in rivals if headings.role(heading) == "demand"]
    if headings.key(as_text(table.heading(demand))) == "demand":
        return "demand" not in (headings.key(as_text(heading)) for heading in rivals)
    return len(figures) <= 1 or (item is not None and not rivals)


def _data_rows(table: Table, item: int | None, period: int | None, options: Options) -> Table:
    """Drop a row of units, footnotes and, if allowed, totals."""
    grid, rows = table.grid, table.rows
    label = item if period is None else period
    if label is not None:
        for end, step in ((0, 1), (-1, -1)):
            while len(rows) > 1 and _is_remark(table, rows[end], label, end):
                note(f"row {rows[end] + 1} holds no figure, and is not read")
                rows = rows[1:] if step > 0 else rows[:-1]
    total = np.zeros(len(rows), bool)
    cell = np.zeros_like(rows)
    for c in {item, period} - {None} or table.columns[:3]:
        values, index = grid.distinct(places := grid.place(rows, c))
        here = np.array([headings.is_total(value, alone=c == item) for value in values])[index]
        if c == label and len(rows) > 2:
            here[-1] |= values[index[-1]] == ""
        if c == item and period is not None:
            subtotal = np.array([headings.is_total(value) for value in values])[index]
            here |= subtotal & (grid.codes[rows, period] == 0)
        cell[here], total = places[here], total | here
    if total.any() and options.totals is None:
        raise _totals(grid.cite(first(cell, total)), "row")
    rows = rows[~total] if options.totals == "skip" else rows
    if not len(rows):
        raise InputError("there are no rows of demand")
    return replace(table, rows=rows)


def _is_remark(table: Table, r: int, label: int, end: int) -> bool:
    """Say whether the first row gives only units, or the last only a footnote."""
    cells = table.grid.row(r)
    if dates.readings(cells[label]) or any(map(headings.is_figure, cells)):
        return False
    if end == 0:
        return (
            cells[label] == ""
            or not any(map(str.isdigit, as_text(cells[label])))
            and _dated(table, label)
        )
    return _dated(table, label) and sum(value != "" for value in cells) == 1


def _dated(table: Table, c: int) -> bool:
    return table.mostly(c, lambda value: bool(dates.readings(value)))


def _without_totals(table: Table, columns: list[int], options: Options) -> list[int]:
    totals = [c for c in columns if headings.is_total(table.heading(c), alone=True)]
    if len(totals) == len(columns) or options.totals == "keep":
        return columns
    if totals and options.totals is None:
        raise _totals(table.grid.cite(table.grid.place(table.header, totals[0])), "column")
    return [c for c in columns if c not in totals]


def _totals(cell: str, line: str) -> InputError:
    return InputError(
        f"{cell} looks like a totals {line}. Give --totals skip to leave it out, "
        "or --totals keep if it is demand"
    )


def _undated_rows(table: Table) -> Array:
    """Return the rows that are periods. Dropping an empty one moves all later demand."""
    every = np.arange(table.header + 1 if table.header >= 0 else table.rows[0], table.rows[-1] + 1)
    blank = every[~table.grid.codes[every].any(axis=1)]
    if len(table.columns) == 1:
        return np.union1d(table.rows, blank)  # Here an empty row is an empty cell.
    if len(blank):
        note(f"empty rows, as row {blank[0] + 1}, are not counted as periods")
    return table.rows


def _note_unread(table: Table, columns: list[int]) -> None:
    if columns:
        note(f"not read as demand: column{'s' * (len(columns) > 1)} {table.list(columns)}")

"""Which rows under the header hold demand."""

from dataclasses import replace

import numpy as np

from ells._errors import InputError
from ells._model.numbers import Array
from ells_planner.calendar import spellings
from ells_planner.layout import totals
from ells_planner.layout.header import Table, is_weekday_row
from ells_planner.notes import note
from ells_planner.reading_options import Options
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import Value, as_text

_KINDS_OF_ROW = 20


def with_data(table: Table, item: int | None, period: int | None, options: Options) -> Table:
    """Drop a row of units, footnotes and, if allowed, totals."""
    rows = table.rows
    label = item if period is None else period
    if label is not None:
        while len(rows) > 1 and _gives_units(table, rows[0], label):
            note(f"row {rows[0] + 1} holds no figure, and is not read")
            rows = rows[1:]
        while len(rows) > 1 and _is_footnote(table, rows[-1], label):
            note(f"row {rows[-1] + 1} holds no figure, and is not read")
            rows = rows[:-1]
    rows = totals.other_rows(replace(table, rows=rows), item, period, options)
    if not len(rows):
        raise InputError("there are no rows of demand")
    return replace(table, rows=rows)


def undated(table: Table) -> Array:
    """Return the rows that are periods. Dropping an empty one moves all later demand."""
    every = np.arange(table.header + 1 if table.header >= 0 else table.rows[0], table.rows[-1] + 1)
    blank = every[~table.grid.codes[every].any(axis=1)]
    if len(table.columns) == 1:
        # Here an empty row is an empty cell.
        return np.union1d(table.rows, blank) if len(blank) else table.rows
    if len(blank):
        note(f"empty rows, as row {blank[0] + 1}, are not counted as periods")
    return table.rows


def of_demand(names: dict[int, Value]) -> list[int]:
    """Return the one row that is named as the demand, or else those not of prices or stock."""
    exact = [r for r, name in names.items() if vocabulary.key(str(name)) == "demand"]
    quantities = [
        r
        for r, name in names.items()
        if vocabulary.role(name) == "demand" and vocabulary.mentions_quantity(name)
    ]
    if exact:
        return exact
    if len(quantities) == 1:
        return quantities
    return [r for r, name in names.items() if vocabulary.kind(name) not in ("price", "state")]


def marked_as_returns(table: Table, columns: list[int]) -> Array:
    """Say of each row whether one of these columns has such as 'Return' or 'Refund' in it."""
    marked = np.zeros(len(table.rows), bool)
    for c in columns:
        if not table.mostly(c, vocabulary.is_figure):
            values, index = table.grid.distinct(table.places(c))
            if len(values) <= _KINDS_OF_ROW:
                marked |= np.array([vocabulary.is_return(value) for value in values])[index]
    return marked


def _gives_units(table: Table, r: int, label: int) -> bool:
    cells = table.grid.row(r)
    if any(map(vocabulary.is_figure, cells)):
        return False
    if cells[label] == "" or is_weekday_row(cells[:label] + cells[label + 1 :]):
        return True
    if spellings.is_period(cells[label]) or any(map(str.isdigit, as_text(cells[label]))):
        return False
    return table.mostly(label, spellings.is_period)


def _is_footnote(table: Table, r: int, label: int) -> bool:
    cells = table.grid.row(r)
    if any(map(vocabulary.is_figure, cells)) or spellings.is_period(cells[label]):
        return False
    return table.mostly(label, spellings.is_period) and sum(value != "" for value in cells) == 1

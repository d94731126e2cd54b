"""Which rows under the header hold demand, and which of them the user selects."""

from dataclasses import replace

import numpy as np

from ells._errors import InputError
from ells._model import checks
from ells._model.numbers import Array
from ells_planner.calendar import cycles, spellings
from ells_planner.layout import totals
from ells_planner.layout.header import FEW_COLUMNS, Table, is_weekday_row
from ells_planner.layout.names import name_key
from ells_planner.notes import note
from ells_planner.reading_options import Options
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import Value, as_text, some

_KINDS_OF_ROW = 20
_FEW_WORDS = 15
_FEW_NUMBERS = 5


def select(table: Table, conditions: tuple[str, ...]) -> Table:
    """Keep the rows that have, in each column of a COLUMN=VALUE, one of the values given for it."""
    matches: dict[int, Array] = {}
    for condition in conditions:
        name, equals, wanted = condition.partition("=")
        if not equals:
            raise checks.refuse("--where", "COLUMN=VALUE", condition)
        c = table.named(name)
        values, index = table.grid.distinct(table.places(c))
        here = np.array([name_key(as_text(value)) == name_key(wanted) for value in values])[index]
        if not here.any():
            fault = f"no row has {wanted!r} under {table.label(c)}"
            raise InputError(f"--where: {fault}, only {_listed(values)}")
        matches[c] = matches.get(c, here) | here
    rows = table.rows
    for c, is_kept in matches.items():
        rows = np.intersect1d(rows, table.rows[is_kept])
        others = table.grid.distinct(table.places(c)[~is_kept])[0]
        if others:
            note(f"--where leaves out {_listed(others)} under {table.label(c)}")
    if not len(rows):
        raise InputError(f"--where: no row has these values under all of {table.list([*matches])}")
    selecting = [c for c in matches if not vocabulary.speaks_of_demand(table.heading(c))]
    return replace(table, rows=rows, selecting=selecting)


def note_choices(table: Table, unread: list[int], by_row: Array) -> None:
    """Give the demand under each value of an unread column that has a few."""
    for c in unread[:FEW_COLUMNS]:
        if c in table.selecting or vocabulary.kind(table.heading(c)) in ("time", "price"):
            continue
        values, index = table.grid.distinct(table.places(c))
        most = min(_FEW_NUMBERS, len(table.rows) - 1) if table.has_numbers(c) else _FEW_WORDS
        if 1 < len(values) <= most and not all(map(cycles.is_weekday, values)):
            shown = [text if text.isprintable() else repr(text) for text in map(as_text, values)]
            sums = zip(shown, np.bincount(index, by_row), strict=True)
            totals = ", ".join(f"{text or '(empty)'} {total:,.12g}" for text, total in sums)
            flag = "--where " + repr(f"{table.flag_name(c)}=VALUE")
            note(f"the demand under {table.label(c)} is {totals}; give {flag} to keep only some")


def with_data(table: Table, items: list[int], period: int | None, options: Options) -> Table:
    """Drop a row of units, footnotes and, if allowed, totals."""
    rows, item = table.rows, items[0] if items else None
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


def _listed(values: list[Value]) -> str:
    return some([repr(as_text(value)) for value in values])

"""The choice of rows by what a column holds, such as a status."""

from dataclasses import replace

import numpy as np

from ells._errors import InputError
from ells._model import checks
from ells._model.numbers import Array
from ells_planner.calendar import cycles
from ells_planner.layout.header import FEW_COLUMNS, Table
from ells_planner.layout.names import name_key
from ells_planner.notes import note
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import Value, as_text, some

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
    return replace(table, rows=rows, selecting=tuple(matches))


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


def _listed(values: list[Value]) -> str:
    return some([repr(as_text(value)) for value in values])

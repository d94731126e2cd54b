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
from ells_planner.sheets.grid import as_text, some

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
        texts, index = _texts(table, c)
        here = np.array([name_key(text) == name_key(wanted) for text in texts])[index]
        if not here.any():
            held = some(list(map(repr, texts)))
            raise InputError(f"--where: no row has {wanted!r} under {table.label(c)}, only {held}")
        matches[c] = matches.get(c, here) | here
    if not matches:
        return table
    rows = table.rows[np.all(list(matches.values()), axis=0)]
    if not len(rows):
        raise InputError(f"--where: no row has these values under all of {table.list([*matches])}")
    return replace(table, rows=rows, selecting=tuple(matches))


def note_choices(table: Table, unread: list[int], by_row: Array) -> None:
    """Give the demand under each value of an unread column that has a few."""
    for c in unread[:FEW_COLUMNS]:
        if c in table.selecting or vocabulary.kind(table.heading(c)) in ("time", "price"):
            continue
        texts, index = _texts(table, c)
        most = min(_FEW_NUMBERS, len(table.rows) - 1) if table.has_numbers(c) else _FEW_WORDS
        if 1 < len(texts) <= most and not all(map(cycles.is_weekday, texts)):
            shown = [text if text.isprintable() else repr(text) for text in texts]
            sums = zip(shown, np.bincount(index, by_row), strict=True)
            totals = ", ".join(f"{text or '(empty)'} {total:,.12g}" for text, total in sums)
            flag = "--where " + repr(f"{table.flag_name(c)}=VALUE")
            note(f"the demand under {table.label(c)} is {totals}; give {flag} to keep only some")


def _texts(table: Table, c: int) -> tuple[list[str], Array]:
    values, index = table.grid.distinct(table.places(c))
    return list(map(as_text, values)), index

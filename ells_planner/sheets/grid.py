"""A table's cells, with each distinct value stored once, so that it is also parsed once."""

import reprlib
from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import chain, count, islice
from typing import Any, TypeAlias

import numpy as np

from ells._errors import InputError
from ells._model.numbers import Array
from ells_planner import limits

Value: TypeAlias = str | float | date

UNCALCULATED = "#uncalculated formula"
"""What stands in the cell of a formula whose result the workbook does not hold."""


@dataclass(frozen=True)
class Grid:
    """The cell in row r and column c holds ``values[codes[r, c]]``, and code 0 is an empty cell.

    A *place* is a cell's position in the flattened table.
    """

    codes: Array
    values: list[Value]
    delimiter: str = ""

    @classmethod
    def of(cls, rows: Iterable[Sequence[Any]], delimiter: str = "") -> "Grid":
        # This loop meets millions of cells, so it is left to C: `map` looks each cell up, and the
        # dict gives a value that it has not seen the next code.
        code_of: dict[Any, int] = defaultdict(count(1).__next__, {"": 0})
        flat, lengths = array("i"), array("i")
        unread = iter(rows)
        while batch := list(islice(unread, 100)):
            lengths.fromlist(list(map(len, batch)))
            cells = map(code_of.__getitem__, chain.from_iterable(batch))
            flat.frombytes(np.fromiter(cells, np.intc).tobytes())
            limits.at_most(len(flat), limits.CELLS, "cells")
        width = np.asarray(lengths).max(initial=0).item()
        limits.at_most(len(lengths) * width, limits.CELLS, "cells")
        codes = np.zeros((len(lengths), width), np.int32)
        is_within_row = np.arange(width) < np.asarray(lengths)[:, None]
        values = [value.strip() if type(value) is str else value for value in code_of]
        # Cells that differ only in the spaces around them get one code.
        shared = [code_of.setdefault(value, code) for code, value in enumerate(values)]
        codes[is_within_row] = np.array(shared, np.int32)[flat]
        if not codes.any():
            raise InputError("the table is empty")
        return cls(codes, values, delimiter)

    def row(self, r: int) -> list[Value]:
        return [self.values[code] for code in self.codes[r].tolist()]

    def place(self, r: Any, c: Any) -> Any:
        return r * self.codes.shape[1] + c

    def at(self, place: int) -> Value:
        return self.values[self.codes.flat[place]]

    def name(self, place: int) -> str:
        """Return a cell's name in a spreadsheet, such as B5."""
        r, c = divmod(int(place), self.codes.shape[1])
        return f"{column_name(c)}{r + 1}"

    def cite(self, place: int) -> str:
        """Return a cell's name and contents for a message."""
        value = self.at(place)
        if value == "":
            shown = "empty"
        elif value == UNCALCULATED:
            shown = "a formula never calculated: open the workbook, and save it as xlsx"
        else:
            shown = reprlib.repr(as_text(value))
        return f"cell {self.name(place)} ({shown})"

    def distinct(self, places: Array) -> tuple[list[Value], Array]:
        """Return the different values at these places, and which of them each place holds."""
        codes = self.codes.ravel()[places]
        used = np.zeros(len(self.values), bool)
        used[codes] = True
        values = [self.values[code] for code in np.flatnonzero(used).tolist()]
        return values, (np.cumsum(used, dtype=np.int32) - 1)[codes]


def column_name(c: int) -> str:
    letter = chr(ord("A") + c % 26)
    return letter if c < 26 else column_name(c // 26 - 1) + letter


def some(names: Sequence[str]) -> str:
    """List the first few of what may be very many."""
    listed = ", ".join(names[:8])
    return listed if len(names) <= 8 else f"{listed} and {len(names) - 8:,} more"


def as_text(value: Value) -> str:
    """Return a value as it shows in its cell: the item code 1001 is not 1001.0."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def first(places: Array, mask: Array) -> int:
    """Return the first place at which the mask holds."""
    return int(places.flat[np.argmax(mask)])

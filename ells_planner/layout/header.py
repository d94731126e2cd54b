"""Where a table starts, and what its columns hold."""

import re
import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median_high

import numpy as np

from ells._errors import InputError
from ells._model.numbers import Array
from ells_planner.calendar import cycles, spellings, timeline
from ells_planner.notes import Doubt, note
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import Grid, Value, as_text, column_name, first, some
from ells_planner.sheets.numbers import is_number

FEW_COLUMNS = 30
"""The most columns that are compared with each other, or shown in a message."""

_SAMPLE = 60


@dataclass(frozen=True)
class Table:
    """A grid's header row (−1 for none), and the rows and columns under it that hold anything.

    `dates` is the column of periods, then any of their years. Two more kinds of column hold no
    demand, whatever their figures: those `selecting` the rows for the user, and those `coded` with
    numbers that tell series apart.
    """

    grid: Grid
    header: int
    rows: Array
    columns: list[int]
    dates: Sequence[int] = ()
    selecting: Sequence[int] = ()
    coded: Sequence[int] = ()

    def heading(self, c: int) -> Value:
        return self.grid.at(self.title(c)) if self.header >= 0 else "demand"

    def top(self, c: int) -> Value:
        """Return a column's first cell under the header."""
        return self.grid.at(self.grid.place(self.rows[0], c))

    def title(self, c: int) -> int:
        """Return the place of a column's heading."""
        return self.grid.place(max(self.header, 0), c)

    def cite(self, c: int) -> str:
        return self.grid.cite(self.title(c))

    def label(self, c: int) -> str:
        return repr(as_text(self.heading(c)) or column_name(c))

    def has_numbers(self, c: int) -> bool:
        return self.mostly(c, is_number)

    def is_full(self, c: int) -> bool:
        return bool(self.grid.codes[self.rows, c].all())

    def places(self, c: int) -> Array:
        return self.grid.place(self.rows, c)

    def groups(self, columns: Sequence[int]) -> Array:
        """Number the rows from 0, so that those alike in these columns have one number."""
        groups = np.zeros(len(self.rows), int)
        for c in columns:
            distinct = timeline.days if c in self.dates else Grid.distinct
            values, index = distinct(self.grid, self.places(c))
            groups = np.unique(groups * len(values) + index, return_inverse=True)[1]
        return groups

    def count(self, *columns: int) -> int:
        """Return how many different rows these columns have."""
        return int(self.groups(columns).max()) + 1

    def repeats(self, *columns: int) -> bool:
        """Say whether a period has several rows that are alike in these columns."""
        return self.count(*self.dates, *columns) < len(self.rows)

    def mostly(self, c: int, test: Callable[[Value], bool]) -> bool:
        """Say whether most of the first filled cells of a column pass a test."""
        codes = self.grid.codes[self.rows[:_SAMPLE], c].tolist()
        passed = [test(self.grid.values[code]) for code in codes if code]
        return 2 * sum(passed) > len(passed)

    def named(self, name: str) -> int:
        """Return the column with this heading, or else with this letter."""
        for label in (lambda c: as_text(self.heading(c)), column_name):
            for c in self.columns:
                if label(c).casefold() == name.strip().casefold():
                    return c
        raise InputError(f"there is no column {name!r}; the columns are {self.list(self.columns)}")

    def flag_name(self, c: int) -> str:
        """Return the name of a column for a flag: its heading if that will do, or its letter."""
        text = as_text(self.heading(c))
        is_plain = text.isprintable() and 0 < len(text) <= 40 and "=" not in text
        if is_plain and self.named(text) == c:
            return text
        return column_name(c)

    def best_for(self, role: str, columns: list[int]) -> int | None:
        """Return the column whose heading is the surest word for a role, if any has one."""
        known = [c for c in columns if vocabulary.role(self.heading(c)) == role]
        return min(known, key=lambda c: vocabulary.rank(self.heading(c)), default=None)

    def headed_as_demand(self, columns: list[int]) -> list[int]:
        return [c for c in columns if vocabulary.speaks_of_demand(self.heading(c))]

    def ask(self, question: str, **roles: list[int]) -> Doubt:
        """Return a doubt that these columns answer or, with none, that shows all to choose from."""
        if any(roles.values()):
            answer = {role: tuple(map(self.flag_name, each)) for role, each in roles.items()}
            return Doubt(question, **answer)
        lines = [f"{question}. The columns are:"]
        for c in self.columns[:FEW_COLUMNS]:
            codes = self.grid.codes[self.rows, c]
            top = [reprlib.repr(as_text(self.grid.values[code])) for code in codes[codes > 0][:4]]
            lines.append(f"    {column_name(c):<2} {self.label(c):<20} {', '.join(top)}")
        if len(self.columns) > FEW_COLUMNS:
            lines.append(f"    and {len(self.columns) - FEW_COLUMNS:,} more")
        lines.append(
            "Name them by heading or letter: --date-column, --item-column, --demand-column"
        )
        return Doubt("\n".join(lines))

    def list(self, columns: list[int]) -> str:
        return some([self.label(c) for c in columns])


def find_table(grid: Grid, header_row: int | None) -> Table:
    filled = np.flatnonzero(grid.codes.any(axis=1)).astype(np.int32)
    if header_row is not None and header_row - 1 not in filled:
        raise InputError(f"--header-row: row {header_row} is empty")
    header = _find_header(grid, filled[:_SAMPLE].tolist()) if header_row is None else header_row - 1
    rows = filled[filled > header]
    if not len(rows):
        raise InputError(f"there are no rows under the header in row {header + 1}")
    if header_row is None and filled[0] < header:
        note(f"the header is row {header + 1}; what stands above it is not read")
    columns = np.flatnonzero(grid.codes[max(header, 0) :].any(axis=0)).tolist()
    return Table(grid, header, rows, columns)


def check_headed(table: Table, columns: list[int]) -> None:
    """Refuse a value with no heading above it: most often a number cut in two by a comma."""
    for c in columns:
        if table.heading(c) == "":
            places = table.places(c)
            cell = table.grid.cite(first(places, table.grid.codes.flat[places] != 0))
            message = f"{cell} has no heading in row {table.header + 1}; add one"
            if table.grid.delimiter == ",":
                message += ", or put quotes round a number with a comma"
            raise InputError(message)


def is_weekday_row(cells: list[Value]) -> bool:
    filled = [value for value in cells[:200] if value != ""]
    return 2 * sum(map(cycles.is_weekday, filled)) > len(filled)


def _find_header(grid: Grid, top: list[int]) -> int:
    """Return the first row that looks most like a header: known words first, then width."""
    cells = {r: [value for value in grid.row(r)[:200] if value != ""] for r in top}
    width = median_high(map(len, cells.values()))
    numeric = {r: any(map(is_number, row)) for r, row in cells.items()}
    scores = {}
    for r, following in zip(top, [*top[1:], -1], strict=True):
        row = cells[r]
        known = any(vocabulary.role(value) not in (None, "remark") for value in row)
        known = known and not (numeric[r] and any(map(spellings.is_date, row)))
        worded = not any(map(vocabulary.is_figure, row))
        dated = sum(map(spellings.is_date, row[:4])) > 1 and not numeric[r]
        no_corner = grid.codes[r, 0] == 0
        cornered = r == top[0] and len(row) > 1 and no_corner and grid.codes[following, 0] != 0
        if known or worded or dated or cornered:
            opens = r - 1 not in cells and numeric.get(following, False)
            wide = len(row) + int(no_corner) >= width
            known = known and len(row) >= min(width, 2)
            scores[r] = (known, wide, worded, opens, len(row))  # The weightiest sign comes first.
    header = max(scores, key=scores.__getitem__, default=-1)
    if header >= 0 and is_weekday_row(cells[header]):
        beside = [r for r in (header - 1, header + 1) if r in cells]
        header = next((r for r in beside if sum(map(spellings.is_date, cells[r])) > 1), header)
    above = [r for r in top if r < header and numeric[r] and _is_data(cells[r], width)]
    if (header < 0 or above) and width == 1 and all(len(row) == 1 for row in cells.values()):
        if numeric[top[0]]:
            return -1
        header = min(scores, default=-1)
    elif header < 0 or above:
        r = (above or top)[0]
        cell = grid.cite(grid.place(r, np.argmax(grid.codes[r] != 0)))
        message = (
            f"no header stands above {cell}. Add a row of names such as 'date,demand', "
            "or give its number with --header-row"
        )
        if list(map(as_text, cells[r][1:4])) == ["1", "2", "3"]:
            raise Doubt(message, header_row=r + 1)
        raise InputError(message)
    return header


def _is_data(row: list[Value], width: int) -> bool:
    """Tell a row of the table from a detail above it, such as 'Store no.: 12'."""
    labelled = isinstance(row[0], str) and not re.search(r"\d", row[0])
    return len(row) >= width and not (labelled and len(row) == 2)

"""Totals among the rows, columns or items of a demand table."""

from collections.abc import Iterator

import numpy as np

from ells._model.numbers import Array
from ells_planner.layout.header import Table
from ells_planner.notes import Doubt, note
from ells_planner.reading_options import Options
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import first

_FEW = 12
_ALLOWANCE = 0.01
"""The share by which a total may miss the sum of figures that were rounded."""


def refuse(cell: str, line: str) -> Doubt:
    return Doubt(
        f"{cell} looks like a totals {line}. Give --totals skip to leave it out, "
        "or --totals keep if it is demand",
        totals="skip",
    )


def other_columns(table: Table, columns: list[int], options: Options, *, alone: bool) -> list[int]:
    """Return the columns that are not headed as totals."""
    totals = [c for c in columns if vocabulary.is_total(table.heading(c), alone=alone)]
    if len(totals) == len(columns) or options.totals == "keep":
        return columns
    if totals and options.totals is None:
        raise refuse(table.cite(totals[0]), "column")
    return [c for c in columns if c not in totals]


def other_rows(table: Table, item: int | None, period: int | None, options: Options) -> Array:
    """Return the rows that are not labelled as totals."""
    grid, rows = table.grid, table.rows
    label = item if period is None else period
    total = np.zeros(len(rows), bool)
    for c in [c for c in (item, period) if c is not None] or table.columns[:3]:
        places = table.places(c)
        values, index = grid.distinct(places)
        hinted = [k for k, value in enumerate(values) if vocabulary.hints_at_total(str(value))]
        named = [k for k in hinted if vocabulary.is_total(values[k])]
        alone = [k for k in named if c != item or vocabulary.is_total(values[k], alone=True)]
        here = np.isin(index, alone)
        if c == label and len(rows) > 2:
            here[-1] |= values[index[-1]] == ""
        if c == item and period is not None:
            here |= np.isin(index, named) & (grid.codes[rows, period] == 0)
        if here.any() and options.totals is None:
            raise refuse(grid.cite(first(places, here)), "row")
        total |= here
    return rows[~total] if options.totals == "skip" else rows


def note_last_row(values: Array) -> None:
    """Point out an unlabelled total, which only its figures give away."""
    long_enough = np.count_nonzero(values.any(axis=0)) > 3
    if long_enough and np.allclose(values.sum(axis=1), 2 * values[:, -1], atol=0):
        note("the last row is the sum of the others, and is read as demand; remove it if a total")


def items(names: list[str], values: Array, options: Options) -> list[int]:
    """Return the items, such as 'Dairy total', that both name and figures show to be totals."""
    named = np.array([vocabulary.hints_at_total(name) for name in names])
    if options.totals == "keep" or named.all():
        return []
    values = values[:, np.isfinite(values).all(axis=0)]
    if not named.any():
        return _sum_of_all(names, values, options)
    parts = values[~named]
    sums, found = parts.sum(axis=1), []
    for k in np.flatnonzero(named).tolist():
        for group in _groups(sums, values[k].sum(), int(np.count_nonzero(~named[:k]))):
            total = parts[group].sum(axis=0)
            total /= len(group) if vocabulary.is_average(names[k]) else 1
            if total.any() and np.allclose(total, values[k], rtol=_ALLOWANCE, atol=0):
                found.append(k)
                break
    return found


def _sum_of_all(names: list[str], values: Array, options: Options) -> list[int]:
    """Find a total by its figures alone. It may be demand, as the buns of all the burgers are."""
    k = int(values.sum(axis=1).argmax())
    is_telling = np.count_nonzero(values.any(axis=1)) > 2 and len(set(values[k]) - {0}) > 2
    if not is_telling or not np.allclose(values.sum(axis=0), 2 * values[k], atol=0):
        return []
    if options.totals is None:
        note(f"{names[k]!r} is the sum of the other items; give --totals skip to leave it out")
        return []
    return [k]


def _groups(sums: Array, total: float, at: int) -> Iterator[Array]:
    """Yield sets of items that may add up to a total: a run beside it, all, or any of a few."""
    every = np.arange(len(sums))
    for side in (every[:at][::-1], every[at:]):
        if len(side):
            yield side[: np.abs(sums[side].cumsum() - total).argmin() + 1]
    yield every
    if len(sums) <= _FEW:
        subsets = (np.arange(1, 2 ** len(sums))[:, None] >> every) & 1
        for subset in subsets[np.isclose(subsets @ sums, total, rtol=_ALLOWANCE, atol=0)]:
            yield np.flatnonzero(subset)

"""A demand table as one series an item, on one calendar."""

import unicodedata
from dataclasses import dataclass
from functools import partial

import numpy as np

from ells._errors import InputError
from ells._model import checks
from ells._model.numbers import Array, read_only
from ells._model.problem import MAX_PERIODS
from ells._planner import limits
from ells._planner.calendar import timeline
from ells._planner.calendar.timeline import Calendar, Label, spell
from ells._planner.layout import totals
from ells._planner.layout.arrangement import Layout, find_layout
from ells._planner.layout.header import find_table
from ells._planner.notes import note
from ells._planner.reading_options import (
    DateOrder,
    DecimalMark,
    Empty,
    Missing,
    Options,
    Repeated,
    Totals,
)
from ells._planner.sheets.grid import Grid, as_text, first
from ells._planner.sheets.numbers import read_numbers
from ells._planner.sheets.opening import read_table
from ells._planner.sheets.text import FilePath, naming


@dataclass(frozen=True, eq=False, repr=False)
class Demand:
    """The contents of a demand file. Get one from :func:`read_demand`.

    Attributes
    ----------
    items
        Each item's demand, an array with one value a period, in the order of the file.
    periods
        The date or the number that the file gives each period.
    step
        What one period is: ``day``, ``week``, ``fortnight``, ``month``, ``quarter``, ``year``
        or, where dates do not say, ``period``.
    """

    items: dict[str, Array]
    periods: tuple[Label, ...]
    step: str

    def __repr__(self) -> str:
        return f"<Demand: {len(self.items)} items, {self.periods[0]} to {self.periods[-1]}>"


def read_demand(
    path: FilePath,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header_row: int | None = None,
    date_column: str | None = None,
    item_column: str | None = None,
    demand_column: str | None = None,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
    empty: Empty | None = None,
    missing: Missing | None = None,
    repeated: Repeated | None = None,
    totals: Totals | None = None,
    in_order: bool = False,
) -> Demand:
    """Open a demand file (CSV, TSV or xlsx) as ``ells plan`` does.

    Each keyword is a reading flag of the command: ``--date-order dmy`` is ``date_order="dmy"``.
    What the command prints as a note is a warning here.

    Parameters
    ----------
    path
        A table with a column an item, a row an item, or the columns item, date and demand.
    sheet, encoding, delimiter, header_row
        Where the table is, and how its text is written.
    date_column, item_column, demand_column
        The column with each role, by heading or letter.
    decimal, date_order, empty, missing, repeated, totals, in_order
        What to make of cells and rows that can be read in two ways.

    Raises
    ------
    InputError
        A cell is bad or ambiguous. The message names it, and the option that settles it.

    Examples
    --------
    >>> from importlib.resources import files
    >>> demand = read_demand(files("ells") / "data" / "restaurant.csv")
    >>> str(demand.periods[0]), demand.step, demand.items["fish"][:3].tolist()
    ('2013-10-04', 'day', [6.0, 8.0, 5.0])
    """
    options = Options(
        sheet=sheet,
        encoding=encoding,
        delimiter=delimiter,
        header_row=header_row,
        date_column=date_column,
        item_column=item_column,
        demand_column=demand_column,
        decimal=decimal,
        date_order=date_order,
        empty=empty,
        missing=missing,
        repeated=repeated,
        totals=totals,
        in_order=in_order,
    )
    demand, faults = read_items(path, options)
    if faults:
        name = next(iter(faults))
        with naming(path):
            raise InputError(f"item {name!r}: {faults[name]}")
    return demand


def read_items(path: FilePath, options: Options) -> tuple[Demand, dict[str, str]]:
    """Return every item, and the first fault of each item whose demand must not be used."""
    with naming(path):
        grid = read_table(path, options, "demand")
        layout = find_layout(find_table(grid, options.header_row), options)
        names, item = _items(grid, layout)
        calendar = _calendar(grid, layout, item, options)
        limits.at_most(len(calendar.labels), MAX_PERIODS, "periods")
        limits.at_most(len(names) * len(calendar.labels), limits.CELLS, "values of demand")
        values, faults = _gather(grid, layout, item, calendar, options)
        skipped = totals.items(names, values, options, partial(_total, grid, layout, item))
    if layout.period is None:
        _note_undated(names, values, options)
    rows = enumerate(zip(names, read_only(values), strict=True))
    items = {name: row for k, (name, row) in rows if k not in skipped}
    named = {names[k]: faults[k] for k in sorted(faults.keys() - skipped)}
    return Demand(items, calendar.labels, calendar.step), named


def name_key(name: str) -> str:
    """Return what two spellings of one item's name share."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def _items(grid: Grid, layout: Layout) -> tuple[list[str], Array]:
    """Return the names in order of appearance, and the item of each demand cell."""
    if layout.item is None:
        return ["demand"], np.zeros(layout.demand.shape, int)
    values, index = grid.distinct(layout.item)
    if values[0] == "":
        raise InputError(f"{grid.cite(first(layout.item, index == 0))} should name an item")
    limits.at_most(len(values), limits.ITEMS, "items")
    appears = np.full(len(values), index.size)
    np.minimum.at(appears, index.ravel(), np.arange(index.size))
    names: list[str] = []
    numbers: dict[str, int] = {}
    item = np.zeros(len(values), int)
    for k in np.argsort(appears).tolist():
        name = unicodedata.normalize("NFC", as_text(values[k])).replace("\u00a0", " ")
        item[k] = numbers.setdefault(name_key(name), len(names))
        if item[k] == len(names):
            names.append(name)
        elif name != names[item[k]]:
            note(f"{name!r} and {names[item[k]]!r} are read as one item")
    return names, np.broadcast_to(item[index], layout.demand.shape)


def _calendar(grid: Grid, layout: Layout, item: Array, options: Options) -> Calendar:
    if layout.period is None or options.in_order:
        return timeline.in_order(grid, layout.period, item)
    if not layout.wider and (named := timeline.by_name(grid, layout.period, item)):
        return named
    return timeline.read_calendar(grid, layout.period, layout.period_heading, layout.wider, options)


def _total(grid: Grid, layout: Layout, item: Array, k: int) -> InputError:
    assert layout.item is not None
    cell = grid.cite(first(np.broadcast_to(layout.item, item.shape), item == k))
    return totals.refuse(cell, "column" if layout.item.shape[1] > 1 else "row")


def _gather(
    grid: Grid, layout: Layout, item: Array, calendar: Calendar, options: Options
) -> tuple[Array, dict[int, str]]:
    """Add up the cells by item and period, and find each item's first fault."""
    n, count = len(calendar.labels), int(item.max()) + 1
    places, item = layout.demand.ravel(), item.ravel()
    period = np.broadcast_to(calendar.period, layout.demand.shape).ravel()
    numbers, explain = read_numbers(grid, places, options.decimal)
    empty = grid.codes.ravel()[places] == 0
    if options.empty:
        numbers[empty] = 0
    faults: dict[int, str] = {}

    def firsts(mask: Array) -> list[int]:
        """Return the first cell that the mask picks, for each item with no fault yet."""
        found = np.flatnonzero(mask)
        found = found[np.unique(item[found], return_index=True)[1]]
        return [e for e in found.tolist() if item[e] not in faults]

    if layout.period is not None:
        dated = np.broadcast_to(layout.period, layout.demand.shape)
        for e in firsts(period < 0):
            faults[item[e]] = timeline.not_a_period(grid, dated.flat[e])
    for e in firsts(~((numbers >= 0) & (numbers <= checks.LARGEST))):
        if empty[e]:
            fault = f"cell {grid.name(places[e])} is empty; give --empty zero if that is no demand"
            fault += ", or delete the row" * (layout.period is None and count == 1)
        elif np.isnan(numbers[e]):
            fault = explain(places[e])
        else:
            fault = f"{grid.cite(places[e])} is {'negative' if numbers[e] < 0 else 'too large'}"
        faults[item[e]] = f"demand of {spell(calendar.labels[period[e]])}: {fault}"
    slot = np.where(period < 0, count * n, item * n + period)
    listed = np.bincount(slot, minlength=count * n + 1)
    if options.repeated is None and listed[:-1].max() > 1:
        last = np.zeros(len(listed), int)
        np.maximum.at(last, slot, places)
        for e in firsts(listed[slot] > 1):
            hint = ", or --item-column if they are different items" * (count == 1)
            faults[item[e]] = (
                f"{spell(calendar.labels[period[e]])} is repeated, in cells "
                f"{grid.name(places[e])} and {grid.name(last[slot[e]])}; "
                f"give --repeated sum to add them up{hint}"
            )
    if options.missing != "zero":
        absent = listed[:-1].reshape(count, n) == 0
        for e in firsts(absent.any(axis=1)[item]):
            faults[item[e]] = (
                f"{spell(calendar.labels[absent[item[e]].argmax()])} is missing from the demand "
                f"that starts in cell {grid.name(places[e])}; give --missing zero if there is none"
            )
    if len(faults) == count > 1 and len(set(faults.values())) == 1:
        raise InputError(faults[0])
    return np.bincount(slot, numbers, count * n + 1)[:-1].reshape(count, n), faults


def _note_undated(names: list[str], values: Array, options: Options) -> None:
    """Point out row numbers and totals that only their figures give away."""
    if len(names) > 1 and values.shape[1] > 2 and (np.diff(values[0]) == 1).all():
        note(f"{names[0]!r} is read as an item; give --date-column if it numbers the periods")
    long_enough = options.totals is None and np.count_nonzero(values.any(axis=0)) > 3
    if long_enough and np.allclose(values.sum(axis=1), 2 * values[:, -1], atol=0):
        note("the last row is the sum of the others, and is read as demand; remove it if a total")

"""From a column of dates to a calendar of equal periods."""

from collections.abc import Callable, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from ells._errors import InputError
from ells._model.numbers import Array
from ells._model.problem import MAX_PERIODS
from ells_planner import limits
from ells_planner.calendar import cycles, spellings, years
from ells_planner.calendar.spacing import spacing
from ells_planner.calendar.spellings import Period
from ells_planner.notes import Doubt, note
from ells_planner.reading_options import Options
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import Grid, Value, as_text, first

Label: TypeAlias = Period | str


class Calendar(NamedTuple):
    """The name of each period, what one period is, and each cell's period from 0 (or −1)."""

    labels: tuple[Label, ...]
    step: str
    period: Array


def read_calendar(
    grid: Grid, places: Array, heading: str, wider: tuple[Array, ...], options: Options
) -> Calendar:
    """Sort the periods at these places, which count within the years or months at `wider`."""
    unit = vocabulary.unit(heading)
    values, index = years.joined(grid, places, wider, unit) if wider else days(grid, places)
    as_listed = list(dict.fromkeys(index.ravel().tolist()))
    values, index = [values[k] for k in as_listed], np.argsort(as_listed)[index]
    values = years.numbered_in_years(values, unit)

    def cite(k: int) -> str:
        return grid.cite(first(places, index == k))

    values = years.days_and_months(values, options.date_order, cite)
    read, form = _periods(values, index, heading, options.date_order, cite)

    def name(period: Period) -> Label:
        return format(period, form).lstrip("0") if form else period

    known = sorted({period for period in read if period is not None})
    if not known:
        raise InputError(not_a_period(grid, int(places.flat[0])))
    step, position, label = spacing(known)
    gap = next(((a, b) for a, b in pairwise(known) if position(b) - position(a) > 1), None)
    if gap and options.missing is None:
        message = (
            f"{spell(name(label(position(gap[0]) + 1)))} is missing, between "
            f"{cite(read.index(gap[0]))} and {cite(read.index(gap[1]))}. Give --missing zero for "
            f"no demand in a missing {step}, or --missing skip if only those listed are periods"
        )
        if not options.count_rows and not options.where:
            raise Doubt(message, missing="zero")
        note(f"a {step} with no row has no demand; give --missing skip to leave it out")
    if gap and options.missing == "skip":
        labels, step = known, "period"
    else:
        limits.at_most(position(known[-1]) + 1, MAX_PERIODS, "periods")
        given = {position(period): period for period in known}
        labels = [given.get(k) or label(k) for k in range(position(known[-1]) + 1)]
    lookup: dict[Period | None, int] = {period: k for k, period in enumerate(labels)}
    period = np.array([lookup.get(p, -1) for p in read])[index]
    return Calendar(tuple(map(name, labels)), step, period)


def _periods(
    values: list[Value], index: Array, heading: str, order: str | None, cite: Callable[[int], str]
) -> tuple[list[Period | None], str]:
    """Read the values as what most cells are: dates, numbers or named months. The rest are None.

    Also return the format in which to show dates whose year is not known.
    """
    readings = [spellings.readings(value) for value in values]
    read = _settle_order(readings, order, cite)
    numbers = [period if type(period) is int else None for period in read]
    dates: list[Period | None] = [period if isinstance(period, date) else None for period in read]
    months = [
        None if reading else spellings.named_month(value)
        for reading, value in zip(readings, values, strict=True)
    ]
    counts = np.bincount(index.ravel())

    def cells(found: Sequence[object]) -> int:
        return int(counts[[each is not None for each in found]].sum())

    if cells(months) > max(cells(numbers), cells(dates)):
        named, with_year = years.read_named_months(values, order, cite)
        if with_year:
            return [day or other for day, other in zip(named, dates, strict=True)], ""
        with_day = any(month and month.number for month in months)
        return list(named), "%d %b" if with_day else "%b"
    if cells(numbers) > cells(dates):
        return _numbered(numbers, heading, cite), ""
    return dates, ""


def days(grid: Grid, places: Array) -> tuple[list[Value], Array]:
    """Return the different values apart from the time of day, and which each place holds."""
    values, index = grid.distinct(places)
    numbers: dict[Value, int] = {}
    day = [numbers.setdefault(spellings.without_time(value), len(numbers)) for value in values]
    return list(numbers), index if len(numbers) == len(values) else np.array(day)[index]


def by_name(grid: Grid, places: Array, runs: Array) -> Calendar | None:
    """Return the calendar of months, quarters or weekdays that follow each other with no gap."""
    starts = cycles.positions(grid.at(int(places.flat[0])))
    if not starts:
        return None
    calendar = in_order(grid, places, runs)
    values, index = grid.distinct(places)
    breaks = []
    for cycle, start in starts.items():
        given = np.array([cycles.positions(value).get(cycle, -1) for value in values])[index]
        wrong = given != (start + calendar.period) % cycles.LENGTHS[cycle[0]]
        if not wrong.any():
            return calendar._replace(step=cycle[0])
        breaks.append(first(places, wrong))
    if ("month", 0) in starts:
        return None  # Months can also be sorted, as dates with no year.
    raise Doubt(
        f"{grid.cite(max(breaks))} is not the next period in turn. Correct it, "
        "or give --in-order to take the periods as they come",
        in_order=True,
    )


def in_order(grid: Grid, places: Array | None, runs: Array) -> Calendar:
    """Take the cells of each run as periods 1, 2, …, under the names that `places` give them.

    `runs` numbers the series that each cell belongs to, and has the shape of `places`.
    """
    order = np.argsort(runs.ravel(), kind="stable")
    ranked = runs.ravel()[order]
    if places is not None:
        ranked = _split_at_repeats(grid, places.ravel()[order], ranked)
    index = np.empty(runs.size, int)
    index[order] = np.arange(runs.size) - np.searchsorted(ranked, ranked)
    labels: list[Label] = list(range(1, index.max() + 2))
    if places is not None:
        named = places.ravel()[np.unique(index, return_index=True)[1]]
        labels = [as_text(grid.at(place)) for place in named]
    return Calendar(tuple(labels), "period", index.reshape(runs.shape))


def _split_at_repeats(grid: Grid, places: Array, runs: Array) -> Array:
    """Start a new run where one comes back to its first date. Names such as 'Mon' may come back."""
    if not spellings.has_year(grid.at(places[0])):
        return runs
    cells = grid.codes.ravel()[places]
    starts = np.searchsorted(runs, runs)
    again = (cells == cells[starts]) & (cells != np.roll(cells, 1))
    return np.cumsum(again | (starts == np.arange(len(runs))))


def spell(label: Label) -> str:
    return f"period {label}" if isinstance(label, int) else str(label)


def not_a_period(grid: Grid, place: int) -> str:
    return (
        f"{grid.cite(place)} is not a date or a period number like the others. Correct it, "
        "delete it with its demand, or give --in-order to take the periods as they come"
    )


def _settle_order(
    readings: list[dict[str, Period]], given: str | None, cite: Callable[[int], str]
) -> list[Period | None]:
    """Return each date in the one order of day, month and year that fits them all."""
    if given:
        return [reading.get(given) for reading in readings]
    fits = {order: [reading.get(order) for reading in readings] for order in spellings.ORDERS}

    def span(order: str) -> int:
        days = [period.toordinal() for period in fits[order] if isinstance(period, date)]
        return max(days, default=0) - min(days, default=0)

    # Any day also passes for a two-digit year, so year first counts only where it is tighter.
    fewest = min(read.count(None) for read in fits.values())
    best = [order for order, read in fits.items() if read.count(None) == fewest]
    if len(best) > 1 and best[-1] == "ymd" and span("ymd") >= min(map(span, best[:-1])):
        best.pop()
    for k, reading in enumerate(readings):
        if len({reading.get(order) for order in best}) > 1:
            offers = (f"{reading.get(o, 'no date')} with --date-order {o}" for o in best)
            raise Doubt(f"{cite(k)} is {' and '.join(offers)}; give one of them")
    return fits[best[0]]


def _numbered(
    read: list[int | None], heading: str, cite: Callable[[int], str]
) -> list[Period | None]:
    """Return period numbers as they are, or as dates if a spreadsheet has written them so."""
    numbers, word = [number for number in read if number is not None], vocabulary.key(heading)
    low = read.index(min(numbers))
    start = spellings.serial(float(min(numbers)))
    if "dat" in word and start and max(numbers) < 80_000:
        note(f"{cite(low)} is read as the spreadsheet date {start}")
        return [None if number is None else spellings.serial(float(number)) for number in read]
    if years.restarts(list(dict.fromkeys(numbers)), counted="period" in word):
        raise Doubt(
            f"the numbers start again at {cite(low)}, as in a new year. Give --in-order to take "
            "just these periods as they come, or write the year (2025-W02), or sort the rows",
            in_order=True,
        )
    return list(read)

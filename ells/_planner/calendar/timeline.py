"""From a column of dates to a calendar of equal periods."""

from collections.abc import Callable
from datetime import date
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from ells._errors import InputError
from ells._model.numbers import Array
from ells._model.problem import MAX_PERIODS
from ells._planner import limits
from ells._planner.calendar import cycles, spellings, years
from ells._planner.calendar.spacing import spacing
from ells._planner.calendar.spellings import Period
from ells._planner.notes import note
from ells._planner.reading_options import Options
from ells._planner.sheets import vocabulary
from ells._planner.sheets.grid import Grid, as_text, first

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
    values, index = years.joined(grid, places, wider, unit) if wider else grid.distinct(places)
    values = years.numbered_in_years(values, unit)
    readings = [spellings.readings(value) for value in values]

    def cite(k: int) -> str:
        return grid.cite(first(places, index == k))

    read = _settle_order(readings, options.date_order, cite)
    counts = np.bincount(index.ravel())
    numbered = counts[[type(period) is int for period in read]].sum()
    dated = counts[[isinstance(period, date) for period in read]].sum()
    short = [None if r else spellings.short(v) for r, v in zip(readings, values, strict=True)]
    form = ""
    if counts[[cell is not None for cell in short]].sum() > max(numbered, dated):
        days, has_year = years.read_short(values, _listed(index), options.date_order, cite)
        full = [p if has_year and isinstance(p, date) else None for p in read]
        read = [day or other for day, other in zip(days, full, strict=True)]
        form = "" if has_year else "%d %b" if any(cell and cell.number for cell in short) else "%b"
    elif numbered > dated:
        read = _numbered([p if type(p) is int else None for p in read], index, heading, cite)
    else:
        read = [period if isinstance(period, date) else None for period in read]

    def name(period: Period) -> Label:
        return format(period, form).lstrip("0") if form else period

    known = sorted({period for period in read if period is not None})
    if not known:
        raise InputError(not_a_period(grid, int(places.flat[0])))
    step, position, label = spacing(known)
    gap = next(((a, b) for a, b in pairwise(known) if position(b) - position(a) > 1), None)
    if gap and options.missing is None:
        raise InputError(
            f"{spell(name(label(position(gap[0]) + 1)))} is missing, between "
            f"{cite(read.index(gap[0]))} and {cite(read.index(gap[1]))}. Give --missing zero for "
            f"no demand in a missing {step}, or --missing skip if only those listed are periods"
        )
    if gap and options.missing == "skip":
        labels, step = known, "period"
    else:
        limits.at_most(position(known[-1]) + 1, MAX_PERIODS, "periods")
        given = {position(period): period for period in known}
        labels = [given.get(k) or label(k) for k in range(position(known[-1]) + 1)]
    lookup: dict[Period | None, int] = {period: k for k, period in enumerate(labels)}
    period = np.array([lookup.get(p, -1) for p in read])[index]
    return Calendar(tuple(map(name, labels)), step, period)


def by_name(grid: Grid, places: Array, item: Array) -> Calendar | None:
    """Return the calendar of months, quarters or weekdays that follow each other with no gap."""
    starts = cycles.positions(grid.at(int(places.flat[0])))
    if not starts:
        return None
    calendar = in_order(grid, places, item)
    values, index = grid.distinct(places)
    breaks = []
    for cycle, start in starts.items():
        given = np.array([cycles.positions(value).get(cycle, -1) for value in values])[index]
        wrong = given != (start + calendar.period) % cycles.LENGTHS[cycle[0]]
        if not wrong.any():
            return calendar._replace(step=cycle[0])
        breaks.append(first(np.broadcast_to(places, item.shape), wrong))
    if ("month", 0) in starts:
        return None  # Months can also be sorted, as dates with no year.
    raise InputError(
        f"{grid.cite(max(breaks))} is not the next period in turn. Correct it, "
        "or give --in-order to take the periods as they come"
    )


def in_order(grid: Grid, places: Array | None, item: Array) -> Calendar:
    """Take each item's cells as its periods 1, 2, …, under the names that `places` give them."""
    order = np.argsort(item.ravel(), kind="stable")
    ranked = item.ravel()[order]
    index = np.empty(item.size, int)
    index[order] = np.arange(item.size) - np.searchsorted(ranked, ranked)
    labels: list[Label] = list(range(1, index.max() + 2))
    if places is not None:
        named = np.broadcast_to(places, item.shape).ravel()[np.unique(index, return_index=True)[1]]
        labels = [as_text(grid.at(place)) for place in named]
    return Calendar(tuple(labels), "period", index.reshape(item.shape))


def spell(label: Label) -> str:
    return f"period {label}" if isinstance(label, int) else str(label)


def not_a_period(grid: Grid, place: int) -> str:
    return (
        f"{grid.cite(place)} is not a date or a period number like the others. Correct it, "
        "or give --in-order to take the periods as they come"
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
            raise InputError(f"{cite(k)} is {' and '.join(offers)}; give one of them")
    return fits[best[0]]


def _numbered(
    read: list[int | None], index: Array, heading: str, cite: Callable[[int], str]
) -> list[Period | None]:
    """Return period numbers as they are, or as dates if a spreadsheet has written them so."""
    numbers, word = [number for number in read if number is not None], vocabulary.key(heading)
    low = read.index(min(numbers))
    if "dat" in word and (start := spellings.serial(float(min(numbers)))) and max(numbers) < 80_000:
        note(f"{cite(low)} is read as the spreadsheet date {start}")
        return [None if number is None else spellings.serial(float(number)) for number in read]
    listed = [number for k in _listed(index) if (number := read[k]) is not None]
    if years.restarts(list(dict.fromkeys(listed)), counted="period" in word):
        raise InputError(
            f"the numbers start again at {cite(low)}, as in a new year. Give --in-order to take "
            "just these periods as they come, or write the year (2025-W02), or sort the rows"
        )
    return list(read)


def _listed(index: Array) -> list[int]:
    """Return the different values in the order in which they first appear."""
    return list(dict.fromkeys(index.ravel().tolist()))

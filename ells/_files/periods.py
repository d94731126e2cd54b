"""From a column of dates to a calendar of equal periods."""

import math
from calendar import monthrange
from collections.abc import Callable
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from ells._errors import InputError
from ells._files import dates, headings, limits
from ells._files.dates import Period
from ells._files.grid import Grid, as_text, first
from ells._files.options import Options, note
from ells._model.numbers import Array
from ells._model.problem import MAX_PERIODS

Label: TypeAlias = Period | str
_SERIAL_ZERO = date(1899, 12, 30)


class Calendar(NamedTuple):
    """The name of each period, what one period is, and each cell's period from 0 (or −1)."""

    labels: tuple[Label, ...]
    step: str
    period: Array


def read_calendar(grid: Grid, places: Array, heading: str, options: Options) -> Calendar:
    values, index = grid.distinct(places)
    readings = [dates.readings(value) for value in values]

    def cite(k: int) -> str:
        return grid.cite(first(places, index == k))

    read = _settle_order(readings, options.date_order, cite)
    counts = np.bincount(index.ravel())
    numbered = [type(period) is int for period in read]
    if counts[numbered].sum() > counts[[isinstance(period, date) for period in read]].sum():
        read = _numbered([p if type(p) is int else None for p in read], index, heading, cite)
    else:
        read = [period if isinstance(period, date) else None for period in read]
    known = sorted({period for period in read if period is not None})
    if not known:
        raise InputError(not_a_period(grid, int(places.flat[0])))
    step, position, label = _spacing(known)
    gap = next(((a, b) for a, b in pairwise(known) if position(b) - position(a) > 1), None)
    if gap and options.missing is None:
        raise InputError(
            f"{spell(label(position(gap[0]) + 1))} is missing, between {cite(read.index(gap[0]))} "
            f"and {cite(read.index(gap[1]))}. Give --missing zero for no demand in a missing "
            f"{step}, or --missing skip if only those listed are periods"
        )
    if gap and options.missing == "skip":
        labels, step = known, "period"
    else:
        limits.at_most(position(known[-1]) + 1, MAX_PERIODS, "periods")
        given = {position(period): period for period in known}
        labels = [given.get(k) or label(k) for k in range(position(known[-1]) + 1)]
    lookup: dict[Period | None, int] = {period: k for k, period in enumerate(labels)}
    return Calendar(tuple(labels), step, np.array([lookup.get(p, -1) for p in read])[index])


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
    fits = {order: [reading.get(order) for reading in readings] for order in dates.ORDERS}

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
    numbers, word = [number for number in read if number is not None], headings.key(heading)
    if "dat" in word and 20_000 < min(numbers) <= max(numbers) < 80_000:
        start = _SERIAL_ZERO + timedelta(min(numbers))
        note(f"{cite(read.index(min(numbers)))} is read as the spreadsheet date {start}")
        return [None if number is None else _SERIAL_ZERO + timedelta(number) for number in read]
    listed = [read[k] or 0 for k in dict.fromkeys(index.ravel().tolist())]
    falls = [(a, b) for a, b in pairwise(listed) if b < a]
    if len(listed) > 2 and falls in ([(12, 1)], [(52, 1)], [(53, 1)]) and "period" not in word:
        raise InputError(
            f"the numbers start again at {cite(read.index(1))}, as in a new year. "
            "Give --in-order to take the periods as they come, or sort the rows"
        )
    return list(read)


def _spacing(known: list) -> tuple[str, Callable[..., int], Callable[[int], Period]]:
    """Return the name of the step, the position of a period, and the period at a position."""
    start = known[0]
    if isinstance(start, int):
        return "period", lambda number: number - start, lambda k: start + k
    ends = all(day.day == monthrange(day.year, day.month)[1] for day in known)
    gaps = {(b - a).days for a, b in pairwise(known)}
    if gaps and (ends or all(day.day == start.day for day in known)):

        def months(day: date) -> int:
            return 12 * (day.year - start.year) + day.month - start.month

        stride = {3: 3, 12: 12}.get(math.gcd(*map(months, known)), 1)

        def month_at(k: int) -> date:
            year, month = divmod(12 * start.year + start.month - 1 + k * stride, 12)
            last = monthrange(year, month + 1)[1]
            return date(year, month + 1, last if ends else min(start.day, last))

        name = {1: "month", 3: "quarter", 12: "year"}[stride]
        return name, lambda day: months(day) // stride, month_at
    days = 14 if gaps == {14} else 7 if gaps and math.gcd(*gaps) % 7 == 0 else 1
    name = {1: "day", 7: "week", 14: "fortnight"}[days]
    return name, lambda day: (day - start).days // days, lambda k: start + timedelta(k * days)

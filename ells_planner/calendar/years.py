"""Periods whose year is short, absent, joined to a week number or in a column of its own.

No such cell can be read alone, so each function reads a whole column.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from itertools import pairwise

import numpy as np

from ells._errors import InputError
from ells._model.numbers import Array
from ells_planner.calendar import cycles, spellings
from ells_planner.calendar.spacing import spacing
from ells_planner.notes import Doubt, note
from ells_planner.sheets.grid import Grid, Value, as_text

_YEAR = r"(?P<year>(?:19|20)\d\d)"
_NUMBERED = (rf"{_YEAR}(?P<n>\d\d)", rf"{_YEAR}[-/ ](?P<n>\d\d?)", rf"(?P<n>\d\d?)[-/. ]{_YEAR}")
_NO_YEAR = re.compile(r"\d\d?/\d\d?/?|\d\d?\.\d\d?\.")
_LETTERS: dict[str | None, str] = {"week": "W", "quarter": "Q"}
_CYCLES = (12, 13, 31, 52, 53, 365, 366)


def joined(
    grid: Grid, places: Array, wider: tuple[Array, ...], unit: str | None
) -> tuple[list[Value], Array]:
    """Put the year, or the year and the month, in front of each week, month, quarter or day."""
    values, index = grid.distinct(places)
    texts = [_LETTERS.get(unit, "") + re.sub(r"^\D+(?=\d)", "", as_text(v)) for v in values]
    for column in reversed(wider):
        outer, which = grid.distinct(column)
        pairs, index = np.unique(which.astype(int) * len(texts) + index, return_inverse=True)
        texts = [f"{as_text(outer[p // len(texts)])} {texts[p % len(texts)]}" for p in pairs]
    return list(texts), index.reshape(places.shape)


def numbered_in_years(values: list[Value], unit: str | None, always: bool = False) -> list[Value]:
    """Spell out 202451 or 51/2024 as a week or a month, where the heading or the numbers tell."""
    found = [_year_and_number(as_text(value)) for value in values]
    pairs = [(match["year"], int(match["n"])) for match in found if match]
    if 2 * len(pairs) <= len(values) or not all(1 <= n <= 53 for _, n in pairs):
        return values
    if unit not in ("week", "month", "quarter"):
        is_parted = not all(match[0].isdecimal() for match in found if match)
        if is_parted and sum(n > 12 for _, n in pairs) < 3:
            return values  # Months, perhaps with a slip.
        if not is_parted and len({year for year, _ in pairs}) == 1 and not always:
            return values  # Within a year they count like any period numbers.
        unit = "week" if max(n for _, n in pairs) > 12 else "month"
    word = _LETTERS.get(unit, "")
    return [f"{m['year']}-{word}{m['n']}" if m else v for m, v in zip(found, values, strict=True)]


def _year_and_number(text: str) -> re.Match[str] | None:
    for form in _NUMBERED:
        match = re.fullmatch(form, text)
        if match:
            return match
    return None


def days_and_months(
    values: list[Value], order: str | None, cite: Callable[[int], str]
) -> list[Value]:
    """Name the month in such as 7/11 or 11.07., as the other cells or `order` tell."""
    found = {k: _NO_YEAR.fullmatch(as_text(value)) for k, value in enumerate(values)}
    pairs = {k: re.findall(r"\d+", match[0]) for k, match in found.items() if match}
    if 2 * len(pairs) <= len(values):
        return values
    fits = [at for at in (0, 1) if all(1 <= int(pair[at]) <= 12 for pair in pairs.values())]
    if len(fits) == 2 and order is None:
        raise Doubt(
            f"{cite(min(pairs))} has the day first with --date-order dmy and the month first "
            "with --date-order mdy; give one of them"
        )
    if not fits:
        return values
    at = fits[-1] if order == "dmy" else fits[0]
    named = list(values)
    for k, pair in pairs.items():
        pair[at] = cycles.month_name(int(pair[at]))
        named[k] = " ".join(pair)
    return named


def restarts(listed: list[int], *, counted: bool) -> bool:
    """Say whether numbers lie closer if a new year or month starts among them: 51, 52, 2, 3.

    `counted` says that the heading calls them periods, which do not usually start again.
    """
    for run in (listed, listed[::-1]):
        falls = [(a, b) for a, b in pairwise(run) if b < a]
        if len(falls) == 1 and run[-1] < run[0] and (len(run) > 2 or run is listed):
            (high, low), gap = falls[0], run[0] - run[-1]
            if any(high <= n and n - high + low + int(counted) <= gap for n in _CYCLES):
                return True
    return False


def read_named_months(
    values: list[Value], order: str | None, cite: Callable[[int], str]
) -> tuple[list[date | None], bool]:
    """Return the dates of cells such as Jan-25, 3-Mar or Jan, and whether their year is known.

    The number is a day or a year, whichever makes the shorter calendar. Dates with no year get
    one only to be counted in. The values come in the order of the file.
    """
    cells = {k: cell for k, cell in enumerate(map(spellings.named_month, values)) if cell}
    k, lead = next(iter(cells.items()))
    offers = [(_in_year(cells, year), False) for year in (2001, 2003, 2004)]
    if all(len(cell.number) == 2 for cell in cells.values()):
        years = {k: date(spellings.year(c.number), c.month, 1) for k, c in cells.items()}
        offers.insert(0 if lead.month_first else len(offers), (years, True))
    sized = [(_size(days), days, dated) for days, dated in offers if days]
    if not sized:
        raise InputError(
            f"the dates from {cite(k)} have no year, and do not make up one calendar. "
            "Add the year, or give --in-order to take the periods as they come"
        )
    (length, step), days, dated = min(sized, key=lambda offer: offer[0][0])
    rivals = [other for size, other, _ in sized if size[0] == length and size[1] != step]
    if dated and rivals:
        if order is None:
            raise Doubt(
                f"{cite(k)} is a day with --date-order mdy and a month of {days[k].year} "
                "with --date-order dmy; give one of them"
            )
        days, dated = (rivals[0], False) if order == "mdy" else (days, True)
    if dated:
        note(f"{cite(k)} is read as {days[k]:%B %Y}")
    return [days.get(k) for k in range(len(values))], dated


def _in_year(cells: dict[int, spellings.NamedMonth], year: int) -> dict[int, date]:
    """Lay the days out from `year` on, or return none if their order is in doubt."""
    listed = [(cell.month, int(cell.number or 1)) for cell in cells.values()]
    ranked = sorted(listed)
    start, falls = listed[0], sum(b < a for a, b in pairwise([*listed, listed[0]]))
    if listed != ranked:
        gaps = [((b[0] - a[0]) % 12, b) for a, b in pairwise(ranked)]
        width, after = max([*gaps, (ranked[0][0] + 12 - ranked[-1][0], ranked[0])])
        if width > 6:
            start = after  # They lie within half a year, so the order of the rows is no matter.
        elif falls > 1:
            return {}
    with suppress(ValueError):
        days = [date(year if day >= start else year + 1, *day) for day in listed]
        return dict(zip(cells, days, strict=True))
    return {}


def _size(days: dict[int, date]) -> tuple[int, str]:
    known = sorted(set(days.values()))
    step, position, _ = spacing(known)
    return position(known[-1]), step

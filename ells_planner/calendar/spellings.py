"""What one cell of a date column can mean.

To add a spelling of a date, add a line to `SPELLINGS`. The tests read each example there.
"""

import re
from datetime import date, timedelta
from typing import NamedTuple, TypeAlias

from ells_planner.calendar import cycles
from ells_planner.reading_options import CHOICES
from ells_planner.sheets.grid import Value, as_text
from ells_planner.sheets.numbers import is_number

Period: TypeAlias = date | int
ORDERS = CHOICES["date_order"]

SPELLINGS = {
    "YEAR MONTH DAY": "2025-01-01",
    "YEAR MONTH": "2025-01",
    "MONTH YEAR": "1/2025",
    "YEAR w|wk|week|kw WEEK": "2025-W01",
    "w|wk|week|kw WEEK YEAR": "KW 1 2025",
    "YEAR q QUARTER": "2025-Q1",
    "q QUARTER YEAR": "Q1 2025",
    "DAY NAME YEAR": "1 Jan 2025",
    "NAME DAY YEAR": "January 1st, 2025",
    "YEAR NAME DAY": "2025-Jan-01",
    "NAME YEAR": "Jan 2025",
    "YEAR NAME": "2025 Jan",
    "YEAR m MONTH": "2025M01",
    "DAY de NAME de YEAR": "1 de enero de 2025",
    "YEAR 年|년 MONTH 月|월 DAY 日|일": "2025年1月1日",
}
"""The spellings that leave no doubt about the order, each with the start of 2025 as an example.

A spelling lists the numbers and words of a cell, without its punctuation, weekday and time of day.
NAME is a month's name. Other words stand for themselves, in lower case, with | between choices.
"""

_SERIAL_ZERO = date(1899, 12, 30)
_TIME = re.compile(
    r"[t ,]+\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[-+][\d:]+)?$", re.I
)
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b")
_PERIOD_WORDS = (
    "period|periode|periodo|day|tag|jour|week|wk|kw|woche|semaine|semana|month|monat|mois|mes"
)
_NUMBERED = re.compile(rf"(?:(?:{_PERIOD_WORDS}|[pdwmt])[ _]?)?(\d{{1,9}})(?:[.,]0+)?")
_WORD_AND_NUMBER = re.compile(rf"(?:{_PERIOD_WORDS})[ _]?\d+", re.IGNORECASE)


class NamedMonth(NamedTuple):
    """A month, and the digits beside it, if any, which may be a day or a year."""

    month: int
    number: str
    month_first: bool


def readings(value: Value) -> dict[str, Period]:
    """Return the date or period number that a cell means in each order of day, month and year.

    An order in which it means nothing, or another weekday than the cell names, is left out.
    A week, month or quarter is its first day.

    >>> {order: str(day) for order, day in readings("01/02/2024").items()}
    {'dmy': '2024-02-01', 'mdy': '2024-01-02'}
    """
    if isinstance(value, date):
        return dict.fromkeys(ORDERS, value)
    text = as_text(value).casefold()
    number = _NUMBERED.fullmatch(text)
    if number and len(number[1]) != 8:
        return dict.fromkeys(ORDERS, int(number[1]))
    if re.fullmatch(r"\d{4}[.,]\d", text):
        return {}  # As a number, 2025.10 loses its last digit.
    parts, weekday = _parts(text)
    try:
        sure = date.fromisoformat(number[1]) if number else _spelt(parts)
    except (ValueError, OverflowError):
        return {}
    if sure:
        return dict.fromkeys(ORDERS, sure)
    found = {order: day for order in ORDERS if (day := _in_order(parts, order))}
    named = cycles.positions(weekday).values()
    agreed = [order for order, day in found.items() if day.weekday() in named]
    return {order: found[order] for order in agreed or found}


def named_month(value: Value) -> NamedMonth | None:
    """Split up such as Jan-25, 3-Mar or Jan, which only the rest of the column can settle."""
    parts = _parts(value.casefold())[0] if isinstance(value, str) else []
    words = [part for part in parts if not part.isdecimal()]
    number = "".join(part for part in parts if part.isdecimal())
    if len(words) != 1 or len(parts) > 2 or len(number) > 2 or not cycles.month(words[0]):
        return None
    return NamedMonth(cycles.month(words[0]), number, parts[0] == words[0])


def serial(value: Value) -> date | None:
    """Return the date that a spreadsheet stores as this number."""
    number = readings(value).get("ymd")
    if isinstance(number, int) and 20_000 < number < 80_000:
        return _SERIAL_ZERO + timedelta(number)
    return None


def without_time(value: Value) -> Value:
    """Return a cell without its time of day, so that a till's many moments become few days."""
    if isinstance(value, str) and ":" in value:
        return _TIME.sub("", value)
    return value


def is_date(value: Value) -> bool:
    """Say whether a cell can be placed in the year, as 3-Mar can and 'Week 3' cannot."""
    found = readings(value)
    if found:
        return any(isinstance(period, date) for period in found.values())
    cell = named_month(value)
    return bool(cell and cell.number)


def is_spelt_date(value: Value) -> bool:
    return not is_number(value) and is_date(value)


def has_year(value: Value) -> bool:
    """Say whether a cell has a year in it, or three numbers, even if its spelling is not known."""
    numbers = re.findall(r"\d+", as_text(without_time(value)))
    if len(numbers) > 2 or any(map(is_year, numbers)):
        return True
    return is_date(value) and not named_month(value)


def is_period(value: Value) -> bool:
    """Say whether a cell is a date, a period's number or a name such as 'Mon'."""
    return bool(readings(value) or named_month(value) or cycles.positions(value))


def is_period_not_code(value: Value) -> bool:
    """Say whether a cell is a period that would not pass for a code, as 1001 or P1 would."""
    named = cycles.positions(value) or _WORD_AND_NUMBER.fullmatch(as_text(value))
    return bool(named) or is_spelt_date(value)


def is_year(part: str) -> bool:
    return len(part) == 4 and part.isdecimal() and 1900 <= int(part) <= 2999


def year(digits: str) -> int:
    """Return the year that two or four digits stand for."""
    if len(digits) == 4:
        return int(digits)
    if len(digits) != 2:
        raise ValueError(f"{digits} is not a year")
    return int(digits) + (2000 if int(digits) < 70 else 1900)


def _parts(text: str) -> tuple[list[str], str]:
    """Return the words and numbers of a date without its time of day, and apart its weekday."""
    if len(text) > 60:
        return [], ""
    parts = re.findall(r"\d+|[^\W\d]+", _ORDINAL.sub("", _TIME.sub("", text)))
    for end in (0, -1):
        named = len(parts) > 2 and not parts[end].isdecimal() and cycles.is_weekday(parts[end])
        if named and (len(parts) > 3 or not cycles.month(parts[end])):
            weekday = parts.pop(end)
            return parts, weekday
    return parts, ""


def _spelt(parts: list[str]) -> date | None:
    """Read a date by the first of the `SPELLINGS` that its parts fit."""
    if len(parts) == 1 and len(parts[0]) == 8 and parts[0].isdecimal():
        return date.fromisoformat(parts[0])
    for spelling in SPELLINGS:
        fields = spelling.split()
        if len(fields) == len(parts) and all(map(_fits, parts, fields)):
            return _first_day(dict(zip(fields, parts, strict=True)))
    return None


def _fits(part: str, field: str) -> bool:
    if field == "YEAR":
        return is_year(part)
    if field == "NAME":
        return cycles.month(part) > 0
    if field in ("MONTH", "DAY", "WEEK", "QUARTER"):
        return part.isdecimal() and len(part) <= 2
    return part in field.split("|")


def _first_day(fields: dict[str, str]) -> date:
    year, day = int(fields["YEAR"]), int(fields.get("DAY", 1))
    if "WEEK" in fields:
        return date.fromisocalendar(year, int(fields["WEEK"]), 1)
    if "QUARTER" in fields:
        return date(year, 3 * int(fields["QUARTER"]) - 2, 1)
    if "NAME" in fields:
        return date(year, cycles.month(fields["NAME"]), day)
    return date(year, int(fields["MONTH"]), day)


def _in_order(parts: list[str], order: str) -> date | None:
    if len(parts) != 3:
        return None
    d, m, y = (parts[order.index(letter)] for letter in "dmy")
    try:
        return date(year(y), int(m) if m.isdecimal() else cycles.month(m), int(d))
    except (ValueError, OverflowError):
        return None

"""What one cell of a date column can mean."""

import re
from datetime import date, timedelta
from typing import NamedTuple, TypeAlias

from ells._files import names
from ells._files.grid import Value, as_text
from ells._files.numbers import is_number

Period: TypeAlias = date | int
ORDERS = ("dmy", "mdy", "ymd")

_SERIAL_ZERO = date(1899, 12, 30)
_TIME = re.compile(r"[t ,]+\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[-+][\d:]+)?$")
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b")
_WORDS = "period|periode|periodo|day|tag|jour|week|wk|kw|woche|semaine|semana|month|monat|mois|mes"
_NUMBERED = re.compile(rf"(?:(?:{_WORDS}|[pdwmt]) ?)?(\d{{1,9}})(?:[.,]0+)?")
_WORDED = re.compile(rf"(?:{_WORDS}) ?\d+", re.IGNORECASE)


class Short(NamedTuple):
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
    if (number := _NUMBERED.fullmatch(text)) and len(number[1]) != 8:
        return dict.fromkeys(ORDERS, int(number[1]))
    parts, weekday = _parts(number[1] if number else text)
    if re.fullmatch(r"\d{4}[.,]\d", text):
        return {}  # As a number, 2025.10 loses its last digit.
    try:
        if sure := _plain(parts):
            return dict.fromkeys(ORDERS, sure)
    except (ValueError, OverflowError):
        return {}
    found = {order: day for order in ORDERS if (day := _in_order(parts, order))}
    named = names.positions(weekday).values()
    agreed = [order for order, day in found.items() if day.weekday() in named]
    return {order: found[order] for order in agreed or found}


def short(value: Value) -> Short | None:
    """Split up such as Jan-25, 3-Mar or Jan, which only the rest of the column can settle."""
    parts = _parts(value.casefold())[0] if isinstance(value, str) else []
    words = [part for part in parts if not part.isdecimal()]
    number = "".join(part for part in parts if part.isdecimal())
    if len(words) != 1 or len(parts) > 2 or len(number) > 2 or not names.month(words[0]):
        return None
    return Short(names.month(words[0]), number, parts[0] == words[0])


def serial(value: Value) -> date | None:
    """Return the date that a spreadsheet stores as this number."""
    number = readings(value).get("ymd")
    if isinstance(number, int) and 20_000 < number < 80_000:
        return _SERIAL_ZERO + timedelta(number)
    return None


def is_date(value: Value) -> bool:
    if found := readings(value):
        return any(isinstance(period, date) for period in found.values())
    return bool((cell := short(value)) and cell.number)


def is_period(value: Value) -> bool:
    return bool(readings(value) or short(value) or names.positions(value))


def is_surely_period(value: Value) -> bool:
    """Say whether a cell is a period that would not pass for a code, as 1001 or P1 would."""
    named = names.positions(value) or _WORDED.fullmatch(as_text(value))
    return bool(named) or (not is_number(value) and is_date(value))


def is_year(part: str) -> bool:
    return len(part) == 4 and part.isdecimal() and 1900 <= int(part) <= 2999


def year(digits: str) -> int:
    """Return the year that two or four digits stand for."""
    return {2: 2000 if int(digits) < 70 else 1900, 4: 0}[len(digits)] + int(digits)


def _parts(text: str) -> tuple[list[str], str]:
    """Return the words and numbers of a date without its time of day, and apart its weekday."""
    if len(text) > 60:
        return [], ""
    parts = re.findall(r"\d+|[^\W\d]+", _ORDINAL.sub("", _TIME.sub("", text)))
    for end in (0, -1):
        weekday = len(parts) > 2 and not parts[end].isdecimal() and names.is_weekday(parts[end])
        if weekday and (len(parts) > 3 or not names.month(parts[end])):
            return parts[1:] if end == 0 else parts[:-1], parts[end]
    return parts, ""


def _plain(parts: list[str]) -> date | None:
    """Read the spellings that leave no doubt about the order."""
    shape = " ".join("Y" if is_year(p) else "n" if p.isdecimal() else "w" for p in parts)
    numbers = [int(part) for part in parts if part.isdecimal() and not is_year(part)]
    year = next((int(part) for part in parts if is_year(part)), 0)
    word = next((part for part in parts if not part.isdecimal()), "")
    if shape == "n" and len(parts[0]) == 8:
        return date.fromisoformat(parts[0])
    if shape == "Y n n":
        return date(year, *numbers)
    if shape in ("Y n", "n Y") and len(parts[shape == "Y n"]) <= 2:
        return date(year, numbers[0], 1)
    if shape in ("Y w n", "w n Y") and word in ("w", "wk", "week", "kw"):
        return date.fromisocalendar(year, numbers[0], 1)
    if shape in ("Y w n", "w n Y") and word == "q":
        return date(year, 3 * numbers[0] - 2, 1)
    if shape in ("n w Y", "w n Y", "Y w n", "w Y", "Y w"):
        return date(year, names.month(word), numbers[0] if numbers else 1)
    return None


def _in_order(parts: list[str], order: str) -> date | None:
    if len(parts) != 3:
        return None
    d, m, y = (parts[order.index(letter)] for letter in "dmy")
    try:
        return date(year(y), int(m) if m.isdecimal() else names.month(m), int(d))
    except (KeyError, ValueError, OverflowError):
        return None

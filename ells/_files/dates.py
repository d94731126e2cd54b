"""What one cell of a date column can mean."""

import re
from datetime import date
from typing import TypeAlias

from ells._files import headings
from ells._files.grid import Value, as_text

Period: TypeAlias = date | int
ORDERS = ("dmy", "mdy", "ymd")

_MONTHS = (
    "january januar janvier enero",
    "february februar fevrier febrero",
    "march marz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august aout agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember decembre diciembre",
)
_TIME = re.compile(r"[t ,]+\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[-+][\d:]+)?$")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b|(?<=\d)(?:st|nd|rd|th)\b")
_NUMBERED = re.compile(r"(?:(?:period|day|week|wk|kw|month|[pdwmt]) ?)?(\d{1,9})(?:[.,]0+)?")


def readings(value: Value) -> dict[str, Period]:
    """Return the date or period number that a cell means in each order of day, month and year.

    An order in which it means nothing is left out. A week, month or quarter is its first day.

    >>> {order: str(day) for order, day in readings("01/02/2024").items()}
    {'dmy': '2024-02-01', 'mdy': '2024-01-02'}
    """
    if isinstance(value, date):
        return dict.fromkeys(ORDERS, value)
    text = as_text(value).casefold()
    if (number := _NUMBERED.fullmatch(text)) and len(number[1]) != 8:
        return dict.fromkeys(ORDERS, int(number[1]))
    if len(text) > 60:
        return {}
    text = _WEEKDAY.sub("", _TIME.sub("", number[1] if number else text))
    parts = re.findall(r"\d+|[^\W\d]+", text)
    try:
        if sure := _plain(parts):
            return dict.fromkeys(ORDERS, sure)
    except (ValueError, OverflowError):
        return {}
    found = {order: _in_order(parts, order) for order in ORDERS}
    return {order: day for order, day in found.items() if day}


def is_date(value: Value) -> bool:
    return any(isinstance(period, date) for period in readings(value).values())


def _plain(parts: list[str]) -> date | None:
    """Read the spellings that leave no doubt about the order."""
    shape = " ".join("Y" if _is_year(p) else "n" if p.isdecimal() else "w" for p in parts)
    numbers = [int(part) for part in parts if part.isdecimal() and not _is_year(part)]
    year = next((int(part) for part in parts if _is_year(part)), 0)
    word = next((part for part in parts if not part.isdecimal()), "")
    if shape == "n" and len(parts[0]) == 8:
        return date.fromisoformat(parts[0])
    if shape == "Y n n":
        return date(year, *numbers)
    if shape in ("Y n", "n Y") and len(parts[shape == "Y n"]) == 2:
        return date(year, numbers[0], 1)
    if shape in ("Y w n", "w n Y") and word in ("w", "wk", "week", "kw"):
        return date.fromisocalendar(year, numbers[0], 1)
    if shape in ("Y w n", "w n Y") and word == "q":
        return date(year, 3 * numbers[0] - 2, 1)
    if shape in ("n w Y", "w n Y", "Y w n", "w Y", "Y w"):
        return date(year, _month(word), numbers[0] if numbers else 1)
    return None


def _in_order(parts: list[str], order: str) -> date | None:
    if len(parts) != 3:
        return None
    day, month, year = (parts[order.index(letter)] for letter in "dmy")
    try:
        century = {2: 2000 if int(year) < 70 else 1900, 4: 0}[len(year)]
        return date(
            century + int(year), int(month if month.isdecimal() else _month(month)), int(day)
        )
    except (KeyError, ValueError, OverflowError):
        return None


def _is_year(part: str) -> bool:
    return len(part) == 4 and part.isdecimal() and 1900 <= int(part) <= 2999


def _month(word: str) -> int:
    """Return the number of the one month that starts with `word`, or 0."""
    start = headings.key(word)
    found = [m for m, names in enumerate(_MONTHS, 1) if f" {start}" in f" {names}"]
    return found[0] if len(found) == 1 and len(start) >= 3 else 0

"""The names of months, weekdays and quarters, in English and a few other languages."""

from functools import lru_cache

from ells_planner.sheets import vocabulary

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
_WEEKS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
)
_QUARTERS = {f"{word}{k + 1}": k for k in range(4) for word in ("q", "qtr", "quarter", "quartal")}
LENGTHS = {"month": 12, "quarter": 4, "day": 7}


def month(word: str) -> int:
    """Return the number of the one month that starts with `word`, or 0."""
    start = vocabulary.key(word)
    found = [m for m, names in enumerate(_MONTHS, 1) if f" {start}" in f" {names}"]
    return found[0] if len(found) == 1 and len(start) >= 3 else 0


def month_name(number: int) -> str:
    return _MONTHS[number - 1].split()[0]


@lru_cache(maxsize=4096)
def positions(value: object) -> dict[tuple[str, int], int]:
    """Return a name's position from 0 in each cycle that has it. A cycle is a step and a language.

    >>> positions("Tue"), positions("Q4"), positions("tuna")
    ({('day', 0): 1}, {('quarter', 0): 3}, {})
    """
    word = vocabulary.key(value).replace(" ", "") if isinstance(value, str) else ""
    found = {("month", 0): month(word) - 1, ("quarter", 0): _QUARTERS.get(word, -1)}
    for language, week in enumerate(_WEEKS if len(word) >= 2 else ()):
        days = (
            k for k, day in enumerate(week.split()) if day.startswith(word.replace("weds", "wed"))
        )
        found["day", language] = next(days, -1)
    return {cycle: k for cycle, k in found.items() if k >= 0}


def is_weekday(value: object) -> bool:
    return any(step == "day" for step, _ in positions(value))

"""The periods of a demand file, by the names that a user gives them."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from ells._errors import InputError
from ells._model import checks
from ells._model.numbers import Array
from ells_planner.calendar import cycles, spellings
from ells_planner.calendar.spacing import spacing
from ells_planner.calendar.timeline import Label

NEXT_DATE = re.compile(r";|,(?! \d{4}(?:$|[,;.]))")
"""A semicolon, or a comma other than that of 'March 4, 2026'."""


@dataclass(frozen=True)
class Horizon:
    """The periods to plan and, if a start is given, the `past` ones of the file before them.

    A user's numbers count in the file. Those that come back count from the start.
    """

    periods: tuple[Label, ...]
    step: str
    date_order: str | None = None
    past: tuple[Label, ...] | None = None

    @property
    def skipped(self) -> int:
        return len(self.past or ())

    @cached_property
    def _all(self) -> tuple[Label, ...]:
        return (*(self.past or ()), *self.periods)

    @cached_property
    def _by_name(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for t, label in enumerate(self._all, 1):
            found.setdefault(str(label).casefold(), []).append(t)
        return found

    @cached_property
    def _position(self) -> Callable[..., int]:
        return spacing(list(self._all))[1]

    def starting(self, when: str) -> "Horizon":
        first, last = self.span(when, "--start")
        if last < 1 or first > len(self.periods):
            expected = f"a period from {self.periods[0]} to {self.periods[-1]}"
            raise checks.refuse("--start", expected, when)
        skipped = self.within(when, "--start").start
        return replace(self, periods=self.periods[skipped:], past=self.periods[:skipped])

    def span(self, when: Any, where: str) -> tuple[int, int]:
        """Return the first period that is not before `when`, and the last that is not after it.

        The two are equal if `when` names a period. Beyond the file's ends, the last counts on.
        """
        first, last = self._span_in_file(str(when).strip(), where)
        return first - self.skipped, last - self.skipped

    def _span_in_file(self, text: str, where: str) -> tuple[int, int]:
        periods, named = self._all, self._by_name.get(text.casefold(), [])
        if len(named) > 1:
            raise InputError(f"{where}: {len(named)} periods are named {text!r}")
        if named:
            return named[0], named[0]
        meanings = spellings.readings(text)
        if self.date_order in meanings:
            meanings = {self.date_order: meanings[self.date_order]}
        elif "dmy" in meanings or "mdy" in meanings:
            meanings.pop("ymd", None)
        if len(set(meanings.values())) > 1:
            raise InputError(
                f"{where}: {text!r} can be read in two ways; write it as 2026-03-05, "
                "or give --date-order"
            )
        meant: Any = next(iter(meanings.values()), None)
        if type(meant) is type(periods[0]):
            first, last = bisect_left(periods, meant) + 1, bisect_right(periods, meant)
            if last == 0:
                last = min(self._position(meant) + 1, 0)
            elif last == len(periods):
                last += self._position(meant) - self._position(periods[-1])
            return first, last
        if isinstance(meant, int) and not isinstance(periods[0], int):
            if not 1 <= meant <= len(periods):
                raise checks.refuse(where, f"a period from 1 to {len(periods)}", meant)
            return meant, meant
        raise checks.refuse(where, f"a period such as {self.periods[0]}", text)

    def within(self, entry: Any, where: str) -> range:
        """Return the positions from 0 of the periods to plan that a date or FIRST..LAST names."""
        start, is_range, end = str(entry).partition("..")
        first, last = self.span(start, where)
        if is_range:
            after_end, last = self.span(end, where)
            if after_end < first:
                raise InputError(f"{where}: {entry} ends before it starts")
        elif 0 < last < first <= len(self.periods) and self.step != "period":
            raise self.between(entry, last, where)
        return range(max(first, 1) - 1, min(last, len(self.periods)))

    def between(self, when: Any, before: int, where: str) -> InputError:
        earlier, later = self.periods[before - 1], self.periods[before]
        return InputError(f"{where}: {when} is not a period; give {earlier} or {later}")

    @cached_property
    def weekdays(self) -> Array | None:
        """Each period's weekday, with Monday as 0, if the periods are days that have one."""
        if self.step not in ("day", "period"):
            return None
        if isinstance(self.periods[0], date):
            return np.array([day.weekday() for day in self.periods if isinstance(day, date)])
        named = [weekday(str(label)) for label in self.periods]
        if None in named:
            return None
        return np.array(named)


def weekday(name: str) -> int | None:
    days = {day for (cycle, _), day in cycles.positions(name).items() if cycle == "day"}
    if len(days) == 1:
        return days.pop()
    return None


def entries(given: Any, separator: re.Pattern[str]) -> list[Any]:
    """Return one list for a value, a list of values, or text that holds several."""
    if given is None:
        return []
    if not isinstance(given, list | tuple):
        given = [given]
    found = []
    for entry in given:
        if isinstance(entry, str):
            found += [part.strip() for part in separator.split(entry) if part.strip()]
        else:
            found.append(entry)
    return found

"""Receipts and a supplier's calendar, from dates and weekdays to periods.

A closed period stays in the calendar, so goods age through it.
"""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from typing import Any

import numpy as np

from ells._errors import InputError
from ells._model import checks
from ells._model.numbers import Array
from ells._model.tariffs import as_tariff
from ells_planner.calendar import cycles, spellings
from ells_planner.calendar.timeline import Label
from ells_planner.costs.layers import CALENDAR, CostLayers, Keys
from ells_planner.demand import name_key
from ells_planner.notes import note
from ells_planner.sheets import numbers

_NEXT_RECEIPT = re.compile(r"[;\n]|,(?=[^,;]*[=:])")
_NEXT_DATE = re.compile(r";|,(?! \d{4}(?:$|[,;.]))")
"""A semicolon, or a comma other than that of 'March 4, 2026'."""
_RECEIPT = re.compile(r"(.+)[=:]([^=:]+)")


@dataclass(frozen=True)
class Horizon:
    """The periods of the demand, by the names that the order list gives them."""

    periods: tuple[Label, ...]
    step: str
    date_order: str | None = None

    @cached_property
    def _by_name(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for t, label in enumerate(self.periods, 1):
            found.setdefault(str(label).casefold(), []).append(t)
        return found

    def span(self, when: Any, where: str) -> tuple[int, int]:
        """Return the first period that is not before `when`, and the last that is not after it.

        The two are equal if `when` names a period.
        """
        if isinstance(when, datetime):
            when = when.date()
        text = str(when).strip()
        named = self._by_name.get(text.casefold(), [])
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
            raise InputError(f"{where}: {text!r} can be read in two ways; write it as 2026-03-05")
        meant: Any = next(iter(meanings.values()), None)
        if type(meant) is type(self.periods[0]):
            return bisect_left(self.periods, meant) + 1, bisect_right(self.periods, meant)
        if isinstance(meant, int) and not isinstance(self.periods[0], int):
            if not 1 <= meant <= len(self.periods):
                raise checks.refuse(where, f"a period from 1 to {len(self.periods)}", meant)
            return meant, meant
        raise checks.refuse(where, f"a period such as {self.periods[0]}", text)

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
        named = [_weekday(str(label)) for label in self.periods]
        if None in named:
            return None
        return np.array(named)


def in_periods(costs: CostLayers, names: Collection[str], horizon: Horizon) -> CostLayers:
    """Return the costs of these items with each date and weekday turned into periods."""
    items = dict(costs.items)
    for name in names:
        if name_key(name) in items:
            with checks.inside(f"the costs of {name!r}"):
                items[name_key(name)] = _in_periods(costs.own(name), horizon, str)
    with checks.inside("the costs"):
        shared = _in_periods(costs.shared, horizon, str)
    return replace(costs, shared=shared, flags=_in_periods(costs.flags, horizon, flag), items=items)


def flag(key: str) -> str:
    """Return the flag that gives a key."""
    return "--" + key.replace("_", "-")


def with_closed_periods(keys: Keys, n: int) -> Keys:
    """Turn the calendar that :func:`in_periods` has read into closed periods of `production`."""
    if not keys.keys() & CALENDAR:
        return keys
    is_open = np.ones(n, bool)
    if "delivery_days" in keys:
        is_open &= keys["delivery_days"]
    if "order_days" in keys:
        lead_time = min(checks.whole(keys.get("lead_time", 0), "lead_time"), n)
        is_open[lead_time:] &= keys["order_days"][: n - lead_time]
    for first, last in keys.get("closed", []):
        is_open[first - 1 : last] = False
    if checks.is_list(keys["production"]):
        tariffs = list(keys["production"])
        checks.one_a_period(tariffs, "production", n)
    else:
        tariffs = [as_tariff(keys["production"], "production")] * n
    for t in np.flatnonzero(~is_open).tolist():
        tariffs[t] = None
    others = {key: value for key, value in keys.items() if key not in CALENDAR}
    return {**others, "production": tariffs}


def _in_periods(given: Keys, horizon: Horizon, name: Callable[[str], str]) -> Keys:
    keys = dict(given)
    for key in ("delivery_days", "order_days"):
        if key in keys:
            keys[key] = _open_on(keys[key], horizon, name(key))
    if "closed" in keys:
        keys["closed"] = _closed(keys["closed"], horizon, name("closed"))
    if keys.get("receipts"):
        keys["receipts"] = _receipts(keys["receipts"], horizon, name("receipts"))
    return keys


def _entries(given: Any, separator: str | re.Pattern[str]) -> list[Any]:
    """Return one list for a value, a list of values, or text that holds several."""
    if given is None:
        return []
    if not isinstance(given, list | tuple):
        given = [given]
    entries = []
    for entry in given:
        if isinstance(entry, str):
            entries += [part.strip() for part in re.split(separator, entry) if part.strip()]
        else:
            entries.append(entry)
    return entries


def _weekday(name: str) -> int | None:
    days = {day for (cycle, _), day in cycles.positions(name).items() if cycle == "day"}
    if len(days) == 1:
        return days.pop()
    return None


def _open_on(given: Any, horizon: Horizon, where: str) -> Array:
    """Return, for each period, whether it falls on one of such weekdays as 'mon-wed,fri'."""
    if given is None:
        return np.ones(len(horizon.periods), bool)
    entries = _entries(given, r"[,;/]|(?<=\w) +(?!to\b)(?<!\bto )(?=\w)")
    wrong = checks.refuse(where, "weekdays such as mon,thu or mon-fri", given)
    if not entries:
        raise wrong
    days = []
    for entry in entries:
        ends = re.split(r"-|–|\.\.| to ", str(entry))
        first, last = _weekday(ends[0]), _weekday(ends[-1])
        if first is None or last is None or len(ends) > 2:
            raise wrong
        days += [(first + k) % 7 for k in range((last - first) % 7 + 1)]
    if horizon.weekdays is None and horizon.step not in ("day", "period"):
        raise InputError(f"{where}: a period of the demand is a {horizon.step}, not a day")
    if horizon.weekdays is None:
        raise InputError(
            f"{where}: the demand does not say on which weekday {horizon.periods[0]!r} falls. "
            "Give it full dates, or name the closed periods with --closed"
        )
    return np.isin(horizon.weekdays, days)


def _closed(given: Any, horizon: Horizon, where: str) -> list[tuple[int, int]]:
    """Return the first and last period of each date, or range of dates, within the horizon."""
    entries, spans = _entries(given, _NEXT_DATE), []
    for entry in entries:
        start, is_range, end = str(entry).partition("..")
        first, last = horizon.span(start, where)
        if is_range:
            after_end, last = horizon.span(end, where)
            if after_end < first:
                raise InputError(f"{where}: {entry} ends before it starts")
        elif 0 < last < first <= len(horizon.periods) and horizon.step != "period":
            raise horizon.between(entry, last, where)
        if first <= last:
            spans.append((first, last))
    if entries and not spans:
        note(f"{where} closes nothing from {horizon.periods[0]} to {horizon.periods[-1]}")
    return spans


def _receipts(given: Any, horizon: Horizon, where: str) -> Any:
    """Give a period to each receipt that has a date. The model checks the rest."""
    if not isinstance(given, str | list | tuple):
        return given
    receipts = []
    for entry in _entries(given, _NEXT_RECEIPT):
        if isinstance(entry, str):
            entry = _read_receipt(entry, where)
        if isinstance(entry, dict) and isinstance(entry.get("period"), str | date):
            raise InputError(f"{where}: 'period' counts from 1; give {entry['period']} as 'date'")
        if not isinstance(entry, dict) or "date" not in entry:
            receipts.append(entry)
            continue
        checks.table(entry, where, ("date", "quantity"), required=("quantity",))
        when = entry["date"]
        first, last = horizon.span(when, where)
        if first == last:
            receipts.append({"period": first, "quantity": entry["quantity"]})
        elif first > len(horizon.periods):
            note(f"the receipt of {when} comes after the last period, and is left out")
        elif last == 0:
            raise InputError(
                f"{where}: {when} is before the first period, {horizon.periods[0]}. If the goods "
                "have come, count them as opening stock; if not, give the date that you expect"
            )
        else:
            raise horizon.between(when, last, where)
    return receipts


def _read_receipt(text: str, where: str) -> dict[str, Any]:
    parts = _RECEIPT.fullmatch(text)
    quantities = set()
    if parts:
        quantities = {q for q in numbers.readings(parts[2].strip()) if not math.isnan(q)}
        if re.fullmatch(r"\s*\d+\.\d+", parts[2]):
            quantities = {float(parts[2])}
    if not parts or len(quantities) != 1:
        raise checks.refuse(where, "an arrival and a plain quantity, as 2026-03-05=48", text)
    return {"date": parts[1].strip(), "quantity": checks.number(quantities.pop(), where)}

"""A supplier's calendar: when an order can arrive, and when it is then placed.

A closed period stays in the calendar, so goods age through it.
"""

import re
from typing import Any

import numpy as np

from ells._errors import InputError
from ells._model import checks
from ells._model.numbers import Array
from ells._model.problem import Problem
from ells._model.tariffs import as_tariff
from ells_planner.costs.horizon import NEXT_DATE, Horizon, entries, weekday
from ells_planner.costs.layers import CALENDAR, Keys
from ells_planner.notes import note

_NEXT_WEEKDAY = re.compile(r" */ *|(?<=\w) +(?!to\b)(?<!\bto )(?=\w)")
_DAYS = "weekdays such as mon,thu or mon-fri, or dates"


def named_days(given: Any, horizon: Horizon, where: str) -> dict[str, Array]:
    """Return the positions of the periods that each entry names, as in 'mon-wed,2026-03-06'."""
    named = {}
    for entry in map(str, entries(given, NEXT_DATE)):
        weekdays = _weekdays(entry)
        is_count = entry.isdecimal() and len(entry) < 8 and horizon.weekdays is not None
        if weekdays:
            named[entry] = _on_weekdays(weekdays, horizon, where)
        elif re.search(r"\d", entry) and not is_count:  # 1 may be meant for Monday.
            named[entry] = np.array(horizon.within(entry, where), int)
        else:
            raise checks.refuse(where, _DAYS, entry)
    if not named:
        raise checks.refuse(where, _DAYS, "")
    outside = ", ".join(entry for entry, periods in named.items() if not len(periods))
    if outside:
        note(f"{where}: no period from {horizon.periods[0]} to {horizon.periods[-1]} is {outside}")
    return named


def _weekdays(text: str) -> list[int]:
    """Return the weekdays of such as 'mon-wed fri', or none if the text is something else."""
    days = []
    for part in _NEXT_WEEKDAY.split(text):
        ends = re.split(r"-|–|\.\.| to ", part)
        first, last = weekday(ends[0]), weekday(ends[-1])
        if first is None or last is None or len(ends) > 2:
            return []
        days += [(first + k) % 7 for k in range((last - first) % 7 + 1)]
    return days


def _on_weekdays(days: list[int], horizon: Horizon, where: str) -> Array:
    if horizon.step not in ("day", "period"):
        raise InputError(f"{where}: a period of the demand is a {horizon.step}, not a day")
    if horizon.weekdays is None:
        raise InputError(
            f"{where}: the demand does not say on which weekday {horizon.periods[0]!r} falls. "
            "Give it full dates, or name the periods as it does"
        )
    return np.flatnonzero(np.isin(horizon.weekdays, days))


def closed_periods(given: Any, horizon: Horizon, where: str) -> list[int]:
    dates = entries(given, NEXT_DATE)
    closed = [t for entry in dates for t in horizon.within(entry, where)]
    if dates and not closed:
        note(f"{where} closes nothing from {horizon.periods[0]} to {horizon.periods[-1]}")
    return closed


def placing(keys: Keys, n: int) -> Array:
    """Return, for each period of arrival, the last order day that is early enough, or 0."""
    lead_time = min(checks.whole(keys.get("lead_time", 0), "lead_time"), n)
    order_days = np.arange(1, n + 1) * _is_named(keys.get("order_days"), n)
    placed = np.zeros(n, int)
    placed[lead_time:] = np.maximum.accumulate(order_days)[: n - lead_time]
    return placed


def with_closed_periods(keys: Keys, n: int) -> Keys:
    """Turn the calendar into closed periods of `production`."""
    if not keys.keys() & CALENDAR:
        return keys
    placed, lead_time = placing(keys, n), int(keys.get("lead_time", 0))
    if checks.is_list(keys["production"]):
        tariffs = list(keys["production"])
        checks.one_a_period(tariffs, "production", n)
    else:
        tariffs = [as_tariff(keys["production"], "production")] * n
    is_open = _is_named(keys.get("delivery_days"), n)
    is_open[keys.get("closed", [])] = False
    earliest = 1 if keys.get("delivery_days") else np.arange(1, n + 1) - lead_time
    is_open &= (placed >= earliest) | (np.arange(n) < lead_time)
    for t in np.flatnonzero(~is_open).tolist():
        tariffs[t] = None
    others = {key: value for key, value in keys.items() if key not in CALENDAR}
    return {**others, "production": tariffs}


def _is_named(days: dict[str, Array] | None, n: int) -> Array:
    if days is None:
        return np.ones(n, bool)
    is_named = np.zeros(n, bool)
    is_named[np.concatenate(list(days.values()))] = True
    return is_named


def usable_days(keys: Keys, problem: Problem, placed: Array) -> dict[str, Array]:
    """Return the named delivery days on which an order can arrive, and say why the rest cannot.

    A day on which a receipt arrives is in use, and needs no word.
    """
    usable, received = {}, {receipt.period - 1 for receipt in problem.receipts}
    for name, periods in (keys.get("delivery_days") or {}).items():
        if not len(periods) or received.intersection(periods.tolist()):
            continue
        too_late = periods[placed[periods] == 0] + 1
        is_usable = any(problem.tariff(t + 1) is not None for t in periods.tolist())
        if is_usable:
            usable[name] = periods
        if len(too_late) == len(periods) or too_late.max(initial=0) > problem.lead_time:
            note(f"it is too late to order for the delivery day {name} in period {too_late[-1]}")
        elif not is_usable:
            note(f"the delivery day {name} is closed")
    return usable

"""How far apart the periods of a calendar are."""

import math
from calendar import monthrange
from collections.abc import Callable
from datetime import date, timedelta
from itertools import pairwise

from ells_planner.calendar.spellings import Period


def spacing(known: list) -> tuple[str, Callable[..., int], Callable[[int], Period]]:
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
    if gaps == {14}:
        name, days = "fortnight", 14
    elif gaps and math.gcd(*gaps) % 7 == 0:
        name, days = "week", 7
    else:
        name, days = "day", 1
    return name, lambda day: (day - start).days // days, lambda k: start + timedelta(k * days)

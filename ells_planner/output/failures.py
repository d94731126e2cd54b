"""An error as a planner reads it: with dates, and with the flags that would allow a plan."""

import re
from collections.abc import Callable, Sequence

from ells._errors import InfeasibleError, InputError
from ells_planner.calendar.timeline import Label

_REMEDIES = {
    "backlog": "let demand wait with {}",
    "lost_sale": "let demand go unserved with {}",
    "initial_stock": "enter more goods on hand with {}",
    "production": "open a closed period",
    "max_delay": "raise {}",
    "max_order": "raise {}",
    "max_stock": "raise {}",
    "shelf_life": "raise {}",
    "safety_stock": "lower {}",
    "min_order": "lower {}",
    "pack": "lower {}",
    "lead_time": "shorten {}",
}
"""What to do about each key that stands in the way of a plan, the easiest first."""


def exit_status(error: Exception) -> int:
    """Return 2 for bad input, 1 for no feasible plan, and 3 where a solver gave up."""
    if isinstance(error, InputError):
        return 2
    if isinstance(error, InfeasibleError):
        return 1
    return 3


def describe(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, InfeasibleError):
        return f"no feasible plan: {error}"
    return f"the solver gave up: {error}"


def with_dates(text: str, periods: Sequence[Label]) -> str:
    """Put the demand file's name for a period beside each number that the model gives it."""

    def named(match: re.Match[str]) -> str:
        t = int(match[1])
        if not 1 <= t <= len(periods) or str(periods[t - 1]) == match[1]:
            return match[0]
        if isinstance(periods[t - 1], int):
            return f"period {periods[t - 1]}"
        return f"{match[0]} ({periods[t - 1]})"

    return re.sub(r"\bperiod (\d+)\b", named, text)


def with_remedies(error: Exception, spell: Callable[[str], str | None]) -> Exception:
    """Say what the solver has found to allow a plan.

    `spell` gives the user's name for a key, or None if changing it is not what the solver tried.
    """
    if not isinstance(error, InfeasibleError):
        return error
    keys = [key for key in _REMEDIES if key in error.keys and spell(key)]
    remedies = [_REMEDIES[key].format(spell(key)) for key in keys]
    fact, _, _ = str(error).partition(": that would be possible")  # The same, in the model's words.
    if not remedies:
        return InfeasibleError(fact)
    return InfeasibleError(f"{fact}. To allow it, {', or '.join(remedies)}")

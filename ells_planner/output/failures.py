"""An error as a planner reads it: with dates, and with the flags that would allow a plan."""

import re
from collections.abc import Callable, Sequence

from ells._errors import InfeasibleError, InputError
from ells_planner.calendar.timeline import Label

_REMEDIES = {
    "backlog": "let demand wait with {backlog}",
    "lost_sale": "let demand go unserved with {lost_sale}",
    "initial_stock": "enter the goods that you have or expect with {initial_stock} or {receipts}",
    "production": "open a closed period",
    "max_delay": "raise {max_delay}",
    "max_order": "raise {max_order}",
    "max_stock": "raise {max_stock}",
    "shelf_life": "raise {shelf_life}",
    "safety_stock": "lower {safety_stock}",
    "min_order": "lower {min_order}",
    "pack": "lower {pack}",
    "lead_time": "shorten {lead_time}",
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


def with_dates(error: Exception, periods: Sequence[Label]) -> Exception:
    """Put the demand file's name for a period beside each number that the model gives it."""

    def named(match: re.Match[str]) -> str:
        t = int(match[1])
        if not 1 <= t <= len(periods) or str(periods[t - 1]) == match[1]:
            return match[0]
        if isinstance(periods[t - 1], int):
            return f"period {periods[t - 1]}"
        return f"{match[0]} ({periods[t - 1]})"

    return type(error)(re.sub(r"\bperiod (\d+)\b", named, str(error)))


def with_remedies(error: Exception, spell: Callable[[str], str]) -> Exception:
    """Say what would allow a period that fails. `spell` gives the user's name for a key."""
    if not isinstance(error, InfeasibleError):
        return error
    names = {key: spell(key) for key in (*_REMEDIES, "receipts")}
    remedies = [phrase.format(**names) for key, phrase in _REMEDIES.items() if key in error.keys]
    if not remedies:
        return error
    fact, _, _ = str(error).partition(": that would be possible")  # The same, in the model's words.
    return InfeasibleError(f"{fact}. To allow it, {', or '.join(remedies)}")

"""An error as a planner reads it: with dates, and with the flags that would allow a plan."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ells._errors import InfeasibleError, InputError, SolverError
from ells._model.problem import Problem
from ells._planner.calendar.timeline import Label
from ells._solvers.solve import solve

_SECONDS_TO_TRY = 1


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


def with_remedies(error: InfeasibleError, problem: Problem, as_flags: bool) -> InfeasibleError:
    """Name each change that is enough on its own, as solving the changed problem shows."""
    remedies = []
    for phrase, key, change in _changes(problem):
        name = repr(key)
        if as_flags:
            name = "--" + key.replace("_", "-")
        if _has_plan(problem, change):
            remedies.append(phrase.format(name))
    if not remedies:
        return error
    return InfeasibleError(f"{error}. To allow a plan, {', or '.join(remedies)}")


def _changes(problem: Problem) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """Yield a phrase, the key that it names and the most generous change of that key."""
    given = problem.to_dict()
    if given["backlog"] is None:
        yield "let demand wait with {} COST", "backlog", {"backlog": 1}
    elif problem.max_delay is not None:
        yield "raise {}", "max_delay", {"max_delay": None}


def _has_plan(problem: Problem, change: dict[str, Any]) -> bool:
    try:
        solve(replace(problem, **change), time_limit=_SECONDS_TO_TRY)
    except (InfeasibleError, InputError, SolverError):
        return False
    return True

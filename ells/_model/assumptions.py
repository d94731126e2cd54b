"""Checks of the paper's hypotheses. Each names the first violation.

Assumptions 1 and 2 compare an older origin with a younger one in the same period. A rate that
no delivery can meet is skipped: one in the last period, or one for a lot that does not survive
the period or a demand that may not wait through it.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise, product
from typing import Any

from ells._model.numbers import Number, is_infinite, larger, less, sign, smaller
from ells._model.problem import Problem
from ells._model.rates import ByAge, ByOrigin, is_function
from ells._model.tariffs import Tariff


@dataclass(frozen=True)
class Check:
    """The result of checking a hypothesis. It is true only if the hypothesis is known to hold.

    Attributes
    ----------
    holds
        True, False, or None for a cost given as a function: sampling one can find a violation,
        but cannot show that there is none.
    reason
        The first violation, or what could not be decided.
    """

    holds: bool | None
    reason: str = ""

    def __bool__(self) -> bool:
        return self.holds is True


def check_assumption_1(problem: Problem) -> Check:
    """Check that an older lot loses at least as large a share as a younger one.

    >>> problem = Problem([1, 1, 1], Tariff(setup=5), loss=ByAge([0.5, 0.1]))
    >>> print(check_assumption_1(problem).reason)
    Assumption 1 fails in period 2: lot 1 loses 0.1, less than the 0.5 of lot 2
    """
    for i, j, t in _neighbours(problem, "loss"):
        older, younger = problem.loss_rate(i, t), problem.loss_rate(j, t)
        if less(older, younger):
            return Check(
                False,
                f"Assumption 1 fails in period {t}: {_name('loss', i)} loses {older}, "
                f"less than the {younger} of {_name('loss', j)}",
            )
    return Check(True)


def check_assumption_2(problem: Problem, *, same_origin: bool = False) -> Check:
    """Check that more stock, or more backlog, costs at least as much when it is older.

    The check compares origins i < j, which is all that the proofs need. With `same_origin` it
    also takes i = j, as the paper prints it; only linear costs then pass.
    """

    def results(field: str) -> Iterator[Check]:
        rates = getattr(problem, field)
        for i, j, t in _neighbours(problem, field):
            yield _dominates(rates._at(i, t), rates._at(j, t), field, i, j, t, problem)
        for rate, i, t in _functions(problem, field) if same_origin else ():
            yield _dominates(rate, rate, field, i, i, t, problem)

    return _first(check for field in ("holding", "backlog") for check in results(field))


def check_economies_of_scale(problem: Problem) -> Check:
    """Check that no cost falls, and no average cost rises, as the quantity grows.

    >>> problem = Problem([1, 1], Tariff(truck={"capacity": 10, "cost": 5}))
    >>> print(check_economies_of_scale(problem).reason)
    economies of scale fail for production in period 1: the average cost rises after 10 units
    """
    costs = [(tariff, f"production in period {t}") for tariff, t in problem._tariffs]
    for field in ("holding", "backlog"):
        costs += [
            (rate, f"the {field} of {_name(field, i)} in period {t}")
            for rate, i, t in _functions(problem, field)
        ]
    return _first(_scale(cost, where, problem) for cost, where in costs)


def _first(results: Iterable[Check]) -> Check:
    """Return the first violation, else the first undecided result, else success."""
    undecided = None
    for result in results:
        if result.holds is False:
            return result
        if result.holds is None and undecided is None:
            undecided = result
    return Check(True) if undecided is None else undecided


def _name(field: str, origin: int) -> str:
    if field == "backlog":
        return f"demand {origin}"
    return f"lot {origin}" if origin > 0 else f"opening stock of age {-origin}"


def _neighbours(problem: Problem, field: str) -> Iterator[tuple[int, int, int]]:
    """Yield enough triples (older origin, younger origin, period) to decide an assumption."""
    rates, n = getattr(problem, field), problem.n
    waits = field == "backlog"

    def ends(i: int, t: int) -> bool:
        if waits:
            return is_infinite(problem._backlog_rate(i, t))
        return bool(problem.loss_rate(i, t) == 1)

    if isinstance(rates, ByOrigin):
        if rates._flat.dtype != object and all(
            (a[1:] >= b).all() for a, b in pairwise(rates.values)
        ):
            return  # In order at every cell, so at those that matter.
        # Opening stock shares row 1 but may outlive lot 1, by an age it has already passed.
        live = [] if waits else [i for i in problem._paid_lots if i <= 0]
        for t in range(1, n):
            older, survivors = None, []
            for j in [*live, t]:
                if older is not None:
                    yield older, j, t
                if not ends(j, t):
                    older = j
                    survivors.append(j)
            live = survivors
    elif isinstance(rates, ByAge) and n > 1:
        oldest = 0 if waits else -min([0, *problem._paid_lots])
        limit = problem.max_delay if waits else problem._last_age
        ages = min(len(rates.values) + 1, n - 1 + oldest, math.inf if limit is None else limit)
        for a in range(int(ages)):
            t = min(a + 1, n - 1)
            i, j = (origin - (origin <= 0) for origin in (t - a, t - a + 1))
            if a >= oldest and (waits or isinstance(problem.loss, ByAge)) and ends(i, t):
                return
            if a:
                yield i, j, t
    elif not rates._is_linear:
        yield from ((t - 1, t, t) for t in range(2, n))


def _functions(problem: Problem, field: str) -> Iterator[tuple[Any, int, int]]:
    """Yield each holding or backlog function, with an origin and a period that have it."""
    rates, n = getattr(problem, field), problem.n
    if rates._is_linear:
        return
    places: Iterable[tuple[int, int]] = ((1, t) for t in range(1, len(rates.values) + 1))
    if isinstance(rates, ByOrigin):
        places = ((i, t) for t in range(1, n + 1) for i in range(1, t + 1))
    yield from ((rates._at(i, t), i, t) for i, t in places if is_function(rates._at(i, t)))


def _samples(problem: Problem) -> list[Number]:
    total = problem.demand.sum()
    return [total / 4**power for power in range(5, -1, -1)] if sign(total) else []


def _slopes(rate: Any) -> tuple[Number, Number]:
    """Return the least and the greatest marginal cost of a price or a tariff."""
    if not isinstance(rate, Tariff):
        return rate, rate
    slopes = [segment.slope for segment in rate._segments]
    jumps = rate._has_steps or sign(rate._segments[0].intercept) > 0
    return reduce(smaller, slopes), math.inf if jumps else reduce(larger, slopes)


def _is_opaque(rate: Any) -> bool:
    return is_function(rate) and not isinstance(rate, Tariff)


def _exceeds(a: Number, b: Number, problem: Problem) -> bool:
    """Say whether a sampled value a is above b by more than rounding."""
    inexact = isinstance(a, float) or isinstance(b, float) or not problem.is_exact
    return less(b + 1e-9 * abs(b) if inexact else b, a)


def _dominates(
    older: Any, younger: Any, field: str, i: int, j: int, t: int, problem: Problem
) -> Check:
    """Compare the marginal costs of two origins in one period."""
    fails = f"Assumption 2 fails for {field} in period {t}: "
    if not _is_opaque(older) and not _is_opaque(younger):
        least, most = _slopes(older)[0], _slopes(younger)[1]
        if less(least, most):
            return Check(
                False,
                f"{fails}one more unit can cost {least} for {_name(field, i)} "
                f"and {most} for {_name(field, j)}",
            )
        return Check(True)
    cost: Callable[..., Number] = getattr(problem, f"{field}_cost")
    samples = _samples(problem)
    for x, y, step in product([0, *samples[::2]], [0, *samples[::2]], samples[::2]):
        # Each side takes the other's base cost, so that rounding is judged on sums.
        young, old = cost(j, t, x + step) + cost(i, t, y), cost(i, t, y + step) + cost(j, t, x)
        if _exceeds(young, old, problem):
            return Check(
                False,
                f"{fails}{step} more units cost less for {_name(field, i)} at {y} "
                f"than for {_name(field, j)} at {x}",
            )
    return Check(None, f"Assumption 2 cannot be verified: {field} in period {t} is a function")


def _scale(cost: Any, where: str, problem: Problem) -> Check:
    fails = f"economies of scale fail for {where}: "
    if isinstance(cost, Tariff):
        # On a linear piece the average rises exactly if the line passes below the origin.
        rises = [s.start for s in cost._segments if sign(s.intercept) < 0]
        if cost.truck is not None and cost._has_steps:
            rises = [cost.truck.capacity * int(max(cost.truck.loads(cost.minimum), 1))]
        if rises:
            return Check(False, f"{fails}the average cost rises after {rises[0]} units")
        return Check(True)
    for x, y in pairwise(_samples(problem)):
        if _exceeds(cost(x), cost(y), problem):
            return Check(False, f"{fails}the cost falls between {x} and {y} units")
        if _exceeds(cost(y) / y, cost(x) / x, problem):
            return Check(False, f"{fails}the average cost rises between {x} and {y} units")
    return Check(None, f"economies of scale cannot be verified: {where} is a function")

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

from ells._model.grouping import distinct_tariffs
from ells._model.numbers import Number, is_infinite, larger, less, sign, smaller
from ells._model.problem import Problem, backlog_rate, last_age, paid_lots
from ells._model.rates import ByAge, ByOrigin, is_function, is_linear, rate_at, stored
from ells._model.tariffs import Tariff, charged_truck, segments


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
    return _first(_marginal_costs(problem, same_origin))


def _marginal_costs(problem: Problem, same_origin: bool) -> Iterator[Check]:
    for field in ("holding", "backlog"):
        rates = getattr(problem, field)
        for i, j, t in _neighbours(problem, field):
            yield _dominates(rate_at(rates, i, t), rate_at(rates, j, t), field, i, j, t, problem)
        if same_origin:
            for rate, i, t in _functions(problem, field):
                yield _dominates(rate, rate, field, i, i, t, problem)


def check_economies_of_scale(problem: Problem) -> Check:
    """Check that no cost falls, and no average cost rises, as the quantity grows.

    >>> problem = Problem([1, 1], Tariff(truck={"capacity": 10, "cost": 5}))
    >>> print(check_economies_of_scale(problem).reason)
    economies of scale fail for production in period 1: the average cost rises after 10 units
    """
    tariffs = distinct_tariffs(problem)
    places = [f"production in period {t}" for t in tariffs.first_period]
    costs = list(zip(tariffs.costs, places, strict=True))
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
    rates = getattr(problem, field)
    if isinstance(rates, ByOrigin):
        yield from _neighbours_by_origin(problem, field)
    elif isinstance(rates, ByAge):
        yield from _neighbours_by_age(problem, field)
    elif not is_linear(rates):
        for t in range(2, problem.n):
            yield t - 1, t, t


def _ends(problem: Problem, field: str, origin: int, t: int) -> bool:
    """Say whether a lot is lost in period t, or for backlog, whether a demand must be served."""
    if field == "backlog":
        return is_infinite(backlog_rate(problem, origin, t))
    return bool(problem.loss_rate(origin, t) == 1)


def _neighbours_by_origin(problem: Problem, field: str) -> Iterator[tuple[int, int, int]]:
    rates = getattr(problem, field)
    in_floats = stored(rates).dtype != object
    if in_floats and all((a[1:] >= b).all() for a, b in pairwise(rates.values)):
        return  # In order at every cell, so at those that matter.
    live = []
    if field != "backlog":
        # Opening stock shares row 1 but may outlive lot 1, by an age it has already passed.
        live = [i for i in paid_lots(problem) if i <= 0]
    for t in range(1, problem.n):
        survivors: list[int] = []
        for j in [*live, t]:
            if survivors:
                yield survivors[-1], j, t
            if not _ends(problem, field, j, t):
                survivors.append(j)
        live = survivors


def _neighbours_by_age(problem: Problem, field: str) -> Iterator[tuple[int, int, int]]:
    """Compare each age with the one below it, in a period in which both can occur."""
    n = problem.n
    if n == 1:
        return
    if field == "backlog":
        oldest_stock, limit, ends_by_age = 0, problem.max_delay, True
    else:
        oldest_stock, limit = -min([0, *paid_lots(problem)]), last_age(problem)
        ends_by_age = isinstance(problem.loss, ByAge)
    ages = min(len(getattr(problem, field).values) + 1, n - 1 + oldest_stock)
    if limit is not None:
        ages = min(ages, limit)
    for age in range(ages):
        t = min(age + 1, n - 1)
        older = _origin(age, t)
        if age >= oldest_stock and ends_by_age and _ends(problem, field, older, t):
            return
        if age > 0:
            yield older, _origin(age - 1, t), t


def _origin(age: int, t: int) -> int:
    """Return the origin of what has this age in period t."""
    if age < t:
        return t - age
    return t - age - 1


def _functions(problem: Problem, field: str) -> Iterator[tuple[Any, int, int]]:
    """Yield each holding or backlog function, with an origin and a period that have it."""
    rates = getattr(problem, field)
    if is_linear(rates):
        return
    for t in range(1, len(rates.values) + 1):
        origins = range(1, t + 1) if isinstance(rates, ByOrigin) else [1]
        for i in origins:
            rate = rate_at(rates, i, t)
            if is_function(rate):
                yield rate, i, t


def _samples(problem: Problem) -> list[Number]:
    total = problem.demand.sum()
    return [total / 4**power for power in range(5, -1, -1)] if sign(total) else []


def _slopes(rate: Any) -> tuple[Number, Number]:
    """Return the least and the greatest marginal cost of a price or a tariff."""
    if not isinstance(rate, Tariff):
        return rate, rate
    slopes = [segment.slope for segment in segments(rate)]
    jumps = charged_truck(rate) or sign(segments(rate)[0].intercept) > 0
    if jumps:
        return reduce(smaller, slopes), math.inf
    return reduce(smaller, slopes), reduce(larger, slopes)


def _is_opaque(rate: Any) -> bool:
    return is_function(rate) and not isinstance(rate, Tariff)


def _exceeds(a: Number, b: Number, problem: Problem) -> bool:
    """Say whether a sampled value a is above b by more than rounding."""
    inexact = isinstance(a, float) or isinstance(b, float) or not problem.is_exact
    if inexact:
        b = b + 1e-9 * abs(b)
    return less(b, a)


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
        rises = [s.start for s in segments(cost) if sign(s.intercept) < 0]
        truck = charged_truck(cost)
        if truck:
            rises = [truck.capacity * int(max(truck.loads(cost.minimum), 1))]
        if rises:
            return Check(False, f"{fails}the average cost rises after {rises[0]} units")
        return Check(True)
    for x, y in pairwise(_samples(problem)):
        if _exceeds(cost(x), cost(y), problem):
            return Check(False, f"{fails}the cost falls between {x} and {y} units")
        if _exceeds(cost(y) / y, cost(x) / x, problem):
            return Check(False, f"{fails}the average cost rises between {x} and {y} units")
    return Check(None, f"economies of scale cannot be verified: {where} is a function")

"""Loss, holding and backlog rates by origin and period, stored no larger than they are given."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ells._model import checks
from ells._model.numbers import Array, Frozen, Number, is_infinite, is_symbolic, read_only


def age(origin: Any, period: Any) -> Any:
    """Return the age of a lot or a demand. Origin -a ≤ 0 is opening stock of age a in period 1."""
    return period - origin - (origin <= 0)


@dataclass(frozen=True, eq=False)
class Rates(Frozen):
    """A rate for each origin and period. A problem checks the values when it takes them."""

    values: Any

    def _at(self, origin: Any, period: Any) -> Any:
        """Return the rate at one cell, or the rates at arrays of cells."""
        raise NotImplementedError

    @property
    def _flat(self) -> Array:
        """Each stored value once."""
        return self.values

    @cached_property
    def _is_linear(self) -> bool:
        """Whether every entry is a price a unit, and none a function."""
        return self._flat.dtype != object or not any(map(is_function, self._flat))


class ByAge(Rates):
    """Rates for age 0, 1, 2 and so on. The last value repeats.

    Age 0 is the period in which the lot arrives or the demand falls due.
    """

    def _at(self, origin: Any, period: Any) -> Any:
        if len(self.values) == 1 and isinstance(period, np.ndarray):
            return np.broadcast_to(self.values, period.shape)
        return self.values[np.minimum(age(origin, period), len(self.values) - 1)]


class ByPeriod(Rates):
    """One rate a period, the same for every origin. A plain list means the same."""

    def _at(self, origin: Any, period: Any) -> Any:
        return self.values[period - 1]


class ByOrigin(Rates):
    """Row i holds the rates of lot or demand i in periods i to n. Opening stock uses row 1."""

    @cached_property
    def _flat(self) -> Array:
        return read_only(np.concatenate(self.values))

    def _at(self, origin: Any, period: Any) -> Any:
        row = np.maximum(origin, 1) - 1
        return self._flat[row * len(self.values) - row * (row + 1) // 2 + period - 1]


def is_function(rate: object) -> bool:
    """Tell a cost function from a price. A SymPy symbol is callable, but is a price."""
    return callable(rate) and not is_symbolic(rate)


def _loss(value: Any, where: str) -> Number:
    return checks.number(value, where, most=1)


def _holding(value: Any, where: str) -> Any:
    return value if is_function(value) else checks.number(value, where)


def _backlog(value: Any, where: str) -> Any:
    return math.inf if value is None or is_infinite(value) else _holding(value, where)


_ENTRY: dict[str, Callable[[Any, str], Any]] = {
    "loss": _loss,
    "holding": _holding,
    "backlog": _backlog,
}


def as_rates(given: Any, field: str, n: int) -> Rates:
    """Check the rates of `field` in any of their forms, and return them as read-only arrays."""
    if isinstance(given, Mapping):
        forms = {"by_age": ByAge, "by_origin": ByOrigin}
        if len(checks.table(given, field, forms)) != 1:
            raise checks.refuse(field, "either by_age or by_origin", given)
        ((form, values),) = given.items()
        given = forms[form](values)
    elif checks.is_list(given):
        given = ByPeriod(given)
    elif not isinstance(given, Rates):
        return ByAge(checks.series([given], lambda _: field, _ENTRY[field]))

    def row(values: Any, where: str, first: int) -> Array:
        checks.one_a_period(values := checks.listed(values, where), where, n - first + 1)
        return checks.series(values, lambda t: f"{where}, period {first + t}", _ENTRY[field])

    values = checks.listed(given.values, field)
    if isinstance(given, ByPeriod):
        return ByPeriod(row(values, field, 1))
    if isinstance(given, ByOrigin):
        checks.one_a_period(values, f"{field}, by_origin", n)
        return ByOrigin(tuple(row(r, f"{field}, origin {i}", i) for i, r in enumerate(values, 1)))
    if not len(values):
        raise checks.refuse(f"{field}, by_age", "at least one rate", values)
    return ByAge(checks.series(values, lambda a: f"{field}, age {a}", _ENTRY[field]))

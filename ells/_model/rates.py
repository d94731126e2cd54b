"""Loss, holding and backlog rates by origin and period, stored no larger than they are given."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from ells._model import checks
from ells._model.frozen import Frozen, set_fields
from ells._model.numbers import (
    Amount,
    Array,
    ArrayLike,
    Number,
    is_infinite,
    is_symbolic,
    read_only,
)
from ells._model.tariffs import CostFunction

Entry: TypeAlias = Amount | CostFunction | None
"""One rate. A cost may be a function of the quantity, and None forbids waiting."""

Row: TypeAlias = Sequence[Entry] | ArrayLike

Index: TypeAlias = Any
"""A period or an origin, or an array of them."""


@dataclass(frozen=True, eq=False)
class Rates(Frozen):
    """A rate for each origin and period. A problem checks the values when it takes them."""

    values: Array

    def __init__(self, values: Row) -> None:
        set_fields(self, values=values)

    @cached_property
    def _stored(self) -> Array:
        if isinstance(self, ByOrigin):
            return read_only(np.concatenate(self.values))
        return self.values

    @cached_property
    def _is_linear(self) -> bool:
        return self._stored.dtype != object or not any(map(is_function, self._stored))


class ByAge(Rates):
    """Rates for age 0, 1, 2 and so on. The last value repeats.

    Age 0 is the period in which the lot arrives or the demand falls due.
    """


class ByPeriod(Rates):
    """One rate a period, the same for every origin. A plain list means the same."""


class ByOrigin(Rates):
    """Row i holds the rates of lot or demand i in periods i to n. Opening stock uses row 1."""

    def __init__(self, values: Sequence[Row] | ArrayLike) -> None:
        set_fields(self, values=values)


GivenRates: TypeAlias = Entry | Row | Rates | Mapping[str, Row | Sequence[Row]]


def age(origin: Index, period: Index) -> Index:
    """Return the age of a lot or a demand. Origin -a ≤ 0 is opening stock of age a in period 1."""
    is_opening_stock = origin <= 0
    return period - origin - is_opening_stock


def rate_at(rates: Rates, origin: Index, period: Index) -> Any:
    """Return the rate at one cell, or the rates at arrays of cells."""
    values = stored(rates)
    if isinstance(rates, ByAge):
        if len(values) == 1 and isinstance(period, np.ndarray):
            return values.repeat(period.size).reshape(period.shape)
        return values[np.minimum(age(origin, period), len(values) - 1)]
    if isinstance(rates, ByPeriod):
        return values[period - 1]
    n, row = len(rates.values), np.maximum(origin, 1) - 1
    return values[row * n - row * (row + 1) // 2 + period - 1]


def stored(rates: Rates) -> Array:
    """Return each stored value once. Rows by origin are laid end to end."""
    return rates._stored  # noqa: SLF001


def is_linear(rates: Rates) -> bool:
    """Say whether every entry is a price a unit, and none a function."""
    return rates._is_linear  # noqa: SLF001


def is_function(rate: object) -> bool:
    """Tell a cost function from a price. A SymPy symbol is callable, but is a price."""
    return callable(rate) and not is_symbolic(rate)


def _loss(value: Any, where: str) -> Number:
    return checks.number(value, where, most=1)


def _holding(value: Any, where: str) -> Any:
    if is_function(value):
        return value
    return checks.number(value, where)


def _backlog(value: Any, where: str) -> Any:
    if value is None or is_infinite(value):
        return math.inf
    return _holding(value, where)


_CHECK_ENTRY: dict[str, Callable[[Any, str], Any]] = {
    "loss": _loss,
    "holding": _holding,
    "backlog": _backlog,
}


def as_rates(given: Any, field: str, n: int) -> Rates:
    """Check the rates of `field` in any of their forms, and return them as read-only arrays."""
    check = _CHECK_ENTRY[field]
    if isinstance(given, Mapping):
        given = _from_table(given, field)
    elif checks.is_list(given):
        given = ByPeriod(given)
    elif not isinstance(given, Rates):
        return ByAge(checks.series([given], lambda _: field, check))

    def row(values: object, where: str, first: int) -> Array:
        entries = checks.listed(values, where)
        checks.one_a_period(entries, where, n - first + 1)
        return checks.series(entries, lambda t: f"{where}, period {first + t}", check)

    values = checks.listed(given.values, field)
    if isinstance(given, ByPeriod):
        return ByPeriod(row(values, field, 1))
    if isinstance(given, ByOrigin):
        checks.one_a_period(values, f"{field}, by_origin", n)
        rows = [row(entries, f"{field}, origin {i}", i) for i, entries in enumerate(values, 1)]
        return ByOrigin(tuple(rows))
    if not len(values):
        raise checks.refuse(f"{field}, by_age", "at least one rate", values)
    return ByAge(checks.series(values, lambda a: f"{field}, age {a}", check))


def _from_table(table: Mapping[str, Any], field: str) -> Rates:
    checks.table(table, field, ("by_age", "by_origin"))
    if len(table) != 1:
        raise checks.refuse(field, "either by_age or by_origin", table)
    if "by_age" in table:
        return ByAge(table["by_age"])
    return ByOrigin(table["by_origin"])

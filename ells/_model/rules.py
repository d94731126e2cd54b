"""Checks of the input for a supplier's rules and a store's limits."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from ells._model import checks
from ells._model.numbers import (
    Amount,
    Array,
    ArrayLike,
    Number,
    is_infinite,
    less,
)
from ells._model.packs import smallest_order
from ells._model.tariffs import Tariff

KEYS = ("pack", "min_order", "max_order", "safety_stock", "max_stock", "lost_sale")

MAX_COUNT = 1e15
"""The most packs or loads that the whole demand may fill. Floats cannot count many more."""

Limit: TypeAlias = Number | Array
"""One quantity for all periods, or one a period."""

GivenLimit: TypeAlias = Amount | Sequence[Amount | None] | ArrayLike | None


def checked(n: int, **given: Any) -> dict[str, Any]:
    """Check the value of each key, and leave out those that rule nothing out."""
    values = {}
    for key, value in given.items():
        if value is not None:
            values[key] = _checked(key, value, n)
    return values


def _checked(key: str, value: Any, n: int) -> Limit | None:
    check = _CHECKS[key]
    if key in ("max_order", "safety_stock", "max_stock") and checks.is_list(value):
        entries = checks.listed(value, key)
        checks.one_a_period(entries, key, n)
        return checks.series(entries, lambda t: f"{key}, period {t + 1}", check)
    number = check(value, key)
    if is_infinite(number) or (key in ("min_order", "safety_stock") and number == 0):
        return None
    return number


def _ceiling(value: Any, where: str) -> Number:
    if value is None or is_infinite(value):
        return math.inf
    return checks.number(value, where)


_CHECKS = {
    "pack": checks.divisor,
    "min_order": checks.number,
    "max_order": _ceiling,
    "safety_stock": checks.number,
    "max_stock": _ceiling,
    "lost_sale": _ceiling,
}


def check_tariffs(production: object, min_order: Number | None, pack: Number | None) -> None:
    """Refuse price breaks that leave the smallest order without a price."""
    for where, tariff in _tariffs(production):
        breaks = tariff.all_units or tariff.incremental
        if not breaks or breaks[0][0] == 0:
            continue
        if less(smallest_order(tariff, min_order, pack), breaks[0][0]):
            name = "all_units" if tariff.all_units else "incremental"
            expected = "a price from quantity 0 on, or from the 'min_order' or 'minimum'"
            raise checks.refuse(f"{where}, {name}", expected, [list(pair) for pair in breaks])


def check_counts(demand: Array, production: object, pack: Number | None) -> None:
    """Refuse a pack or a truck so small that floats cannot count how many the demand fills."""
    sizes = {}
    if pack is not None:
        sizes["pack"] = pack
    for where, tariff in _tariffs(production):
        if tariff.truck is not None:
            sizes[f"{where}, truck capacity"] = tariff.truck.capacity
    if not sizes or demand.dtype == object:
        return
    least = demand.sum() / MAX_COUNT
    for where, size in sizes.items():
        if size < least:
            expected = f"at least {least:.3g}, as no more than {MAX_COUNT:g} can be counted"
            raise checks.refuse(where, expected, size)


def _tariffs(production: object) -> Iterator[tuple[str, Tariff]]:
    """Yield each tariff that has breaks or a truck, with its place."""
    if isinstance(production, Tariff):
        yield "production", production
    elif isinstance(production, tuple):
        for t, cost in enumerate(production, 1):
            if isinstance(cost, Tariff) and (cost.all_units or cost.incremental or cost.truck):
                yield f"production, period {t}", cost

"""What an order costs, as a function of its size."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, cmp_to_key, reduce
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from ells._errors import InputError
from ells._model import checks, lines
from ells._model.frozen import Frozen, fields_of, set_fields
from ells._model.lines import Breaks, Segment
from ells._model.numbers import Amount, Array, Number, is_exact, larger, less, sign, smaller

ROUNDING = 1e-11
"""A float quantity this close to a whole number of trucks, in relative terms, fills them."""

CostFunction: TypeAlias = Callable[[Number], Number]


def count_up(share: Number) -> Number:
    """Round a number of loads or packs up, but in floats not for a rounding error."""
    if is_exact(share):
        return math.ceil(share)
    return np.ceil(share * (1 - ROUNDING))


@dataclass(frozen=True, eq=False)
class Truck(Frozen):
    """A charge of `cost` for each started load of `capacity` units, however full it is."""

    capacity: Number
    cost: Number

    def __init__(self, capacity: Amount, cost: Amount) -> None:
        set_fields(
            self,
            capacity=checks.divisor(capacity, "truck capacity"),
            cost=checks.number(cost, "truck cost"),
        )

    def loads(self, quantity: Amount) -> Number:
        """Return the number of trucks that `quantity` needs.

        >>> int(Truck(capacity=0.1, cost=5).loads(0.1 + 0.2))
        3
        """
        return count_up(quantity / self.capacity)


@dataclass(frozen=True, eq=False, repr=False)
class Tariff(Frozen):
    """The cost of an order: 0 for none, else `setup` plus the price of max(x, `minimum`) units.

    Parameters
    ----------
    setup
        Charged once for any order.
    unit
        Price of each unit. It goes alone or with `truck`.
    minimum
        A smaller order pays for this many units. The rest are not stocked.
    incremental
        Pairs (from, price), in any order: each unit pays the price of its own tier.
    all_units
        Pairs (from, price), in any order: every unit pays the price of the tier that the
        order reaches, or the order pays for a higher break where that is cheaper.
    truck
        A charge for each started load.

    Notes
    -----
    The first break is at 0, or at any quantity up to the smallest order: `minimum`, or the
    `min_order` or `pack` of the problem.

    Examples
    --------
    >>> tariff = Tariff(setup=40, all_units=[(0, 3), (150, 2.5)])
    >>> tariff(0), tariff(100), tariff(140), tariff(200)
    (0, 340, 415.0, 540.0)
    """

    setup: Number = 0
    unit: Number = 0
    minimum: Number = 0
    incremental: Breaks | None = None
    all_units: Breaks | None = None
    truck: Truck | None = None

    def __init__(
        self,
        setup: Amount = 0,
        unit: Amount = 0,
        minimum: Amount = 0,
        incremental: Sequence[Sequence[Amount]] | Array | None = None,
        all_units: Sequence[Sequence[Amount]] | Array | None = None,
        truck: Truck | Mapping[str, Amount] | None = None,
    ) -> None:
        set_fields(
            self,
            setup=checks.number(setup, "setup"),
            unit=checks.number(unit, "unit"),
            minimum=checks.number(minimum, "minimum"),
            truck=_as_truck(truck),
        )
        if incremental is not None:
            _refuse_beside("incremental", all_units=all_units, truck=self.truck, unit=self.unit)
            set_fields(self, incremental=_as_breaks(incremental, "incremental"))
        if all_units is not None:
            _refuse_beside("all_units", truck=self.truck, unit=self.unit)
            set_fields(self, all_units=_as_falling_breaks(all_units, "all_units"))

    def __call__(self, quantity: Amount) -> Number:
        """Return the cost of an order, or of each order in an array of floats."""
        if isinstance(quantity, np.ndarray):
            cost = self.setup + self._price(larger(quantity, self.minimum))
            return np.where(quantity > 0, cost, 0.0)
        if sign(quantity) == 0:
            return 0 * quantity
        return self.setup + self._price(larger(quantity, self.minimum))

    def billed(self, quantity: Amount) -> Number:
        """Return the units paid for: more than `quantity` below a minimum or near a break.

        >>> Tariff(all_units=[(0, 3), (150, 2.5)]).billed(140)
        150
        """
        if sign(quantity) == 0:
            return 0 * quantity
        least = larger(quantity, self.minimum)
        billed, lowest_cost = least, math.inf
        for start, price in tiers(self.all_units or ()):
            units = larger(least, start)
            if less(price * units, lowest_cost):
                billed, lowest_cost = units, price * units
        return billed

    def _price(self, q: Number) -> Number:
        """Return the price of q units. `_segments` must list the same function."""
        if self.all_units:
            offers = [price * larger(q, start) for start, price in tiers(self.all_units)]
            return reduce(smaller, offers)
        if self.incremental:
            ends = [start for start, _ in self.incremental[1:]] + [math.inf]
            total: Number = 0
            for (start, price), end in zip(tiers(self.incremental), ends, strict=True):
                units_in_tier = larger(smaller(q, end) - start, 0)
                total = total + price * units_in_tier
            return total
        if self.truck:
            return self.unit * q + self.truck.cost * self.truck.loads(q)
        return self.unit * q

    @cached_property
    def _segments(self) -> tuple[Segment, ...]:
        if self.all_units:
            found = lines.all_units(self.setup, self.all_units)
        elif self.incremental:
            found = []
            for start, price in tiers(self.incremental):
                intercept = self.setup + self._price(start) - price * start
                found.append(lines.onward(start, intercept, price))
        else:
            found = [lines.onward(0, self.setup, self.unit)]
        if sign(self.minimum):
            found = lines.flat_up_to(self.minimum, found)
        return lines.joined(found)

    def __repr__(self) -> str:
        terms = [f"{name}={value!r}" for name, value in given_terms(self).items()]
        return f"Tariff({', '.join(terms)})"


def segments(tariff: Tariff) -> tuple[Segment, ...]:
    """Return the linear pieces of the cost for x > 0, in order, without the truck charge."""
    return tariff._segments  # noqa: SLF001


def tiers(breaks: Breaks) -> Breaks:
    """Return the breaks with the first price reaching down to 0."""
    if not breaks:
        return breaks
    return ((0, breaks[0][1]), *breaks[1:])


def charged_truck(tariff: Tariff) -> Truck | None:
    """Return the truck if it costs anything, so that the cost jumps at each new load."""
    if tariff.truck is not None and sign(tariff.truck.cost) > 0:
        return tariff.truck
    return None


def is_concave(cost: object) -> bool:
    """Say whether a cost is a tariff in which no unit costs more than the one before it."""
    if not isinstance(cost, Tariff) or charged_truck(cost):
        return False
    return not any(less(a.slope, b.slope) for a, b in pairwise(segments(cost)))


def given_terms(tariff: Tariff) -> dict[str, Any]:
    """Return the fields that differ from their defaults."""
    return {name: value for name, value in fields_of(tariff).items() if value not in (None, 0)}


def as_tariff(value: object, where: str) -> CostFunction | None:
    """Return a tariff, a function or None (a closed period) for what a user gave."""
    if value is None or callable(value):
        return value
    if not isinstance(value, Mapping):
        raise checks.refuse(where, 'a tariff such as {"setup": 40, "unit": 2}', value)
    checks.table(value, where, Tariff.__dataclass_fields__)
    with checks.inside(where):
        return Tariff(**value)


def _as_truck(given: object) -> Truck | None:
    if given is None or isinstance(given, Truck):
        return given
    keys = ("capacity", "cost")
    return Truck(**checks.table(given, "truck", keys, required=keys))


def _refuse_beside(name: str, **others: object) -> None:
    for other, given in others.items():
        if checks.is_list(given) or given not in (None, 0):
            raise checks.refuse(other, f"none, as {name} sets the price", given)


def _as_breaks(pairs: object, name: str) -> Breaks:
    """Check pairs (from, price) and sort them."""
    breaks = []
    for index, pair in enumerate(checks.listed(pairs, name), 1):
        where = f"{name}, break {index}"
        if not checks.is_list(pair) or len(pair) != 2:
            raise checks.refuse(where, "a pair [from, price]", pair)
        start, price = pair
        breaks.append((checks.number(start, where), checks.number(price, f"{where}, price")))
    breaks.sort(key=cmp_to_key(_compare_starts))
    if not breaks:
        raise checks.refuse(name, "at least one pair [from, price]", pairs)
    for (start, _), (following, _) in pairwise(breaks):
        if sign(following - start) == 0:
            raise InputError(f"{name}: the break at {start} is listed twice")
    return tuple(breaks)


def _as_falling_breaks(pairs: object, name: str) -> Breaks:
    breaks = _as_breaks(pairs, name)
    for (_, price), (start, higher) in pairwise(breaks):
        if less(price, higher):
            raise InputError(
                f"{name}: prices may not rise, but {price} rises to {higher} at {start}"
            )
    return breaks


def _compare_starts(one: tuple[Number, Number], other: tuple[Number, Number]) -> int:
    return sign(one[0] - other[0])

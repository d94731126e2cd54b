"""What an order costs, as a function of its size."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, cmp_to_key, reduce
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ells._errors import InputError
from ells._model import checks
from ells._model.numbers import Frozen, Number, is_exact, larger, less, sign, smaller

ROUNDING = 1e-11
"""A float quantity this close to a whole number of trucks, in relative terms, fills them."""

Breaks: TypeAlias = tuple[tuple[Number, Number], ...]
CostFunction: TypeAlias = Callable[[Number], Number]


class Segment(NamedTuple):
    """An order of x units with start < x ≤ end costs intercept + slope·x."""

    start: Number
    end: Number
    intercept: Number
    slope: Number


@dataclass(frozen=True, eq=False)
class Truck(Frozen):
    """A charge of `cost` for each started load of `capacity` units. Also a case pack."""

    capacity: Number
    cost: Number

    def __post_init__(self) -> None:
        self._set(
            capacity=checks.number(self.capacity, "truck capacity", positive=True),
            cost=checks.number(self.cost, "truck cost"),
        )

    def loads(self, quantity: Number) -> Number:
        """Return the number of trucks that `quantity` needs.

        >>> int(Truck(capacity=0.1, cost=5).loads(0.1 + 0.2))
        3
        """
        share = quantity / self.capacity
        return math.ceil(share) if is_exact(share) else np.ceil(share * (1 - ROUNDING))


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

    def __post_init__(self) -> None:
        for name in ("setup", "unit", "minimum"):
            self._set(**{name: checks.number(getattr(self, name), name)})
        if self.truck is not None and not isinstance(self.truck, Truck):
            keys = ("capacity", "cost")
            self._set(truck=Truck(**checks.table(self.truck, "truck", keys, keys)))
        for name, rival in (("incremental", "all_units"), ("all_units", "incremental")):
            if getattr(self, name) is None:
                continue
            for other in (rival, "truck", "unit"):
                if getattr(self, other) not in (None, 0):
                    given = getattr(self, other)
                    raise checks.refuse(other, f"none, as {name} sets the price", given)
            self._set(**{name: _breaks(getattr(self, name), name)})
        for (_, price), (start, higher) in pairwise(self.all_units or ()):
            if less(price, higher):
                raise InputError(
                    f"all_units: prices may not rise, but {price} rises to {higher} at {start}"
                )

    def __call__(self, quantity: Number) -> Number:
        """Return the cost of an order, or of each order in an array of floats."""
        if not isinstance(quantity, np.ndarray) and sign(quantity) == 0:
            return 0 * quantity
        cost = self.setup + self._price(larger(quantity, self.minimum))
        return np.where(quantity > 0, cost, 0.0) if isinstance(quantity, np.ndarray) else cost

    def _price(self, q: Number) -> Number:
        if self.all_units:
            return reduce(smaller, (price * larger(q, start) for start, price in self.all_units))
        if self.incremental:
            ends = [start for start, _ in self.incremental[1:]] + [math.inf]
            tiers = zip(self.incremental, ends, strict=True)
            return sum(price * larger(smaller(q, end) - start, 0) for (start, price), end in tiers)
        return self.unit * q + (self.truck.cost * self.truck.loads(q) if self.truck else 0)

    def billed(self, quantity: Number) -> Number:
        """Return the units paid for: more than `quantity` below a minimum or near a break.

        >>> Tariff(all_units=[(0, 3), (150, 2.5)]).billed(140)
        150
        """
        if sign(quantity) == 0:
            return quantity
        billed = larger(quantity, self.minimum)
        if self.all_units:
            offers = [(price * larger(billed, q), larger(billed, q)) for q, price in self.all_units]
            return reduce(lambda a, b: b if less(b[0], a[0]) else a, offers)[1]
        return billed

    @cached_property
    def _segments(self) -> tuple[Segment, ...]:
        """The linear pieces of the cost for x > 0, in order, without the truck charge."""
        lines: list[tuple[Number, Number, Number]] = [(0, self.setup, self.unit)]
        if self.incremental:
            lines = [(q, self.setup + self._price(q) - p * q, p) for q, p in self.incremental]
        elif self.all_units:
            lines = []
            for start, price in self.all_units:
                if lines:  # Paying for this break wins from where it undercuts the lines so far.
                    flat = self.setup + price * start
                    while lines and not less(lines[-1][1] + lines[-1][2] * lines[-1][0], flat):
                        lines.pop()
                    reached = (flat - lines[-1][1]) / lines[-1][2] if lines else 0
                    lines.append((reached, flat, 0))
                lines.append((start, self.setup, price))
        if sign(self.minimum):
            below = [line for line in lines if not less(self.minimum, line[0])]
            _, intercept, slope = below[-1]
            lines[: len(below)] = [
                (0, intercept + slope * self.minimum, 0),
                (self.minimum, intercept, slope),
            ]
        segments: list[Segment] = []
        for (start, intercept, slope), (end, *_) in pairwise([*lines, (math.inf, 0, 0)]):
            if segments and sign(segments[-1].slope - slope) == 0:
                segments[-1] = segments[-1]._replace(end=end)
            elif less(start, end):
                segments.append(Segment(start, end, intercept, slope))
        return tuple(segments)

    @property
    def _has_steps(self) -> bool:
        """Whether the cost jumps at each new truck."""
        return self.truck is not None and sign(self.truck.cost) > 0

    @cached_property
    def _is_concave(self) -> bool:
        rises = (less(a.slope, b.slope) for a, b in pairwise(self._segments))
        return not self._has_steps and not any(rises)

    def _given(self) -> dict[str, Any]:
        return {key: value for key, value in self._fields().items() if value not in (None, 0)}

    def __repr__(self) -> str:
        return f"Tariff({', '.join(f'{key}={value!r}' for key, value in self._given().items())})"


def _compare(a: Number, b: Number) -> int:
    return sign(a - b)


def _breaks(pairs: Any, name: str) -> Breaks:
    """Check pairs (from, price) and sort them."""
    breaks = []
    for index, pair in enumerate(checks.listed(pairs, name), 1):
        where = f"{name}, break {index}"
        if not checks.is_list(pair) or len(pair) != 2:
            raise checks.refuse(where, "a pair [from, price]", pair)
        start, price = pair
        breaks.append((checks.number(start, where), checks.number(price, f"{where}, price")))
    by_size = cmp_to_key(_compare)
    breaks.sort(key=lambda pair: by_size(pair[0]))
    if not breaks or sign(breaks[0][0]):
        raise checks.refuse(name, "a price from quantity 0 on (see also 'minimum')", pairs)
    for (start, _), (following, _) in pairwise(breaks):
        if sign(following - start) == 0:
            raise InputError(f"{name}: the break at {start} is listed twice")
    return tuple(breaks)


def as_tariff(value: Any, where: str) -> CostFunction | None:
    """Return a tariff, a function or None (a closed period) for what a user gave."""
    if value is None or callable(value):
        return value
    if not isinstance(value, Mapping):
        raise checks.refuse(where, 'a tariff such as {"setup": 40, "unit": 2}', value)
    checks.table(value, where, Tariff.__dataclass_fields__)
    with checks.inside(where):
        return Tariff(**value)

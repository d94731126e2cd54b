"""An instance of the model BP."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ells._errors import InputError
from ells._model import checks, formats
from ells._model.numbers import Frozen, Number, convert, has_exact, is_infinite, sign, to_exact
from ells._model.rates import age, as_rates, is_function
from ells._model.stock import as_receipts, as_stock
from ells._model.tariffs import CostFunction, Tariff, as_tariff

MAX_PERIODS = 5_000_000

_AMOUNTS = ("demand", "production", "holding", "loss", "backlog", "initial_stock", "receipts")


@dataclass(frozen=True, eq=False)
class Problem(Frozen):
    """Known demand for one perishable item, and the costs of meeting it.

    The arguments are the keys of the problem file and take the same forms. Lists may be NumPy
    arrays or pandas Series. Periods count from 1.

    If any number is a Fraction or a SymPy number, the whole problem is kept in exact arithmetic.
    Otherwise it is kept in floats.

    Parameters
    ----------
    demand
        One quantity a period: the paper's d.
    production
        A :class:`Tariff` or any function of the quantity, or a list with one a period, where
        None closes a period: the paper's C.
    holding, loss, backlog
        The paper's H, α and B: a number, a list with one a period, :class:`ByAge` or
        :class:`ByOrigin`. A holding or backlog entry may be a function of the quantity.
        A backlog entry of None forbids waiting through that period.
    shelf_life
        A lot that arrives in period i serves periods up to i + shelf_life − 1.
    max_delay
        The demand of period t is served by period t + max_delay.
    lead_time
        No new order arrives in the first `lead_time` periods.
    initial_stock
        A quantity, or a list of :class:`Stock`.
    receipts
        A list of :class:`Receipt`.

    Examples
    --------
    >>> problem = Problem([80, 95, 0, 120], Tariff(setup=40, unit=3), holding=0.1, shelf_life=2)
    >>> problem.n, float(problem.loss_rate(1, 1)), float(problem.loss_rate(1, 2))
    (4, 0.0, 1.0)
    """

    demand: Any
    production: Any
    holding: Any = 0
    loss: Any = 0
    backlog: Any = None
    shelf_life: int | None = None
    max_delay: int | None = None
    lead_time: int = 0
    initial_stock: Any = 0
    receipts: Any = ()

    def __post_init__(self) -> None:
        demand = checks.listed(self.demand, "demand")
        n = len(demand)
        if not 1 <= n <= MAX_PERIODS:
            raise checks.refuse("demand", f"1 to {MAX_PERIODS:,} periods", n)
        self._set(
            demand=checks.series(demand, lambda t: f"demand, period {t + 1}"),
            production=_as_production(self.production, n),
            lead_time=checks.whole(self.lead_time, "lead_time"),
            initial_stock=as_stock(self.initial_stock),
        )
        self._set(receipts=as_receipts(self.receipts, self.lead_time, n))
        for name in ("holding", "loss", "backlog"):
            self._set(**{name: as_rates(getattr(self, name), name, n)})
        for name, least in (("shelf_life", 1), ("max_delay", 0)):
            if getattr(self, name) is not None:
                self._set(**{name: checks.whole(getattr(self, name), name, least=least)})
        if has_exact(tuple(getattr(self, name) for name in _AMOUNTS)):
            self._set(**{name: convert(getattr(self, name), to_exact) for name in _AMOUNTS})

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Problem":
        """Build a problem from the contents of a problem file.

        >>> Problem.from_dict({"demand": [3, -2], "production": {"setup": 2}})
        Traceback (most recent call last):
        ells._errors.InputError: demand, period 2: expected a finite number ≥ 0, got -2
        """
        formats.check_version(data)
        keys = ["format", *cls.__dataclass_fields__]
        checks.table(data, "problem", keys, required=("demand", "production"))
        return cls(**{key: value for key, value in data.items() if key != "format"})

    def to_dict(self) -> dict[str, Any]:
        """Return the contents of a problem file, with exact numbers rounded to floats."""
        if not self._fits_file:
            raise InputError("a problem with a function as a cost cannot be written to a file")
        fields = {key: formats.plain(value) for key, value in self._fields().items()}
        return {"format": formats.VERSION, **fields}

    @property
    def n(self) -> int:
        """The number of periods."""
        return len(self.demand)

    @property
    def is_exact(self) -> bool:
        """Whether the numbers are Fractions or SymPy numbers, not floats."""
        return bool(self.demand.dtype == object)

    def as_exact(self) -> "Problem":
        """Return the problem in Fractions. A float is read as the decimal it prints as."""
        return replace(self, demand=convert(self.demand, to_exact))

    def as_float(self) -> "Problem":
        """Return the problem in floats."""
        if not self.is_exact:
            return self
        return replace(self, **{name: convert(getattr(self, name), float) for name in _AMOUNTS})

    def tariff(self, t: int) -> CostFunction | None:
        """Return C_t, or None if no new order can arrive in period t."""
        if t <= self.lead_time:
            return None
        return self.production[t - 1] if isinstance(self.production, tuple) else self.production

    def production_cost(self, t: int, quantity: Number) -> Number:
        """Return C_t(quantity), which is infinite for an order in a closed period."""
        tariff = self.tariff(t)
        return _charge(math.inf if tariff is None else tariff, quantity, "production", t)

    def holding_cost(self, i: int, t: int, quantity: Number) -> Number:
        """Return H_it(quantity)."""
        return _charge(self.holding._at(i, t), quantity, "holding", t)

    def backlog_cost(self, k: int, t: int, quantity: Number) -> Number:
        """Return B_kt(quantity), which is infinite where demand k may not wait through t."""
        return _charge(self._backlog_rate(k, t), quantity, "backlog", t)

    def loss_rate(self, i: Any, t: Any) -> Any:
        """Return α_it, which is 1 from the last period of the shelf life on."""
        return _until(self.loss._at(i, t), i, t, self._last_age, 1)

    @property
    def _last_age(self) -> int | None:
        """The age at which the shelf life ends: a lot serves at it, and is then lost."""
        return None if self.shelf_life is None else self.shelf_life - 1

    def _backlog_rate(self, k: Any, t: Any) -> Any:
        return _until(self.backlog._at(k, t), k, t, self.max_delay, math.inf)

    @cached_property
    def _tariffs(self) -> list[tuple[CostFunction, int]]:
        """Each distinct production cost, and the first open period that has it."""
        periods = range(self.lead_time + 1, self.n + 1)
        found: dict[object, tuple[CostFunction, int]] = {}
        for t in periods if isinstance(self.production, tuple) else periods[:1]:
            if (tariff := self.tariff(t)) is not None:
                # A user's function need not be hashable.
                found.setdefault(tariff if isinstance(tariff, Tariff) else id(tariff), (tariff, t))
        return list(found.values())

    @cached_property
    def _fits_file(self) -> bool:
        """Whether all costs are tariffs and rates, as a problem file and HiGHS need."""
        each = self.production if isinstance(self.production, tuple) else (self.production,)
        tariffs = all(tariff is None or isinstance(tariff, Tariff) for tariff in each)
        return tariffs and self.holding._is_linear and self.backlog._is_linear

    @cached_property
    def _paid_lots(self) -> dict[int, Number]:
        """Opening stock (origin −age) and receipts (origin = period), oldest first."""
        lots: dict[int, Number] = {}
        entries = [(-lot.age, lot.quantity) for lot in self.initial_stock]
        entries += [(receipt.period, receipt.quantity) for receipt in self.receipts]
        for origin, quantity in sorted(entries, key=lambda entry: entry[0]):
            if sign(quantity):
                lots[origin] = lots.get(origin, 0) + quantity
        return lots

    def _has_expired(self, origin: int) -> bool:
        """Say whether a lot is past its shelf life before period 1."""
        return self.shelf_life is not None and -origin >= self.shelf_life


def _as_production(given: Any, n: int) -> Any:
    if not checks.is_list(given):
        return as_tariff(given, "production")
    checks.one_a_period(given, "production", n)
    return tuple(as_tariff(entry, f"production, period {t}") for t, entry in enumerate(given, 1))


def _until(rate: Any, origin: Any, period: Any, limit: int | None, beyond: Number) -> Any:
    """Return `rate` at ages below `limit`, and `beyond` from that age on."""
    if limit is None:
        return rate
    if isinstance(period, np.ndarray):
        return np.where(age(origin, period) < limit, rate, beyond)
    return rate if age(origin, period) < limit else beyond


def _charge(rate: Any, quantity: Number, field: str, t: int) -> Number:
    """Price a quantity by a rate or a function. No quantity costs nothing, whatever the rate."""
    if not is_function(rate):
        return (math.inf if sign(quantity) else 0) if is_infinite(rate) else rate * quantity
    if sign(quantity) == 0:
        return 0
    cost = rate(quantity)
    if isinstance(rate, Tariff) or is_infinite(cost):
        return cost
    return checks.number(cost, f"{field}, period {t}, the function's value at {quantity}")

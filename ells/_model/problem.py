"""An instance of the model BP."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias, overload

import numpy as np

from ells._errors import InputError
from ells._model import checks, formats, packs, rules
from ells._model.frozen import Frozen, convert, fields_of, has_exact, set_fields
from ells._model.numbers import Amount, Array, ArrayLike, Number, is_infinite, sign, to_exact
from ells._model.rates import (
    GivenRates,
    Index,
    Rates,
    age,
    as_rates,
    is_function,
    is_linear,
    rate_at,
)
from ells._model.rules import GivenLimit, Limit
from ells._model.stock import Receipt, Stock, as_receipts, as_stock
from ells._model.tariffs import CostFunction, Tariff, as_tariff

GivenTariff: TypeAlias = Tariff | CostFunction | Mapping[str, Any] | None


CLOSED = -1
"""In place of a tariff's index, for a period in which no new order can arrive."""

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
        A list of :class:`Receipt`: orders already placed, which may arrive in any period.
    pack
        Every order is a whole number of packs of this size.
    min_order
        An order is 0, or at least this. With `pack` or `min_order`, what is paid for is what
        arrives, and it pays holding until it is used, spoils or the horizon ends.
    max_order
        No order is larger: a number, or one for each period of arrival, with None for no limit.
    safety_stock
        At least this much is left after each period's demand, once the lead time is over:
        a number, or one a period.
    max_stock
        At most this much is on hand once a period's goods have arrived: a number, or one a
        period, with None for no limit.
    lost_sale
        Demand may go unserved, at this cost a unit.

    Examples
    --------
    >>> problem = Problem([80, 95, 0, 120], Tariff(setup=40, unit=3), holding=0.1, shelf_life=2)
    >>> problem.n, float(problem.loss_rate(1, 1)), float(problem.loss_rate(1, 2))
    (4, 0.0, 1.0)
    """

    demand: Array
    production: CostFunction | tuple[CostFunction | None, ...] | None
    holding: Rates = as_rates(0, "holding", 1)
    loss: Rates = as_rates(0, "loss", 1)
    backlog: Rates = as_rates(None, "backlog", 1)
    shelf_life: int | None = None
    max_delay: int | None = None
    lead_time: int = 0
    initial_stock: tuple[Stock, ...] = ()
    receipts: tuple[Receipt, ...] = ()
    pack: Number | None = None
    min_order: Number | None = None
    max_order: Limit | None = None
    safety_stock: Limit | None = None
    max_stock: Limit | None = None
    lost_sale: Number | None = None

    def __init__(
        self,
        demand: Sequence[Amount] | ArrayLike,
        production: GivenTariff | Sequence[GivenTariff],
        holding: GivenRates = 0,
        loss: GivenRates = 0,
        backlog: GivenRates = None,
        shelf_life: int | None = None,
        max_delay: int | None = None,
        lead_time: int = 0,
        initial_stock: Amount | Sequence[Stock | Mapping[str, Amount]] = 0,
        receipts: Sequence[Receipt | Mapping[str, Amount]] | None = (),
        *,
        pack: Amount | None = None,
        min_order: Amount | None = None,
        max_order: GivenLimit = None,
        safety_stock: GivenLimit = None,
        max_stock: GivenLimit = None,
        lost_sale: Amount | None = None,
    ) -> None:
        quantities = checks.listed(demand, "demand")
        n = len(quantities)
        if not 1 <= n <= MAX_PERIODS:
            raise checks.refuse("demand", f"1 to {MAX_PERIODS:,} periods", n)
        lead_time = checks.whole(lead_time, "lead_time")
        amounts = {
            "demand": checks.series(quantities, lambda t: f"demand, period {t + 1}"),
            "production": _as_production(production, n),
            "initial_stock": as_stock(initial_stock),
            "receipts": as_receipts(receipts, n),
            "holding": as_rates(holding, "holding", n),
            "loss": as_rates(loss, "loss", n),
            "backlog": as_rates(backlog, "backlog", n),
        }
        amounts |= rules.checked(
            n,
            pack=pack,
            min_order=min_order,
            max_order=max_order,
            safety_stock=safety_stock,
            max_stock=max_stock,
            lost_sale=lost_sale,
        )
        if any(map(has_exact, amounts.values())):
            amounts = {name: convert(value, to_exact) for name, value in amounts.items()}
        if shelf_life is not None:
            shelf_life = checks.whole(shelf_life, "shelf_life", least=1)
        if max_delay is not None:
            max_delay = checks.whole(max_delay, "max_delay")
        set_fields(self, shelf_life=shelf_life, max_delay=max_delay, lead_time=lead_time, **amounts)
        rules.check_tariffs(self.production, self.min_order, self.pack)
        rules.check_counts(self.demand, self.production, self.pack)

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
        if not fits_file(self):
            raise InputError("a problem with a function as a cost cannot be written to a file")
        data = {"format": formats.VERSION}
        for key, value in fields_of(self).items():
            if value is not None or key not in rules.KEYS:
                data[key] = formats.plain(value)
        return data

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
        names = (*_AMOUNTS, *rules.KEYS)
        return replace(self, **{name: convert(getattr(self, name), float) for name in names})

    def tariff(self, t: int) -> CostFunction | None:
        """Return C_t, or None if no new order can arrive in period t."""
        if t <= self.lead_time:
            return None
        if isinstance(self.production, tuple):
            return self.production[t - 1]
        return self.production

    def production_cost(self, t: int, quantity: Amount) -> Number:
        """Return C_t(quantity), which is infinite for an order in a closed period."""
        tariff = self.tariff(t)
        if isinstance(tariff, Tariff) and stocks_all_it_buys(self):
            return packs.price_as_delivered(tariff, quantity)
        return _charge(math.inf if tariff is None else tariff, quantity, "production", t)

    def holding_cost(self, i: int, t: int, quantity: Amount) -> Number:
        """Return H_it(quantity)."""
        return _charge(rate_at(self.holding, i, t), quantity, "holding", t)

    def backlog_cost(self, k: int, t: int, quantity: Amount) -> Number:
        """Return B_kt(quantity), which is infinite where demand k may not wait through t."""
        return _charge(backlog_rate(self, k, t), quantity, "backlog", t)

    @overload
    def loss_rate(self, i: int, t: int) -> Number: ...
    @overload
    def loss_rate(self, i: int | Array, t: Array) -> Array: ...
    def loss_rate(self, i: int | Array, t: int | Array) -> Number | Array:
        """Return α_it, which is 1 from the last period of the shelf life on."""
        return _until(rate_at(self.loss, i, t), i, t, last_age(self), 1)


def rules_in(problem: Problem) -> list[str]:
    """Return the keys of the supplier's rules and the store's limits that the problem has."""
    return [key for key in rules.KEYS if getattr(problem, key) is not None]


def has_ordering_rules(problem: Problem) -> bool:
    """Say whether the problem has a key of `rules_in`, or a receipt after the lead time."""
    if rules_in(problem):
        return True
    return any(receipt.period > problem.lead_time for receipt in problem.receipts)


def stocks_all_it_buys(problem: Problem) -> bool:
    """Say whether what is paid for is what arrives, so that no unit is dropped."""
    return problem.pack is not None or problem.min_order is not None


def last_age(problem: Problem) -> int | None:
    """Return the age at which the shelf life ends: a lot serves at it, and is then lost."""
    return None if problem.shelf_life is None else problem.shelf_life - 1


def backlog_rate(problem: Problem, k: Index, t: Index) -> Any:
    """Return the rate of demand k in period t, which is infinite from its longest delay on."""
    return _until(rate_at(problem.backlog, k, t), k, t, problem.max_delay, math.inf)


def fits_file(problem: Problem) -> bool:
    """Say whether all costs are tariffs and rates, as a problem file and HiGHS need."""
    production = problem.production
    for cost in production if isinstance(production, tuple) else [production]:
        if cost is not None and not isinstance(cost, Tariff):
            return False
    return is_linear(problem.holding) and is_linear(problem.backlog)


def paid_lots(problem: Problem) -> dict[int, Number]:
    """Return opening stock (origin −age) and receipts (origin = period), oldest first."""
    entries = [(-lot.age, lot.quantity) for lot in problem.initial_stock]
    entries += [(receipt.period, receipt.quantity) for receipt in problem.receipts]
    lots: dict[int, Number] = {}
    for origin, quantity in sorted(entries, key=lambda entry: entry[0]):
        if sign(quantity):
            lots[origin] = lots.get(origin, 0) + quantity
    return lots


def has_expired(problem: Problem, origin: int) -> bool:
    """Say whether a lot is past its shelf life before period 1."""
    return problem.shelf_life is not None and -origin >= problem.shelf_life


def _as_production(given: Any, n: int) -> Any:
    if not checks.is_list(given):
        return as_tariff(given, "production")
    checks.one_a_period(given, "production", n)
    return tuple(as_tariff(entry, f"production, period {t}") for t, entry in enumerate(given, 1))


def _until(rate: Any, origin: Index, period: Index, limit: int | None, beyond: Number) -> Any:
    """Return `rate` at ages below `limit`, and `beyond` from that age on."""
    if limit is None:
        return rate
    if isinstance(period, np.ndarray):
        return np.where(age(origin, period) < limit, rate, beyond)
    return rate if age(origin, period) < limit else beyond


def _charge(rate: Any, quantity: Amount, field: str, t: int) -> Number:
    """Price a quantity by a rate or a function. No quantity costs nothing, whatever the rate."""
    if is_infinite(rate):
        return math.inf if sign(quantity) else 0
    if not is_function(rate):
        return rate * quantity
    if sign(quantity) == 0:
        return 0
    cost = rate(quantity)
    if isinstance(rate, Tariff) or is_infinite(cost):
        return cost
    return checks.number(cost, f"{field}, period {t}, the function's value at {quantity}")

"""Goods that are paid for already: opening stock and orders on their way."""

from dataclasses import dataclass
from typing import Any

from ells._errors import InputError
from ells._model import checks
from ells._model.frozen import Frozen, set_fields
from ells._model.numbers import Amount, Number


def on_hand(value: Any, where: str) -> Number:
    """Check a quantity in stock. A stock system writes what is owed as less than none."""
    if isinstance(value, int | float) and -checks.LARGEST < value < 0:
        refusal = checks.refuse(where, "a finite number ≥ 0", value)
        raise InputError(f"{refusal}; give 0, and add the {-value:g} owed to the first demand")
    return checks.number(value, where)


@dataclass(frozen=True, eq=False)
class Stock(Frozen):
    """A lot of opening stock, and its age in period 1."""

    quantity: Number
    age: int = 0

    def __init__(self, quantity: Amount, age: int = 0) -> None:
        set_fields(self, quantity=on_hand(quantity, "quantity"), age=checks.whole(age, "age"))


@dataclass(frozen=True, eq=False)
class Receipt(Frozen):
    """An order on its way, and the period in which it arrives."""

    period: int
    quantity: Number

    def __init__(self, period: int, quantity: Amount) -> None:
        period = checks.whole(period, "period", least=1)
        checked = checks.number(quantity, f"period {period}, quantity")
        set_fields(self, period=period, quantity=checked)


def _entries(given: Any, field: str, kind: Any, required: tuple[str, ...]) -> tuple[Any, ...]:
    entries = []
    for index, entry in enumerate(checks.listed(given, field), 1):
        if not isinstance(entry, kind):
            where = f"{field}, entry {index}"
            checks.table(entry, where, kind.__dataclass_fields__, required)
            with checks.inside(where):
                entry = kind(**entry)
        entries.append(entry)
    return tuple(entries)


def as_stock(given: Any) -> tuple[Stock, ...]:
    if checks.is_list(given):
        return _entries(given, "initial_stock", Stock, ("quantity",))
    quantity = on_hand(given, "initial_stock")
    return () if quantity == 0 else (Stock(quantity),)


def as_receipts(given: Any, n: int) -> tuple[Receipt, ...]:
    if given is None:
        return ()
    receipts = _entries(given, "receipts", Receipt, ("period", "quantity"))
    for receipt in receipts:
        where = f"receipts: {receipt.quantity} units arrive in period {receipt.period}"
        if receipt.period > n:
            raise InputError(f"{where}, after the last period, {n}")
    return receipts

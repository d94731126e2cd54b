"""From the dates and periods of the costs to the periods of the plan."""

import math
import re
from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import date
from typing import Any

from ells._errors import InputError
from ells._model import checks
from ells_planner.costs import supplier
from ells_planner.costs.horizon import Horizon, entries
from ells_planner.costs.layers import CostLayers, Keys, flag
from ells_planner.demand import name_key
from ells_planner.notes import note
from ells_planner.sheets import numbers

_NEXT_RECEIPT = re.compile(r"[;\n]|,(?=[^,;]*[=:])")
_RECEIPT = re.compile(r"(.+)[=:]([^=:]+)")
_LISTS = ("production", "holding", "loss", "backlog", "max_order", "safety_stock", "max_stock")
"""The keys that may have a value for each period."""


def in_periods(costs: CostLayers, names: Collection[str], horizon: Horizon) -> CostLayers:
    """Return the costs of these items with each date and weekday turned into periods."""
    items = dict(costs.items)
    for name in names:
        if name_key(name) in items:
            with checks.inside(f"the costs of {name!r}"):
                items[name_key(name)] = _in_periods(costs.own(name), horizon, str)
    with checks.inside("the costs"):
        shared = _in_periods(costs.shared, horizon, str)
    return replace(costs, shared=shared, flags=_in_periods(costs.flags, horizon, flag), items=items)


def _in_periods(given: Keys, horizon: Horizon, name: Callable[[str], str]) -> Keys:
    keys = dict(given)
    for key, value in given.items():
        if key in ("delivery_days", "order_days") and value is not None:
            keys[key] = supplier.named_days(value, horizon, name(key))
        elif key == "closed":
            keys[key] = supplier.closed_periods(value, horizon, name(key))
        elif key == "receipts" and value and isinstance(value, str | list | tuple):
            keys[key] = _receipts(value, horizon, name(key))
        elif key == "initial_stock" and isinstance(value, list):
            keys[key] = [_with_last_period(lot, horizon) for lot in value]
        elif key in _LISTS and horizon.skipped:
            keys[key] = _from_start(value, horizon, key)
    return keys


def _from_start(value: Any, horizon: Horizon, where: str) -> Any:
    """Leave the periods before the start out of a list, or out of rates by origin."""
    if isinstance(value, dict) and "by_origin" in value:
        return {**value, "by_origin": _from_start(value["by_origin"], horizon, where)}
    if not isinstance(value, list):
        return value
    checks.one_a_period(value, where, horizon.skipped + len(horizon.periods))
    return value[horizon.skipped :]


def _with_last_period(lot: Any, horizon: Horizon) -> Any:
    if not _has_expiry(lot):
        return lot
    checks.table(lot, "initial_stock", ("quantity", "expiry"), required=("quantity",))
    return {**lot, "last": horizon.span(lot["expiry"], "expiry")[1]}


def _has_expiry(lot: Any) -> bool:
    return isinstance(lot, dict) and "expiry" in lot


def has_expiry_dates(keys: Keys) -> bool:
    lots = keys.get("initial_stock")
    return isinstance(lots, list) and any(map(_has_expiry, lots))


def with_ages(keys: Keys) -> Keys:
    """Give each lot with an expiry the age at which its shelf life ends then."""
    if not has_expiry_dates(keys):
        return keys
    if keys.get("shelf_life") is None:
        raise InputError("its stock has an expiry, so give the shelf life of a fresh lot too")
    life, lots = checks.whole(keys["shelf_life"], "shelf_life", least=1), []
    for lot in keys["initial_stock"]:
        if _has_expiry(lot):
            if lot["last"] > life:
                note(f"stock that expires on {lot['expiry']} is given only the shelf life, {life}")
            elif lot["last"] < 1 and lot["quantity"]:
                note(f"stock that expired on {lot['expiry']} counts as waste")
            lot = {"quantity": lot["quantity"], "age": max(life - lot["last"], 0)}
        lots.append(lot)
    return {**keys, "initial_stock": lots}


def _receipts(given: Any, horizon: Horizon, where: str) -> list[Any]:
    """Give each receipt its period in the plan. The model checks the rest."""
    receipts = []
    for entry in entries(given, _NEXT_RECEIPT):
        if isinstance(entry, str):
            entry = _read_receipt(entry, where)
        if isinstance(entry, dict) and isinstance(entry.get("period"), str | date):
            raise InputError(f"{where}: 'period' counts from 1; give {entry['period']} as 'date'")
        if isinstance(entry, dict) and "date" in entry:
            checks.table(entry, where, ("date", "quantity"), required=("quantity",))
            when = entry["date"]
            first, last = horizon.span(when, where)
        elif isinstance(entry, dict) and horizon.skipped:
            checks.table(entry, where, ("period", "quantity"), required=("period", "quantity"))
            when = f"period {entry['period']}"
            first = last = checks.whole(entry["period"], where, least=1) - horizon.skipped
        else:
            receipts.append(entry)
            continue
        if first > len(horizon.periods):
            note(f"the receipt of {when} comes after the last period, and is left out")
        elif last < 1 and horizon.past is not None:
            note(f"the receipt of {when} is before --start, so the opening stock has to count it")
        elif last < 1:
            raise InputError(
                f"{where}: {when} is before the first period, {horizon.periods[0]}. If the goods "
                "have come, count them as opening stock; if not, give the date that you expect"
            )
        elif first == last:
            receipts.append({"period": first, "quantity": entry["quantity"]})
        else:
            raise horizon.between(when, last, where)
    return receipts


def _read_receipt(text: str, where: str) -> dict[str, Any]:
    parts = _RECEIPT.fullmatch(text)
    quantities = set()
    if parts:
        quantities = {q for q in numbers.readings(parts[2].strip()) if not math.isnan(q)}
        if re.fullmatch(r"\s*\d+\.\d+", parts[2]):
            quantities = {float(parts[2])}
    if not parts or len(quantities) != 1:
        raise checks.refuse(where, "an arrival and a plain quantity, as 2026-03-05=48", text)
    return {"date": parts[1].strip(), "quantity": checks.number(quantities.pop(), where)}

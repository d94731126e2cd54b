"""The costs by period of a demand table, which count where no flag or costs file gives one."""

from typing import Any

from ells._errors import InputError
from ells._model.numbers import Array
from ells_planner.costs.layers import FLAT_TARIFF, TIERS, Keys, flat_keys
from ells_planner.layout.period_costs import PeriodCosts
from ells_planner.notes import note


def fill_in(items: dict[str, Keys], table: PeriodCosts, skipped: int) -> dict[str, Keys]:
    """Return each item's keys of a problem file, with the table's costs where it has none."""
    if not table:
        return items
    merged = {name: dict(given) for name, given in items.items()}
    for key, by_item in table.items():
        takers = [name for name, given in items.items() if not _has_cost(given, key)]
        if takers:
            note(f"the table gives {key!r} for each period")
        if len(takers) < len(items):
            note(f"the table's {key!r} gives way to that of a flag or the costs file")
        for name in takers:
            own, costs = merged[name], by_item[name]
            if isinstance(costs, str):
                raise InputError(f"item {name!r}: {key}: {costs}")
            if key in FLAT_TARIFF:
                own["production"] = _with_price(own.get("production", {}), key, costs[skipped:])
            else:
                own[key] = costs[skipped:].tolist()
    return merged


def _has_cost(given: Keys, key: str) -> bool:
    keys = flat_keys(given)
    return key in keys or (key == "unit" and bool(keys & TIERS))


def _with_price(production: Any, key: str, costs: Array) -> Any:
    tariffs = production if isinstance(production, list) else [production] * len(costs)
    if len(tariffs) != len(costs):
        return production  # The problem's own check names this fault.
    return [
        {**tariff, key: cost} if isinstance(tariff, dict) else tariff
        for tariff, cost in zip(tariffs, costs.tolist(), strict=True)
    ]

"""The costs by period that a textbook's table gives beside its demand."""

import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ells._errors import InputError
from ells._model.numbers import Array
from ells._planner.notes import note
from ells._planner.sheets import vocabulary
from ells._planner.sheets.grid import Grid, as_text

_PRICES = {"unit", "incremental", "all_units"}


class CostCells(NamedTuple):
    """The place of a cost's heading, and the places of its values."""

    title: int
    values: Array


def find_costs(grid: Grid, titles: dict[int, int], symbols: dict[str, int]) -> dict[str, int]:
    """Return the row or column of each cost, given the places of headings and any symbols.

    An export of sales often has a unit cost, so only a setup or a holding cost marks a textbook.
    """
    lines: dict[str | None, list[int]] = {}
    for line, title in titles.items():
        lines.setdefault(vocabulary.cost(grid.at(title)), []).append(line)
    found = {key: each[0] for key, each in lines.items() if key and len(each) == 1}
    for key, line in symbols.items():
        if key != "demand" and line in titles:
            found.setdefault(key, line)
    return found if "setup" in found or "holding" in found else {}


def unfit_unit(grid: Grid, title: int, step: str) -> str | None:
    """Return the fault of a heading in per cent, or by another length of time than a period."""
    heading = as_text(grid.at(title))
    if re.search(r"%|per ?cent", heading, re.IGNORECASE):
        return f"{grid.cite(title)} is a percentage. Convert the costs, and change the heading"
    unit = vocabulary.unit(re.sub(r"\b\w\b", "", heading))
    if unit and step not in (unit, "period"):
        return f"{grid.cite(title)} counts in {unit}s, but a period is a {step}. Convert the costs"
    return None


@dataclass(frozen=True)
class PeriodCosts:
    """By key and then by item, a cost's value in each period, or why it cannot be used."""

    values: dict[str, dict[str, Array | str]] = field(default_factory=dict)

    @property
    def prices_orders(self) -> bool:
        return "setup" in self.values or "unit" in self.values

    def under(self, items: dict[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
        """Return each item's keys of a problem file, with the table's costs where it has none."""
        if not self.values:
            return items
        merged = {name: dict(given) for name, given in items.items()}
        for key, by_item in self.values.items():
            takers = [name for name, given in items.items() if not _has_cost(given, key)]
            if takers:
                note(f"the table gives {key!r} for each period")
            if len(takers) < len(items):
                note(f"the table's {key!r} gives way to that of a flag or the costs file")
            for name in takers:
                own, costs = merged[name], by_item[name]
                if isinstance(costs, str):
                    raise InputError(f"item {name!r}: {key}: {costs}")
                if key in ("setup", "unit"):
                    own["production"] = _with_price(own.get("production", {}), key, costs)
                else:
                    own[key] = costs.tolist()
        return merged


def _has_cost(given: dict[str, Any], key: str) -> bool:
    production = given.get("production")
    tariffs = production if isinstance(production, list) else [production]
    keys = {key for tariff in tariffs if isinstance(tariff, dict) for key in tariff}
    return key in given or key in keys or (key == "unit" and bool(keys & _PRICES))


def _with_price(production: Any, key: str, costs: Array) -> Any:
    tariffs = production if isinstance(production, list) else [production] * len(costs)
    if len(tariffs) != len(costs):
        return production  # The problem's own check names this fault.
    return [
        {**tariff, key: cost} if isinstance(tariff, dict) else tariff
        for tariff, cost in zip(tariffs, costs.tolist(), strict=True)
    ]

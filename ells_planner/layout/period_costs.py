"""The costs by period that a textbook's table gives beside its demand."""

import re
from typing import NamedTuple, TypeAlias

from ells._model.numbers import Array
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import Grid, as_text

PeriodCosts: TypeAlias = dict[str, dict[str, Array | str]]
"""By key and then by item, a cost's value in each period, or why it cannot be used."""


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

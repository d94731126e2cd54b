"""One reading of a grid, under one set of options."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ells._errors import InputError
from ells._model.numbers import Array
from ells._model.problem import MAX_PERIODS
from ells_planner import limits
from ells_planner.calendar.spellings import is_period
from ells_planner.calendar.timeline import Label
from ells_planner.layout import rows, totals
from ells_planner.layout.arrangement import find_layout
from ells_planner.layout.header import find_table
from ells_planner.layout.names import name_key, read_names
from ells_planner.layout.period_costs import PeriodCosts
from ells_planner.layout.series import Series, find_calendar
from ells_planner.reading_options import Options
from ells_planner.sheets.grid import Grid, first


@dataclass(frozen=True, eq=False, repr=False)
class Demand:
    """The contents of a demand file. Get one from :func:`read_demand`.

    Attributes
    ----------
    items
        Each item's demand, an array with one value a period, in the order of the file.
    periods
        The date or the number that the file gives each period.
    step
        What one period is: ``day``, ``week``, ``fortnight``, ``month``, ``quarter``, ``year``
        or, where dates do not say, ``period``.
    """

    items: dict[str, Array]
    periods: tuple[Label, ...]
    step: str

    def __repr__(self) -> str:
        return f"<Demand: {len(self.items)} items, {self.periods[0]} to {self.periods[-1]}>"


@dataclass(frozen=True)
class Reading:
    """Every item, the first fault of each that must not be planned, and where they came from."""

    demand: Demand
    faults: dict[str, InputError]
    costs: PeriodCosts
    sources: dict[str, str]
    is_wide: bool

    def among(self, chosen: Collection[str]) -> list[str]:
        """Return the items that the user has chosen, or all."""
        keys = set(map(name_key, chosen))
        return [name for name in self.demand.items if not keys or name_key(name) in keys]

    def summary(self) -> str:
        """Say in one line what was read as period, item and demand, with the total."""
        periods, items = self.demand.periods, self.demand.items
        total = sum(row.sum() for name, row in items.items() if name not in self.faults)
        line = (
            f"period from {self.sources['period']} ({len(periods):,}), "
            f"item from {self.sources['item']} ({len(items):,}), "
            f"demand from {self.sources['demand']} (total {round(total, 6):,.15g}"
        )
        line += " in the items with no fault)" if self.faults else ")"
        if self.is_wide:
            line += ". Every column of figures is an item, unless you choose with --demand-column"
        return line


def read_grid(grid: Grid, options: Options) -> Reading:
    table = rows.select(find_table(grid, options.header_row), options.where)
    if not options.demand_column and not is_period(table.heading(table.columns[-1])):
        limits.at_most(len(table.columns[1:]), limits.ITEMS, "items")  # Before each is looked at.
    layout = find_layout(table, options)
    names, item = read_names(grid, layout.names)
    item = np.broadcast_to(item, layout.demand.shape)
    calendar = find_calendar(layout, item, options)
    limits.at_most(len(calendar.labels), MAX_PERIODS, "periods")
    limits.at_most(len(names) * len(calendar.labels), limits.CELLS, "values of demand")
    series = Series(layout, calendar, options, item)
    values, cells = series.demand()
    skipped = totals.items(names, values, options)
    if skipped and options.totals is None:
        places = layout.names[-1]
        cell = grid.cite(first(np.broadcast_to(places, item.shape), item == skipped[0]))
        raise totals.refuse(cell, "column" if places.shape[1] > 1 else "row")
    if layout.period is None and options.totals is None:
        totals.note_last_row(values)
    kept = [k for k in range(len(names)) if k not in skipped]
    is_kept = ~np.isin(item, skipped)
    rows.note_choices(layout.table, layout.unread, np.nansum(cells * is_kept, axis=1))
    used = [c for k, c in enumerate(layout.used) if is_kept[:, k].any()]
    costs = {
        key: dict(zip(names, series.cost(each), strict=True)) for key, each in layout.costs.items()
    }
    return Reading(
        demand=Demand({names[k]: values[k] for k in kept}, calendar.labels, calendar.step),
        faults={names[k]: series.faults[k] for k in kept if k in series.faults},
        costs=costs,
        sources={"demand": table.list(used) or "the count of rows", **layout.sources},
        is_wide=layout.is_wide and len(used) > 1,
    )

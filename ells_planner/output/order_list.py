"""An item's rows in the order list, for CSV and for a workbook."""

from collections.abc import Sequence
from datetime import date
from typing import Any, TypeAlias

import numpy as np

from ells._model.numbers import Array
from ells._model.plan import Plan
from ells._model.problem import Problem
from ells._model.schedule import Order, order_columns
from ells._model.tariffs import ROUNDING
from ells_planner.calendar.timeline import Label
from ells_planner.output.files import csv_cell

LOST_SALES_HEADER = ("item", "period", "demand", "lost")

_RULES_HEADER = ("packs", "leftover", "lost")
_PERIODS = ("placed", "arrives", "covers_from", "covers_to")

Columns: TypeAlias = dict[str, list[Any]]
"""An item's values under each heading after 'item', with periods as numbers."""


class OrderList:
    """The columns of a run's order list, and the names of its periods.

    `with_rules` says whether any item has a supplier's rule or a store's limit.
    """

    def __init__(self, periods: Sequence[Label], step: str, with_rules: bool) -> None:
        self.header: tuple[str, ...] = ("item", *Order._fields)
        if with_rules:
            self.header += _RULES_HEADER
        self.periods = periods
        self.has_weekdays = step in ("day", "period") and isinstance(periods[0], date)
        self._labels = [None, *periods]  # Period 0 stands for none.
        self._csv_labels = ["", *map(csv_cell, periods)]

    def with_weekday(self, label: Label) -> str:
        return f"{label:%a} {label}" if self.has_weekdays else str(label)

    def columns(self, plan: Plan, placed: Array) -> Columns:
        """`placed` has the period in which to order for each period of arrival."""
        problem = plan.problem
        columns = order_columns(problem, plan.orders, plan.surplus, plan.deliveries, plan.stock)
        periods = columns["arrives"] - 1
        columns["placed"] = placed[periods]
        if "packs" in self.header:
            columns["packs"] = plan.packs[periods]
            columns["leftover"] = plan.leftover[periods]
            columns["lost"] = _lost_until_next(plan.lost, periods)
        units = [key for key in columns if columns[key].dtype == float and key != "cost"]
        columns.update(zip(units, denoised([columns[key] for key in units], problem), strict=True))
        return {heading: columns[heading].tolist() for heading in self.header[1:]}

    def rows(self, name: str, columns: Columns, count: int | None = None) -> list[tuple[Any, ...]]:
        """Return the first `count` rows, or all."""
        cells = {heading: values[:count] for heading, values in columns.items()}
        for heading in _PERIODS:
            cells[heading] = [self._labels[t] for t in cells[heading]]
        return [(name, *row) for row in zip(*cells.values(), strict=True)]

    def csv(self, name: str, columns: Columns) -> str:
        cells = dict(columns)
        for heading in _PERIODS:
            cells[heading] = [self._csv_labels[t] for t in cells[heading]]
        line = ",".join("%s" if heading in _PERIODS else "%.12g" for heading in cells)
        item = csv_cell(name)
        return "".join(f"{item},{line % row}\r\n" for row in zip(*cells.values(), strict=True))

    def lost_sales(self, name: str, plan: Plan) -> list[tuple[Any, ...]]:
        """Return a row for each period in which demand goes unserved."""
        if plan.problem.lost_sale is None:
            return []
        demand, lost = plan.problem.demand.tolist(), denoised(plan.lost, plan.problem).tolist()
        return [(name, self.periods[t], demand[t], units) for t, units in enumerate(lost) if units]


def denoised(units: Any, problem: Problem) -> Array:
    """Put a round figure in place of each quantity that only floats' error keeps from it."""
    values = np.asarray(units, dtype=float)
    rounded = values.round(6) + 0.0
    is_noise = abs(values - rounded) <= ROUNDING * float(problem.demand.max())
    return np.where(is_noise, rounded, values)


def _lost_until_next(lost: Array, periods: Array) -> Array:
    """Add up the lost demand from each arrival to the next. The first takes all before it too."""
    starts = periods.astype(np.intp)
    starts[:1] = 0
    return np.add.reduceat(lost, starts)

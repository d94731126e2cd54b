"""An item's rows in the order list, for CSV and for a workbook."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ells._model.numbers import Array
from ells._model.plan import Plan
from ells._model.schedule import Order, order_columns
from ells_planner.calendar.timeline import Label
from ells_planner.output.files import csv_cell

LOST_SALES_HEADER = ("item", "period", "demand", "lost")

_RULES_HEADER = ("packs", "leftover", "lost")
_PERIODS = ("placed", "arrives", "covers_from", "covers_to")


class OrderList:
    """The columns of a run's order list, and the names of its periods.

    `with_rules` says whether any item has a supplier's rule or a store's limit.
    """

    def __init__(self, periods: Sequence[Label], with_rules: bool) -> None:
        self.header: tuple[str, ...] = ("item", *Order._fields)
        if with_rules:
            self.header += _RULES_HEADER
        self._with_rules = with_rules
        self._labels = [None, *periods]  # Period 0 stands for none.

    @cached_property
    def _csv_labels(self) -> list[str]:
        return ["", *map(csv_cell, self._labels[1:])]

    def rows(self, name: str, plan: Plan) -> list[tuple[Any, ...]]:
        columns = []
        for heading, values in self._columns(plan).items():
            if heading in _PERIODS:
                columns.append([self._labels[t] for t in values.tolist()])
            else:
                columns.append(values.tolist())
        return [(name, *row) for row in zip(*columns, strict=True)]

    def csv(self, name: str, plan: Plan) -> str:
        columns = []
        for heading, values in self._columns(plan).items():
            if heading in _PERIODS:
                columns.append([self._csv_labels[t] for t in values.tolist()])
            else:
                columns.append([f"{value:.12g}" for value in values.tolist()])
        item = csv_cell(name)
        return "".join(f"{item},{','.join(row)}\r\n" for row in zip(*columns, strict=True))

    def lost_sales(self, name: str, plan: Plan) -> list[tuple[Any, ...]]:
        """Return a row for each period in which demand goes unserved."""
        if plan.problem.lost_sale is None:
            return []
        demand, lost = plan.problem.demand.tolist(), plan.lost.tolist()
        return [(name, self._labels[t + 1], demand[t], lost[t]) for t in np.flatnonzero(lost)]

    def _columns(self, plan: Plan) -> dict[str, Array]:
        columns = order_columns(
            plan.problem, plan.orders, plan.surplus, plan.deliveries, plan.stock
        )
        if self._with_rules:
            periods = columns["arrives"] - 1
            columns["packs"] = plan.packs[periods]
            columns["leftover"] = plan.leftover[periods]
            columns["lost"] = _lost_until_next(plan.lost, periods)
        return {heading: columns[heading] for heading in self.header[1:]}


def _lost_until_next(lost: Array, periods: Array) -> Array:
    """Add up the lost demand from each arrival to the next. The first takes all before it too."""
    starts = periods.astype(np.intp)
    starts[:1] = 0
    return np.add.reduceat(lost, starts)

"""An item's rows in the order list, for CSV and for a workbook."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ells._model.numbers import Array
from ells._model.plan import Plan
from ells._model.schedule import Order
from ells._planner.calendar.timeline import Label
from ells._planner.output.files import csv_cell

_PERIODS = ("placed", "arrives", "covers_from", "covers_to")


class OrderList:
    """The columns of a run's order list, and the names of its periods."""

    def __init__(self, periods: Sequence[Label]) -> None:
        self.header = ("item", *Order._fields)
        self._labels = [None, *periods]  # Period 0 stands for none.

    @cached_property
    def _csv_labels(self) -> Array:
        return np.array(["", *map(csv_cell, self._labels[1:])], dtype=object)

    def rows(self, name: str, plan: Plan) -> list[tuple[Any, ...]]:
        columns = []
        for heading, values in self._columns(plan).items():
            if heading in _PERIODS:
                columns.append([self._labels[t] for t in values.tolist()])
            else:
                columns.append(values.tolist())
        return [(name, *row) for row in zip(*columns, strict=True)]

    def csv(self, name: str, plan: Plan) -> str:
        """Return the rows as text. This takes longer than solving, so it goes column by column."""
        columns = self._columns(plan)
        texts = {"item": [csv_cell(name)] * len(columns["arrives"])}
        for heading, values in columns.items():
            if heading in _PERIODS:
                texts[heading] = self._csv_labels[values].tolist()
            elif heading == "paid_for" and (values == columns["quantity"]).all():
                texts[heading] = texts["quantity"]
            else:
                texts[heading] = _figures(values)
        return "\r\n".join([*map(",".join, zip(*texts.values(), strict=True)), ""])

    def _columns(self, plan: Plan) -> dict[str, Array]:
        table = np.array(plan.schedule, dtype=object).reshape(-1, len(Order._fields))
        return {
            name: table[:, k].astype(Order.__annotations__[name])
            for k, name in enumerate(Order._fields)
        }


def _figures(values: Array) -> list[str]:
    """Return each number to twelve digits."""
    if not np.count_nonzero(values):
        return ["0"] * len(values)
    return ("%.12g " * len(values) % tuple(values.tolist())).split()

"""Rows in groups, by what they hold in some columns. Groups are numbered from 0."""

import numpy as np

from ells._model.numbers import Array
from ells_planner.calendar import timeline
from ells_planner.layout.header import Table


def by_columns(table: Table, columns: list[int], within: Array | None = None) -> Array:
    groups = np.zeros(len(table.rows), int) if within is None else within
    for c in columns:
        values, index = table.grid.distinct(table.places(c))
        groups = np.unique(groups * len(values) + index, return_inverse=True)[1]
    return groups


def by_period(table: Table, period: list[int], items: list[int]) -> Array:
    """Group by item and period. `period` is the column of periods, then any of their years."""
    days = timeline.days(table.grid, table.places(period[0]))[1].astype(int) if period else None
    return by_columns(table, [*period[1:], *items], days)


def count(groups: Array) -> int:
    return int(groups.max()) + 1


def repeat(groups: Array) -> bool:
    """Say whether any group has several rows."""
    return count(groups) < len(groups)

"""The rows for freight, in either model."""

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.common.linear import Model

MAX_RATIO = 1e6
"""The most trucks or packs that are counted one by one, and the most breaks that an order holds.

HiGHS proves false bounds with numbers much larger. Beyond this, part of a truck may be bought,
and the break is ignored. Either understates a cost by about a millionth of the plan's at most.
"""


class Trucks:
    """For each lot that pays freight, a number of trucks that holds its order and its minimum."""

    def __init__(
        self, model: Model, freight: Array, fewest: Array, largest: Array, budget: float
    ) -> None:
        self._model, self._lots = model, freight > 0
        freight, self._fewest = freight[self._lots], fewest[self._lots]
        most = np.ceil(np.minimum(np.maximum(largest[self._lots], self._fewest), budget / freight))
        is_counted = most <= MAX_RATIO
        self._unit = np.where(is_counted, 1, most)
        trucks = model.columns(freight * self._unit, most / self._unit, integer=is_counted)
        self._holds_order = model.rows(len(trucks), upper=0)
        self._holds_minimum = model.rows(len(trucks), upper=0)
        model.enter(self._holds_order, trucks, -1)
        model.enter(self._holds_minimum, trucks, -1)

    def carry(self, picks: Array, amounts: Array, loads: Array) -> None:
        """Add binaries that order, and columns that take `loads` each. Each table is by lot."""
        model, lots, unit = self._model, self._lots, self._unit[:, None]
        model.enter(self._holds_order[:, None], amounts[lots], loads[lots] / unit)
        model.enter(self._holds_minimum[:, None], picks[lots], self._fewest[:, None] / unit)

"""A grid on the demand axis, and a table of floors over it: one row for each stage.

A positive demand has a cell for the point where it starts, and then cells of equal width. A last
cell is the end of the axis. A floor is a number that, less `price`·s, bounds the cost of serving
the demand beyond any point s of its cell. Taking out the price leaves floors that change slowly.
"""

from typing import Any, NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells._model.problem import CLOSED
from ells_planner.jit import inline
from ells_planner.solvers.common.scope import Scope

STAGE = np.dtype([("lot", "i8"), ("first", "i8"), ("last", "i8")])
"""A lot, and the periods in which the demand served can end once its stage is over."""


class Floors(NamedTuple):
    stages: Array
    """STAGE rows. The first stands for F_0, and has no lot."""
    before: Array
    """For each period, and for the end, the number of cells before it."""
    due: Array
    """For each period, and for the end, the demand before it."""
    price: float
    """The least unit price of any tariff."""
    row: Array
    """The floor of cell c after stage k is values[row[k] + c]."""
    values: Array


def find_stages(scope: Scope, first: int, last: int) -> Array:
    """Return the STAGE rows of a run whose F_0 lies in the periods `first` to `last`."""
    lots = np.append(0, np.flatnonzero(scope.kind[1:] != CLOSED) + 1)
    ends = np.append(lots[1:], len(scope.kind)) - 1
    furthest = np.maximum.accumulate(np.maximum(scope.windows["last"], last))
    stages = np.empty(len(lots) + 1, STAGE)
    stages[0] = -1, first, last
    stages["lot"][1:] = lots
    stages["first"][1:] = scope.windows["first"][ends]
    stages["last"][1:] = furthest[ends]
    return stages


def mean_window(demand: Array, stages: Array) -> float:
    """Return the demand in the periods of an average stage, or 1 if there is no demand."""
    due = np.append(0.0, np.cumsum(demand))
    windows = due[stages["last"] + 1] - due[stages["first"]]
    return float(max(windows.sum(), due[-1]) / len(stages)) or 1.0


def new_floors(demand: Array, stages: Array, price: float, cells: int) -> Floors:
    """Return an empty table whose rows have about this many cells, and two for each period."""
    due = np.append(0.0, np.cumsum(demand))
    parts = np.maximum(np.ceil(demand / mean_window(demand, stages) * cells), demand > 0)
    before = cells_before(parts.astype(np.int64))
    lowest, highest = before[stages["first"]], before[stages["last"] + 1]
    ends = np.cumsum(highest - lowest + 1)
    return Floors(stages, before, due, price, ends - 1 - highest, np.empty(ends[-1]))


def cells_before(parts: Array) -> Array:
    """Return the `before` of a grid that cuts each demand into so many parts."""
    return np.append(0, np.cumsum(parts + (parts > 0)))


def refined(before: Array, split: int) -> Array:
    """Return the `before` of the grid that cuts each part into `split`."""
    return cells_before(np.maximum(np.diff(before) - 1, 0) * split)


@inline
def parts_of(before: Array, t: int) -> int:
    """Return the number of parts of demand t, or −1 if it is zero."""
    return before[t + 1] - before[t] - 1


@inline
def cell_at(before: Array, demand: Array, t: int, offset: float) -> int:
    if offset <= 0:
        return before[t]
    if offset >= demand[t]:
        return before[t + 1]
    parts = parts_of(before, t)
    return before[t] + 1 + min(int(offset / demand[t] * parts), parts - 1)


@inline
def first_part(floors: Floors, k: int, t: int) -> int:
    """Return the first part of demand t in which stage k may end."""
    return max(floors.before[floors.stages[k].first] - floors.before[t] - 1, 0)


@inline
def bound_on_rest(floors: Floors, k: int, t: int, part: int, offset: float) -> float:
    """Bound the cost beyond a point in a part of demand t. One part further is the period's end."""
    floor = floors.values[floors.row[k] + floors.before[t] + 1 + part]
    return floor - floors.price * (floors.due[t] + offset)


@inline
def least_total(floors: Floors, demand: Array, k: int, piece: Any) -> float:
    """Return the least sum of a piece's cost and of the bound on the rest, after stage k."""
    t, before, row = piece.t, floors.before, floors.row[k]
    first = cell_at(before, demand, t, piece.lo)
    last = cell_at(before, demand, t, piece.hi)
    left = piece.left - floors.price * (floors.due[t] + piece.lo)
    right = piece.right - floors.price * (floors.due[t] + piece.hi)
    if first == last or piece.hi <= piece.lo:
        return min(left, right) + floors.values[row + last]
    width, slope = demand[t] / parts_of(before, t), (right - left) / (piece.hi - piece.lo)
    least, offset = np.inf, piece.lo
    for cell in range(first, last + 1):
        end = min(max((cell - before[t]) * width, offset), piece.hi)
        cost = left + min(slope * (offset - piece.lo), slope * (end - piece.lo))
        least = min(least, cost + floors.values[row + cell])
        offset = end
    return least

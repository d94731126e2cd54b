"""Demand cut into pieces that each have one supplier."""

from typing import NamedTuple

import numpy as np

from ells._errors import InputError, SolverError
from ells._model.cells import Cells
from ells._model.numbers import Array
from ells._solvers.limits import MAX_POINTS


class Grid(NamedTuple):
    """The period (from 0) and the size of each piece, and the pieces before each period."""

    period: Array
    size: Array
    before: Array
    pieces: int


def cut(demand: Array, pieces: int) -> Grid:
    period = np.flatnonzero(demand)
    if len(period) * pieces > MAX_POINTS:
        raise InputError(
            f"pieces: {pieces:,} for each of {len(period):,} demands is over the limit of "
            f"{MAX_POINTS:,} in all"
        )
    before = np.zeros(len(demand) + 1, dtype=np.int64)
    np.cumsum(demand > 0, out=before[1:])
    if pieces > 1:
        period, before = np.repeat(period, pieces), before * pieces
    return Grid(period, demand[period] / pieces, before, pieces)


def deliveries(grid: Grid, demand: Array, supplier: Array) -> Cells:
    """Add up the pieces by lot and period, given the lot (from 1) of each."""
    if grid.pieces == 1:
        return Cells(supplier, grid.period + 1, grid.size)
    starts = np.flatnonzero(np.diff(supplier, prepend=-1) | np.diff(grid.period, prepend=-1))
    share = np.diff(starts, append=len(supplier)) / grid.pieces
    return Cells(supplier[starts], grid.period[starts] + 1, share * demand[grid.period[starts]])


def no_plan(grid: Grid, costs: Array) -> SolverError:
    """Name the first period that the DP could not get past, given its costs by piece."""
    t = grid.period[np.flatnonzero(costs < np.inf)[-1]] + 1
    return SolverError(
        f"no consecutive plan, in which later demand never has an earlier supplier, serves "
        f"period {t} at a finite cost"
    )

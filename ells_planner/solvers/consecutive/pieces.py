"""Demand cut into pieces that each have one supplier."""

from typing import NamedTuple

import numpy as np

from ells._errors import InputError, SolverError
from ells._model.cells import Cells
from ells._model.numbers import Array
from ells_planner.solvers.common.limits import MAX_POINTS


class Pieces(NamedTuple):
    period: Array
    """The period of each piece, from 0."""
    size: Array
    before: Array
    """For each period, and for the end, the number of pieces before it."""
    each: int
    """The number of pieces that one demand is cut into."""


def cut(demand: Array, each: int) -> Pieces:
    period = np.flatnonzero(demand)
    if len(period) * each > MAX_POINTS:
        raise InputError(
            f"pieces: {each:,} for each of {len(period):,} demands is over the limit of "
            f"{MAX_POINTS:,} in all"
        )
    before = np.zeros(len(demand) + 1, dtype=np.int64)
    np.cumsum(demand > 0, out=before[1:])
    if each > 1:
        period, before = np.repeat(period, each), before * each
    return Pieces(period, demand[period] / each, before, each)


def deliveries(pieces: Pieces, demand: Array, supplier: Array) -> Cells:
    """Add up the pieces by lot and period, given the lot (from 1) of each."""
    if pieces.each == 1:
        return Cells(supplier, pieces.period + 1, pieces.size)
    new_supplier = np.diff(supplier, prepend=-1) != 0
    new_period = np.diff(pieces.period, prepend=-1) != 0
    starts = np.flatnonzero(new_supplier | new_period)
    share = np.diff(starts, append=len(supplier)) / pieces.each
    period = pieces.period[starts]
    return Cells(supplier[starts], period + 1, share * demand[period])


def no_plan(pieces: Pieces, costs: Array) -> SolverError:
    """Name the first period that the DP could not get past, given its costs by piece."""
    t = pieces.period[np.flatnonzero(costs < np.inf)[-1]] + 1
    return SolverError(
        f"no consecutive plan, in which later demand never has an earlier supplier, serves "
        f"period {t} at a finite cost"
    )

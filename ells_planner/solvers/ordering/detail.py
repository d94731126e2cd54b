"""How closely one run of the stock DP works, and the lowering of functions that this allows."""

from typing import NamedTuple

import numpy as np

from ells_planner.solvers.ordering import piecewise
from ells_planner.solvers.ordering.kernels import VALUE
from ells_planner.solvers.ordering.piecewise import Function


class Detail(NamedTuple):
    tracks_age: bool
    tracks_oldest: bool
    """Whether labels hold the expiry of the oldest lot, if the store can use it."""
    pieces: int
    """The most pieces in a function."""
    error: float
    """The cost by which a function may be lowered even if it has fewer."""
    reach: float
    """The stock, and the order, beyond which functions are coarse."""
    growth: float
    """The error that is allowed for each unit beyond the reach."""
    measures: int = 0
    """How many sizes of a lot below the safety stock are told apart, unless `tracks_oldest`."""


class Coarsener:
    """Replaces functions by lower ones, with as little error as their number of pieces allows.

    Attributes
    ----------
    was_cut
        Whether any function had too many pieces at the error that the detail allows.
    """

    def __init__(self, detail: Detail, slack: float) -> None:
        self._detail, self._slack = detail, slack
        self._error = detail.error  # What the last function needed is a good guess for the next.
        self.was_cut = False

    def simplified(self, f: Function) -> Function:
        detail, hole = self._detail, 0.0
        self._error = max(self._error / 1.2, detail.error)
        while True:
            simple = piecewise.simplified(f, self._error, detail.reach, detail.growth, hole)
            if len(simple) <= detail.pieces:
                return simple
            self.was_cut = True
            spread = float(np.ptp(simple[: detail.pieces, VALUE]))
            if self._error > spread:  # What is left are gaps.
                hole = max(4 * hole, self._slack)
            self._error = max(2 * self._error, 1e-6 * spread, 1e-300)

    def trimmed(self, f: Function) -> Function:
        """Simplify a function in the making, if it has grown far too long."""
        if len(f) <= 4 * self._detail.pieces:
            return f
        return self.simplified(f)

"""Close in on the optimum in rounds, each on a finer grid than the last.

A round fills in the floors, which prove a bound, and lets them guide a beam to a plan. It may then
try to prove the optimum: the corners of the beam raise the floors, and the DP runs under them.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ells._model.lines import Segment
from ells._model.numbers import Array
from ells_planner.solvers.common.curves import LINE, Curve
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.exact import pruning
from ells_planner.solvers.exact.grid import Floors, mean_window, new_floors
from ells_planner.solvers.exact.orders import segments_of
from ells_planner.solvers.exact.program import ExactDP, Solution, Start, tariff_tables
from ells_planner.solvers.exact.pruning import AIM, Guide
from ells_planner.solvers.exact.relaxation import Known, new_known, relax
from ells_planner.solvers.exact.stages import Task


class Round(NamedTuple):
    cells: int
    """The cells of an average stage."""
    width: int
    """The pieces that the beam keeps."""
    crowd: float
    """The pieces of an average stage at which a proof is left to the next round."""


ROUNDS = (
    Round(cells=2**8, width=2**4, crowd=0),
    Round(cells=2**10, width=2**6, crowd=0),
    Round(cells=2**12, width=2**8, crowd=2**11),
    Round(cells=2**14, width=2**10, crowd=2**13),
    Round(cells=2**16, width=2**11, crowd=2**15),
    Round(cells=2**18, width=2**12, crowd=math.inf),
)

_TABLE = 2**24
"""The floors that a table may hold, unless that leaves a stage with less than the first round's."""

_MARGIN = 1e-9
"""The share of the costs by which a bound is lowered and a ceiling raised, against rounding."""


def fits_in_a_table(stages: Array) -> bool:
    """Say whether the windows are short enough. A period takes two cells at least."""
    cells = 2 * (stages["last"] - stages["first"] + 1).sum()
    return bool(cells <= max(_TABLE, ROUNDS[0].cells * len(stages)))


class Rounds:
    """The best plan and the best bound so far. Each step may raise a LimitError."""

    def __init__(
        self, task: Task, curves: list[Curve], stages: Array, start: Start, clock: Clock
    ) -> None:
        self.best: Solution | None = None
        self.bound = 0.0
        self._task, self._stages, self._start, self._clock = task, stages, start, clock
        self._curves, self._segments = curves, segments_of(curves)
        self._lines = np.array([curve.line_under(curve.prices.least) for curve in curves], LINE)
        self._price = float(self._lines["price"].min())
        self._leeway = float(max(curve.prices.fixed for curve in curves))
        self._row = 2**12  # The most cells that the table keeps for a stage.
        while self._row * len(stages) > _TABLE and self._row > ROUNDS[0].cells:
            self._row //= 2

    def search(self, size: Round) -> Known:
        """Improve the bound and the plan, and return what the beam has reached."""
        floors = self._floors(size, new_known(self._stages, 0))
        reached = new_known(self._stages, min(size.width + 1, self._row // 4))
        aim = np.zeros(1, AIM)
        beam = ExactDP(self._for_beam(size), self._start, Guide(aim, floors, self._lines, reached))
        least = pruning.least_at_start(floors, self._task.demand, beam.pieces)
        if least < math.inf:
            self.bound = max(self.bound, least - self._margin(least))
        aim[0] = 1, size.width, least, self._leeway
        beam.run(self._clock)
        plan = beam.solution()
        if self.best is None or plan.cost < self.best.cost:
            self.best = plan
        return reached._replace(cost=self.best.cost)

    def prove(self, size: Round, known: Known) -> Solution | None:
        """Return the optimum, or None if too many pieces stay under the ceiling."""
        floors = self._floors(size, known)
        aim = np.array([(1, 0, known.cost, self._margin(known.cost))], AIM)
        guide = Guide(aim, floors, self._lines, new_known(self._stages, 0))
        dp = ExactDP(self._task, self._start, guide)
        dp.run(self._clock, size.crowd)
        return dp.solution() if dp.is_done else None

    def _for_beam(self, size: Round) -> Task:
        """Return the task with a smooth tariff wherever a cell would hold several loads."""
        cell = mean_window(self._task.demand, self._stages) / size.cells
        curves = [
            _smoothed(curve) if 2 * curve.capacity < cell else curve for curve in self._curves
        ]
        terms, moves = tariff_tables(curves)
        return self._task._replace(terms=terms, moves=moves)

    def _floors(self, size: Round, known: Known) -> Floors:
        cells = min(size.cells, self._row)
        floors = new_floors(self._task.demand, self._stages, self._price, cells)
        relax(self._task, self._segments, floors, size.cells // cells, known, self._clock)
        return floors

    def _margin(self, cost: float) -> float:
        return _MARGIN * (abs(cost) + self._price * float(self._task.demand.sum()))


def _smoothed(curve: Curve) -> Curve:
    """Return a curve with no trucks that is never lower: it always pays for an empty load."""
    fixed, price = curve.setup + curve.freight, curve.unit + curve.freight_a_unit
    segments = [Segment(curve.minimum, math.inf, fixed, price)]
    if curve.minimum:
        segments.insert(0, Segment(0, curve.minimum, fixed + price * curve.minimum, 0))
    is_concave = not curve.minimum
    return replace(
        curve, segments=tuple(segments), is_concave=is_concave, capacity=math.inf, freight=0.0
    )

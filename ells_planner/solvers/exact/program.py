"""One run of the exact DP: its memory, which grows on demand, and its limits."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ells._model.cells import Cells
from ells._model.numbers import Array
from ells._model.problem import CLOSED
from ells_planner.solvers.common.curves import Curve, tables
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import MAX_LINEAR_PIECES, Clock, LimitError
from ells_planner.solvers.common.scope import Scope
from ells_planner.solvers.exact import history, pruning, stages
from ells_planner.solvers.exact.envelope import PIECE
from ells_planner.solvers.exact.history import NO_ORDER, ORDER, History
from ells_planner.solvers.exact.lot import LOT
from ells_planner.solvers.exact.moves import moves
from ells_planner.solvers.exact.offers import new_scratch
from ells_planner.solvers.exact.pace import Pace
from ells_planner.solvers.exact.pruning import Guide
from ells_planner.solvers.exact.stages import PROGRESS, WORK_A_PIECE, Space, Task
from ells_planner.solvers.paid_lots.start import Piece

Start = Sequence[Piece]
"""F_0: a point, and then pieces."""

NOTHING_SERVED: Start = [Piece(0, 0.0, 0.0, 0.0, 0.0)]

_LITTLE_WORK = 500_000
"""A run is never given up for less work than this, which takes some milliseconds."""


class Solution(NamedTuple):
    cost: float
    deliveries: Cells
    """Those of the new orders."""
    handover: tuple[int, float]
    """The point on the demand axis at which they take over from the paid lots."""
    lower_bound: float = 0.0
    obstacle: str = ""
    """The limit that stopped a search short of the gap, if one did."""


def new_task(instance: Instance, scope: Scope) -> Task:
    terms, rows = tariff_tables(instance.curves)
    return Task(scope.demand, instance.rates, scope.kind, terms, rows, scope.windows)


def tariff_tables(curves: list[Curve]) -> tuple[Array, Array]:
    """Return the `terms` and the `moves` of a Task."""
    return tables(curves, [moves(curve) for curve in curves])


class ExactDP:
    """One run. It holds the value function of the lots taken so far.

    With a guide it prunes, as `pruning` says.
    """

    def __init__(self, task: Task, start: Start, guide: Guide | None = None) -> None:
        self._task, self._guide = task, guide
        self._space = _new_space(len(task.demand), start)
        self._progress = self._space.progress[0]

    @property
    def is_done(self) -> bool:
        return self.period == len(self._task.demand)

    @property
    def period(self) -> int:
        """The number of periods whose lots have been taken in."""
        return int(self._progress["period"])

    @property
    def pieces(self) -> Array:
        """The value function so far. The first piece is the point at its left end."""
        return self._space.f[: self._progress["pieces"]]

    def run(self, clock: Clock, crowd: float = math.inf) -> None:
        """Take in the lots, but stop early if an average stage has over `crowd` pieces."""
        pace = Pace(clock)
        while not self.is_done and not self._is_crowded(crowd):
            if self._guide is None:
                outcome = stages.advance(self._task, self._space)
            else:
                outcome = pruning.advance(self._task, self._space, self._guide)
            if outcome == stages.STUCK:
                raise LimitError(
                    f"the exact DP ran out of the range of floats in period {self.period + 1}"
                )
            if outcome == stages.NO_ROOM_FOR_ORDERS:
                self._make_room_for_orders()
            if outcome == stages.NO_ROOM_FOR_PIECES:
                if crowd < math.inf and len(self._space.f) >= min(16 * crowd, MAX_LINEAR_PIECES):
                    return
                self._make_room_for_pieces()
            if not self.is_done:
                pace.check(done=self.period / len(self._task.demand))

    def _is_crowded(self, crowd: float) -> bool:
        """A bad stretch is forgiven, up to an eighth of what the whole run may take."""
        work = self._progress["work"]
        if work < _LITTLE_WORK:
            return False
        share = self.period / len(self._task.demand) + 1 / 8
        return bool(work > WORK_A_PIECE * crowd * self._lots * share)

    @cached_property
    def _lots(self) -> int:
        return max(int(np.count_nonzero(self._task.kind != CLOSED)), 1)

    def solution(self) -> Solution:
        """Read back the plan of a run that is done."""
        demand, space = self._task.demand, self._space
        size = 2 * len(demand)
        origin, period = np.empty(size, dtype=np.int64), np.empty(size, dtype=np.int64)
        quantity = np.empty(size)
        top, t, offset = history.trace(
            demand,
            self._task.rates,
            space.history,
            space.made,
            space.carry,
            origin,
            period,
            quantity,
        )
        deliveries = Cells(origin[top:].copy(), period[top:].copy(), quantity[top:].copy())
        return Solution(float(self.pieces["right"][0]), deliveries, (t, offset))

    def _make_room_for_pieces(self) -> None:
        space = self._space
        if len(space.f) >= MAX_LINEAR_PIECES:
            raise LimitError(
                f"the exact DP needs over {MAX_LINEAR_PIECES:,} linear pieces in period "
                f"{self.period + 1}"
            )
        size = min(8 * len(space.f), MAX_LINEAR_PIECES)
        orders, order_of, _ = space.history
        self._space = space._replace(
            f=_widened(space.f, size),
            next_f=np.empty(size, PIECE),
            totals=np.empty(size),
            history=History(orders, _widened(order_of, size), np.empty(size, dtype=np.int32)),
            scratch=new_scratch(size),
        )

    def _make_room_for_orders(self) -> None:
        space, used = self._space, self._progress["orders"]
        orders, order_of, _ = space.history
        moved = np.zeros(used + 1, dtype=np.int32)
        used = history.collect(orders[:used], order_of[: len(self.pieces)], moved)
        self._progress["orders"] = used
        needed = 3 * used + 2 * len(space.f)
        if len(orders) < needed:
            orders = _widened(orders[:used], 2 * needed)
            self._space = space._replace(history=space.history._replace(orders=orders))


def _new_space(n: int, start: Start) -> Space:
    size = max(512, 2 * len(start))
    f = np.empty(size, PIECE)
    for k, (t, lo, hi, left, right) in enumerate(start):
        f[k] = t, k, lo, hi, left, right, 0.0
    progress = np.zeros(1, PROGRESS)
    progress["since"], progress["pieces"] = -1, len(start)
    order_of = np.full(size, NO_ORDER, dtype=np.int32)
    return Space(
        progress=progress,
        f=f,
        next_f=np.empty(size, PIECE),
        totals=np.empty(size),
        history=History(np.empty(4096, ORDER), order_of, np.empty_like(order_of)),
        scratch=new_scratch(size),
        lot=np.empty(n, LOT),
        made=np.empty(n),
        carry=np.empty(n),
    )


def _widened(rows: Array, size: int) -> Array:
    wider = np.empty(size, rows.dtype)
    wider[: len(rows)].view(np.uint8)[:] = rows.view(np.uint8)  # Bytes copy faster than fields.
    return wider

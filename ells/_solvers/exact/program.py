"""The exact DP over piecewise-linear value functions, for any tariff."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ells._model.cells import Cells
from ells._model.lines import Segment
from ells._model.numbers import Array
from ells._solvers.common.curves import Curve, tables
from ells._solvers.common.instance import Instance
from ells._solvers.common.limits import MAX_SEGMENTS, Clock, LimitError
from ells._solvers.common.scope import Scope
from ells._solvers.exact import stages
from ells._solvers.exact.envelope import LOT, PIECE, QUEUED

Start = Sequence[tuple[int, float, float, float, float]]
"""F_0, as a point and then pieces: the period, two offsets into it and the cost at each."""

NOTHING_SERVED: Start = [(0, 0.0, 0.0, 0.0, 0.0)]


class ExactDP:
    """One run. It holds the value function of the lots taken so far."""

    def __init__(
        self, instance: Instance, scope: Scope, clock: Clock, start: Start = NOTHING_SERVED
    ) -> None:
        self._rates, self._scope, self._clock = instance.rates, scope, clock
        self._tariffs = tables(instance.curves, [moves(curve) for curve in instance.curves])
        n, size = instance.n, max(512, 2 * len(start))
        f = np.array([(t, k, *rest, 0) for k, (t, *rest) in enumerate(start)], PIECE)
        self._space = stages.Space(
            _widened(f, size),
            np.full(size, -1, dtype=np.int32),
            np.empty(4096, stages.ORDER),
            *_scratch(size),
            np.empty(n, LOT),
            np.empty(n),
            np.empty(n),
        )
        self._state = 0, -1, len(start), 0

    @property
    def pieces(self) -> Array:
        """The value function so far. The first piece is the point at its left end."""
        return self._space.f[: self._state[2]]

    def advance(self, stop: int) -> None:
        """Take in the lots of the first `stop` periods."""
        scope = self._scope
        data = scope.demand, self._rates, scope.kind, *self._tariffs, scope.windows
        while self._state[0] < stop:
            why, self._state = stages.advance(*data, self._space, self._state, stop)
            period = self._state[0] + 1
            if why == stages.NO_ROOM_FOR_ORDERS:
                self._make_room_for_orders()
            elif why == stages.STUCK:
                raise LimitError(f"the exact DP ran out of the range of floats in period {period}")
            elif why == stages.NO_ROOM_FOR_PIECES:
                if len(self._space.f) >= MAX_SEGMENTS:
                    raise LimitError(
                        f"the exact DP needs over {MAX_SEGMENTS:,} linear pieces in period {period}"
                    )
                self._make_room_for_pieces(min(8 * len(self._space.f), MAX_SEGMENTS))
            if self._state[0] < stop:
                self._clock.check("the exact DP")

    def finish(self) -> tuple[float, Cells, tuple[int, float]]:
        """Return the least cost, the deliveries of new orders, and the point where they start."""
        demand = self._scope.demand
        self.advance(len(demand))
        size = 2 * len(demand)
        M = np.empty(size, dtype=np.int64), np.empty(size, dtype=np.int64), np.empty(size)
        top, t, offset = stages.trace(demand, self._rates, self._space, *M)
        deliveries = Cells(*(column[top:].copy() for column in M))
        return float(self.pieces["right"][0]), deliveries, (t, offset)

    def _make_room_for_pieces(self, size: int) -> None:
        f, order_of, orders, *_, lot, made, carry = self._space
        f, order_of = _widened(f, size), _widened(order_of, size)
        self._space = stages.Space(f, order_of, orders, *_scratch(size), lot, made, carry)

    def _make_room_for_orders(self) -> None:
        i, since, pieces, used = self._state
        orders, moved = self._space.orders, np.zeros(used + 1, dtype=np.int32)
        used = stages.collect(orders[:used], self._space.order_of[:pieces], moved)
        self._state = i, since, pieces, used
        if len(orders) < (needed := 3 * used + 2 * len(self._space.f)):
            self._space = self._space._replace(orders=_widened(orders[:used], 2 * needed))


def _scratch(size: int) -> tuple[Array, Array, Array]:
    return np.empty((4, size), PIECE), np.empty(size, dtype=np.int32), np.empty(size, QUEUED)


def _widened(rows: Array, size: int) -> Array:
    wider = np.empty(size, rows.dtype)
    wider[: len(rows)].view(np.uint8)[:] = rows.view(np.uint8)  # Bytes copy faster than fields.
    return wider


def moves(curve: Curve) -> list[Segment]:
    """Return ranges of order size, each with a linear cost, whose lower envelope is the tariff.

    An order of a size within a range need only start at a corner of the value function. One at
    a convex corner of the tariff can start anywhere, and is listed as a range of no length.
    With a truck they cover the first loads, and full trucks are added to them.
    """
    segments = curve.segments
    if curve.is_concave:
        return [s._replace(start=0, end=math.inf) for s in segments]
    if curve.freight:
        loads = curve.fewest_loads
        full, fixed = loads * curve.capacity, curve.setup + loads * curve.freight
        least, unit = min(curve.minimum, full), curve.unit
        ranges = [Segment(least, full, fixed, unit)] if least < full else []
        if least > 0:
            ranges.append(Segment(0, least, fixed + unit * least, 0))
            ranges.append(Segment(full, full + curve.capacity, fixed + curve.freight, unit))
        return ranges + [Segment(q, q, fixed, unit) for q in sorted({least, full} - {0})]
    corners = [b._replace(end=b.start) for a, b in pairwise(segments) if a.slope < b.slope]
    return [s if s.slope else s._replace(start=0) for s in segments] + corners

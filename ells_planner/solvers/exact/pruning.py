"""Stages that drop each piece whose cost and floor add up to more than a ceiling.

With the cost of a known plan as the ceiling, no optimal plan is lost. With a ceiling that floats
just above the best piece, a run is a beam search: quick, and with no promise. `totals` holds, for
each piece of the next value function g, the least sum of its cost and its floor.
"""

from typing import Any, NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells_planner.jit import inline, kernel, routine
from ells_planner.solvers.exact.envelope import is_by
from ells_planner.solvers.exact.grid import (
    Floors,
    bound_on_rest,
    cell_at,
    first_part,
    least_total,
    parts_of,
)
from ells_planner.solvers.exact.lot import carried, ordered
from ells_planner.solvers.exact.offers import Offers
from ells_planner.solvers.exact.orders import SAFETY
from ells_planner.solvers.exact.relaxation import Known
from ells_planner.solvers.exact.stages import (
    GOING_ON,
    STUCK,
    Space,
    Task,
    accept,
    can_order,
    combine,
    next_open,
    next_pause,
    offer,
    see_as_lot,
    work_of,
)

AIM = np.dtype(
    [
        ("stage", "i8"),  # The next row of the floors.
        ("width", "i8"),  # The pieces that a beam keeps, or 0 for a fixed ceiling.
        ("base", float),  # The ceiling is base + leeway. A beam's base is its least total.
        ("leeway", float),
    ]
)

_OVERLAP = 0.001
"""The share of a cell by which an end is moved out, so that rounding cannot cut it short."""

_HANDICAP = 8.0
"""A beam counts a piece this many times as far behind if a better one ends in the same cell."""


class Guide(NamedTuple):
    aim: Array
    """One AIM row."""
    floors: Floors
    lines: Array
    """A LINE under each tariff."""
    reached: Known
    """Where a beam notes the corners that it keeps."""


@inline
def _along(lot: Array, price: float, origin: Any, t: int, offset: float) -> float:
    """Return what the lot pays, at a unit price, from the piece `origin` to (t, offset)."""
    if t == origin.t:
        offset = max(offset, origin.hi)
    units = ordered(lot, origin.t, origin.hi, t, offset)
    return price * units + carried(lot, origin.t, origin.hi, t, offset)


@inline
def _entry(lot: Array, price: float, origin: Any, piece: Any) -> float:
    """Return the least cost on a piece, less what the lot would pay from `origin` to there."""
    left = piece.left - (1 + SAFETY) * _along(lot, price, origin, piece.t, piece.lo)
    right = piece.right - (1 + SAFETY) * _along(lot, price, origin, piece.t, piece.hi)
    return min(left, right)


class _Ends(NamedTuple):
    """An order can end under the ceiling only from (first, least) to (last, most)."""

    first: int
    least: float
    last: int
    most: float
    dearest_entry: float
    """It cannot start on a piece whose `_entry` is higher."""


@routine
def _find_ends(
    f: Array, lot: Array, line: Any, demand: Array, floors: Floors, k: int, ceiling: float
) -> _Ends:
    """Price the orders of stage k by a LINE, and see where they can end. `last` may be −1.

    An order's total is its entry, the way from f[0] to its end, and the bound on the rest. It can
    end in a cell if the cheapest entry before the cell leaves room for the other two.
    """
    first, least, last, most, dearest = -1, 0.0, -1, 0.0, -np.inf
    cheapest_entry, passed = np.inf, 0  # Of the pieces before f[passed].
    for t in range(f[0].t, len(lot)):
        while passed < len(f) and f[passed].t == t:
            cheapest_entry = min(cheapest_entry, _entry(lot, line.price, f[0], f[passed]))
            passed += 1
        parts = parts_of(floors.before, t)
        if parts < 0:
            continue
        start = f[0].hi if t == f[0].t else 0.0
        way_to_start = line.fixed + (1 - SAFETY) * _along(lot, line.price, f[0], t, start)
        unit_cost = (1 - SAFETY) * (line.price * lot[t].made + lot[t].carry)
        width = demand[t] / parts
        for part in range(first_part(floors, k, t), parts + 1):
            offset = max(part * width, start)
            way = way_to_start + unit_cost * (offset - start)
            room = ceiling - (way + bound_on_rest(floors, k, t, part, offset))
            if cheapest_entry <= room:
                if first < 0:
                    first, least = t, part * width
                last, most = t, (part + 1 + _OVERLAP) * width
                dearest = max(dearest, room)
    return _Ends(first, least, last, most, dearest)


@inline
def _offer_under(task: Task, space: Space, guide: Guide, ceiling: float, window: Any) -> Offers:
    """Offer the present lot's orders, except many that would end above the ceiling."""
    i, k = space.progress[0].period, guide.aim[0].stage
    f, kind = space.f[: space.progress[0].pieces], task.kind[i]
    lot, line = space.lot[: task.windows[i].last + 1], guide.lines[kind]
    ends = _find_ends(f, lot, line, task.demand, guide.floors, k, ceiling)
    starts, count = space.next_f, 0  # The next value function has no use for its room yet.
    for piece in f:
        if piece.t <= ends.last and _entry(lot, line.price, f[0], piece) <= ends.dearest_entry:
            starts[count] = piece
            count += 1
    if count == 0:
        return Offers(0, 0)
    lot = lot[: ends.last + 1]
    lot[-1].demand = min(lot[-1].demand, ends.most)
    t, least = ends.first, ends.least
    if is_by(t, least, window.first, window.least):
        t, least = window.first, window.least
    return offer(task, space, task.terms[kind], starts[:count], lot, t, least)


@routine
def _narrowed(totals: Array, least: float, ceiling: float, width: int) -> float:
    """Return a ceiling, no higher than this one, that leaves about `width` totals."""
    for _ in range(32):  # Totals that tie cannot be parted.
        count, highest = 0, least
        for total in totals:
            if total <= ceiling and total < np.inf:
                count, highest = count + 1, max(highest, total)
        if count <= width:
            break
        ceiling = least + 0.75 * (highest - least)
    return ceiling


@routine
def _spread(g: Array, totals: Array, least: float, before: Array, demand: Array) -> None:
    """Apply `_HANDICAP` to the totals, so that near copies of one plan do not fill a beam."""
    best, best_cell = 0, -1
    for k in range(len(g)):
        cell = cell_at(before, demand, g[k].t, g[k].hi)
        if cell != best_cell:
            best, best_cell = k, cell
            continue
        worse = k
        if totals[k] < totals[best]:
            best, worse = k, best
        totals[worse] = least + _HANDICAP * (totals[worse] - least)


@inline
def _keep_under(g: Array, totals: Array, ceiling: float) -> int:
    """Move the pieces of g that stay to its front, and count them. Its first point stays."""
    count = 1
    for k in range(1, len(g)):
        if totals[k] <= ceiling:
            g[count] = g[k]
            count += 1
    return count


@inline
def _note_corners(
    reached: Known, k: int, g: Array, totals: Array, least: float, ceiling: float
) -> None:
    """Note the right ends of the best pieces of stage k, as many as there is room for."""
    corners, count = reached.corners[k], 0
    ceiling = _narrowed(totals, least, ceiling, len(corners))
    for row in range(len(g)):
        if totals[row] <= ceiling and count < len(corners):
            corner, piece = corners[count], g[row]
            corner.t, corner.offset, corner.cost = piece.t, piece.hi, piece.right
            count += 1
    reached.filled[k] = count


@kernel
def advance(task: Task, space: Space, guide: Guide) -> int:
    """Take lots in turn until the end, or until Python is needed. Say why.

    It is `stages.advance` under a ceiling. A beam that finds nothing there raises the ceiling
    and takes the lot again.
    """
    progress, aim = space.progress[0], guide.aim[0]
    pause = next_pause(progress.work)
    while progress.period < len(task.demand) and progress.work < pause:
        i, ceiling = progress.period, aim.base + aim.leeway
        following = next_open(task.kind, i)
        window = task.windows[following - 1]
        offers = Offers(0, 0)
        if can_order(task, space, i):
            see_as_lot(task, space, i)
            offers = _offer_under(task, space, guide, ceiling, window)
            progress.work += work_of(task.terms[task.kind[i]], progress.pieces, offers)
        outcome, begin, end = combine(task, space, offers, window)
        if outcome != GOING_ON and outcome != STUCK:
            return outcome
        g, totals, least = space.next_f[begin:end], space.totals[: end - begin], np.inf
        for k in range(len(g)):
            totals[k] = least_total(guide.floors, task.demand, aim.stage, g[k])
            least = min(least, totals[k])
        progress.work += 256 + len(g)

        if least > ceiling or least == np.inf:
            if aim.width == 0 or ceiling == np.inf:
                return STUCK
            aim.leeway = max(4 * aim.leeway, SAFETY * abs(aim.base), 1e-300)
            continue
        if aim.width:
            _spread(g, totals, least, guide.floors.before, task.demand)
            _note_corners(guide.reached, aim.stage, g, totals, least, ceiling)
            ceiling = _narrowed(totals, least, ceiling, aim.width)
            aim.leeway = 1.25 * max(ceiling - aim.base, aim.leeway / 2)
            aim.base = least
        g = g[: _keep_under(g, totals, ceiling)]
        accept(space, g, following)
        aim.stage += 1
    return GOING_ON


@kernel
def least_at_start(floors: Floors, demand: Array, f: Array) -> float:
    """Return the least total on the pieces of F_0."""
    least = np.inf
    for piece in f:
        least = min(least, least_total(floors, demand, 0, piece))
    return least

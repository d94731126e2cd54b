"""Fill in the floors: a DP that runs backwards over cells, and not over points.

It is a relaxation, because an order may start anywhere in the cell where the last one ended. The
book proves its bound. It works on a grid that may be finer than the table's, and keeps only the
least floor of each of the table's cells.
"""

import math
from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells._model.problem import CLOSED
from ells_planner.jit import inline, kernel, routine
from ells_planner.solvers.common.carrying import fill
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.exact.grid import Floors, cell_at, parts_of, refined
from ells_planner.solvers.exact.orders import Segments, Strip, new_strip, order
from ells_planner.solvers.exact.pace import Pace
from ells_planner.solvers.exact.stages import Task, next_pause

CORNER = np.dtype([("t", "i8"), ("offset", float), ("cost", float)])
"""A point that some orders are known to reach, and their cost."""


class Known(NamedTuple):
    """What a search has reached. No optimal plan pays more to get less far."""

    cost: float
    """That of a whole plan."""
    corners: Array
    """CORNER rows, of which corners[k, : filled[k]] hold after stage k."""
    filled: Array


class _Sweep(NamedTuple):
    """What the kernel works with."""

    before: Array
    """The finer grid."""
    strip: Strip
    made: Array
    """With `carry`, the present lot's table from `fill`."""
    carry: Array


def new_known(stages: Array, room: int) -> Known:
    """Return no corners, with room for so many a stage."""
    corners = np.empty((len(stages), room), CORNER)
    return Known(math.inf, corners, np.zeros(len(stages), dtype=np.int64))


def relax(
    task: Task, segments: Segments, floors: Floors, split: int, known: Known, clock: Clock
) -> None:
    """Fill in the floors, on a grid `split` times finer than theirs.

    With nothing known they bound the cost to come. Otherwise they are higher, and promise only
    that on an optimal plan the cost so far and the bound add up to at most `known.cost`.
    """
    before, stages = refined(floors.before, split), floors.stages
    size = int((before[stages["last"][1:] + 1] - before[stages["first"][:-1]]).max()) + 1
    n = len(task.demand)
    sweep = _Sweep(before, new_strip(size), made=np.empty(n), carry=np.empty(n))
    sweep.strip.ahead[0] = floors.price * floors.due[n]  # Nothing is left to pay at the end.
    k, pace = len(stages) - 1, Pace(clock)
    while k >= 0:
        pace.check(done=1 - (k + 1) / len(stages))
        k = _go_back(task, segments, floors, known, sweep, k)


@inline
def _raise_floors(task: Task, floors: Floors, known: Known, sweep: _Sweep, k: int) -> None:
    """Raise the floors just short of each known corner. `ahead` holds those of stage k."""
    before, values = sweep.before, sweep.strip.ahead
    base = before[floors.stages[k].first]
    for corner in known.corners[k, : known.filled[k]]:
        t = corner.t
        if corner.offset <= 0:
            continue
        width = task.demand[t] / parts_of(before, t)
        cell = cell_at(before, task.demand, t, corner.offset)
        if corner.offset < task.demand[t]:
            cell -= 1
        while cell > max(before[t], base - 1):
            left = floors.due[t] + (cell - before[t] - 1) * width
            floor = known.cost - corner.cost + floors.price * left
            if floor <= values[cell - base] and cell < before[t + 1]:
                break
            values[cell - base] = max(values[cell - base], floor)
            cell -= 1


@inline
def _store(floors: Floors, sweep: _Sweep, k: int) -> None:
    """Write row k of the table. `ahead` holds the floors of stage k."""
    stage, values, fine = floors.stages[k], sweep.strip.ahead, 0
    for t in range(stage.first, stage.last + 1):
        parts = parts_of(floors.before, t)
        if parts > 0:
            split = parts_of(sweep.before, t) // parts
            point = floors.row[k] + floors.before[t]
            floors.values[point] = values[fine]
            fine += 1
            for part in range(point + 1, point + 1 + parts):
                least = np.inf
                for value in values[fine : fine + split]:
                    least = min(least, value)
                floors.values[part] = least
                fine += split
    floors.values[floors.row[k] + floors.before[stage.last + 1]] = values[fine]


@inline
def _measure(task: Task, price: float, sweep: _Sweep, i: int, first: int, last: int) -> int:
    """Fill in `x` and `y` for lot i and the periods `first` to `last`. Return the cells."""
    demand, before, made, carry = task.demand, sweep.before, sweep.made, sweep.carry
    fill(task.rates, i, -1, first, last, made, carry)
    base, own = before[first], max(i, first)
    x = y = 0.0
    for t in range(own - 1, first - 1, -1):
        if demand[t] > 0:
            x -= demand[t]
            y -= demand[t] * (carry[t] - price)
            _measure_period(sweep, t, base, demand[t], price, x, y)
    x = y = 0.0
    for t in range(own, last + 1):
        if demand[t] > 0:
            _measure_period(sweep, t, base, demand[t], price, x, y)
            x += demand[t] * made[t]
            y += demand[t] * (carry[t] - price)
    end = before[last + 1] - base
    sweep.strip.x[end : end + 2] = x
    sweep.strip.y[end : end + 2] = y
    return end + 1


@routine
def _measure_period(
    sweep: _Sweep, t: int, base: int, demand: float, price: float, x: float, y: float
) -> None:
    point, end = sweep.before[t] - base, sweep.before[t + 1] - base
    sweep.strip.x[point], sweep.strip.y[point] = x, y
    xs, ys = sweep.strip.x[point + 1 : end], sweep.strip.y[point + 1 : end]
    width = demand / len(xs)
    x_step, y_step = width * sweep.made[t], width * (sweep.carry[t] - price)
    for part in range(len(xs)):
        xs[part] = x + part * x_step
        ys[part] = y + part * y_step


@kernel
def _go_back(
    task: Task, segments: Segments, floors: Floors, known: Known, sweep: _Sweep, k: int
) -> int:
    """Take the stages from k down, until Python is needed. Return the next, or −1 at the end.

    Between stages, `ahead` holds the floors after stage k, from that stage's first cell.
    """
    before, after, ahead, work = sweep.before, sweep.strip.after, sweep.strip.ahead, 0
    while work < next_pause(0):
        _raise_floors(task, floors, known, sweep, k)
        _store(floors, sweep, k)
        if k == 0:
            return -1
        stage, first = floors.stages[k], floors.stages[k - 1].first
        overdue = before[stage.first] - before[first]  # The cells in which the stage cannot end.
        size = before[stage.last + 1] - before[first] + 1
        for cell in range(size):
            after[cell] = ahead[cell - overdue] if cell >= overdue else np.inf
        for cell in range(size):
            ahead[cell] = after[cell]
        kind, last = task.kind[stage.lot], task.windows[stage.lot].last
        if kind != CLOSED and first <= last:
            cells = _measure(task, floors.price, sweep, stage.lot, first, last)
            for segment in segments.rows[segments.begin[kind] : segments.begin[kind + 1]]:
                order(segment, sweep.strip, cells)
                work += cells
        k, work = k - 1, work + 16 + size // 4 + (stage.lot - first) ** 2 // 8
    return k

"""One stage of the exact DP takes in one lot, and so turns F_{i−1} into F_i."""

from typing import Any, NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells._model.problem import CLOSED
from ells_planner.jit import inline, kernel, steps
from ells_planner.solvers.common.carrying import Carrying, fill
from ells_planner.solvers.exact.envelope import FULL, clip, lower
from ells_planner.solvers.exact.history import History, record
from ells_planner.solvers.exact.lot import tabulate
from ells_planner.solvers.exact.moves import useful
from ells_planner.solvers.exact.offers import Offers, Scratch, add_trucks, make_moves

PROGRESS = np.dtype(
    [
        ("period", "i8"),  # The next lot to take in.
        ("since", "i8"),  # The lot whose tables are in `made` and `carry`, or −1.
        ("pieces", "i8"),  # The rows of `f` in use.
        ("orders", "i8"),  # The rows of the history in use.
        ("work", "i8"),  # A measure of the time taken, in steps of some tens of nanoseconds.
    ]
)
"""How far a run has come. A kernel that returns early goes on from here at its next call."""

WORK_A_PIECE = 32
"""The work of a stage for each of its pieces, and each move of its tariff."""

GOING_ON, NO_ROOM_FOR_PIECES, NO_ROOM_FOR_ORDERS, STUCK = range(4)
"""Why a stage or a kernel returns. STUCK means that nothing reaches the least to be served."""


class Task(NamedTuple):
    """What a run reads."""

    demand: Array
    rates: Carrying
    kind: Array
    """For each period, its row in `terms`, or CLOSED."""
    terms: Array
    """The TERMS of each tariff, which name its rows in `moves`."""
    moves: Array
    windows: Array
    """The WINDOW of each period."""


class Space(NamedTuple):
    """What a run writes to."""

    progress: Array
    """One PROGRESS row."""
    f: Array
    """The value function. Its first piece is a point: the least that may be served."""
    next_f: Array
    totals: Array
    """For each piece of `next_f`, room for a bound on the plans that pass through it."""
    history: History
    scratch: Scratch
    lot: Array
    """The present lot's LOT rows, which are made of its tables from `fill`, `made` and `carry`."""
    made: Array
    carry: Array


@inline
def next_pause(work: int) -> int:
    """Return the work at which a kernel returns. Earlier pauses do not move the later ones."""
    chunk = steps() // 8
    return (work // chunk + 1) * chunk


@inline
def next_open(kind: Array, i: int) -> int:
    """Return the first open period after i, or the end. The stage of lot i lasts until then."""
    following = i + 1
    while following < len(kind) and kind[following] == CLOSED:
        following += 1
    return following


@inline
def can_order(task: Task, space: Space, i: int) -> bool:
    return task.kind[i] != CLOSED and space.f[0].t <= task.windows[i].last


@inline
def see_as_lot(task: Task, space: Space, i: int) -> None:
    """Fill in the LOT rows of lot i, from the start of the value function to the lot's reach."""
    progress, window, first = space.progress[0], task.windows[i], space.f[0].t
    fill(task.rates, i, progress.since, first, window.last, space.made, space.carry)
    progress.since = i
    lot = space.lot[: window.last + 1]
    tabulate(lot, task.demand, space.made, space.carry, first, window.most)


@inline
def offer(
    task: Task, space: Space, terms: Any, starts: Array, lot: Array, t: int, least: float
) -> Offers:
    """Offer every order of a tariff, whose TERMS row is `terms`.

    `starts` holds the pieces of the value function on which an order may start, and `lot` the LOT
    rows up to where it may end. Only the points from (t, least) on matter.
    """
    starts = starts[: useful(starts, terms.slack, terms.most, lot)]
    moves = task.moves[terms.begin : terms.end]
    offers = make_moves(starts, moves, lot, task.demand, space.scratch)
    if offers.pieces > 0 and terms.capacity < np.inf:
        return add_trucks(offers, terms, t, least, lot, task.demand, space.scratch)
    return offers


@inline
def work_of(terms: Any, pieces: int, offers: Offers) -> int:
    """Return the work of a stage that starts with so many pieces, under a tariff's TERMS."""
    return WORK_A_PIECE * (terms.end - terms.begin) * (pieces + offers.pieces) // 2


@inline
def combine(task: Task, space: Space, offers: Offers, window: Any) -> tuple[int, int, int]:
    """Take the lower of the offers and of ordering nothing, from a WINDOW's least point on.

    Return GOING_ON and the rows of `next_f` where that begins and ends, or what is in the way.
    """
    progress, g = space.progress[0], space.next_f
    if offers.pieces == FULL:
        return NO_ROOM_FOR_PIECES, 0, 0
    # A tie goes to the later lot, so that no stock is held for nothing.
    offered = space.scratch.offers[offers.side, : offers.pieces]
    count = lower(offered, space.f[1 : progress.pieces], task.demand, g[1:])
    if count == FULL:
        return NO_ROOM_FOR_PIECES, 0, 0
    if progress.orders + count >= len(space.history.orders):
        return NO_ROOM_FOR_ORDERS, 0, 0
    g[0], end = space.f[0], count + 1
    begin = clip(g[:end], window.first, window.least, task.demand)
    if begin == end:
        return STUCK, 0, 0
    return GOING_ON, begin, end


@inline
def accept(space: Space, g: Array, following: int) -> None:
    """Make g the value function, and move on to the lot `following`."""
    progress = space.progress[0]
    progress.orders = record(space.history, progress.orders, progress.period, space.f, g)
    for k in range(len(g)):
        space.f[k] = g[k]
        space.f[k].source, space.f[k].size = k, 0.0
    progress.period, progress.pieces = following, len(g)


@kernel
def advance(task: Task, space: Space) -> int:
    """Take lots in turn until the end, or until Python is needed. Say why.

    A stage that lacks room leaves the value function as it was, and can be run again.
    """
    progress = space.progress[0]
    pause = next_pause(progress.work)
    while progress.period < len(task.demand) and progress.work < pause:
        i = progress.period
        following = next_open(task.kind, i)
        window = task.windows[following - 1]
        offers = Offers(0, 0)
        if can_order(task, space, i):
            f, terms = space.f[: progress.pieces], task.terms[task.kind[i]]
            see_as_lot(task, space, i)
            lot = space.lot[: task.windows[i].last + 1]
            offers = offer(task, space, terms, f, lot, window.first, window.least)
            progress.work += len(lot) - min(f[0].t, i)
            progress.work += work_of(terms, len(f), offers)
        outcome, begin, end = combine(task, space, offers, window)
        if outcome != GOING_ON:
            return outcome
        accept(space, space.next_f[begin:end], following)
        progress.work += end - begin
    return GOING_ON

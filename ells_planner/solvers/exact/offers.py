"""What one lot offers: the least cost of each point of the axis, given that the lot orders."""

from typing import Any, NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells_planner.jit import inline, routine
from ells_planner.solvers.exact.envelope import FULL, PIECE, lower
from ells_planner.solvers.exact.lot import ordered
from ells_planner.solvers.exact.moves import QUEUED, ramp, translate


class Scratch(NamedTuple):
    """Room for the functions that a stage builds and throws away."""

    offers: Array
    """Two functions. One holds the offers so far, and the other takes their next version."""
    ramped: Array
    translated: Array
    queue: Array


class Offers(NamedTuple):
    """Where in the scratch the offers are: the first `pieces` of offers[side], unless FULL."""

    side: int
    pieces: int


def new_scratch(size: int) -> Scratch:
    return Scratch(
        offers=np.empty((2, size), PIECE),
        ramped=np.empty(size, PIECE),
        translated=np.empty(size, PIECE),
        queue=np.empty(size, QUEUED),
    )


@inline
def _merged(offers: Offers, option: Array, demand: Array, scratch: Scratch) -> Offers:
    f, side = scratch.offers[offers.side, : offers.pieces], 1 - offers.side
    return Offers(side, lower(f, option, demand, scratch.offers[side]))


@routine
def make_moves(starts: Array, moves: Array, lot: Array, demand: Array, scratch: Scratch) -> Offers:
    """Offer each of a tariff's `moves`, which are SEGMENT rows, from the function `starts`.

    A move is a ramp over the length of its segment, and then a translation by its start.
    """
    offers = Offers(0, 0)
    for move in moves:
        option, cost = starts, move.intercept + move.slope * move.start
        length = move.end - move.start
        if length > 0:
            count = ramp(starts, length, cost, move.slope, lot, scratch.queue, scratch.ramped)
            if count == FULL:
                return Offers(0, FULL)
            option, cost = scratch.ramped[:count], 0.0
        if move.start > 0:
            count = translate(option, move.start, cost, lot, scratch.translated)
            if count == FULL:
                return Offers(0, FULL)
            option = scratch.translated[:count]
        offers = _merged(offers, option, demand, scratch)
        if offers.pieces == FULL:
            break
    return offers


@inline
def _loads_short_of(piece: Any, t: int, least: float, capacity: float, lot: Array) -> float:
    """Return the full trucks that fit between a piece and (t, least), or else the lot's end."""
    if t >= len(lot):
        t, least = len(lot) - 1, lot[-1].demand
    if piece.t > t:
        return 0.0
    return np.floor(ordered(lot, piece.t, piece.hi, t, least) / capacity)


@routine
def add_trucks(
    offers: Offers, terms: Any, t: int, least: float, lot: Array, demand: Array, scratch: Scratch
) -> Offers:
    """Allow any number of further full trucks. Only the points from (t, least) on matter.

    The trucks that every such point needs go in at once. Then 1, 2, 4, … more are optional.
    `terms` is the tariff's TERMS row.
    """
    size, cost = terms.capacity, terms.freight + terms.unit * terms.capacity
    f = scratch.offers[offers.side, : offers.pieces]
    loads = _loads_short_of(f[-1], t, least, size, lot)
    if loads > 0:
        side = 1 - offers.side
        offers = Offers(side, translate(f, loads * size, loads * cost, lot, scratch.offers[side]))
    while offers.pieces > 0:
        f = scratch.offers[offers.side, : offers.pieces]
        if size >= ordered(lot, f[0].t, f[0].lo, len(lot) - 1, lot[-1].demand):
            break
        count = translate(f, size, cost, lot, scratch.translated)
        if count == FULL:
            return Offers(0, FULL)
        offers = _merged(offers, scratch.translated[:count], demand, scratch)
        size, cost = 2 * size, 2 * cost
    return offers

"""Holding, loss and backlog, and what they make of a unit that is carried.

Kernels work that out with `older` and `fill`, and array code with `shares_left` and `held_until`.
Origins and periods count from 0.
"""

from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells_planner.jit import inline

BY_AGE, BY_PERIOD, BY_ORIGIN = range(3)


class Rate(NamedTuple):
    """Stored rates for n periods, which give way to `beyond` from the age `limit` on."""

    values: Array
    layout: int
    n: int
    limit: int
    beyond: float


class Carrying(NamedTuple):
    """What it takes to carry a unit from a lot to a demand."""

    holding: Rate
    loss: Rate
    backlog: Rate


def shares_left(loss: Array) -> Array:
    """Return the share of a lot that reaches each age, from its loss at each on the last axis."""
    left = np.ones((*loss.shape[:-1], loss.shape[-1] + 1))
    np.cumprod(1 - loss, axis=-1, out=left[..., 1:])
    return left


def held_until(left: Array, holding: Array) -> Array:
    """Return the holding that a unit as ordered has paid by each age, given its `shares_left`."""
    held = np.zeros_like(left)
    np.cumsum(left[..., :-1] * holding, axis=-1, out=held[..., 1:])
    return held


@inline
def rate(rates: Rate, origin: int, t: int) -> float:
    """Return the rate of one origin in period t."""
    if t - origin >= rates.limit:
        return rates.beyond
    if rates.layout == BY_AGE:
        return rates.values[min(t - origin, len(rates.values) - 1)]
    if rates.layout == BY_PERIOD:
        return rates.values[t]
    return rates.values[origin * rates.n - origin * (origin + 1) // 2 + t]


@inline
def older(rates: Carrying, i: int, t: int, made: float, carry: float) -> tuple[float, float]:
    """Take the units to order and the holding for a unit of lot i, from period t to the next."""
    growth = 1 / (1 - rate(rates.loss, i, t))
    return made * growth, (carry + rate(rates.holding, i, t)) * growth


@inline
def fill(
    rates: Carrying, i: int, since: int, first: int, last: int, made: Array, carry: Array
) -> None:
    """Tabulate what each unit takes that lot i sends to a period t from `first` to `last`.

    made[t] is the units to order for it, and carry[t] its holding or backlog cost. On entry the
    arrays hold those of the earlier lot `since`, whose waiting costs are carried on.
    """
    for t in range(first, i):
        wait = carry[t] if t <= since else 0.0
        for period in range(max(t, since), i):
            wait += rate(rates.backlog, t, period)
        made[t], carry[t] = 1.0, wait
    made[i], carry[i] = 1.0, 0.0
    for t in range(i, last):
        made[t + 1], carry[t + 1] = older(rates, i, t, made[t], carry[t])

"""Holding, loss and backlog as kernels read them. Origins and periods count from 0."""

from typing import NamedTuple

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
        growth = 1 / (1 - rate(rates.loss, i, t))
        made[t + 1] = made[t] * growth
        carry[t + 1] = (carry[t] + rate(rates.holding, i, t)) * growth

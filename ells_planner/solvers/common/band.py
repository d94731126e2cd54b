"""The arcs from each new order to the demands near it, as tables. Periods count from 0.

Leaving out the far arcs keeps memory linear in the horizon. A bound stays true because they are
not forbidden but underpriced: a far unit pays in full to the edge of the band, and from there on
only the lowest rate that occurs, with no more loss.
"""

from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.common.carrying import BY_AGE, Rate, held_until, shares_left
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import MAX_GROWTH


class Reach(NamedTuple):
    """How many periods before and after its own a lot may serve."""

    behind: int
    ahead: int

    @property
    def width(self) -> int:
        return self.behind + 1 + self.ahead


class Band(NamedTuple):
    """The first four tables have a row for each open period and a column for each offset."""

    period: Array
    usable: Array
    """Whether the lot can serve that period, and the period has demand. If not, the rest is 0."""
    made: Array
    """The units to order for the whole of that demand."""
    carry: Array
    """The holding or backlog cost of the whole of it."""
    lot: Array
    """The period of each row."""
    reach: Reach
    far_made: Array
    """For each row, the units to order for one that outlasts the band, or 0 if none can."""
    far_carry: Array
    """The holding of that unit within the band."""
    far_wait: Array
    """For each demand, what a unit pays to wait beyond the band, or infinity."""
    least_holding: float
    """No stock beyond the band is held for less."""
    least_backlog: float


def full_reach(instance: Instance) -> Reach:
    """Return the reach beyond which no lot can serve."""
    periods = np.arange(1, instance.n + 1)
    return Reach(
        int((instance.last_wait - periods).max()), int((instance.last_use - periods).max())
    )


def within(reach: Reach, limit: Reach) -> Reach:
    return Reach(min(reach.behind, limit.behind), min(reach.ahead, limit.ahead))


def band(instance: Instance, reach: Reach) -> Band:
    n, lot = instance.n, np.flatnonzero(instance.is_open)
    growth, held = _ahead(instance, lot, reach.ahead + 1)
    waited = _waiting(instance, reach.behind + 1)

    offset = np.arange(-reach.behind, reach.ahead + 1)
    period = lot[:, None] + offset
    inside = (period >= 0) & (period < n)
    period = period.clip(0, n - 1)
    late = waited[period[:, : reach.behind], -offset[: reach.behind] - 1]
    made = np.hstack([np.ones_like(late), growth[:, :-1]])
    carry = np.hstack([late, held[:, :-1]])
    demand = instance.demand[period]
    usable = inside & (demand > 0) & (made > 0) & (carry < np.inf)

    has_far_demand = lot + reach.ahead + 1 < n
    has_far_lot = np.arange(n) + reach.behind + 1 <= lot.max(initial=-1)
    return Band(
        period=period,
        usable=usable,
        made=np.where(usable, made, 0) * demand,
        carry=np.where(usable, carry, 0) * demand,
        lot=lot,
        reach=reach,
        far_made=np.where(has_far_demand, growth[:, -1], 0),
        far_carry=held[:, -1],
        far_wait=np.where(has_far_lot, waited[:, -1], np.inf),
        least_holding=_least(instance.rates.holding, reach.ahead + 1),
        least_backlog=_least(instance.rates.backlog, reach.behind + 1),
    )


def _ahead(instance: Instance, lot: Array, ages: int) -> tuple[Array, Array]:
    """Return the units to order and the holding for one unit at each age to `ages`, or zeros."""
    period = np.minimum(lot[:, None] + np.arange(1, ages + 1), instance.n)
    origin = np.broadcast_to(lot[:, None] + 1, period.shape)
    loss = instance.loss_rates(origin, period)
    left = shares_left(loss)
    held = held_until(left, instance.holding_rates(origin, period))
    lasts = shares_left(loss == 1) > 0  # `left` may be too small for a float.
    growth = np.where(lasts, 1 / np.maximum(left, 1 / MAX_GROWTH), 0)  # Never overstated.
    return growth, held * growth


def _waiting(instance: Instance, delays: int) -> Array:
    """Return what a unit of each demand pays to wait for 1 to `delays` periods."""
    due = np.arange(1, instance.n + 1)[:, None]
    period = np.minimum(due + np.arange(delays), instance.n)
    return np.cumsum(instance.backlog_rates(np.broadcast_to(due, period.shape), period), axis=1)


def _least(rate: Rate, age: int) -> float:
    """Return a finite rate that none from this age on is below."""
    values = rate.values
    if rate.layout == BY_AGE:
        values = values[min(age, len(values) - 1) :]
    least = float(values.min())
    return least if least < np.inf else 0.0

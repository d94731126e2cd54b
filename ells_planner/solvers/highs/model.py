"""BP as a facility-location model.

A binary picks the segment of a period's tariff, and a share in [0, 1] says how much of a
demand that segment serves. Each share is bounded by its own binary, so the bounds are tight.

Where only a small share of a demand could be sent or afforded, the variable counts in units of
that share, so that no coefficient is large. Demands beyond the band are served through two
chains, one of old stock and one of long waits, at prices that are never too high. So the model's
bound holds for the whole problem, and a solution that leaves the chains empty is a plan.
"""

from typing import NamedTuple

import numpy as np

from ells._model.cells import Cells, totals
from ells._model.lines import Segment
from ells._model.numbers import Array
from ells_planner.solvers.common.band import Band
from ells_planner.solvers.common.curves import SEGMENT, Curve
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.linear import Model
from ells_planner.solvers.highs.trucks import MAX_RATIO, Trucks
from ells_planner.solvers.paid_lots.shares import add_paid_lots

_NEGLIGIBLE = 1e-12
"""An arc is left out if it could carry no more than this share of a demand."""


class Shares(NamedTuple):
    """Columns that stand for deliveries: lot and period from 1, and the share of demand at 1."""

    origin: Array
    period: Array
    column: Array
    most: Array


class _Outlets(NamedTuple):
    """Where lots can send goods, by lot and outlet. Sending all adds `supply` to the row `row`."""

    usable: Array
    made: Array
    carry: Array
    row: Array
    supply: Array


class Formulation:
    """The model of one problem in one band. No plan of interest costs more than `ceiling`."""

    def __init__(self, instance: Instance, band: Band, ceiling: float) -> None:
        self._instance, self._band = instance, band
        self._budget = 2 * ceiling
        self._shares: list[Shares] = []
        self._far_supply = np.empty(0, dtype=int)
        self.model = Model()
        has_demand = instance.demand > 0
        self._served = self.model.rows(instance.n, has_demand, has_demand)
        if instance.paid:
            paid = add_paid_lots(self.model, instance, instance.demand, self._served)
            share = paid.most / instance.demand[paid.period - 1]
            self._shares.append(Shares(paid.origin, paid.period, paid.column, share))
        if len(band.lot):
            self._add_orders(self._outlets())

    def leaves_the_band(self, solution: Array) -> bool:
        return bool((solution[self._far_supply] > 1e-9).any())

    def deliveries(self, solution: Array) -> Cells:
        """Return the deliveries within the band, scaled to meet each demand that they serve."""
        origin, period, column, most = map(np.concatenate, zip(*self._shares, strict=True))
        share = solution[column] * most
        used = solution[column] > 1e-13
        keys, inverse = np.unique([origin[used], period[used]], axis=1, return_inverse=True)
        origin, period = keys
        share = np.bincount(inverse.ravel(), share[used])
        share = share / totals(period, share, self._instance.n)[period - 1]
        return Cells(origin, period, share * self._instance.demand[period - 1])

    def _outlets(self) -> _Outlets:
        """Return the demands of the band, and then the entrance of each chain that is needed."""
        band, n = self._band, self._instance.n
        demands = self._served[band.period]
        outlets = [_Outlets(band.usable, band.made, band.carry, demands, np.ones_like(band.made))]
        total = self._instance.demand.sum()
        ones = np.ones(len(band.lot))
        if band.far_made.any():
            chain = self._add_chain(np.zeros(n), band.least_holding, step=1)
            entrance = chain[np.minimum(band.lot + band.reach.ahead + 1, n - 1)]
            made, carry = total * band.far_made, total * band.far_carry
            outlets.append(_Outlets(made > 0, made, carry, entrance, n * ones))
        if (band.far_wait < np.inf).any():
            chain = self._add_chain(band.far_wait, band.least_backlog, step=-1)
            period = band.lot - band.reach.behind - 1
            entrance = chain[np.maximum(period, 0)]
            outlets.append(_Outlets(period >= 0, total * ones, 0 * ones, entrance, n * ones))
        return _Outlets(*map(np.column_stack, zip(*outlets, strict=True)))

    def _add_chain(self, exit_cost: Array, rate: float, step: int) -> Array:
        """Add a row for each period, from which goods serve its demand or move on by `step`.

        Goods in a chain are counted in units of the mean demand.
        """
        model, demand, n = self.model, self._instance.demand, self._instance.n
        chain, unit = model.rows(n, lower=0), demand.mean()
        source = np.arange(n - 1) if step > 0 else np.arange(1, n)
        moved = model.columns(np.full(n - 1, rate * unit), upper=n)
        model.enter(chain[source], moved, -1)
        model.enter(chain[source + step], moved, 1)
        period = np.flatnonzero((demand > 0) & (exit_cost < np.inf))
        share = model.columns(exit_cost[period] * demand[period])
        model.enter(chain[period], share, -demand[period] / unit)
        model.enter(self._served[period], share, 1)
        self._far_supply = np.append(self._far_supply, share)
        return chain

    def _add_orders(self, outlets: _Outlets) -> None:
        model, curves = self.model, self._instance.curves
        kind = self._instance.kind[self._band.lot]
        capacity = np.array([curve.capacity for curve in curves])[kind]
        freight = np.array([curve.freight for curve in curves])[kind]
        fewest_loads = np.array([curve.fewest_loads for curve in curves])[kind]
        loads = outlets.made / capacity[:, None]
        table = _segment_table(curves)[kind]
        one_segment = model.rows(len(kind), upper=1)
        trucks = Trucks(model, freight, fewest_loads, loads.sum(axis=1), self._budget)
        for segments in table.T:
            most = self._largest_shares(segments, outlets, loads * freight[:, None])
            pick, share = self._add_segment(segments, outlets, most)
            model.enter(one_segment[:, None], pick, 1)
            trucks.carry(pick, share, most * loads)
            self._record(share, most)

    def _largest_shares(self, segments: Array, outlets: _Outlets, freight: Array) -> Array:
        """Return the share of each outlet that fits each lot's segment and the budget, or 0."""
        start, end, intercept, slope = (segments[name][:, None] for name in Segment._fields)
        times_too_much = [
            (outlets.carry + freight) / self._budget,
            slope * outlets.made / (self._budget + slope * start),
            outlets.made / end,
        ]
        most = 1 / np.max(times_too_much, axis=0, initial=1)
        is_affordable = intercept + slope * start <= self._budget
        return np.where(outlets.usable & is_affordable & (most > _NEGLIGIBLE), most, 0)

    def _add_segment(self, segments: Array, outlets: _Outlets, most: Array) -> tuple[Array, Array]:
        """Add one segment of each lot's tariff, and return its binaries and its shares."""
        model, made, has_share = self.model, most * outlets.made, most > 0
        start, end, intercept, slope = (segments[name][:, None] for name in Segment._fields)
        has_segment = np.count_nonzero(has_share, axis=1, keepdims=True) > 0
        is_break = has_segment & (made.max(axis=1, keepdims=True) < MAX_RATIO * start)

        # Picking a segment pays for the units up to its break. With no break, the shares pay.
        pick_cost = intercept + np.where(is_break, slope * start, 0)
        share_cost = most * outlets.carry + np.where(is_break, 0, slope * made)
        pick = model.columns_where(has_segment, pick_cost, integer=True)
        share = model.columns_where(has_share, share_cost)

        # A share serves its outlet, and only if its segment is picked.
        model.enter(outlets.row, share, most * outlets.supply)
        links = model.rows(int(has_share.sum()), upper=0)
        model.enter(links, share[has_share], 1)
        model.enter(links, np.broadcast_to(pick, share.shape)[has_share], -1)

        # The units beyond the break are bought in a column of their own.
        up_to_break = self._add_size_rows(is_break[:, 0], start, pick, share, made)
        price = (slope * start)[is_break]
        unit = 1 / np.maximum(price / self._budget, 1)
        model.enter(up_to_break, model.columns(unit * price, upper=np.inf), -unit)

        # No order goes beyond the end of its segment.
        can_overfill = has_segment & (end < made.sum(axis=1, keepdims=True))
        self._add_size_rows(can_overfill[:, 0], end, pick, share, made)
        return pick, share

    def _add_size_rows(
        self, lots: Array, size: Array, pick: Array, share: Array, made: Array
    ) -> Array:
        """Add the row "the order is at most `size` if picked" for the lots of a mask."""
        rows = self.model.rows(int(lots.sum()), upper=0)
        self.model.enter(rows[:, None], pick[lots], -1)
        self.model.enter(rows[:, None], share[lots], made[lots] / size[lots])
        return rows

    def _record(self, share: Array, most: Array) -> None:
        """Remember the shares that are deliveries. The others enter a chain."""
        band = self._band
        near = np.nonzero(share[:, : band.reach.width] >= 0)
        origin, period = band.lot[near[0]] + 1, band.period[near] + 1
        self._shares.append(Shares(origin, period, share[near], most[near]))


def most_segments(instance: Instance) -> int:
    """Return the most binaries that one lot needs."""
    return max((len(_segments(curve)) for curve in instance.curves), default=1)


def _segment_table(curves: list[Curve]) -> Array:
    """Return a row of segments for each curve, padded with segments that no plan can afford."""
    each = [_segments(curve) for curve in curves]
    count = max(map(len, each))
    padding = Segment(start=0, end=np.inf, intercept=np.inf, slope=0)
    return np.array([own + [padding] * (count - len(own)) for own in each], dtype=SEGMENT)


def _segments(curve: Curve) -> list[Segment]:
    """Return segments whose least cost is the curve's, if a small order pays for the start."""
    if curve.is_concave:  # It is the least of its lines, at any size.
        return [s._replace(start=0, end=np.inf) for s in curve.segments]
    # A flat stretch costs what the next segment does at its start.
    sloping = [s for s in curve.segments[:-1] if s.slope > 0] + [curve.segments[-1]]
    segments = []
    for index, segment in enumerate(sloping):
        if any(later.slope > segment.slope for later in sloping[index + 1 :]):
            segments.append(segment)
        else:
            segments.append(segment._replace(end=np.inf))
    return segments

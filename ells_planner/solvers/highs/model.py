"""BP as a facility-location model.

A binary picks the linear piece of a period's tariff, and a share in [0, 1] says how much of a
demand that piece serves. Each share is bounded by its own binary, so the bounds are tight.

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
from ells_planner.solvers.paid_lots.netting import paid_arcs

MAX_RATIO = 1e6
"""The most trucks that are counted one by one, and the most times that an order may hold a break.

HiGHS proves false bounds with numbers much larger. Beyond this, part of a truck may be bought,
and the break is ignored. Either understates a cost by about a millionth of the plan's at most.
"""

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
        self.fixed_cost = 0.0
        """What the paid lots cost if none of them is used."""
        has_demand = instance.demand > 0
        self._served = self.model.rows(instance.n, has_demand, has_demand)
        self._add_paid_lots()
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

    def _add_paid_lots(self) -> None:
        model = self.model
        for i, lot in paid_arcs(self._instance).items():
            used = lot.made / self._instance.paid[i]
            most = 1 / np.maximum(used, 1)
            share = model.columns(most * lot.cost)
            model.at_most(1, (most * used, share))
            model.enter(self._served[lot.period - 1], share, most)
            self._shares.append(Shares(np.full(len(share), i), lot.period, share, most))
            self.fixed_cost += lot.idle_cost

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
        table = _piece_table(curves)[kind]
        one_piece = model.rows(len(kind), upper=1)
        trucks = _Trucks(model, freight, fewest_loads, loads.sum(axis=1), self._budget)
        for pieces in table.T:
            pick, share, most = self._add_piece(pieces, outlets, loads * freight[:, None])
            lot = np.flatnonzero(pick >= 0)
            model.enter(one_piece[lot], pick[lot], 1)
            trucks.carry(pick, share, most * loads)

    def _add_piece(self, pieces: Array, outlets: _Outlets, freight: Array) -> tuple[Array, ...]:
        """Add one linear piece of each lot's tariff.

        Return its binary by lot, and by lot and outlet its share and what that counts in. A column
        of −1 is none.
        """
        model, made = self.model, outlets.made
        start, end, intercept, slope = (pieces[name][:, None] for name in Segment._fields)
        at_start = intercept + slope * start
        # How many times over each outlet would break the budget, or overfill the piece.
        too_dear = (outlets.carry + freight) / self._budget
        too_many = np.maximum(slope * made / (self._budget + slope * start), made / end)
        most = 1 / np.maximum(np.maximum(too_dear, too_many), 1)
        keep = outlets.usable & (most > _NEGLIGIBLE) & (at_start <= self._budget)
        most = np.where(keep, most, 0)
        made = most * made
        lot, outlet = np.nonzero(keep)
        has_piece = keep.any(axis=1)
        # A piece that starts at a break is billed for that many units at least.
        is_billed = has_piece & (made.max(axis=1) < MAX_RATIO * start[:, 0])

        pick = np.full(len(pieces), -1)
        pick_cost = np.where(is_billed, at_start[:, 0], intercept[:, 0])
        pick[has_piece] = model.columns(pick_cost[has_piece], integer=True)
        share = np.full(keep.shape, -1)
        share_cost = most * outlets.carry + np.where(is_billed[:, None], 0, slope * made)
        share[keep] = model.columns(share_cost[keep])
        links = model.rows(len(lot), upper=0)
        model.enter(links, share[keep], 1)
        model.enter(links, pick[lot], -1)
        model.enter(outlets.row[keep], share[keep], (most * outlets.supply)[keep])

        beyond = self._add_size_rows(is_billed, start[:, 0], pick, share, made)
        price = (slope * start)[is_billed, 0]
        unit = 1 / np.maximum(price / self._budget, 1)
        model.enter(beyond, model.columns(unit * price, upper=np.inf), -unit)
        can_overfill = has_piece & (end[:, 0] < made.sum(axis=1))
        self._add_size_rows(can_overfill, end[:, 0], pick, share, made)

        band = self._band
        is_near = outlet < band.reach.width
        near = lot[is_near], outlet[is_near]
        origin, period = band.lot[lot[is_near]] + 1, band.period[near] + 1
        self._shares.append(Shares(origin, period, share[near], most[near]))
        return pick, share, most

    def _add_size_rows(
        self, lots: Array, size: Array, pick: Array, share: Array, made: Array
    ) -> Array:
        """Add the row "the order is at most `size` if picked" for the lots of a mask."""
        rows = self.model.rows(int(lots.sum()), upper=0)
        self.model.enter(rows, pick[lots], -1)
        _enter_table(self.model, rows, share[lots], made[lots] / size[lots, None])
        return rows


class _Trucks:
    """For each lot that pays freight, a number of trucks that holds its order and its minimum."""

    def __init__(
        self, model: Model, freight: Array, fewest: Array, largest: Array, budget: float
    ) -> None:
        self._model, self._lots = model, freight > 0
        freight, self._fewest = freight[self._lots], fewest[self._lots]
        most = np.ceil(np.minimum(np.maximum(largest[self._lots], self._fewest), budget / freight))
        is_counted = most <= MAX_RATIO
        self._unit = np.where(is_counted, 1, most)
        trucks = model.columns(freight * self._unit, most / self._unit, integer=is_counted)
        self._holds_order = model.rows(len(trucks), upper=0)
        self._holds_minimum = model.rows(len(trucks), upper=0)
        model.enter(self._holds_order, trucks, -1)
        model.enter(self._holds_minimum, trucks, -1)

    def carry(self, pick: Array, share: Array, loads: Array) -> None:
        """Add one piece of the tariff, with its columns and their loads by lot and outlet."""
        lots, unit = self._lots, self._unit[:, None]
        _enter_table(self._model, self._holds_order, share[lots], loads[lots] / unit)
        fewest = self._fewest[:, None] / unit
        _enter_table(self._model, self._holds_minimum, pick[lots, None], fewest)


def _enter_table(model: Model, rows: Array, columns: Array, values: Array) -> None:
    """Enter a table of coefficients with a line for each row. A column of −1 is none."""
    line, place = np.nonzero(columns >= 0)
    model.enter(rows[line], columns[line, place], values[line, place])


def most_pieces(instance: Instance) -> int:
    """Return the most binaries that one lot needs."""
    return max((len(_pieces(curve)) for curve in instance.curves), default=1)


def _piece_table(curves: list[Curve]) -> Array:
    """Return a row of pieces for each curve, padded with pieces that no plan can afford."""
    each = [_pieces(curve) for curve in curves]
    count = max(map(len, each))
    padding = Segment(start=0, end=np.inf, intercept=np.inf, slope=0)
    return np.array([own + [padding] * (count - len(own)) for own in each], dtype=SEGMENT)


def _pieces(curve: Curve) -> list[Segment]:
    """Return pieces whose least cost is the curve's, if a small order pays for a piece's start."""
    if curve.is_concave:  # It is the least of its lines, at any size.
        return [s._replace(start=0, end=np.inf) for s in curve.segments]
    # A flat stretch costs what the next piece does at its start.
    sloping = [s for s in curve.segments[:-1] if s.slope > 0] + [curve.segments[-1]]
    pieces = []
    for index, segment in enumerate(sloping):
        if any(later.slope > segment.slope for later in sloping[index + 1 :]):
            pieces.append(segment)
        else:
            pieces.append(segment._replace(end=np.inf))
    return pieces

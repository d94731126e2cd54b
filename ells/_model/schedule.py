"""A plan read lot by lot: when to order, how much, and what becomes of it."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ells._model.cells import Cells
from ells._model.numbers import Array, Number
from ells._model.tariffs import Tariff

if TYPE_CHECKING:
    from ells._model.plan import Plan


class Order(NamedTuple):
    """One row of :attr:`Plan.schedule`, in floats. Periods count from 1.

    Attributes
    ----------
    placed, arrives
        The period in which to place the order, and the one in which it arrives.
    quantity
        The units that go into stock.
    paid_for
        The units paid for: more than `quantity` below a minimum or just below a price break.
    loads
        The trucks or case packs that it needs, or 0 if its tariff has none.
    covers_from, covers_to
        The first and the last period whose demand it serves, wholly or in part.
    waste, late
        Its units that spoil, and those that serve the demand of an earlier period.
    cost
        What the order costs to buy, without holding and backlog.
    """

    placed: int
    arrives: int
    quantity: float
    paid_for: float
    loads: int
    covers_from: int
    covers_to: int
    waste: float
    late: float
    cost: float


def orders(plan: "Plan") -> tuple[Order, ...]:
    problem, arrives = plan.problem, np.flatnonzero(plan.orders != 0) + 1
    x = plan.orders[arrives - 1]
    paid_for = x + plan.surplus[arrives - 1]
    if isinstance(problem.production, Tariff) and not problem.is_exact:
        costs, loads = problem.production(x), np.zeros(len(x), int)
        loads[:] = _loads(problem.production, paid_for)
    else:
        loads = np.array(list(map(_loads, map(problem.tariff, arrives.tolist()), paid_for)), int)
        costs = np.array(list(map(problem.production_cost, arrives.tolist(), x.tolist())), float)
    columns = (x.astype(float), paid_for.astype(float), loads, *_fates(plan, arrives), costs)
    placed = arrives - problem.lead_time
    return tuple(map(Order, *(column.tolist() for column in (placed, arrives, *columns))))


def _loads(tariff: object, quantity: Number) -> Number:
    return tariff.truck.loads(quantity) if isinstance(tariff, Tariff) and tariff.truck else 0


def paid_lots(plan: "Plan") -> list[Order]:
    """Return opening stock and receipts as rows that arrive at their origin and cost nothing."""
    problem, rows = plan.problem, []
    fates = _fates(plan, np.array(list(problem._paid_lots), int))
    for k, (i, quantity) in enumerate(problem._paid_lots.items()):
        start, end, waste, late = (column.item(k) for column in fates)
        waste = float(quantity) if problem._has_expired(i) else waste
        rows.append(Order(0, i, float(quantity), float(quantity), 0, start, end, waste, late, 0.0))
    return rows


def _fates(plan: "Plan", lots: Array) -> tuple[Array, Array, Array, Array]:
    """Return each lot's first and last period served (0 for none), its waste and its late units."""
    M, I = plan.deliveries, plan.stock

    def by_lot(cells: Cells, values: Array, combine: np.ufunc, start: float) -> Array:
        result, ours = np.full(len(lots), start), np.isin(cells.origin, lots)
        at = np.searchsorted(lots, cells.origin[ours])
        combine.at(result, at, values[ours].astype(result.dtype))
        return result

    last = by_lot(M, M.period, np.maximum, 0)
    return (
        np.minimum(by_lot(M, M.period, np.minimum, plan.problem.n), last),
        last,
        by_lot(I, I.quantity * plan.problem.loss_rate(I.origin, I.period), np.add, 0.0),
        by_lot(M, M.quantity * (M.origin > M.period), np.add, 0.0),
    )

"""A plan read lot by lot: when to order, how much, and what becomes of it."""

from typing import NamedTuple

import numpy as np

from ells._model.cells import Cells, select, totals
from ells._model.numbers import Array, Number, signs, smaller
from ells._model.problem import Problem, has_expired, paid_lots, stocks_all_it_buys
from ells._model.tariffs import Tariff


class Order(NamedTuple):
    """One row of :attr:`Plan.schedule`, in floats. Periods count from 1.

    Attributes
    ----------
    placed, arrives
        The period in which to place the order, and the one in which it arrives.
    quantity
        The units that go into stock. With `pack` or `min_order`, this is the order to send.
    paid_for
        The units paid for: more than `quantity` below a minimum or just below a price break.
    loads
        The trucks that it needs, or else its packs, or 0 if there are neither.
    covers_from, covers_to
        The first and the last period whose demand it serves, wholly or in part, or 0 for none.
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


class Flows(NamedTuple):
    """The paper's M and I for some of the lots."""

    deliveries: Cells
    stock: Cells


def split(problem: Problem, x: Array, M: Cells, I: Cells) -> tuple[Flows, Flows]:
    """Return the flows of paid lots and of new orders. Arriving together, a receipt goes first."""
    lots = paid_lots(problem)
    if not lots:
        nothing = Cells(M.origin[:0], M.period[:0], M.quantity[:0])
        return Flows(nothing, nothing), Flows(M, I)
    paid_M = M.quantity * np.isin(M.origin, list(lots)).astype(int)
    paid_I = I.quantity * np.isin(I.origin, list(lots)).astype(int)
    for i, left in lots.items():
        if i < 1 or x[i - 1] == 0:
            continue
        for row in np.flatnonzero((M.origin == i) & (M.period < i)):
            paid_M[row] = smaller(M.quantity[row], left)
            left = left - paid_M[row]
        sends = {M.period[row]: row for row in np.flatnonzero(M.origin == i)}
        holds = {I.period[row]: row for row in np.flatnonzero(I.origin == i)}
        for t in range(i, max([i, *sends, *holds]) + 1):
            if t in sends:
                paid_M[sends[t]] = smaller(M.quantity[sends[t]], left)
                left = left - paid_M[sends[t]]
            if t in holds:
                paid_I[holds[t]] = smaller(I.quantity[holds[t]], left)
            left = left * (1 - problem.loss_rate(i, t))
    paid = Flows(_part(M, paid_M), _part(I, paid_I))
    return paid, Flows(_part(M, M.quantity - paid_M), _part(I, I.quantity - paid_I))


def _part(table: Cells, quantity: Array) -> Cells:
    is_left = signs(quantity - table.quantity / 10**12) > 0  # Less is rounding.
    return select(Cells(table.origin, table.period, quantity), is_left)


def left_at_end(problem: Problem, I: Cells) -> Cells:
    """Return what is left of each lot after the loss of the last period."""
    last = select(I, I.period == problem.n)
    kept = 1 - problem.loss_rate(last.origin, last.period)
    return Cells(last.origin, last.period, last.quantity * kept)


def order_columns(
    problem: Problem, x: Array, surplus: Array, M: Cells, I: Cells
) -> dict[str, Array]:
    """Return each field of :class:`Order` as an array, with an entry for each new order."""
    (ordering,) = (x != 0).nonzero()
    arrives, quantity = ordering + 1, x[ordering]
    paid_for = quantity + surplus[ordering]
    _, new = split(problem, x, M, I)
    loads, cost = np.zeros(len(arrives), np.int64), np.zeros(len(arrives))
    in_one_call = not problem.is_exact and not stocks_all_it_buys(problem)
    if in_one_call and isinstance(problem.production, Tariff):
        loads[:] = _loads(problem, problem.production, paid_for)
        cost[:] = problem.production(quantity)
    else:
        for k, t in enumerate(arrives.tolist()):
            loads[k] = _loads(problem, problem.tariff(t), paid_for[k])
            cost[k] = problem.production_cost(t, quantity.item(k))
    return {
        "placed": arrives - problem.lead_time,
        "arrives": arrives,
        "quantity": quantity.astype(float),
        "paid_for": paid_for.astype(float),
        "loads": loads,
        "cost": cost,
        **_fates(problem, new, arrives),
    }


def paid_orders(problem: Problem, paid: Flows) -> list[Order]:
    """Return opening stock and receipts as rows that arrive at their origin and cost nothing."""
    lots = paid_lots(problem)
    fates = _fates(problem, paid, np.array(list(lots), int))
    rows = []
    for k, (origin, quantity) in enumerate(lots.items()):
        fate = {name: values.item(k) for name, values in fates.items()}
        units = float(quantity)
        if has_expired(problem, origin):
            fate["waste"] = units
        rows.append(Order(0, origin, units, paid_for=units, loads=0, cost=0.0, **fate))
    return rows


def _loads(problem: Problem, tariff: object, quantity: Number) -> Number:
    if isinstance(tariff, Tariff) and tariff.truck:
        return tariff.truck.loads(quantity)
    if problem.pack is not None:
        return round(float(quantity / problem.pack))
    return 0


def _fates(problem: Problem, flows: Flows, lots: Array) -> dict[str, Array]:
    """Follow the sorted `lots`, which are all that the flows hold. The deliveries are in order."""
    M, I = flows
    start, end = M.origin.searchsorted(lots), M.origin.searchsorted(lots, side="right")
    serves = start < end
    covers_from, covers_to = np.zeros((2, len(lots)), np.int64)
    covers_from[serves] = M.period[start[serves]]
    covers_to[serves] = M.period[end[serves] - 1]
    spoiled = I.quantity * problem.loss_rate(I.origin, I.period)
    late = select(M, M.origin > M.period)
    return {
        "covers_from": covers_from,
        "covers_to": covers_to,
        "waste": totals(lots.searchsorted(I.origin) + 1, spoiled.astype(float), len(lots)),
        "late": totals(lots.searchsorted(late.origin) + 1, late.quantity.astype(float), len(lots)),
    }

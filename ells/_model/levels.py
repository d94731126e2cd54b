"""The stock I and the backlog Z that a set of deliveries implies."""

import numpy as np

from ells._errors import InfeasibleError
from ells._model.cells import Cells, cells, in_order, select
from ells._model.numbers import Array, Number, first_true, less
from ells._model.problem import Problem, has_expired

TOLERANCE = 1e-9
"""In floats, a balance may be out by this share of its own size."""


def stock(problem: Problem, M: Cells) -> Cells:
    """Return I for new orders: (2) read backwards, I_it = (I_i,t+1 + M_i,t+1) / (1 − α_it)."""
    i, t, leaving, last = _spread(select(M, M.period > M.origin))
    kept = 1 - problem.loss_rate(i, t)
    c = first_true(kept == 0)
    if c is not None:
        raise InfeasibleError(
            f"constraint (2): lot {i[c]} is gone after period {t[c]}, yet it serves a later period"
        )
    return Cells(i, t, _accumulate(leaving, kept, last))


def backlog(M: Cells) -> Cells:
    """Return Z: (3) read backwards, Z_kt = Z_k,t+1 + M_t+1,k."""
    late = select(M, M.origin > M.period)
    if not len(late):
        return late
    k, t, leaving, last = _spread(in_order(Cells(late.period, late.origin, late.quantity)))
    return Cells(k, t, _accumulate(leaving, np.ones_like(leaving), last))


def paid_stock(problem: Problem, lots: dict[int, Number], M: Cells) -> Cells:
    """Return I for opening stock and receipts: (2) read forwards from the quantities in `lots`."""
    I: dict[tuple[int, int], Number] = {}
    for i in sorted({*lots, *M.origin.tolist()}):
        quantity = 0 if has_expired(problem, i) else lots.get(i, 0)
        slack = 0 if problem.is_exact else TOLERANCE * quantity
        lot, first = select(M, M.origin == i), max(i, 1)
        last = int(lot.period.max(initial=0))
        level = quantity - lot.quantity[lot.period < first].sum()
        for t in range(first, problem.n + 1):
            level -= lot.get((i, t), 0)
            if less(level, -slack):
                name = f"the receipt of period {i}" if i > 0 else f"the opening stock of age {-i}"
                raise InfeasibleError(
                    f"constraint (5): {name} is {-level} units short in period {t}"
                )
            if less(slack / 1000, level):
                I[i, t] = level
            elif t >= last:
                break
            kept = 1 - problem.loss_rate(i, t)
            level = level * kept
            if not problem.is_exact:
                slack = slack * kept
    return cells(I, M.quantity.dtype)


def _spread(flows: Cells) -> tuple[Array, Array, Array, Array]:
    """Lay out, origin by origin, the periods from the origin to the one before its last flow.

    Return each cell's origin and period, the flow of the period after it, and whether it is
    the last cell of its origin.
    """
    origin, period = flows.origin, flows.period
    is_last = np.ones(len(origin), dtype=bool)  # Of the flows of its origin.
    is_last[:-1] = origin[1:] != origin[:-1]
    span = period - origin
    if span.take(is_last.nonzero()[0]).sum() == len(span):  # No origin skips a period.
        return origin, period - 1, flows.quantity, is_last
    # Each flow gets the cells since the flow before it from the same origin.
    length = span.astype(np.intp)
    length[1:] -= np.where(is_last[:-1], 0, span[:-1])
    end = np.cumsum(length)
    leaving = np.zeros(end[-1], dtype=flows.quantity.dtype)
    last = np.zeros(end[-1], dtype=bool)
    leaving[end - 1], last[end - 1] = flows.quantity, is_last
    cell_period = np.arange(end[-1]) + np.repeat(period - end, length)
    return np.repeat(origin, length), cell_period, leaving, last


def _accumulate(leaving: Array, kept: Array, last: Array) -> Array:
    """Return the level of each cell that `_spread` lays out, from each origin's last backwards."""
    levels = []
    level = 0
    backwards = (column[::-1].tolist() for column in (leaving, kept, last))
    for flow, share, is_last in zip(*backwards, strict=True):
        needed = flow if is_last else flow + level
        level = needed / share
        levels.append(level)
    return np.array(levels[::-1], dtype=leaving.dtype)

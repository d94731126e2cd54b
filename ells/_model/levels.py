"""The stock I and the backlog Z that a set of deliveries implies."""

import sys
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ells._errors import InfeasibleError
from ells._model.cells import Cells, cells
from ells._model.numbers import Array, Number, less, read_only, sign
from ells._model.problem import Problem

TOLERANCE = 1e-9
"""In floats, a balance may be out by this share of its own size."""

_COMPILE_FROM = 20_000


def stock(problem: Problem, M: Cells) -> Cells:
    """Return I for new orders: (2) read backwards, I_it = (I_i,t+1 + M_i,t+1) / (1 − α_it)."""
    i, t, leaving, last = _spread(M._where(M.period > M.origin))
    kept = 1 - problem.loss_rate(i, t)
    for c in np.flatnonzero(kept == 0)[:1]:
        raise InfeasibleError(
            f"constraint (2): lot {i[c]} is gone after period {t[c]}, yet it serves a later period"
        )
    return Cells(i, t, _accumulate(leaving, kept, last))


def backlog(M: Cells) -> Cells:
    """Return Z: (3) read backwards, Z_kt = Z_k,t+1 + M_t+1,k."""
    late = M._where(M.origin > M.period)
    k, t, leaving, last = _spread(Cells(late.period, late.origin, late.quantity)._sorted())
    return Cells(k, t, _accumulate(leaving, np.ones_like(leaving), last))


def paid_stock(problem: Problem, M: Cells) -> Cells:
    """Return I for opening stock and receipts: (2) read forwards from the quantity given."""
    I: dict[tuple[int, int], Number] = {}
    for i in sorted({*problem._paid_lots, *M.origin.tolist()}):
        quantity = 0 if problem._has_expired(i) else problem._paid_lots.get(i, 0)
        slack = 0 if problem.is_exact else TOLERANCE * quantity
        lot, first = M._where(M.origin == i), max(i, 1)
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
            level, slack = level * kept, slack * kept if sign(slack) else 0
    return cells(I, M.quantity.dtype)


def _spread(flows: Cells) -> tuple[Array, Array, Array, Array]:
    """Lay out, origin by origin, the periods from the origin to the one before its last flow.

    Return each cell's origin and period, the flow of the period after it, and whether it is
    the last cell of its origin.
    """
    origin, period = flows.origin, flows.period
    first = np.ones(len(origin) + 1, dtype=bool)
    first[1:-1] = origin[1:] != origin[:-1]
    length = period - origin
    if length.take(first[1:].nonzero()[0]).sum() == len(length):  # No origin skips a period.
        return origin, period - 1, flows.quantity, first[1:]
    length[1:] -= length[:-1] * ~first[1:-1]
    end = np.cumsum(length)
    leaving = np.zeros(end[-1], dtype=flows.quantity.dtype)
    last = np.zeros(end[-1], dtype=bool)
    leaving[end - 1], last[end - 1] = flows.quantity, first[1:]
    cell_period = np.arange(end[-1]) + np.repeat(period - end, length)
    return np.repeat(origin, length), cell_period, leaving, last


def _recur(leaving: Any, kept: Any, last: Any, level: Any) -> None:
    for c in range(len(level) - 1, -1, -1):
        level[c] = (leaving[c] if last[c] else leaving[c] + level[c + 1]) / kept[c]


@cache
def _compiled_recur() -> Callable[..., None]:
    from ells._jit import kernel

    return kernel(_recur)


def _accumulate(leaving: Array, kept: Array, last: Array) -> Array:
    """Run the recurrence: as Python on exact numbers, compiled on floats if that pays."""
    loaded = "ells._jit" in sys.modules
    if leaving.dtype == object or len(leaving) < (100 if loaded else _COMPILE_FROM):
        levels = leaving.tolist()
        _recur(leaving.tolist(), kept.tolist(), last.tolist(), levels)
        return np.array(levels, dtype=leaving.dtype)
    level = np.empty_like(leaving)
    _compiled_recur()(read_only(leaving), kept, last, level)
    return level

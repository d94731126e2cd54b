"""What a plan says of input that may not mean what its author meant."""

import numpy as np

from ells._model.cells import Cells
from ells._model.display import figure
from ells._model.grouping import distinct_tariffs
from ells._model.numbers import Array
from ells._model.ordering.constraints import excused
from ells._model.problem import Problem
from ells._model.rates import is_linear, stored
from ells._model.reuse import remembered
from ells._model.tariffs import Tariff

_EXCUSES = {
    "safety_stock": "Stock dips to {} in period {}, below the safety stock of {}, "
    "before any new order can arrive.",
    "max_stock": "Goods that are paid for already take the stock to {} in period {}, "
    "above the max_stock of {}.",
}
_DROPPED = {
    "minimum": "{} units are paid for to reach the tariff's minimum, and dropped. "
    "If they arrive, give min_order, which keeps them in stock.",
    "break": "{} units are paid for to reach a price break, and dropped. "
    "If they arrive, give min_order or pack, which keep them in stock.",
    "load": "Room for {} units is paid for in loads that stay part empty. "
    "If a load is a full case of goods, give pack, which keeps them in stock.",
}


def on_ignored_keys(problem: Problem) -> str:
    """Return a note if `max_delay` allows a wait that nothing prices, and otherwise ''."""
    if not problem.max_delay or not is_linear(problem.backlog):
        return ""
    if (stored(problem.backlog) != np.inf).any():
        return ""
    return (
        f"max_delay of {problem.max_delay} has no effect, as no demand may wait without a "
        "backlog cost; give backlog, which may be 0"
    )


def on_limits(problem: Problem, M: Cells, I: Cells) -> tuple[str, ...]:
    """Name the deepest dip and the largest excess that no order can help."""
    if problem.safety_stock is None and problem.max_stock is None:
        return ()
    return tuple(
        _EXCUSES[key].format(figure(float(stock)), period, figure(float(stated)))
        for key, period, stock, stated in excused(problem, M, I)
    )


def on_dropped_units(problem: Problem, x: Array, surplus: Array) -> tuple[str, ...]:
    """Say where orders x pay for units that never go into stock, and which key keeps them."""
    x, surplus = x.astype(float, copy=False), surplus.astype(float, copy=False)
    tariffs = remembered(problem, distinct_tariffs)
    dropped = dict.fromkeys(_DROPPED, 0.0)
    for kind, tariff in enumerate(tariffs.costs):
        if not isinstance(tariff, Tariff):
            continue
        if not (tariff.minimum or tariff.all_units or tariff.truck):
            continue
        periods = np.flatnonzero((tariffs.kind == kind) & (x > 0))
        paid_for = x[periods] + surplus[periods]
        reaches_a_break = paid_for > float(tariff.minimum) * (1 + 1e-9)
        dropped["break"] += surplus[periods][reaches_a_break].sum()
        dropped["minimum"] += surplus[periods][~reaches_a_break].sum()
        if tariff.truck and tariff.truck.cost and problem.pack is None:
            capacity = float(tariff.truck.capacity)
            room = -paid_for % capacity
            dropped["load"] += room[np.minimum(room, capacity - room) > 1e-9 * paid_for].sum()
    return tuple(_DROPPED[why].format(figure(units)) for why, units in dropped.items() if units)

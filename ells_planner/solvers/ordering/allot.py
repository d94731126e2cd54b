"""The cheapest deliveries for given orders, by a linear program.

Oldest first is not always cheapest: a leftover of an old lot spoils sooner, and is held for less.
"""

import numpy as np

from ells._model.numbers import Array
from ells._model.plan import Plan
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.common.linear import is_solved
from ells_planner.solvers.ordering import follow
from ells_planner.solvers.ordering.highs_flows import StockFlows, cell_count

_CELLS_A_SECOND = 50_000
"""A larger program would not be solved in the time, so it is not started."""


def cheapest(instance: Instance, orders: Array, scale: float, clock: Clock) -> Plan | None:
    """Return the best plan with these orders, which costs about `scale`, or None."""
    if cell_count(instance) > min(clock.left, 20) * _CELLS_A_SECOND:
        return None
    flows = StockFlows(instance, orders + instance.rules.received, np.zeros(instance.n, dtype=bool))
    if not flows.model.size:
        return None
    highs = flows.model.highs((scale or 1.0) / 1e6)
    highs.setOptionValue("time_limit", max(clock.left, 0.0))
    highs.run()
    if not is_solved(highs):
        return None
    solution = highs.getSolution()
    values = np.array(solution.col_value)

    # Stay among the cheapest solutions, and of those take the one that uses the oldest first.
    dearer = np.flatnonzero(np.array(solution.col_dual) > 1e-7).astype(np.int32)
    highs.changeColsBounds(len(dearer), dearer, values[dearer], values[dearer])
    binding = np.flatnonzero(abs(np.array(solution.row_dual)) > 1e-7)
    lp, levels = highs.getLp(), solution.row_value
    is_equation = np.array(lp.row_lower_) == np.array(lp.row_upper_)
    for row in binding[~is_equation[binding]].tolist():
        highs.changeRowBounds(row, levels[row], levels[row])
    columns = np.arange(flows.model.size, dtype=np.int32)
    highs.changeColsCost(len(columns), columns, flows.age_of_deliveries())
    highs.run()
    if is_solved(highs):
        values = np.array(highs.getSolution().col_value)
    return follow.checked(instance, flows.deliveries(values), orders)

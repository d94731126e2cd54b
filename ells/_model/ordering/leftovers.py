"""Pricing beyond the paper: lots may hold more than they deliver, and demand may go unserved.

A lot's stock is the paper's I, which its deliveries need, plus its spare units. Those stay, and
pay holding, until they spoil or the horizon ends.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from ells._errors import InfeasibleError
from ells._model import checks, levels, pricing
from ells._model.cells import Cells, cells, join, select, totals
from ells._model.frozen import convert
from ells._model.numbers import Amount, Array, ArrayLike, Number, read_only, signs, to_exact
from ells._model.ordering import constraints
from ells._model.ordering.constraints import first_excess
from ells._model.pricing import CostsWithLostSales, Deliveries, Priced
from ells._model.problem import Problem, has_ordering_rules, paid_lots

GivenOrders: TypeAlias = Sequence[Amount] | ArrayLike
"""The new order that arrives in each period."""


def price_plan(problem: Problem, deliveries: Deliveries, orders: GivenOrders | None) -> Priced:
    """Check and price any plan. One within the paper's model is left to the paper's pricing."""
    if not has_ordering_rules(problem):
        priced = pricing.price(problem, deliveries)
        if orders is not None:
            _check_same(problem, as_orders(problem, orders), priced.orders)
        return priced
    M = pricing.as_cells(problem, deliveries)
    pricing.check_demand(problem, M)
    arriving = select(M, M.origin > 0)
    I = levels.stock(problem, arriving)
    needed = pricing.orders_for(problem, arriving, I)
    received = receipts_by_period(problem)
    if orders is None:
        x = constraints.smallest_orders(problem, _excess(problem, needed, received))
    else:
        x = as_orders(problem, orders)
    constraints.check_orders(problem, x)
    _check_cover(problem, needed, x + received)
    I = _added(I, _spare_stock(problem, _excess(problem, x + received, needed)))
    opening = {i: quantity for i, quantity in paid_lots(problem).items() if i <= 0}
    I = join(levels.paid_stock(problem, opening, select(M, M.origin <= 0)), I)
    constraints.check_stock(problem, M, I)
    Z = levels.backlog(M)
    costs = pricing.costs_of(problem, x, I, Z)
    if problem.lost_sale is None:
        return Priced(M, read_only(x), I, Z, costs)
    lost_sale = problem.lost_sale * sum(lost_demand(problem, M).tolist())
    return Priced(M, read_only(x), I, Z, CostsWithLostSales(*costs, lost_sale))


def as_orders(problem: Problem, given: GivenOrders) -> Array:
    """Check one quantity a period, and return them in the problem's kind of number."""
    entries = checks.listed(given, "orders")
    checks.one_a_period(entries, "orders", problem.n)
    x = checks.series(entries, lambda t: f"orders, period {t + 1}")
    if problem.is_exact:
        return convert(x, to_exact)
    return x.astype(float)


def receipts_by_period(problem: Problem) -> Array:
    received = np.zeros_like(problem.demand)
    for receipt in problem.receipts:
        received[receipt.period - 1] += receipt.quantity
    return received


def lost_demand(problem: Problem, M: Cells) -> Array:
    """Return the units of each period's demand that no lot delivers."""
    if problem.lost_sale is None:
        return np.zeros_like(problem.demand)
    return _excess(problem, problem.demand, totals(M.period, M.quantity, problem.n))


def _excess(problem: Problem, larger: Array, smaller: Array) -> Array:
    """Return by how much one array exceeds another, with 0 for less and for rounding."""
    slack = 0 if problem.is_exact else levels.TOLERANCE * larger
    return np.where(signs(larger - smaller - slack) > 0, larger - smaller, 0 * larger)


def _check_same(problem: Problem, x: Array, needed: Array) -> None:
    _check_cover(problem, needed, x)
    t = first_excess(problem, x, needed, x)
    if t is not None:
        raise InfeasibleError(
            f"constraint (1): {x[t]} units arrive in period {t + 1}, but its deliveries need "
            f"{needed[t]}, and no rule of the problem keeps the rest; see replay"
        )


def _check_cover(problem: Problem, needed: Array, arrived: Array) -> None:
    t = first_excess(problem, needed, arrived, needed)
    if t is not None:
        raise InfeasibleError(
            f"constraint (1): {arrived[t]} units arrive in period {t + 1}, "
            f"but its deliveries need {needed[t]}"
        )


def _spare_stock(problem: Problem, spare: Array) -> Cells:
    """Return the stock of the units that each period's lot never delivers."""
    I: dict[tuple[int, int], Number] = {}
    for i in (np.flatnonzero(spare != 0) + 1).tolist():
        level = spare.item(i - 1)
        for t in range(i, problem.n + 1):
            I[i, t] = level
            level = level * (1 - problem.loss_rate(i, t))
            if level == 0:
                break
    return cells(I, spare.dtype)


def _added(first: Cells, second: Cells) -> Cells:
    both = join(first, second)
    keys, position = np.unique(
        both.origin.astype(np.int64) * 2**32 + both.period, return_inverse=True
    )
    sums = totals(position + 1, both.quantity, len(keys))
    return Cells(keys // 2**32, keys % 2**32, sums)

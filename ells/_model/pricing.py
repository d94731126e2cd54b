"""From deliveries M to the rest of a plan and its cost: constraints (1)–(5), on arrays."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from ells._errors import InfeasibleError
from ells._model import checks, levels
from ells._model.cells import Cells, cells, in_order, join, select, totals
from ells._model.numbers import Amount, Array, Number, first_true, read_only, signs, to_exact
from ells._model.problem import Problem, backlog_rate, paid_lots, stocks_all_it_buys
from ells._model.rates import rate_at
from ells._model.tariffs import Tariff

Deliveries: TypeAlias = Mapping[tuple[int, int], Amount]
"""The paper's M: the units that lot i delivers to the demand of period t, keyed by (i, t)."""


class Costs(NamedTuple):
    """A plan's cost by kind."""

    production: Number
    holding: Number
    backlog: Number

    @property
    def lost_sale(self) -> Number:
        return 0


class CostsWithLostSales(NamedTuple):
    """A plan's cost by kind, where demand may go unserved."""

    production: Number
    holding: Number
    backlog: Number
    lost_sale: Number


class Priced(NamedTuple):
    """The paper's M, x, I and Z, and what they cost."""

    deliveries: Cells
    orders: Array
    stock: Cells
    backlog: Cells
    costs: Costs | CostsWithLostSales


def price(problem: Problem, deliveries: Deliveries) -> Priced:
    """Derive x, I and Z from the deliveries, check every constraint and add up the costs."""
    M = as_cells(problem, deliveries)  # (5): M ≥ 0, so x, I and Z are too
    check_demand(problem, M)  # (4): d_t = Σ_i M_it
    paid = paid_lots(problem)
    is_paid = M.origin <= (problem.lead_time if paid else 0)
    new = select(M, ~is_paid) if is_paid.any() else M
    I = levels.stock(problem, new)  # (2)
    Z = levels.backlog(M)  # (3)
    x = orders_for(problem, new, I)  # (1)
    if paid or is_paid.any():
        I = join(levels.paid_stock(problem, paid, select(M, is_paid)), I)
    return Priced(M, read_only(x), I, Z, costs_of(problem, x, I, Z))


def costs_of(problem: Problem, x: Array, I: Cells, Z: Cells) -> Costs:
    return Costs(_production(problem, x), _holding(problem, I), _backlog(problem, Z))


def as_cells(problem: Problem, deliveries: Deliveries) -> Cells:
    """Check the range and the sign of each delivery, drop the zeros and sort the rest."""
    if isinstance(deliveries, Cells) and deliveries.quantity.dtype == problem.demand.dtype:
        M = deliveries
    else:
        M = _read(problem, deliveries)
    latest = max(M.origin.max(initial=0), M.period.max(initial=0))
    if not problem.is_exact and M.quantity.min(initial=1) > 0 and latest <= problem.n:
        return in_order(M)
    sign = signs(M.quantity)
    allowed = (sign >= 0) & (M.origin <= problem.n) & (M.period <= problem.n)
    bad = first_true(~allowed)
    if bad is not None:
        where = f"deliveries, from {M.origin[bad]} to period {M.period[bad]}"
        expected = f"a quantity ≥ 0 within periods 1 to {problem.n}"
        raise checks.refuse(where, expected, M.quantity.item(bad))
    return in_order(select(M, sign > 0))


def _read(problem: Problem, deliveries: Deliveries) -> Cells:
    to_number = to_exact if problem.is_exact else float
    entries = {}
    for (i, t), quantity in deliveries.items():
        where = f"deliveries, from {i} to period {t}"
        origin = checks.whole(i, where, least=-(10**9))
        period = checks.whole(t, where, least=1)
        entries[origin, period] = to_number(checks.number(quantity, where))
    return cells(entries, problem.demand.dtype)


def check_demand(problem: Problem, M: Cells) -> None:
    """Check that each demand is served in full, or with `lost_sale`, that none is sent more."""
    served, d = totals(M.period, M.quantity, problem.n), problem.demand
    if problem.lost_sale is None:
        differs = (served != d).nonzero()[0]
    else:
        differs = np.flatnonzero(signs(served - d) > 0)
    if not len(differs):
        return
    gap = served[differs] - d[differs]
    if problem.is_exact:
        wrong = differs[signs(gap) != 0]
    else:
        wrong = differs[abs(gap) > levels.TOLERANCE * d[differs]]
    if len(wrong):
        t = wrong[0]
        raise InfeasibleError(
            f"constraint (4): period {t + 1} has demand {d[t]} but is sent {served[t]}"
        )


def orders_for(problem: Problem, M: Cells, I: Cells) -> Array:
    """Return x_t = I_tt + Σ_{l≤t} M_tl."""
    at_once, first = (M.period <= M.origin).nonzero(), (I.period == I.origin).nonzero()
    lots = np.concatenate([M.origin[at_once], I.origin[first]])
    return totals(lots, np.concatenate([M.quantity[at_once], I.quantity[first]]), problem.n)


def _production(problem: Problem, x: Array) -> Number:
    """Return Σ C_t(x_t)."""
    periods = (x != 0).nonzero()[0] + 1
    all_open = len(periods) == 0 or periods[0] > problem.lead_time
    in_one_call = all_open and not problem.is_exact and not stocks_all_it_buys(problem)
    if in_one_call and isinstance(problem.production, Tariff):
        costs = np.asarray(problem.production(x[periods - 1]))
    else:
        each = [problem.production_cost(t, x.item(t - 1)) for t in periods.tolist()]
        costs = np.array(each, x.dtype)
    bad = first_true(costs == np.inf)
    if bad is not None:
        t = periods[bad]
        raise InfeasibleError(f"production: no order of {x[t - 1]} units can arrive in period {t}")
    return _total(costs)


def _holding(problem: Problem, I: Cells) -> Number:
    """Return Σ H_it(I_it)."""
    rates = rate_at(problem.holding, I.origin, I.period)
    return _carrying(I, rates, problem.holding_cost, "lot {} cannot be held through period {}")


def _backlog(problem: Problem, Z: Cells) -> Number:
    """Return Σ B_kt(Z_kt)."""
    if not len(Z):
        return _total(Z.quantity)
    rates = backlog_rate(problem, Z.origin, Z.period)
    return _carrying(Z, rates, problem.backlog_cost, "demand {} may not wait through period {}")


def _carrying(
    level: Cells, rates: Array, cost: Callable[[int, int, Number], Number], refusal: str
) -> Number:
    if rates.dtype == object:
        costs = np.array([cost(i, t, q) for (i, t), q in level.items()], level.quantity.dtype)
    else:
        costs = rates * level.quantity
    bad = first_true(costs == np.inf)
    if bad is not None:
        raise InfeasibleError(refusal.format(level.origin[bad], level.period[bad]))
    return _total(costs)


def _total(costs: Array) -> Number:
    if costs.dtype == object:
        return costs.sum()
    return float(costs.sum())

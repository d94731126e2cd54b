"""The one evaluator: from deliveries M to a checked and priced plan."""

from collections.abc import Callable, Mapping

import numpy as np

from ells._errors import InfeasibleError
from ells._model import checks, levels
from ells._model.cells import Cells, cells, totals
from ells._model.numbers import Array, Number, read_only, signs, to_exact
from ells._model.plan import Costs, Plan
from ells._model.problem import Problem
from ells._model.tariffs import Tariff


def evaluate(problem: Problem, deliveries: Mapping[tuple[int, int], Number]) -> Plan:
    """Derive x, I and Z from the deliveries, check constraints (1)–(5) and price the plan.

    Parameters
    ----------
    problem
        The instance. The plan is exact if the problem is.
    deliveries
        The paper's M: ``{(i, t): units of period t's demand that lot i delivers}``.
        Opening stock of age a is lot −a, so fresh opening stock is lot 0.

    Raises
    ------
    InfeasibleError
        The deliveries break a constraint. The message names it and the period.

    Examples
    --------
    >>> problem = Problem([10, 20], Tariff(setup=40, unit=1), holding=0.5, loss=0.2)
    >>> plan = evaluate(problem, {(1, 1): 10, (1, 2): 20})
    >>> plan.orders.tolist(), plan.cost
    ([35.0, 0.0], 87.5)
    """
    M = _as_cells(problem, deliveries)  # (5): M ≥ 0, so x, I and Z are too
    _check_demand(problem, M)  # (4): d_t = Σ_i M_it
    paid = M.origin <= problem.lead_time if problem._paid_lots else M.origin <= 0
    new = M._where(~paid) if paid.any() else M
    I = levels.stock(problem, new)  # (2)
    Z = levels.backlog(M)  # (3)
    at_once = new._where(new.period <= new.origin)._join(I._where(I.period == I.origin))
    x = totals(at_once.origin, at_once.quantity, problem.n)  # (1): x_t = I_tt + Σ_{l≤t} M_tl
    if problem._paid_lots or paid.any():
        I = levels.paid_stock(problem, M._where(paid))._join(I)
    costs = Costs(
        production=_total(_production(problem, x)),
        holding=_carrying(I, problem.holding._at, problem.holding_cost, "lot {} cannot be held"),
        backlog=_carrying(Z, problem._backlog_rate, problem.backlog_cost, "demand {} may not wait"),
    )
    return Plan(problem, M, read_only(x), I, Z, costs)


def _as_cells(problem: Problem, deliveries: Mapping[tuple[int, int], Number]) -> Cells:
    """Check the range and the sign of each delivery, drop the zeros and sort the rest."""
    dtype = problem.demand.dtype
    if isinstance(deliveries, Cells) and deliveries.quantity.dtype == dtype:
        M = deliveries
    else:
        to = to_exact if problem.is_exact else float
        entries = {}
        for (i, t), quantity in deliveries.items():
            where = f"deliveries, from {i} to period {t}"
            key = checks.whole(i, where, least=-(10**9)), checks.whole(t, where, least=1)
            entries[key] = to(checks.number(quantity, where))
        M = cells(entries, dtype)
    latest = max(M.origin.max(initial=0), M.period.max(initial=0))
    if not problem.is_exact and M.quantity.min(initial=1) > 0 and latest <= problem.n:
        return M._sorted()
    sign = signs(M.quantity)
    for c in np.flatnonzero(~(sign >= 0) | (np.maximum(M.origin, M.period) > problem.n))[:1]:
        where = f"deliveries, from {M.origin[c]} to period {M.period[c]}"
        expected = f"a quantity ≥ 0 within periods 1 to {problem.n}"
        raise checks.refuse(where, expected, M.quantity.item(c))
    return (M if sign.all() else M._where(sign > 0))._sorted()


def _check_demand(problem: Problem, M: Cells) -> None:
    served, d = totals(M.period, M.quantity, problem.n), problem.demand
    differs = np.flatnonzero(served != d)
    gap, allowed = served[differs] - d[differs], levels.TOLERANCE * d[differs]
    for t in differs[signs(gap) != 0 if problem.is_exact else abs(gap) > allowed][:1]:
        raise InfeasibleError(
            f"constraint (4): period {t + 1} has demand {d[t]} but is sent {served[t]}"
        )


def _production(problem: Problem, x: Array) -> Array:
    """Return the cost of each order."""
    periods = np.flatnonzero(x != 0) + 1
    tariff = problem.tariff(int(periods[0])) if len(periods) else None
    if tariff is problem.production and isinstance(tariff, Tariff) and not problem.is_exact:
        costs = tariff(x[periods - 1])
    else:
        each = [problem.production_cost(t, x.item(t - 1)) for t in periods.tolist()]
        costs = np.array(each, x.dtype)
    for t in periods[costs == np.inf][:1]:
        raise InfeasibleError(f"production: no order of {x[t - 1]} units can arrive in period {t}")
    return costs


def _carrying(
    level: Cells, rate: Callable[..., Array], cost: Callable[..., Number], refusal: str
) -> Number:
    """Return Σ H_it(I_it) or Σ B_kt(Z_kt)."""
    rates = rate(level.origin, level.period)
    if rates.dtype == object:
        costs = np.array([cost(i, t, q) for (i, t), q in level.items()], level.quantity.dtype)
    else:
        costs = rates * level.quantity
    for c in np.flatnonzero(costs == np.inf)[:1]:
        raise InfeasibleError(f"{refusal.format(level.origin[c])} through period {level.period[c]}")
    return _total(costs)


def _total(costs: Array) -> Number:
    return costs.sum() if costs.dtype == object else float(costs.sum())

"""Checks of what a caller passes in. Nothing here is mathematics."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from ells import InfeasibleError, InputError, Problem
from ells._model.checks import number as number
from ells._model.checks import refuse as refuse
from ells._model.checks import whole as whole
from ells._model.problem import rules_in
from ells.paper._numbers import Amount, Number, sign


def require_no_rules(problem: Problem) -> None:
    """Refuse a supplier's rules and a store's limits, such as packs or a safety stock."""
    keys = rules_in(problem)
    if keys:
        expected = "none, as the paper's model has no such rule (ells.solve plans with it)"
        raise refuse(keys[0], expected, np.asarray(getattr(problem, keys[0])).tolist())


def require_paper_model(problem: Problem) -> None:
    """Refuse a problem that has more in it than the paper's BP."""
    require_no_rules(problem)
    goods = [("initial_stock", lot.quantity) for lot in problem.initial_stock]
    for receipt in problem.receipts:
        goods.append((f"receipts, period {receipt.period}", receipt.quantity))
    for field, quantity in goods:
        if sign(quantity) > 0:
            raise InputError(f"{field}: the paper's model starts with no stock, got {quantity}")


def require_period(problem: Problem, period: int, where: str) -> None:
    if whole(period, where, least=1) > problem.n:
        raise refuse(where, f"a period from 1 to {problem.n}", period)


def require_deliveries(problem: Problem, M: Mapping[tuple[int, int], Amount]) -> None:
    """Refuse deliveries that lie outside the horizon or break constraint (4) or (5)."""
    require_paper_model(problem)
    served: list[Number] = [0] * problem.n
    for (i, t), quantity in M.items():
        where = f"deliveries, from {i} to period {t}"
        require_period(problem, i, where)
        require_period(problem, t, where)
        served[t - 1] += number(quantity, where)
    for t, d in enumerate(problem.demand.tolist(), 1):
        sent = served[t - 1]
        if not _equal(sent, d):
            raise InfeasibleError(f"constraint (4): period {t} has demand {d} but is sent {sent}")


def require_periods(problem: Problem, i: int, periods: Iterable[int]) -> None:
    """Refuse a lot or a demand outside the horizon. The DP's inner loop runs this."""
    require_paper_model(problem)
    horizon = range(1, problem.n + 1)
    for period in (i, *periods):
        if period not in horizon:
            raise refuse("period", f"a whole number from 1 to {problem.n}", period)


def _equal(a: Number, b: Number) -> bool:
    if isinstance(a, float) or isinstance(b, float):
        return math.isclose(a, b, rel_tol=1e-9)
    return sign(a - b) == 0

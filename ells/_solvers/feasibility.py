"""Whether any plan exists, and if not, the first period that cannot be served and why."""

from bisect import bisect_left

import numpy as np

from ells._errors import InfeasibleError
from ells._model.numbers import Array
from ells._model.problem import Problem
from ells._solvers import paid, reach


def out_of_reach(problem: Problem) -> Array:
    """Return the periods with demand that no new order can serve."""
    is_open = reach.open_periods(problem)
    if is_open.all():
        return np.empty(0, dtype=np.int64)
    closed = np.flatnonzero(~is_open & (problem.demand > 0))
    if not len(closed):
        return closed
    lasts = np.maximum.accumulate(np.where(is_open, reach.last_use(problem), 0))[closed] > closed
    opened = np.cumsum(is_open)
    waits = opened[reach.last_wait(problem)[closed] - 1] > opened[closed]
    return closed[~lasts & ~waits] + 1


def check_feasible(problem: Problem) -> None:
    """Raise InfeasibleError unless opening stock and receipts cover what no order can reach."""
    periods = out_of_reach(problem)
    if not len(periods) or not paid.oldest_first(problem, {}).demand[periods - 1].any():
        return
    if from_stock(problem, periods) is not None:
        return
    first = bisect_left(
        range(len(periods)), True, key=lambda k: from_stock(problem, periods[: k + 1]) is None
    )
    t = int(periods[first])
    raise InfeasibleError(
        f"the demand of {problem.demand[t - 1]:g} in period {t} cannot be served: "
        + "; ".join(_reasons(problem, t))
    )


def from_stock(problem: Problem, periods: Array) -> dict[tuple[int, int], float] | None:
    """Return deliveries that serve these periods from the paid lots alone, or None."""
    if not problem._paid_lots:
        return None
    from ells._solvers.linear import Model, is_solved

    model, wait, keys = Model(), reach.last_wait(problem), []
    served = model.rows(len(periods), 1, 1)
    for i, quantity in problem._paid_lots.items():
        lot = reach.arcs(problem, i, max(i, int(periods[-1])), reach.waiting_for(i, wait))
        keep = np.isin(lot.period, periods) & (lot.made < 1e12 * quantity)
        share = model.columns(lot.made[keep] / quantity)
        model.enter(served[np.searchsorted(periods, lot.period[keep])], share, 1)
        model.at_most(1, (lot.made[keep] / quantity, share))
        keys += [(i, t) for t in lot.period[keep].tolist()]
    highs = model.highs()
    highs.run()
    if not keys or not is_solved(highs):
        return None
    shares = zip(keys, highs.getSolution().col_value, strict=True)
    return {(i, t): share * problem.demand[t - 1] for (i, t), share in shares if share > 0}


def _reasons(problem: Problem, t: int) -> list[str]:
    if t <= problem.lead_time:
        reasons = [f"with a lead time of {problem.lead_time} no new order arrives by then"]
    elif reach.open_periods(problem)[:t].any():
        reasons = ["that period is closed, and every earlier order spoils before it"]
    else:
        reasons = ["that period and all before it are closed"]
    last = reach.last_wait(problem)[t - 1]
    if last == problem.n:
        reasons.append("no order can arrive later")
    elif last == t:
        reasons.append("it may not be served late")
    else:
        reasons.append(f"it may wait only until period {last}")
    stock = "opening stock and receipts do not cover it"
    return [*reasons, stock if problem._paid_lots else "there is no opening stock"]

"""Enumeration, for instances of a few periods."""

import math
from collections.abc import Iterator
from itertools import chain, combinations_with_replacement, product

from ells import InfeasibleError, InputError, Plan, Problem, evaluate
from ells.paper._guards import refuse, require_paper_model
from ells.paper._numbers import Number, less, sign
from ells.paper._pieces import assign
from ells.paper._symbols import can_serve

MAX_PLANS = 1_000_000


def all_plans(
    problem: Problem, *, consecutive: bool = False, split: bool = False
) -> Iterator[Plan]:
    """Yield every feasible plan with one supplier a demand: the plans of the paper's SBP.

    With `split`, a demand may be shared out in whole units. With `consecutive`, only plans
    in which later demand never has an earlier supplier are kept.

    >>> len(list(all_plans(Problem([1, 1], Tariff(setup=1), backlog=1), consecutive=True)))
    3
    """
    require_paper_model(problem)
    pieces: list[tuple[int, Number]] = []
    ways = []  # For each demand, the ways to give its pieces to lots.
    plans = 1
    for t, d in enumerate(problem.demand.tolist(), 1):
        if sign(d) == 0:
            continue
        count = 1
        if split:
            count = units(d, t)
        lots = [i for i in range(1, problem.n + 1) if can_serve(problem, i, t, d / count)]
        if not lots:
            raise InfeasibleError(f"no lot can serve the demand of period {t}")
        plans *= math.comb(len(lots) + count - 1, count)
        if plans > MAX_PLANS:
            raise InputError(f"demand: periods 1 to {t} already have over {MAX_PLANS:,} plans")
        pieces += [(t, d / count)] * count
        ways.append(combinations_with_replacement(lots, count))
    for choice in product(*ways):
        lots = list(chain.from_iterable(choice))
        if consecutive and lots != sorted(lots):
            continue
        try:
            plan = evaluate(problem, assign(pieces, lots))
        except InfeasibleError:  # A user's function may price a quantity at infinity.
            continue
        yield plan


def units(d: Number, t: int) -> int:
    """Return the demand of period t as a whole number."""
    if d != int(d):
        raise refuse(f"demand, period {t}", "a whole number, to split into units", d)
    return int(d)


def brute_force(problem: Problem, *, consecutive: bool = False, split: bool = False) -> Plan:
    """Return the first cheapest of :func:`all_plans`.

    >>> brute_force(Problem([3, 2, 3, 2], Tariff(setup=2), holding=0.2)).cost
    4.8
    """
    best = None
    for plan in all_plans(problem, consecutive=consecutive, split=split):
        if best is None or less(plan.cost, best.cost):
            best = plan
    if best is None:
        raise InfeasibleError("no plan of this kind serves all demand")
    return best

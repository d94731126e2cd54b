"""Enumeration, for instances of a few periods."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from itertools import chain, combinations_with_replacement, product

from ells._errors import InfeasibleError, InputError
from ells._model import checks
from ells._model.evaluate import evaluate
from ells._model.numbers import less, sign
from ells._model.plan import Plan
from ells._model.problem import Problem
from ells.paper._dp import Pieces, assign
from ells.paper._symbols import can_serve, require_paper_model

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
    demand: Pieces = []
    options = []
    for t, d in enumerate(problem.demand.tolist(), 1):
        if split and d != int(d):
            raise checks.refuse(f"demand, period {t}", "a whole number, to split into units", d)
        if sign(d):
            count = int(d) if split else 1
            lots = [i for i in range(1, problem.n + 1) if can_serve(problem, i, t)]
            if not lots:
                raise InfeasibleError(f"no lot can serve the demand of period {t}")
            options.append((lots, count))
            if math.prod(math.comb(len(s) + c - 1, c) for s, c in options) > MAX_PLANS:
                raise InputError(f"demand: periods 1 to {t} already have over {MAX_PLANS:,} plans")
            demand += [(t, d / count)] * count
    for choice in product(*(combinations_with_replacement(*option) for option in options)):
        lots = list(chain(*choice))
        if not consecutive or lots == sorted(lots):
            with suppress(InfeasibleError):  # A user's function may price a quantity at infinity.
                yield evaluate(problem, assign(demand, lots))


def brute_force(problem: Problem, *, consecutive: bool = False, split: bool = False) -> Plan:
    """Return the first cheapest of :func:`all_plans`.

    >>> brute_force(Problem([3, 2, 3, 2], Tariff(setup=2), holding=0.2)).cost
    4.8
    """
    plans = all_plans(problem, consecutive=consecutive, split=split)
    if (first := next(plans, None)) is None:
        raise InfeasibleError("no plan of this kind serves all demand")
    return reduce(lambda best, plan: plan if less(plan.cost, best.cost) else best, plans, first)

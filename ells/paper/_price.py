"""The cost of a plan, straight from the formulas (L). :func:`ells.evaluate` is the fast way."""

import math
from collections import defaultdict
from collections.abc import Mapping

from ells import Problem
from ells.paper._guards import require_deliveries
from ells.paper._numbers import Amount, Number, is_infinite, sign, total
from ells.paper._symbols import A


def price(problem: Problem, M: Mapping[tuple[int, int], Amount]) -> Number:
    """Return the cost V of the deliveries M, where lot i sends M[i, t] units to demand t.

    It is infinite if a lot is closed or lost on the way, or if a demand waits where it may not.

    >>> problem = Problem([10, 20], Tariff(setup=40, unit=1), holding=0.5, loss=0.2)
    >>> float(price(problem, {(1, 1): 10, (1, 2): 20}))
    87.5
    """
    require_deliveries(problem, M)  # (4) and (5)
    x: dict[int, Number] = defaultdict(int)
    I: dict[tuple[int, int], Number] = defaultdict(int)
    Z: dict[tuple[int, int], Number] = defaultdict(int)
    for (i, t), quantity in M.items():
        if sign(quantity) == 0:
            continue
        if is_infinite(A(problem, i, i, t)):  # Lot i is lost before period t.
            return math.inf
        x[i] += A(problem, i, i, t) * quantity
        for l in range(i, t):  # The goods wait for the demand,
            I[i, l] += A(problem, i, l, t) * quantity
        for l in range(t, i):  # or the demand waits for the goods.
            Z[t, l] += quantity
    C = [problem.production_cost(i, x[i]) for i in x]
    H = [problem.holding_cost(i, l, I[i, l]) for i, l in I]
    B = [problem.backlog_cost(k, l, Z[k, l]) for k, l in Z]
    return total(C + H + B)

"""The Shift algorithm: from a FIFO plan to a consecutive one, a demand at a time."""

import math
from dataclasses import dataclass
from functools import reduce

from ells._model.evaluate import evaluate
from ells._model.numbers import Number, less
from ells._model.plan import Plan
from ells.paper._fifo import cheapest, require_fifo
from ells.paper._lemma import increments
from ells.paper._symbols import average_cost, suppliers


@dataclass(frozen=True)
class Step:
    """One step of Shift, in the paper's symbols.

    Attributes
    ----------
    j, u, v, w
        The split demand and its first, middle and last supplier. v is None with two suppliers.
    alpha, beta
        The shares of the demand that u and the middle serve.
    case
        m(j), from 1 (all suppliers at or after j) to 4 (all at or before j).
    V
        What the demand costs in the starting plan, at average costs.
    increments
        Δ₁, Δ₂ and Δ₃. Δ₂ is infinite with two suppliers.
    choice
        1, 2 or 3: u, v or w takes the whole demand. A tie goes to the later supplier.
    delta
        δ: 0 if w takes the demand, else 1.
    L
        The change since the start in the cost of making lot w and holding it until j:
        L² in case 4, and L¹ otherwise.
    change
        The true change in cost that the step makes.
    plan
        The plan after the step.
    """

    j: int
    u: int
    v: int | None
    w: int
    alpha: Number
    beta: Number
    case: int
    V: Number
    increments: tuple[Number, Number, Number]
    choice: int
    delta: int
    L: Number
    change: Number
    plan: Plan


def shift(start: Plan) -> tuple[Plan, list[Step]]:
    """Give each split demand of a FIFO plan to one supplier. Return the result and the steps.

    Average costs are those of the starting plan throughout. Several middle suppliers count as
    one, at their mean cost, and the cheapest of them is v.

    >>> problem = Problem([0, 4], Tariff(setup=6), holding=1)
    >>> plan, (step,) = shift(evaluate(problem, {(1, 2): 1, (2, 2): 3}))
    >>> plan.deliveries, step.choice, step.change
    ({(2, 2): 4.0}, 3, -7.0)
    """
    require_fifo(start)
    plan, steps = start, []
    for j, d in enumerate(start.problem.demand.tolist(), 1):
        if len(lots := suppliers(start, j)) < 2:
            continue
        u, *middle, w = lots
        v = cheapest(start, middle, j) if middle else None
        share = {i: start.deliveries[i, j] / d for i in lots}
        c = {i: average_cost(start, i, j) for i in lots}
        alpha, beta = share[u], sum(share[i] for i in middle)
        c2 = sum(share[i] * c[i] for i in middle) / beta if middle else 0
        D1, D2, D3 = (term * d for term in increments(alpha, beta, c[u], c2, c[w]))
        D = D1, D2 if middle else math.inf, D3
        choice = reduce(lambda best, k: k if less(D[k - 1], D[best - 1]) else best, (3, 2, 1))
        M = {(i, t): q for (i, t), q in plan.deliveries.items() if t != j}
        M[(u, v or u, w)[choice - 1], j] = d
        before, plan = plan, evaluate(start.problem, M)
        case = 1 if j <= u else 4 if w <= j else 3 if v and v <= j else 2
        V = d * sum(share[i] * c[i] for i in lots)
        L = _cost_until(plan, w, j) - _cost_until(start, w, j)
        delta, change = int(choice != 3), plan.cost - before.cost
        steps.append(Step(j, u, v, w, alpha, beta, case, V, D, choice, delta, L, change, plan))
    return plan, steps


def _cost_until(plan: Plan, w: int, j: int) -> Number:
    """Return the cost of making lot w and of holding it in the periods before j."""
    held = (plan.problem.holding_cost(w, l, plan.stock.get((w, l), 0)) for l in range(w, j))
    return plan.problem.production_cost(w, plan.orders[w - 1]) + sum(held)

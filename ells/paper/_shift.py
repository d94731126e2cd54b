"""The Shift algorithm: from a FIFO plan to a consecutive one, a demand at a time."""

import math
from dataclasses import dataclass

from ells import InputError, Plan, evaluate
from ells.paper._fifo import require_fifo
from ells.paper._guards import require_paper_model, require_period
from ells.paper._lemma import increments
from ells.paper._numbers import Amount, Number, less
from ells.paper._symbols import average_cost, cheapest, suppliers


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
        Δ₁, Δ₂ and Δ₃: bounds on the extra cost if u, v or w takes the whole demand.
        Δ₂ is infinite with two suppliers.
    choice
        1, 2 or 3: u, v or w takes the whole demand. A tie goes to the later supplier.
    delta
        The switch δ of Theorem 1: 0 if w takes the demand, else 1.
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
    plan = start
    steps = []
    for j in range(1, start.problem.n + 1):
        if len(suppliers(start, j)) > 1:
            step = shift_step(start, plan, j)
            steps.append(step)
            plan = step.plan
    return plan, steps


def shift_step(start: Plan, plan: Plan, j: int) -> Step:
    """Hand the split demand j of `plan` to one supplier, at the average costs of `start`.

    `start` is the FIFO plan that Shift began with, and `plan` is where it has got to.
    """
    require_split(start, j)
    d = start.problem.demand.item(j - 1)
    u, *middle, w = suppliers(start, j)
    alpha, c1 = share(start, u, j), average_cost(start, u, j)
    gamma, c3 = share(start, w, j), average_cost(start, w, j)
    beta, c2 = pool(start, middle, j)  # the middle's total share, and its mean cost
    # Δ bounds the extra cost if u, v or w takes the whole demand. T is the same for one unit.
    T1, T2, T3 = increments(alpha, beta, c1, c2, c3)
    if middle:
        v = cheapest(start, middle, j)
        Delta = T1 * d, T2 * d, T3 * d
    else:
        v = None
        Delta = T1 * d, math.inf, T3 * d

    choice = shift_choice(*Delta)
    if choice == 1:
        taker = u
    elif choice == 2:
        assert v is not None  # Without a middle, Δ₂ is infinite.
        taker = v
    else:
        taker = w
    after = hand_over(plan, j, taker)

    return Step(
        j=j,
        u=u,
        v=v,
        w=w,
        alpha=alpha,
        beta=beta,
        case=shift_case(j, u, v, w),
        V=(alpha * c1 + beta * c2 + gamma * c3) * d,
        increments=Delta,
        choice=choice,
        delta=int(taker != w),  # The paper's δ is a switch, and no kin of Δ.
        L=cost_until(after, w, j) - cost_until(start, w, j),
        change=after.cost - plan.cost,
        plan=after,
    )


def shift_choice(Delta1: Amount, Delta2: Amount, Delta3: Amount) -> int:
    """Return 1, 2 or 3, for the least Δ. A tie goes to the later supplier.

    >>> shift_choice(46, 35, 44), shift_choice(35, 35, 44)
    (2, 2)
    """
    if less(Delta2, Delta3):
        if less(Delta1, Delta2):
            return 1
        return 2
    if less(Delta1, Delta3):
        return 1
    return 3


def shift_case(j: int, u: int, v: int | None, w: int) -> int:
    """Return m(j): where demand j lies among its suppliers u < v < w.

    With two suppliers v is None, and a demand between them is in case 2.

    >>> [shift_case(j, u=2, v=4, w=6) for j in range(1, 8)]
    [1, 1, 2, 3, 3, 4, 4]
    """
    if j <= u:
        return 1
    if w <= j:
        return 4
    if v is None or j < v:
        return 2
    return 3


def hand_over(plan: Plan, j: int, lot: int) -> Plan:
    """Return the plan in which this lot serves all of demand j, and nothing else changes."""
    require_paper_model(plan.problem)
    require_period(plan.problem, j, "hand_over, j")
    M = dict(plan.deliveries)
    for i in suppliers(plan, j):
        del M[i, j]
    M[lot, j] = plan.problem.demand.item(j - 1)
    return evaluate(plan.problem, M)


def share(plan: Plan, i: int, j: int) -> Number:
    """Return the share of demand j that lot i serves."""
    return plan.deliveries[i, j] / plan.problem.demand.item(j - 1)


def pool(plan: Plan, middle: list[int], j: int) -> tuple[Number, Number]:
    """Return β and c₂: the share of demand j that these lots serve, and their mean cost."""
    if not middle:
        return 0, 0
    beta = sum(share(plan, i, j) for i in middle)
    c2 = sum(share(plan, i, j) * average_cost(plan, i, j) for i in middle) / beta
    return beta, c2


def cost_until(plan: Plan, w: int, j: int) -> Number:
    """Return the cost of making lot w and of holding it in the periods before j."""
    cost = plan.problem.production_cost(w, plan.orders[w - 1])
    for l in range(w, j):
        cost += plan.problem.holding_cost(w, l, plan.stock.get((w, l), 0))
    return cost


def require_split(plan: Plan, j: int) -> None:
    require_paper_model(plan.problem)
    lots = suppliers(plan, j)
    if len(lots) < 2:
        raise InputError(f"shift_step: demand {j} is not split; its suppliers are {lots}")

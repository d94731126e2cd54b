"""Properties 1 and 2 as constructions: changes of a plan that cost nothing extra."""

from ells import InputError, Plan, check_assumption_1, evaluate
from ells.paper._guards import require_no_rules, require_paper_model
from ells.paper._numbers import remainder, smaller
from ells.paper._symbols import A, cheapest, suppliers


def crossings(plan: Plan) -> list[tuple[int, int, int, int]]:
    """Return each (i, j, t, k) with i < j and t < k where lot j serves t and lot i serves k.

    A plan is FIFO if there is none. The oldest i comes first, and with it the latest k.
    """
    found = []
    for i in sorted({lot for lot, _ in plan.deliveries}):
        served = [period for lot, period in plan.deliveries if lot == i]
        for k in sorted(served, reverse=True):
            found += [(i, j, t, k) for j, t in plan.deliveries if i < j and t < k]
    return found


def exchange(plan: Plan, i: int, j: int, t: int, k: int) -> Plan:
    """Undo one crossing: the older lot i takes over demand t and hands demand k to lot j.

    Lot i keeps its size, and the exchange goes on until one of the two deliveries is gone.
    """
    require_crossing(plan, i, j, t, k)
    M = dict(plan.deliveries)
    p = max(i, t)
    rate = A(plan.problem, i, p, k)  # What one unit for k is worth in units for t.
    mu = smaller(M[j, t], M[i, k] * rate)
    eta = smaller(M[i, k], M[j, t] / rate)  # This is mu / rate.
    M[i, t] = M.get((i, t), 0) + mu
    M[j, t] = remainder(M[j, t], mu)
    M[j, k] = M.get((j, k), 0) + eta
    M[i, k] = remainder(M[i, k], eta)
    return evaluate(plan.problem, M)


def make_fifo(plan: Plan) -> Plan:
    """Return a FIFO plan. Under Assumptions 1 and 2 it costs no more (Property 1).

    >>> problem = Problem([1, 1], Tariff(setup=1), holding=1, backlog=1)
    >>> make_fifo(evaluate(problem, {(1, 2): 1, (2, 1): 1})).deliveries
    {(1, 1): 1.0, (2, 2): 1.0}
    """
    require_no_rules(plan.problem)
    found = crossings(plan)
    if found:
        check = check_assumption_1(plan.problem)
        if check.holds is False:
            raise InputError(f"make_fifo: {check.reason}")
    while found:
        i, j, t, k = found[0]
        plan = exchange(plan, i, j, t, k)
        found = crossings(plan)
    return plan


def three_suppliers(plan: Plan) -> Plan:
    """Merge the middle suppliers of each demand of a FIFO plan into the cheapest of them.

    With economies of scale and linear backlog costs, the result costs no more (Property 2).
    """
    require_fifo(plan)
    M = dict(plan.deliveries)
    for t in range(1, plan.problem.n + 1):
        middle = suppliers(plan, t)[1:-1]
        if middle:
            quantity = sum(M[i, t] for i in middle)
            for i in middle:
                del M[i, t]
            M[cheapest(plan, middle, t), t] = quantity
    return evaluate(plan.problem, M)


def require_crossing(plan: Plan, i: int, j: int, t: int, k: int) -> None:
    require_paper_model(plan.problem)
    M = plan.deliveries
    if not (i < j and t < k and (j, t) in M and (i, k) in M):
        raise InputError(f"exchange: (i, j, t, k) = {i, j, t, k} is not a crossing of the plan")


def require_fifo(plan: Plan) -> None:
    require_paper_model(plan.problem)
    found = crossings(plan)
    if found:
        i, j, t, k = found[0]
        raise InputError(
            f"plan: not FIFO, as lot {j} serves period {t} and lot {i} serves period {k}; "
            "call make_fifo first"
        )

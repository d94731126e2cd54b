"""The one evaluator: from deliveries M to a checked and priced plan."""

from ells._model.ordering.leftovers import GivenOrders, price_plan
from ells._model.plan import Plan
from ells._model.pricing import Deliveries
from ells._model.problem import Problem


def evaluate(problem: Problem, deliveries: Deliveries, orders: GivenOrders | None = None) -> Plan:
    """Derive x, I and Z from the deliveries, check constraints (1)–(5) and price the plan.

    Parameters
    ----------
    problem
        The instance. The plan is exact if the problem is.
    deliveries
        The paper's M: ``{(i, t): units of period t's demand that lot i delivers}``.
        Opening stock of age a is lot −a, so fresh opening stock is lot 0. A receipt and a new
        order that arrive together are one lot.
    orders
        The new order that arrives in each period, if some hold more than they deliver, as
        they must for a safety stock. By default each is the smallest that is allowed.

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
    return Plan(problem, *price_plan(problem, deliveries, orders))

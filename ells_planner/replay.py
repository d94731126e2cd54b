"""What a given order list does against a given demand."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ells._errors import InputError
from ells._model import checks
from ells._model.cells import cells, in_order, select, totals
from ells._model.frozen import Frozen
from ells._model.numbers import Amount, Array, Number, is_infinite, read_only
from ells._model.ordering import constraints
from ells._model.ordering.leftovers import GivenOrders, as_orders
from ells._model.ordering.shelf import Shelf
from ells._model.pricing import CostsWithLostSales
from ells._model.problem import Problem, has_expired, paid_lots
from ells._model.rates import age
from ells._model.schedule import Order
from ells._model.stock import Stock


@dataclass(frozen=True, eq=False, repr=False)
class Replay(Frozen):
    """The result of :func:`replay`. Each array has one entry a period.

    Attributes
    ----------
    orders
        The new order that arrives.
    waste
        The units that spoil. Expired opening stock counts in the first period.
    short
        The units of the period's demand that are never served.
    late
        The units of the period's demand that are served later.
    on_hand
        The units left after the period's demand, before its loss.
    costs
        The cost by kind: ``production``, ``holding``, ``backlog`` and ``lost_sale``.
    closing_stock
        The lots left at the end, with their ages in the next period: its `initial_stock`.
    broken
        A sentence for each order that breaks a supplier's rule, and for the first period that
        breaks each of the store's limits.
    """

    orders: Array
    waste: Array
    short: Array
    late: Array
    on_hand: Array
    costs: CostsWithLostSales
    closing_stock: tuple[Stock, ...]
    broken: tuple[str, ...]

    @property
    def cost(self) -> Number:
        """The total cost. A shortage is free unless the problem has `lost_sale`."""
        return sum(self.costs)

    def __repr__(self) -> str:
        sums = f"waste {self.waste.sum()}, short {self.short.sum()}"
        return f"<Replay: periods {len(self.orders)}, cost {self.cost}, {sums}>"


def replay(
    problem: Problem, orders: GivenOrders | Mapping[int, Amount] | Sequence[Order]
) -> Replay:
    """Run an order list against the problem's demand, oldest stock first and with no foresight.

    Demand is served from whatever is on hand, the safety stock included. What cannot be served
    waits for as long as `backlog` and `max_delay` allow, and is then short. Orders that break a
    rule or a limit are run all the same, and listed in the result's ``broken``.

    Parameters
    ----------
    problem
        The demand that comes, and the costs. To try other demand, use
        ``dataclasses.replace(problem, demand=...)``.
    orders
        The quantity that arrives in each period, such as ``plan.orders``; or a mapping from
        the period of arrival to the quantity; or ``plan.schedule``.

    Raises
    ------
    InputError
        An order is not a quantity, or arrives in a closed period, where it has no price.

    Examples
    --------
    >>> problem = Problem([10, 5, 20], Tariff(setup=40, unit=1), shelf_life=2, lost_sale=3)
    >>> result = replay(problem, [24, 0, 12])
    >>> result.cost, result.waste.tolist(), result.short.tolist()
    (140.0, [0.0, 9.0, 0.0], [0.0, 0.0, 8.0])
    """
    if not isinstance(problem, Problem):
        raise checks.refuse("problem", "a Problem (see Problem.from_dict)", problem)
    x = as_orders(problem, _by_period(orders, problem.n))
    production = _purchases(problem, x)
    shelf, stock = Shelf(problem), {}
    waste, short = np.zeros((2, problem.n), dtype=x.dtype)
    for origin, quantity in paid_lots(problem).items():
        if has_expired(problem, origin):
            waste[0] += quantity
    holding: Number = 0
    backlog: Number = 0
    for t in range(1, problem.n + 1):
        shelf.receive(t, x.item(t - 1))
        shelf.serve(t, problem.demand.item(t - 1))
        for demand in shelf.give_up(t):
            short[demand.origin - 1] = demand.quantity
        for demand in shelf.waiting:
            backlog += problem.backlog_cost(demand.origin, t, demand.quantity)
        for lot in shelf.lots:
            stock[lot.origin, t] = lot.quantity
            holding += problem.holding_cost(lot.origin, t, lot.quantity)
        waste[t - 1] += shelf.spoil(t)
    lost_sale = (problem.lost_sale or 0) * short.sum()
    amounts = [production, holding, backlog, lost_sale]
    if not problem.is_exact:
        amounts = [float(amount) for amount in amounts]
    M, I = in_order(cells(shelf.deliveries, x.dtype)), in_order(cells(stock, x.dtype))
    late = select(M, M.origin > M.period)
    return Replay(
        orders=read_only(x),
        waste=read_only(waste),
        short=read_only(short),
        late=read_only(totals(late.period, late.quantity, problem.n)),
        on_hand=read_only(totals(I.period, I.quantity, problem.n)),
        costs=CostsWithLostSales(*amounts),
        closing_stock=tuple(
            Stock(lot.quantity, age(lot.origin, problem.n + 1)) for lot in shelf.lots
        ),
        broken=(
            *constraints.broken_by_orders(problem, x),
            *constraints.broken_by_stock(problem, M, I),
        ),
    )


def _by_period(orders: Any, n: int) -> Any:
    """Return a mapping or a schedule as one quantity a period, and anything else as it is."""
    if isinstance(orders, Mapping):
        entries = list(orders.items())
    elif isinstance(orders, list | tuple) and all(isinstance(row, Order) for row in orders):
        entries = [(row.arrives, row.quantity) for row in orders]
    else:
        return orders
    quantities: list[Number] = [0] * n
    for period, quantity in entries:
        t = checks.whole(period, "orders, period", least=1)
        if t > n:
            raise checks.refuse("orders, period", f"a period from 1 to {n}", period)
        quantities[t - 1] += checks.number(quantity, f"orders, period {t}")
    return quantities


def _purchases(problem: Problem, x: Array) -> Number:
    total: Number = 0
    for t in (np.flatnonzero(x != 0) + 1).tolist():
        cost = problem.production_cost(t, x.item(t - 1))
        if is_infinite(cost):
            why = "within the lead time" if t <= problem.lead_time else "closed"
            raise InputError(
                f"orders, period {t}: {x[t - 1]} units have no price, as the period is {why}; "
                "give an order that is already placed under receipts"
            )
        total += cost
    return total

"""A feasible plan, its cost and what is known of its quality."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np

from ells._model import advice, checks, display, formats
from ells._model.cells import Cells, totals
from ells._model.frozen import Frozen
from ells._model.numbers import Array, Number, read_only
from ells._model.ordering.leftovers import lost_demand, price_plan
from ells._model.pricing import Costs, CostsWithLostSales
from ells._model.problem import (
    Problem,
    fits_file,
    has_expired,
    has_ordering_rules,
    paid_lots,
    stocks_all_it_buys,
)
from ells._model.schedule import Order, left_at_end, order_columns, split
from ells._model.tariffs import Tariff

Status = Literal["optimal", "bounded", "feasible"]


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Frozen):
    """A plan that has passed :func:`evaluate`. Get one from there or from :func:`solve`.

    Attributes
    ----------
    problem
        The instance that the plan serves.
    deliveries
        The paper's M, keyed by (lot, period served). Opening stock of age a is lot −a.
    orders
        The paper's x: the new order that arrives in each period. Receipts are not in it.
    stock
        The paper's I, keyed by (lot, period): what is left after that period's deliveries.
    backlog
        The paper's Z, keyed by (period of the demand, period it waits through).
    costs
        The cost by kind: ``production``, ``holding`` and ``backlog``, and then ``lost_sale`` if
        the problem has that key.
    status
        ``optimal``; ``bounded``, with a proven `lower_bound`; or ``feasible``, with no guarantee.
    lower_bound
        No plan costs less than this. None where nothing is known.
    method
        The algorithm that found the plan.
    note
        Why that algorithm ran in place of the one asked for, or why it earns no better status.
    """

    problem: Problem
    deliveries: Cells
    orders: Array
    stock: Cells
    backlog: Cells
    costs: Costs | CostsWithLostSales
    status: Status = "feasible"
    lower_bound: Number | None = None
    method: str = "given"
    note: str = ""

    @property
    def cost(self) -> Number:
        """The total cost, as the evaluator prices it."""
        return sum(self.costs)

    @cached_property
    def waste(self) -> Array:
        """The units that spoil in each period. Expired opening stock counts in the first."""
        problem, I = self.problem, self.stock
        waste = totals(I.period, I.quantity * problem.loss_rate(I.origin, I.period), problem.n)
        for origin, quantity in paid_lots(problem).items():
            if has_expired(problem, origin):
                waste[0] += quantity
        return read_only(waste)

    @cached_property
    def late(self) -> Array:
        """The units of each period's demand that are served in a later period."""
        M = self.deliveries
        is_late = M.origin > M.period
        return read_only(totals(M.period[is_late], M.quantity[is_late], self.problem.n))

    @cached_property
    def lost(self) -> Array:
        """The units of each period's demand that are never served."""
        return read_only(lost_demand(self.problem, self.deliveries))

    @cached_property
    def leftover(self) -> Array:
        """The units of each period's new order that are still in stock when the horizon ends."""
        _, new = split(self.problem, self.orders, self.deliveries, self.stock)
        left = left_at_end(self.problem, new.stock)
        return read_only(totals(left.origin, left.quantity, self.problem.n))

    @cached_property
    def packs(self) -> Array:
        """The packs in each period's new order, or zeros if the problem has no `pack`."""
        if self.problem.pack is None:
            return read_only(np.zeros(self.problem.n, dtype=np.int64))
        counts = (self.orders / self.problem.pack).astype(float)
        return read_only(counts.round().astype(np.int64))

    @cached_property
    def advice(self) -> tuple[str, ...]:
        """A sentence for each limit on stock that cannot be kept, and on units that are dropped."""
        problem, surplus = self.problem, self.surplus
        try:
            limits = advice.on_limits(problem, self.deliveries, self.stock)
            return limits + advice.on_dropped_units(problem, self.orders, surplus)
        except TypeError:  # A free symbol has no float.
            return ()

    @cached_property
    def surplus(self) -> Array:
        """The units of each order paid for, to reach a minimum or a break, but not stocked."""
        surplus = np.zeros_like(self.orders)
        shared = self.problem.production
        bills_each_unit = isinstance(shared, Tariff) and not shared.minimum and not shared.all_units
        if bills_each_unit or stocks_all_it_buys(self.problem):
            return read_only(surplus)
        periods = np.flatnonzero(self.orders != 0)
        if isinstance(shared, Tariff) and not self.problem.is_exact:
            sizes = self.orders[periods]  # Units go unused only where a little more costs no more.
            periods = periods[shared(sizes * (1 + 1e-9)) <= shared(sizes)]
        for t in periods.tolist():
            tariff, x = self.problem.tariff(t + 1), self.orders.item(t)
            if isinstance(tariff, Tariff):
                extra = tariff.billed(x) - x
                if self.problem.is_exact or extra > 1e-9 * x:
                    surplus[t] = extra
        return read_only(surplus)

    @cached_property
    def schedule(self) -> tuple[Order, ...]:
        """The new orders, by arrival. ``pandas.DataFrame(plan.schedule)`` makes a table of them.

        >>> problem = Problem([0, 10, 20], Tariff(setup=40), holding=1, lead_time=1)
        >>> (order,) = evaluate(problem, {(2, 2): 10, (2, 3): 20}).schedule
        >>> order.placed, order.arrives, order.quantity, order.covers_to
        (1, 2, 30.0, 3)
        """
        fields = order_columns(self.problem, self.orders, self.surplus, self.deliveries, self.stock)
        return tuple(map(Order, *[fields[name].tolist() for name in Order._fields]))

    def to_dict(self) -> dict[str, Any]:
        """Return the contents of a plan file, with exact numbers rounded to floats."""
        series = ["orders", "waste", "late", "surplus"]
        if has_ordering_rules(self.problem):
            series += ["lost", "leftover", "packs"]
        data = {
            "format": formats.VERSION,
            "cost": float(self.cost),
            "status": self.status,
            "lower_bound": formats.plain(self.lower_bound),
            "method": self.method,
            "note": self.note,
            "costs": {kind: float(cost) for kind, cost in self.costs._asdict().items()},
            **{name: formats.plain(getattr(self, name)) for name in series},
            "deliveries": _delivery_rows(self.deliveries),
            "problem": self.problem.to_dict() if fits_file(self.problem) else None,
        }
        if self.advice:
            data["advice"] = list(self.advice)
        return data

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], problem: Problem | None = None) -> "Plan":
        """Open a saved plan, and check and price its deliveries again.

        Give `problem` if it has functions as costs, which a file cannot hold. The saved status
        is kept only if the plan still costs what the file says.
        """
        formats.check_version(data)
        derived = ("cost", "waste", "late", "surplus", "lost", "leftover", "packs", "advice")
        keys = [*cls.__dataclass_fields__, "format", *derived]
        checks.table(data, "plan", keys, required=("deliveries",))
        M = _read_delivery_rows(data["deliveries"])
        if problem is None:
            problem = Problem.from_dict(data.get("problem", {}))
        orders = None
        if has_ordering_rules(problem):  # Elsewhere the deliveries fix the orders.
            orders = data.get("orders")
        plan = Plan(problem, *price_plan(problem, M, orders))
        saved_cost = checks.number(data.get("cost", 0), "cost")
        if not np.isclose(saved_cost, float(plan.cost), rtol=1e-9, atol=0):
            return plan
        if data.get("status", "feasible") not in get_args(Status):
            raise checks.refuse("status", " or ".join(get_args(Status)), data["status"])
        if data.get("lower_bound") is not None:
            checks.number(data["lower_bound"], "lower_bound")
        saved = ("status", "lower_bound", "method", "note")
        return replace(plan, **{key: data[key] for key in saved if key in data})

    def __repr__(self) -> str:
        orders = np.count_nonzero(self.orders != 0)
        cost = self.cost if self.problem.is_exact else f"{self.cost:.10g}"
        return f"<Plan: periods {self.problem.n}, orders {orders}, cost {cost}, {self.status}>"

    def _repr_html_(self) -> str | None:
        return self._shown(display.html)

    def _repr_markdown_(self) -> str | None:
        return self._shown(display.markdown)

    def _shown(self, render: Callable[["Plan"], str]) -> str | None:
        try:
            return render(self)
        except TypeError:  # A free symbol has no float, so the notebook falls back on repr.
            return None


def _delivery_rows(M: Cells) -> list[dict[str, Number]]:
    """Return the deliveries as a file lists them: opening stock is lot 0, and has an age."""
    rows = []
    quantities = formats.plain(M.quantity)
    for i, t, quantity in zip(M.origin.tolist(), M.period.tolist(), quantities, strict=True):
        if i > 0:
            rows.append({"from": i, "to": t, "quantity": quantity})
        else:
            rows.append({"from": 0, "to": t, "quantity": quantity, "age": -i})
    return rows


def _read_delivery_rows(rows: object) -> dict[tuple[int, int], Number]:
    M: dict[tuple[int, int], Number] = {}
    required = ("from", "to", "quantity")
    for index, row in enumerate(checks.listed(rows, "deliveries"), 1):
        where = f"deliveries, entry {index}"
        checks.table(row, where, (*required, "age"), required)
        i = checks.whole(row["from"], where)
        if i == 0:
            i = -checks.whole(row.get("age", 0), where)
        t = checks.whole(row["to"], where, least=1)
        M[i, t] = M.get((i, t), 0) + checks.number(row["quantity"], where)
    return M

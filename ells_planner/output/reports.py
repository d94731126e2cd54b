"""An item's plan as totals, and in each form that was asked for."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ells._model import display
from ells._model.advice import on_ignored_keys
from ells._model.plan import Plan
from ells._model.problem import Problem
from ells._model.reuse import remembered
from ells._model.schedule import left_at_end
from ells_planner.calendar.timeline import Label
from ells_planner.output import terminal
from ells_planner.output.order_list import OrderList


class Totals(NamedTuple):
    """An item's row in the summary."""

    status: str
    orders: int
    demand: float
    ordered: float
    waste: float
    late: float
    purchase: float
    holding: float
    backlog: float
    cost: float
    lower_bound: float | None
    note: str
    leftover: float
    lost: float
    lost_sale: float


@dataclass
class ItemReport:
    """An item's plan in each form that was asked for, or else the reason that it has none.

    `remarks` must reach the user, even if the plan is not printed.
    """

    name: str
    totals: Totals | None = None
    error: Exception | None = None
    remarks: str = ""
    forms: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Reporter:
    """What the reports of all items share: the names of the periods, and the forms asked for."""

    periods: Sequence[Label]
    forms: frozenset[str]
    order_list: OrderList

    def report(self, name: str, plan: Plan) -> ItemReport:
        forms = {form: self._in_form(form, name, plan) for form in self.forms}
        remarks = " ".join([*_ignored_keys(plan.problem), *plan.advice])
        return ItemReport(name, _totals(plan), remarks=remarks, forms=forms)

    def _in_form(self, form: str, name: str, plan: Plan) -> Any:
        if form == "text":
            return _text(plan, self.periods)
        if form == "json":
            return json.dumps(plan.to_dict(), allow_nan=False)
        if form == "xlsx":
            return self.order_list.rows(name, plan)
        if form == "lost":
            return self.order_list.lost_sales(name, plan)
        if form == "csv":
            return self.order_list.csv(name, plan)
        return plan  # To plot.


def _ignored_keys(problem: Problem) -> list[str]:
    ignored = remembered(problem, on_ignored_keys)
    if ignored:
        return [f"{ignored}."]
    return []


def _totals(plan: Plan) -> Totals:
    problem = plan.problem
    lost = leftover = 0.0
    if problem.n in plan.stock.period:
        leftover = float(left_at_end(problem, plan.stock).quantity.sum())
    if problem.lost_sale is not None:
        lost = float(plan.lost.sum())
    return Totals(
        status=plan.status,
        orders=int(np.count_nonzero(plan.orders)),
        demand=float(problem.demand.sum()),
        ordered=float(plan.orders.sum()),
        waste=float(plan.waste.sum()),
        late=float(plan.late.sum()),
        purchase=plan.costs.production,
        holding=plan.costs.holding,
        backlog=plan.costs.backlog,
        cost=plan.cost,
        lower_bound=plan.lower_bound,
        note=" ".join([plan.note, *plan.advice]).strip(),
        leftover=leftover,
        lost=lost,
        lost_sale=plan.costs.lost_sale,
    )


def _text(plan: Plan, periods: Sequence[Label]) -> str:
    rows = display.rows(plan, periods)
    table = "Nothing to order."
    if len(rows) > 1:
        table = terminal.table(rows, left=("Place", "Arrives", "Covers"))
    return "\n".join([table, "", *_unserved(plan, periods), *display.summary(plan)])


def _unserved(plan: Plan, periods: Sequence[Label]) -> list[str]:
    """Return a table of the periods that lose sales, if there are any."""
    rows = [["Period", "Demand", "Lost"]]
    for t in np.flatnonzero(plan.lost).tolist():
        figures = map(display.figure, (plan.problem.demand[t], plan.lost[t]))
        rows.append([str(periods[t]), *figures])
    if len(rows) == 1:
        return []
    return [terminal.table(rows, left=("Period",)), ""]

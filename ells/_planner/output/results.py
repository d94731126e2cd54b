"""Solve one item and put it in the forms asked for. Workers do this, so that it scales too."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ells._errors import InfeasibleError, InputError
from ells._model import display
from ells._model.advice import on_ignored_keys
from ells._model.numbers import Array
from ells._model.plan import Plan
from ells._model.problem import Problem, remembered, with_demand
from ells._model.schedule import left_at_end
from ells._planner.batch.many import FAILURES
from ells._planner.calendar.timeline import Label
from ells._planner.costs.dates import with_closed_periods
from ells._planner.costs.layers import Keys
from ells._planner.output import advice, terminal
from ells._planner.output.order_list import OrderList
from ells._solvers.solve import solve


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
class Result:
    """An item's plan in each form that was asked for, or else the reason that it has none.

    `remarks` must reach the user, even if the plan is not printed.
    """

    name: str
    totals: Totals | None = None
    error: Exception | None = None
    remarks: str = ""
    forms: dict[str, Any] = field(default_factory=dict)


@dataclass
class Job:
    """What all items share: the solver's arguments, the names of the periods and the forms.

    `has_flags` says whether the command takes the keys of a problem as flags.
    """

    how: dict[str, Any]
    periods: Sequence[Label]
    forms: frozenset[str]
    order_list: OrderList
    has_flags: bool = False
    _last: tuple[Keys, Problem] | None = None

    def __call__(self, task: tuple[str, Array, Keys]) -> Result:
        name, demand, keys = task
        try:
            return self.solve(name, self._problem(demand, keys))
        except FAILURES as error:
            return Result(name, error=advice.with_dates(error, self.periods))

    def _problem(self, demand: Array, keys: Keys) -> Problem:
        """Check the keys once for a run of items that share them."""
        if self._last is not None:
            last_keys, last_problem = self._last
            if keys is last_keys:
                return with_demand(last_problem, demand)
        if "production" not in keys:
            raise InputError("the costs give it no setup or price")
        problem = Problem(demand, **with_closed_periods(keys, len(demand)))
        self._last = keys, problem
        return problem

    def solve(self, name: str, problem: Problem) -> Result:
        try:
            plan = solve(problem, **self.how)
        except InfeasibleError as error:
            raise advice.with_remedies(error, self.has_flags) from None
        forms = {form: self._in_form(form, name, plan) for form in self.forms}
        remarks = " ".join([*_ignored_keys(problem), *plan.advice])
        return Result(name, _totals(plan), remarks=remarks, forms=forms)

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

"""Solve one item and put it in the forms asked for. Workers do this, so that it scales too."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ells._errors import InfeasibleError, InputError
from ells._model import display
from ells._model.plan import Plan
from ells._model.problem import Problem
from ells._planner.batch import FAILURES
from ells._planner.calendar.timeline import Label
from ells._planner.output import terminal
from ells._planner.output.files import as_csv_text, csv_text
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


@dataclass
class Result:
    """An item's plan in each form that was asked for, or else the reason that it has none."""

    name: str
    totals: Totals | None = None
    error: Exception | None = None
    forms: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Job:
    """What all items share: the solver's arguments, the names of the periods and the forms."""

    how: dict[str, Any]
    periods: Sequence[Label]
    forms: frozenset[str]

    def __call__(self, task: tuple[str, dict[str, Any]]) -> Result:
        name, data = task
        try:
            if "production" not in data:
                raise InputError("the costs give it no setup or price")
            return self.solve(name, Problem.from_dict(data))
        except FAILURES as error:
            return Result(name, error=error)

    def solve(self, name: str, problem: Problem) -> Result:
        plan = solve(problem, **self.how)
        totals = Totals(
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
            note=plan.note,
        )
        makers = {
            "text": self._text,
            "json": self._json,
            "xlsx": self._xlsx,
            "csv": self._csv,
            "plot": self._plot,
        }
        return Result(name, totals, forms={form: makers[form](name, plan) for form in self.forms})

    def _text(self, name: str, plan: Plan) -> str:
        rows = display.rows(plan, self.periods)
        table = "Nothing to order."
        if len(rows) > 1:
            table = terminal.table(rows, left=("Place", "Arrives", "Covers"))
        return "\n".join([table, "", *display.summary(plan)])

    def _json(self, name: str, plan: Plan) -> str:
        return json.dumps(plan.to_dict(), allow_nan=False)

    def _xlsx(self, name: str, plan: Plan) -> list[tuple[Any, ...]]:
        return _orders(name, plan, self.periods, float)

    def _csv(self, name: str, plan: Plan) -> str:
        return csv_text(_orders(as_csv_text(name), plan, self._csv_periods, "{:.12g}".format))

    def _plot(self, name: str, plan: Plan) -> Plan:
        return plan

    @cached_property
    def _csv_periods(self) -> list[str]:
        return list(map(as_csv_text, self.periods))


def _orders(
    name: str, plan: Plan, periods: Sequence[Label], number: Callable[[float], float | str]
) -> list[tuple[Any, ...]]:
    """Return the item and the fields of each order, with periods by name."""
    names = [None, *periods]
    return [
        (
            name,
            names[order.placed],
            names[order.arrives],
            number(order.quantity),
            number(order.paid_for),
            order.loads,
            names[order.covers_from],
            names[order.covers_to],
            number(order.waste),
            number(order.late),
            number(order.cost),
        )
        for order in plan.schedule
    ]


def exit_status(error: Exception) -> int:
    """Return 2 for bad input, 1 for no feasible plan, and 3 where a solver gave up."""
    if isinstance(error, InputError):
        return 2
    if isinstance(error, InfeasibleError):
        return 1
    return 3


def describe(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, InfeasibleError):
        return f"no feasible plan: {error}"
    return f"the solver gave up: {error}"

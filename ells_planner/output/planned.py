"""An item's plan as totals, and in each form that was asked for."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ells._model import display
from ells._model.advice import on_ignored_keys
from ells._model.display import figure
from ells._model.numbers import Array
from ells._model.plan import Plan
from ells._model.reuse import remembered
from ells._model.schedule import left_at_end
from ells_planner.output import terminal
from ells_planner.output.failures import with_dates
from ells_planner.output.order_list import OrderList, denoised
from ells_planner.replay import replay

_COSTS = ("purchase", "holding", "backlog", "lost_sale")


@dataclass
class PlannedItem:
    """An item's plan in each form that was asked for, or else the error in its place.

    `totals` is its row in the summary, and `today` has its rows of the order list that are placed
    in the first period. `lost` has its rows of lost sales. `notes` must reach the user, even if the
    plan is not printed.
    """

    name: str
    totals: dict[str, Any] = field(default_factory=dict)
    error: Exception | None = None
    notes: list[str] = field(default_factory=list)
    today: list[tuple[Any, ...]] = field(default_factory=list)
    lost: list[tuple[Any, ...]] = field(default_factory=list)
    forms: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Formatter:
    """What all items share: the forms asked for, and the names of the periods."""

    forms: frozenset[str]
    order_list: OrderList

    def planned(self, name: str, plan: Plan, placed: Array) -> PlannedItem:
        """`placed` has the period in which to order for each period of arrival."""
        order_list = self.order_list
        columns = order_list.columns(plan, placed)
        notes = [with_dates(note, order_list.periods) for note in plan.advice]
        notes += _on_oldest_first(plan)
        item = PlannedItem(name, _totals(plan, " ".join([plan.note, *notes]).strip()))
        ignored = remembered(plan.problem, on_ignored_keys)  # It is part of the plan's own note.
        item.notes = [f"{ignored}.", *notes] if ignored else notes
        item.today = order_list.rows(name, columns, columns["placed"].count(1))
        item.lost = order_list.lost_sales(name, plan)
        makers: dict[str, Callable[[], Any]] = {
            "text": lambda: self._text(plan, placed, item.lost, notes),
            "json": lambda: json.dumps(plan.to_dict(), allow_nan=False),
            "xlsx": lambda: order_list.rows(name, columns),
            "csv": lambda: order_list.csv(name, columns),
            "plot": lambda: plan,
        }
        item.forms = {form: makers[form]() for form in self.forms}
        return item

    def _text(self, plan: Plan, placed: Array, lost: list[Any], notes: list[str]) -> str:
        periods = self.order_list.periods
        days = {str(label): self.order_list.with_weekday(label) for label in periods}
        lots = display.columns(plan, periods, placed)
        for heading in ("Place", "Arrives"):
            lots[heading] = [days.get(cell, cell) for cell in lots[heading]]
        if not plan.late.any():
            del lots["Late"]  # It makes room for the weekdays.
        lines = [terminal.table(lots) if lots["Place"] else "Nothing to order.", ""]
        if lost:
            _, labels, demand, units = zip(*lost, strict=True)
            when = map(self.order_list.with_weekday, labels)
            unserved = {"Period": when, "Demand": map(figure, demand), "Lost": map(figure, units)}
            lines += [terminal.table(unserved), ""]
        return "\n".join(lines + display.summary(plan, notes))


def _on_oldest_first(plan: Plan) -> list[str]:
    """Give both wastes, if the same orders waste more or less where the oldest is used first."""
    problem, M, I = plan.problem, plan.deliveries, plan.stock
    newest = np.full(problem.n + 1, -np.inf)
    np.maximum.at(newest, np.maximum(M.origin, M.period), M.origin)
    is_kept_back = (I.origin < newest[I.period]) | ((plan.late + plan.lost)[I.period - 1] > 0)
    if not is_kept_back.any():
        return []  # The plan uses the oldest first, and a replay takes longer than a plan.
    replayed = replay(problem, plan.orders)
    sums = [plan.waste.sum(), replayed.waste.sum(), plan.lost.sum(), replayed.short.sum()]
    waste, other_waste, lost, short = map(figure, denoised(sums, problem).tolist())
    if waste == other_waste:
        return []
    if short != lost:
        waste += f" and leaves {lost} unserved"
        other_waste += f" and leave {short} unserved"
    return [f"The plan wastes {waste}. Used oldest first, the same goods waste {other_waste}."]


def _totals(plan: Plan, note: str) -> dict[str, Any]:
    units = {
        "demand": plan.problem.demand,
        "ordered": plan.orders,
        "waste": plan.waste,
        "late": plan.late,
        "lost": plan.lost,
        "leftover": left_at_end(plan.problem, plan.stock).quantity,
    }
    sums = denoised([values.sum() for values in units.values()], plan.problem).tolist()
    return {
        "status": plan.status,
        "orders": int(np.count_nonzero(plan.orders)),
        **dict(zip(units, sums, strict=True)),
        **dict(zip(_COSTS, (*plan.costs, 0.0), strict=False)),
        "cost": plan.cost,
        "lower_bound": plan.lower_bound,
        "note": note,
    }

"""What ``ells plan`` does for each item: make its problem, solve it and format the plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ells._errors import InputError
from ells._model.numbers import Array
from ells._model.problem import Problem
from ells._model.reuse import with_demand
from ells_planner.batch.many import Solver, compile_for
from ells_planner.batch.workers import FAILURES, in_parallel
from ells_planner.costs import dates, supplier
from ells_planner.costs.layers import Keys, flag
from ells_planner.notes import holding_notes, note
from ells_planner.output import failures, terminal
from ells_planner.output.planned import Formatter, PlannedItem
from ells_planner.sheets.grid import some


class Item(NamedTuple):
    """An item's demand and keys, and which of those are its own, and so hide a flag."""

    name: str
    demand: Array
    keys: Keys
    own: set[str]

    def spell(self, key: str) -> str | None:
        """Say where to change a key, unless that would also move the order days or an expiry."""
        if key == "lead_time" and self.keys.get("order_days"):
            return None
        if key == "shelf_life" and dates.has_expiry_dates(self.keys):
            return None
        if key == "min_order" and not self.keys.get(key):
            return "the tariff's minimum"
        return f"its {key} in the costs file" if key in self.own else flag(key)


@dataclass
class _Steps:
    """All three steps run in the worker, so that all of them are shared among the cores."""

    solver: Solver
    formatter: Formatter
    last: tuple[Keys, Problem] | None = None

    def __call__(self, item: Item) -> tuple[PlannedItem, list[str]]:
        """Return the item's plan or error, and the notes on its keys."""
        with holding_notes() as notes:
            try:
                return self._planned(item), notes
            except FAILURES as error:
                advised = str(failures.with_remedies(error, item.spell))
                dated = failures.with_dates(advised, self.formatter.order_list.periods)
                return PlannedItem(item.name, error=type(error)(dated)), notes

    def _problem(self, demand: Array, keys: Keys) -> Problem:
        """Check the keys only once for a run of items that share them."""
        if self.last and self.last[0] is keys:
            return with_demand(self.last[1], demand)
        if "production" not in keys:
            raise InputError("the costs give it no setup or price")
        arguments = supplier.with_closed_periods(dates.with_ages(keys), len(demand))
        problem = Problem(demand, **arguments)
        self.last = keys, problem
        return problem

    def _planned(self, item: Item) -> PlannedItem:
        problem = self._problem(item.demand, item.keys)
        placed = supplier.placing(item.keys, problem.n)
        usable = supplier.usable_days(item.keys, problem, placed)
        plan = self.solver(problem)
        for name, periods in usable.items():
            if not plan.orders[periods].any():
                note(f"the delivery day {name} is open, but the plan needs no new order then")
        return self.formatter.planned(item.name, plan, placed)


def plan_items(
    items: Sequence[Item], solver: Solver, formatter: Formatter, jobs: int | None
) -> dict[str, PlannedItem]:
    periods = formatter.order_list.periods
    compile_for(len(items) * len(periods))
    done = dict(terminal.progress(in_parallel(_Steps(solver, formatter), items, jobs), len(items)))
    planned = {}
    noted: dict[str, list[str]] = {}
    for k, (name, *_) in enumerate(items):
        returned = done[k]
        if isinstance(returned, Exception):
            returned = PlannedItem(name, error=returned), []
        planned[name], notes = returned
        for text in notes:
            noted.setdefault(text, []).append(repr(name))
    for text, names in noted.items():
        note(f"for {some(names)}, {failures.with_dates(text, periods)}")
    return planned

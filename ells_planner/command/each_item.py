"""What ``ells plan`` does for each item: make its problem, solve it and format the plan."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ells._model.numbers import Array
from ells_planner.batch.solving import FAILURES, SolverSettings, compile_for
from ells_planner.batch.workers import in_parallel
from ells_planner.costs import dates, supplier
from ells_planner.costs.layers import Keys, flag
from ells_planner.costs.problems import ProblemMaker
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


@dataclass(frozen=True)
class _Steps:
    """All three steps run in the worker, so that all of them are shared among the cores."""

    solver: SolverSettings
    formatter: Formatter
    problems: ProblemMaker = field(default_factory=ProblemMaker)

    def __call__(self, item: Item) -> tuple[PlannedItem, list[str]]:
        """Return the item's plan or error, and the notes on its keys."""
        with holding_notes() as notes:
            try:
                return self._planned(item), notes
            except FAILURES as error:
                advised = str(failures.with_remedies(error, item.spell))
                dated = failures.with_dates(advised, self.formatter.order_list.periods)
                return PlannedItem(item.name, error=type(error)(dated)), notes

    def _planned(self, item: Item) -> PlannedItem:
        problem = self.problems.make(item.demand, item.keys)
        placed = supplier.placing(item.keys, problem.n)
        usable = supplier.usable_days(item.keys, problem, placed)
        plan = self.solver.solve(problem)
        for name, periods in usable.items():
            if not plan.orders[periods].any():
                note(f"the delivery day {name} is open, but the plan needs no new order then")
        return self.formatter.planned(item.name, plan, placed)


def plan_items(
    items: Sequence[Item], solver: SolverSettings, formatter: Formatter, jobs: int | None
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

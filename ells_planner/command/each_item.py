"""What ``ells plan`` does for each item: make its problem, solve it and report on the plan."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ells._model.numbers import Array
from ells_planner.batch.solving import FAILURES, SolverSettings, compile_for
from ells_planner.batch.workers import in_parallel
from ells_planner.costs.dates import flag
from ells_planner.costs.layers import Keys
from ells_planner.costs.problems import ProblemMaker
from ells_planner.output import failures, terminal
from ells_planner.output.reports import ItemReport, Reporter


class Item(NamedTuple):
    name: str
    demand: Array
    keys: Keys


@dataclass(frozen=True)
class _Steps:
    """All three steps run in the worker, so that all of them are shared among the cores."""

    solver: SolverSettings
    reporter: Reporter
    problems: ProblemMaker = field(default_factory=ProblemMaker)

    def __call__(self, item: Item) -> ItemReport:
        try:
            plan = self.solver.solve(self.problems.make(item.demand, item.keys))
        except FAILURES as error:
            advised = failures.with_remedies(error, spell=flag)
            return ItemReport(item.name, error=failures.with_dates(advised, self.reporter.periods))
        return self.reporter.report(item.name, plan)


def plan_items(
    items: Sequence[Item], solver: SolverSettings, reporter: Reporter, jobs: int | None
) -> dict[str, ItemReport]:
    compile_for(len(items) * len(reporter.periods))
    outcomes = in_parallel(_Steps(solver, reporter), items, jobs)
    reports = {}
    for k, outcome in terminal.progress(outcomes, len(items)):
        name = items[k].name
        if isinstance(outcome, ItemReport):
            reports[name] = outcome
        else:
            reports[name] = ItemReport(name, error=outcome)
    return reports

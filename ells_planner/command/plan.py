"""``ells plan``: from a table of demand to each item's orders."""

import sys
from pathlib import Path

import click

from ells._errors import InputError
from ells._model import hints
from ells._model.display import counted
from ells_planner.batch.solving import SolverSettings
from ells_planner.command import flags, reading_flags
from ells_planner.command.declaring import Sectioned
from ells_planner.command.demand_file import read_or_ask
from ells_planner.command.each_item import Item, plan_items
from ells_planner.costs import by_period, dates, mismatches
from ells_planner.costs.layers import CostLayers, Keys, has_rules
from ells_planner.costs.opening import read_costs
from ells_planner.demand import name_key
from ells_planner.layout.reading import Reading
from ells_planner.notes import note
from ells_planner.output import terminal
from ells_planner.output.delivery import Output
from ells_planner.output.failures import describe, exit_status
from ells_planner.output.order_list import OrderList
from ells_planner.output.reports import ItemReport, Reporter
from ells_planner.reading_options import Options

_LISTED_FAILURES = 50


@click.command(cls=Sectioned, epilog=flags.STATUS)
@click.argument("file", metavar="DEMAND", type=flags.FILE)
@flags.costs
@flags.stock
@flags.supplier
@flags.output
@flags.items
@flags.solver
@reading_flags.reading
@flags.as_keys
@flags.as_output
@flags.as_solver
@flags.as_options
def plan(
    file: Path,
    costs: Path | None,
    cost_flags: Keys,
    output: Output,
    chosen: tuple[str, ...],
    jobs: int | None,
    solver: SolverSettings,
    options: Options,
) -> None:
    """Plan the orders for each item in a table of demand.

    DEMAND is a CSV, TSV or xlsx file with a date column and a column an item, or with the
    columns item, date and demand, or with a row an item under a header of dates. One column of
    numbers will also do. Rates and times are per period: per day if the dates are a day apart.

    \b
    Examples:
      ells plan demand.csv --setup 20 --unit 2 --holding 0.05 --shelf-life 4
      ells plan demand.csv --costs costs.toml --output orders.xlsx
    """
    output.check(file, costs)
    with terminal.interruptible():
        with terminal.notes():
            layers = CostLayers()
            if costs:
                layers = read_costs(costs, options)
            reading = read_or_ask(file, options, chosen)
        demand, faults = reading.demand, reading.faults
        names = _choose(list(demand.items), chosen)
        with terminal.notes():
            each = _item_keys(layers.with_flags(cost_flags), names, reading, options)
        order_list = OrderList(demand.periods, any(map(has_rules, each.values())))
        reporter = Reporter(demand.periods, output.forms(len(names)), order_list)
        items = [Item(name, demand.items[name], each[name]) for name in names if name not in faults]
        with terminal.notes():
            done = plan_items(items, solver, reporter, jobs)
    for name, fault in faults.items():
        done[name] = ItemReport(name, error=InputError(f"{file}: {fault}"))
    reports = [done[name] for name in names]
    try:
        output.deliver(reports, order_list.header, demand)
    finally:
        status = _report_failures(reports)
    sys.exit(status)


def _choose(names: list[str], chosen: tuple[str, ...]) -> list[str]:
    if not chosen:
        return names
    known = {name_key(name): name for name in names}
    for name in chosen:
        if name_key(name) not in known:
            hint = hints.question(hints.meant_name(name, names))
            raise InputError(
                f"--item: there is no item {name!r}{hint} The file has {mismatches.some(names)}"
            )
    return list(dict.fromkeys(known[name_key(name)] for name in chosen))


def _item_keys(
    costs: CostLayers, names: list[str], reading: Reading, options: Options
) -> dict[str, Keys]:
    """Return the keys of each item's problem, but for its demand."""
    demand = reading.demand
    mismatches.check_fit(costs, demand)
    horizon = dates.Horizon(demand.periods, demand.step, options.date_order)
    costs = dates.in_periods(costs, names, horizon)
    is_priced = any("production" in keys for keys in (costs.common, *costs.items.values()))
    if not is_priced and not by_period.prices_orders(reading.costs):
        note("orders cost nothing, as no --setup, --unit or --costs prices them")
        costs = costs.with_flags({"setup": 0})
    each = {name: costs.of(name) for name in names}
    sound = {name: each[name] for name in names if name not in reading.faults}
    each |= by_period.fill_in(sound, reading.costs)
    mismatches.note_surprises(costs, each, demand)
    return each


def _report_failures(reports: list[ItemReport]) -> int:
    """Name the items that have no plan, and return the exit status: bad input comes first."""
    failed = {report.name: report.error for report in reports if report.error}
    for name, error in list(failed.items())[:_LISTED_FAILURES]:
        terminal.tell(f"Error: item {name!r}: {terminal.printable(describe(error))}")
    if failed and len(reports) > 1:
        message = f"No plan for {len(failed):,} of {counted(len(reports), 'item')}."
        if len(failed) > _LISTED_FAILURES:
            message += " --json or an xlsx output lists all."
        terminal.tell(message)
    statuses = set(map(exit_status, failed.values()))
    if 2 in statuses:
        return 2
    return min(statuses, default=0)

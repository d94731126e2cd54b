"""``ells plan``: from a table of demand to each item's orders."""

import sys
from pathlib import Path
from typing import Any

import click

from ells._errors import InputError
from ells._model import hints
from ells._model.display import counted
from ells_planner.command import flags, reading_flags
from ells_planner.command.declaring import Sectioned
from ells_planner.command.demand_file import read_or_ask
from ells_planner.command.each_item import Item, plan_items
from ells_planner.costs import by_period, dates, mismatches
from ells_planner.costs.horizon import Horizon
from ells_planner.costs.layers import FLAT_KEYS, FLAT_TARIFF, CostLayers, Keys, flat_keys, has_rules
from ells_planner.costs.opening import read_costs
from ells_planner.demand import Demand, name_key
from ells_planner.layout.reading import Reading
from ells_planner.notes import note
from ells_planner.output import terminal
from ells_planner.output.delivery import Output
from ells_planner.output.failures import describe, exit_status
from ells_planner.output.order_list import OrderList
from ells_planner.output.planned import Formatter, PlannedItem
from ells_planner.reading_options import Options
from ells_planner.sheets.grid import some
from ells_planner.sheets.text import naming

_LISTED_FAILURES = 50
_MOST_URGENT_FIRST = (2, 1, 3)
_SECTIONS = flags.costs | flags.stock | flags.supplier | flags.output | flags.items | flags.solver


@click.command(cls=Sectioned, sections=_SECTIONS | reading_flags.reading, epilog=flags.STATUS)
@click.argument("file", metavar="DEMAND", type=flags.FILE)
def plan(file: Path, costs: tuple[Path, ...], chosen: tuple[str, ...], **given: Any) -> None:
    """Plan the orders for each item in a table of demand.

    DEMAND is a CSV, TSV or xlsx file with a date column and a column an item, or with the
    columns item, date and demand, or with a row an item under a header of dates. One column of
    numbers will also do. Rates and times are per period: per day if the dates are a day apart.

    \b
    Examples:
      ells plan demand.csv --setup 20 --unit 2 --holding 0.05 --shelf-life 4
      ells plan demand.csv --costs costs.toml --output orders.xlsx
    """
    solver = flags.chosen_solver(given)
    output, options = flags.gather(Output, given), flags.gather(Options, given)
    cost_flags = {key: given[key] for key in FLAT_KEYS if given[key] not in (None, ())}
    output.check(file, *costs)
    with terminal.interruptible():
        with terminal.notes():
            reading = read_or_ask(file, options, chosen)
        demand, faults = reading.demand, reading.faults
        names = _choose(list(demand.items), chosen)
        horizon = Horizon(demand.periods, demand.step, options.date_order)
        if given["start"] is not None:
            horizon = horizon.starting(given["start"])
        with terminal.notes():
            layers = _joined(costs, options, demand).with_flags(cost_flags)
            each = _item_keys(layers, names, reading, horizon)
        order_list = OrderList(horizon.periods, horizon.step, any(map(has_rules, each.values())))
        formatter = Formatter(output.forms(len(names)), order_list)
        items = [
            Item(name, demand.items[name][horizon.skipped :], keys, flat_keys(layers.own(name)))
            for name, keys in each.items()
            if name not in faults
        ]
        with terminal.notes():
            done = plan_items(items, solver, formatter, given["jobs"])
    for name, fault in faults.items():
        done[name] = PlannedItem(name, error=InputError(f"{file}: {fault}"))
    planned = [done[name] for name in names]
    try:
        output.deliver(planned, order_list, horizon)
    finally:
        status = _tell_failures(planned)
    sys.exit(status)


def _joined(paths: tuple[Path, ...], options: Options, demand: Demand) -> CostLayers:
    """Read each costs file, check it against the demand, and lay it over those before it."""
    joined = CostLayers()
    for path in paths:
        costs = read_costs(path, options, demand.step)
        with naming(path):
            mismatches.check_names(costs, demand.items)
        mismatches.note_overlap(joined, costs, path)
        joined = joined.with_file(costs)
    return joined


def _choose(names: list[str], chosen: tuple[str, ...]) -> list[str]:
    if not chosen:
        return names
    known = {name_key(name): name for name in names}
    for name in chosen:
        if name_key(name) not in known:
            hint = hints.question(hints.meant_name(name, names))
            listed = some(list(map(repr, names)))
            raise InputError(f"--item: there is no item {name!r}{hint} The file has {listed}")
    return list(dict.fromkeys(known[name_key(name)] for name in chosen))


def _item_keys(
    costs: CostLayers, names: list[str], reading: Reading, horizon: Horizon
) -> dict[str, Keys]:
    """Return the keys of each item's problem, but for its demand."""
    costs = dates.in_periods(costs, names, horizon)
    is_priced = any("production" in keys for keys in (costs.common, *costs.items.values()))
    if not is_priced and not reading.costs.keys() & FLAT_TARIFF:
        note("orders cost nothing, as no --setup, --unit or --costs prices them")
        costs = costs.with_flags({"setup": 0})
    each = costs.of(names)
    sound = {name: each[name] for name in names if name not in reading.faults}
    each |= by_period.fill_in(sound, reading.costs, horizon.skipped)
    mismatches.note_surprises(costs, each, reading.demand)
    return each


def _tell_failures(items: list[PlannedItem]) -> int:
    """Name the items that have no plan, and return the exit status: bad input comes first."""
    failed = {item.name: item.error for item in items if item.error}
    for name, error in list(failed.items())[:_LISTED_FAILURES]:
        terminal.tell(f"Error: item {name!r}: {terminal.printable(describe(error))}")
    if failed and len(items) > 1:
        message = f"No plan for {len(failed):,} of {counted(len(items), 'item')}."
        if len(failed) > _LISTED_FAILURES:
            message += " --json or an xlsx output lists all."
        terminal.tell(message)
    return min(map(exit_status, failed.values()), key=_MOST_URGENT_FIRST.index, default=0)

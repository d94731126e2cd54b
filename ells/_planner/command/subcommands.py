"""``ells plan``, ``ells solve`` and ``ells example``."""

import difflib
import io
import sys
from importlib.resources import files
from pathlib import Path
from typing import Any

import click

from ells._errors import InputError
from ells._model.display import counted
from ells._planner.batch import FAILURES, in_parallel
from ells._planner.command import flags, reading_flags
from ells._planner.command.declaring import Sectioned
from ells._planner.costs import Costs, read_costs
from ells._planner.demand import name_key, read_items
from ells._planner.notes import note
from ells._planner.output import terminal
from ells._planner.output.delivery import Output
from ells._planner.output.results import Job, Result, describe, exit_status
from ells._planner.problem_file import read_problem
from ells._planner.sheets.text import naming

EXAMPLES = ("demand.csv", "costs.toml", "problem.toml", "restaurant.csv", "restaurant.LICENSE")
_STATUS = "Exit status: 0 solved, 1 no feasible plan, 2 bad input, 3 the solver gave up."
_LISTED_FAILURES = 50


class _Main(click.Group):
    """Turns the errors that ells raises on purpose into a message and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except FAILURES as error:
            terminal.tell(f"Error: {describe(error)}")
            ctx.exit(exit_status(error))
        except MemoryError:
            terminal.tell("Error: out of memory")
            ctx.exit(3)
        except KeyboardInterrupt:
            ctx.exit(130)
        except BrokenPipeError:
            sys.stdout = io.StringIO()  # Python would try to flush the rest as it exits.
            ctx.exit(141)
        except OSError as error:
            terminal.tell(f"Error: {error}")
            sys.stdout = io.StringIO()
            ctx.exit(2)


@click.group(cls=_Main, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="ells", message="ells %(version)s")
def main() -> None:
    """Find the cheapest orders that meet known demand for perishable goods.

    \b
    To try it:
      ells example
      ells plan demand.csv --costs costs.toml
    """


@main.command(cls=Sectioned, epilog=_STATUS)
@click.argument("file", metavar="DEMAND", type=flags.FILE)
@flags.costs
@flags.output
@flags.items
@flags.solver
@reading_flags.reading
def plan(file: Path, costs: Path | None, chosen: tuple[str, ...], **given: Any) -> None:
    """Plan the orders for each item in a table of demand.

    DEMAND is a CSV, TSV or xlsx file with a date column and a column an item, or with the
    columns item, date and demand, or with a row an item under a header of dates. One column of
    numbers will also do. Rates and times are per period: per day if the dates are a day apart.

    \b
    Examples:
      ells plan demand.csv --setup 20 --unit 2 --holding 0.05 --shelf-life 4
      ells plan demand.csv --costs costs.toml --output orders.xlsx
    """
    output = _output(given, file, costs)
    how = _how(given)
    jobs = given.pop("jobs")
    reading = reading_flags.take_options(given)
    cost_flags = {name: value for name, value in given.items() if value is not None}
    with terminal.interruptible(), terminal.notes():
        prices = read_costs(costs, reading) if costs else Costs()
        prices = prices.with_flags(cost_flags)
        demand, faults = read_items(file, reading)
        prices.check_names(demand.items)
        prices.check_units(demand.step)
        names = _choose(list(demand.items), chosen)
        prices.note_dropped(names)
        prices = _completed(prices, names)
    job = Job(how, demand.periods, output.forms(len(names)))
    tasks = [(n, {**prices.of(n), "demand": demand.items[n]}) for n in names if n not in faults]
    with terminal.interruptible():
        done = {r.name: r for r in terminal.progress(in_parallel(job, tasks, jobs), len(tasks))}
    results = [done.get(n) or Result(n, error=InputError(f"{file}: {faults[n]}")) for n in names]
    try:
        output.deliver(results, demand)
    finally:
        status = _report_failures(results)
    sys.exit(status)


@main.command(cls=Sectioned, epilog=_STATUS)
@click.argument("file", metavar="PROBLEM", type=flags.FILE)
@flags.output
@flags.solver
@reading_flags.encoding
def solve(file: Path, encoding: str | None, **given: Any) -> None:
    """Solve one problem, given with its costs in a JSON or TOML file.

    PROBLEM needs the keys demand and production, and may have holding, loss, backlog,
    shelf_life, max_delay, lead_time, initial_stock and receipts. The problem.toml that
    "ells example" writes explains each.

    \b
    The smallest:
      {"demand": [80, 95, 0, 120], "production": {"setup": 40}, "holding": 0.1}
    """
    output = _output(given, file)
    with terminal.interruptible():
        with terminal.notes():
            problem = read_problem(file, encoding=encoding)
        job = Job(_how(given), range(1, problem.n + 1), output.forms(1))
        results = list(terminal.progress(map(job.solve, [file.stem], [problem]), 1))
    output.deliver(results, None)


@main.command()
@click.argument("folder", type=flags.FILE, default=".")
def example(folder: Path) -> None:
    """Write example files to try and to edit.

    They go in FOLDER, by default the current one. No file is written over.
    """
    contents = {folder / name: (files("ells") / "data" / name).read_bytes() for name in EXAMPLES}
    for path, data in contents.items():
        with naming(path):
            if path.exists() and path.read_bytes() != data:
                raise InputError("this file exists; name another folder, as in `ells example demo`")
    with naming(folder):
        folder.mkdir(parents=True, exist_ok=True)
        for path, data in contents.items():
            path.write_bytes(data)
    there = "" if folder == Path() else f" in {folder}"
    click.echo(
        f"Wrote {', '.join(EXAMPLES)}.\n\nNow try{there}:\n"
        "  ells plan demand.csv --costs costs.toml\n"
        "  ells solve problem.toml --plot plan.png\n"
        "  ells plan restaurant.csv --setup 25 --holding 0.05 --shelf-life 4 -o orders.xlsx"
    )


def _output(given: dict[str, Any], *inputs: Path | None) -> Output:
    output = Output(given.pop("as_json"), given.pop("output"), given.pop("plot"))
    output.check(*inputs)
    return output


def _how(given: dict[str, Any]) -> dict[str, Any]:
    how = {name: given.pop(name) for name in ("method", "pieces", "time_limit")}
    if how["pieces"] > 1 and how["method"] != "consecutive":
        raise InputError("--pieces goes with --method consecutive")
    return how


def _choose(names: list[str], chosen: tuple[str, ...]) -> list[str]:
    known = {name_key(name): name for name in names}
    for name in chosen:
        if name_key(name) not in known:
            near = difflib.get_close_matches(name_key(name), known, n=1, cutoff=0)[0]
            raise InputError(f"--item: there is no item {name!r}; did you mean {known[near]!r}?")
    return list(dict.fromkeys(known[name_key(name)] for name in chosen)) or names


def _completed(prices: Costs, names: list[str]) -> Costs:
    """Make orders free if no item has a price, and point out what is likely to be an oversight."""
    each = [prices.of(name) for name in names]
    if any(own.get("max_delay") and own.get("backlog") is None for own in each):
        note("a longest delay has no effect without a backlog cost, as then no demand may wait")
    if any("production" in own for own in [*each, *prices.items.values()]):
        return prices
    note("orders cost nothing, as no --setup, --unit or --costs prices them")
    return prices.with_flags({"setup": 0})


def _report_failures(results: list[Result]) -> int:
    """Name the items that have no plan, and return the exit status: bad input comes first."""
    failed = {result.name: result.error for result in results if result.error}
    for name, error in list(failed.items())[:_LISTED_FAILURES]:
        terminal.tell(f"Error: item {name!r}: {describe(error)}")
    if failed and len(results) > 1:
        message = f"No plan for {len(failed):,} of {counted(len(results), 'item')}."
        if len(failed) > _LISTED_FAILURES:
            message += " --json or an xlsx output lists all."
        terminal.tell(message)
    statuses = set(map(exit_status, failed.values()))
    if 2 in statuses:
        return 2
    return min(statuses, default=0)

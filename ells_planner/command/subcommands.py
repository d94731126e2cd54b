"""The ``ells`` command itself, ``ells solve`` and ``ells example``."""

import io
import sys
from importlib.resources import files
from pathlib import Path
from typing import Any

import click

from ells._errors import InputError
from ells_planner.batch.workers import FAILURES
from ells_planner.command import flags, reading_flags
from ells_planner.command.declaring import Sectioned
from ells_planner.command.plan import plan
from ells_planner.costs.layers import has_rules
from ells_planner.costs.supplier import placing
from ells_planner.output import terminal
from ells_planner.output.delivery import Output
from ells_planner.output.failures import describe, exit_status, with_remedies
from ells_planner.output.order_list import OrderList
from ells_planner.output.planned import Formatter
from ells_planner.problem_file import read_problem
from ells_planner.sheets.text import naming

EXAMPLES = ("demand.csv", "costs.toml", "problem.toml", "restaurant.csv", "restaurant.LICENSE")
_SOLVE_FLAGS = flags.output | flags.solver | reading_flags.encoding


class _Main(click.Group):
    """Turns the errors that ells raises on purpose into a message and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except FAILURES as error:
            terminal.tell(f"Error: {describe(with_remedies(error, spell=repr))}")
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


main.add_command(plan)


@main.command(cls=Sectioned, sections=_SOLVE_FLAGS, epilog=flags.STATUS)
@click.argument("file", metavar="PROBLEM", type=flags.FILE)
def solve(file: Path, encoding: str | None, **given: Any) -> None:
    """Solve one problem, given with its costs in a JSON or TOML file.

    PROBLEM needs the keys demand and production, and may have holding, loss, backlog,
    shelf_life, max_delay, lead_time, initial_stock, receipts, pack, min_order, max_order,
    safety_stock, max_stock and lost_sale. "ells example" writes a problem.toml to start from.

    \b
    The smallest:
      {"demand": [80, 95, 0, 120], "production": {"setup": 40}, "holding": 0.1}
    """
    solver, output = flags.chosen_solver(given), flags.gather(Output, given)
    output.check(file)
    with terminal.interruptible(), terminal.notes():
        problem = read_problem(file, encoding=encoding)
        order_list = OrderList(range(1, problem.n + 1), "period", has_rules(vars(problem)))
        placed = placing({"lead_time": problem.lead_time}, problem.n)
        formatter = Formatter(output.forms(1), order_list)
        item = formatter.planned(file.stem, solver(problem), placed)
    output.deliver([item], order_list, None)


@main.command(cls=Sectioned, sections={})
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
    there = ""
    if folder != Path():
        there = f" in {folder}"
    click.echo(
        f"Wrote {', '.join(EXAMPLES)}.\n\nNow try{there}:\n"
        "  ells plan demand.csv --costs costs.toml\n"
        "  ells solve problem.toml --plot plan.png\n"
        "  ells plan restaurant.csv --setup 25 --holding 0.05 --shelf-life 4 -o orders.xlsx"
    )

"""The flags of the commands, in groups."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ells._files.options import CHOICES
from ells._model import checks
from ells._solvers.solve import METHODS

FILE = click.Path(path_type=Path, readable=False)


class Flag(click.Option):
    """An option that ``--help`` lists under a heading."""

    def __init__(self, *args: Any, heading: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.heading = heading


class Sectioned(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for param in self.get_params(ctx):
            if isinstance(param, click.Option) and (record := param.get_help_record(ctx)):
                sections.setdefault(getattr(param, "heading", "Help"), []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records, col_max=24)


def _group(heading: str, *flags: tuple[tuple[str, ...], dict[str, Any]]) -> Callable[[Any], Any]:
    def decorate(command: Any) -> Any:
        for names, settings in reversed(flags):
            command = click.option(*names, cls=Flag, heading=heading, **settings)(command)
        return command

    return decorate


def _flag(names: str, text: str, **settings: Any) -> Any:
    return tuple(names.split()), {"help": text, **settings}


def _amount(name: str, text: str, default: float | None = None, **bounds: Any) -> Any:
    def check(ctx: click.Context, param: click.Parameter, value: float | None) -> float | None:
        return None if value is None else checks.number(value, name, **bounds)

    metavar = "X" if default is None else "S"
    return _flag(name, text, type=float, metavar=metavar, callback=check, default=default)


def _count(name: str, text: str, metavar: str, least: int, default: int | None = None) -> Any:
    def check(ctx: click.Context, param: click.Parameter, value: int | None) -> int | None:
        return None if value is None else checks.whole(value, name.split()[0], least=least)

    return _flag(name, text, type=int, metavar=metavar, callback=check, default=default)


def _choice(name: str, text: str) -> Any:
    allowed = CHOICES[name[2:].replace("-", "_")]
    return _flag(name, text, type=click.Choice(allowed, case_sensitive=False))


_ENCODING = _flag("--encoding", "The text's code page, such as cp1251.", metavar="NAME")

encoding = _group("Reading", _ENCODING)

costs = _group(
    "Costs (a flag applies to each item that has no value of its own)",
    _flag(
        "--costs",
        "Costs for all items or by item: TOML, JSON or a table.",
        type=FILE,
        metavar="FILE",
    ),
    _amount("--setup", "Cost of placing an order."),
    _amount("--unit", "Price of a unit."),
    _amount("--minimum", "A smaller order pays for this many units."),
    _amount("--holding", "Cost of keeping a unit for a period."),
    _amount("--backlog", "Cost of a unit waiting for a period. Without it, no demand may be late."),
    _amount("--loss", "Share of stock that spoils each period, from 0 to 1.", most=1),
    _count("--shelf-life", "Periods that a lot can serve, counting its first.", "L", 1),
    _count("--max-delay", "Periods that demand may wait, at the --backlog cost.", "D", 0),
    _count("--lead-time", "Periods from placing an order to its arrival.", "N", 0),
    _amount("--initial-stock", "Fresh units on hand in the first period."),
)

output = _group(
    "Output",
    _flag("--json as_json", "Print JSON in place of the readable plan.", is_flag=True),
    _flag(
        "--output -o", "Write the orders to a .csv, .xlsx or .json file.", type=FILE, metavar="FILE"
    ),
    _flag("--plot", "Draw the plan in a .png, .svg or .pdf file.", type=FILE, metavar="FILE"),
)

solver = _group(
    "Solver",
    _flag(
        "--method",
        "exact (the default) finds the optimum; consecutive is the paper's dynamic program; "
        "milp is HiGHS.",
        type=click.Choice(METHODS, case_sensitive=False),
        default="exact",
    ),
    _count("--pieces", "With consecutive, cut each demand into K parts.", "K", 1, default=1),
    _amount("--time-limit", "Seconds that one item may take; 60 by default.", 60, positive=True),
)

items = _group(
    "Items",
    _flag("--item chosen", "Plan this item only. May be repeated.", metavar="NAME", multiple=True),
    _count("--jobs -j", "Processes to use; one a core by default.", "N", 1),
)

reading = _group(
    "Reading (needed only where a message asks for one)",
    _choice("--decimal", "The decimal mark: is 1,250 above a thousand or near one?"),
    _choice("--date-order", "The order of day, month and year in 01/02/24."),
    _choice("--empty", "Read an empty cell as no demand."),
    _choice("--missing", "Give a missing date no demand, or leave it out of the calendar."),
    _choice("--repeated", "Add up the demands of a repeated date."),
    _choice("--totals", "Leave out rows and columns of totals, or read them as demand."),
    _flag("--in-order", "Take the periods as they come, whatever their names.", is_flag=True),
    _flag("--sheet", "The sheet of a workbook.", metavar="NAME"),
    _count("--header-row", "The row that names the columns.", "N", 1),
    _flag("--date-column", "The column of dates, by heading or letter.", metavar="NAME"),
    _flag("--item-column", "The column of item names.", metavar="NAME"),
    _flag("--demand-column", "The column of demand.", metavar="NAME"),
    _flag("--delimiter", "Between the columns: a character, 'tab' or 'space'.", metavar="C"),
    _ENCODING,
)

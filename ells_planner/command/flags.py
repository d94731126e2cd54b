"""The flags for costs, items, the solver and output."""

from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import click

from ells._errors import InputError
from ells._model.stock import on_hand
from ells_planner.batch.many import Solver
from ells_planner.command.declaring import amount, count, flag, group, repeated
from ells_planner.solvers.solve import METHODS, solve

T = TypeVar("T")

FILE = click.Path(path_type=Path, readable=False)
STATUS = "Exit status: 0 solved, 1 no feasible plan, 2 bad input, 3 the solver gave up."

costs = group(
    "Costs (a flag applies to each item that has no value of its own)",
    repeated("--costs", "FILE", "Costs and stock: TOML, JSON or a table.", type=FILE),
    amount("--setup", "Cost of placing an order."),
    amount("--unit", "Price of a unit."),
    amount("--minimum", "A smaller order pays for this many units, and drops the rest."),
    amount("--holding", "Cost of keeping a unit for a period."),
    amount("--backlog", "Cost of a unit waiting for a period. Without it, no demand may be late."),
    count("--max-delay", "Periods that demand may wait, at the --backlog cost.", "D", 0),
    amount("--lost-sale", "Cost of a unit that is never served. Without it, all are served."),
)

stock = group(
    "Stock",
    flag("--start", "Plan from this date on, with the stock of that morning.", metavar="DATE"),
    amount("--loss", "Share of stock that spoils each period, from 0 to 1.", most=1),
    count("--shelf-life", "Periods that a lot can serve, counting its first.", "L", 1),
    amount("--initial-stock", "Fresh units on hand in the first period.", check=on_hand),
    repeated("--receipts --receipt", "WHEN=X", "An order on its way, as 2026-03-05=48 or 3=48."),
    amount("--safety-stock", "Units that must be left after each period's demand."),
    amount("--max-stock", "Most units on hand once a period's goods have arrived."),
)

supplier = group(
    "Supplier",
    amount("--pack", "Every order is a whole number of packs of this size.", positive=True),
    amount("--min-order", "An order is 0, or at least this."),
    amount("--max-order", "No order is larger."),
    count("--lead-time", "Periods from placing an order to its arrival.", "N", 0),
    repeated("--delivery-days", "DAYS", "Weekdays or dates on which orders arrive, as mon,thu."),
    repeated("--order-days", "DAYS", "Weekdays or dates on which orders are placed, as mon-fri."),
    repeated("--closed", "DATE", "A date, or FIRST..LAST, on which no order can arrive."),
)

output = group(
    "Output",
    flag("--json as_json", "Print JSON in place of the readable plan.", is_flag=True),
    flag(
        "--output -o order_file",
        "Write the orders to a .csv, .xlsx or .json file.",
        type=FILE,
        metavar="FILE",
    ),
    flag("--plot", "Draw the plan in a .png, .svg or .pdf file.", type=FILE, metavar="FILE"),
)

solver = group(
    "Solver",
    flag(
        "--method",
        "exact (the default) finds the optimum; consecutive serves each demand from one order; "
        "milp is HiGHS.",
        type=click.Choice(METHODS, case_sensitive=False),
        default="exact",
    ),
    count("--pieces", "With consecutive, cut each demand into K parts.", "K", 1, default=1),
    amount(
        "--time-limit",
        "Seconds for one item. Without it, a search stops once it has stalled, or after 60.",
        metavar="S",
        positive=True,
    ),
    amount("--gap", "Stop once proved within this share of the optimum, as 0.002.", 0, most=1),
)

items = group(
    "Items",
    repeated("--item chosen", "NAME", "Plan this item only."),
    count("--jobs -j", "Processes to use; one a core by default.", "N", 1),
)


def gather(kind: type[T], given: dict[str, Any]) -> T:
    """Make a dataclass of the flags that are named as its fields."""
    return kind(**{name: given[name] for name in kind.__annotations__})


def chosen_solver(given: dict[str, Any]) -> Solver:
    settings = {name: given[name] for name in ("method", "pieces", "time_limit", "gap")}
    if settings["pieces"] > 1 and settings["method"] != "consecutive":
        raise InputError("--pieces goes with --method consecutive")
    return partial(solve, **settings)

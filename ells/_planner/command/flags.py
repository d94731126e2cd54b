"""The flags for costs, items, the solver and output."""

from pathlib import Path

import click

from ells._planner.command.declaring import amount, count, flag, group
from ells._solvers.solve import METHODS

FILE = click.Path(path_type=Path, readable=False)


costs = group(
    "Costs (a flag applies to each item that has no value of its own)",
    flag(
        "--costs",
        "Costs for all items or by item: TOML, JSON or a table.",
        type=FILE,
        metavar="FILE",
    ),
    amount("--setup", "Cost of placing an order."),
    amount("--unit", "Price of a unit."),
    amount("--minimum", "A smaller order pays for this many units."),
    amount("--holding", "Cost of keeping a unit for a period."),
    amount("--backlog", "Cost of a unit waiting for a period. Without it, no demand may be late."),
    amount("--loss", "Share of stock that spoils each period, from 0 to 1.", most=1),
    count("--shelf-life", "Periods that a lot can serve, counting its first.", "L", 1),
    count("--max-delay", "Periods that demand may wait, at the --backlog cost.", "D", 0),
    count("--lead-time", "Periods from placing an order to its arrival.", "N", 0),
    amount("--initial-stock", "Fresh units on hand in the first period."),
)

output = group(
    "Output",
    flag("--json as_json", "Print JSON in place of the readable plan.", is_flag=True),
    flag(
        "--output -o", "Write the orders to a .csv, .xlsx or .json file.", type=FILE, metavar="FILE"
    ),
    flag("--plot", "Draw the plan in a .png, .svg or .pdf file.", type=FILE, metavar="FILE"),
)

solver = group(
    "Solver",
    flag(
        "--method",
        "exact (the default) finds the optimum; consecutive is the paper's dynamic program; "
        "milp is HiGHS.",
        type=click.Choice(METHODS, case_sensitive=False),
        default="exact",
    ),
    count("--pieces", "With consecutive, cut each demand into K parts.", "K", 1, default=1),
    amount("--time-limit", "Seconds that one item may take; 60 by default.", 60, positive=True),
)

items = group(
    "Items",
    flag("--item chosen", "Plan this item only. May be repeated.", metavar="NAME", multiple=True),
    count("--jobs -j", "Processes to use; one a core by default.", "N", 1),
)

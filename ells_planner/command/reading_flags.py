"""The flags that say how to read a demand file."""

import click

from ells_planner.command.declaring import count, flag, group, repeated
from ells_planner.reading_options import CHOICES


def _choice(name: str, text: str) -> click.Option:
    allowed = CHOICES[name[2:].replace("-", "_")]
    return flag(name, text, type=click.Choice(allowed, case_sensitive=False))


_ENCODING = flag("--encoding", "The text's code page, such as cp1251.", metavar="NAME")

encoding = group("Reading", _ENCODING)

reading = group(
    "Reading (needed only where a message asks for one)",
    _choice("--decimal", "The decimal mark: is 1,250 above a thousand or near one?"),
    _choice("--date-order", "The order of day, month and year in 01/02/24."),
    _choice("--empty", "Read an empty cell, NA or null as no demand."),
    repeated("--as-zero", "TEXT", "Read a cell with this text, such as 'closed', as no demand."),
    _choice("--missing", "Give a missing date no demand, or leave it out of the calendar."),
    _choice("--repeated", "Add up the demands of a repeated date."),
    _choice("--returns", "Take returns off their period's demand, or leave them out."),
    flag("--count-rows", "Count each row as one unit, as in a till's export.", is_flag=True),
    _choice("--totals", "Leave out rows and columns of totals, or read them as demand."),
    flag("--in-order", "Take the periods as they come, whatever their names.", is_flag=True),
    flag("--sheet", "The sheet of a workbook.", metavar="NAME"),
    count("--header-row", "The row that names the columns.", "N", 1),
    flag("--date-column", "The column of dates, by heading or letter.", metavar="NAME"),
    repeated("--item-column", "NAME", "The column of item names. Several are joined."),
    repeated("--demand-column", "NAME", "The column of demand. Several are several items."),
    repeated("--where", "COLUMN=VALUE", "Keep only the rows that have this value."),
    flag("--delimiter", "Between the columns: a character, 'tab' or 'space'.", metavar="C"),
    _ENCODING,
)

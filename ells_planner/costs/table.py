"""Costs as a table: a row an item or a lot, and a column a key."""

import re

import numpy as np

from ells._errors import InputError
from ells._model import hints
from ells_planner.calendar import spellings
from ells_planner.costs.layers import CALENDAR, FLAT_KEYS, CostLayers, Keys, by_name, nested
from ells_planner.layout.header import Table, check_headed, find_table
from ells_planner.layout.names import read_names
from ells_planner.notes import note
from ells_planner.reading_options import Options
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import as_text
from ells_planner.sheets.numbers import read_numbers
from ells_planner.sheets.opening import read_table
from ells_planner.sheets.text import FilePath

_COLUMNS = (*FLAT_KEYS, "expiry")
_IN_WORDS = ("receipts", "expiry", *CALENDAR)
_PER_PERIOD = ("holding", "loss", "backlog", "shelf_life", "max_delay", "lead_time", "max_order")
_COVER = ("initial_stock", "safety_stock", "max_stock", "min_order", "pack")
"""Quantities that other systems may state as days of demand."""

_EMPTY = ("", "na", "n/a", "null")
_EXPIRY = re.compile(r"(expiry|expires|expiration|best before|use by)( date| on)?")
_LABELS = ("supplier", "vendor", "category", "currency", "lot", "batch")
_PERCENT = re.compile(r"[%％‰]|per ?cent|\bpct\b|prozent", re.IGNORECASE)
_IN_PACKS = re.compile(r"[(\[].*\b(case|pack|box|boxe|crate|carton|pallet)s?\b", re.IGNORECASE)
_WORKING_DAYS = re.compile(r"\b(working|business|work) ?days?\b", re.IGNORECASE)
_IN_TIME = re.compile(r"days|weeks|months", re.IGNORECASE)
_TIME_AT_END = re.compile(r" (in |per )?(days?|weeks?|months?|years?)$")


def read_costs_table(path: FilePath, options: Options, step: str) -> CostLayers:
    """Read costs for periods that are a `step` long. An empty cell leaves the shared value."""
    grid = read_table(path, Options(encoding=options.encoding), "costs")
    table = find_table(grid, None)
    check_headed(table, table.columns)
    columns = _find_columns(table)
    names, item = read_names(grid, [table.places(columns.pop("item"))])
    for key in columns:
        _check_measure(table, columns, key, step)
    in_figures = {key: c for key, c in columns.items() if key not in _IN_WORDS}
    rows = _figures(table, in_figures, options)
    for key in columns.keys() & _IN_WORDS:
        for row, place in zip(rows, table.places(columns[key]), strict=True):
            if as_text(grid.at(place)).casefold() in _EMPTY:
                continue
            if vocabulary.is_placeholder(grid.at(place)):
                raise InputError(
                    f"{grid.cite(place)} gives no {key}; correct it, or leave it empty"
                )
            row[key] = as_text(grid.at(place))
    entries = [(names[k], row) for k, row in zip(item.tolist(), rows, strict=True)]
    if "expiry" in columns:
        entries = _join_lots(entries)
    return CostLayers(items=by_name((name, nested(row)) for name, row in entries))


def _join_lots(rows: list[tuple[str, Keys]]) -> list[tuple[str, Keys]]:
    """Make one entry of an item's rows. Each adds a lot, and they must agree on the rest."""
    items: dict[str, Keys] = {}
    for name, row in rows:
        own = items.setdefault(name, {})
        if "initial_stock" in row:
            lot = {"quantity": row.pop("initial_stock")}
            if "expiry" in row:
                expiry = row.pop("expiry")
                lot["expiry"] = spellings.serial(expiry) or expiry
            own.setdefault("initial_stock", []).append(lot)
        elif "expiry" in row:
            raise InputError(f"the lot of {name!r} that expires {row['expiry']} has no 'on hand'")
        for key, value in row.items():
            if own.setdefault(key, value) != value:
                raise InputError(
                    f"the rows of {name!r} give {key} as {as_text(own[key])} and as "
                    f"{as_text(value)}; give it in one cell"
                )
    return list(items.items())


def _find_columns(table: Table) -> dict[str, int]:
    """Return the column of each key, and say which were known by another name."""
    columns: dict[str, int] = {}
    naming, unknown, renamed = [], [], []
    for c in table.columns:
        heading = as_text(table.heading(c))
        words = vocabulary.key(heading)
        if _EXPIRY.fullmatch(words):
            words = "expiry"
        key = hints.same_key(words, _COLUMNS)
        if key is None:
            words = _TIME_AT_END.sub("", words)
            key = hints.same_key(words, (*_PER_PERIOD, *_COVER))
        if key is None:
            if vocabulary.role(heading) == "item":
                naming.append(c)
            elif vocabulary.role(heading) != "remark" and vocabulary.word(heading) not in _LABELS:
                unknown.append(_unknown(table, c))
            continue
        if words.replace(" ", "") != key.replace("_", ""):
            renamed.append(f"{heading!r} as {key}")
        if key in columns:
            both = f"{table.cite(columns[key])} and {table.cite(c)}"
            raise InputError(f"the column {key!r} is given twice, in {both}; remove one")
        columns[key] = c
    if unknown:
        raise InputError(
            "\n".join(unknown) + "\nRename or remove what is unknown. "
            f"The columns are item, {', '.join(_COLUMNS)}"
        )
    if not naming:
        raise InputError("no column names the items; head one 'item'")
    if len(naming) > 1:
        renamed.insert(0, f"{table.list(naming[:1])} as item, not {table.list(naming[1:])}")
    if renamed:
        note(f"in the costs, read {', '.join(renamed)}")
    return {"item": naming[0], **columns}


def _unknown(table: Table, c: int) -> str:
    words = vocabulary.key(as_text(table.heading(c)))
    start = f"{table.cite(c)} is an unknown heading"
    if "on order" in words:
        return f"{start}; goods on order need their date, as 2026-03-05=48 under 'receipts'."
    return start + hints.question(hints.meant_key(words, ("item", *_COLUMNS)))


def _figures(table: Table, columns: dict[str, int], options: Options) -> list[Keys]:
    """Return each row's numbers by key."""
    grid = table.grid
    places = grid.place(table.rows[:, None], np.array([list(columns.values())], int))
    numbers, explain = read_numbers(grid, places, options.decimal)
    values, index = grid.distinct(places)
    is_given = np.array([as_text(value).casefold() not in _EMPTY for value in values], bool)[index]
    unread = places[is_given & np.isnan(numbers)]
    if len(unread):
        message = explain(unread[0])
        is_word = as_text(grid.at(unread[0])).isalpha()
        if is_word and "unit" in columns and unread[0] in table.places(columns["unit"]):
            message += "; 'unit' is the price of a unit, and a unit of measure is headed 'uom'"
        raise InputError(message)
    rows = []
    for figures, filled in zip(numbers.tolist(), is_given.tolist(), strict=True):
        cells = zip(columns, figures, filled, strict=True)
        rows.append({key: value for key, value, is_filled in cells if is_filled})
    return rows


def _check_measure(table: Table, columns: dict[str, int], key: str, step: str) -> None:
    """Refuse a heading whose measure needs converting, and point out one that may."""
    heading, cell = as_text(table.heading(columns[key])), table.cite(columns[key])
    in_packs = _IN_PACKS.search(heading) and key not in ("pack", "setup")
    unit = vocabulary.unit(heading) if key in _PER_PERIOD else None
    fault = None
    if _PERCENT.search(heading) and key == "loss":
        fault = "is a percentage, but loss is a share, as 0.02 for 2%"
    elif _PERCENT.search(heading):
        fault = f"is a percentage, but {key} is an amount"
    elif in_packs and "pack" in columns:
        fault = f"counts in packs, but {key} counts in the units of the demand"
    elif key in _COVER and _IN_TIME.search(heading):
        fault = f"counts in time, but {key} counts in the units of the demand"
    elif unit and step not in (unit, "period"):
        fault = f"counts in {unit}s, but a period of the demand is a {step}"
    if fault:
        raise InputError(f"{cell} {fault}. Convert the column, and change its heading")
    if in_packs:
        note(f"{cell} of the costs is not converted, so the demand has to count the same packs")
    if key in _PER_PERIOD and _WORKING_DAYS.search(heading):
        note(f"{cell} of the costs is read in periods, closed ones included")
    if unit and step == "period":
        note(f"{cell} of the costs is read in periods, so a period has to be one {unit}")

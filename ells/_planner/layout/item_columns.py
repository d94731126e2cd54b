"""Which columns tell the rows of one period apart: the item, and perhaps its store."""

import re
from itertools import combinations

import numpy as np

from ells._planner.calendar import spellings
from ells._planner.doubts import Doubt
from ells._planner.layout import demand_columns, groups
from ells._planner.layout.header import Table
from ells._planner.notes import note
from ells._planner.reading_options import Options
from ells._planner.sheets import vocabulary
from ells._planner.sheets.numbers import is_number

_FEW = 10
_TICKET = re.compile(r"^id$|order|invoice|ticket|receipt|trans|row|line|member", re.IGNORECASE)


def unheaded_item(table: Table, period: list[int], spare: list[int], options: Options) -> list[int]:
    """Return the column of items, where none is headed 'item' but a period has several rows."""
    names = [c for c in _labels(table, spare) if _may_name_items(table, c)]
    if not names or not period or options.in_order:
        return []
    periods = groups.by_period(table, period, [])
    sizes = {c: groups.count(groups.by_columns(table, [c], periods)) for c in names}
    differing = [c for c in names if sizes[c] > groups.count(periods)]
    figures = demand_columns.plain_figures(table, [c for c in spare if c not in names])
    is_headed = any(demand_columns.is_headed(table, c) for c in figures)
    is_long = is_headed or bool(options.demand_column) or options.count_rows

    def promise(c: int) -> tuple[bool, bool, bool, bool, int]:
        heading = table.heading(c)
        is_code = vocabulary.kind(heading) == "id"
        is_name = bool(re.search(r"name|description", str(heading), re.IGNORECASE))
        is_worded = not table.mostly(c, lambda value: any(map(str.isdigit, str(value))))
        return _is_full(table, c), is_code, is_name, is_worded, sizes[c]

    mentioned = [
        c
        for c in names
        if vocabulary.mentions_item(table.heading(c))
        and _is_full(table, c)
        and groups.count(groups.by_columns(table, [c])) > 1
    ]
    if mentioned and is_long:
        return [max(mentioned, key=promise)]
    if not differing or (len(figures) > 1 and not is_long and not mentioned):
        return []
    message = f"a period has several rows, which differ under {table.list(differing)}"
    # Beside several items, one column of figures with no such heading may be a ticket's number.
    if options.repeated and (is_long or len(figures) > 1 or not mentioned):
        note(f"{message}; they are added up, unless you give --item-column")
        return []
    best = max(mentioned or differing, key=promise)
    raise Doubt(
        f"{message}, as in {table.grid.cite(table.places(best)[0])}. Give --item-column for the "
        "one that names the items, or --repeated sum to add them all up",
        item_column=(table.flag_name(best),),
    )


def telling_apart(table: Table, period: list[int], items: list[int], spare: list[int]) -> list[int]:
    """Return the one or two columns, such as a store, by which an item has several series."""
    labels = [c for c in _labels(table, spare) if _is_full(table, c)]
    if not labels:
        return []
    slots = groups.by_period(table, period, items)
    if not groups.repeat(slots):
        return []
    places = [c for c in labels if vocabulary.kind(table.heading(c)) == "place"]
    sizes = {c: groups.count(groups.by_columns(table, [c])) for c in labels}
    # A store has many rows, where a ticket or a remark has one or two.
    labels = [c for c in labels if 1 < sizes[c] <= len(table.rows) / 2]
    labels.sort(key=lambda c: (c not in places, sizes[c]))
    for chosen in [*combinations(labels, 1), *combinations(labels, 2)]:
        if not groups.repeat(groups.by_columns(table, list(chosen), slots)):
            return list(chosen)
    return []


def stores(table: Table, items: list[int], spare: list[int]) -> list[int]:
    """Return the columns of places by which an item has several series, where no row is dated."""
    places = [c for c in spare if vocabulary.kind(table.heading(c)) == "place"]
    if not places:
        return []
    alone = groups.by_columns(table, items)
    lengths = np.bincount(groups.by_columns(table, places, alone))
    are_series = groups.count(alone) < len(lengths) and 1 < lengths.min() == lengths.max()
    return places if are_series else []


def naming_rows(table: Table, item: int, spare: list[int]) -> list[int]:
    """Return the column that tells two rows of one item apart, in a table with a row a series."""
    labels = [c for c in _labels(table, spare) if _is_full(table, c)]
    items = groups.by_columns(table, [item])
    if not groups.repeat(items):
        return []
    labels.sort(key=lambda c: vocabulary.kind(table.heading(c)) != "place")
    unique = [c for c in labels if not groups.repeat(groups.by_columns(table, [c], items))]
    return unique[:1]


def _labels(table: Table, columns: list[int]) -> list[int]:
    """Return the first few columns that hold names or codes."""
    found = []
    for c in columns[: 5 * _FEW]:
        heading = table.heading(c)
        kind = vocabulary.kind(heading)
        coded = kind == "place" or (kind == "id" and not _TICKET.search(str(heading)))
        worded = kind is None and vocabulary.role(heading) != "demand" and _is_text(table, c)
        if heading != "" and (coded or worded):
            found.append(c)
    return found[:_FEW]


def _is_text(table: Table, c: int) -> bool:
    return table.mostly(c, lambda value: not is_number(value) and not spellings.is_date(value))


def _may_name_items(table: Table, c: int) -> bool:
    heading = table.heading(c)
    if vocabulary.role(heading) == "remark":
        return vocabulary.word(heading) == "description"
    return vocabulary.kind(heading) is None or vocabulary.mentions_item(heading)


def _is_full(table: Table, c: int) -> bool:
    return bool(table.grid.codes[table.rows, c].all())

"""Which columns tell the rows of one period apart: the item, and perhaps its store."""

import re
from itertools import combinations

import numpy as np

from ells_planner.calendar import cycles, spellings
from ells_planner.doubts import Doubt
from ells_planner.layout import demand_columns, figures, groups
from ells_planner.layout.header import Table
from ells_planner.notes import note
from ells_planner.reading_options import Options
from ells_planner.sheets import vocabulary
from ells_planner.sheets.numbers import is_number

_FEW = 10
_TICKET = re.compile(r"^id$|order|invoice|ticket|receipt|trans|row|line|member", re.IGNORECASE)


def better_than_name(table: Table, item: int, columns: list[int]) -> int:
    """Prefer such as 'Lineitem sku' to a bare 'Name', which may be a customer's or an order's."""
    if vocabulary.word(table.heading(item)) != "name":
        return item
    mentioned = _mentioning_items(table, _labels(table, columns))
    return max(mentioned, key=lambda c: _promise(table, c), default=item)


def unheaded_item(table: Table, period: list[int], spare: list[int], options: Options) -> list[int]:
    """Return the column of items where none is headed 'item', or ask if one may name them."""
    if not period or options.in_order:
        return []
    names = [c for c in _labels(table, spare) if _may_name_items(table, c)]
    numeric = figures.plain(table, [c for c in spare if c not in names])
    if not names and not 1 < len(numeric) <= figures.FEW_COLUMNS:
        return []
    is_long = bool(demand_columns.headed(table, numeric) or options.demand_column)
    is_long = is_long or options.count_rows
    mentioned = _mentioning_items(table, names)
    if mentioned and is_long:
        return [max(mentioned, key=lambda c: _promise(table, c))]

    periods = groups.by_period(table, period, [])
    if not names and not any(_is_store(table, c) for c in spare):
        unheaded = [c for c in numeric if not vocabulary.speaks_of_demand(table.heading(c))]
        names = [c for c in unheaded if figures.are_codes(table, c, periods)][:1]
        numeric = [c for c in numeric if c not in names]
        mentioned = names
    sizes = {c: groups.count(groups.by_columns(table, [c], periods)) for c in names}
    differing = [c for c in names if sizes[c] > groups.count(periods)]
    if not differing:
        if not is_long:
            _check_no_names(table, period[0], names, mentioned)
        return []

    best = max(mentioned or differing, key=lambda c: (*_promise(table, c), sizes[c]))
    message = f"a period has several rows, which differ under {table.list(differing)}"
    can_pool = is_long or not (mentioned or _may_be_details(table, numeric, best))
    if options.repeated and can_pool:
        note(f"{message}; they are added up, unless you give --item-column")
        return []
    hint = "--repeated sum" if can_pool else "--demand-column and --repeated sum"
    raise Doubt(
        f"{message}, as in {table.grid.cite(table.places(best)[0])}. Give --item-column for the "
        f"one that names the items, or {hint} to add them all up",
        item_column=(table.flag_name(best),),
    )


def _may_be_details(table: Table, columns: list[int], item: int) -> bool:
    """Say whether any column looks like a ticket or money, and so not like an item."""
    if figures.money(table, columns, [item]):
        return True
    few = columns[: figures.FEW_COLUMNS]
    return any(figures.are_ids(table, c, is_till=True) or figures.have_cents(table, c) for c in few)


def _check_no_names(table: Table, period: int, names: list[int], mentioned: list[int]) -> None:
    """Ask about a column that may name the items of a table with one row a period.

    Such a column is most often a remark. It may not be, if its heading speaks of items, or if
    the table is in a language in which not even the heading of the dates is known.
    """
    heading = table.heading(period)
    is_foreign = heading != "" and vocabulary.kind(heading) != "time"
    if not mentioned and is_foreign and not vocabulary.unit(heading):
        # An item comes again, where a remark or a weekday need not.
        half = len(table.rows) / 2
        full = [c for c in names if table.is_full(c) and not table.mostly(c, cycles.is_weekday)]
        mentioned = [c for c in full if groups.count(groups.by_columns(table, [c])) <= half]
    if mentioned:
        best = max(mentioned, key=lambda c: _promise(table, c))
        raise Doubt(
            f"the column under {table.cite(best)} may name items. Give --item-column if it does, "
            "or else --demand-column once for each item",
            item_column=(table.flag_name(best),),
        )


def _mentioning_items(table: Table, columns: list[int]) -> list[int]:
    """Return the full columns that speak of items in their headings, and name several."""
    return [
        c
        for c in columns
        if vocabulary.mentions_item(table.heading(c))
        and table.is_full(c)
        and groups.count(groups.by_columns(table, [c])) > 1
    ]


def _promise(table: Table, c: int) -> tuple[bool, ...]:
    """Return the signs that a column names items, the weightiest first."""
    heading = table.heading(c)
    is_code = vocabulary.kind(heading) == "id" or "sku" in vocabulary.key(str(heading)).split()
    is_name = bool(re.search(r"name|description", str(heading), re.IGNORECASE))
    is_worded = not table.mostly(c, lambda value: any(map(str.isdigit, str(value))))
    return table.is_full(c), is_code, is_name, is_worded


def telling_apart(table: Table, period: list[int], items: list[int], spare: list[int]) -> list[int]:
    """Return the one or two columns, such as a store, by which an item has several series."""
    labels = [c for c in _labels(table, spare) if table.is_full(c)]
    if not labels:
        return []
    slots = groups.by_period(table, period, items)
    if not groups.repeat(slots):
        return []
    places = [c for c in labels if _is_store(table, c)]
    sizes = {c: groups.count(groups.by_columns(table, [c])) for c in labels}
    # A store has many rows, where a ticket or a remark has one or two.
    labels = [c for c in labels if 1 < sizes[c] <= len(table.rows) / 2]
    labels.sort(key=lambda c: (c not in places, sizes[c]))
    for chosen in [*combinations(labels, 1), *combinations(labels, 2)]:
        if groups.repeat(groups.by_columns(table, list(chosen), slots)):
            continue
        if set(chosen) <= set(places) or _are_series(table, period, [*items, *chosen]):
            return list(chosen)
    return []


def _are_series(table: Table, period: list[int], keys: list[int]) -> bool:
    """Say whether most keys have a row in most of several periods, which a till's do not."""
    periods = groups.count(groups.by_period(table, period, []))
    slots = periods * groups.count(groups.by_columns(table, keys))
    return periods > 1 and 4 * len(table.rows) >= 3 * slots


def stores(table: Table, items: list[int], spare: list[int]) -> list[int]:
    """Return the columns of places by which an item has several series, where no row is dated."""
    places = [c for c in spare if _is_store(table, c)]
    if not places:
        return []
    alone = groups.by_columns(table, items)
    lengths = np.bincount(groups.by_columns(table, places, alone))
    are_series = groups.count(alone) < len(lengths) and 1 < lengths.min() == lengths.max()
    return places if are_series else []


def naming_rows(table: Table, item: int, spare: list[int]) -> list[int]:
    """Return the column that tells two rows of one item apart, in a table with a row a series."""
    labels = [c for c in _labels(table, spare) if table.is_full(c)]
    items = groups.by_columns(table, [item])
    if not groups.repeat(items):
        return []
    labels.sort(key=lambda c: not _is_store(table, c))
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


def _is_store(table: Table, c: int) -> bool:
    return vocabulary.kind(table.heading(c)) == "place"

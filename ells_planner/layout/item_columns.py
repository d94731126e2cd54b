"""Which columns tell the rows of one period apart: the item, and perhaps its store."""

import re
from itertools import combinations

import numpy as np

from ells_planner.calendar import cycles, spellings
from ells_planner.layout import figures
from ells_planner.layout.header import FEW_COLUMNS, Table
from ells_planner.notes import note
from ells_planner.reading_options import Options
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import as_text
from ells_planner.sheets.numbers import is_number

_FEW = 10
_FEW_PERIODS = 4
_TICKET = re.compile(r"^id$|order|invoice|ticket|receipt|trans|row|line|member", re.IGNORECASE)


def headed(table: Table, columns: list[int], *, has_demand: bool) -> list[int]:
    """Return the column that is headed as the items, if any."""
    item = table.best_for("item", columns)
    if item is None:
        return []
    if vocabulary.word(table.heading(item)) == "name":
        # A bare 'Name' may be a customer's or an order's, so such as 'Lineitem sku' comes first.
        better = _mentioning_items(table, _labels(table, columns))
        item = better[0] if better else item
    keys = [vocabulary.key(as_text(table.heading(c))) for c in table.columns]
    # 'Product (A)' and 'Product (B)' head two items.
    return [item] if has_demand or keys.count(keys[table.columns.index(item)]) == 1 else []


def codes(table: Table, items: list[int], spare: list[int]) -> list[int]:
    """Return the columns of figures that tell apart the rows that an item has in one period."""
    plain = figures.plain(table, spare[:FEW_COLUMNS])
    unheaded = [c for c in plain if not vocabulary.speaks_of_demand(table.heading(c))]
    if not table.dates or not unheaded or not table.repeats(*items):
        return []
    found = [c for c in unheaded if figures.are_codes(table, c)]
    # Beside other codes, those with fractions are rather their prices or their demand.
    found = [c for c in found if not figures.have_fractions(table, c)] or found
    if found and table.count(*table.dates) < _FEW_PERIODS:
        # Small quantities may pass by chance. Codes keep in step with the names of the series.
        named = telling_apart(table, items, spare)
        found = [c for c in found if not named or figures.are_fixed(table, c, items + named)]
    others = [c for c in table.columns if c not in (*table.dates, *items, *found)]
    has_demand = any(figures.are_in(table, c) and not _is_store(table, c) for c in others)
    return found if has_demand else []  # With no other figures, these are the demand after all.


def unheaded_item(table: Table, spare: list[int], options: Options) -> list[int]:
    """Return the column of items where none is headed 'item', or ask if one may name them."""
    if not table.dates or options.in_order:
        return []
    names = [c for c in _labels(table, spare) if _may_name_items(table, c)]
    if not names:
        return []
    numeric = figures.plain(table, [c for c in spare if c not in names])
    is_long = bool(table.headed_as_demand(numeric) or options.demand_column or options.count_rows)
    mentioned = _mentioning_items(table, names)
    if mentioned and is_long:
        return mentioned[:1]
    if mentioned:
        raise table.ask(_may_be_items(table, mentioned[0]), item_column=mentioned[:1])

    sizes = {c: table.count(*table.dates, c) for c in names}
    differing = [c for c in names if sizes[c] > table.count(*table.dates)]
    if not differing:
        if not is_long:
            _check_no_names(table, names)
        return []

    cell = table.grid.cite(table.places(differing[0])[0])
    fault = f"a period has several rows, which differ under {table.list(differing)}, as in {cell}"
    has_codes = any(c in table.coded for c in differing)
    finest = max(differing, key=lambda c: (table.is_full(c), sizes[c]))
    can_pool = is_long or not (has_codes or _may_be_details(table, numeric, finest))
    if options.repeated and can_pool:
        note(f"{fault}; they are added up, unless you give --item-column")
        return []
    keys = telling_apart(table, [], spare)
    flags = " ".join(f"--item-column {table.label(c)}" for c in keys) or "--item-column"
    hint = "--repeated sum" if can_pool else "--demand-column and --repeated sum"
    question = f"{fault}. Give {flags} to plan them apart, or {hint} to add them all up"
    raise table.ask(question, item_column=keys)


def _may_be_details(table: Table, columns: list[int], item: int) -> bool:
    """Say whether any column looks like a ticket or money, and so not like an item."""
    if figures.money(table, columns, [item]):
        return True
    few = columns[:FEW_COLUMNS]
    return any(figures.are_ids(table, c, is_till=True) or figures.have_cents(table, c) for c in few)


def _check_no_names(table: Table, names: list[int]) -> None:
    """Ask about words beside one row a period, if not even the heading of the dates is known."""
    heading = table.heading(table.dates[0])
    if heading == "" or vocabulary.kind(heading) == "time" or vocabulary.unit(heading):
        return
    for c in names:
        # An item comes again, where a remark or a weekday need not.
        comes_again = table.count(c) <= len(table.rows) / 2
        if comes_again and table.is_full(c) and not table.mostly(c, cycles.is_weekday):
            raise table.ask(_may_be_items(table, c))


def _may_be_items(table: Table, c: int) -> str:
    return (
        f"the column under {table.cite(c)} may name items. Give --item-column if it does, "
        "or else --demand-column once for each item"
    )


def _mentioning_items(table: Table, columns: list[int]) -> list[int]:
    """Return the full columns of several names whose headings speak of items, a code first."""

    def signs(c: int) -> tuple[bool, bool, bool]:
        heading = table.heading(c)
        is_code = vocabulary.kind(heading) == "id" or "sku" in vocabulary.key(str(heading)).split()
        is_name = bool(re.search(r"name|description", str(heading), re.IGNORECASE))
        is_worded = not table.mostly(c, lambda value: any(map(str.isdigit, str(value))))
        return is_code, is_name, is_worded

    found = [c for c in columns if vocabulary.mentions_item(table.heading(c)) and table.is_full(c)]
    found = [c for c in found if c in table.selecting or table.count(c) > 1]
    return sorted(found, key=signs, reverse=True)


def telling_apart(table: Table, items: list[int], spare: list[int]) -> list[int]:
    """Return the one or two columns, such as a store, by which an item has several series."""
    places = [c for c in spare if _is_store(table, c)]
    if not table.dates:
        lengths = np.bincount(table.groups(items + places))
        are_series = table.count(*items) < len(lengths) and 1 < lengths.min() == lengths.max()
        return places if are_series else []
    labels = list(filter(table.is_full, _labels(table, spare)))
    if not labels or not table.repeats(*items):
        return []
    # A store has many rows, where a ticket or a remark has one or two.
    labels = [c for c in labels if 1 < table.count(c) <= len(table.rows) / 2]
    labels.sort(key=lambda c: (c not in places, c in table.coded, table.count(c)))
    for chosen in [*combinations(labels, 1), *combinations(labels, 2)]:
        if table.repeats(*items, *chosen):
            continue
        if set(chosen) <= {*places, *table.coded} or _are_series(table, [*items, *chosen]):
            return list(chosen)
    return []


def _are_series(table: Table, keys: list[int]) -> bool:
    """Say whether most keys have a row in most of several periods, which a till's do not."""
    periods = table.count(*table.dates)
    return periods > 1 and len(table.rows) >= 0.75 * periods * table.count(*keys)


def naming_rows(table: Table, item: int, spare: list[int]) -> list[int]:
    """Return the column that tells two rows of one item apart, in a table with a row a series."""
    if not table.repeats(item):
        return []
    unique = [c for c in _labels(table, spare) if table.is_full(c) and not table.repeats(item, c)]
    return sorted(unique, key=lambda c: not _is_store(table, c))[:1]


def _labels(table: Table, columns: list[int]) -> list[int]:
    """Return the first few columns that hold names or codes."""
    found = []
    for c in columns[: 5 * _FEW]:
        heading = table.heading(c)
        kind = vocabulary.kind(heading)
        is_id = kind == "place" or (kind == "id" and not _TICKET.search(str(heading)))
        worded = kind is None and vocabulary.role(heading) != "demand" and _is_text(table, c)
        if heading != "" and (is_id or worded or c in table.coded):
            found.append(c)
    return found[:_FEW]


def _is_text(table: Table, c: int) -> bool:
    tests = (is_number, spellings.is_date, vocabulary.is_blank)
    return table.mostly(c, lambda value: not any(test(value) for test in tests))


def _may_name_items(table: Table, c: int) -> bool:
    heading = table.heading(c)
    if vocabulary.role(heading) == "remark":
        return vocabulary.word(heading) == "description"
    return vocabulary.kind(heading) is None or vocabulary.mentions_item(heading)


def _is_store(table: Table, c: int) -> bool:
    return vocabulary.kind(table.heading(c)) == "place"

"""Which columns hold demand.

Beside a column of items, a column is demand only if its heading says so. With no such column,
each column of figures is an item, unless it looks like an id, a time or a price.
"""

import math

import numpy as np

from ells._errors import InputError
from ells._model.numbers import Array
from ells._planner.calendar import spellings
from ells._planner.doubts import Answer, Doubt
from ells._planner.layout import groups
from ells._planner.layout.header import Table
from ells._planner.notes import note
from ells._planner.sheets import vocabulary
from ells._planner.sheets.grid import Value, as_text, some
from ells._planner.sheets.numbers import is_number, readings

_SAMPLE = 200
_OFFERS = 3
_RATES = ("setup", "holding")


def holds_figures(table: Table, c: int) -> bool:
    """Say whether a column is empty or has any figure, so that a spoilt item is still named."""
    if vocabulary.role(table.heading(c)) in ("date", "remark"):
        return False
    if vocabulary.is_figure(table.top(c)):
        return True
    codes = table.grid.codes[table.rows, c]
    if not codes.any():
        return table.heading(c) != ""
    cells = (table.grid.values[code] for code in np.unique(codes[codes != 0]))
    return any(is_number(value) or vocabulary.is_placeholder(value) for value in cells) or (
        table.mostly(c, vocabulary.is_figure)
    )


def plain_figures(table: Table, columns: list[int]) -> list[int]:
    """Return the columns of figures that are not headed as something else, such as a price."""
    return [c for c in columns if not vocabulary.kind(table.heading(c)) and holds_figures(table, c)]


def is_headed(table: Table, c: int) -> bool:
    """Say whether a column's heading speaks of demand, as 'Units ordered' and 'Net sales' do."""
    heading = table.heading(c)
    if vocabulary.kind(heading):
        return False
    is_sales = vocabulary.word(heading).endswith(" sales")
    return vocabulary.role(heading) == "demand" or vocabulary.mentions_quantity(heading) or is_sales


def beside_items(table: Table, items: list[int], period: list[int], spare: list[int]) -> int:
    """Return the one column of demand beside the columns that name a series."""
    figures = [c for c in plain_figures(table, spare) if not _is_dates(table, c)]
    headed = [c for c in figures or spare if is_headed(table, c)]
    sure = _surely_demand(table, headed)
    if sure is not None:
        return sure
    is_till = bool(period) and groups.repeat(groups.by_period(table, period, items))
    prices = [c for c in spare if vocabulary.kind(table.heading(c)) == "price"]
    prices = [c for c in prices if holds_figures(table, c)]
    if len(headed) == 1 and len(figures) <= 1:
        is_priced = prices and not any(vocabulary.cost(table.heading(c)) in _RATES for c in prices)
        is_money = is_priced or _looks_like_money(table, headed[0], items, is_till)
        if not (is_money and vocabulary.may_be_money(table.heading(headed[0]))):
            return headed[0]
    ranked = [c for c in _ranked(table, figures) if _may_count(table, c, items, is_till)]
    offers = [_choosing(table, c) for c in ranked[:_OFFERS]]
    if ranked and is_headed(table, ranked[0]):
        others = [c for c in figures + prices if c != ranked[0]]
        raise Doubt(_which(table, ranked[0], others), *offers[1:], **offers[0])
    listed = f"no column holds demand, of {table.list(table.columns)}"
    if ranked:
        cells = some([table.cite(c) for c in figures])
        listed = f"no heading says which column is demand, of {cells}"
    if is_till or (period and not ranked and not prices):
        mostly_ones = bool(ranked) and np.mean(_numbers(table, ranked[0]) == 1) >= 0.5
        offers.insert(1 if mostly_ones else 0, {"count_rows": True})
    if offers:
        hint = "Give --demand-column, or --count-rows if each row is one unit"
        raise Doubt(f"{listed}. {hint}", *offers[1:], **offers[0])
    raise InputError(
        f"{listed}. Add one headed 'demand', or give --demand-column, or --count-rows if each "
        "row is one unit"
    )


def as_items(table: Table, spare: list[int], figures: list[int], is_till: bool) -> list[int]:
    """Return the columns of demand in a table with no column of items."""
    if len(figures) > 1:
        figures = [c for c in figures if not _is_dates(table, c) and not _is_ids(table, c, is_till)]
    if not figures and len(spare) == 1 and not vocabulary.kind(table.heading(spare[0])):
        return spare  # Its cells are then named as not being numbers.
    headed = [c for c in figures if is_headed(table, c)]
    # 'X' and 'Y' head two items, and so do 'Value' and 'Best'.
    if len(figures) > 1:
        headed = [c for c in headed if vocabulary.word(table.heading(c)) not in ("y", "value")]
    if len(figures) > 2:
        headed = [c for c in headed if not vocabulary.is_total(table.heading(c))]
    whole = [c for c in headed if vocabulary.role(table.heading(c)) == "demand"]
    words = [vocabulary.word(table.heading(c)) for c in whole]
    if len(set(words)) < len(words) or (len(headed) > 1 and not whole):
        return figures  # 'Qty (milk)' and 'Qty (tea)', or 'milk sold' and 'tea sold'.
    if not headed or len(figures) == 1:
        return figures
    sure = _surely_demand(table, whole)
    if sure is not None:
        return [sure]
    best = _ranked(table, headed)[0]
    message = _which(table, best, [c for c in figures if c != best])
    raise Doubt(f"{message}, once for each item", **_choosing(table, best))


def note_counter(table: Table, used: list[int]) -> None:
    """Point out a first column that is too short to be told from the numbers of the rows."""
    steps = np.diff(_numbers(table, used[0]))
    if len(used) > 1 and len(steps) > 1 and (steps == 1).all():
        note(f"{table.cite(used[0])} is read as an item; give --date-column if it numbers periods")


def _surely_demand(table: Table, headed: list[int]) -> int | None:
    """Return the column headed 'demand', or else the one quantity that has no rival."""
    headings = {c: table.heading(c) for c in headed}
    exact = [c for c in headed if vocabulary.key(str(headings[c])) == "demand"]
    if len(exact) == 1:
        return exact[0]
    goods = [c for c in headed if not vocabulary.may_be_money(headings[c])]
    rivals = [c for c in goods if vocabulary.role(headings[c]) == "demand"] or goods
    if len(rivals) == 1 and vocabulary.mentions_quantity(headings[rivals[0]]):
        return rivals[0]
    return None


def _ranked(table: Table, columns: list[int]) -> list[int]:
    """Put the likeliest demand first: by heading, then whole numbers before money."""

    def doubt(c: int) -> tuple[bool, bool, bool]:
        heading = table.heading(c)
        is_money = vocabulary.may_be_money(heading) and "sales" not in vocabulary.word(heading)
        says_so = is_headed(table, c) and not is_money
        return not vocabulary.mentions_quantity(heading), not says_so, _has_fractions(table, c)

    return sorted(columns[:_SAMPLE], key=doubt)


def _may_count(table: Table, c: int, items: list[int], is_till: bool) -> bool:
    """Say whether a column may be offered as demand: not a price, a ticket or a fact of an item."""
    heading, numbers = table.heading(c), _numbers(table, c)
    if is_headed(table, c) and not vocabulary.may_be_money(heading):
        return True
    if not np.isfinite(numbers).any() or _is_ids(table, c, is_till):
        return False
    if _looks_like_money(table, c, items, is_till):
        return is_headed(table, c) and not is_till
    never_falls = len(numbers) >= 5 and (np.diff(numbers) >= 0).all()
    return is_headed(table, c) or not (is_till and never_falls)


def _looks_like_money(table: Table, c: int, items: list[int], is_till: bool) -> bool:
    """Say whether a column has fractions on a till, or the same fraction in all rows of an item."""
    if not _has_fractions(table, c):
        return False
    alone = groups.by_columns(table, items)
    varies = groups.count(groups.by_columns(table, [c], alone)) > groups.count(alone)
    return is_till or (groups.repeat(alone) and not varies)


def _which(table: Table, best: int, others: list[int]) -> str:
    cells = some([table.cite(c) for c in others])
    if not others:
        return f"{table.cite(best)} may be money; give --demand-column if it is the demand"
    return f"the demand may be under {table.cite(best)}, or under {cells}; give --demand-column"


def _choosing(table: Table, c: int) -> Answer:
    return {"demand_column": (table.flag_name(c),)}


def _numbers(table: Table, c: int, count: int = _SAMPLE) -> Array:
    """Return a column's first numbers, for a look at their kind."""
    cells = table.grid.codes[table.rows[:count], c].tolist()
    return np.array([_number(table.grid.values[code]) for code in cells])


def _number(value: Value) -> float:
    with_point, with_comma = readings(value)
    return with_comma if math.isnan(with_point) else with_point


def _has_fractions(table: Table, c: int) -> bool:
    return bool((_numbers(table, c) % 1 > 0).any())


def _is_ids(table: Table, c: int, is_till: bool) -> bool:
    """Say whether a column holds long codes, the numbers of tickets, or those of the rows."""
    may_count_rows = (is_till or c == table.columns[0]) and len(table.rows) >= 12
    is_long = len(as_text(table.top(c))) >= 4
    if not (is_long or may_count_rows) or is_headed(table, c):
        return False
    start = _numbers(table, c, 4)
    if not (start >= 1e9).all() and not (np.diff(start) >= 0).all():
        return False  # Most columns of a wide table end here.
    numbers = _numbers(table, c)
    steps = np.diff(numbers)
    if (numbers % 1 == 0).all() and (numbers >= 1e9).all():
        return True
    if not numbers[0] >= 1000:
        return may_count_rows and bool(np.isin(steps, (0, 1)).all() and steps.mean() > 0.2)
    counts_up = (steps >= 0).all() and steps.any() and (numbers % 1 == 0).all()
    return len(steps) > 1 and bool(counts_up and np.median(steps) <= 1)


def _is_dates(table: Table, c: int) -> bool:
    """Say whether a column holds dates or times of day."""
    is_whole = str(table.top(c)).isdecimal()
    return not is_whole and not is_number(table.top(c)) and table.mostly(c, _is_moment)


def _is_moment(value: Value) -> bool:
    return not is_number(value) and (spellings.is_date(value) or ":" in str(value))

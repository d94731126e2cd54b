"""What a column's figures show it to be, whatever its heading: an id, a time or money."""

import math
from collections.abc import Callable
from datetime import date
from itertools import combinations

import numpy as np

from ells._model import checks
from ells._model.numbers import Array
from ells_planner.calendar import spellings
from ells_planner.layout import groups
from ells_planner.layout.header import Table
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import Value, as_text
from ells_planner.sheets.numbers import is_number, readings

FEW_COLUMNS = 30
"""The most columns that are compared with each other, or named one by one in a command."""

_SAMPLE = 200
_CENT = 0.01
_DATE_PARTS: tuple[Callable[[date], int], ...] = (
    lambda day: day.month,
    lambda day: day.day,
    lambda day: (day.month + 2) // 3,
    lambda day: day.isocalendar().week,
    lambda day: day.timetuple().tm_yday,
    # Weekdays count from 0 or 1, and from Monday or Sunday.
    lambda day: day.weekday(),
    lambda day: day.isoweekday(),
    lambda day: day.isoweekday() % 7,
    lambda day: day.isoweekday() % 7 + 1,
)


def are_in(table: Table, c: int) -> bool:
    """Say whether a column is empty or has any figure, so that a spoilt item is still named."""
    if vocabulary.role(table.heading(c)) in ("date", "remark"):
        return False
    if vocabulary.is_figure(table.top(c)):
        return True
    codes = table.grid.codes[table.rows, c]
    if not codes.any():
        return table.heading(c) != ""
    cells = (table.grid.values[code] for code in np.unique(codes[codes != 0]))
    if any(is_number(value) or vocabulary.is_placeholder(value) for value in cells):
        return True
    return table.mostly(c, vocabulary.is_figure)


def plain(table: Table, columns: list[int]) -> list[int]:
    """Return the columns of figures that are not headed as something else, such as a price."""
    return [c for c in columns if not vocabulary.kind(table.heading(c)) and are_in(table, c)]


def sample(table: Table, c: int, count: int = _SAMPLE) -> Array:
    """Return a column's first numbers, with NaN for any other cell."""
    cells = table.grid.codes[table.rows[:count], c].tolist()
    return np.array([_number(table.grid.values[code]) for code in cells])


def _number(value: Value) -> float:
    with_point, with_comma = readings(value)
    number = with_comma if math.isnan(with_point) else with_point
    return number if abs(number) <= checks.LARGEST else math.nan


def have_fractions(table: Table, c: int) -> bool:
    return bool((sample(table, c) % 1 > 0).any())


def have_cents(table: Table, c: int) -> bool:
    """Say whether a column's numbers need two decimals, and none needs more."""
    numbers = sample(table, c)
    return _fit_decimals(numbers, 2) and not _fit_decimals(numbers, 1)


def _fit_decimals(numbers: Array, decimals: int) -> bool:
    return np.allclose(numbers, numbers.round(decimals), rtol=0, atol=1e-9, equal_nan=True)


def are_ids(table: Table, c: int, is_till: bool) -> bool:
    """Say whether a column holds long codes, the numbers of tickets, or those of the rows."""
    may_count_rows = (is_till or c == table.columns[0]) and len(table.rows) >= 12
    is_long = len(as_text(table.top(c))) >= 4
    if not (is_long or may_count_rows) or vocabulary.speaks_of_demand(table.heading(c)):
        return False
    start = sample(table, c, 4)
    if not (start >= 1e9).all() and not (np.diff(start) >= 0).all():
        return False  # Most columns of a wide table end here.
    numbers = sample(table, c)
    steps = np.diff(numbers)
    are_whole = (numbers % 1 == 0).all()
    if are_whole and (numbers >= 1e9).all():
        return True
    if not numbers[0] >= 1000:
        return may_count_rows and bool(np.isin(steps, (0, 1)).all() and steps.mean() > 0.2)
    counts_up = are_whole and (steps >= 0).all() and steps.any()
    return len(steps) > 1 and bool(counts_up and np.median(steps) <= 1)


def are_codes(table: Table, c: int, periods: Array) -> bool:
    """Say whether a column's numbers name items, where a period has several rows.

    Either a few long numbers of one length come again and again, or each period has the same
    numbers, each of them once.
    """
    numbers = sample(table, c)
    if not groups.repeat(periods) or not (numbers % 1 == 0).all():
        return False
    lengths = {len(str(int(number))) for number in numbers}
    if len(lengths) == 1 and min(lengths) >= 4 and 1 < len(set(numbers)) <= len(numbers) / 2:
        return bool((numbers % 10).any())  # Quantities of that size are mostly round.
    codes, count = groups.count(groups.by_columns(table, [c])), groups.count(periods)
    if count == 1 or codes * count != len(table.rows):
        return False
    return not groups.repeat(groups.by_columns(table, [c], periods))


def are_moments(table: Table, c: int) -> bool:
    """Say whether a column holds dates or times of day."""
    if str(table.top(c)).isdecimal() or is_number(table.top(c)):
        return False
    return table.mostly(c, _is_moment)


def _is_moment(value: Value) -> bool:
    return not is_number(value) and (spellings.is_date(value) or ":" in str(value))


def date_parts(table: Table, period: int, columns: list[int]) -> list[int]:
    """Return the columns that repeat the year, the month, the week or the day of each row's date.

    A few small numbers may do so by chance, so those need many rows or the year beside them.
    """
    if not 1 < len(columns) <= FEW_COLUMNS:
        return []
    cells = [table.grid.at(place) for place in table.places(period)[:_SAMPLE]]
    numbers = {c: sample(table, c).tolist() for c in columns}
    for order in ("ymd", "dmy", "mdy"):
        read = [spellings.readings(cell).get(order) for cell in cells]
        days = [day for day in read if isinstance(day, date)]
        if len(days) < len(cells):
            continue
        found = [c for c in columns if numbers[c] == [day.year for day in days]]
        parts = [[part(day) for day in days] for part in _DATE_PARTS]
        if not found:
            parts = [part for part in parts if len(days) >= 8 and len(set(part)) > 1]
        found += [c for c in columns if numbers[c] in parts]
        if 0 < len(found) < len(columns):
            return found
    return []


def are_fixed(table: Table, c: int, items: list[int]) -> bool:
    """Say whether an item has several rows, and each item one value in this column."""
    alone = groups.by_columns(table, items)
    with_values = groups.by_columns(table, [c], alone)
    return groups.repeat(alone) and groups.count(with_values) == groups.count(alone)


def are_steady(table: Table, c: int) -> bool:
    """Say whether a column has cents, is never 0 and seldom changes, as a price does."""
    numbers = sample(table, c)
    if len(numbers) < 3 or not (numbers > 0).all():
        return False
    if _fit_decimals(numbers, 0) or not _fit_decimals(numbers, 2):
        return False
    commonest = np.unique(numbers, return_counts=True)[1].max()
    unchanged = np.count_nonzero(np.diff(numbers) == 0)
    return bool(3 * max(commonest, unchanged + 1) >= 2 * len(numbers))


def money(table: Table, columns: list[int], items: list[int]) -> list[int]:
    """Return the columns that seem to be prices or takings, beside one of whole units."""
    found = worked_out(table, columns, items)
    counts = _counts(table, columns)
    for c in columns:
        if all(count == c for count in counts):
            continue
        # Among three rows, two may have the same half by chance.
        is_telling = len(table.rows) > 3 or have_cents(table, c) or are_fixed(table, c, [])
        if (is_telling and are_steady(table, c)) or (items and are_fixed(table, c, items)):
            found.add(c)
    return sorted(found) if len(found) < len(columns) else []


def worked_out(table: Table, columns: list[int], items: list[int]) -> set[int]:
    """Return the columns of takings that are another column times a price, and such prices."""
    counts = _counts(table, columns)
    if not counts:
        return set()
    numbers = {c: sample(table, c) for c in columns}
    found = _products(numbers)
    item = groups.by_columns(table, items)[:_SAMPLE]
    for c in columns:
        # In a wide table, a whole multiple of a column may well be a second part of one dish.
        if items or have_fractions(table, c):
            others = [numbers[count] for count in counts if count != c]
            if any(_is_multiple(numbers[c], count, item) for count in others):
                found.add(c)
    return found


def _counts(table: Table, columns: list[int]) -> list[int]:
    """Return the columns of whole numbers that vary, if there are a few columns to compare."""
    if not 1 < len(columns) <= FEW_COLUMNS:
        return []
    numbers = {c: sample(table, c) for c in columns}
    return [c for c in columns if (numbers[c] % 1 == 0).all() and np.ptp(numbers[c]) > 0]


def _products(numbers: dict[int, Array]) -> set[int]:
    """Return each column that is the product of two others, and the factor that is the price."""
    found = set()
    for a, b in combinations(numbers, 2):
        product = numbers[a] * numbers[b]
        telling = product[(product != numbers[a]) & (product != numbers[b])]
        if len(set(telling)) < 2:
            continue  # Noughts and ones prove nothing.
        for c, values in numbers.items():
            if (np.abs(values - product) <= _CENT).all():
                price = max(a, b, key=lambda k: ((numbers[k] % 1).any(), numbers[k].sum()))
                found |= {c, price}
    return found


def _is_multiple(takings: Array, count: Array, item: Array) -> bool:
    """Say whether each item has one price that gives the takings, as its counts differ."""
    sold = count > 0
    price = np.zeros(groups.count(item))
    price[item[sold]] = takings[sold] / count[sold]
    different = len(set(zip(item[sold].tolist(), count[sold].tolist(), strict=True)))
    if different < np.count_nonzero(price) + 2 or takings.sum() <= count.sum():
        return False
    return bool((np.abs(takings - price[item] * count) <= _CENT).all())

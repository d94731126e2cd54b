"""What a column's figures show it to be, whatever its heading: an id, a time or money."""

import math
from datetime import date
from itertools import combinations, product

import numpy as np

from ells._model import checks
from ells._model.numbers import Array
from ells_planner.calendar import spellings
from ells_planner.layout.header import FEW_COLUMNS, Table
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import Value, as_text
from ells_planner.sheets.numbers import is_number, readings

_SAMPLE = 200
_CENT = 0.01


def are_in(table: Table, c: int) -> bool:
    """Say whether a column is empty or has any figure, so that a spoilt item is still named."""
    has_other_role = c in table.selecting or c in table.coded
    if has_other_role or vocabulary.role(table.heading(c)) in ("date", "remark"):
        return False
    if vocabulary.is_figure(table.top(c)):
        return True
    codes = table.grid.codes[table.rows, c]
    if not codes.any():
        return table.heading(c) != ""
    cells = [table.grid.values[code] for code in np.unique(codes[codes != 0])]
    if any(map(is_number, cells)) or all(map(vocabulary.is_placeholder, cells)):
        return True
    return table.mostly(c, vocabulary.is_figure)


def plain(table: Table, columns: list[int]) -> list[int]:
    """Return the columns of figures that are not headed as something else, such as a price."""
    return [c for c in columns if not vocabulary.kind(table.heading(c)) and are_in(table, c)]


def sample(table: Table, c: int, count: int = _SAMPLE) -> Array:
    """Return a column's first numbers, with NaN for any other cell."""
    codes, index = np.unique(table.grid.codes[table.rows[:count], c], return_inverse=True)
    return np.array([_number(table.grid.values[code]) for code in codes.tolist()])[index]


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


def are_codes(table: Table, c: int) -> bool:
    """Say whether a column's figures tell series apart, where a period has several rows.

    Either a few long numbers of one length come again and again, or most periods have the same few
    cells, each as often. Those may have any shape, such as 7, 1.2 or 10A.
    """
    numbers = sample(table, c)
    # Quantities of that size are mostly round.
    if (numbers % 1 == 0).all() and (numbers % 10).any():
        lengths = {len(str(int(number))) for number in numbers}
        if len(lengths) == 1 and min(lengths) >= 4 and 1 < len(set(numbers)) <= len(numbers) / 2:
            return True
    codes, count = table.count(c), table.count(*table.dates)
    if codes == 2 and not table.is_full(c):
        return False  # A till has 1 for the item that a row sells, and nothing for the others.
    # For each period and number that occur together, how many rows have them.
    rows = np.bincount(table.groups([*table.dates, c]))
    if len(rows) < max(2 * codes, 1.5 * count):
        return False  # The numbers do not come again, or a period has just one.
    # Over a few periods, small quantities would pass for codes with gaps.
    least = 0.6 if count >= 10 else 0.8
    return bool(np.mean(rows == np.median(rows)) >= 0.95 and len(rows) >= least * codes * count)


def are_moments(table: Table, c: int) -> bool:
    """Say whether a column holds dates or times of day."""
    if str(table.top(c)).isdecimal() or is_number(table.top(c)):
        return False
    return table.mostly(c, lambda value: spellings.is_spelt_date(value) or ":" in str(value))


def date_parts(table: Table, columns: list[int]) -> list[int]:
    """Return the columns that repeat the year, the month, the week or the day of each row's date.

    A few small numbers may do so by chance, so those need many rows or the year beside them.
    """
    if not table.dates or len(columns) > FEW_COLUMNS:
        return []
    cells = [table.grid.at(place) for place in table.places(table.dates[0])[:_SAMPLE]]
    numbers = {c: sample(table, c).tolist() for c in columns}
    for order in ("ymd", "dmy", "mdy"):
        read = [spellings.readings(cell).get(order) for cell in cells]
        days = [day for day in read if isinstance(day, date)]
        if len(days) < len(cells):
            continue
        found = [c for c in columns if numbers[c] == [day.year for day in days]]
        parts = [list(part) for part in zip(*map(_parts, days), strict=True)]
        if not found:
            parts = [part for part in parts if len(days) >= 8 and len(set(part)) > 1]
        found += [c for c in columns if numbers[c] in parts]
        if 0 < len(found) < len(columns):
            return found
    return []


def _parts(day: date) -> tuple[int, ...]:
    _, week, weekday = day.isocalendar()
    weekdays = (weekday - 1, weekday, weekday % 7, weekday % 7 + 1)  # From Monday, or from Sunday.
    return (day.month + 2) // 3, day.month, week, day.timetuple().tm_yday, day.day, *weekdays


def are_fixed(table: Table, c: int, items: list[int]) -> bool:
    """Say whether an item has several rows, and each item one value in this column."""
    return table.count(*items, c) == table.count(*items) < len(table.rows)


def _are_prices(table: Table, c: int, items: list[int]) -> bool:
    """Say whether a column has one value an item, or has cents, is never 0 and seldom changes."""
    if items and are_fixed(table, c, items):
        return True
    numbers = sample(table, c)
    if len(numbers) < 3 or not (numbers > 0).all():
        return False
    if _fit_decimals(numbers, 0) or not _fit_decimals(numbers, 2):
        return False
    if len(numbers) == 3 and not have_cents(table, c) and np.ptp(numbers) > 0:
        return False  # Among three rows, two may have the same half by chance.
    commonest = np.unique(numbers, return_counts=True)[1].max()
    unchanged = np.count_nonzero(np.diff(numbers) == 0)
    return bool(3 * max(commonest, unchanged + 1) >= 2 * len(numbers))


def money(table: Table, columns: list[int], items: list[int]) -> list[int]:
    """Return the columns that seem to be prices or takings, beside one of whole units."""
    if not 1 < len(columns) <= FEW_COLUMNS:
        return []
    numbers = {c: sample(table, c) for c in columns}
    counts = [c for c in columns if (numbers[c] % 1 == 0).all() and np.ptp(numbers[c]) > 0]
    found = _products(numbers) if counts else set()
    item = table.groups(items)[:_SAMPLE]
    for c, count in product(columns, counts):
        # In a wide table, a whole multiple of a column may well be a second part of one dish.
        may_be_takings = items or have_fractions(table, c)
        if c != count and may_be_takings and _is_multiple(numbers[c], numbers[count], item):
            found.add(c)
    found |= {c for c in columns if set(counts) - {c} and _are_prices(table, c, items)}
    return sorted(found) if len(found) < len(columns) else []


def _products(numbers: dict[int, Array]) -> set[int]:
    """Return each column that is the product of two others, and the factor that is the price."""
    found = set()
    for a, b in combinations(numbers, 2):
        takings = numbers[a] * numbers[b]
        telling = takings[(takings != numbers[a]) & (takings != numbers[b])]
        if len(set(telling)) < 2:
            continue  # Noughts and ones prove nothing.
        for c, values in numbers.items():
            if (np.abs(values - takings) <= _CENT).all():
                price = max(a, b, key=lambda k: ((numbers[k] % 1).any(), numbers[k].sum()))
                found |= {c, price}
    return found


def _is_multiple(takings: Array, count: Array, item: Array) -> bool:
    """Say whether each item has one price that gives the takings, as its counts differ."""
    sold = count > 0
    price = np.zeros(item.max() + 1)
    price[item[sold]] = takings[sold] / count[sold]
    different = len(set(zip(item[sold].tolist(), count[sold].tolist(), strict=True)))
    if different < np.count_nonzero(price) + 2 or takings.sum() <= count.sum():
        return False
    return bool((np.abs(takings - price[item] * count) <= _CENT).all())

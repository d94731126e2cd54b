"""Whether the header of a table is made of periods, so that each row is an item."""

from itertools import pairwise

from ells._errors import InputError
from ells_planner.calendar import cycles, spellings
from ells_planner.layout import figures
from ells_planner.layout.header import Table
from ells_planner.notes import Doubt
from ells_planner.reading_options import Options
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import Value, column_name
from ells_planner.sheets.numbers import is_number


def find_across(
    table: Table, items: list[int], period: int | None, demand: int | None, options: Options
) -> tuple[list[int], list[int]] | None:
    """Return the columns of items and those of periods, or None for another layout.

    `items`, `period` and `demand` are the columns that would have these roles in another layout.
    """
    if options.date_column or options.demand_column or options.count_rows:
        return None
    corner = table.columns[0]
    if period is not None and table.mostly(period, spellings.is_date) and not items:
        others = (table.heading(c) for c in table.columns if c != period)
        are_weekdays = all(cycles.is_weekday(each) or vocabulary.is_total(each) for each in others)
        if len(table.columns) > 2 and are_weekdays:
            raise _either_way(table, period)
        return None
    if not items and all(spellings.is_period_not_code(table.heading(c)) for c in table.columns):
        if len(table.columns) == 1:
            return None
        if table.mostly(corner, is_number):
            if len(table.rows) > 1:
                raise InputError(f"{table.cite(corner)} is a period; add a column of item names")
            return [], table.columns
    label = items[0] if items else corner
    rest = [c for c in table.columns if c != label]
    periods = [c for c in rest if spellings.is_period(table.heading(c))]
    numeric = sorted({*periods, *figures.plain(table, [c for c in rest if c > corner])})
    sums = sum(vocabulary.is_total(table.heading(c)) for c in numeric)
    if 2 * len(periods) > len(numeric) - sums and (len(periods) > 1 or len(rest) == 1):
        if not _heads_periods(table, items, period, periods):
            return None
        # A misspelt date among the others must be reported, not passed over.
        ends = periods + [c for c in rest if vocabulary.is_figure(table.heading(c))]
        low, high = min(ends), max(ends)
        return items or [corner], [c for c in rest if low <= c <= high]
    if period is None and demand is None and len(numeric) > 1:
        if items and options.in_order:
            return items, numeric
        is_unknown = vocabulary.role(table.heading(corner)) is None
        if not items and is_unknown and not figures.are_in(table, corner):
            raise _either_way(table, corner, in_order=True)
    return None


def _heads_periods(table: Table, items: list[int], period: int | None, columns: list[int]) -> bool:
    """Say whether headings that could be periods are so, and not the codes of items."""
    headings = [table.heading(c) for c in columns]
    if period is None:
        # Names down the side are items. Numbers there may be their codes, or periods.
        has_names = bool(items) or not table.mostly(table.columns[0], is_number)
        return has_names or _beside_numbers(table, headings)
    if items:
        return _are_no_codes(headings)
    if table.mostly(period, spellings.is_period):
        return _beside_periods(table, period, headings)
    # A corner such as 'week', with no weeks under it, labels the header itself.
    are_periods = _are_no_codes(headings) or _are_dates(headings) or _count_up(headings)
    return period == table.columns[0] and are_periods


def _beside_periods(table: Table, period: int, headings: list[Value]) -> bool:
    """With periods down the side too, dates win. Names such as 'Jan' win under an empty corner."""
    if not _are_no_codes(headings):
        return False
    if _are_dates(headings):
        return True
    if len(headings) > 1 and table.heading(period) != "":
        raise _either_way(table, period)
    return len(headings) > 1


def _beside_numbers(table: Table, headings: list[Value]) -> bool:
    """With numbers down the side, it takes dates, several names such as 'Jan', or 1, 2, 3."""
    corner = table.columns[0]
    if _are_no_codes(headings):
        return _are_dates(headings) or len(headings) > 1
    if spellings.is_period(table.heading(corner)) or len(headings) == 1:
        return False
    if _count_up(headings) and vocabulary.kind(table.heading(corner)) not in ("id", "place"):
        raise _either_way(table, corner)
    return _count_up(headings) or _are_dates(headings)


def _are_no_codes(headings: list[Value]) -> bool:
    return all(map(spellings.is_period_not_code, headings[:2] + headings[-2:]))


def _are_dates(headings: list[Value]) -> bool:
    return all(map(spellings.is_date, headings))


def _count_up(headings: list[Value]) -> bool:
    """Say whether several headings go as 1, 2, 3, perhaps starting again in a new year."""
    numbers = [spellings.readings(heading).get("ymd") for heading in headings]
    follow = [isinstance(a, int) and a <= 366 and b in (a + 1, 1) for a, b in pairwise(numbers)]
    return bool(follow) and all(follow)


def _either_way(table: Table, c: int, *, in_order: bool = False) -> Doubt:
    cell, letter = table.grid.cite(table.grid.place(table.rows[0], c)), column_name(c)
    flag = " --in-order" if in_order else ""
    return table.ask(
        f"{cell} may name an item or a period. Give --item-column {letter}{flag} if each row is "
        f"an item, or --date-column {letter}{flag} if each column is"
    )

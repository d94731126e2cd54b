"""Which columns of a wide or long table hold the periods."""

import re
from datetime import date
from itertools import pairwise

import numpy as np

from ells._model.problem import MAX_PERIODS
from ells_planner.calendar import cycles, spellings, years
from ells_planner.layout import figures
from ells_planner.layout.header import Table
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import Value, as_text
from ells_planner.sheets.numbers import is_number

_STEPS = {1, 7, 14, 28, 29, 30, 31}


def find(table: Table, named: int | None, taken: tuple[int | None, ...]) -> int | None:
    """Prefer a column of dates, then one named like a period, then a first column of periods."""
    near = [c for c in dict.fromkeys(table.columns[:30] + table.columns[-2:]) if c not in taken]
    dated = [c for c in near if table.mostly(c, spellings.is_spelt_date)]
    if len(table.columns) > 1:
        serials = named is None and not dated
        dated += [c for c in near if c not in dated and _numbers_are_dates(table, c, serials)]
    if named is not None and table.mostly(named, spellings.is_date):
        dated.insert(0, named)
    if dated:
        _check_one_date(table, dated)
        return named if named in dated else dated[0]
    corner = table.columns[0]
    if named is None and corner not in taken and len(table.columns) > 1:
        if table.heading(corner) == "" and table.mostly(corner, spellings.is_period):
            return corner
        if table.mostly(corner, spellings.is_period_not_code):
            return corner
    if named is not None and len(vocabulary.word(table.heading(named))) == 1:
        _check_no_counter(table, named, [c for c in near if c != named])
    return named


def _numbers_are_dates(table: Table, c: int, serials: bool = True) -> bool:
    """Say whether a column holds only such as 20250304 or 03.2025, or `serials` such as 45719.

    Serials could also be demand, so they have to move in steps as a calendar does.
    """
    likely = table.mostly(
        c, lambda v: is_number(v) and (spellings.is_date(v) or (serials and _is_serial(v)))
    )
    if not likely or vocabulary.kind(table.heading(c)) in ("id", "place"):
        return False
    cells, index = table.grid.distinct(table.places(c))
    _, appears, counts = np.unique(index, return_index=True, return_counts=True)
    kept = [k for k in np.argsort(appears)[:MAX_PERIODS].tolist() if is_number(cells[k])]
    values = years.numbered_in_years([cells[k] for k in kept], None, always=True)
    read = [spellings.serial(value) or spellings.readings(value).get("ymd") for value in values]
    days = [day for day in read if isinstance(day, date) and 1970 <= day.year < 2100]
    if len(days) < len(read):
        return False
    texts = [as_text(cells[k]) for k in kept]
    if all(re.fullmatch(r"\d{8}|0\d[.,]\d{4}", text) for text in texts):
        return True
    if all(re.fullmatch(r"\d\d?[.,]\d{4}", text) for text in texts):
        return len(days) > 1
    steps = [(b - a).days in _STEPS for a, b in pairwise(sorted(days))]
    regular = sorted(days) in (days, days[::-1]) or len(set(counts[kept])) == 1
    return regular and 2 * sum(steps) >= len(steps) > 0


def _is_serial(value: Value) -> bool:
    return bool(re.fullmatch(r"[2-7]\d{4}|(?:19|20)\d{4}", as_text(value)))


def _check_one_date(table: Table, dated: list[int]) -> None:
    """Refuse to choose between such as 'order date' and 'delivery date'."""
    chosen, codes = dated[0], table.grid.codes
    if vocabulary.is_plain_date(table.heading(chosen)):
        return
    for c in dated[1:]:
        wider = vocabulary.role(table.heading(c)) == "date" and vocabulary.unit(table.heading(c))
        if not wider and (codes[table.rows, c] != codes[table.rows, chosen]).any():
            raise table.ask(
                f"{table.cite(chosen)} and {table.cite(c)} both head dates; "
                "give --date-column for the one on which the goods are needed"
            )


def _check_no_counter(table: Table, named: int, others: list[int]) -> None:
    """Ask if a column headed by a mere letter jumps about, while another counts 1, 2, 3."""
    if (np.diff(figures.sample(table, named)) > 0).all() or _counts_evenly(table, named):
        return
    for c in others:
        kind, word = vocabulary.kind(table.heading(c)), vocabulary.word(table.heading(c))
        may_be_period = word not in ("", "index") and (kind == "time" or (not kind and c < named))
        if may_be_period and table.has_numbers(named) and _counts_evenly(table, c):
            raise table.ask(f"{table.cite(named)} or {table.cite(c)} may head the periods")


def _counts_evenly(table: Table, c: int) -> bool:
    """Say whether a column has several numbers with no gap, each in as many rows."""
    numbers, counts = np.unique(figures.sample(table, c, len(table.rows)), return_counts=True)
    return len(numbers) > 1 and bool((np.diff(numbers) == 1).all() and np.ptp(counts) == 0)


def wider(table: Table, period: int) -> list[int]:
    """Return the year, or the year and the month, that a column of numbers or names counts in."""
    unit = vocabulary.unit(table.heading(period))
    if unit in (None, "year") or table.mostly(
        period, lambda v: spellings.is_date(v) or _is_serial(v)
    ):
        return []
    units = {
        vocabulary.unit(table.heading(c)): c
        for c in table.columns
        if vocabulary.role(table.heading(c)) == "date"
    }
    needed = ("year", "month") if unit == "day" else ("year",)
    wider = [units.get(name, -1) for name in needed]
    if -1 in wider or not table.mostly(wider[0], lambda value: spellings.is_year(as_text(value))):
        return []
    codes = table.grid.codes[table.rows[:, None], np.array(wider)]
    weekdays = unit == "day" and table.mostly(period, cycles.is_weekday)
    return wider if (codes != codes[0]).any() and not weekdays else []


def heading(table: Table, c: int) -> str:
    """Return a column's heading, and call it a date if only its numbers show that it is one."""
    text = as_text(table.heading(c))
    return f"{text} date" if _numbers_are_dates(table, c) else text

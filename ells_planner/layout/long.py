"""The demand beside a column of items: a column is demand only if its heading says so."""

import numpy as np

from ells._errors import InputError
from ells_planner.doubts import Doubt
from ells_planner.layout import demand_columns, figures, groups, item_columns
from ells_planner.layout.header import Table
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import some

_OFFERS = 3


def find_demand(table: Table, items: list[int], dates: list[int], spare: list[int]) -> int:
    """Return the one column of demand among `spare`, or ask for it."""
    columns = [c for c in figures.plain(table, spare) if not figures.are_moments(table, c)]
    headed = demand_columns.headed(table, columns or spare)
    sure = demand_columns.surest(table, headed)
    if sure is not None:
        return sure
    if not headed and len(columns) > 1 and not dates:
        raise Doubt(
            f"cannot tell which column holds the demand, of {table.list(columns)}; "
            "give --in-order if each is a period, or else --demand-column",
            in_order=True,
        )
    if dates and not headed:
        # Rows that repeat a date are a till's, unless they are those of several stores.
        items = items + item_columns.telling_apart(table, dates, items, spare)
    is_till = bool(dates) and groups.repeat(groups.by_period(table, dates, items))
    prices = [c for c in _of_kind(table, spare, "price") if figures.are_in(table, c)]
    is_alone = len(headed) == 1 and len(columns) <= 1
    if is_alone and not _may_be_takings(table, headed[0], prices, items, is_till):
        return headed[0]

    money = [c for c in figures.money(table, columns, items) if c not in headed]
    likely = [c for c in columns if c not in money and _may_count(table, c, items, is_till)]
    likely = demand_columns.ranked(table, likely)[:_OFFERS]
    offers = [demand_columns.answer(table, c) for c in likely]
    if likely and likely[0] in headed:
        others = [c for c in columns + prices if c != likely[0]]
        raise Doubt(demand_columns.question(table, likely[0], others), *offers[1:], **offers[0])

    if is_till or (dates and not likely and _lists_sales(table, spare, columns)):
        second = bool(likely) and _has_quantity(table, likely[0], columns, items)
        offers.insert(1 if second else 0, {"count_rows": True})
    fault = f"no column holds demand, of {table.list(table.columns)}"
    if likely:
        cells = some([table.cite(c) for c in columns])
        fault = f"no heading says which column is demand, of {cells}"
    hint = "--demand-column, or --count-rows if each row is one unit"
    if len(likely) > 1:
        hint = hint.replace(",", " (once for each, if several are items),")
    if offers:
        raise Doubt(f"{fault}. Give {hint}", *offers[1:], **offers[0])
    raise InputError(f"{fault}. Add one headed 'demand', or give {hint}")


def _of_kind(table: Table, columns: list[int], kind: str) -> list[int]:
    return [c for c in columns if vocabulary.kind(table.heading(c)) == kind]


def _may_be_takings(
    table: Table, c: int, prices: list[int], items: list[int], is_till: bool
) -> bool:
    """Say whether a column headed such as 'sales' or 'amount' shows a sign of being money."""
    if not vocabulary.may_be_money(table.heading(c)):
        return False
    if figures.have_cents(table, c) or _is_price(table, c, items, is_till):
        return True
    costs = {vocabulary.cost(table.heading(price)) for price in prices}
    return bool(prices) and costs.isdisjoint({"setup", "holding"})


def _has_quantity(table: Table, c: int, columns: list[int], items: list[int]) -> bool:
    """Say whether a till's column is likelier than the count of its rows."""
    mostly_ones = np.mean(figures.sample(table, c) == 1) >= 0.5
    return bool(mostly_ones or figures.worked_out(table, columns, items))


def _lists_sales(table: Table, spare: list[int], columns: list[int]) -> bool:
    """Say whether the rows may be single sales, and not a list of prices or of stock."""
    if any(table.mostly(c, lambda value: ":" in str(value)) for c in table.columns):
        return True
    if any(figures.have_fractions(table, c) for c in columns):
        return False
    return not _of_kind(table, spare, "price") and not _of_kind(table, spare, "state")


def _may_count(table: Table, c: int, items: list[int], is_till: bool) -> bool:
    """Say whether a column may be offered as demand, and is not a price or a ticket."""
    heading, numbers = table.heading(c), figures.sample(table, c)
    is_headed = vocabulary.speaks_of_demand(heading)
    if is_headed and not vocabulary.may_be_money(heading):
        return True
    if not np.isfinite(numbers).any() or figures.are_ids(table, c, is_till):
        return False
    if _is_price(table, c, items, is_till) or figures.are_steady(table, c):
        return is_headed and not is_till
    never_falls = len(numbers) >= 5 and (np.diff(numbers) >= 0).all()
    return is_headed or not (is_till and never_falls)


def _is_price(table: Table, c: int, items: list[int], is_till: bool) -> bool:
    """Say whether two of these hold: fractions, a till, one value in all rows of an item."""
    if figures.have_fractions(table, c):
        return is_till or figures.are_fixed(table, c, items)
    if not is_till or len(table.rows) < 3 or (figures.sample(table, c) <= 1).any():
        return False
    return figures.are_fixed(table, c, items)

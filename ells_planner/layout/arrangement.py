"""Which cells of a demand table name the items, name the periods and hold the demand."""

from dataclasses import dataclass, field, replace

import numpy as np

from ells._errors import InputError
from ells._model.numbers import Array
from ells_planner.layout import date_columns, demand_columns, figures, item_columns, rows, totals
from ells_planner.layout.across import find_across
from ells_planner.layout.header import Table, check_headed
from ells_planner.layout.period_costs import CostCells, find_costs, read_symbols
from ells_planner.notes import note
from ells_planner.reading_options import Options
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import as_text, column_name, some


@dataclass(frozen=True)
class Layout:
    """Places in the grid. Each array broadcasts to the shape of `demand`.

    Attributes
    ----------
    table, used, unread
        The rows that are read, their columns of demand, and the columns that have no role.
    demand, period
        The cells of demand, and of their periods if the file names any.
    names
        The cells that, joined, name each item.
    runs
        Numbers that differ between two series of one item, such as those of two stores.
    apart
        The columns that would make such series items of their own.
    is_wide
        Whether each column of figures is an item, as the user has chosen none.
    sources
        For the user: where the period and the item come from, and the demand if not from `used`.
    """

    table: Table
    used: list[int]
    unread: list[int]
    demand: Array
    period: Array | None
    period_heading: str
    names: list[Array]
    runs: Array
    sources: dict[str, str]
    apart: list[int] = field(default_factory=list)
    is_wide: bool = False
    costs: dict[str, CostCells] = field(default_factory=dict)


def find_layout(table: Table, options: Options) -> Layout:
    """Tell a column an item (wide), a row a demand (long) and a row an item (across) apart."""
    items = list(dict.fromkeys(map(table.named, options.item_column)))
    chosen = list(dict.fromkeys(map(table.named, options.demand_column)))
    period = None if options.date_column is None else table.named(options.date_column)
    free = [c for c in table.columns if c not in (period, *items, *chosen)]
    demand = chosen[0] if chosen else table.best_for("demand", free)
    items = items or item_columns.headed(table, free, has_demand=demand is not None)
    if period is None:
        period = date_columns.find(table, table.best_for("date", free), (*items, demand, *chosen))
    across = find_across(table, items, period, demand, options)
    if across:
        return _across(table, *across, options)
    return _down(rows.with_data(table, items, period, options), items, period, chosen, options)


def _down(
    table: Table, items: list[int], period: int | None, used: list[int], options: Options
) -> Layout:
    """Lay out a wide or a long table, in which the periods run down."""
    dates = [] if period is None else [period]
    if period is not None and not options.in_order:
        dates += date_columns.wider(table, period)
    spare = [c for c in table.columns if c not in (*items, *dates, *used)]
    table = replace(table, dates=dates)
    table = replace(table, coded=item_columns.codes(table, items, spare))
    if not items:
        items = item_columns.unheaded_item(table, spare, options)
        spare = [c for c in spare if c not in items]
    numeric = figures.plain(table, spare)
    check_headed(table, [c for c in numeric if c > table.columns[0] or period is None])
    meant: dict[str, int] = {}
    if options.count_rows:
        if period is None:
            raise InputError("--count-rows needs a column of dates; give --date-column")
    else:
        headings = {c: table.heading(c) for c in used + numeric if table.heading(c) != ""}
        meant = read_symbols(headings, "" if period is None else table.heading(period), used)
        titled = [c for c in spare if table.heading(c) != "" and c not in table.selecting]
        if meant:
            used = [meant["demand"]]
        elif items and not used:
            used = [demand_columns.of_long(table, items, titled)]
        elif not used:
            used = demand_columns.of_wide(table, titled, options)
    spare = sorted(set(spare) - set(used))
    if period is None and not items:
        table = replace(table, rows=rows.undated(table))
        demand_columns.note_counter(table, used)
    grid, down = table.grid, table.rows[:, None]
    costs = find_costs(grid, {c: table.title(c) for c in spare if table.has_numbers(c)}, meant)
    unread = [c for c in spare if c not in costs.values()]
    _note_unread("column", [table.label(c) for c in unread])
    apart = item_columns.telling_apart(table, items, spare)
    names = [grid.place(down, c) for c in items]
    if table.header >= 0 and (len(used) > 1 or (used and not items)):
        names.append(grid.place(table.header, np.array([used])))
    columns = used or dates[:1]
    return Layout(
        table=table,
        used=used,
        unread=unread,
        demand=grid.place(down, np.array([columns])),
        period=None if period is None else grid.place(down, period),
        period_heading="" if period is None else date_columns.heading(table, period),
        names=names,
        runs=table.groups(apart)[:, None] * len(columns) + np.arange(len(columns)),
        sources={
            "period": table.list(dates) or "the order of the rows",
            "item": table.list(items) or "the headings",
        },
        apart=sorted(items + apart) if apart else [],
        is_wide=not items and not options.demand_column,
        costs={key: CostCells(table.title(c), grid.place(down, c)) for key, c in costs.items()},
    )


def _across(table: Table, items: list[int], periods: list[int], options: Options) -> Layout:
    periods = totals.other_columns(table, periods, options, alone=False)
    table = rows.with_data(table, items, None, options)
    spare = sorted(set(table.columns) - {*items, *periods})
    check_headed(table, [c for c in spare if c > table.columns[0]])
    if len(items) == 1 and not options.item_column and not options.repeated:
        items = items + item_columns.naming_rows(table, items[0], spare)
    unread = [c for c in spare if c not in items]
    _note_unread("column", [table.label(c) for c in unread])
    grid, across = table.grid, np.array([periods])
    costs = {}
    if items and not options.item_column:
        table, cost_rows = _part_rows(table, items[-1])
        for key, r in cost_rows.items():
            costs[key] = CostCells(grid.place(r, items[-1]), grid.place(r, across))
    corner = as_text(table.heading(items[0])) if items else ""
    down = table.rows[:, None]
    return Layout(
        table=table,
        used=periods,
        unread=unread,
        demand=grid.place(down, across),
        period=grid.place(table.header, across),
        period_heading=f"{corner} date" if vocabulary.role(corner) == "date" else "date",
        names=[grid.place(down, c) for c in items],
        runs=down,
        sources={
            "period": f"row {table.header + 1}",
            "item": " and ".join(f"column {column_name(c)}" for c in items) or "no column",
            "demand": f"columns {table.label(periods[0])} to {table.label(periods[-1])}",
        },
        costs=costs,
    )


def _part_rows(table: Table, label: int) -> tuple[Table, dict[str, int]]:
    """Return the table with only its rows of demand, and the row of each cost."""
    titles = {r: table.grid.place(r, label) for r in table.rows.tolist()}
    names = {r: table.grid.at(title) for r, title in titles.items()}
    are_items = vocabulary.role(table.heading(label)) == "item"
    meant = {} if are_items else read_symbols(names, table.heading(label))
    costs = find_costs(table.grid, titles, meant)
    others = {r: name for r, name in names.items() if r not in costs.values()}
    if are_items:
        kept = list(others)
    elif meant:
        kept = [meant["demand"]]
    else:
        kept = rows.of_demand(others)
    if not kept:
        raise InputError("no row holds demand; give --item-column if these rows are items")
    _note_unread("row", [repr(as_text(names[r])) for r in sorted(set(others) - set(kept))])
    return replace(table, rows=np.array(kept)), costs


def _note_unread(line: str, names: list[str]) -> None:
    if len(names) == 1:
        note(f"not read as demand: {line} {names[0]}")
    elif names:
        note(f"not read as demand: {line}s {some(names)}")

"""The results of a run, on standard output and in files."""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from ells._errors import InputError
from ells._model import formats
from ells._model.display import counted, figure
from ells_planner.calendar.timeline import spell
from ells_planner.costs.horizon import Horizon
from ells_planner.output import drawing, files, terminal
from ells_planner.output.failures import describe
from ells_planner.output.order_list import LOST_SALES_HEADER, OrderList
from ells_planner.output.planned import PlannedItem

LISTED_ITEMS = 20
PLOTTED_ITEMS = 12
_NOTED_ITEMS = 5
_WITH_RULES = ("leftover", "lost", "lost_sale")
_SUMMED = ("Demand", "Waste", "Left over", "Late", "Lost", "Cost")
_SUMMARY = (
    *("status", "orders", "demand", "ordered", "waste", "late"),
    *("purchase", "holding", "backlog", "cost", "lower_bound", "note"),
)


@dataclass(frozen=True)
class Output:
    """Where the results go."""

    as_json: bool
    order_file: Path | None
    plot: Path | None

    def check(self, *inputs: Path | None) -> None:
        if self.order_file:
            files.check_target(self.order_file, (".csv", ".xlsx", ".json"), inputs)
        if self.plot:
            files.check_target(self.plot, (".png", ".svg", ".pdf"), inputs)

    def forms(self, items: int) -> frozenset[str]:
        """Return the forms in which each of so many items is needed."""
        if self.plot and items > PLOTTED_ITEMS:
            raise InputError(
                f"--plot draws up to {PLOTTED_ITEMS} items, not {items:,}; choose with --item"
            )
        forms = set()
        if self.as_json:
            forms.add("json")
        elif items == 1 or (items <= LISTED_ITEMS and not self.order_file):
            forms.add("text")
        if self.plot:
            forms.add("plot")
        if self.order_file:
            forms.add(self.order_file.suffix.lower()[1:])
        return frozenset(forms)

    def deliver(
        self, items: list[PlannedItem], order_list: OrderList, horizon: Horizon | None
    ) -> None:
        """Write the files, then print, so that a closed pipe loses nothing.

        `horizon` is None for a problem file, whose JSON is the bare plan.
        """
        solved = [item for item in items if item.totals]
        try:
            if solved and self.order_file:
                _write(self.order_file, items, order_list, is_bare=horizon is None)
            if solved and self.plot:
                plans = {item.name: item.forms["plot"] for item in solved}
                drawing.draw(self.plot, plans, horizon.periods if horizon else None)
        finally:
            if self.as_json:
                sys.stdout.writelines(_json(items, order_list, is_bare=horizon is None))
                sys.stdout.flush()
            elif solved:
                if horizon:
                    click.echo(_today(items, order_list) + "\n")
                click.echo("\n\n".join(self._paragraphs(solved, horizon)))
        _tell_notes(solved)
        for path in (self.order_file, self.plot):
            if path and solved:
                terminal.tell(f"Wrote {path}.")
            elif path and path.exists():
                terminal.tell(f"Left {path} as it was.")

    def _paragraphs(self, solved: list[PlannedItem], horizon: Horizon | None) -> Iterator[str]:
        if horizon:
            span = counted(len(horizon.periods), horizon.step)
            span += terminal.printable(f", {horizon.periods[0]} to {horizon.periods[-1]}")
            yield f"{counted(len(solved), 'item')} planned over {span}."
        for item in solved:
            if horizon is None:
                yield item.forms["text"]
            elif "text" in item.forms:
                name = click.style(terminal.printable(item.name), bold=True)
                yield f"{name}\n{item.forms['text']}"
        if len(solved) > 1 or "text" not in solved[0].forms:
            yield _summary(solved)
        if "text" not in solved[0].forms and not self.order_file:
            yield "For the orders, give --output FILE, --json or --item NAME."


def _today(items: list[PlannedItem], order_list: OrderList) -> str:
    """Return the orders that are to be placed in the first period, and the items with no plan."""
    first = order_list.periods[0]
    when = f"now, in {spell(first)}"
    if order_list.has_weekdays:
        when = f"today, {order_list.with_weekday(first)}"
    rows = [["Item", "Quantity", "Packs", "Pay for", "Arrives", "Cost"]]
    for item in items:
        if item.error:
            rows.append([item.name, "no plan", "", "", "", ""])
        for values in item.today:
            order = dict(zip(order_list.header, values, strict=True))
            quantity, paid_for, cost = (figure(order[k]) for k in ("quantity", "paid_for", "cost"))
            packs, arrives = order.get("packs") or "", order_list.with_weekday(order["arrives"])
            more = "" if paid_for == quantity else paid_for
            rows.append([item.name, quantity, str(packs), more, arrives, cost])
    if len(rows) == 1:
        return terminal.printable(f"Nothing to order {when}.")
    filled = {heading: cells for heading, *cells in zip(*rows, strict=True) if any(cells)}
    return f"To order {terminal.printable(when)}:\n{terminal.table(filled)}"


def _tell_notes(solved: list[PlannedItem]) -> None:
    """Give the notes on the plans that were not printed with theirs."""
    noted = [item for item in solved if item.notes and "text" not in item.forms]
    for item in noted[:_NOTED_ITEMS]:
        terminal.tell(f"Note: item {item.name!r}: {' '.join(item.notes)}")
    if len(noted) > _NOTED_ITEMS:
        more = counted(len(noted) - _NOTED_ITEMS, "more item")
        terminal.tell(f"Note: and {more} likewise. --json or an xlsx output lists all.")


def _summary(solved: list[PlannedItem]) -> str:
    columns = {"Item": [item.name for item in solved]}
    columns["Orders"] = [f"{item.totals['orders']:,}" for item in solved]
    for heading in _SUMMED:
        key = heading.lower().replace(" ", "")
        if key not in _WITH_RULES or any(item.totals[key] for item in solved):
            columns[heading] = [figure(item.totals[key]) for item in solved]
    columns["Status"] = [item.totals["status"] for item in solved]
    total = figure(sum(item.totals["cost"] for item in solved))
    proved = f"Proved optimal: {columns['Status'].count('optimal'):,} of {len(solved):,}."
    return f"{terminal.table(columns)}\n\nTotal cost {total}. {proved}"


def _json(items: list[PlannedItem], order_list: OrderList, is_bare: bool) -> Iterator[str]:
    if is_bare:
        yield items[0].forms["json"] + "\n"
        return
    rest: dict[str, Any] = {"format": formats.VERSION, "periods": order_list.periods}
    rest["errors"] = {item.name: describe(item.error) for item in items if item.error}
    rest["today"] = [
        dict(zip(order_list.header, row, strict=True)) for item in items for row in item.today
    ]
    rest["notes"] = {item.name: item.notes for item in items if item.notes}
    yield json.dumps(rest, default=str)[:-1] + ', "items": {'
    separator = "\n"
    for item in items:
        if item.totals:
            yield f"{separator}{json.dumps(item.name)}: {item.forms['json']}"
            separator = ",\n"
    yield "}}\n"


def _write(path: Path, items: list[PlannedItem], order_list: OrderList, is_bare: bool) -> None:
    form = path.suffix.lower()[1:]
    if form == "csv":
        parts = [item.forms["csv"] for item in items if item.totals]
        files.write_csv(path, order_list.header, parts)
    elif form == "xlsx":
        files.write_xlsx(path, _sheets(items, order_list), order_list.has_weekdays)
    else:
        with files.atomic(path) as draft, open(draft, "w", encoding="utf-8") as file:
            file.writelines(_json(items, order_list, is_bare))


def _sheets(items: list[PlannedItem], order_list: OrderList) -> dict[str, files.Sheet]:
    """Keep the whole order list in the first sheet, where programs look, with today's on top."""
    today = [row for item in items for row in item.today]
    later = [row for item in items for row in item.forms.get("xlsx", [])[len(item.today) :]]
    sheets = {
        "Orders": files.Sheet(order_list.header, today + later, marked=len(today)),
        "Summary": _summary_sheet(items, with_rules="lost" in order_list.header),
    }
    lost = [row for item in items for row in item.lost]
    if lost:
        sheets["Lost sales"] = files.Sheet(LOST_SALES_HEADER, lost)
    failed = [(item.name, "no plan") for item in items if item.error]
    return sheets | {"Today": files.Sheet(order_list.header, today + failed)}


def _summary_sheet(items: list[PlannedItem], with_rules: bool) -> files.Sheet:
    fields = _SUMMARY + _WITH_RULES if with_rules else _SUMMARY
    rows = []
    for item in items:
        cells = {"status": "failed", "note": describe(item.error)} if item.error else item.totals
        rows.append([item.name, *map(cells.get, fields)])
    return files.Sheet(["item", *fields], rows)

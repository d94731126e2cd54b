"""The results of a run, on standard output and in files."""

import json
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import click

from ells._errors import InputError
from ells._model import formats
from ells._model.display import counted, figure
from ells_planner.demand import Demand
from ells_planner.output import drawing, files, terminal
from ells_planner.output.failures import describe
from ells_planner.output.order_list import LOST_SALES_HEADER
from ells_planner.output.reports import ItemReport, Totals

LISTED_ITEMS = 20
PLOTTED_ITEMS = 12
_REMARKED_ITEMS = 5
_WITH_RULES = ("leftover", "lost", "lost_sale")
_SUMMED = {
    "Demand": "demand",
    "Waste": "waste",
    "Left over": "leftover",
    "Late": "late",
    "Lost": "lost",
    "Cost": "cost",
}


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
        if "xlsx" in forms:
            forms.add("lost")
        return frozenset(forms)

    def deliver(
        self, reports: list[ItemReport], header: Sequence[str], demand: Demand | None
    ) -> None:
        """Write the files, then print, so that a closed pipe loses nothing.

        `header` is that of the order list. `demand` is None for a problem file, whose JSON
        is the bare plan.
        """
        solved = [report for report in reports if report.totals]
        try:
            if solved and self.order_file:
                _write(self.order_file, reports, header, demand)
            if solved and self.plot:
                plans = {report.name: report.forms["plot"] for report in solved}
                drawing.draw(self.plot, plans, demand.periods if demand else None)
        finally:
            if self.as_json:
                sys.stdout.writelines(_json(reports, demand))
                sys.stdout.flush()
            elif solved:
                click.echo("\n\n".join(self._paragraphs(solved, demand)))
        _tell_remarks(solved)
        for path in (self.order_file, self.plot):
            if path and solved:
                terminal.tell(f"Wrote {path}.")
            elif path and path.exists():
                terminal.tell(f"Left {path} as it was.")

    def _paragraphs(self, solved: list[ItemReport], demand: Demand | None) -> Iterator[str]:
        if demand:
            span = counted(len(demand.periods), demand.step)
            span += terminal.printable(f", {demand.periods[0]} to {demand.periods[-1]}")
            yield f"{counted(len(solved), 'item')} planned over {span}."
        for report in solved:
            if demand is None:
                yield report.forms["text"]
            elif "text" in report.forms:
                name = click.style(terminal.printable(report.name), bold=True)
                yield f"{name}\n{report.forms['text']}"
        if len(solved) > 1 or "text" not in solved[0].forms:
            yield _summary(solved)
        if "text" not in solved[0].forms and not self.order_file:
            yield "For the orders, give --output FILE, --json or --item NAME."


def _tell_remarks(solved: list[ItemReport]) -> None:
    """Give the remarks on the plans that were not printed with theirs."""
    remarked = [report for report in solved if report.remarks and "text" not in report.forms]
    for report in remarked[:_REMARKED_ITEMS]:
        terminal.tell(f"Note: item {report.name!r}: {report.remarks}")
    if len(remarked) > _REMARKED_ITEMS:
        more = counted(len(remarked) - _REMARKED_ITEMS, "more item")
        terminal.tell(f"Note: and {more} likewise. --json or an xlsx output lists all.")


def _summary(solved: list[ItemReport]) -> str:
    each = [report.totals for report in solved if report.totals]
    columns = {
        "Item": [report.name for report in solved],
        "Orders": [f"{totals.orders:,}" for totals in each],
    }
    for heading, field in _SUMMED.items():
        values = [getattr(totals, field) for totals in each]
        if any(values) or field not in _WITH_RULES:
            columns[heading] = list(map(figure, values))
    columns["Status"] = [totals.status for totals in each]
    rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    total = figure(sum(totals.cost for totals in each))
    proved = columns["Status"].count("optimal")
    table = terminal.table(rows, left=("Item", "Status"))
    return f"{table}\n\nTotal cost {total}. Proved optimal: {proved:,} of {len(each):,}."


def _json(reports: list[ItemReport], demand: Demand | None) -> Iterator[str]:
    if demand is None:
        yield reports[0].forms["json"] + "\n"
        return
    errors = {report.name: describe(report.error) for report in reports if report.error}
    rest = {"format": formats.VERSION, "periods": demand.periods, "errors": errors}
    yield json.dumps(rest, default=str)[:-1] + ', "items": {'
    separator = "\n"
    for report in reports:
        if report.totals:
            yield f"{separator}{json.dumps(report.name)}: {report.forms['json']}"
            separator = ",\n"
    yield "}}\n"


def _write(
    path: Path, reports: list[ItemReport], header: Sequence[str], demand: Demand | None
) -> None:
    form = path.suffix.lower()[1:]
    parts = [report.forms[form] for report in reports if report.totals]
    if form == "csv":
        files.write_csv(path, header, parts)
    elif form == "xlsx":
        sheets = {
            "Orders": files.Sheet(header, chain.from_iterable(parts)),
            "Summary": _summary_sheet(reports, with_rules="lost" in header),
        }
        lost = [row for report in reports for row in report.forms.get("lost", [])]
        if lost:
            sheets["Lost sales"] = files.Sheet(LOST_SALES_HEADER, lost)
        files.write_xlsx(path, sheets)
    else:
        with files.atomic(path) as draft, open(draft, "w", encoding="utf-8") as file:
            file.writelines(_json(reports, demand))


def _summary_sheet(reports: list[ItemReport], with_rules: bool) -> files.Sheet:
    fields = [field for field in Totals._fields if with_rules or field not in _WITH_RULES]
    rows = []
    for report in reports:
        cells: dict[str, Any] = {}
        if report.totals:
            cells = report.totals._asdict()
        elif report.error:
            cells = {"status": "failed", "note": describe(report.error)}
        rows.append([report.name, *map(cells.get, fields)])
    return files.Sheet(["item", *fields], rows)

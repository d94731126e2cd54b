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
from ells._planner.demand import Demand
from ells._planner.output import drawing, files, terminal
from ells._planner.output.advice import describe
from ells._planner.output.order_list import LOST_SALES_HEADER
from ells._planner.output.results import Result, Totals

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
    file: Path | None
    plot: Path | None

    def check(self, *inputs: Path | None) -> None:
        if self.file:
            files.check_target(self.file, (".csv", ".xlsx", ".json"), inputs)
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
        elif items == 1 or (items <= LISTED_ITEMS and not self.file):
            forms.add("text")
        if self.plot:
            forms.add("plot")
        if self.file:
            forms.add(self.file.suffix.lower()[1:])
        if "xlsx" in forms:
            forms.add("lost")
        return frozenset(forms)

    def deliver(self, results: list[Result], header: Sequence[str], demand: Demand | None) -> None:
        """Write the files, then print, so that a closed pipe loses nothing.

        `header` is that of the order list. `demand` is None for a problem file, whose JSON
        is the bare plan.
        """
        solved = [result for result in results if result.totals]
        try:
            if solved and self.file:
                _write(self.file, results, header, demand)
            if solved and self.plot:
                plans = {result.name: result.forms["plot"] for result in solved}
                drawing.draw(self.plot, plans, demand.periods if demand else None)
        finally:
            if self.as_json:
                sys.stdout.writelines(_json(results, demand))
                sys.stdout.flush()
            elif solved:
                click.echo("\n\n".join(self._report(solved, demand)))
        _tell_remarks(solved)
        for path in (self.file, self.plot):
            if path and solved:
                terminal.tell(f"Wrote {path}.")
            elif path and path.exists():
                terminal.tell(f"Left {path} as it was.")

    def _report(self, solved: list[Result], demand: Demand | None) -> Iterator[str]:
        if demand:
            span = counted(len(demand.periods), demand.step)
            span += terminal.printable(f", {demand.periods[0]} to {demand.periods[-1]}")
            yield f"{counted(len(solved), 'item')} planned over {span}."
        for result in solved:
            if demand is None:
                yield result.forms["text"]
            elif "text" in result.forms:
                name = click.style(terminal.printable(result.name), bold=True)
                yield f"{name}\n{result.forms['text']}"
        if len(solved) > 1 or "text" not in solved[0].forms:
            yield _summary(solved)
        if "text" not in solved[0].forms and not self.file:
            yield "For the orders, give --output FILE, --json or --item NAME."


def _tell_remarks(solved: list[Result]) -> None:
    """Give the remarks on the plans that were not printed with theirs."""
    remarked = [result for result in solved if result.remarks and "text" not in result.forms]
    for result in remarked[:_REMARKED_ITEMS]:
        terminal.tell(f"Note: item {result.name!r}: {result.remarks}")
    if len(remarked) > _REMARKED_ITEMS:
        more = counted(len(remarked) - _REMARKED_ITEMS, "more item")
        terminal.tell(f"Note: and {more} likewise. --json or an xlsx output lists all.")


def _summary(solved: list[Result]) -> str:
    each = [result.totals for result in solved if result.totals]
    columns = {
        "Item": [result.name for result in solved],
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


def _json(results: list[Result], demand: Demand | None) -> Iterator[str]:
    if demand is None:
        yield results[0].forms["json"] + "\n"
        return
    errors = {result.name: describe(result.error) for result in results if result.error}
    rest = {"format": formats.VERSION, "periods": demand.periods, "errors": errors}
    yield json.dumps(rest, default=str)[:-1] + ', "items": {'
    separator = "\n"
    for result in results:
        if result.totals:
            yield f"{separator}{json.dumps(result.name)}: {result.forms['json']}"
            separator = ",\n"
    yield "}}\n"


def _write(path: Path, results: list[Result], header: Sequence[str], demand: Demand | None) -> None:
    form = path.suffix.lower()[1:]
    parts = [result.forms[form] for result in results if result.totals]
    if form == "csv":
        files.write_csv(path, header, parts)
    elif form == "xlsx":
        sheets = {
            "Orders": files.Sheet(header, chain.from_iterable(parts)),
            "Summary": _summary_sheet(results, with_rules="lost" in header),
        }
        lost = [row for result in results for row in result.forms.get("lost", [])]
        if lost:
            sheets["Lost sales"] = files.Sheet(LOST_SALES_HEADER, lost)
        files.write_xlsx(path, sheets)
    else:
        with files.atomic(path) as draft, open(draft, "w", encoding="utf-8") as file:
            file.writelines(_json(results, demand))


def _summary_sheet(results: list[Result], with_rules: bool) -> files.Sheet:
    fields = [field for field in Totals._fields if with_rules or field not in _WITH_RULES]
    rows = []
    for result in results:
        cells: dict[str, Any] = {}
        if result.totals:
            cells = result.totals._asdict()
        elif result.error:
            cells = {"status": "failed", "note": describe(result.error)}
        rows.append([result.name, *map(cells.get, fields)])
    return files.Sheet(["item", *fields], rows)

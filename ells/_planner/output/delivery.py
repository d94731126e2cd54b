"""The results of a run, on standard output and in files."""

import json
import math
import sys
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import click

from ells._errors import InputError
from ells._model import formats
from ells._model.display import counted, figure
from ells._model.schedule import Order
from ells._planner.demand import Demand
from ells._planner.output import files, terminal
from ells._planner.output.results import Result, Totals, describe

LISTED_ITEMS = 20
PLOTTED_ITEMS = 12
_ORDER_HEADER = ("item", *Order._fields)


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
        listed = 1 if self.file else LISTED_ITEMS
        if self.as_json:
            forms.add("json")
        elif items <= listed:
            forms.add("text")
        if self.plot:
            forms.add("plot")
        if self.file:
            forms.add(self.file.suffix.lower()[1:])
        return frozenset(forms)

    def deliver(self, results: list[Result], demand: Demand | None) -> None:
        """Write the files, then print, so that a closed pipe loses nothing.

        `demand` is None for a problem file, whose JSON is the bare plan.
        """
        solved = [result for result in results if result.totals]
        try:
            if solved and self.file:
                _write(self.file, results, demand)
            if solved and self.plot:
                _draw(self.plot, solved, demand)
        finally:
            if self.as_json:
                sys.stdout.writelines(_json(results, demand))
                sys.stdout.flush()
            elif solved:
                click.echo("\n\n".join(self._report(solved, demand)))
        for path in (self.file, self.plot):
            if path:
                terminal.tell(f"Wrote {path}." if solved else f"Left {path} as it was.")

    def _report(self, solved: list[Result], demand: Demand | None) -> Iterator[str]:
        if demand:
            span = counted(len(demand.periods), demand.step)
            span += terminal.printable(f", {demand.periods[0]} to {demand.periods[-1]}")
            yield f"{counted(len(solved), 'item')} planned over {span}."
        for result in solved:
            if "text" in result.forms:
                name = click.style(terminal.printable(result.name), bold=True)
                yield f"{name}\n{result.forms['text']}" if demand else result.forms["text"]
        if len(solved) > 1 or "text" not in solved[0].forms:
            yield _summary(solved)
        if "text" not in solved[0].forms and not self.file:
            yield "For the orders, give --output FILE, --json or --item NAME."


def _summary(solved: list[Result]) -> str:
    rows = [["Item", "Orders", "Demand", "Waste", "Late", "Cost", "Status"]]
    each = [(result.name, result.totals) for result in solved if result.totals]
    for name, t in each:
        figures = map(figure, (t.demand, t.waste, t.late, t.cost))
        rows.append([name, f"{t.orders:,}", *figures, t.status])
    total = figure(sum(t.cost for _, t in each))
    proved = sum(t.status == "optimal" for _, t in each)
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


def _write(path: Path, results: list[Result], demand: Demand | None) -> None:
    form = path.suffix.lower()[1:]
    parts = [result.forms[form] for result in results if result.totals]
    if form == "csv":
        files.write_csv(path, [files.csv_text([_ORDER_HEADER]), *parts])
    elif form == "xlsx":
        sheets: dict[str, Any] = {
            "Orders": (_ORDER_HEADER, chain.from_iterable(parts)),
            "Summary": (("item", *Totals._fields), map(_summary_row, results)),
        }
        files.write_xlsx(path, sheets)
    else:
        with files.atomic(path) as draft, open(draft, "w", encoding="utf-8") as file:
            file.writelines(_json(results, demand))


def _summary_row(result: Result) -> tuple[Any, ...]:
    if result.error:
        blank = [None] * (len(Totals._fields) - 2)
        return (result.name, "failed", *blank, describe(result.error))
    return (result.name, *(result.totals or ()))


def _draw(path: Path, solved: list[Result], demand: Demand | None) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    from ells._style import STYLE
    from ells.plots import overview

    down = math.ceil(len(solved) / 3)
    across = math.ceil(len(solved) / down)
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        page = Figure(figsize=(8 * across, 6.4 * down))
        panels = page.subfigures(down, across, squeeze=False).flat
        for result, panel in zip(solved, panels, strict=False):
            periods = demand.periods if demand else None
            title = terminal.printable(result.name)
            overview(result.forms["plot"], panel, periods=periods, title=title)
        with files.atomic(path) as draft:
            page.savefig(draft)

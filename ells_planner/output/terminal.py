"""Tables, notes and progress on a terminal."""

import re
import signal
import sys
import threading
import time
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

import click
from rich.cells import cell_len

from ells_planner.notes import Note

T = TypeVar("T")

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e]")
_TO_LEFT = ("Item", "Place", "Arrives", "Covers", "Period", "Status")


def printable(text: str) -> str:
    """Spell out the control characters in a name, which a terminal would obey."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def table(columns: Mapping[str, Iterable[str]]) -> str:
    """Align cells under their headings. Unlike a Rich table, this never cuts a figure short."""
    aligned = []
    for heading, column in columns.items():
        cells = [heading, *map(printable, column)]
        width = max(map(cell_len, cells))
        cells.insert(1, "-" * width)
        pad = str.ljust if heading in _TO_LEFT else str.rjust
        aligned.append([pad(cell, width + len(cell) - cell_len(cell)) for cell in cells])
    return "\n".join("  ".join(row).rstrip() for row in zip(*aligned, strict=True))


def tell(message: str) -> None:
    click.echo(message, err=True)


@contextmanager
def notes() -> Iterator[None]:
    """Print the readers' notes, the first ten of them, on standard error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", Note)
        try:
            yield
        finally:
            for warning in caught[:10]:
                tell(f"Note: {warning.message}.")
            if len(caught) > 10:
                tell(f"Note: and {len(caught) - 10:,} more notes.")


@contextmanager
def interruptible() -> Iterator[None]:
    """Let Ctrl-C end the process at once. Python would wait for compiled code to return."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    before = signal.getsignal(signal.SIGINT)
    ours = in_main_thread and before is signal.default_int_handler
    if ours:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGINT, before)


def progress(results: Iterable[T], total: int) -> Iterator[T]:
    """Yield the results, with a bar if standard error is a terminal."""
    if not total or not sys.stderr.isatty():
        yield from results
        return
    from rich import console, progress

    columns = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn())
    # No thread draws the bar, as workers are forked while it shows.
    quiet: dict[str, Any] = {"auto_refresh": False, "transient": True, "redirect_stdout": False}
    with progress.Progress(
        "{task.description}", *columns, console=console.Console(stderr=True), **quiet
    ) as bar:
        bar.console.show_cursor()  # Ctrl-C leaves no time to show it again.
        task = bar.add_task("Planning", total=total)
        drawn = 0.0
        for done, result in enumerate(results, 1):
            if time.monotonic() > drawn + 0.1:
                bar.update(task, completed=done, refresh=True)
                drawn = time.monotonic()
            yield result

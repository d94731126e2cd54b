"""Tables, notes and progress on a terminal."""

import re
import signal
import sys
import threading
import time
import warnings
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import click

from ells_planner.notes import Note

T = TypeVar("T")

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e]")


def printable(text: str) -> str:
    """Spell out the control characters in a name, which a terminal would obey."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def table(rows: Sequence[Sequence[str]], left: Collection[str]) -> str:
    """Align rows under the first. Unlike a Rich table, this never cuts a figure short to fit."""
    columns = [_aligned(column, column[0] in left) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))


def _aligned(column: Sequence[str], to_left: bool) -> list[str]:
    """Pad the cells to one width, and rule off the first."""
    cells = list(map(printable, column))
    widths = list(map(_width, cells))
    widest = max(widths)
    padded = []
    for cell, width in zip(cells, widths, strict=True):
        gap = " " * (widest - width)
        if to_left:
            padded.append(cell + gap)
        else:
            padded.append(gap + cell)
    return [padded[0], "-" * widest, *padded[1:]]


def _width(cell: str) -> int:
    if cell.isascii():
        return len(cell)
    from rich.cells import cell_len

    return cell_len(cell)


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

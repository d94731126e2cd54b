"""Warnings of what a reader passed over or assumed."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_held: ContextVar[list[str] | None] = ContextVar("held", default=None)


class Note(UserWarning):
    """A reader passed over part of a file, or made an assumption that is worth a look."""


def note(message: str) -> None:
    """Warn each time, as Python would otherwise keep quiet about a second such file."""
    held = _held.get()
    if held is None:
        warnings.warn_explicit(message, Note, "ells", 0)
    else:
        held.append(message)


@contextmanager
def holding_notes() -> Iterator[list[str]]:
    """Collect the block's notes and give no warning, for a reading that may be thrown away."""
    held: list[str] = []
    token = _held.set(held)
    try:
        yield held
    finally:
        _held.reset(token)

"""What a reader tells the user: a note of what it assumed, or a doubt where it will not assume."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeAlias

from ells._errors import InputError

Answer: TypeAlias = dict[str, Any]
"""Reading options, by name."""

_held: ContextVar[list[str] | None] = ContextVar("held", default=None)


class Doubt(InputError):
    """A question for the user.

    The keywords are the reading options that settle it. People copy the command that is made of
    them, so give them only where a heading or the file's structure says so.
    """

    def __init__(self, message: str, **answer: Any) -> None:
        super().__init__(message)
        self.answer = answer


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

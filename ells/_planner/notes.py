"""Warnings of what a reader passed over or assumed."""

import warnings


class Note(UserWarning):
    """A reader passed over part of a file, or made an assumption that is worth a look."""


def note(message: str) -> None:
    """Warn each time, as Python would otherwise keep quiet about a second such file."""
    warnings.warn_explicit(message, Note, "ells", 0)

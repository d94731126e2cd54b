"""The choices that settle an ambiguous file, and the notes on what was assumed without them."""

import warnings
from dataclasses import dataclass

from ells._files.dates import ORDERS
from ells._model import checks

DELIMITERS = {"tab": "\t", "space": " "}
CHOICES = {
    "decimal": ("point", "comma"),
    "date_order": ORDERS,
    "empty": ("zero",),
    "missing": ("zero", "skip"),
    "repeated": ("sum",),
    "totals": ("skip", "keep"),
}


class Note(UserWarning):
    """A reader passed over part of a file, or made an assumption that is worth a look."""


def note(message: str) -> None:
    """Warn each time, as Python would otherwise keep quiet about a second such file."""
    warnings.warn_explicit(message, Note, "ells", 0)


@dataclass(frozen=True)
class Options:
    """The reading options of ``ells plan``. None leaves the matter to the file."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header_row: int | None = None
    date_column: str | None = None
    item_column: str | None = None
    demand_column: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    empty: str | None = None
    missing: str | None = None
    repeated: str | None = None
    totals: str | None = None
    in_order: bool = False

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            if getattr(self, name) not in (None, *allowed):
                raise checks.refuse(name, " or ".join(allowed), getattr(self, name))
        if self.header_row is not None:
            checks.whole(self.header_row, "header_row", least=1)
        given = self.delimiter
        if given not in (None, *DELIMITERS) and (
            len(str(given)) != 1 or given in ('"', "\r", "\n")
        ):
            raise checks.refuse("delimiter", "one character, 'tab' or 'space'", given)

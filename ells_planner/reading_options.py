"""The user's choices that settle how an ambiguous demand file is read."""

from dataclasses import dataclass

from ells._errors import InputError
from ells._model import checks

DELIMITERS = {"tab": "\t", "space": " "}
CHOICES = {
    "decimal": ("point", "comma"),
    "date_order": ("dmy", "mdy", "ymd"),
    "empty": ("zero",),
    "missing": ("zero", "skip"),
    "repeated": ("sum",),
    "returns": ("net", "skip"),
    "totals": ("skip", "keep"),
}


@dataclass(frozen=True)
class Options:
    """The reading options of ``ells plan``. None leaves the matter to the file."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header_row: int | None = None
    date_column: str | None = None
    item_column: tuple[str, ...] = ()
    demand_column: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    decimal: str | None = None
    date_order: str | None = None
    empty: str | None = None
    as_zero: tuple[str, ...] = ()
    missing: str | None = None
    repeated: str | None = None
    returns: str | None = None
    totals: str | None = None
    in_order: bool = False
    count_rows: bool = False

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            if getattr(self, name) not in (None, *allowed):
                raise checks.refuse(name, " or ".join(allowed), getattr(self, name))
        if self.count_rows and self.demand_column:
            raise InputError("give --count-rows or --demand-column, not both")
        if self.header_row is not None:
            checks.whole(self.header_row, "header_row", least=1)
        is_character = len(str(self.delimiter)) == 1 and self.delimiter not in ('"', "\r", "\n")
        if not is_character and self.delimiter not in (None, *DELIMITERS):
            raise checks.refuse("delimiter", "one character, 'tab' or 'space'", self.delimiter)

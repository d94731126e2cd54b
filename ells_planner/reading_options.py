"""The user's choices that settle how an ambiguous demand file is read."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from ells._errors import InputError
from ells._model import checks

DecimalMark: TypeAlias = Literal["point", "comma"]
DateOrder: TypeAlias = Literal["dmy", "mdy", "ymd"]
Empty: TypeAlias = Literal["zero"]
Missing: TypeAlias = Literal["zero", "skip"]
Repeated: TypeAlias = Literal["sum"]
Returns: TypeAlias = Literal["net", "skip"]
Totals: TypeAlias = Literal["skip", "keep"]

DELIMITERS = {"tab": "\t", "space": " "}
CHOICES = {
    "decimal": get_args(DecimalMark),
    "date_order": get_args(DateOrder),
    "empty": get_args(Empty),
    "missing": get_args(Missing),
    "repeated": get_args(Repeated),
    "returns": get_args(Returns),
    "totals": get_args(Totals),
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
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    empty: Empty | None = None
    as_zero: tuple[str, ...] = ()
    missing: Missing | None = None
    repeated: Repeated | None = None
    returns: Returns | None = None
    totals: Totals | None = None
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

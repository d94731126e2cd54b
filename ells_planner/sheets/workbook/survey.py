"""What a sheet's values do not show."""

import re
from dataclasses import dataclass, field
from typing import TypeAlias

Cell: TypeAlias = tuple[int, int]

_CODE_FORMAT = re.compile(r'(?:"[^\W\d_]+-?"|\\[^\W\d_])*(?:\\?-)?00(?:0|\\?-|"-")*')


@dataclass
class Survey:
    """Rows and columns count from 0.

    Attributes
    ----------
    shown
        The text of each cell that must not be read by its value: an error, or a padded code.
    formats
        The number format of each cell that has one for codes.
    formulas
        The cells that a formula fills.
    calculated
        Whether a formula's stored 0 or blank is a result. None leaves it to the other formulas.
    """

    shown: dict[Cell, str] = field(default_factory=dict)
    formats: dict[Cell, str] = field(default_factory=dict)
    formulas: list[Cell] = field(default_factory=list)
    calculated: bool | None = None
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[int] = field(default_factory=list)


def is_code_format(number_format: str) -> bool:
    return bool(_CODE_FORMAT.fullmatch(number_format))


def as_displayed(number: int, number_format: str) -> str:
    """Return a whole number as a format for codes shows it.

    >>> as_displayed(123, "000000"), as_displayed(12345, '"A"00-00')
    ('000123', 'A123-45')
    """
    pattern = re.sub(r'["\\]', "", number_format)
    digits = str(number).zfill(pattern.count("0"))
    extra = len(digits) - pattern.count("0")
    return pattern.replace("0", "{}").format(digits[: extra + 1], *digits[extra + 1 :])

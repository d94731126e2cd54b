"""One sheet of a workbook as a grid."""

import io
import re
import warnings
import zipfile
import zlib
from datetime import date, datetime
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ells._errors import InputError
from ells._planner import limits
from ells._planner.notes import note
from ells._planner.sheets import vocabulary
from ells._planner.sheets.grid import Grid

_UNSAVED = re.compile(rb"</f>(?:<v\s*/>|<v></v>)?</c>")


def read_sheet(data: bytes, name: str | None, purpose: str) -> Grid:
    try:
        suspect = _survey(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        name, sheet = _choose(book, name, purpose)
        if sheet.end:
            limits.at_most((sheet.end[0] + 1) * (sheet.end[1] + 1), limits.CELLS, "cells")
        rows = sheet.to_python(skip_empty_area=False)
    except (CalamineError, zipfile.BadZipFile, zlib.error, NotImplementedError) as error:
        raise InputError(f"cannot open this workbook ({error}); save it again as xlsx") from None
    if suspect:
        _mark_failed_formulas(rows, data, name)
    return Grid.of([c if type(c) in (float, str) else _plain(c) for c in row] for row in rows)


def _plain(value: Any) -> Any:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    return float(value) if type(value) is int else str(value)


def _choose(book: Any, name: str | None, purpose: str) -> tuple[str, Any]:
    """Return the sheet asked for, the one named `purpose`, or the only one that holds a table."""
    names = [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
        and (name is not None or sheet.visible == SheetVisibleEnum.Visible)
    ]
    listing = ", ".join(map(repr, names))
    wanted = [n for n in names if n.strip().casefold() == (name or purpose).strip().casefold()]
    if name is not None and not wanted:
        raise InputError(f"there is no sheet {name!r}; the sheets are {listing}")
    sheets = {n: book.get_sheet_by_name(n) for n in wanted or names}
    tops = {n: sheet.to_python(nrows=50) for n, sheet in sheets.items()}
    found = [n for n in sheets if tops[n]]
    for sign in (vocabulary.is_figure, vocabulary.role):
        found = [n for n in found if any(sign(c) for row in tops[n] for c in row)] or found
    if not found:
        raise InputError("the table is empty")
    if len(found) > 1:
        hint = "choose one with --sheet" if purpose == "demand" else f"name one {purpose!r}"
        raise InputError(f"the workbook has the sheets {listing}; {hint}")
    if len(names) > 1 and not wanted:
        note(f"read the sheet {found[0]!r} only, of {listing}")
    return found[0], sheets[found[0]]


def _survey(data: bytes) -> bool:
    """Check the size of an xlsx file unopened, and say whether a formula may have failed."""
    if not data.startswith(b"PK"):
        return False
    suspect = False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        limits.at_most(size, limits.UNPACKED_BYTES, "unpacked bytes")
        for part in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", part):
                xml = archive.read(part)
                suspect = suspect or b't="e"' in xml or bool(_UNSAVED.search(xml))
                # One stray value in a far corner would make the reader fill memory with blanks.
                stated = re.findall(rb'<dimension ref="(?:\w+:)?([A-Z]+)(\d+)"', xml[:4096])
                if not stated or _area(stated) > limits.CELLS:
                    used = re.findall(rb'<c r="([A-Z]+)(\d+)"[^>/]*>', xml)
                    limits.at_most(_area(used), limits.CELLS, "cells")
    return suspect


def _area(cells: list[tuple[bytes, bytes]]) -> int:
    letters = max((column for column, _ in cells), key=lambda c: (len(c), c), default=b"")
    width = sum((letter - ord("A") + 1) * 26**k for k, letter in enumerate(reversed(letters)))
    return width * max((int(row) for _, row in cells), default=0)


def _mark_failed_formulas(rows: list[list[Any]], data: bytes, name: str) -> None:
    """Put back errors such as #N/A and formulas with no saved value, which calamine blanks."""
    import openpyxl

    with warnings.catch_warnings(action="ignore"):
        saved, typed = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)[name]
            for values in (True, False)
        )
        for sheet in (saved, typed):
            sheet.reset_dimensions()
        for r, pair in enumerate(zip(saved.rows, typed.rows, strict=True)):
            for c, (result, formula) in enumerate(zip(*pair, strict=True)):
                unsaved = result.value is None and result.data_type == "n"
                if result.data_type == "e" or (unsaved and formula.data_type == "f"):
                    rows.extend([] for _ in range(r + 1 - len(rows)))
                    rows[r].extend([""] * (c + 1 - len(rows[r])))
                    rows[r][c] = result.value or "#formula with no saved value"

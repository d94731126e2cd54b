"""The choice of a sheet, and its values as a person sees them."""

import io
from datetime import date, datetime, time
from typing import Any
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ells._errors import InputError
from ells_planner import limits
from ells_planner.notes import Doubt, note
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import UNCALCULATED, Grid, Value, column_name, some
from ells_planner.sheets.workbook import ods, xlsx
from ells_planner.sheets.workbook.survey import Survey, as_displayed


def read_sheet(data: bytes, name: str | None, purpose: str) -> Grid:
    try:
        rows, survey = _open(data, name, purpose)
    except InputError:
        raise
    except BaseException as error:
        # A damaged file fails in many ways, and a panic in calamine is no Exception.
        if isinstance(error, KeyboardInterrupt | SystemExit | MemoryError | ImportError):
            raise
        raise InputError(f"cannot open this workbook ({error}); save it again as xlsx") from None
    _show(rows, survey)
    grid = Grid.of([c if type(c) in (float, str) else _plain(c) for c in row] for row in rows)
    _note_hidden(grid, survey)
    return grid


def _open(data: bytes, name: str | None, purpose: str) -> tuple[list[list[Any]], Survey]:
    archive = _archive(data) if data.startswith(b"PK") else None
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheet = _choose(book, name, purpose)
    if sheet.end:
        limits.at_most((sheet.end[0] + 1) * (sheet.end[1] + 1), limits.CELLS, "cells")
    if archive is None:
        from ells_planner.sheets.workbook import xls  # Only this format needs olefile.

        survey = xls.survey(data, book.sheet_names.index(sheet.name))
    elif "content.xml" in archive.namelist():
        survey = ods.survey(archive, sheet.name)
    else:
        survey = xlsx.survey(archive, sheet.name)
    return sheet.to_python(skip_empty_area=False), survey


def _archive(data: bytes) -> ZipFile:
    archive = ZipFile(io.BytesIO(data))
    size = sum(part.file_size for part in archive.infolist())
    limits.at_most(size, limits.UNPACKED_BYTES, "unpacked bytes")
    if "xl/workbook.bin" in archive.namelist():
        raise InputError("in an xlsb workbook, an error looks like an empty cell; save it as xlsx")
    xlsx.check_size(archive)
    return archive


def _choose(book: CalamineWorkbook, name: str | None, purpose: str) -> CalamineSheet:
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
        raise Doubt(f"the workbook has the sheets {listing}; {hint}")
    if len(names) > 1 and not wanted:
        note(f"read the sheet {found[0]!r} only, of {listing}")
    return sheets[found[0]]


def _show(rows: list[list[Any]], survey: Survey) -> None:
    """Put padded codes, errors and uncalculated formulas in place of their stored values."""

    def value(r: int, c: int) -> Any:
        return rows[r][c] if r < len(rows) and c < len(rows[r]) else ""

    shown = {}
    for cell, number_format in survey.formats.items():
        number = value(*cell)
        if type(number) in (int, float) and number >= 0 and number % 1 == 0:
            shown[cell] = as_displayed(int(number), number_format)
    blank = [cell for cell in survey.formulas if value(*cell) in (0, "", "0", time())]
    calculated = survey.calculated
    if calculated is None:
        calculated = len(blank) < len(survey.formulas)
    if not calculated:
        shown.update(dict.fromkeys(blank, UNCALCULATED))
    shown.update(survey.shown)
    if shown:
        area = (max(r for r, _ in shown) + 1) * (max(c for _, c in shown) + 1)
        limits.at_most(area, limits.CELLS, "cells")
    for (r, c), text in shown.items():
        rows.extend([] for _ in range(r + 1 - len(rows)))
        rows[r].extend([""] * (c + 1 - len(rows[r])))
        rows[r][c] = text


def _plain(value: object) -> Value:
    if isinstance(value, datetime):
        return value.date() if value.time() == time() else str(value)
    if isinstance(value, date):
        return value
    return float(value) if type(value) is int else str(value)


def _note_hidden(grid: Grid, survey: Survey) -> None:
    height, width = grid.codes.shape
    rows = [str(r + 1) for r in survey.hidden_rows if r < height and grid.codes[r].any()]
    columns = [
        column_name(c) for c in survey.hidden_columns if c < width and grid.codes[:, c].any()
    ]
    for line, names in (("row", rows), ("column", columns)):
        if len(names) == 1:
            note(f"{line} {names[0]} is hidden in the workbook, and is read like the others")
        elif names:
            note(f"{line}s {some(names)} are hidden in the workbook, and are read like the others")

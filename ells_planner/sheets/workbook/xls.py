"""The survey of an xls sheet, from its records as Microsoft's [MS-XLS] describes them."""

import io
from collections.abc import Iterator
from struct import unpack_from

import olefile

from ells_planner.sheets.workbook.survey import Survey, is_code_format

_BEGIN, _END, _SHEET, _FORMAT, _STYLE = 0x809, 0x0A, 0x85, 0x41E, 0xE0
_ROW, _COLUMNS, _UNCALCULATED = 0x208, 0x7D, 0x5E
_FORMULA, _ERROR, _NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS = 0x06, 0x205, 0x203, 0x27E, 0xBD
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_EXCEL_97 = b"\x00\x06"


def survey(data: bytes, index: int) -> Survey:
    """Survey the sheet with this place among the workbook's sheets."""
    with olefile.OleFileIO(io.BytesIO(data)) as file:
        stream = file.openstream("Workbook" if file.exists("Workbook") else "Book").read()
    starts, codes, styles = [], {}, []
    for kind, body in _records(stream, 0):
        if kind == _SHEET:
            starts.append(unpack_from("<I", body)[0])
        elif kind == _FORMAT and stream[4:6] == _EXCEL_97:
            codes[body[:2]] = body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")
        elif kind == _STYLE:
            styles.append(codes.get(body[2:4], ""))
    formats = {k: code for k, code in enumerate(styles) if is_code_format(code)}
    found = Survey()
    for kind, body in _records(stream, starts[index]):
        _survey_record(kind, body, found)
        if formats and kind in (_FORMULA, _NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS):
            r, c = unpack_from("<HH", body)
            count = len(body) // 6 - 1 if kind == _SHORT_NUMBERS else 1
            for k in range(count):
                style = unpack_from("<H", body, 4 + 6 * k)[0]
                if style in formats:
                    found.formats[r, c + k] = formats[style]
    return found


def _survey_record(kind: int, body: bytes, found: Survey) -> None:
    if kind == _UNCALCULATED:
        found.calculated = False
    elif kind == _ROW and body[12] & 0x20:
        found.hidden_rows.append(unpack_from("<H", body)[0])
    elif kind == _COLUMNS and body[8] & 1:
        first, last = unpack_from("<HH", body)
        found.hidden_columns += range(first, last + 1)
    elif kind == _ERROR and body[7]:
        found.shown[unpack_from("<HH", body)] = _ERRORS.get(body[6], "#N/A")
    elif kind == _FORMULA:
        cell = unpack_from("<HH", body)
        found.formulas.append(cell)
        if body[12:14] == b"\xff\xff" and body[6] == 2:  # Not a number, but an error.
            found.shown[cell] = _ERRORS.get(body[8], "#N/A")
        if body[14] & 2:  # To be calculated when the file is opened.
            found.calculated = False


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Yield the kind and the body of each record of the part that starts here, but no chart's."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, at)
        if kind == _BEGIN:
            depth += 1
        elif kind == _END:
            depth -= 1
        if depth == 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size

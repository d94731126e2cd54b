"""The survey of an xlsx sheet, from its XML. Any tag may have a namespace prefix."""

import io
import posixpath
import re
from itertools import product
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from ells_planner import limits
from ells_planner.sheets.grid import UNCALCULATED
from ells_planner.sheets.workbook.survey import Cell, Survey, is_code_format

_NEEDS_A_LOOK = (
    re.compile(rb"<(?:\w+:)?f[\s/>]"),
    re.compile(rb"""t\s*=\s*["']e["']"""),
    re.compile(rb"""hidden\s*=\s*["'][1t]"""),
)
_EXTENT = re.compile(rb'<(?:\w+:)?dimension ref="(?:\w+:)?([A-Z]+\d+)"')
_FILLED = re.compile(rb'<(?:\w+:)?c r="([A-Z]+\d+)"[^>/]*>')
_LAST_COLUMN = 16_384
_TRUE, _FALSE = ("1", "true"), ("0", "false")


def check_size(archive: ZipFile) -> None:
    """Refuse a stray value in a far corner, which would make calamine fill memory with blanks."""
    for part in archive.namelist():
        if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", part):
            continue
        with archive.open(part) as file:
            stated = _EXTENT.findall(file.read(4096))
        if not stated or _area(stated) > limits.CELLS:
            limits.at_most(_area(_FILLED.findall(archive.read(part))), limits.CELLS, "cells")


def survey(archive: ZipFile, name: str) -> Survey:
    book = fromstring(_read(archive, "xl/workbook.xml"))
    found = Survey(calculated=_is_calculated(book))
    xml = _read(archive, _sheet_part(archive, book, name))
    formats = _code_formats(archive)
    if not formats and not any(sign.search(xml) for sign in _NEEDS_A_LOOK):
        return found
    r = -1
    for _, element in iterparse(io.BytesIO(xml)):
        hidden = element.get("hidden") in _TRUE
        if hidden and element.tag.rpartition("}")[2] == "col":
            last = min(int(element.attrib["max"]), _LAST_COLUMN)
            found.hidden_columns += range(int(element.attrib["min"]) - 1, last)
        elif element.tag.rpartition("}")[2] == "row":
            r = int(element.get("r", r + 2)) - 1
            if hidden:
                found.hidden_rows.append(r)
            _survey_row(element, r, formats, found)
            element.clear()
    return found


def _survey_row(row: Element, r: int, formats: dict[str, str], found: Survey) -> None:
    c = -1
    for cell in row:
        c = _cell(cell.attrib["r"])[1] if "r" in cell.attrib else c + 1
        parts = {part.tag.rpartition("}")[2]: part for part in cell}
        value = parts["v"].text if "v" in parts else None
        if cell.get("s", "0") in formats:
            found.formats[r, c] = formats[cell.get("s", "0")]
        if cell.get("t") == "e":
            found.shown[r, c] = value or "#ERROR"
        elif "f" in parts:
            is_text = "is" in parts or ("v" in parts and cell.get("t") == "str")
            if not value and not is_text:
                found.shown[r, c] = UNCALCULATED
            found.formulas += _filled_by(parts["f"], (r, c))


def _filled_by(formula: Element, cell: Cell) -> list[Cell]:
    """Return a formula's cells. One over an array is written in the first of them only."""
    if formula.get("t") not in ("array", "dataTable") or ":" not in formula.get("ref", ""):
        return [cell]
    (top, left), (bottom, right) = map(_cell, formula.attrib["ref"].split(":"))
    limits.at_most((bottom + 1) * (right + 1), limits.CELLS, "cells")
    return list(product(range(top, bottom + 1), range(left, right + 1)))


def _is_calculated(book: Element) -> bool | None:
    """A program that cannot calculate stores 0 for each formula, and leaves the work for later."""
    settings = book.find("{*}calcPr")
    if settings is None:
        return None
    put_off = settings.get("calcOnSave") in _FALSE or settings.get("calcCompleted") in _FALSE
    return not put_off and settings.get("fullCalcOnLoad") not in _TRUE


def _sheet_part(archive: ZipFile, book: Element, name: str) -> str:
    sheets = {sheet.get("name"): sheet for sheet in book.iterfind("{*}sheets/{*}sheet")}
    attributes = {key.rpartition("}")[2]: value for key, value in sheets[name].items()}
    links = fromstring(_read(archive, "xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    target = targets[attributes["id"]]
    if not target.startswith(("/", "xl/")):
        target = posixpath.normpath(f"xl/{target}")
    return target.lstrip("/")


def _code_formats(archive: ZipFile) -> dict[str, str]:
    """Return the formats such as 000000, by the number of each style that has one."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = fromstring(archive.read("xl/styles.xml"))
    codes = {
        entry.get("numFmtId"): entry.get("formatCode", "")
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = [codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf")]
    return {str(k): code for k, code in enumerate(used) if is_code_format(code)}


def _read(archive: ZipFile, part: str) -> bytes:
    """Return a part of the file, whose name some programs write in another case."""
    names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    return archive.read(names[part.lower()])


def _cell(name: str) -> Cell:
    letters = name.rstrip("0123456789")
    column = 0
    for letter in letters.upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(name[len(letters) :]) - 1, column - 1


def _area(names: list[bytes]) -> int:
    cells = [_cell(name.decode()) for name in names] or [(0, 0)]
    return (max(r for r, _ in cells) + 1) * (max(c for _, c in cells) + 1)

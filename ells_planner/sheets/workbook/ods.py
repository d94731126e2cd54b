"""The survey of an OpenDocument sheet, from its XML."""

import re
from collections.abc import Iterable, Iterator
from itertools import product
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from ells_planner import limits
from ells_planner.sheets.grid import UNCALCULATED
from ells_planner.sheets.workbook.survey import Survey

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")


def survey(archive: ZipFile, name: str) -> Survey:
    content = fromstring(archive.read("content.xml"))
    sheet = {table.get(f"{_TABLE}name"): table for table in content.iter(f"{_TABLE}table")}[name]
    found = Survey()
    for column, columns in _spans(sheet.iter(f"{_TABLE}table-column"), "columns"):
        if _is_hidden(column):
            found.hidden_columns += columns
    for row, rows in _spans(sheet.iter(f"{_TABLE}table-row"), "rows"):
        if _is_hidden(row):
            found.hidden_rows += rows
        for cell, columns in _spans(row, "columns"):
            text = _shown(cell)
            if text:
                found.shown.update(dict.fromkeys(product(rows, columns), text))
            elif f"{_TABLE}formula" in cell.attrib:
                found.formulas += product(rows, columns)
    return found


def _shown(cell: Element) -> str | None:
    """Return the text to read in place of a cell's value, if any."""
    text = "".join("".join(line.itertext()) for line in cell.iterfind("{*}p"))
    kind = cell.get(f"{_OFFICE}value-type")
    if _ERROR.fullmatch(text) or "error" in cell.attrib.values():
        return text or "#ERROR"
    has_result = len(cell) > 0 or any(key.endswith("value") for key in cell.attrib)
    if f"{_TABLE}formula" in cell.attrib and not has_result:
        return UNCALCULATED
    is_whole = cell.get(f"{_OFFICE}value", "").isdecimal()
    if kind == "float" and is_whole and re.fullmatch(r"0[\d-]*[1-9][\d-]*", text):
        return text
    return None


def _spans(elements: Iterable[Element], what: str) -> Iterator[tuple[Element, range]]:
    """Yield each element with the rows or columns over which it repeats."""
    start = 0
    for element in elements:
        end = start + int(element.get(f"{_TABLE}number-{what}-repeated", 1))
        limits.at_most(end, limits.ROWS, what)
        yield element, range(start, end)
        start = end


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility") in ("collapse", "filter")

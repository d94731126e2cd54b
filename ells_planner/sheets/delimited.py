"""CSV, TSV and other delimited text as a grid."""

import csv
import io
import re
from itertools import islice

from ells._errors import InputError
from ells_planner import limits
from ells_planner.notes import Doubt
from ells_planner.reading_options import DELIMITERS, Options
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import Grid
from ells_planner.sheets.numbers import is_number
from ells_planner.sheets.text import decode

_FIGURE = re.compile(r"\s*\d+(?:[.,]\d+)?\s*|\s*\d+[-/.]\w+[-/.]\d+\s*")


def read_delimited(data: bytes, options: Options, *, named_toml: bool) -> Grid:
    limits.at_most(data.count(b"\n") or data.count(b"\r"), limits.ROWS, "rows")
    text = decode(data, options.encoding)
    if named_toml or re.match(r'\s*(\{\s*"|<[!?a-zA-Z])', text):
        raise InputError("expected a table (CSV, TSV or xlsx); a problem file goes to `ells solve`")
    declared = re.match(r'"?sep=(.)"?[ \t]*(?=[\r\n])', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() :]
    delimiter = options.delimiter or (declared[1] if declared else _delimiter(text[:200_000]))
    delimiter = DELIMITERS.get(delimiter, delimiter)
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline="")
    rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return Grid.of(rows, delimiter)
    except csv.Error as error:
        raise InputError(
            f"a quotation mark in or before line {rows.line_num} is out of place ({error})"
        ) from None


def _delimiter(sample: str) -> str:
    """Return the delimiter that sets the most numbers and dates free.

    The csv module's own sniffer takes a decimal comma for a delimiter, and trips on title rows.
    """
    lines = list(islice(filter(str.strip, sample.splitlines()), 200))

    def score(delimiter: str) -> tuple[int, int]:
        try:
            rows = list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            return 0, 0
        split = [row for row in rows if len(row) > 1]
        return sum(bool(_FIGURE.fullmatch(cell)) for row in split for cell in row), len(split)

    best = max("\t;|,", key=score)
    worded = [line for line in lines if re.search(r"[^\W\d]|\d[-/]\d", line)]
    if best == "," and worded and not any("," in line for line in worded):
        best = "\t"  # Its commas are inside its numbers.
    if best == "\t" and "\t" not in sample and _is_spaced(lines):
        return " "
    return best


def _is_spaced(lines: list[str]) -> bool:
    """Say whether spaces part the columns, and not the thousands of a single column."""
    start = next((k for k, line in enumerate(lines) if _has_figures(line, k)), 0)
    heading, body = lines[start - 1] if start else "", lines[start:]
    rows = [re.split(" +", line.strip()) for line in body]
    words = heading.split()
    if not rows or len(words) == 1 or vocabulary.role(heading) == "demand":
        return False
    full = [row for row in rows if len(row) == len(words)]
    if 2 * len(full) > len(rows) and vocabulary.role(words[0]) in ("date", "item"):
        return True
    if 2 * sum(is_number(line.strip()) for line in body) <= len(body):
        return 2 * sum(all(map(is_number, row[1:])) for row in full) > len(rows)
    counts_up = all(row[0] == str(k) and row[1:] for k, row in enumerate(rows, 1))
    if len(full) == len(rows) or (counts_up and len(rows) > 1):
        raise Doubt(
            f"the row {body[0].strip()!r} is {len(rows[0])} cells with --delimiter space "
            "and one number with --delimiter tab; give one of them"
        )
    return False


def _has_figures(line: str, k: int) -> bool:
    """Say whether line k from 0 may be data. The first may be a heading such as 'Sales 2025'."""
    words = line.split()
    return any(map(is_number, words if k else words[:1]))

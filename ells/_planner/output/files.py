"""Output files, written whole or not at all, in which a name is never a formula."""

import csv
import io
import os
import shutil
import tempfile
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any

from ells._errors import InputError
from ells._planner.sheets.text import naming

SHEET_ROWS = 1_048_576


def check_target(path: Path, endings: Collection[str], inputs: Iterable[Path | None]) -> None:
    """Refuse, before any work is done, a file that cannot or must not be written."""
    with naming(path):
        for source in inputs:
            if source and source.exists() and path.exists() and path.samefile(source):
                raise InputError("this is an input file, and will not be written over")
        if path.suffix.lower() not in endings:
            raise InputError(f"expected a name that ends in {' or '.join(endings)}")
        if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
            raise InputError("this is not a file that can be written")
        tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(path))).close()


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Give a file to write, which takes the place of `path` only once it is complete."""
    target = Path(os.path.realpath(path))
    with naming(path), tempfile.TemporaryDirectory(prefix=".ells-", dir=target.parent) as folder:
        draft = Path(folder, path.name)
        yield draft
        with open(draft, "r+b") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def as_csv_text(value: Any) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    text = str(value)
    return f"'{text}" if text.startswith(tuple("=+-@\t\r＝＋－＠")) else text


def write_csv(path: Path, parts: Sequence[str]) -> None:
    """Write UTF-8, with the mark that Excel needs if there is more than ASCII."""
    encoding = "utf-8" if all(map(str.isascii, parts)) else "utf-8-sig"
    with atomic(path) as draft, open(draft, "w", encoding=encoding, newline="") as file:
        file.writelines(parts)


def write_xlsx(path: Path, sheets: dict[str, tuple[Sequence[str], Iterable[Sequence]]]) -> None:
    """Write a header and rows a sheet. Rows past a sheet's end go on in 'Name 2' and so on."""
    import xlsxwriter

    with atomic(path) as draft:
        book = xlsxwriter.Workbook(draft, {"constant_memory": True, "tmpdir": draft.parent})
        bold, day = (book.add_format(f) for f in ({"bold": True}, {"num_format": "yyyy-mm-dd"}))

        def start(name: str, header: Sequence[str]) -> Any:
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 1)
            sheet.set_column(0, 0, 24)
            sheet.set_column(1, len(header) - 1, 13)
            sheet.write_row(0, 0, header, bold)
            return sheet

        for name, (header, rows) in sheets.items():
            sheet = start(name, header)
            for k, row in enumerate(rows):
                part, r = divmod(k, SHEET_ROWS - 1)
                if part and not r:
                    sheet = start(f"{name} {part + 1}", header)
                for c, value in enumerate(row):
                    if isinstance(value, str):
                        sheet.write_string(r + 1, c, value)
                    elif isinstance(value, date):
                        sheet.write_datetime(r + 1, c, value, day)
                    elif value is not None:
                        sheet.write_number(r + 1, c, value)
        try:
            book.close()
        except xlsxwriter.exceptions.XlsxFileError as error:
            raise InputError(f"cannot write the workbook ({error})") from None

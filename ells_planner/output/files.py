"""Output files, written whole or not at all, in which a name is never a formula."""

import os
import re
import stat
import tempfile
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from ells._errors import InputError
from ells_planner.sheets.text import naming

SHEET_ROWS = 1_048_576

_FORMULA_STARTS = tuple("=+-@\t\r＝＋－＠")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')


class Sheet(NamedTuple):
    """A table, of which the first `marked` rows stand out."""

    header: Sequence[str]
    rows: Iterable[Sequence[Any]]
    marked: int = 0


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
        _new_draft(Path(os.path.realpath(path))).unlink()


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Give a file to write, which takes the place of `path` only once it is complete."""
    target = Path(os.path.realpath(path))
    with naming(path):
        draft = _new_draft(target)
        try:
            yield draft
            with open(draft, "r+b") as file:
                os.fsync(file.fileno())
            if target.exists():
                _keep_owner_and_mode(target.stat(), draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _new_draft(target: Path) -> Path:
    """Create an empty file beside the target, with the rights that its folder gives a new file.

    The `tempfile` module will not do. What it makes is for its owner alone, on Windows even after
    a move, and there it keeps trying in a folder that cannot be written.
    """
    mode = 0o666
    if target.exists():
        mode = 0o600  # The target may be private. Its mode is copied when the draft is complete.
    draft = target.with_name(f".ells-{os.urandom(6).hex()}.tmp")
    draft.touch(mode, exist_ok=False)
    return draft


def _keep_owner_and_mode(old: os.stat_result, draft: Path) -> None:
    """Copy what the system allows: anyone may be able to set a group, and only root an owner."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(draft, -1, old.st_gid)
        with suppress(OSError):
            os.chown(draft, old.st_uid, -1)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))


def csv_cell(value: object) -> str:
    """Return text as a CSV file holds it, with an apostrophe if it would pass for a formula."""
    text = str(value)
    if text.startswith(_FORMULA_STARTS):
        text = f"'{text}"
    if _NEEDS_QUOTES.search(text):
        text = '"' + text.replace('"', '""') + '"'
    return text


def write_csv(path: Path, header: Sequence[str], parts: Sequence[str]) -> None:
    """Write UTF-8, with the mark that Excel needs if there is more than ASCII."""
    encoding = "utf-8"
    if not all(map(str.isascii, parts)):
        encoding = "utf-8-sig"
    with atomic(path) as draft, open(draft, "w", encoding=encoding, newline="") as file:
        file.write(",".join(header) + "\r\n")
        file.writelines(parts)


def write_xlsx(path: Path, sheets: Mapping[str, Sheet], with_weekdays: bool) -> None:
    import xlsxwriter

    # The scratch folder holds the rows until they are packed into the draft.
    with atomic(path) as draft, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        book = xlsxwriter.Workbook(draft, {"constant_memory": True, "tmpdir": scratch})
        for name, sheet in sheets.items():
            _write_sheet(book, name, sheet, "ddd yyyy-mm-dd" if with_weekdays else "yyyy-mm-dd")
        try:
            book.close()
        except xlsxwriter.exceptions.XlsxFileError as error:
            raise InputError(f"cannot write the workbook ({error})") from None


def _write_sheet(book: Any, name: str, sheet: Sheet, date_format: str) -> None:
    """Write a header and rows. Those past a sheet's end go on in 'Name 2' and so on."""
    looks = [{}, {"bold": True, "bg_color": "#FFF2CC"}]
    plain = [book.add_format(look) for look in looks]
    dated = [book.add_format({**look, "num_format": date_format}) for look in looks]
    page = _start_page(book, name, sheet.header)
    for k, row in enumerate(sheet.rows):
        part, r = divmod(k, SHEET_ROWS - 1)
        if part > 0 and r == 0:
            page = _start_page(book, f"{name} {part + 1}", sheet.header)
        look = int(k < sheet.marked)
        for c, value in enumerate(row):
            if isinstance(value, str):
                page.write_string(r + 1, c, value, plain[look])
            elif isinstance(value, date):
                page.write_datetime(r + 1, c, value, dated[look])
            elif value is not None:
                page.write_number(r + 1, c, float(f"{value:.12g}"), plain[look])


def _start_page(book: Any, name: str, header: Sequence[str]) -> Any:
    page = book.add_worksheet(name)
    page.freeze_panes(1, 1)
    page.set_column(0, 0, 24)
    page.set_column(1, len(header) - 1, 16)
    if "note" in header:
        page.set_column(header.index("note"), header.index("note"), 60)
    page.write_row(0, 0, header, book.add_format({"bold": True}))
    return page

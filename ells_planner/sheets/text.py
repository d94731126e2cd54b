"""From a path to bytes, and from bytes to text."""

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

from ells._errors import InputError
from ells_planner import limits
from ells_planner.notes import Doubt, note

FilePath: TypeAlias = str | os.PathLike[str]

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("cp932", "gb18030", "cp949", "cp950", "cp874", "cp850", "mac_roman"),
)
_NOT_WESTERN = re.compile(
    r"[^ -~]{3}|[¡-¿][À-ÿ]|[ÂÃ][^ -~]"  # Another script, or UTF-8,
    r"|[a-z][¡-¬¯¹³¼-Þƒˆ˜†‡‰‹›ŽŠŸš][a-z]|[ðþýÐÞÝ\ufffd]"  # or another Latin code page.
)


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Put the file's name in front of what goes wrong in the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: {error.strerror or error}") from None


def read_bytes(path: FilePath) -> bytes:
    with open(path, "rb") as file:
        limits.at_most(os.fstat(file.fileno()).st_size, limits.FILE_BYTES, "bytes")
        data = file.read(limits.FILE_BYTES + 1)  # A pipe has no size to ask for.
    limits.at_most(len(data), limits.FILE_BYTES, "bytes")
    if not data or data.isspace():
        raise InputError("the file is empty")
    return data


def decode(data: bytes, encoding: str | None = None) -> str:
    """Return the text, in the encoding that the file marks, the one given, or the one it fits."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or encoding or _detect(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}; try utf-8 or cp1252") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"line {line} is not {encoding} text; save the file as UTF-8") from None
    if "\0" in text:
        raise InputError("this is not a text file")
    return text.lstrip("\ufeff")


def _detect(data: bytes) -> str:
    head = data[:4096]
    if b"\0" in head:
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) < len(head) / 8:
            raise InputError("this is not a text file")
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError as error:
        return _code_page(data, error.start)
    return "utf-8"


def _code_page(data: bytes, first: int) -> str:
    """Take the Western code page if the words look Western. Otherwise offer the likely ones."""
    fields = re.findall(rb'[^,;\t\r\n"]+', data[max(first - 200, 0) : first + 200_000])
    words = [field for field in dict.fromkeys(fields) if not field.isascii()]
    sample = b" ".join(words[:200])
    if not _NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        shown = words[0].decode("cp1252")
        note(f"read as Windows Western text; if {shown!r} looks wrong, give --encoding")
        return "cp1252"
    line = data.count(b"\n", 0, first) + 1
    as_utf8 = sample.decode(errors="replace")
    if len(re.findall(r"[À-ſ]", as_utf8)) > as_utf8.count("\ufffd"):
        raise InputError(f"line {line} has a letter that is not UTF-8 like the rest; type it again")
    from charset_normalizer import from_bytes

    # On a few names its best guess is often wrong, so the user sees how each reads.
    matches = from_bytes(sample, cp_isolation=list(_CODE_PAGES), threshold=10)
    readings: dict[str, str] = {}
    for match in matches:
        readings.setdefault(words[0].decode(match.encoding, "replace")[:30], match.encoding)
    offers = "".join(f"\n  --encoding {name:<9} {word}" for word, name in readings.items())
    raise Doubt(
        f"line {line} is not UTF-8, and the file does not name its encoding.{offers}\n"
        "Give the --encoding that reads well, or save it as UTF-8"
    )

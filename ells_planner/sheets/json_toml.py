"""JSON and TOML files."""

import json
import os
import re
import tomllib
from typing import Any

from ells._errors import InputError
from ells_planner.sheets.text import FilePath, decode, read_bytes

# The time and memory that tomllib takes grow with the square of the number of parts in a key.
_DEEP_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){32}""")


def read_document(path: FilePath, encoding: str | None = None) -> Any:
    """Parse a file as its ending says or, with another ending, as its first character does."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix in (".csv", ".tsv", ".xlsx", ".xls", ".ods"):
        raise InputError("expected JSON or TOML; a table of demand goes to `ells plan`")
    text = decode(read_bytes(path), encoding).replace("\r\n", "\n").replace("\r", "\n")
    is_json = suffix == ".json" or (suffix != ".toml" and text.lstrip().startswith("{"))
    deep = None if is_json else _DEEP_KEY.search(text)
    if deep:
        line = text.count("\n", 0, deep.start()) + 1
        raise InputError(f"the key in line {line} is nested too deeply")
    try:
        return json.loads(text, object_pairs_hook=_table) if is_json else tomllib.loads(text)
    except InputError:
        raise
    except RecursionError:
        raise InputError("the brackets are nested too deeply") from None
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        near = text[max(error.pos - 12, 0) : error.pos + 12].strip()
        raise InputError(f"not valid JSON at {where}, near {near!r}: {error.msg}") from None
    except ValueError as error:
        raise InputError(f"not valid {'JSON' if is_json else 'TOML'}: {error}") from None


def _table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {key!r} is given twice")
        table[key] = value
    return table

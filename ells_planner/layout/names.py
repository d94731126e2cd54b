"""The names of the items."""

import re
import unicodedata

import numpy as np

from ells._errors import InputError
from ells._model.numbers import Array
from ells_planner import limits
from ells_planner.notes import note
from ells_planner.sheets.grid import UNCALCULATED, Grid, as_text, first

_ERROR = re.compile(r"#N/A|#[A-Z/0]+[!?]")


def name_key(name: str) -> str:
    """Return what two spellings of one item's name share."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def read_names(grid: Grid, parts: list[Array]) -> tuple[list[str], Array]:
    """Return the names that these cells join up to, in order of appearance, and each one's item."""
    if not parts:
        return ["demand"], np.zeros((1, 1), int)
    texts, index = _texts(grid, parts[0])
    for places in parts[1:]:
        more, which = _texts(grid, places)
        pairs, index = np.unique(index.astype(int) * len(more) + which, return_inverse=True)
        limits.at_most(len(pairs), limits.ITEMS, "items")
        texts = [f"{texts[p // len(more)]} / {more[p % len(more)]}" for p in pairs.tolist()]
    names: list[str] = []
    numbers: dict[str, int] = {}
    item = np.zeros(len(texts), int)
    for k in dict.fromkeys(index.ravel().tolist()):
        name = unicodedata.normalize("NFC", texts[k]).replace("\u00a0", " ")
        item[k] = numbers.setdefault(name_key(name), len(names))
        if item[k] == len(names):
            names.append(name)
        elif name != names[item[k]]:
            note(f"{name!r} and {names[item[k]]!r} are read as one item")
    return names, item[index]


def _texts(grid: Grid, places: Array) -> tuple[list[str], Array]:
    values, index = grid.distinct(places)
    limits.at_most(len(values), limits.ITEMS, "items")
    for k, value in enumerate(values):
        if value in ("", UNCALCULATED) or _ERROR.fullmatch(str(value)):
            cell = grid.cite(first(places, index == k))
            raise InputError(f"{cell} should name an item; write a name there, or delete its row")
    return list(map(as_text, values)), index

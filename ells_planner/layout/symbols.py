"""A textbook's table whose rows or columns are headed by symbols, as in ``t,d,K,h``."""

import re
import unicodedata
from string import ascii_uppercase

from ells_planner.notes import note
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import Value, as_text

_SYMBOL = re.compile(r"\$?([A-Za-z])(?:[_ ]?[({\[]?[tij][)}\]]?)?\$?")
_LETTERS = {"demand": "dD", "setup": "KkAaSsFf", "holding": "hH", "unit": "cv"}
_PERIOD = re.compile(r"t|period[eos]?")
_MOST = 7


def meanings(headings: dict[int, Value], period_heading: Value) -> dict[str, int]:
    """Return the line of the demand and of each cost, or nothing if the letters may name items.

    >>> meanings({1: "d_t", 2: "K_t", 3: "h_t", 4: "p_t"}, "t")
    {'demand': 1, 'setup': 2, 'holding': 3}
    >>> meanings({1: "A", 2: "B", 3: "C", 4: "D"}, "t")
    {}
    """
    plain = {line: heading for line, heading in headings.items() if not vocabulary.kind(heading)}
    if not 1 < len(plain) <= _MOST:
        return {}
    letters = {line: _letter(heading) for line, heading in plain.items()}
    spelt = "".join(letters.values())
    are_symbols = len(spelt) == len(letters)
    are_alphabetical = spelt.lower().startswith("ab") or spelt in ascii_uppercase
    if not are_symbols or are_alphabetical:
        return {}
    are_capitals = all(as_text(heading) in ascii_uppercase for heading in plain.values())
    if are_capitals and not _PERIOD.fullmatch(vocabulary.word(period_heading)):
        return {}  # Such as the vitamins A, D and K, by date.
    found = {}
    for meaning, usual in _LETTERS.items():
        lines = [line for line, letter in letters.items() if letter in usual]
        if len(lines) == 1:
            found[meaning] = lines[0]
    is_textbook = "holding" in found or "K" in spelt or _letter(period_heading) == "t"
    return found if "demand" in found and is_textbook else {}


def note_meanings(meant: dict[str, int], headings: dict[int, Value]) -> None:
    read = [f"{as_text(headings[line])!r} as {meaning}" for meaning, line in meant.items()]
    if read:
        note(f"a textbook's symbols are read: {', '.join(read)}")


def _letter(heading: Value) -> str:
    if vocabulary.role(heading) == "demand" and vocabulary.mentions_quantity(heading):
        return "d"
    symbol = _SYMBOL.fullmatch(unicodedata.normalize("NFKC", as_text(heading)))
    return symbol[1] if symbol else ""

"""The costs by period that a textbook's table gives beside its demand, under words or symbols."""

import re
import unicodedata
from collections.abc import Sequence
from string import ascii_uppercase
from typing import NamedTuple, TypeAlias

from ells._model.numbers import Array
from ells_planner.notes import note
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import Grid, Value, as_text

PeriodCosts: TypeAlias = dict[str, dict[str, Array | str]]
"""By key and then by item, a cost's value in each period, or why it cannot be used."""

_SYMBOL = re.compile(r"\$?([A-Za-z])(?:[_ ]?[({\[]?[tij][)}\]]?)?\$?")
_LETTERS = {"demand": "dD", "setup": "KkAaSsFf", "holding": "hH", "unit": "cv"}
_PERIOD = re.compile(r"t|period[eos]?")
_MOST = 7


class CostCells(NamedTuple):
    """The place of a cost's heading, and the places of its values."""

    title: int
    values: Array


def find_costs(grid: Grid, titles: dict[int, int], symbols: dict[str, int]) -> dict[str, int]:
    """Return the row or column of each cost, given the places of headings and any symbols.

    An export of sales often has a unit cost, so only a setup or a holding cost marks a textbook.
    """
    lines: dict[str | None, list[int]] = {}
    for line, title in titles.items():
        lines.setdefault(vocabulary.cost(grid.at(title)), []).append(line)
    found = {key: each[0] for key, each in lines.items() if key and len(each) == 1}
    for key, line in symbols.items():
        if key != "demand" and line in titles:
            found.setdefault(key, line)
    return found if "setup" in found or "holding" in found else {}


def unfit_unit(grid: Grid, title: int, step: str) -> str | None:
    """Return the fault of a heading in per cent, or by another length of time than a period."""
    heading = as_text(grid.at(title))
    if re.search(r"%|per ?cent", heading, re.IGNORECASE):
        return f"{grid.cite(title)} is a percentage. Convert the costs, and change the heading"
    unit = vocabulary.unit(re.sub(r"\b\w\b", "", heading))
    if unit and step not in (unit, "period"):
        return f"{grid.cite(title)} counts in {unit}s, but a period is a {step}. Convert the costs"
    return None


def read_symbols(
    headings: dict[int, Value], period_heading: Value, chosen: Sequence[int] = ()
) -> dict[str, int]:
    """Return the lines of a table such as ``t,d,K,h``, unless the user has chosen other demand."""
    meant = _meanings(headings, period_heading)
    if not meant or (chosen and chosen != [meant["demand"]]):
        return {}
    read = [f"{as_text(headings[line])!r} as {meaning}" for meaning, line in meant.items()]
    note(f"a textbook's symbols are read: {', '.join(read)}")
    return meant


def _meanings(headings: dict[int, Value], period_heading: Value) -> dict[str, int]:
    """Return the line of the demand and of each cost, or nothing if the letters may name items.

    >>> _meanings({1: "d_t", 2: "K_t", 3: "h_t", 4: "p_t"}, "t")
    {'demand': 1, 'setup': 2, 'holding': 3}
    >>> _meanings({1: "A", 2: "B", 3: "C", 4: "D"}, "t")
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


def _letter(heading: Value) -> str:
    if vocabulary.role(heading) == "demand" and vocabulary.mentions_quantity(heading):
        return "d"
    symbol = _SYMBOL.fullmatch(unicodedata.normalize("NFKC", as_text(heading)))
    return symbol[1] if symbol else ""

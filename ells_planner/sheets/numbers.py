"""Numbers as people write them: either decimal mark, and groups of thousands."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ells._model.numbers import Array
from ells_planner.sheets.grid import Grid, Value, first

_TO_ASCII = str.maketrans("０１２３４５６７８９．，＋－−\u066b\u066c", "0123456789.,+--.,")
_GAPS = " \u00a0\u202f\u2009'’"


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}([{group}{_GAPS}])\d{{3}}(?:\1\d{{3}})*"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?")


_POINT, _COMMA = _pattern(".", ","), _pattern(",", ".")
_FROM_POINT = str.maketrans("", "", "," + _GAPS)
_FROM_COMMA = str.maketrans(",", ".", "." + _GAPS)
_ACCOUNTING = re.compile(r"^(?:\((\d.*)\)|(\d.*)-)$")  # (2) and 2- are −2.
_SURELY_POINT = re.compile(r"\d+\.(?:\d\d?|\d{4,})")


def readings(value: Value) -> tuple[float, float]:
    """Return what a cell means with a decimal point and with a decimal comma, or NaN."""
    if not isinstance(value, str):
        return (value, value) if isinstance(value, float) else (math.nan, math.nan)
    if _SURELY_POINT.fullmatch(value):
        return float(value), math.nan
    if not value.isascii():
        value = value.translate(_TO_ASCII)
    if value.endswith((")", "-")):
        value = _ACCOUNTING.sub(r"-\1\2", value)
    return (
        float(value.translate(_FROM_POINT)) if _POINT.fullmatch(value) else math.nan,
        float(value.translate(_FROM_COMMA)) if _COMMA.fullmatch(value) else math.nan,
    )


def _all_readings(values: list[Any], decimal: str | None) -> Array:
    """Return the readings as two rows, at once for a forecast's millions of plain decimals."""
    with suppress(TypeError, ValueError):
        plain = decimal != "comma" and re.fullmatch(r"[-+.\de]*", "".join(values), re.ASCII)
        if plain and any(map(_SURELY_POINT.fullmatch, values)):
            return np.stack([np.array(values, float), np.full(len(values), np.nan)])
    return np.fromiter(map(readings, values), np.dtype((float, 2)), len(values)).T


def is_number(value: Value) -> bool:
    return not all(map(math.isnan, readings(value)))


def has_two_readings(value: Value) -> bool:
    """Say whether a cell is such as 1,250, whose size depends on the decimal mark."""
    with_point, with_comma = readings(value)
    return abs(with_point - with_comma) > 0


def read_numbers(
    grid: Grid, places: Array, decimal: str | None
) -> tuple[Array, Callable[[int], str]]:
    """Return the numbers at these places, and a function that explains each NaN among them.

    A cell such as 1,250 is read only if `decimal` or the other cells settle the decimal mark.
    """
    values, index = grid.distinct(places)
    point, comma = _all_readings(values, decimal)
    only = {
        "point": np.isnan(comma) & ~np.isnan(point),
        "comma": np.isnan(point) & ~np.isnan(comma),
    }
    votes = {mark: np.count_nonzero(shows[index]) for mark, shows in only.items()}
    mark = decimal or max(votes, key=votes.__getitem__)
    numbers = (point if mark == "point" else comma).copy()
    if decimal is None and bool(votes["point"]) == bool(votes["comma"]):
        unsure = (point < comma) | (point > comma)
        if grid.delimiter == "," and not votes["comma"]:
            unsure &= point > comma  # Between commas, 1.250 is an ordinary decimal.
        numbers[unsure] = np.nan

    def explain(place: int) -> str:
        cell, (with_point, with_comma) = grid.cite(place), readings(grid.at(place))
        if has_two_readings(grid.at(place)):
            return (
                f"{cell} is {with_point:g} with --decimal point "
                f"and {with_comma:g} with --decimal comma; give one of them"
            )
        if not is_number(grid.at(place)):
            return f"{cell} is not a number; write a plain number there"
        if decimal:
            return f"{cell} is not a number with --decimal {decimal}; correct the cell or the flag"
        other = grid.cite(first(places, only[mark][index]))
        return f"{cell} does not fit the decimal {mark} of {other}; use one mark throughout"

    return numbers[index], explain

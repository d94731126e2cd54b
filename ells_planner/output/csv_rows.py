"""An item's rows as CSV text. Python takes longer to print their numbers than a plan to solve."""

import math
from collections.abc import Sequence

import numpy as np

from ells._model.numbers import Array
from ells_planner.jit import inline, kernel

_DIGITS = 12
_TOO_LONG = 10.0**_DIGITS
_SMALLEST = 1e-4
"""Below this, and from `_TOO_LONG` on, Python writes a number with an exponent."""
_WIDEST_NUMBER = 18
_ZERO, _POINT, _COMMA, _RETURN, _NEWLINE = b"0.,\r\n"
_UNSURE = -1


class CsvRows:
    """Writes tables whose cells are numbers or, where `is_label` says so, indices of labels."""

    def __init__(self, labels: Sequence[str], is_label: Sequence[bool]) -> None:
        encoded = [label.encode() for label in labels]
        self._labels = labels
        self._is_label = np.array(is_label)
        self._letters = np.frombuffer(b"".join(encoded), np.uint8).copy()
        self._starts = np.cumsum([0, *map(len, encoded)])
        self._widest = max(_WIDEST_NUMBER, *map(len, encoded))

    def text(self, first_cell: str, table: Array) -> str:
        """Return a line for each column of the table, with its numbers as '.12g' writes them."""
        first = np.frombuffer(first_cell.encode(), np.uint8)
        cells, lines = table.shape
        out = np.empty(lines * (len(first) + cells * (self._widest + 1) + 2), np.uint8)
        end = _write_lines(first, table, self._is_label, self._letters, self._starts, out)
        if end == _UNSURE:
            return "".join(self._line(first_cell, values) for values in table.T.tolist())
        return out[:end].tobytes().decode()

    def _line(self, first_cell: str, values: list[float]) -> str:
        cells = [first_cell]
        for value, is_label in zip(values, self._is_label, strict=True):
            if is_label:
                cells.append(self._labels[int(value)])
            else:
                cells.append(f"{value:.{_DIGITS}g}")
        return ",".join(cells) + "\r\n"


@kernel
def _write_lines(
    first: Array, table: Array, is_label: Array, letters: Array, starts: Array, out: Array
) -> int:
    """Fill `out` with bytes, and return how many, or _UNSURE if Python has to write a number.

    table[c, r] is cell c of line r. Label k is letters[starts[k] : starts[k + 1]].
    """
    end = 0
    for r in range(table.shape[1]):
        end = _copy(first, 0, len(first), out, end)
        for c in range(table.shape[0]):
            out[end] = _COMMA
            if is_label[c]:
                k = int(table[c, r])
                end = _copy(letters, starts[k], starts[k + 1], out, end + 1)
            else:
                end = _write_number(table[c, r], out, end + 1)
                if end == _UNSURE:
                    return _UNSURE
        out[end], out[end + 1] = _RETURN, _NEWLINE
        end += 2
    return end


@inline
def _copy(source: Array, start: int, stop: int, out: Array, end: int) -> int:
    for k in range(start, stop):
        out[end] = source[k]
        end += 1
    return end


@inline
def _write_number(value: float, out: Array, end: int) -> int:
    """Write a number at out[end:], and return the new end or _UNSURE."""
    if value != 0 and not _SMALLEST <= value < _TOO_LONG - 1:
        return _UNSURE
    places, scale = 0, 1.0
    if value != math.floor(value):
        while value * scale < _TOO_LONG / 10:
            places, scale = places + 1, scale * 10
    scaled = value * scale
    if scaled - math.floor(scaled) == 0.5:  # Only the product's rounding may have made it a tie.
        return _UNSURE
    digits = math.floor(scaled + 0.5)
    while places > 0 and digits % 10 == 0:
        places, digits = places - 1, digits // 10
    count, power = 1, 10
    while power <= digits or count <= places:
        count, power = count + 1, power * 10
    end += count
    if places > 0:
        end += 1
    at = end - 1
    for written in range(1, count + 1):  # From the last digit to the first.
        out[at] = _ZERO + digits % 10
        at, digits = at - 1, digits // 10
        if written == places:
            out[at] = _POINT
            at -= 1
    return end

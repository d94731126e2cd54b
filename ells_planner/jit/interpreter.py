"""Run a kernel as plain Python, with the arithmetic and the results of its compiled form."""

from collections.abc import Callable
from functools import cache
from operator import itemgetter
from typing import Any

import numpy as np


def interpret(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call the Python function behind a kernel."""
    with np.errstate(all="ignore"):  # As when compiled, x / 0 is infinite and nothing is said.
        result = function(*_map(_as_argument, arguments))
    return _map(_as_result, result)


def _map(convert: Callable[[Any], Any], value: Any) -> Any:
    """Convert a value, or all that it holds if it is a tuple or a named tuple."""
    if not isinstance(value, tuple):
        return convert(value)
    parts = [_map(convert, part) for part in value]
    if type(value) is tuple:
        return tuple(parts)
    return type(value)(*parts)


def _as_argument(value: Any) -> Any:
    if isinstance(value, float):
        return np.float64(value)  # Python's own floats raise an error on x / 0.
    if isinstance(value, np.ndarray) and value.dtype.names:
        return value.view(_with_attributes(value.dtype))
    return value


def _as_result(value: Any) -> Any:
    if isinstance(value, np.generic):
        return value.item()
    return value


@cache
def _with_attributes(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """Return the same layout, with rows whose fields are read and set as attributes.

    NumPy's own `record` is slower, and its attributes, such as `size`, would hide fields.
    """
    fields = {name: _field(index) for index, name in enumerate(dtype.names or ())}
    return np.dtype((type("Row", (np.void,), fields), dtype))


def _field(index: int) -> property:
    def assign(row: Any, value: Any) -> None:
        row[index] = value

    return property(itemgetter(index), assign)

"""Checks of single inputs. Each error names the place and the value."""

import math
import reprlib
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ells._errors import InputError
from ells._model import hints
from ells._model.numbers import Array, Number, is_exact, is_symbolic, less, read_only, sign

LARGEST = 1e100
"""Products of three inputs below this cannot overflow a float."""

SMALLEST = 1e-100
"""Nor can they if a divisor, such as a capacity or a pack, is at least this."""


def refuse(where: str, expected: str, value: object) -> InputError:
    shown = str(value) if is_exact(value) else reprlib.repr(value)
    return InputError(f"{where}: expected {expected}, got {shown}")


@contextmanager
def inside(where: str) -> Iterator[None]:
    """Put `where` in front of the message of an InputError raised in the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}, {error}") from None


def number(value: Any, where: str, *, most: float = LARGEST, positive: bool = False) -> Number:
    """Return `value` if it is a number from 0 to `most`."""
    if isinstance(value, np.generic):
        value = value.item()
    elif isinstance(value, Decimal):
        value = math.nan if value.is_nan() else float(value)
    if most == 1:
        expected = "a number from 0 to 1"
    elif positive:
        expected = "a finite number > 0"
    else:
        expected = "a finite number ≥ 0"
    if is_symbolic(value):
        if not value.free_symbols and not value.is_real:
            raise refuse(where, expected, value)
        try:
            too_small = sign(value) < 0 or (positive and sign(value) == 0)
            fits = not too_small and not (most == 1 and less(1, value))
        except TypeError:
            fits = True  # The range of a free symbol is the caller's to state.
    elif isinstance(value, bool) or not (isinstance(value, int | float) or is_exact(value)):
        fits = False
    else:
        fits = 0 <= value <= most and not (positive and value == 0)
        if most == LARGEST and most < value < math.inf:
            expected = f"a number up to {LARGEST:g}"
    if not fits:
        raise refuse(where, expected, value)
    return value


def divisor(value: Any, where: str) -> Number:
    """Return `value` if it is a number > 0 that any other input can be divided by."""
    checked = number(value, where, positive=True)
    if not is_symbolic(checked) and checked < SMALLEST:
        raise refuse(where, f"a number of at least {SMALLEST:g}", checked)
    return checked


def whole(value: Any, where: str, *, least: int = 0) -> int:
    """Return `value` as an int if it is a whole number from `least` to a billion."""
    if isinstance(value, np.generic):
        value = value.item()
    is_real = type(value) in (int, float, Fraction)
    if not is_real or not least <= value < math.inf or value != int(value):
        raise refuse(where, f"a whole number ≥ {least}", value)
    if value > 10**9:
        raise refuse(where, "a whole number up to 1,000,000,000", value)
    return int(value)


def is_list(value: Any) -> bool:
    """Say whether `value` is a list, a tuple, a NumPy array, a pandas Series or the like."""
    if isinstance(value, Sequence):
        return not isinstance(value, str | bytes)
    return getattr(value, "ndim", 0) > 0


def listed(value: Any, where: str) -> Any:
    if not is_list(value):
        raise refuse(where, "a list", value)
    return value if isinstance(value, Sequence | np.ndarray) else np.asarray(value)


def one_a_period(values: Any, where: str, count: int) -> None:
    if len(values) != count:
        raise InputError(f"{where}: expected {count} values, one a period, got {len(values)}")


def series(
    values: Any, place: Callable[[int], str], check: Callable[[Any, str], Any] = number
) -> Array:
    """Check each entry and return a read-only copy; `place` names the entry at an index."""
    if type(values) is np.ndarray and values.ndim == 1 and values.dtype.kind in "fiu":
        plain = True
    else:
        values = values.tolist() if isinstance(values, np.ndarray) else values
        plain = _are_plain(values)
    if plain and len(values):
        try:
            array = np.array(values, dtype=float)
            check(array.min(), "")  # A check accepts an interval, and a NaN shows in both ends.
            check(array.max(), "")
            return read_only(array)
        except (InputError, OverflowError):
            pass  # The loop below finds the first entry at fault.
    items = [check(value, place(index)) for index, value in enumerate(values)]
    return read_only(np.array(items, dtype=float if _are_plain(items) else object))


def _are_plain(values: Sequence[object]) -> bool:
    return set(map(type, values)) <= {int, float}


def table(data: Any, where: str, known: Collection[str], required: Collection[str] = ()) -> Any:
    """Return `data` if it is a mapping with all required keys and no unknown one."""
    if not isinstance(data, Mapping):
        raise refuse(where, f"a table with keys among {', '.join(known)}", data)
    for key in data:
        if key not in known:
            hint = hints.question(hints.meant_key(str(key), known))
            raise InputError(
                f"{where}: unknown key {reprlib.repr(key)}{hint} The keys are {', '.join(known)}"
            )
    for key in required:
        if key not in data:
            raise InputError(f"{where}: the key {key!r} is missing")
    return data

"""Arithmetic that reads the same for floats, arrays of floats, Fractions and SymPy numbers."""

import math
from fractions import Fraction
from typing import Any, Protocol, TypeAlias

import numpy as np


class Amount(Protocol):
    """What may be given as a number: an int, a float, a Fraction or a SymPy expression."""

    def __float__(self) -> float: ...
    def __add__(self, other: Any, /) -> Any: ...
    def __radd__(self, other: Any, /) -> Any: ...
    def __sub__(self, other: Any, /) -> Any: ...
    def __rsub__(self, other: Any, /) -> Any: ...
    def __mul__(self, other: Any, /) -> Any: ...
    def __rmul__(self, other: Any, /) -> Any: ...
    def __truediv__(self, other: Any, /) -> Any: ...
    def __rtruediv__(self, other: Any, /) -> Any: ...


class ArrayLike(Protocol):
    """What may be given in place of a list: a NumPy array or a pandas Series."""

    def __array__(self) -> Any: ...
    def __len__(self) -> int: ...


Number: TypeAlias = float | Any
"""What comes back as a number: a float, or for an exact problem a Fraction or a SymPy number."""

Array: TypeAlias = np.ndarray
"""One dimension of floats, or of objects where numbers are exact or costs are functions."""

BOUND = (4 * math.sqrt(2) + 5) / 7
"""The factor of Theorem 2."""


def is_symbolic(value: object) -> bool:
    """Tell a SymPy expression without importing SymPy."""
    return hasattr(value, "free_symbols")


def is_exact(value: object) -> bool:
    return isinstance(value, Fraction) or is_symbolic(value)


def is_infinite(value: object) -> bool:
    return isinstance(value, float) and value == math.inf


def sign(value: Any) -> int:
    """Return -1, 0 or 1, or raise TypeError where the sign depends on a symbol's value.

    A ratio of polynomials in nonnegative symbols has a known sign if the coefficients
    above the line agree in sign, and those below it do too.
    """
    if not is_symbolic(value):
        return int(value > 0) - int(value < 0)
    if value.is_Rational:
        return sign(value.p)
    import sympy

    result = 1
    for part in sympy.fraction(sympy.together(value)):
        part = sympy.expand(part)
        symbols = sorted(part.free_symbols, key=str)
        terms = sympy.Poly(part, *symbols).coeffs() if symbols else [part]
        signs = {sympy.sign(term) for term in terms}
        if len(signs) > 1 or not all(symbol.is_nonnegative for symbol in symbols):
            raise TypeError(f"cannot tell the sign of {value}")
        result *= int(signs.pop())
    return result


def less(a: Number, b: Number) -> bool:
    """Return a < b, where either may be infinite."""
    if is_infinite(a) or is_infinite(b):
        return not is_infinite(a)
    return sign(a - b) < 0


def larger(a: Number, b: Number) -> Number:
    if isinstance(a, np.ndarray):
        return np.maximum(a, b)
    return b if less(a, b) else a


def smaller(a: Number, b: Number) -> Number:
    if isinstance(a, np.ndarray):
        return np.minimum(a, b)
    return b if less(b, a) else a


def signs(values: Array) -> Array:
    if values.dtype == object:
        return np.array([sign(value) for value in values], dtype=int)
    return np.sign(values)


def to_exact(value: Number) -> Number:
    """Read a float as the decimal it prints as, so that 0.1 becomes 1/10."""
    return value if is_exact(value) or is_infinite(value) else Fraction(str(value))


def read_only(values: Array) -> Array:
    values.setflags(write=False)
    return values


def first_true(mask: Array) -> int | None:
    """Return the first position at which a mask is true, or None."""
    positions = mask.nonzero()[0]
    return int(positions[0]) if len(positions) else None

"""Arithmetic that reads the same for floats, arrays of floats, Fractions and SymPy numbers."""

import math
from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

Number: TypeAlias = Any
"""An int, a float, a Fraction or a SymPy expression."""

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


def sign(value: Number) -> int:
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
    values.flags.writeable = False
    return values


def has_exact(data: Any) -> bool:
    """Say whether nested tuples, arrays and dataclasses hold a Fraction or a SymPy number."""
    if isinstance(data, np.ndarray):
        return data.dtype == object and any(map(has_exact, data))
    if isinstance(data, tuple):
        return any(map(has_exact, data))
    if isinstance(data, Frozen):
        return has_exact(tuple(data._fields().values()))
    return is_exact(data)


def convert(data: Any, to: Callable[[Number], Number]) -> Any:
    """Apply `to` to each number in nested tuples, arrays and dataclasses."""
    if isinstance(data, np.ndarray):
        items = [convert(item, to) for item in data.tolist()]
        plain = to is float and not any(map(callable, items))
        return read_only(np.array(items, dtype=float if plain else object))
    if isinstance(data, tuple):
        return tuple(convert(item, to) for item in data)
    if isinstance(data, Frozen) and is_dataclass(data):
        return replace(data, **{key: convert(v, to) for key, v in data._fields().items()})
    return to(data) if is_exact(data) or isinstance(data, int | float) else data


def _comparable(data: Any) -> Any:
    if isinstance(data, np.ndarray):
        return tuple(data.tolist())
    return tuple(map(_comparable, data)) if isinstance(data, tuple | list) else data


class Frozen:
    """Equality, hashing and pickling for a frozen dataclass that holds read-only arrays."""

    def _fields(self) -> dict[str, Any]:
        described: Any = self
        return {field.name: getattr(self, field.name) for field in fields(described)}

    def _set(self, **values: Any) -> None:
        self.__dict__.update(values)

    def _key(self) -> Any:
        return _comparable(tuple(self._fields().values()))

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __getstate__(self) -> dict[str, Any]:
        return self._fields()

    def __setstate__(self, state: dict[str, Any]) -> None:
        for value in state.values():
            for item in value if isinstance(value, tuple) else (value,):
                if isinstance(item, np.ndarray):
                    read_only(item)
        self._set(**state)

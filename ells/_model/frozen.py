"""Immutable dataclasses that hold read-only arrays, and walks over the numbers in them."""

from collections.abc import Callable
from dataclasses import Field, replace
from typing import Any, ClassVar

import numpy as np

from ells._model.numbers import Number, is_exact, read_only


class Frozen:
    """Equality, hashing and pickling for a frozen dataclass that holds read-only arrays."""

    __dataclass_fields__: ClassVar[dict[str, Field[Any]]]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Frozen) or type(other) is not type(self):
            return False
        return _key(self) == _key(other)

    def __hash__(self) -> int:
        return hash(_key(self))

    def __getstate__(self) -> dict[str, Any]:
        return fields_of(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        for value in state.values():
            items = value if isinstance(value, tuple) else (value,)
            for item in items:
                if isinstance(item, np.ndarray):
                    read_only(item)
        set_fields(self, **state)


def fields_of(frozen: Frozen) -> dict[str, Any]:
    return {name: getattr(frozen, name) for name in frozen.__dataclass_fields__}


def set_fields(frozen: Frozen, **values: object) -> None:
    """Store checked values, while an object is being built."""
    vars(frozen).update(values)


def has_exact(data: object) -> bool:
    """Say whether nested tuples, arrays and dataclasses hold a Fraction or a SymPy number."""
    if isinstance(data, np.ndarray):
        return data.dtype == object and any(map(has_exact, data))
    if isinstance(data, tuple):
        return any(map(has_exact, data))
    if isinstance(data, Frozen):
        return any(map(has_exact, fields_of(data).values()))
    return is_exact(data)


def convert(data: Any, to: Callable[[Number], Number]) -> Any:
    """Apply `to` to each number in nested tuples, arrays and dataclasses."""
    if isinstance(data, np.ndarray):
        items = [convert(item, to) for item in data.tolist()]
        all_floats = to is float and not any(map(callable, items))
        return read_only(np.array(items, dtype=float if all_floats else object))
    if isinstance(data, tuple):
        return tuple(convert(item, to) for item in data)
    if isinstance(data, Frozen):
        converted = {name: convert(value, to) for name, value in fields_of(data).items()}
        return replace(data, **converted)
    if is_exact(data) or isinstance(data, int | float):
        return to(data)
    return data


def _key(frozen: Frozen) -> object:
    return _hashable(list(fields_of(frozen).values()))


def _hashable(data: object) -> object:
    if isinstance(data, np.ndarray):
        return tuple(data.tolist())
    if isinstance(data, tuple | list):
        return tuple(map(_hashable, data))
    return data

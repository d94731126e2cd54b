"""Sparse tables indexed by origin and period: the paper's M, I and Z."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ells._model.frozen import Frozen
from ells._model.numbers import Array, Number, read_only


@dataclass(frozen=True, eq=False, repr=False)
class Cells(Frozen, Mapping[tuple[int, int], Number]):
    """A read-only mapping from (origin, period) to a quantity, held as three arrays.

    Zeros are left out, so read an entry that may be zero with ``get(key, 0)``.
    """

    origin: Array
    period: Array
    quantity: Array

    def __post_init__(self) -> None:
        for array in (self.origin, self.period, self.quantity):
            read_only(array)

    @cached_property
    def _lookup(self) -> dict[tuple[int, int], Number]:
        keys = zip(self.origin.tolist(), self.period.tolist(), strict=True)
        return dict(zip(keys, self.quantity.tolist(), strict=True))

    def __getitem__(self, key: tuple[int, int]) -> Number:
        return self._lookup[key]

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(self._lookup)

    def __len__(self) -> int:
        return len(self.quantity)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mapping) and self._lookup == dict(other)

    __hash__ = Frozen.__hash__

    def __repr__(self) -> str:
        return repr(self._lookup)


def select(table: Cells, keep: Array) -> Cells:
    """Return the entries that a mask or a list of positions picks."""
    rows = keep.nonzero()[0] if keep.dtype == bool else keep  # Much faster than three masks.
    return Cells(table.origin.take(rows), table.period.take(rows), table.quantity.take(rows))


def in_order(table: Cells) -> Cells:
    """Return the entries by origin, then by period."""
    i, t = table.origin, table.period
    later_origin = i[:-1] < i[1:]
    later_period = (i[:-1] == i[1:]) & (t[:-1] < t[1:])
    if (later_origin | later_period).all():
        return table
    return select(table, np.argsort(i.astype(np.int64) * 2**32 + t))


def join(first: Cells, second: Cells) -> Cells:
    return Cells(
        np.concatenate([first.origin, second.origin]),
        np.concatenate([first.period, second.period]),
        np.concatenate([first.quantity, second.quantity]),
    )


def cells(entries: Mapping[tuple[int, int], Number], dtype: np.dtype) -> Cells:
    keys = np.array(list(entries), dtype=np.int64).reshape(-1, 2)
    return Cells(keys[:, 0], keys[:, 1], np.array(list(entries.values()), dtype=dtype))


def totals(period: Array, quantity: Array, n: int) -> Array:
    """Add up quantities by period, for periods 1 to n."""
    sums = np.zeros(n + 1, dtype=quantity.dtype)
    np.add.at(sums, period, quantity)
    return sums[1:]

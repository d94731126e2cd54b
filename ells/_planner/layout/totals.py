"""Totals among the rows, columns or items of a demand table."""

from collections.abc import Callable, Iterator

import numpy as np

from ells._errors import InputError
from ells._model.numbers import Array
from ells._planner.layout.header import Table
from ells._planner.reading_options import Options
from ells._planner.sheets import vocabulary

_FEW = 12
_ROUNDING = 0.01


def refuse(cell: str, line: str) -> InputError:
    return InputError(
        f"{cell} looks like a totals {line}. Give --totals skip to leave it out, "
        "or --totals keep if it is demand"
    )


def other_columns(table: Table, columns: list[int], options: Options, *, alone: bool) -> list[int]:
    """Return the columns that are not headed as totals."""
    totals = [c for c in columns if vocabulary.is_total(table.heading(c), alone=alone)]
    if len(totals) == len(columns) or options.totals == "keep":
        return columns
    if totals and options.totals is None:
        raise refuse(table.cite(totals[0]), "column")
    return [c for c in columns if c not in totals]


def items(
    names: list[str], values: Array, options: Options, refusal: Callable[[int], InputError]
) -> set[int]:
    """Return the items, such as 'Dairy total', that both name and figures show to be totals."""
    named = np.array([vocabulary.hints_at_total(name) for name in names])
    if options.totals == "keep" or named.all() or not named.any():
        return set()
    values = values[:, np.isfinite(values).all(axis=0)]
    parts = values[~named]
    sums, found = parts.sum(axis=1), set()
    for k in np.flatnonzero(named).tolist():
        for group in _groups(sums, values[k].sum(), int(np.count_nonzero(~named[:k]))):
            total = parts[group].sum(axis=0)
            total /= len(group) if vocabulary.is_average(names[k]) else 1
            if total.any() and np.allclose(total, values[k], rtol=_ROUNDING, atol=0):
                if options.totals is None:
                    raise refusal(k)
                found.add(k)
                break
    return found


def _groups(sums: Array, total: float, at: int) -> Iterator[Array]:
    """Yield sets of items that may add up to a total: a run beside it, all, or any of a few."""
    every = np.arange(len(sums))
    for side in (every[:at][::-1], every[at:]):
        if len(side):
            yield side[: np.abs(sums[side].cumsum() - total).argmin() + 1]
    yield every
    if len(sums) <= _FEW:
        subsets = (np.arange(1, 2 ** len(sums))[:, None] >> every) & 1
        for subset in subsets[np.isclose(subsets @ sums, total, rtol=_ROUNDING, atol=0)]:
            yield np.flatnonzero(subset)

"""A linear or mixed-integer model, gathered in arrays and handed to HiGHS."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ells._model.numbers import Array

if TYPE_CHECKING:
    import highspy

_PROHIBITIVE = 1e11
"""HiGHS loses its way among costs above this. Cutting them down to it can only lower a bound."""


class Model:
    """A minimisation over nonnegative columns. An index of −1 stands for no row or column."""

    def __init__(self) -> None:
        self.fixed_cost = 0.0
        self.is_reliable = True
        """Whether its quantities are close enough in size for HiGHS's bound to be a proof."""
        self.size = self._row_count = 0
        self._columns: list[tuple[Array, Array, Array]] = []
        self._rows: list[tuple[Array, Array]] = []
        self._entries: list[Any] = []

    def columns(self, cost: Any, upper: Any = 1, *, integer: Any = False) -> Array:
        """Add one column for each cost, and return their indices. The arguments broadcast."""
        cost = np.atleast_1d(np.asarray(cost, dtype=float))
        upper = np.full(len(cost), upper, dtype=float)
        self._columns.append((cost, upper, np.full(len(cost), integer, dtype=bool)))
        self.size += len(cost)
        return np.arange(self.size - len(cost), self.size)

    def columns_where(
        self, exists: Array, cost: Any, upper: Any = 1, integer: Any = False
    ) -> Array:
        """Add a column for each true entry of a table, and return a table of their indices."""
        exists, cost, upper = np.broadcast_arrays(exists, cost, upper)
        columns = np.full(exists.shape, -1)
        columns[exists] = self.columns(cost[exists], upper[exists], integer=integer)
        return columns

    def rows(self, count: int, lower: Any = -np.inf, upper: Any = np.inf) -> Array:
        """Add empty rows, and return their indices."""
        self._rows.append((np.full(count, lower, dtype=float), np.full(count, upper, dtype=float)))
        self._row_count += count
        return np.arange(self._row_count - count, self._row_count)

    def enter(self, rows: Any, columns: Any, values: Any) -> None:
        """Set coefficients. The arguments broadcast."""
        rows, columns, values = np.broadcast_arrays(rows, columns, np.asarray(values, dtype=float))
        keep = (rows >= 0) & (columns >= 0) & (values != 0)
        self._entries.append((rows[keep], columns[keep], values[keep]))

    def highs(self, cost_unit: float = 1) -> "highspy.Highs":
        """Return a silent solver that holds the model, with costs counted in `cost_unit`."""
        import highspy  # Most runs never need it.

        cost, upper, integer = map(np.concatenate, zip(*self._columns, strict=True))
        row, column, value = map(np.concatenate, zip(*self._entries, strict=True))
        lp = highspy.HighsLp()
        lp.num_col_, lp.num_row_ = self.size, self._row_count
        lp.offset_ = self.fixed_cost / cost_unit
        lp.col_cost_ = np.minimum(cost / cost_unit, _PROHIBITIVE)
        lp.col_lower_, lp.col_upper_ = np.zeros(self.size), upper
        lp.row_lower_, lp.row_upper_ = map(np.concatenate, zip(*self._rows, strict=True))
        order = np.argsort(column, kind="stable")
        lp.a_matrix_.start_ = np.searchsorted(column[order], np.arange(self.size + 1))
        lp.a_matrix_.index_, lp.a_matrix_.value_ = row[order], value[order]
        if integer.any():
            kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
            lp.integrality_ = [kinds[flag] for flag in integer.tolist()]
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("small_matrix_value", 1e-12)
        highs.setOptionValue("primal_feasibility_tolerance", 1e-10)
        highs.passModel(lp)
        return highs

    @property
    def spread(self) -> float:
        """The ratio of the largest coefficient to the smallest."""
        sizes = abs(np.concatenate([values for _, _, values in self._entries]))
        return float(sizes.max(initial=1) / sizes.min(initial=1))

    @property
    def integers(self) -> Array:
        return np.flatnonzero(np.concatenate([integer for *_, integer in self._columns]))


def is_solved(highs: "highspy.Highs") -> bool:
    return highs.getModelStatus().name == "kOptimal"

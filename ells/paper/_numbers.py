"""Comparisons that read the same for floats, Fractions and SymPy numbers.

Python's ``<`` cannot compare two expressions in a symbol, so the listings write
``less(a, b)`` for a < b and ``sign(a) == 0`` for a = 0.
"""

import math
from collections.abc import Iterable

from ells._model.numbers import Amount as Amount
from ells._model.numbers import Number as Number
from ells._model.numbers import is_exact as is_exact
from ells._model.numbers import is_infinite as is_infinite
from ells._model.numbers import less as less
from ells._model.numbers import sign as sign
from ells._model.numbers import smaller as smaller


def total(costs: Iterable[Number]) -> Number:
    """Return the sum of the costs, which is ``math.inf`` if any of them is."""
    result: Number = 0
    for cost in costs:
        if is_infinite(cost):
            return math.inf
        result += cost
    return result


def remainder(quantity: Number, taken: Number) -> Number:
    """Return `quantity` less `taken`, without the crumb that rounding leaves of a float."""
    left = quantity - taken
    if isinstance(left, float) and left <= 1e-12 * quantity:
        return 0.0
    return left

"""Families of instances on which each of the book's factors is approached as ε tends to 0.

In each, one unit of demand carries nearly all the cost, and demands of ε keep open the lots
that share it. Every tariff is a minimum order at the size of its lot in the optimal plan.
"""

import math

from ells import ByOrigin, Problem, Tariff
from ells.paper._guards import number, whole
from ells.paper._numbers import Amount, Number, is_exact

DEAR = 10
"""A penalty that no good plan pays. With k pieces, k times this is more than such a plan costs."""


def tight_with_backlog(epsilon: Amount, pieces: int = 1) -> Problem:
    """Return the three-period instance for 0 < ε ≤ 1. Nothing spoils.

    With k `pieces`, the ratio of the consecutive DP tends to 1 + 2/(k + 2√(2k)).
    It is in SymPy numbers if ε is a Fraction or a SymPy expression, and in floats otherwise.

    >>> optimum = 3 - 2**0.5  # as ε tends to 0
    >>> round(consecutive_dp(tight_with_backlog(1e-6)).cost / optimum, 4)
    1.5224
    >>> optimum = 1.5  # of the family for two pieces
    >>> round(consecutive_dp(tight_with_backlog(1e-6, pieces=2), pieces=2).cost / optimum, 4)
    1.3333
    """
    tariffs = _tariffs(epsilon, pieces)
    penalty = DEAR * pieces / epsilon
    return Problem(
        demand=[epsilon, 1, epsilon],
        production=tariffs,
        holding=[0, penalty, 0],
        backlog=[penalty, 0, 0],
    )


def tight_without_backlog(epsilon: Amount, pieces: int = 1) -> Problem:
    """Return the four-period instance for 0 < ε ≤ 1. Lots 1 and 2 are lost after period 3.

    Its costs are those of :func:`tight_with_backlog`.
    """
    tariffs = _tariffs(epsilon, pieces)
    return Problem(
        demand=[epsilon, 0, 1, epsilon],
        production=[*tariffs, Tariff(setup=DEAR * pieces)],
        loss=ByOrigin([[0, 0, 1, 1], [0, 1, 1], [0, 0], [0]]),
    )


def tight_with_one_tariff(epsilon: Amount, *, backlog: bool = True) -> Problem:
    """Return three periods with one tariff, for 0 < ε ≤ 1. The DP's ratio tends to 3/2.

    With `backlog` nothing spoils. Without it, goods keep for two periods.

    >>> optimum = 1  # as ε tends to 0
    >>> round(consecutive_dp(tight_with_one_tariff(1e-6)).cost / optimum, 4)
    1.5
    """
    _require_small(epsilon)
    demand = [epsilon, 1, epsilon]
    tariff = Tariff(unit=1, minimum=(1 + 2 * epsilon) / 2)
    if not backlog:
        return Problem(demand, tariff, shelf_life=2)
    penalty = DEAR / epsilon
    return Problem(demand, tariff, holding=[0, penalty, 0], backlog=[penalty, 0, 0])


def tight_for_zero_inventory(epsilon: Amount) -> Problem:
    """Return two periods, for 0 < ε ≤ 1, on which zero-inventory plans tend to the ratio 4/3.

    Holding is free, nothing spoils and no demand waits.

    >>> optimum = 1.5  # as ε tends to 0
    >>> round(consecutive_dp(tight_for_zero_inventory(1e-6)).cost / optimum, 4)
    1.3333
    """
    _require_small(epsilon)
    first = (1 + 2 * epsilon) / 2
    tariffs = [Tariff(unit=2, minimum=first), Tariff(unit=1, minimum=first - epsilon)]
    return Problem([epsilon, 1], tariffs)


def _tariffs(epsilon: Amount, pieces: int) -> list[Tariff]:
    """Give two dear outer lots the share a each. With one piece this is Lemma 1's worst case."""
    _require_small(epsilon)
    k = whole(pieces, "pieces", least=1)
    root: Number = math.sqrt(2 * k)
    if is_exact(epsilon):
        import sympy

        root = sympy.sqrt(2 * k)
    c, a = 1 + root / 2, 1 / (k + root)
    if is_exact(epsilon):
        a = sympy.radsimp(a)  # With no root in a denominator, SymPy's sums stay short.
    outer = Tariff(unit=c, minimum=a + epsilon)
    return [outer, Tariff(unit=1, minimum=1 - 2 * a), outer]


def _require_small(epsilon: Amount) -> None:
    number(epsilon, "epsilon", positive=True)
    number(epsilon, "epsilon", most=1)

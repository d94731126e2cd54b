"""Two families on which the ratio of Theorem 2 tends to (4√2 + 5)/7 as ε tends to 0."""

import math

from ells._model import checks
from ells._model.numbers import Number, is_exact
from ells._model.problem import Problem
from ells._model.rates import ByOrigin
from ells._model.tariffs import Tariff

DEAR = 10
"""More than the best consecutive plan of either family costs, for any ε up to 1."""


def tight_with_backlog(epsilon: Number) -> Problem:
    """Return the three-period instance for 0 < ε ≤ 1. Nothing spoils.

    It is in SymPy numbers if ε is a Fraction or a SymPy expression, and in floats otherwise.

    >>> problem = tight_with_backlog(0.01)
    >>> round(consecutive_dp(problem).cost / solve(problem).cost, 5)
    1.5114
    """
    return Problem(
        production=_tariffs(epsilon),
        demand=[epsilon, 1, epsilon],
        holding=[0, DEAR / epsilon, 0],
        backlog=[DEAR / epsilon, 0, 0],
    )


def tight_without_backlog(epsilon: Number) -> Problem:
    """Return the four-period instance for 0 < ε ≤ 1. Lots 1 and 2 are lost after period 3."""
    return Problem(
        production=[*_tariffs(epsilon), Tariff(setup=DEAR)],
        demand=[epsilon, 0, 1, epsilon],
        loss=ByOrigin([[0, 0, 1, 1], [0, 1, 1], [0, 0], [0]]),
    )


def _tariffs(epsilon: Number) -> list[Tariff]:
    """Set prices and minimum orders to the costs and shares of Lemma 1's equality case."""
    checks.number(checks.number(epsilon, "epsilon", positive=True), "epsilon", most=1)
    root: Number = math.sqrt(2)
    if is_exact(epsilon):
        import sympy

        root = sympy.sqrt(2)
    outer = Tariff(unit=1 + root / 2, minimum=root - 1 + epsilon)
    return [outer, Tariff(unit=1, minimum=3 - 2 * root), outer]

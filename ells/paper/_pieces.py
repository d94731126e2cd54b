"""Demand as a row of pieces, each of which gets one supplier."""

from collections import defaultdict
from collections.abc import Sequence

from ells import Problem
from ells.paper._guards import whole
from ells.paper._numbers import Amount, Number, sign

Pieces = Sequence[tuple[int, Amount]]
"""Pieces of demand, as (period, size), in order."""


def cut(problem: Problem, pieces: int) -> Pieces:
    """Cut each demand that is not 0 into equal pieces."""
    pieces = whole(pieces, "pieces", least=1)
    row = []
    for t, d in enumerate(problem.demand.tolist(), 1):
        if sign(d) > 0:
            row += [(t, d / pieces)] * pieces
    return row


def by_period(pieces: Pieces) -> dict[int, Number]:
    """Add up the pieces of each period. A period with none reads as 0."""
    due: dict[int, Number] = defaultdict(int)
    for t, size in pieces:
        due[t] += size
    return due


def assign(pieces: Pieces, lots: list[int]) -> dict[tuple[int, int], Number]:
    """Return the deliveries M in which each piece comes from its lot."""
    M: dict[tuple[int, int], Number] = defaultdict(int)
    for (t, size), i in zip(pieces, lots, strict=True):
        M[i, t] += size
    return M

"""The way into the exact DP."""

from typing import NamedTuple

from ells._model.cells import Cells
from ells._solvers.common.instance import Instance
from ells._solvers.common.limits import Clock
from ells._solvers.common.scope import Scope
from ells._solvers.exact.program import NOTHING_SERVED, ExactDP, Start


class Found(NamedTuple):
    """The best plan that a search has found, as in a Solution, and what it has proved."""

    cost: float
    deliveries: Cells
    handover: tuple[int, float]
    lower_bound: float
    is_complete: bool
    """Whether the cost is the optimum."""
    note: str
    """The limit that stopped the search short of the gap, if one did."""


def search(
    instance: Instance, scope: Scope, clock: Clock, *, gap: float = 0, start: Start = NOTHING_SERVED
) -> Found:
    """Return a plan that costs at most 1 + gap times a proved bound, or raise a LimitError."""
    best = ExactDP(instance, scope, clock, start).finish()
    return Found(*best, lower_bound=best.cost, is_complete=True, note="")

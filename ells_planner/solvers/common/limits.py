"""The limits of the dynamic programs, and the clock that they run against."""

import math
from copy import copy

from ells._errors import SolverError
from ells_planner import jit

MAX_LINEAR_PIECES = 2**18
"""The most linear pieces that a value function of the exact DP may have."""

MAX_PIECES = 1000
"""The most pieces that the consecutive DP cuts one demand into."""

MAX_POINTS = 10_000_000
"""The most pieces that it cuts the whole demand into."""

MAX_BLOCKS = 20_000_000_000
"""The most blocks of pieces that it prices."""

MAX_GROWTH = 1e100
"""The most units that an order may hold for each one that survives, so that floats suffice."""

TIE = 2e-13
"""Costs that differ by less than this share are equal, so that rounding picks no plan."""

DEFAULT_LIMIT = 60
"""The most seconds that a call takes if it is given no time limit."""

PATIENCE = 9.0
"""The seconds of those, for each year of days, that go to a search for a better plan or bound."""


class LimitError(SolverError):
    """A dynamic program gave up. Another method may still succeed."""


class Clock:
    """The time limit of one call, or None if it has none. It stands still while kernels compile."""

    def __init__(self, limit: float | None) -> None:
        self.is_default, self.limit = limit is None, limit or DEFAULT_LIMIT
        self.end, self.end_of_patience = jit.monotonic() + self.limit, math.inf

    @property
    def left(self) -> float:
        return min(self.end, self.end_of_patience) - jit.monotonic()

    @property
    def obstacle(self) -> str:
        """What to say of a gap that is left when this clock runs out."""
        if self.end_of_patience < self.end:
            return "the search stalled, so it was stopped; a time_limit, if given, is spent in full"
        return f"the gap was not closed within the time limit of {self.limit:g} s"

    def share(self, fraction: float) -> "Clock":
        """Return a clock for one step, which runs out after this share of the rest of the limit."""
        return self._ending(self.end - (1 - fraction) * min(self.end - jit.monotonic(), 1e9))

    def leaving(self, seconds: float) -> "Clock":
        """Return a clock that runs out this much sooner, but by no more than 30% of the limit."""
        return self._ending(self.end - min(seconds, 0.3 * self.limit))

    def with_at_least(self, seconds: float) -> "Clock":
        return self._ending(max(self.end, jit.monotonic() + seconds))

    def with_overtime(self) -> "Clock":
        """Return a clock for a method that takes over, with a twentieth of the limit at least."""
        return self.with_at_least(self.limit / 20)

    def with_patience(self, seconds: float, periods: int) -> "Clock":
        """Return a clock that, if no limit was given, also runs out after these seconds a year."""
        clock = copy(self)
        if self.is_default:
            end = jit.monotonic() + seconds * max(periods / 366, 1)
            clock.end_of_patience = min(end, self.end_of_patience)
        return clock

    def check(self, what: str, needs: float = 0) -> None:
        """Give up unless the seconds that are still needed are left."""
        if self.left < needs:
            raise LimitError(f"{what} did not finish within the time limit of {self.limit:g} s")

    def _ending(self, end: float) -> "Clock":
        clock = copy(self)
        clock.end = end
        return clock

"""The limits of the dynamic programs, and the clock that they run against."""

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


class LimitError(SolverError):
    """A dynamic program gave up. Another method may still succeed."""


class Clock:
    """The time limit of one call. It stands still while kernels are compiled."""

    def __init__(self, limit: float, left: float | None = None) -> None:
        self.limit = limit
        self._end = jit.monotonic() + (limit if left is None else left)

    @property
    def left(self) -> float:
        return self._end - jit.monotonic()

    @property
    def obstacle(self) -> str:
        """What to say of a gap that is left when this clock runs out."""
        return f"the gap was not closed within the time limit of {self.limit:g} s"

    def share(self, fraction: float) -> "Clock":
        """Return a clock for one step, which runs out after this share of the time that is left."""
        return Clock(self.limit, fraction * self.left)

    def leaving(self, seconds: float) -> "Clock":
        """Return a clock that runs out this much sooner, but by no more than 30% of the limit."""
        return Clock(self.limit, self.left - min(seconds, 0.3 * self.limit))

    def with_overtime(self) -> "Clock":
        """Return a clock for a method that takes over, with a twentieth of the limit at least."""
        return Clock(self.limit, max(self.left, self.limit / 20))

    def check(self, what: str, needs: float = 0) -> None:
        """Give up unless the seconds that are still needed are left."""
        if self.left < needs:
            raise LimitError(f"{what} did not finish within the time limit of {self.limit:g} s")

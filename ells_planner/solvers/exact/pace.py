"""The clock of one pass over the horizon."""

from ells_planner import jit
from ells_planner.solvers.common.limits import Clock


class Pace:
    """Stops a pass as soon as it is clear that it will not finish, which leaves time for others."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._began = self._checked = jit.monotonic()

    def check(self, done: float) -> None:
        """Raise a LimitError unless there is time to go on, with this share of the pass done."""
        now = jit.monotonic()
        spent, needs = now - self._began, now - self._checked
        self._checked = now
        if done > 0 and spent > self._clock.limit / 10:
            needs = max(needs, spent / done * (1 - done) / 2)  # The rest may go twice as fast.
        self._clock.check("the exact DP", needs)

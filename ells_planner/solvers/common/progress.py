"""What a search has achieved so far, and the status that this earns."""

import math
from dataclasses import dataclass, replace

from ells._model.plan import Plan, Status

TOLERANCE = 1e-7
"""A plan is called optimal if it is within this share of a proven bound."""


@dataclass
class Progress:
    """The best plan so far, the method that found it, and the best lower bound."""

    gap: float
    plan: Plan | None = None
    method: str = "quick"
    bound: float = 0.0
    """Infinite once it is proved that there is no plan."""
    obstacle: str = ""
    """Why the gap is not closed."""
    highs_ran: bool = False

    @property
    def best(self) -> Plan:
        """The plan, where there is sure to be one."""
        assert self.plan is not None
        return self.plan

    @property
    def ceiling(self) -> float:
        return math.inf if self.plan is None else self.plan.cost

    @property
    def scale(self) -> float:
        """A cost of the size of the optimum."""
        return (10 * self.bound or 1.0) if self.plan is None else self.plan.cost

    @property
    def enough(self) -> float:
        """The bound that would close the gap."""
        return self.ceiling / (1 + max(self.gap, TOLERANCE))

    @property
    def is_done(self) -> bool:
        return self.is_within(self.gap)

    @property
    def is_optimal(self) -> bool:
        return self.is_within(0.0)

    def is_within(self, gap: float) -> bool:
        return self.bound >= self.ceiling / (1 + max(gap, TOLERANCE))

    def offer(self, plan: Plan | None, method: str) -> None:
        """Keep a cheaper plan. A method that only matches the quick plan still gets the credit."""
        if plan is None:
            return
        if plan.cost < self.ceiling * (1 - 1e-11):
            self.plan, self.method = plan, method
        elif plan.cost <= self.ceiling * (1 + 1e-11) and self.method == "quick":
            self.method = method

    def raise_bound(self, bound: float) -> None:
        if bound <= self.ceiling * (1 + TOLERANCE):  # Or else the plan refutes it.
            self.bound = max(self.bound, bound)

    def graded(self) -> Plan:
        """Return the plan with its status, and with the obstacle as its note if a gap is left."""
        status: Status = "optimal" if self.is_optimal else "bounded"
        bound = self.ceiling if self.is_optimal else self.bound
        note = "" if self.is_done else self.obstacle
        return replace(self.best, method=self.method, status=status, lower_bound=bound, note=note)

"""The proven factors by which the best consecutive plan can exceed the optimum."""

import math

from ells._model.numbers import BOUND
from ells_planner.solvers.common.instance import Instance


def factor(instance: Instance, pieces: int) -> float:
    """Return the least of the factors below, given economies of scale and Assumptions 1 and 2."""
    if instance.is_concave:
        return 1.0
    factors = [BOUND]
    if instance.linear_backlog:  # Only then has a demand at most three suppliers.
        factors.append(1 + 2 / (pieces + 2 * math.sqrt(2 * pieces)))
    if len(instance.costs) == 1:  # Every open period has the same tariff.
        factors.append(1.5)
    return min(factors)

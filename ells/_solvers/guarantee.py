"""The proven factors by which a consecutive plan can exceed the optimum."""

from ells._model.numbers import BOUND
from ells._solvers.common.instance import Instance


def factor(instance: Instance, pieces: int) -> float:
    """Return the least factor that applies, given economies of scale and Assumptions 1 and 2."""
    if instance.is_concave:
        return 1.0
    if instance.linear_backlog:  # Only then has a demand at most three suppliers.
        return min(BOUND, 1 + 2 / pieces)
    return BOUND

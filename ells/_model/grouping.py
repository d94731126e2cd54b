"""The periods of a problem, grouped by their production cost."""

from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells._model.problem import CLOSED, Problem
from ells._model.tariffs import CostFunction, Tariff


class DistinctTariffs(NamedTuple):
    """Each production cost, the first period that has it, and each period's index or CLOSED."""

    costs: list[CostFunction]
    first_period: list[int]
    kind: Array


def distinct_tariffs(problem: Problem) -> DistinctTariffs:
    """Group the open periods by their production cost."""
    production, n, lead_time = problem.production, problem.n, problem.lead_time
    if production is None or lead_time >= n:
        return DistinctTariffs([], [], np.full(n, CLOSED, dtype=np.int32))
    kind = np.zeros(n, dtype=np.int32)
    kind[:lead_time] = CLOSED
    if not isinstance(production, tuple):
        return DistinctTariffs([production], [lead_time + 1], kind)
    found = DistinctTariffs([], [], kind)
    terms_of = attrgetter(*Tariff.__dataclass_fields__)
    index: dict[object, int] = {}
    for t in range(lead_time, n):
        cost = production[t]
        if cost is None:
            kind[t] = CLOSED
            continue
        # A user's function need not be hashable.
        key = terms_of(cost) if isinstance(cost, Tariff) else id(cost)
        kind[t] = index.setdefault(key, len(index))
        if len(index) > len(found.costs):
            found.costs.append(cost)
            found.first_period.append(t + 1)
    return found

"""Every lower bound that a search can use, with the stock DP at each level of detail."""

import math

from ells import Problem
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.ordering import simple
from ells_planner.solvers.ordering.detail import Detail
from ells_planner.solvers.ordering.program import StockDP

FINE = Detail(tracks_age=True, tracks_oldest=False, pieces=2048, error=0.0, reach=300.0, growth=0.0)
DETAILS = [
    FINE,
    FINE._replace(tracks_oldest=True),
    FINE._replace(tracks_age=False, pieces=256),
    FINE._replace(pieces=16, error=0.5, reach=8.0, growth=0.1),
    FINE._replace(pieces=256, measures=2),
    FINE._replace(pieces=256, measures=5),
]


def assert_bounds_hold(data, optimum):
    """Check each bound by itself, since a search would hide one that a plan refutes."""
    instance = Instance(Problem.from_dict(data))
    ceiling = math.inf if optimum is None else optimum * (1 + 1e-7) + 1e-6
    assert simple.simple_bound(instance) <= ceiling
    for detail in DETAILS:
        assert StockDP(instance, detail, ceiling, Clock(60)).solve(Clock(60)) <= ceiling, detail

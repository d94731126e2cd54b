"""Lot sizing for perishable stock with backlogging and economies of scale.

The public surface is the names in ``__all__`` here, in :mod:`ells.paper` and in
:mod:`ells.plots`. Anything whose path has a leading underscore may change.
"""

from ells._errors import InfeasibleError, InputError, SolverError
from ells._model.assumptions import (
    Check,
    check_assumption_1,
    check_assumption_2,
    check_economies_of_scale,
)
from ells._model.evaluate import evaluate
from ells._model.numbers import BOUND
from ells._model.ordering.replay import Replay, replay
from ells._model.plan import Plan
from ells._model.problem import Problem
from ells._model.rates import ByAge, ByOrigin, ByPeriod
from ells._model.schedule import Order
from ells._model.stock import Receipt, Stock
from ells._model.tariffs import Tariff, Truck
from ells._planner.batch.many import solve_many
from ells._planner.demand import Demand, read_demand
from ells._planner.problem_file import read_problem
from ells._solvers.solve import solve

__all__ = [
    "BOUND",
    "ByAge",
    "ByOrigin",
    "ByPeriod",
    "Check",
    "Demand",
    "InfeasibleError",
    "InputError",
    "Order",
    "Plan",
    "Problem",
    "Receipt",
    "Replay",
    "SolverError",
    "Stock",
    "Tariff",
    "Truck",
    "check_assumption_1",
    "check_assumption_2",
    "check_economies_of_scale",
    "evaluate",
    "read_demand",
    "read_problem",
    "replay",
    "solve",
    "solve_many",
]

"""Lot sizing for perishable stock with backlogging and economies of scale.

The public surface is the names in ``__all__`` here, in :mod:`ells.paper` and in
:mod:`ells.plots`. Anything whose path has a leading underscore may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ells._errors import InfeasibleError, InputError, SolverError
from ells._model.assumptions import (
    Check,
    check_assumption_1,
    check_assumption_2,
    check_economies_of_scale,
)
from ells._model.evaluate import evaluate
from ells._model.numbers import BOUND
from ells._model.plan import Plan
from ells._model.problem import Problem
from ells._model.rates import ByAge, ByOrigin, ByPeriod
from ells._model.schedule import Order
from ells._model.stock import Receipt, Stock
from ells._model.tariffs import Tariff, Truck

_IN_PLANNER = {
    "Demand": "demand",
    "Replay": "replay",
    "read_demand": "demand",
    "read_problem": "problem_file",
    "replay": "replay",
    "solve": "solvers.solve",
    "solve_many": "batch.many",
}
"""The names that are fetched on first use, and their modules in ``ells_planner``."""

if TYPE_CHECKING:
    from ells_planner.batch.many import solve_many
    from ells_planner.demand import Demand, read_demand
    from ells_planner.problem_file import read_problem
    from ells_planner.replay import Replay, replay
    from ells_planner.solvers.solve import solve
else:

    def __getattr__(name: str) -> object:
        if name not in _IN_PLANNER:
            raise AttributeError(f"module 'ells' has no attribute {name!r}")
        return getattr(import_module(f"ells_planner.{_IN_PLANNER[name]}"), name)

    def __dir__() -> list[str]:
        return [*globals(), *_IN_PLANNER]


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

"""From an item's demand and keys to its problem."""

from ells._errors import InputError
from ells._model.numbers import Array
from ells._model.problem import Problem
from ells._model.reuse import with_demand
from ells_planner.costs import dates, supplier
from ells_planner.costs.layers import Keys


class ProblemMaker:
    """Makes one problem after another, and checks keys once for a run of items that share them."""

    def __init__(self) -> None:
        self._last: tuple[Keys, Problem] | None = None

    def make(self, demand: Array, keys: Keys) -> Problem:
        if self._last is not None:
            last_keys, last_problem = self._last
            if keys is last_keys:
                return with_demand(last_problem, demand)
        if "production" not in keys:
            raise InputError("the costs give it no setup or price")
        problem = Problem(
            demand, **supplier.with_closed_periods(dates.with_ages(keys), len(demand))
        )
        self._last = keys, problem
        return problem

"""Problems derived from another: to find what makes it infeasible, or to do without functions."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import Any, cast

import numpy as np

from ells._model.grouping import distinct_tariffs
from ells._model.numbers import Array
from ells._model.ordering import limits
from ells._model.problem import Problem, rules_in, stocks_all_it_buys
from ells._model.rates import ByAge, ByOrigin, ByPeriod, Rates, is_function
from ells._model.stock import Stock
from ells._model.tariffs import Tariff


def up_to(problem: Problem, t: int, end: int) -> Problem:
    """Return periods 1 to `end` at no cost, with demand and limits on stock only up to period t."""
    is_later = np.arange(end) >= t
    changes: dict[str, Any] = {}
    if problem.max_order is not None:
        changes["max_order"] = limits.by_period(problem, problem.max_order, math.inf)[:end]
    if problem.safety_stock is not None:
        least = limits.by_period(problem, problem.safety_stock, 0)[:end]
        changes["safety_stock"] = np.where(is_later, 0, least)
    if problem.max_stock is not None:
        most = limits.by_period(problem, problem.max_stock, math.inf)[:end]
        changes["max_stock"] = np.where(is_later, math.inf, most)
    if problem.lost_sale is not None:
        changes["lost_sale"] = 0
    tariffs = distinct_tariffs(replace(problem, lead_time=0))
    free = [_for_free(problem, cost) for cost in tariffs.costs] + [None]  # CLOSED is the last.
    return replace(
        problem,
        demand=np.where(is_later, 0, problem.demand[:end]),
        production=tuple(free[kind] for kind in tariffs.kind[:end].tolist()),
        holding=ByPeriod(np.zeros(end)),
        loss=_changed(problem.loss, end, np.asarray),
        backlog=_changed(problem.backlog, end, lambda row: np.where(row == math.inf, math.inf, 0)),
        receipts=tuple(receipt for receipt in problem.receipts if receipt.period <= end),
        **changes,
    )


def _for_free(problem: Problem, cost: object) -> Tariff:
    if isinstance(cost, Tariff) and stocks_all_it_buys(problem):
        return Tariff(minimum=cost.minimum)
    return Tariff()


def easings(problem: Problem) -> dict[str, Problem]:
    """Return a problem from `up_to` with each key in turn as lenient as it can be."""
    changes: dict[str, dict[str, Any]] = {key: {key: None} for key in rules_in(problem)}
    changes.pop("lost_sale", None)
    tariffs = cast(tuple[Tariff | None, ...], problem.production)
    if any(tariff.minimum for tariff in tariffs if tariff):
        without_minimum = [Tariff() if tariff else None for tariff in tariffs]
        changes["min_order"] = {"min_order": None, "production": without_minimum}
    for key in "shelf_life", "max_delay":
        if getattr(problem, key) is not None:
            changes[key] = {key: None}
    if problem.lead_time:
        changes["lead_time"] = {"lead_time": 0}
    if None in tariffs:
        changes["production"] = {"production": [tariff or Tariff() for tariff in tariffs]}
    if problem.lead_time or None in tariffs:
        changes["backlog"] = {"backlog": 0}
        plenty = Stock(2 * problem.demand.sum(), age=0)
        changes["initial_stock"] = {"initial_stock": (*problem.initial_stock, plenty)}
    if problem.lost_sale is None:
        changes["lost_sale"] = {"lost_sale": 0}
    return {key: replace(problem, **change) for key, change in changes.items()}


def with_stand_ins(problem: Problem) -> Problem:
    """Replace each function by straight lines through some of its values."""
    typical = float(problem.demand.mean()) or 1.0
    sizes = np.geomspace(typical / 4, typical * min(problem.n, 64), 8).tolist()

    def as_prices(row: Array) -> Array:
        prices = [_value(rate, typical) / typical if is_function(rate) else rate for rate in row]
        return np.array(prices, dtype=float)

    tariffs = distinct_tariffs(replace(problem, lead_time=0))
    fitted = [_as_tariff(cost, sizes) for cost in tariffs.costs] + [None]  # CLOSED is the last.
    return replace(
        problem,
        production=tuple(fitted[kind] for kind in tariffs.kind.tolist()),
        holding=_changed(problem.holding, problem.n, as_prices),
        backlog=_changed(problem.backlog, problem.n, as_prices),
    )


def _as_tariff(cost: Any, sizes: list[float]) -> Tariff:
    if isinstance(cost, Tariff):
        return cost
    setup = _value(cost, sizes[0] / 1e6)
    points = [(0.0, setup), *((size, _value(cost, size)) for size in sizes)]
    breaks = []
    for (start, before), (end, after) in pairwise(points):
        breaks.append((start, min(max(after - before, 0.0) / (end - start), 1e100)))
    return Tariff(setup=setup, incremental=breaks)


def _value(cost: Any, quantity: float) -> float:
    """Return a function's value, within the range of a price."""
    return min(max(float(cost(quantity)), 0.0), 1e30)


def _changed(rates: Rates, n: int, change: Callable[[Array], Array]) -> Rates:
    """Return the rates of the first n periods, with `change` applied to each row."""
    if isinstance(rates, ByOrigin):
        return ByOrigin([change(rates.values[i][: n - i]) for i in range(n)])
    if isinstance(rates, ByPeriod):
        return ByPeriod(change(rates.values[:n]))
    return ByAge(change(rates.values))

"""The one view that solvers have of a problem. Only this module looks inside a Problem."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ells._model import assumptions
from ells._model.assumptions import Check
from ells._model.evaluate import evaluate
from ells._model.grouping import distinct_tariffs
from ells._model.lines import Segment
from ells._model.numbers import Array, first_true
from ells._model.ordering import limits
from ells._model.ordering.leftovers import receipts_by_period
from ells._model.ordering.shelf import Shelf
from ells._model.packs import segments_as_delivered, smallest_order
from ells._model.plan import Plan
from ells._model.problem import (
    CLOSED,
    Problem,
    backlog_rate,
    has_expired,
    has_ordering_rules,
    last_age,
    paid_lots,
    stocks_all_it_buys,
)
from ells._model.rates import ByAge, ByPeriod, Rates, is_function, is_linear, rate_at, stored
from ells._model.reuse import remembered
from ells._model.tariffs import CostFunction, Tariff, charged_truck, is_concave, segments
from ells_planner.solvers.common import variants
from ells_planner.solvers.common.carrying import BY_AGE, BY_ORIGIN, BY_PERIOD, Carrying, Rate
from ells_planner.solvers.common.curves import Curve


class Rules(NamedTuple):
    """A supplier's rules and a store's limits, and the receipts. Arrays have one entry a period."""

    pack: float
    """0 for any quantity. The least order is in `Instance.order_curves`."""
    max_order: Array
    safety: Array
    max_stock: Array
    lost_sale: float
    """Infinite if all demand must be served."""
    received: Array


class Instance:
    """A problem in floats, as typed arrays. What only some methods need is worked out on demand.

    Attributes
    ----------
    n, demand, shelf_life, lead_time
        As in the problem.
    rates
        Holding, loss and backlog, as kernels read them.
    costs, kind
        Each production cost once, and for each period the index of its own, or CLOSED.
    paid
        The quantity of opening stock (origin −age) and of each receipt, oldest first.
    linear_holding, linear_backlog
        Whether those costs are prices a unit.
    has_functions
        Whether any cost is neither a tariff for production nor a price a unit.
    has_ordering_rules
        Whether it has a supplier's rule, a store's limit or a receipt after the lead time.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.n: int = problem.n
        self.demand: Array = problem.demand
        self.shelf_life: int | None = problem.shelf_life
        self.lead_time: int = problem.lead_time
        self.rates = Carrying(
            holding=_rate(problem.holding, self.n, None, 0.0),
            loss=_rate(problem.loss, self.n, last_age(problem), 1.0),
            backlog=_rate(problem.backlog, self.n, problem.max_delay, math.inf),
        )
        tariffs = remembered(problem, distinct_tariffs)
        self.costs: list[CostFunction] = tariffs.costs
        self.kind: Array = tariffs.kind
        self.paid: dict[int, float] = paid_lots(problem)
        self.linear_holding: bool = is_linear(problem.holding)
        self.linear_backlog: bool = is_linear(problem.backlog)
        all_tariffs = all(isinstance(cost, Tariff) for cost in self.costs)
        self.has_functions: bool = not (all_tariffs and self.linear_holding and self.linear_backlog)
        self.has_ordering_rules: bool = has_ordering_rules(problem)

    def evaluate(
        self, deliveries: Mapping[tuple[int, int], float], orders: Array | None = None
    ) -> Plan:
        """Check and price deliveries with the model's evaluator."""
        return evaluate(self._problem, deliveries, orders)

    @cached_property
    def curves(self) -> list[Curve]:
        """The curve of each of `costs`, where none is a function."""
        return remembered(self._problem, _curves)

    @cached_property
    def fifo(self) -> Check:
        """Whether Assumptions 1 and 2 hold, so that some optimal plan is FIFO."""
        if self.has_functions:  # They are sampled at quantities that the demand suggests.
            return _fifo(self._problem)
        return remembered(self._problem, _fifo)

    @cached_property
    def economies_of_scale(self) -> Check:
        return assumptions.check_economies_of_scale(self._problem)

    @cached_property
    def is_concave(self) -> bool:
        """Whether every cost is known to be concave."""
        costs: list[object] = list(self.costs)
        if not self.linear_holding:
            costs += filter(is_function, self.rates.holding.values)
        if not self.linear_backlog:
            costs += filter(is_function, self.rates.backlog.values)
        return all(map(is_concave, costs))

    @cached_property
    def is_open(self) -> Array:
        """For each period, whether a new order can arrive."""
        return self.kind != CLOSED

    @cached_property
    def last_use(self) -> Array:
        """For each period's lot, the last period (from 1) that it can serve."""
        return _first_period_at(self.rates.loss, 1.0)

    @cached_property
    def last_wait(self) -> Array:
        """For each period's demand, the last period (from 1) in which it can be served."""
        return _first_period_at(self.rates.backlog, math.inf)

    def has_expired(self, origin: int) -> bool:
        return has_expired(self._problem, origin)

    # For a problem that is extended.

    @cached_property
    def rules(self) -> Rules:
        problem = self._problem
        return Rules(
            pack=float(problem.pack or 0),
            max_order=limits.by_period(problem, problem.max_order, math.inf),
            safety=limits.safety_levels(problem),
            max_stock=limits.stock_limits(problem),
            lost_sale=math.inf if problem.lost_sale is None else float(problem.lost_sale),
            received=receipts_by_period(problem),
        )

    @cached_property
    def order_curves(self) -> list[Curve]:
        """The `curves`, with segments for only those sizes that an order may have."""
        if not stocks_all_it_buys(self._problem):
            return [_in_floats(curve, curve.segments) for curve in self.curves]
        curves = []
        for tariff in self.costs:
            if isinstance(tariff, Tariff):
                least = smallest_order(tariff, self._problem.min_order, self._problem.pack)
                allowed = _from(least, segments_as_delivered(tariff))
                curves.append(_in_floats(curve_of(tariff), allowed))
        return curves

    def shelf(self) -> Shelf:
        """Return the opening stock, on a shelf that issues the oldest first."""
        return Shelf(self._problem)

    def with_stand_ins(self) -> "Instance":
        """Return the problem with a tariff or a price in place of each function."""
        return Instance(variants.with_stand_ins(self._problem))

    def up_to(self, t: int) -> "Instance":
        """Return the problem of meeting the demand and limits of periods 1 to t, at no cost."""
        return Instance(variants.up_to(self._problem, t, int(self.last_wait[:t].max())))

    def easings(self) -> dict[str, "Instance"]:
        """Return the problem with each key in turn as lenient as it can be."""
        return {key: Instance(eased) for key, eased in variants.easings(self._problem).items()}

    # Rates at arrays of origins and periods, and the costs of one quantity. Periods count from 1.

    def holding_rates(self, origin: Array, period: Array) -> Array:
        return rate_at(self._problem.holding, origin, period)

    def loss_rates(self, origin: Array, period: Array) -> Array:
        return self._problem.loss_rate(origin, period)

    def loss_rate(self, i: int, t: int) -> float:
        return float(self._problem.loss_rate(i, t))

    def backlog_rates(self, origin: Array, period: Array) -> Array:
        return backlog_rate(self._problem, origin, period)

    def production_cost(self, t: int, quantity: float) -> float:
        return self._problem.production_cost(t, quantity)

    def holding_cost(self, i: int, t: int, quantity: float) -> float:
        return self._problem.holding_cost(i, t, quantity)

    def backlog_cost(self, k: int, t: int, quantity: float) -> float:
        return self._problem.backlog_cost(k, t, quantity)


def _fifo(problem: Problem) -> Check:
    first = assumptions.check_assumption_1(problem)
    if not first:
        return first
    return assumptions.check_assumption_2(problem)


def _curves(problem: Problem) -> list[Curve]:
    costs = remembered(problem, distinct_tariffs).costs
    return [curve_of(cost) for cost in costs if isinstance(cost, Tariff)]


def curve_of(tariff: Tariff) -> Curve:
    truck = charged_truck(tariff)
    if truck and any(s.slope != tariff.unit for s in segments(tariff) if s.end > tariff.minimum):
        raise NotImplementedError("the solvers take a truck only with one price a unit")
    return Curve(
        cost=tariff,
        segments=segments(tariff),
        is_concave=is_concave(tariff),
        setup=tariff.setup,
        unit=tariff.unit,
        minimum=tariff.minimum,
        capacity=truck.capacity if truck else math.inf,
        freight=truck.cost if truck else 0.0,
        fewest_loads=max(float(truck.loads(tariff.minimum)), 1.0) if truck else 0.0,
    )


def _from(least: float, found: tuple[Segment, ...]) -> tuple[Segment, ...]:
    return tuple(s._replace(start=max(s.start, least)) for s in found if s.end > least)


def _in_floats(curve: Curve, own: tuple[Segment, ...]) -> Curve:
    """Give a curve its segments, with no ints, for which a kernel would be compiled again."""
    in_floats = tuple(Segment(*map(float, segment)) for segment in own)
    return replace(
        curve, segments=in_floats, capacity=float(curve.capacity), freight=float(curve.freight)
    )


def takes_arrays(cost: CostFunction) -> bool:
    """Say whether a cost can price a whole array of quantities in one call."""
    return isinstance(cost, Tariff)


def _rate(rates: Rates, n: int, limit: int | None, beyond: float) -> Rate:
    if isinstance(rates, ByAge):
        layout = BY_AGE
    elif isinstance(rates, ByPeriod):
        layout = BY_PERIOD
    else:
        layout = BY_ORIGIN
    return Rate(stored(rates), layout, n, n if limit is None else limit, beyond)


def _first_period_at(rate: Rate, value: float) -> Array:
    """Return, for each origin, the first period in which the rate is `value`, or else the last."""
    n, origin = rate.n, np.arange(1, rate.n + 1)

    def first_age(values: Array) -> int:
        age = first_true(values == value)
        return n if age is None else age

    if rate.layout == BY_AGE:
        period = origin + first_age(rate.values)
    elif rate.layout == BY_PERIOD:
        marked = np.where(rate.values == value, origin, n)
        period = np.minimum.accumulate(marked[::-1])[::-1]
    else:
        rows = np.split(rate.values, np.cumsum(np.arange(n, 1, -1)))
        period = origin + np.array([first_age(row) for row in rows])
    return np.minimum(period, np.minimum(origin + rate.limit, n))

"""What a plan must meet under a supplier's rules and a store's limits: one check for each."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ells._errors import InfeasibleError
from ells._model import packs
from ells._model.cells import Cells, totals
from ells._model.levels import TOLERANCE
from ells._model.numbers import Array, Number, first_true, is_infinite, larger, less
from ells._model.ordering.limits import by_period, safety_levels, stock_limits
from ells._model.problem import Problem, stocks_all_it_buys


class Excused(NamedTuple):
    """A period whose stock is beyond the `stated` value of a key, where the key does not bind."""

    key: str
    period: int
    stock: Number
    stated: Number


def least_order(problem: Problem, t: int) -> Number:
    """Return the smallest order that may arrive in period t, other than none."""
    if not stocks_all_it_buys(problem):
        return 0
    return packs.smallest_order(problem.tariff(t), problem.min_order, problem.pack)


def smallest_orders(problem: Problem, needed: Array) -> Array:
    """Round each order up to the minimum and to whole packs."""
    x = needed.copy()
    for t in np.flatnonzero(needed != 0).tolist():
        x[t] = larger(x.item(t), least_order(problem, t + 1))
        if problem.pack is not None:
            x[t] = packs.whole_packs(x.item(t), problem.pack)
    return x


def check_orders(problem: Problem, x: Array) -> None:
    _refuse_first(broken_by_orders(problem, x))


def check_stock(problem: Problem, M: Cells, I: Cells) -> None:
    _refuse_first(broken_by_stock(problem, M, I))


def _refuse_first(faults: Iterator[str]) -> None:
    fault = next(faults, None)
    if fault is not None:
        raise InfeasibleError(fault)


def broken_by_orders(problem: Problem, x: Array) -> Iterator[str]:
    """Yield a sentence for each order that breaks `pack`, `min_order` or `max_order`."""
    most = by_period(problem, problem.max_order, np.inf)
    for t in (np.flatnonzero(x != 0) + 1).tolist():
        size = x.item(t - 1)
        slack = 0 if problem.is_exact else TOLERANCE * size
        order = f"the order of {size} units in period {t}"
        if problem.pack is not None and not _is_whole(size / problem.pack):
            yield f"pack: {order} is not a whole number of packs of {problem.pack}"
        elif less(size + slack, least_order(problem, t)):
            yield f"min_order: {order} is below the least allowed, {least_order(problem, t)}"
        if not is_infinite(most[t - 1]) and less(most[t - 1], size - slack):
            yield f"max_order: {order} is above the most allowed, {most[t - 1]}"


def broken_by_stock(problem: Problem, M: Cells, I: Cells) -> Iterator[str]:
    """Yield a sentence for the first period that breaks `safety_stock`, and for `max_stock`."""
    on_hand, left = _before_and_after_demand(problem, M, I)
    if problem.safety_stock is not None:
        least = safety_levels(problem)
        t = first_excess(problem, least, left, np.maximum.accumulate(on_hand))
        if t is not None:
            yield f"safety_stock: {left[t]} units are left in period {t + 1}, less than {least[t]}"
    if problem.max_stock is not None:
        most = stock_limits(problem)
        t = first_excess(problem, on_hand, most, most)
        if t is not None:
            yield f"max_stock: {on_hand[t]} units are on hand in period {t + 1}, over {most[t]}"


def excused(problem: Problem, M: Cells, I: Cells) -> Iterator[Excused]:
    """Yield a feasible plan's deepest dip below `safety_stock`, and most above `max_stock`."""
    on_hand, left = _before_and_after_demand(problem, M, I)
    least = by_period(problem, problem.safety_stock, 0)
    if first_excess(problem, least, left, np.maximum.accumulate(on_hand)) is not None:
        t = int(np.argmax(least - left))
        yield Excused("safety_stock", t + 1, left.item(t), least.item(t))
    most = by_period(problem, problem.max_stock, np.inf)
    if first_excess(problem, on_hand, most, most) is not None:
        t = int(np.argmax(on_hand - most))
        yield Excused("max_stock", t + 1, on_hand.item(t), most.item(t))


def _before_and_after_demand(problem: Problem, M: Cells, I: Cells) -> tuple[Array, Array]:
    left = totals(I.period, I.quantity, problem.n)
    return left + totals(np.maximum(M.origin, M.period), M.quantity, problem.n), left


def first_excess(problem: Problem, values: Array, limits: Array, sizes: Array) -> int | None:
    """Return the first position above its limit, in floats by more than rounding on `sizes`."""
    if problem.is_exact:
        return first_true(np.array(list(map(less, limits, values)), dtype=bool))
    return first_true(values - limits > TOLERANCE * sizes)


def _is_whole(count: Number) -> bool:
    if isinstance(count, float):
        return abs(count - round(count)) <= 1e-11 * count
    return bool(count % 1 == 0)

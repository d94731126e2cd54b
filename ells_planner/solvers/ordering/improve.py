"""Improve a plan and a lower bound, by the stock DP, a search and HiGHS, until they meet."""

import math
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import PATIENCE, Clock, LimitError
from ells_planner.solvers.common.progress import TOLERANCE, Progress
from ells_planner.solvers.highs.driver import run_highs
from ells_planner.solvers.ordering import ageing, allot, cycles, follow, simple, sizes
from ells_planner.solvers.ordering.detail import Detail
from ells_planner.solvers.ordering.highs_flows import cell_count
from ells_planner.solvers.ordering.highs_model import OrderModel
from ells_planner.solvers.ordering.program import StockDP
from ells_planner.solvers.ordering.trace import best_path

MAX_CELLS = 200_000
"""The most ages of stock and backlog, over all periods, that the DP or HiGHS tells apart."""

_FEWEST_PIECES, _MOST_PIECES = 256, 16_384
"""The pieces that a function may have, in the first run of the DP and in the last."""

_MOST_MEASURES = 16
"""The sizes of small lots that the last run tells apart. The first such run has two."""

_FEW_AGES = 10
"""With more ages than this, the DP first tries to do without them."""

_TINY, SHORT = 8, 100
"""Up to the first horizon HiGHS needs no help. Up to the second, the DP starts finer and helps."""

_CLOSE = 0.005
"""A gap this small is seldom the work of ageing."""

_BRIEFLY = 2.5
"""The patience for a long shot, such as HiGHS on a small gap that the DP has left in a year."""

_CELLS_A_SECOND = 5_000
"""HiGHS gets no bound from a larger model in the time, so it is not started."""


class _Run(NamedTuple):
    dp: StockDP
    detail: Detail
    peak: float
    """The most stock or backlog on its path."""
    gained: bool
    """Whether it took a tenth off the gap."""


def search(instance: Instance, gap: float, clock: Clock, use_dp: bool = True) -> Progress:
    progress = Progress(gap, simple.simple_plan(instance), bound=simple.simple_bound(instance))
    patient, run = clock.with_patience(PATIENCE, instance.n), None
    cycles_go_first = _safety_ages(instance) and instance.n > cycles.UNHURRIED
    if cycles_go_first:  # The DP might use up the time, and leave a poor plan.
        _with_cycles(instance, progress, clock)
    if use_dp and not progress.is_optimal:  # Whatever the gap, once.
        run = _run_dp(instance, progress, _first_detail(instance, gap), clock.share(0.9))
    if progress.plan is not None and not _safety_ages(instance):  # Then the DP tends to suffice.
        clock = patient
        run = _refined(run, progress, clock)
    if not progress.is_optimal and not cycles_go_first:
        _with_cycles(instance, progress, clock)
    if progress.plan is not None:
        clock = patient
    run = _refined(run, progress, clock)
    settled = _settled(run.dp, progress, clock.share(0.5)) if run else {}
    if run and instance.n > SHORT and progress.is_within(_CLOSE):
        clock = clock.with_patience(_BRIEFLY, instance.n)
    _with_highs(instance, progress, settled, clock)
    if not use_dp and progress.plan is None and not progress.is_done:
        with_dp(instance, progress, clock.with_overtime())  # Any plan is better than none.
    return progress


def with_dp(instance: Instance, progress: Progress, clock: Clock) -> None:
    """Improve the plan and the bound by the stock DP alone."""
    if progress.plan is not None:
        clock = clock.with_patience(_BRIEFLY, instance.n)
    run = _run_dp(instance, progress, _first_detail(instance, progress.gap), clock)
    _refined(run, progress, clock)


def _with_cycles(instance: Instance, progress: Progress, clock: Clock) -> None:
    for orders in cycles.best_orders(instance, progress.ceiling, clock):
        _offer_orders(instance, progress, orders, np.zeros(instance.n), "quick", clock)


def _offer_orders(
    instance: Instance, progress: Progress, orders: Array, lost: Array, method: str, clock: Clock
) -> None:
    """Offer the plan that serves the oldest stock first, and then the best with these orders."""
    orders = sizes.made_whole(orders, instance.rules.pack)
    progress.offer(follow.as_given(instance, orders, lost), method)
    if not progress.is_done:
        progress.offer(allot.cheapest(instance, orders, progress.scale, clock), method)


def _safety_ages(instance: Instance) -> bool:
    return bool(instance.rules.safety.any()) and ageing.stock_ages(instance) > 1


def _first_detail(instance: Instance, gap: float) -> Detail:
    ages = ageing.stock_ages(instance)
    opening = sum(quantity for _, quantity in ageing.opening_stock(instance))
    is_fine = instance.n <= SHORT and gap < 1e-4
    return Detail(
        tracks_age=ages == 1 or (ages <= _FEW_AGES and instance.n * ages <= MAX_CELLS),
        tracks_oldest=False,
        pieces=8 * _FEWEST_PIECES if is_fine else _FEWEST_PIECES,
        error=0.0,
        reach=3 * simple.large_order(instance) + float(instance.rules.safety.max()) + opening,
        growth=simple.carrying(instance) / 8,
    )


def _run_dp(instance: Instance, progress: Progress, detail: Detail, clock: Clock) -> _Run | None:
    """Run the DP once, unless it is too large or too slow."""
    if instance.n * ageing.waiting_ages(instance) > 10 * MAX_CELLS:
        return None
    before, gap = progress.bound, progress.ceiling - progress.bound
    error = max(min(progress.gap, 0.01) / 8, 1e-10) * max(before, progress.scale / 100)
    try:
        dp = StockDP(instance, detail._replace(error=error / instance.n), progress.ceiling, clock)
        bound = dp.solve(clock.share(0.75))
        progress.raise_bound(bound)
        if bound == math.inf:
            return None
        path = best_path(dp, clock)
    except LimitError:
        return None
    _offer_orders(instance, progress, path.orders, path.lost, "stock", clock)
    if progress.bound > progress.ceiling * (1 + TOLERANCE):
        progress.bound = before
    return _Run(dp, detail, path.peak, progress.ceiling - progress.bound <= 0.9 * gap)


def _refined(run: _Run | None, progress: Progress, clock: Clock) -> _Run | None:
    """Run the DP in ever more detail while that may close the gap, and return the last run."""
    while run and not progress.is_done and (detail := _finer(run, progress, clock)):
        run = _run_dp(run.dp.recursion.instance, progress, detail, clock.share(0.8))
    return run


def _finer(run: _Run, progress: Progress, clock: Clock) -> Detail | None:
    """Return the next detail to try: ages, sizes of small lots, the oldest lot, more pieces."""
    instance, store, detail = run.dp.recursion.instance, run.dp.recursion.store, run.detail
    ages = ageing.stock_ages(instance)
    oldest_fits = instance.n * ages**2 <= MAX_CELLS
    if not detail.tracks_age and instance.n * ages <= MAX_CELLS:
        drops_stay_free = instance.rules.pack and store.keeps_safety and not oldest_fits
        if not (clock.is_default and drops_stay_free and progress.is_within(_CLOSE)):
            return detail._replace(tracks_age=True)
    if _safety_ages(instance) and ages <= _FEW_AGES and not detail.tracks_oldest:
        is_promising = not detail.measures or (run.gained and detail.measures < _MOST_MEASURES)
        if is_promising and not progress.is_within(_CLOSE):
            return detail._replace(measures=min(4 * detail.measures or 2, _MOST_MEASURES))
    has_measured = detail.measures > 2 or (detail.measures and run.gained)
    if store.can_track_oldest and oldest_fits and not (detail.tracks_oldest or has_measured):
        return detail._replace(tracks_oldest=True)
    has_stalled = instance.n > SHORT and detail.pieces > _FEWEST_PIECES and not run.gained
    if detail.pieces >= _MOST_PIECES or (
        has_stalled and clock.is_default and _safety_ages(instance)
    ):
        return None
    if run.peak > detail.reach:
        return detail._replace(pieces=8 * detail.pieces, reach=max(4 * detail.reach, 2 * run.peak))
    return detail._replace(pieces=8 * detail.pieces) if run.dp.coarsener.was_cut else None


def _settled(dp: StockDP, progress: Progress, clock: Clock) -> dict[int, bool]:
    """Find the periods in which any plan that differs from the best so far costs more."""
    instance, settled = dp.recursion.instance, dict[int, bool]()
    if progress.plan is None or progress.is_done or not _TINY < instance.n <= SHORT:
        return settled
    with suppress(LimitError):
        for t in np.flatnonzero(instance.is_open & (instance.rules.received == 0)).tolist():
            orders = bool(progress.plan.orders[t] > 0)
            if dp.bound_if(t, arrives=not orders, clock=clock) > progress.ceiling:
                settled[t] = orders
    return settled


def _with_highs(
    instance: Instance, progress: Progress, settled: dict[int, bool], clock: Clock
) -> None:
    """Run HiGHS, and again while a new plan gives it a better scale or a first ceiling."""
    size, progress.obstacle = cell_count(instance), clock.obstacle
    if size > MAX_CELLS:
        progress.obstacle = f"HiGHS would need {size:,} ages of stock, and takes {MAX_CELLS:,}"
        return
    while not progress.is_done and size <= clock.left * _CELLS_A_SECOND:
        had_plan = progress.plan is not None
        order_model = OrderModel(instance, progress.ceiling, settled)
        if not order_model.model.size:  # Nothing is on hand or on offer, so there is no choice.
            progress.bound = progress.ceiling
            return
        offer = partial(_offer_solutions, instance, order_model, progress, clock)
        result = run_highs(order_model.model, offer, progress, clock)
        has_first_plan = not had_plan and progress.plan is not None
        if result is not None and not (result.is_finished and has_first_plan):
            return


def _offer_solutions(
    instance: Instance, model: OrderModel, progress: Progress, clock: Clock, solutions: list[Array]
) -> None:
    if solutions:
        lost = np.minimum(model.flows.values(solutions[0], model.flows.lost), instance.demand)
        _offer_orders(instance, progress, model.orders(solutions[0]), lost, "milp", clock)
    for solution in solutions:
        orders = sizes.made_whole(model.orders(solution), instance.rules.pack)
        progress.offer(follow.checked(instance, model.flows.deliveries(solution), orders), "milp")

"""Improve a plan and a lower bound, by the stock DP and then by HiGHS, until they meet."""

import math
from contextlib import suppress
from functools import partial

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock, LimitError
from ells_planner.solvers.common.progress import TOLERANCE, Progress
from ells_planner.solvers.highs.driver import run_highs
from ells_planner.solvers.ordering import ageing, allot, follow, simple, sizes
from ells_planner.solvers.ordering.detail import Detail
from ells_planner.solvers.ordering.highs_flows import cell_count
from ells_planner.solvers.ordering.highs_model import OrderModel
from ells_planner.solvers.ordering.program import StockDP
from ells_planner.solvers.ordering.trace import best_path

MAX_CELLS = 200_000
"""The most ages of stock and backlog, over all periods, that the DP or HiGHS tells apart."""

_FEWEST_PIECES, _MOST_PIECES = 256, 16_384
"""The pieces that a function may have, in the first run of the DP and in the last."""

_FEW_AGES = 10
"""With more ages than this, the DP first tries to do without them."""

_TINY = 8
"""Up to this many periods, HiGHS needs no help."""

_SHORT = 100
"""Up to this many periods, the DP starts finer, and settles which periods order for HiGHS."""

_CLOSE = 0.002
"""On a longer horizon HiGHS rarely narrows a gap this small, so it gets little time."""

_CELLS_A_SECOND = 20_000
"""HiGHS gets no bound from a larger model in the time, so it is not started."""


def search(instance: Instance, gap: float, clock: Clock, use_dp: bool = True) -> Progress:
    progress = Progress(gap, simple.simple_plan(instance), bound=simple.simple_bound(instance))
    progress.obstacle, settled = clock.obstacle, {}
    if use_dp and not progress.is_optimal:  # Whatever the gap, once.
        settled = _with_dp(instance, progress, clock)
    if use_dp and instance.n > _SHORT and progress.ceiling <= progress.bound * (1 + _CLOSE):
        clock = clock.share(0.1)
    _with_highs(instance, progress, settled, clock)
    if not use_dp and progress.plan is None and not progress.is_done:
        _with_dp(instance, progress, clock.with_overtime())  # Any plan is better than none.
    return progress


def _offer_orders(
    instance: Instance, progress: Progress, orders: Array, lost: Array, method: str, clock: Clock
) -> None:
    """Offer the best plan with these orders, or if they fall short, with a few more."""
    orders = sizes.made_whole(orders, instance.rules.pack)
    progress.offer(follow.as_given(instance, orders, lost), method)
    if progress.is_done:
        return
    progress.offer(allot.cheapest(instance, orders, progress.scale, clock), method)
    if progress.is_done or clock.left < 0:
        return
    mended = follow.topped_up(instance, orders, lost)
    progress.offer(mended, method)
    if mended is not None and not np.allclose(mended.orders, orders):
        progress.offer(allot.cheapest(instance, mended.orders, progress.scale, clock), method)


def _with_dp(instance: Instance, progress: Progress, clock: Clock) -> dict[int, bool]:
    """Run the DP in ever more detail, for as long as the detail is what keeps the gap open.

    Return, for some periods, whether the best plan so far and every better one order in it.
    """
    if instance.n * ageing.waiting_ages(instance) > 10 * MAX_CELLS:
        return {}
    detail: Detail | None = _first_detail(instance, progress.gap)
    share = 0.9
    try:
        while detail is not None:
            dp, detail = _run_dp(instance, progress, detail, clock.share(share))
            if progress.is_done:
                return {}
            share = 0.8
    except LimitError:
        return {}
    return _settled(dp, progress, clock.share(0.5))


def _first_detail(instance: Instance, gap: float) -> Detail:
    ages, rules = ageing.stock_ages(instance), instance.rules
    breaks = [curve.segments[-1].start for curve in instance.order_curves]
    loads = [curve.capacity for curve in instance.order_curves if curve.freight]
    economic = simple.cycle(instance) * instance.demand.mean()
    order = max(economic, sizes.peak(instance), rules.pack, *breaks, *loads)
    opening = sum(quantity for _, quantity in ageing.opening_stock(instance))
    is_fine = instance.n <= _SHORT and gap < 1e-4
    return Detail(
        tracks_age=ages == 1 or (ages <= _FEW_AGES and instance.n * ages <= MAX_CELLS),
        tracks_oldest=False,
        pieces=8 * _FEWEST_PIECES if is_fine else _FEWEST_PIECES,
        error=0.0,
        reach=float(3 * order + rules.safety.max() + opening),
        growth=simple.carrying(instance) / 8,
    )


def _run_dp(
    instance: Instance, progress: Progress, detail: Detail, clock: Clock
) -> tuple[StockDP, Detail | None]:
    """Run the DP once, and return it with the detail that is worth trying next."""
    before = progress.bound
    error = max(min(progress.gap, 0.01) / 8, 1e-10) * max(before, progress.scale / 100)
    dp = StockDP(instance, detail._replace(error=error / instance.n), progress.ceiling, clock)
    bound = dp.solve(clock.share(0.75))
    progress.raise_bound(bound)
    if bound == math.inf:
        return dp, None
    path = best_path(dp, clock)
    _offer_orders(instance, progress, path.orders, path.lost, "stock", clock)
    if progress.bound > progress.ceiling * (1 + TOLERANCE):
        progress.bound = before
    cells = instance.n * ageing.stock_ages(instance)
    if not detail.tracks_age and cells <= MAX_CELLS:
        return dp, detail._replace(tracks_age=True)
    could_track_oldest = dp.recursion.store.can_track_oldest and not detail.tracks_oldest
    if could_track_oldest and cells * ageing.stock_ages(instance) <= MAX_CELLS:
        return dp, detail._replace(tracks_oldest=True)
    if (dp.coarsener.was_cut or path.peak > detail.reach) and detail.pieces < _MOST_PIECES:
        reach = detail.reach
        if path.peak > reach:
            reach = max(4 * reach, 2 * path.peak)
        return dp, detail._replace(pieces=8 * detail.pieces, reach=reach)
    return dp, None


def _settled(dp: StockDP, progress: Progress, clock: Clock) -> dict[int, bool]:
    """Find the periods in which any plan that differs from the best so far costs more."""
    instance, settled = dp.recursion.instance, dict[int, bool]()
    if progress.plan is None or not _TINY < instance.n <= _SHORT:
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
    size = cell_count(instance)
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

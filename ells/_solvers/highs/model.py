"""The optimum of BP through HiGHS, with none of the paper's assumptions.

This is a facility-location model. A binary picks the linear piece of a period's tariff, and a
share in [0, 1] says how much of a demand that piece serves. Each share is bounded by its own
binary, and each order by the ends of its piece, so no bound is a big M.

Where most of a lot spoils on the way, only a small share of a demand could be sent or afforded.
The variable then counts in units of that share, so that no coefficient is large.
"""

from dataclasses import replace

import numpy as np

from ells._errors import InfeasibleError, InputError, SolverError
from ells._model.cells import Cells, totals
from ells._model.numbers import Array
from ells._model.plan import Plan
from ells._solvers.common.arcs import Arcs, arcs
from ells._solvers.common.instance import Instance
from ells._solvers.common.limits import MAX_GROWTH, Clock
from ells._solvers.common.linear import Model, is_solved
from ells._solvers.stock import feasibility

MAX_SHARES = 2_000_000

GAP = 1e-7
"""A plan is called optimal if it is within this share of the bound that HiGHS proves."""

_NEGLIGIBLE = 1e-9
"""An arc is left out if it could carry no more than this share of a demand."""


def solve_milp(instance: Instance, time_limit: float) -> Plan:
    """Return the best plan found in `time_limit` seconds, for a feasible problem in floats."""
    if instance.has_functions:
        raise InputError(
            "method: 'milp' needs tariffs and linear rates, but a cost is given as a function"
        )
    clock, lots = Clock(time_limit), _arcs(instance)
    plan = _start(instance, lots)
    bound = 0.0
    if plan.cost > 0 and instance.demand.any():
        found, bound = _search(instance, lots, plan.cost, clock)
        plan = min([*found, plan], key=lambda candidate: candidate.cost)
    if plan.cost - bound <= GAP * plan.cost or not instance.demand.any():
        return replace(plan, status="optimal", lower_bound=plan.cost, method="milp")
    late = f"within the time limit of {time_limit:.3g} s"
    note = f"HiGHS did not close the gap {late if clock.left < 0 else 'beyond its tolerances'}"
    return replace(plan, status="bounded", lower_bound=bound, method="milp", note=note)


def _arcs(instance: Instance) -> dict[int, Arcs]:
    use, wait = instance.last_use, instance.last_wait
    is_open, periods = instance.is_open, np.arange(1, instance.n + 1)
    size = (use - periods + 1)[is_open].sum() + (wait - periods).sum()
    _check_size(size)
    until = dict.fromkeys(instance.paid, instance.n)
    until.update(zip(periods[is_open].tolist(), use[is_open].tolist(), strict=True))
    return {i: arcs(instance, i, t) for i, t in until.items()}


def _check_size(size: int) -> None:
    if size > MAX_SHARES:
        raise SolverError(
            f"the HiGHS model needs {size:,} variables or more, over the limit of {MAX_SHARES:,}; "
            "give a shelf_life or max_delay, or plan fewer periods"
        )


def _start(instance: Instance, lots: dict[int, Arcs]) -> Plan:
    """Return a plan to scale costs by and to fall back on: each demand bought on its own."""
    best, source = np.full(instance.n, np.inf), np.zeros(instance.n, dtype=int)
    for i, lot in lots.items():
        if i not in instance.paid:
            cost = instance.curves[instance.kind[i - 1]].cost(lot.made) + lot.cost
            better = cost < best[lot.period - 1]
            best[lot.period[better] - 1], source[lot.period[better] - 1] = cost[better], i
    M = {(i, t): instance.demand[t - 1] for t, i in enumerate(source.tolist(), 1) if i}
    if len(rest := np.flatnonzero((source == 0) & (instance.demand > 0)) + 1):
        if (stocked := feasibility.from_stock(instance, rest)) is None:
            raise InfeasibleError(
                f"less than {1 / MAX_GROWTH:g} of any lot survives until period {rest[0]}"
            )
        M.update(stocked)
    return instance.evaluate(M)


def _search(
    instance: Instance, lots: dict[int, Arcs], ceiling: float, clock: Clock
) -> tuple[list[Plan], float]:
    """Return the plans that HiGHS finds, and its lower bound."""
    model, shares = Model(), []
    served = model.rows(instance.n, instance.demand > 0, instance.demand > 0)
    for i, lot in lots.items():
        add = _add_paid_lot if i in instance.paid else _add_order
        for periods, columns, most in add(model, instance, i, lot, ceiling):
            model.enter(served[periods - 1], columns, most)
            shares.append((np.full(len(periods), i), periods, columns, most))
        _check_size(model.size)
    unit = ceiling / 1e6
    highs = model.highs(unit, offset=sum(lot.idle_cost for lot in lots.values()))
    options = {
        "time_limit": max(clock.left, clock.limit / 10),
        "mip_rel_gap": GAP / 10,
        "mip_abs_gap": 0.0,
    }
    for option, value in {**options, "mip_feasibility_tolerance": 1e-8}.items():
        highs.setOptionValue(option, value)
    highs.run()
    info, integers = highs.getInfo(), model.integers
    bound = info.mip_dual_bound if len(integers) else is_solved(highs) * highs.getObjectiveValue()
    bound = bound * unit if np.isfinite(bound) and bound > 0 else 0.0
    if not highs.getSolution().value_valid:
        return [], 0.0
    solutions = [np.array(highs.getSolution().col_value)]
    # With the integers fixed, the simplex method lands on a vertex, free of the MIP's tolerance.
    fixed = solutions[0][integers].round()
    highs.changeColsIntegrality(len(integers), integers, np.zeros(len(integers), dtype=np.uint8))
    highs.changeColsBounds(len(integers), integers, fixed, fixed)
    highs.setOptionValue("time_limit", np.inf)
    highs.run()
    if is_solved(highs):
        solutions.insert(0, np.array(highs.getSolution().col_value))
    origin, period, column, most = map(np.concatenate, zip(*shares, strict=True))
    plans = (_plan(instance, origin, period, solution[column] * most) for solution in solutions)
    return [plan for plan in plans if plan is not None], bound


def _add_paid_lot(
    model: Model, instance: Instance, i: int, lot: Arcs, ceiling: float
) -> list[tuple[Array, Array, Array]]:
    used = lot.made / instance.paid[i]
    most = 1 / np.maximum(used, 1)
    keep = most > _NEGLIGIBLE
    share = model.columns((most * lot.cost)[keep])
    model.at_most(1, ((most * used)[keep], share))
    return [(lot.period[keep], share, most[keep])]


def _add_order(
    model: Model, instance: Instance, i: int, lot: Arcs, ceiling: float
) -> list[tuple[Array, Array, Array]]:
    """Add the order of period i. Return the periods, columns and their units for each piece."""
    curve = instance.curves[instance.kind[i - 1]]
    largest, pieces, picks, loads = lot.made.sum(), [], [], []
    for start, end, intercept, slope in curve.segments:
        cost = lot.cost + slope * lot.made
        freight = curve.freight * lot.made / curve.capacity
        budget = 2 * ceiling - min(intercept, 0)  # A rising price has a line below the origin.
        most = 1 / np.maximum(np.maximum((cost + freight) / budget, lot.made / end), 1)
        keep = most > _NEGLIGIBLE
        if start >= largest or intercept + slope * start > 2 * ceiling or not keep.any():
            continue
        pick, share = model.columns(intercept, integer=True), model.columns((most * cost)[keep])
        links, made = model.rows(len(share), upper=0), (most * lot.made)[keep]
        model.enter(links, share, 1)
        model.enter(links, pick, -1)
        if not curve.is_concave:  # A concave tariff is the least of its lines, at any size.
            if start > 0:
                model.at_most(0, (1, pick), (-np.minimum(made / start, 1 / _NEGLIGIBLE), share))
            if end < largest:
                model.at_most(0, (-1, pick), (made / end, share))
        pieces.append((lot.period[keep], share, most[keep]))
        picks.append(pick)
        loads.append((made / curve.capacity, share))
    if len(picks) > 1:
        model.at_most(1, *((1, pick) for pick in picks))
    if curve.freight and picks:
        trucks = model.columns(curve.freight, np.floor(ceiling / curve.freight) + 1, integer=True)
        model.at_most(0, (-1, trucks), *loads)
        model.at_most(0, (-1, trucks), *((curve.fewest_loads, pick) for pick in picks))
    return pieces


def _plan(instance: Instance, origin: Array, period: Array, share: Array) -> Plan | None:
    """Price the shares that HiGHS returns, or return None if they miss a constraint."""
    used = share > 1e-13
    keys, inverse = np.unique(np.stack([origin[used], period[used]]), axis=1, return_inverse=True)
    share = np.bincount(inverse, share[used])
    share = share / totals(keys[1], share, instance.n)[keys[1] - 1]
    try:
        return instance.evaluate(Cells(keys[0], keys[1], share * instance.demand[keys[1] - 1]))
    except InfeasibleError:
        return None

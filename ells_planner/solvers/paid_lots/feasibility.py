"""Whether any plan exists, and if not, the first period that cannot be served and why."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from ells._errors import InfeasibleError
from ells._model.numbers import Array
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.linear import Model, is_solved
from ells_planner.solvers.paid_lots.netting import Deliveries, Netting, oldest_first, trimmed
from ells_planner.solvers.paid_lots.shares import add_paid_lots


class Supply(NamedTuple):
    """A use of the paid lots that leaves only demand that new orders can serve."""

    netting: Netting
    is_reserved: bool
    """Whether stock had to be kept for some periods, since oldest first would leave them short."""


def check_feasible(instance: Instance) -> Supply:
    """Raise InfeasibleError unless opening stock and receipts cover what no order can reach."""
    periods = out_of_reach(instance)
    netting = oldest_first(instance, {})
    if not netting.demand[periods - 1].any():
        return Supply(netting, is_reserved=False)
    reserved = from_stock(instance, periods)
    if reserved is not None:
        return Supply(oldest_first(instance, reserved), is_reserved=True)

    def falls_short_by(k: int) -> bool:
        return from_stock(instance, periods[: k + 1]) is None

    t = int(periods[bisect_left(range(len(periods)), True, key=falls_short_by)])
    raise InfeasibleError(
        f"the demand of {instance.demand[t - 1]:g} in period {t} cannot be served: "
        + "; ".join(_reasons(instance, t)),
        period=t,
        keys=_remedies(instance),
    )


def out_of_reach(instance: Instance) -> Array:
    """Return the periods with demand that no new order can serve."""
    is_open = instance.is_open
    if is_open.all():
        return np.empty(0, dtype=np.int64)
    closed = np.flatnonzero(~is_open & (instance.demand > 0))
    if not len(closed):
        return closed
    lasts_until = np.maximum.accumulate(np.where(is_open, instance.last_use, 0))
    an_order_lasts = lasts_until[closed] > closed
    opened = np.cumsum(is_open)
    can_wait = opened[instance.last_wait[closed] - 1] > opened[closed]
    return closed[~an_order_lasts & ~can_wait] + 1


def from_stock(instance: Instance, periods: Array) -> Deliveries | None:
    """Return deliveries that serve these periods from the paid lots alone, or None."""
    if not instance.paid:
        return None
    model, wanted = Model(), np.zeros(instance.n)
    wanted[periods - 1] = instance.demand[periods - 1]
    served = np.zeros(instance.n, dtype=np.int64)
    served[periods - 1] = model.rows(len(periods), 1, 1)
    paid = add_paid_lots(model, instance, wanted, served)
    if not len(paid.column):
        return None
    highs = model.highs()
    highs.changeColsCost(len(paid.column), paid.column, paid.most / paid.reach)  # Use the least.
    highs.run()
    if not is_solved(highs):
        return None
    sent = np.array(highs.getSolution().col_value) * paid.most
    arcs = zip(paid.origin.tolist(), paid.period.tolist(), sent.tolist(), strict=True)
    return trimmed(instance, {(i, t): units for i, t, units in arcs if units > 0})


def _reasons(instance: Instance, t: int) -> list[str]:
    if t <= instance.lead_time:
        reasons = [f"with a lead time of {instance.lead_time} no new order arrives by then"]
    elif instance.is_open[:t].any():
        reasons = ["that period is closed, and every earlier order spoils before it"]
    else:
        reasons = ["that period and all before it are closed"]
    last = instance.last_wait[t - 1]
    if last == instance.n:
        reasons.append("no order can arrive later")
    elif last == t:
        reasons.append("it may not be served late")
    else:
        reasons.append(f"it may wait only until period {last}")
    if instance.paid:
        reasons.append("opening stock and receipts do not cover it")
    else:
        reasons.append("there is no opening stock")
    return reasons


def _remedies(instance: Instance) -> tuple[str, ...]:
    """Return each key that, eased by itself, allows a plan for the whole horizon."""
    keys = []
    for key, eased in instance.up_to(instance.n).easings().items():
        periods = out_of_reach(eased)
        if key == "lost_sale" or not len(periods) or from_stock(eased, periods) is not None:
            keys.append(key)
    return tuple(keys)

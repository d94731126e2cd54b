"""For a problem with no plan: the first period that cannot be planned, and the keys at fault."""

from bisect import bisect_left

from ells._errors import InfeasibleError
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.ordering.improve import search

_CHANGES = {
    "production": "with no closed period",
    "backlog": "with backlog",
    "initial_stock": "with more initial_stock",
    "lost_sale": "with lost_sale",
}


def explain(instance: Instance, clock: Clock) -> InfeasibleError:
    """Return the error to raise. If time runs out, its period may not be the first.

    A key is named only if a plan for the whole horizon has been found with that key eased.
    """

    def is_impossible(t: int) -> bool:
        if clock.left < 0:
            return False
        progress = search(instance.up_to(t), 0.0, clock.share(0.5))
        return progress.plan is None and progress.is_done

    possible, t = 0, 1
    while t < instance.n and not is_impossible(t):
        possible, t = t, min(2 * t, instance.n)
    t = possible + 1 + bisect_left(range(possible + 1, t), True, key=is_impossible)

    def has_plan(eased: Instance) -> bool:
        return search(eased, 0.0, clock.share(0.3)).plan is not None

    keys = [key for key, eased in instance.up_to(instance.n).easings().items() if has_plan(eased)]
    with_lost_sales = instance.up_to(t).easings().get("lost_sale")
    is_demand = with_lost_sales is not None and has_plan(with_lost_sales)
    return InfeasibleError(_message(instance, t, keys, is_demand), period=t, keys=tuple(keys))


def _message(instance: Instance, t: int, keys: list[str], is_demand: bool) -> str:
    demand, rules = instance.demand[t - 1], instance.rules
    if is_demand and demand:
        fault = f"the demand of {demand:g} in period {t} cannot be served"
    else:
        limits = []
        if rules.safety[t - 1]:
            limits.append(f"the safety_stock of {rules.safety[t - 1]:g}")
        if rules.max_stock[t - 1] < float("inf"):
            limits.append(f"the max_stock of {rules.max_stock[t - 1]:g}")
        fault = f"{' and '.join(limits) or 'the limits on stock'} cannot be kept in period {t}"
    if not keys:
        return f"{fault}, and no change to a single key was found to allow a plan"
    changes = [_CHANGES.get(key, f"without {key}") for key in keys]
    return f"{fault}: that would be possible {', or '.join(changes)}"

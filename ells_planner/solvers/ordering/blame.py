"""For a problem with no plan: the first period that cannot be planned, and the keys at fault."""

from bisect import bisect_left

from ells._errors import InfeasibleError
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.ordering.improve import Improver

_CHANGES = {
    "production": "with no closed period",
    "lost_sale": "with lost_sale",
}


def explain(instance: Instance, clock: Clock) -> InfeasibleError:
    """Return the error to raise. If time runs out, its period may not be the first."""

    def is_impossible(t: int) -> bool:
        if clock.left < 0:
            return False
        improver = _improved(instance.up_to(t), clock.share(0.5))
        return improver.plan is None and improver.is_done

    possible, t = 0, 1
    while t < instance.n and not is_impossible(t):
        possible, t = t, min(2 * t, instance.n)
    t = possible + 1 + bisect_left(range(possible + 1, t), True, key=is_impossible)

    keys = []
    for key, eased in instance.up_to(t).easings().items():
        if _improved(eased, clock.share(0.3)).plan is not None:
            keys.append(key)
    return InfeasibleError(_message(instance, t, keys), period=t, keys=tuple(keys))


def _improved(instance: Instance, clock: Clock) -> Improver:
    improver = Improver(instance, gap=0.0)
    improver.run(clock)
    return improver


def _message(instance: Instance, t: int, keys: list[str]) -> str:
    demand, rules = instance.demand[t - 1], instance.rules
    if "lost_sale" in keys and demand:
        fault = f"the demand of {demand:g} in period {t} cannot be served"
    else:
        limits = []
        if rules.safety[t - 1]:
            limits.append(f"the safety_stock of {rules.safety[t - 1]:g}")
        if rules.max_stock[t - 1] < float("inf"):
            limits.append(f"the max_stock of {rules.max_stock[t - 1]:g}")
        fault = f"{' and '.join(limits) or 'the limits on stock'} cannot be kept in period {t}"
    if not keys:
        return f"{fault}, and no change to a single key would allow it"
    changes = [_CHANGES.get(key, f"without {key}") for key in keys]
    return f"{fault}: that would be possible {', or '.join(changes)}"

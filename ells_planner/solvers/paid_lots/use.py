"""How the dynamic programs use the paid lots, and how much that can cost against the best use."""

from enum import Enum, auto
from typing import NamedTuple

from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock, LimitError
from ells_planner.solvers.paid_lots import netting as nets
from ells_planner.solvers.paid_lots.feasibility import Supply
from ells_planner.solvers.paid_lots.netting import Netting
from ells_planner.solvers.paid_lots.start import Start


class Verdict(Enum):
    """What is known of netting, which serves as much of the first demand from stock as it can."""

    BEST = auto()
    """No other use of the paid lots costs less."""
    MAY_LOSE = auto()
    """Serving less may save up to `start.regret`. The exact DP can choose, from `start`."""
    UNKNOWN = auto()
    """Nothing is known, so no DP proves anything."""


class Use(NamedTuple):
    netting: Netting
    verdict: Verdict
    start: Start | None = None
    """F_0, with the verdict MAY_LOSE only."""


def find_use(instance: Instance, supply: Supply, clock: Clock) -> Use:
    netting = supply.netting
    if not instance.paid:
        return Use(netting, Verdict.BEST)
    if supply.is_reserved:
        return Use(netting, Verdict.UNKNOWN)
    if not (instance.fifo and instance.linear_holding and instance.linear_backlog):
        return Use(netting, Verdict.UNKNOWN)
    if not netting.deliveries or nets.oldest_first_is_best(instance):
        return Use(netting, Verdict.BEST)
    try:
        start = Start(instance, netting, clock)
        cheapest = start.deliveries(start.periods - 1, start.served[-1])
    except LimitError:
        return Use(netting, Verdict.UNKNOWN)
    netting = netting._replace(deliveries=cheapest)
    if start.regret == 0:
        return Use(netting, Verdict.BEST)
    return Use(netting, Verdict.MAY_LOSE, start)

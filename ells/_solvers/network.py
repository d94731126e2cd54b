"""The demand that new orders face and the lots that may serve it, ready for the kernels."""

import math
from dataclasses import dataclass, field

import numpy as np

from ells._model.numbers import Array
from ells._model.problem import Problem
from ells._model.tariffs import Tariff
from ells._solvers import tables, window
from ells._solvers.limits import MAX_GROWTH, Clock


@dataclass
class Network:
    """A problem with tariffs and linear rates, as arrays."""

    demand: Array
    rates: tables.Carrying
    tariffs: list[Tariff]
    kind: Array
    """For each period, the index of its tariff, or CLOSED."""
    prices: list[tables.Prices]
    """What the dominance rule may assume of each tariff."""
    stocked: int = 0
    """The periods of `demand` that paid lots may still serve."""
    cheapest_cut: float = field(default=math.inf, init=False)

    def windows(self, clock: Clock) -> window.Windows:
        found = window.windows(self.demand, self.rates, self.kind, self.prices, self.stocked, clock)
        self.cheapest_cut = found.cheapest_cut
        return found

    @property
    def is_concave(self) -> bool:
        return all(tariff._is_concave for tariff in self.tariffs)

    def doubt(self, cost: float) -> str:
        """Say so if an order too large for floats might have made a plan cheaper than `cost`."""
        if self.cheapest_cut == math.inf or not self.demand.any():
            return ""
        if self.cheapest_cut * self.demand[self.demand > 0].min() >= cost:
            return ""
        return f"no order was tried that needs over {MAX_GROWTH:g} units for each that survives"


def network(
    problem: Problem, demand: Array, *, stocked: int = 0, fifo: bool = True, whole: bool = False
) -> Network:
    """Return the network for serving `demand`.

    The dominance rule needs Assumptions 1 and 2, which `fifo` vouches for. For plans in `whole`
    pieces it holds only at the periods with the lowest unit price.
    """
    tariffs, kind = tables.distinct_tariffs(problem)
    rates, prices = tables.carrying(problem), [tables.prices(tariff) for tariff in tariffs]
    lowest = min((p.least for p in prices), default=0)
    usable = [fifo and not (whole and p.most > lowest) for p in prices]
    prices = [p if ok else p._replace(fixed=math.inf) for p, ok in zip(prices, usable, strict=True)]
    if len(tariffs) == 1 and _keeps_for_free(problem) and _is_subadditive(tariffs[0]):
        # The rule has no cost to work with, but one order for everything is then optimal.
        opened = np.flatnonzero(kind != tables.CLOSED)
        lot = opened[opened <= np.argmax(demand > 0)].max(initial=opened[0])
        kind[:lot] = kind[lot + 1 :] = tables.CLOSED
    return Network(demand, rates, tariffs, kind, prices, stocked)


def _keeps_for_free(problem: Problem) -> bool:
    lasts = problem.shelf_life is None or problem.shelf_life >= problem.n
    return lasts and not problem.holding._flat.any() and not problem.loss._flat.any()


def _is_subadditive(tariff: Tariff) -> bool:
    """Say whether the tariff has economies of scale apart from its trucks."""
    return all(segment.intercept >= 0 for segment in tariff._segments)

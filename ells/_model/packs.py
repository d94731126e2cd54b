"""Orders that arrive as they are paid for: whole packs, a least size, and their price."""

import math

from ells._model.lines import Segment
from ells._model.numbers import Amount, Number, larger, less, sign
from ells._model.tariffs import ROUNDING, Tariff, count_up, segments, tiers


def smallest_order(cost: object, min_order: Number | None, pack: Number | None) -> Number:
    """Return the least that an order pays for: the higher minimum, in whole packs."""
    least = min_order or 0
    if isinstance(cost, Tariff):
        least = larger(least, cost.minimum)
    if pack is None:
        return least
    return whole_packs(larger(least, pack), pack)


def whole_packs(quantity: Number, pack: Number) -> Number:
    """Round a quantity up to whole packs."""
    return count_up(quantity / pack) * pack


def segments_as_delivered(tariff: Tariff) -> tuple[Segment, ...]:
    """Return the linear pieces from the minimum on, if only a large order reaches a price break.

    A break then belongs to the piece that it starts.
    """
    if not tariff.all_units:
        return segments(tariff)
    breaks = tiers(tariff.all_units)
    ends = [start for start, _ in breaks[1:]] + [math.inf]
    pairs = zip(breaks, ends, strict=True)
    return tuple(Segment(start, end, tariff.setup, price) for (start, price), end in pairs)


def price_as_delivered(tariff: Tariff, quantity: Amount) -> Number:
    """Return the cost of an order that reaches a price break only by being that large.

    >>> tariff = Tariff(all_units=[(0, 3), (150, 2.5)])
    >>> tariff(140), price_as_delivered(tariff, 140)
    (375.0, 420)
    """
    if not tariff.all_units or sign(quantity) == 0:
        return tariff(quantity)
    units = reach = larger(quantity, tariff.minimum)
    if isinstance(units, float):
        reach = units * (1 + ROUNDING)
    reached = [s for s in segments_as_delivered(tariff) if not less(reach, s.start)]
    return reached[-1].intercept + reached[-1].slope * units

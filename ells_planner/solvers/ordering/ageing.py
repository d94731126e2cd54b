"""Rates as tables with a row for each period and a column for each age. Both count from 0.

The last column also stands for every greater age.
"""

from typing import NamedTuple

import numpy as np

from ells._model.numbers import Array
from ells_planner.solvers.common.carrying import BY_AGE, BY_PERIOD, Rate
from ells_planner.solvers.common.instance import Instance


class Ageing(NamedTuple):
    holding: Array
    loss: Array

    @property
    def oldest(self) -> int:
        return self.loss.shape[1] - 1


def opening_stock(instance: Instance) -> list[tuple[int, float]]:
    """Return the age and the quantity of each lot of opening stock that is good, oldest first."""
    lots = instance.paid.items()
    return [(-i, float(quantity)) for i, quantity in lots if i <= 0 and not instance.has_expired(i)]


def ages(rate: Rate, oldest: int) -> int:
    """Return the columns that a rate needs, if no age above `oldest` occurs."""
    if rate.limit <= oldest and rate.limit != rate.n:
        return rate.limit + 1
    if rate.layout == BY_PERIOD:
        return 1
    if rate.layout == BY_AGE:
        differs = np.flatnonzero(rate.values != rate.values[-1])
        return min(int(differs.max(initial=-1)) + 1, oldest) + 1
    return rate.n


def stock_ages(instance: Instance) -> int:
    """Return the columns that holding and loss need."""
    return (instance.shelf_life or 1) if expires(instance) else _ages_of_rates(instance)


def _ages_of_rates(instance: Instance) -> int:
    holding, loss, _ = instance.rates
    return max(ages(rate._replace(limit=rate.n), _oldest(instance)) for rate in (holding, loss))


def _oldest(instance: Instance) -> int:
    return instance.n - 1 + max((age for age, _ in opening_stock(instance)), default=0)


def expires(instance: Instance) -> bool:
    """Say whether any lot can reach the end of its shelf life before the last period."""
    return instance.shelf_life is not None and instance.shelf_life <= _oldest(instance)


def by_age(instance: Instance, columns: int) -> Ageing:
    """Return the true rates, given at least `stock_ages` columns."""
    period = np.repeat(np.arange(1, instance.n + 1), columns)
    origin = period - np.tile(np.arange(columns), instance.n)
    origin[origin < 1] -= 1  # Opening stock of age a in period 1 is lot −a.
    holding = instance.holding_rates(origin, period).reshape(-1, columns)
    loss = instance.loss_rates(origin, period).reshape(-1, columns).astype(float)
    if not expires(instance):  # A shelf life that ends in the last period changes no cost.
        loss[-1] = 0.0
    return Ageing(holding, loss)


def without_expiry(instance: Instance) -> Ageing:
    """Return the rates with no shelf life. If that leaves many ages, take the least of them all."""
    columns = _ages_of_rates(instance)
    if 1 < columns < min(stock_ages(instance), 10):
        return by_age(instance, columns)
    holding, loss, _ = instance.rates
    return Ageing(least_rate(holding)[:, None], least_rate(loss)[:, None])


def least_rate(rate: Rate) -> Array:
    """Return, for each period, a rate that no origin's is below."""
    if rate.layout == BY_PERIOD:
        return rate.values
    return np.full(rate.n, rate.values.min())


def waiting_rates(instance: Instance, columns: int) -> Array:
    """Return what a unit pays to wait through a period. It is infinite where none may wait."""
    period = np.repeat(np.arange(1, instance.n + 1), columns)
    origin = np.maximum(period - np.tile(np.arange(columns), instance.n), 1)
    rates = instance.backlog_rates(origin, period).reshape(-1, columns).astype(float)
    rates[-1] = np.inf
    return rates


def waiting_ages(instance: Instance) -> int:
    """Return the columns that backlog needs, or 0 if no demand may wait."""
    if (instance.last_wait == np.arange(1, instance.n + 1)).all():
        return 0
    return ages(instance.rates.backlog, instance.n - 1)

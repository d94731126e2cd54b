"""Sharing checked costs, and what is worked out from them, among items that differ in demand."""

from collections.abc import Callable
from typing import TypeVar

from ells._model import checks, rules
from ells._model.frozen import fields_of, set_fields
from ells._model.numbers import Array
from ells._model.problem import Problem

Fact = TypeVar("Fact")


def with_demand(problem: Problem, demand: Array) -> Problem:
    """Return a problem in floats for other demand of the same length, and check only that."""
    checks.one_a_period(demand, "demand", problem.n)
    other = object.__new__(Problem)
    set_fields(other, **fields_of(problem), _remembered=vars(problem).setdefault("_remembered", {}))
    set_fields(other, demand=checks.series(demand, lambda t: f"demand, period {t + 1}"))
    rules.check_counts(other.demand, other.production, other.pack)
    return other


def remembered(problem: Problem, fact: Callable[[Problem], Fact]) -> Fact:
    """Work out a fact that demand has no part in, once for all copies from :func:`with_demand`."""
    known = vars(problem).setdefault("_remembered", {})
    if fact not in known:
        known[fact] = fact(problem)
    return known[fact]

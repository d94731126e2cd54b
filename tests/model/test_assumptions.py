"""The checks of the hypotheses, against their definitions on every pair of origins."""

import math
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ells
from ells import ByAge, ByOrigin, Problem, Stock, Tariff
from ells._model.problem import has_expired

N = 5


def forms(values):
    value = st.sampled_from(values)
    rows = st.tuples(*(st.lists(value, min_size=k, max_size=k) for k in range(N, 0, -1)))
    by_age = st.lists(value, min_size=1, max_size=6).map(ByAge)
    return by_age | rows.map(ByOrigin) | st.lists(value, min_size=N, max_size=N)


@settings(max_examples=400)
@given(
    forms([0, 0, 0.5, 1]),
    forms([1, 1, 1, 2]),
    forms([1, 1, 2, None]),
    st.none() | st.integers(1, 5),
    st.none() | st.integers(0, 3),
    st.sets(st.integers(0, 3), max_size=2),
)
def test_a_passed_check_holds_for_every_pair(loss, holding, backlog, life, delay, ages):
    stock = [Stock(1, age) for age in ages]
    p = Problem([1] * N, Tariff(), holding, loss, backlog, life, delay, initial_stock=stock)
    lots = [i for i in sorted(-age for age in ages) if not has_expired(p, i)] + [*range(1, N)]
    pairs = [(i, j, t) for i, j in combinations(lots, 2) for t in range(max(j, 1), N)]
    held = [(i, j, t) for i, j, t in pairs if survives(p, i, t)]
    owed = [(i, j, t) for i, j, t in pairs if i > 0 and may_wait(p, i, t)]
    first = all(p.loss_rate(i, t) >= p.loss_rate(j, t) for i, j, t in held)
    second = all(p.holding_cost(i, t, 1) >= p.holding_cost(j, t, 1) for i, j, t in held)
    second &= all(p.backlog_cost(i, t, 1) >= p.backlog_cost(j, t, 1) for i, j, t in owed)
    assert first >= bool(ells.check_assumption_1(p))
    assert second >= bool(ells.check_assumption_2(p))
    if not ages:
        assert first == bool(ells.check_assumption_1(p))


def survives(problem, i, t):
    return all(problem.loss_rate(i, l) < 1 for l in range(max(i, 1), t + 1))


def may_wait(problem, k, t):
    return all(problem.backlog_cost(k, l, 1) < math.inf for l in range(k, t + 1))


def problem(**costs):
    return Problem(**{"demand": [4, 4, 4, 4], "production": Tariff(setup=1), **costs})


def test_the_first_violation_is_named():
    check = ells.check_assumption_2(problem(backlog=ByAge([1, 3, 2])))
    assert check.holds is False
    assert "backlog in period 3" in check.reason and "demand 1" in check.reason


def test_rates_past_the_shelf_life_do_not_count():
    assert ells.check_assumption_2(problem(holding=ByAge([2, 0]), shelf_life=2))
    assert not ells.check_assumption_2(problem(holding=ByAge([2, 0]), shelf_life=3))


def test_the_two_readings_of_assumption_2():
    kinked = Tariff(incremental=[(0, 2), (1, 1)])
    once, repeated = problem(holding=ByAge([kinked, 2])), problem(holding=kinked)
    assert ells.check_assumption_2(once)
    assert ells.check_assumption_2(once, same_origin=True).holds is False
    assert ells.check_assumption_2(repeated).holds is False


@pytest.mark.parametrize(
    ("function", "holds"), [(math.sqrt, None), (lambda x: x * x, False), (lambda x: 1 / x, False)]
)
def test_sampling_can_refute_but_not_prove(function, holds):
    assert ells.check_economies_of_scale(problem(production=function)).holds is holds


def test_a_linear_function_is_not_known_to_be_linear():
    assert ells.check_assumption_2(problem(holding=lambda q: 0.1 * q)).holds is None
    assert ells.check_assumption_2(problem(holding=math.sqrt)).holds is False

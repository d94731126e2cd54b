"""Tariffs price as the file format says, and their linear pieces agree with the prices."""

from fractions import Fraction as F
from itertools import pairwise

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import ells
from ells import Tariff, Truck
from ells._model.tariffs import segments

BREAKS = [(0, 3), (150, 2.5), (300, 2.1)]


@pytest.mark.parametrize(
    ("tariff", "quantity", "cost"),
    [
        (Tariff(setup=5, unit=2, minimum=10), 0, 0),
        (Tariff(setup=5, unit=2, minimum=10), 1e-300, 25),
        (Tariff(setup=5, unit=2, minimum=10), 12.5, 30),
        (Tariff(incremental=BREAKS), 400, 450 + 375 + 210),
        (Tariff(incremental=[(0, 1), (2, 5)]), 3, 7),
        (Tariff(all_units=BREAKS), 100, 300),
        (Tariff(all_units=BREAKS), 140, 375),
        (Tariff(all_units=BREAKS), 150, 375),
        (Tariff(all_units=BREAKS[::-1]), 300, 630),
        (Tariff(all_units=[(0, 9), (10, 8), (11, 1)]), 2, 11),
        (Tariff(unit=1, truck=Truck(10, 7)), 20, 34),
        (Tariff(unit=1, truck=Truck(10, 7)), 20.5, 41.5),
        (Tariff(truck=Truck(1 / 3, 1)), 1 / 3 * 7, 7),
        (Tariff(truck=Truck(1e6, 1)), 1e-6, 1),
        (Tariff(minimum=25, truck=Truck(10, 7)), 1, 21),
    ],
)
def test_price_by_hand(tariff, quantity, cost):
    assert tariff(quantity) == pytest.approx(cost)
    assert tariff(np.array([quantity], dtype=float)) == pytest.approx([cost])


def test_exact_numbers_stay_exact():
    assert Tariff(truck=Truck(F(1, 3), 1))(1 + F(1, 10**30)) == 4
    assert Tariff(unit=sympy.sqrt(2), minimum=sympy.sqrt(2))(1) == 2


@st.composite
def tiered(draw):
    starts = [0, *sorted(draw(st.sets(st.integers(1, 12), max_size=4)))]
    prices = [F(draw(st.integers(0, 6))) for _ in starts]
    kind = draw(st.sampled_from(["incremental", "all_units"]))
    if kind == "all_units":
        prices.sort(reverse=True)
    breaks = list(zip(starts, prices, strict=True))
    return Tariff(draw(st.integers(0, 4)), minimum=draw(st.integers(0, 14)), **{kind: breaks})


GRID = [F(k, 4) for k in range(1, 64)]


@given(tiered())
def test_segments_tile_the_axis_and_match_the_price(tariff):
    for x in GRID:
        (segment,) = [s for s in segments(tariff) if s.start < x <= s.end]
        assert segment.intercept + segment.slope * x == tariff(x)


@given(tiered())
def test_scale_check_matches_the_definition(tariff):
    falls = all(tariff(y) / y <= tariff(x) / x for x, y in pairwise(GRID))
    assert ells.check_economies_of_scale(ells.Problem([1], tariff)).holds is falls


@given(tiered())
def test_billed_units_cost_the_same(tariff):
    for x in GRID:
        assert tariff.billed(x) >= x
        assert tariff(tariff.billed(x)) == tariff(x)

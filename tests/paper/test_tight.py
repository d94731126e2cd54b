"""The tight families, against closed forms."""

import math
from fractions import Fraction

import pytest
import sympy

import ells
from ells import paper

FAMILIES = [paper.tight_with_backlog, paper.tight_without_backlog]


@pytest.mark.parametrize("family", FAMILIES)
def test_a_fraction_gives_exact_roots(family):
    cost = paper.consecutive_dp(family(Fraction(1, 10), 3), 3).cost
    assert sympy.expand(cost) == sympy.Rational(6, 5) + 13 * sympy.sqrt(6) / 30


@pytest.mark.parametrize("backlog", [True, False])
@pytest.mark.parametrize("epsilon", [Fraction(1), Fraction(1, 1000)])
def test_one_tariff(backlog, epsilon):
    problem = paper.tight_with_one_tariff(epsilon, backlog=backlog)
    assert paper.consecutive_dp(problem).cost == Fraction(3, 2) + 2 * epsilon
    assert math.isfinite(problem.backlog_cost(2, 2, 1)) == backlog


@pytest.mark.parametrize("epsilon", [Fraction(1), Fraction(1, 1000)])
def test_zero_inventory(epsilon):
    problem = paper.tight_for_zero_inventory(epsilon)
    assert paper.consecutive_dp(problem).cost == 2 + 2 * epsilon


@pytest.mark.parametrize(
    "family", [*FAMILIES, paper.tight_with_one_tariff, paper.tight_for_zero_inventory]
)
@pytest.mark.parametrize("epsilon", [0, -1, 1.5, math.nan, "0.1"])
def test_epsilon_out_of_range_is_refused(family, epsilon):
    with pytest.raises(ells.InputError, match="epsilon"):
        family(epsilon)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("pieces", [0, -2, 1.5, "2"])
def test_pieces_must_be_a_count(family, pieces):
    with pytest.raises(ells.InputError, match="pieces"):
        family(0.1, pieces)

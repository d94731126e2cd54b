"""Properties 1 and 2 and Theorem 1, on plans that split their demands."""

from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st
from paper.examples import EVERYTHING, check_theorem_1

from ells import paper

RANDOM = st.randoms(use_true_random=True)


def test_theorem_1_exactly_on_random_fifo_plans():
    seen = Counter()

    @settings(max_examples=150)
    @given(RANDOM, st.integers(3, 7), st.booleans())
    def check(rng, n, nonlinear):
        plan = paper.random_plan(rng, paper.random_problem(rng, n, nonlinear=nonlinear))
        fifo = paper.make_fifo(plan)
        assert fifo.cost <= plan.cost and not paper.crossings(fifo)
        if not nonlinear:
            merged = paper.three_suppliers(fifo)
            assert merged.cost <= fifo.cost and not paper.crossings(merged)
            assert all(len(paper.suppliers(merged, t)) <= 3 for t in range(1, n + 1))
        check_theorem_1(fifo, seen)

    check()
    assert set(seen) == EVERYTHING

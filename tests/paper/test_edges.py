"""What no chapter shows: bad input, limits, ties and rounding. `make mutate` leans on these."""

import math
from dataclasses import replace
from fractions import Fraction as F
from random import Random

import pytest
import sympy

import ells
from ells import ByAge, InfeasibleError, InputError, Problem, Tariff, paper

FREE = Problem([1, 2], Tariff(), backlog=0)
CROSSED = ells.evaluate(FREE, {(1, 2): 2, (2, 1): 1})
SPLIT = ells.evaluate(FREE, {(1, 1): 1, (1, 2): 1, (2, 2): 1})

ON_A_PROBLEM = [
    paper.consecutive_dp,
    paper.brute_force,
    lambda problem: paper.price(problem, {(1, 1): 1, (2, 2): 2}),
    lambda problem: paper.lot_cost(problem, 1, [(1, 1)]),
    lambda problem: paper.waiting_cost(problem, 1, [(1, 1)]),
]
ON_A_PLAN = [
    paper.shift,
    paper.three_suppliers,
    lambda plan: paper.exchange(plan, 1, 2, 1, 2),
    lambda plan: paper.average_cost(plan, 1, 1),
    lambda plan: paper.hand_over(plan, 2, 1),
    lambda plan: paper.shift_step(plan, plan, 2),
]


@pytest.mark.parametrize("function", ON_A_PROBLEM)
@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ({"initial_stock": 0.5}, "initial_stock.*0.5"),
        ({"lead_time": 1, "receipts": [ells.Receipt(1, 4)]}, "receipts, period 1.*4"),
    ],
)
def test_a_problem_beyond_the_paper_is_refused(function, extra, message):
    with pytest.raises(InputError, match=message):
        function(replace(FREE, **extra))


@pytest.mark.parametrize("function", ON_A_PLAN)
def test_a_plan_beyond_the_paper_is_refused(function):
    plan = ells.evaluate(replace(FREE, initial_stock=3), {(1, 1): 1, (2, 2): 2})
    with pytest.raises(InputError, match="initial_stock"):
        function(plan)


RULES = {
    "pack": 1,
    "min_order": 1,
    "max_order": 9,
    "safety_stock": [0, 1],
    "max_stock": 9,
    "lost_sale": 0,
}


@pytest.mark.parametrize("key", RULES)
def test_rules_and_limits_are_refused(key):
    problem = replace(FREE, **{key: RULES[key]})
    plan = replace(SPLIT, problem=problem)
    message = f"^{key}: .*the paper's model has no such rule.*got"
    for function in [*ON_A_PROBLEM, lambda problem: paper.random_plan(Random(1), problem)]:
        with pytest.raises(InputError, match=message):
            function(problem)
    for function in [*ON_A_PLAN, paper.make_fifo]:
        with pytest.raises(InputError, match=message):
            function(plan)


def test_an_empty_lot_of_opening_stock_is_none():
    assert paper.consecutive_dp(replace(FREE, initial_stock=[ells.Stock(0)])).cost == 0


@pytest.mark.parametrize(
    ("M", "error", "message"),
    [
        ({(1, 1): 1}, InfeasibleError, "period 2 has demand 2.0 but is sent 0"),
        ({(1, 1): 1, (3, 2): 2}, InputError, "from 3 to period 2.*from 1 to 2, got 3"),
        ({(1, 1): 1, (2, 3): 2}, InputError, "from 2 to period 3.*from 1 to 2, got 3"),
        ({(0, 1): 1, (2, 2): 2}, InputError, "from 0 to period 1"),
        ({(1, 1): 1, (1, 2): 3, (2, 2): -1}, InputError, "from 2 to period 2.*-1"),
    ],
)
def test_bad_deliveries_are_refused(M, error, message):
    with pytest.raises(error, match=message):
        paper.price(FREE, M)


def test_demand_is_met_exactly_in_fractions_and_up_to_rounding_in_floats():
    assert paper.price(FREE, {(1, 1): 1, (2, 2): 2 + F(18, 10**10)}) == 0
    with pytest.raises(InfeasibleError):
        paper.price(FREE, {(1, 1): 1, (2, 2): 2 + 2.2e-9})
    with pytest.raises(InfeasibleError):
        paper.price(FREE.as_exact(), {(1, 1): 1, (2, 2): 2 + F(1, 10**20)})


def test_a_demand_may_be_shared_and_in_floats():
    assert paper.price(FREE.as_exact(), {(1, 1): 1, (1, 2): 0.5, (2, 2): 1.5 + 1e-12}) == 0


def test_a_lost_lot_costs_infinitely_much_even_if_it_is_free():
    assert paper.price(replace(FREE, loss=1), {(1, 1): 1, (1, 2): 2}) == math.inf


def test_an_infinite_cost_stays_a_plain_infinity_beside_symbols():
    problem = Problem([1, 1], Tariff(setup=sympy.Symbol("s", positive=True)))
    assert paper.price(problem, {(2, 1): 1, (2, 2): 1}) is math.inf


@pytest.mark.parametrize("function", [paper.shift, paper.three_suppliers])
def test_a_plan_that_is_not_fifo_is_refused(function):
    with pytest.raises(InputError, match="lot 2 serves period 1 and lot 1 serves period 2"):
        function(CROSSED)


def test_only_a_crossing_is_exchanged():
    problem = Problem([3, 3, 3], Tariff(), backlog=0)
    M = {(1, 1): 1, (2, 1): 1, (3, 1): 1, (1, 2): 2, (2, 2): 1, (2, 3): 3}
    plan = ells.evaluate(problem, M)
    periods = (1, 2, 3)
    for crossing in [(i, j, t, k) for i in periods for j in periods for t, k in [(1, 1), (1, 2)]]:
        if crossing in paper.crossings(plan):
            assert paper.exchange(plan, *crossing) != plan
        else:
            with pytest.raises(InputError, match="not a crossing"):
                paper.exchange(plan, *crossing)
    for crossing in [(1, 3, 1, 3), (2, 3, 2, 3), (1, 2, 2, 3)]:
        with pytest.raises(InputError, match="not a crossing"):
            paper.exchange(plan, *crossing)


def test_make_fifo_needs_assumption_1_only_to_exchange():
    problem = Problem([1, 1, 1], Tariff(), loss=ByAge([0.5, 0]), backlog=0)
    fifo = ells.evaluate(problem, {(1, 1): 1, (2, 2): 1, (3, 3): 1})
    assert paper.make_fifo(fifo) == fifo
    with pytest.raises(InputError, match="Assumption 1"):
        paper.make_fifo(ells.evaluate(problem, {(1, 1): 1, (2, 3): 1, (3, 2): 1}))


@pytest.mark.parametrize(
    ("kind", "gap", "left"), [(float, 0.9e-12, False), (float, 1.1e-12, True), (F, 1e-13, True)]
)
def test_an_exchange_drops_only_the_crumbs_of_floats(kind, gap, left):
    large, small = 1000 * (1 + kind(gap)), kind(1000)
    plan = ells.evaluate(
        Problem([large, small], Tariff(), backlog=0), {(2, 1): large, (1, 2): small}
    )
    assert ((2, 1) in paper.exchange(plan, 1, 2, 1, 2).deliveries) == left


def test_the_steps_of_shift_check_their_arguments():
    with pytest.raises(InputError, match=r"demand 1 is not split; its suppliers are \[1\]"):
        paper.shift_step(SPLIT, SPLIT, 1)
    with pytest.raises(InputError, match="hand_over, j.*got 3"):
        paper.hand_over(SPLIT, 3, 1)
    with pytest.raises(InputError, match="lot 2 delivers nothing to period 1"):
        paper.average_cost(SPLIT, 2, 1)
    assert paper.shift_step(SPLIT, SPLIT, 2).plan.deliveries == {(1, 1): 1, (2, 2): 2}


@pytest.mark.parametrize("function", [paper.lot_cost, paper.waiting_cost])
@pytest.mark.parametrize(
    ("i", "pieces", "message"),
    [(3, [], "1 to 2, got 3"), (1, [(3, 1)], "1 to 2, got 3"), (1, [(0, 1)], "1 to 2, got 0")],
)
def test_the_terms_of_the_dp_check_their_arguments(function, i, pieces, message):
    with pytest.raises(InputError, match=message):
        function(FREE, i, pieces)


def test_a_lot_that_does_not_last_costs_infinitely_much():
    assert paper.lot_cost(replace(FREE, shelf_life=1), 1, [(2, 2)]) == math.inf


@pytest.mark.parametrize("solver", [paper.consecutive_dp, paper.brute_force])
def test_a_tie_goes_to_the_earlier_lot(solver):
    assert solver(FREE).deliveries == {(1, 1): 1, (1, 2): 2}


@pytest.mark.parametrize("solver", [paper.consecutive_dp, paper.brute_force])
def test_a_function_may_forbid_some_quantities(solver):
    def only_three(quantity):
        return 5 if quantity == 3 else math.inf

    problem = Problem([1, 2], [Tariff(unit=9), only_three], backlog=0)
    assert solver(problem).cost == 5
    with pytest.raises(InfeasibleError):
        solver(Problem([1, 1], only_three))


@pytest.mark.parametrize("solver", [paper.consecutive_dp, paper.brute_force])
@pytest.mark.parametrize(
    ("problem", "period"),
    [
        (Problem([1, 1, 1], [{}, None, None], shelf_life=2), 3),
        (Problem([1, 1, 1], [{}, None, None], shelf_life=2, backlog=1), 3),
        (Problem([0, 1, 1], [None, None, {}]), 2),
        (Problem([1, 1, 1], Tariff(), lead_time=2, backlog=1, max_delay=1), 1),
    ],
)
def test_an_infeasible_problem_names_its_period(solver, problem, period):
    with pytest.raises(InfeasibleError, match=f"period {period}"):
        solver(problem)


def test_a_period_without_demand_needs_no_lot():
    assert paper.consecutive_dp(Problem([1, 0], [Tariff(setup=5), None], shelf_life=1)).cost == 5


def test_pieces_and_units_share_out_a_demand():
    problem = Problem([0, 3], Tariff(incremental=[(0, 1), (1, 5), (2, 9)]), holding=1)
    for plan in paper.consecutive_dp(problem, pieces=3), paper.brute_force(problem, split=True):
        assert plan.deliveries == {(1, 2): 1, (2, 2): 2}
    assert paper.consecutive_dp(problem).deliveries == {(2, 2): 3}
    with pytest.raises(InputError, match="pieces.*got 0"):
        paper.consecutive_dp(problem, pieces=0)
    with pytest.raises(InputError, match="period 2.*whole number.*2.5"):
        paper.brute_force(Problem([1, 2.5], Tariff()), split=True)


def test_units_may_wait_where_a_whole_demand_may_not():
    problem = Problem(
        [2, 0], [Tariff(unit=5), Tariff()], backlog=lambda q: 0 if q <= 1 else math.inf
    )
    assert paper.brute_force(problem, split=True).cost == 5


def test_enumeration_is_over_the_plans_of_sbp_unless_asked_otherwise():
    assert len(list(paper.all_plans(FREE))) == 4
    prices = [Tariff(unit=1, minimum=2), Tariff(unit=9), Tariff(unit=2, minimum=2)]
    assert paper.crossings(paper.brute_force(Problem([1, 2, 1], prices, [0, 9, 0], backlog=0)))


def test_enumeration_stops_past_a_million_plans():
    def first_plan(demand, lots):
        tariffs = [Tariff()] * lots + [None] * (len(demand) - lots)
        return next(paper.all_plans(Problem(demand, tariffs, backlog=0), split=True))

    assert first_plan([9, 99, 999], lots=2).cost == 0  # 10 × 100 × 1000 plans
    with pytest.raises(InputError, match="periods 1 to 2 already have over 1,000,000"):
        first_plan([100, 9900], lots=2)  # 101 × 9901, which is one more


@pytest.mark.parametrize(
    "family",
    [
        paper.tight_with_backlog,
        paper.tight_without_backlog,
        paper.tight_with_one_tariff,
        paper.tight_for_zero_inventory,
    ],
)
def test_epsilon_is_above_0_and_at_most_1(family):
    assert family(1).demand[0] == 1
    for epsilon in (0, 1.5):
        with pytest.raises(InputError, match="epsilon"):
            family(epsilon)


def test_of_equally_cheap_middle_suppliers_the_first_takes_over():
    problem = Problem([0, 0, 0, 4], Tariff(unit=1))
    plan = ells.evaluate(problem, {(i, 4): 1 for i in (1, 2, 3, 4)})
    assert paper.suppliers(paper.three_suppliers(plan), 4) == [1, 2, 4]


def test_a_tight_family_needs_at_least_one_piece():
    with pytest.raises(InputError, match="pieces.*got 0"):
        paper.tight_with_backlog(0.1, pieces=0)

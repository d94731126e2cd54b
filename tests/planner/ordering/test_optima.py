"""Plans and bounds against known optima, a model written separately, and enumeration."""

import math
import re
from random import Random

import by_the_book
import pytest
import test_guards
import with_keys
from bounds import DETAILS, assert_bounds_hold

import ells
from ells import InfeasibleError, Problem
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.ordering import improve
from ells_planner.solvers.ordering.program import StockDP


def case(cost, demand, setup, unit, holding, **keys):
    production = {"setup": setup, "unit": unit}
    return {"demand": demand, "production": production, "holding": holding, **keys}, cost


def receipt(period, quantity):
    return [{"period": period, "quantity": quantity}]


BREAK = {"setup": 10, "all_units": [[0, 2], [96, 1.5]]}
MINIMUM = {"unit": 1, "minimum": 6}
THURSDAY = [None, None, None, {"setup": 5, "unit": 1}, None, None, None]
KNOWN = [
    case(225, [20, 0, 0, 0, 0, 80], 5, 1, 0.3, min_order=100),
    case(55, [4, 0, 0, 0, 0, 20], 1, 1, 0.3, pack=24),
    case(147.8, [40, 0, 30], 1, 2, 0.1, pack=12),
    case(240.2, [40, 70, 30], 0, 0, 0.1, pack=12, production=BREAK),
    case(163.95, [5, 4, 6, 5, 7, 8, 3], 5, 2, 0.05, shelf_life=3, pack=24),
    case(54, [10] * 6, 20, 1, 0.1, lead_time=1, initial_stock=10, receipts=receipt(5, 20)),
    case(0, [10] * 4, 20, 1, 0, lead_time=2, initial_stock=20, receipts=receipt(3, 20)),
    case(160, [10] * 8, 20, 0, 1, safety_stock=5),
    case(240, [30, 20, 40, 10], 50, 1, 0.5, initial_stock=25, safety_stock=[0, 0, 0, 25]),
    case(164, [10] * 8, 40, 0, 0.1, max_stock=25),
    case(147.5, [10, 10, 60, 10], 40, 0, 0.5, max_order=35),
    case(140, [10] * 8, 20, 0, 1, lead_time=3, initial_stock=20, lost_sale=5),
    case(8, [1, 10, 1], 0, 0, 0, production=MINIMUM, shelf_life=2, receipts=receipt(2, 4)),
    case(50, [1, 100, 1], 50, 0, 0, shelf_life=2, receipts=receipt(2, 40)),
    case(1.2, [1, 10, 1], 0, 0, 0, production=MINIMUM, shelf_life=2, lost_sale=0.1),
    case(100, [5, 0], 100, 0, 0, initial_stock=5, safety_stock=[5, 0], backlog=1),
    case(20, [10], 0, 0, 0, production={"unit": 1, "minimum": 20}, max_order=10),
    case(1.1, [0.1, 0.2], 1, 0, 0.5, pack=0.3, max_stock=0.3),
    case(55, [10] * 7, 0, 0, 0, production=THURSDAY, initial_stock=35, safety_stock=15),
    case(20, [10] * 7, 5, 1, 0, initial_stock=55, max_stock=50),
    case(15, [10] * 7, 5, 1, 0, max_stock=20, receipts=receipt(2, 60)),
]


def assert_optimum(data, optimum, method="exact"):
    problem = Problem.from_dict(data)
    if optimum is None:
        with pytest.raises(InfeasibleError):
            ells.solve(problem, method)
        return
    plan = ells.solve(problem, method)
    assert plan.status == "optimal", plan.note
    assert plan.cost == pytest.approx(optimum, rel=1e-6, abs=1e-6)
    assert ells.Plan.from_dict(plan.to_dict()).to_dict() == plan.to_dict()


@pytest.mark.parametrize("method", ["exact", "milp"])
@pytest.mark.parametrize(("data", "optimum"), KNOWN)
def test_known_optima(data, optimum, method):
    assert_optimum(data, optimum, method)


@pytest.mark.parametrize("seed", range(150))
def test_against_a_model_written_separately(seed):
    data = with_keys.draw(seed)
    optimum = by_the_book.milp_optimum(data)
    assert_bounds_hold(data, optimum)
    assert_optimum(data, optimum)
    if seed % 3 == 0:
        assert_optimum(data, optimum, "milp")


@pytest.mark.parametrize("seed", range(40))
def test_a_safety_stock_of_goods_that_age(seed):
    data = with_keys.ageing_safety_stock(seed)
    optimum = by_the_book.milp_optimum(data)
    assert_bounds_hold(data, optimum)
    assert_optimum(data, optimum)


@pytest.mark.parametrize("seed", range(100))
def test_against_every_order_list(seed):
    data = with_keys.draw(seed, periods=(2, 4), whole=True)
    data.setdefault("pack", 1)
    optimum = by_the_book.enumerated_optimum(data, largest=15)
    assert_optimum(data, optimum)


@pytest.mark.parametrize("seed", range(15))
def test_settling_the_order_periods_keeps_the_optimum(seed, monkeypatch):
    """The plan to improve on is a poor one, so that HiGHS must find the optimum by itself."""
    data = with_keys.ageing_safety_stock(seed) | {"lost_sale": 9}
    optimum = by_the_book.milp_optimum(data)
    instance = Instance(Problem.from_dict(data))
    dp = StockDP(instance, DETAILS[0], math.inf, Clock(60))
    dp.solve(Clock(60))
    if optimum is None:
        return
    orders = ells.solve(Problem.from_dict(data)).orders
    for t in range(instance.n):
        if not instance.rules.received[t]:
            assert dp.bound_if(t, arrives=bool(orders[t]), clock=Clock(60)) <= optimum + 1e-6
    monkeypatch.setattr(improve, "_TINY", 0)
    monkeypatch.setattr(improve, "_offer_orders", lambda *arguments: None)
    assert_optimum(data, optimum)


@pytest.mark.parametrize("seed", range(40))
def test_the_dp_alone_proves_a_supplier_s_rules_at_constant_rates(seed, monkeypatch):
    rng = Random(seed)
    data = {
        "demand": [round(rng.uniform(0, 30), rng.choice([0, 2])) for _ in range(20)],
        "production": with_keys.tariff(rng, with_keys.TARIFFS[seed % 5], 25),
        "holding": 0.2,
        "loss": rng.choice([0, 0.03]),
        "backlog": rng.choice([None, None, 0.5]),
        "shelf_life": rng.choice([None, 4]),
        "initial_stock": rng.randint(0, 20),
        "pack": rng.choice([None, 6, 12]),
        "min_order": rng.choice([10, 30]),
        "max_order": rng.choice([None, 48]),
    }
    monkeypatch.setattr(improve, "run_highs", None)
    assert ells.solve(Problem.from_dict(data)).status == "optimal"


REMEDIES = {"lead_time": {"lead_time": 0}, "backlog": {"backlog": 0}, "lost_sale": {"lost_sale": 0}}


@pytest.mark.parametrize("rule", [{}, {"pack": 1}])
@pytest.mark.parametrize(
    ("keys", "remedies"),
    [
        ({"lead_time": 1}, {"backlog", "initial_stock"}),
        ({"shelf_life": 2}, {"production"}),
    ],
)
def test_a_remedy_is_offered_only_if_it_gives_a_plan(keys, remedies, rule):
    with pytest.raises(InfeasibleError) as caught:
        ells.solve(Problem([10] * 7, THURSDAY, **keys, **rule))
    assert set(caught.value.keys) == remedies | {"lost_sale"}


def test_a_shorter_lead_time_is_tried_where_a_cost_is_a_function():
    with pytest.raises(InfeasibleError) as caught:
        ells.solve(Problem([1, 2], math.sqrt, lead_time=1, pack=1))
    assert "lead_time" in caught.value.keys


def test_the_first_period_without_a_plan_and_the_keys_at_fault():
    seen = set()
    for seed in range(120):
        data = with_keys.draw(seed, periods=(2, 5))
        try:
            ells.solve(Problem.from_dict(data), gap=1)
        except InfeasibleError as error:
            t, keys = error.period, error.keys
            assert re.search(rf"period {t}\b", str(error))
        else:
            continue
        assert by_the_book.milp_optimum(data, up_to=t) is None
        assert by_the_book.milp_optimum(data, up_to=t - 1) is not None
        for key in {"pack", "max_order", "safety_stock", "max_stock", "shelf_life"} & data.keys():
            eased = data | {key: 1e-3 if key == "pack" else None}
            assert (key in keys) == (by_the_book.milp_optimum(eased) is not None), seed
        for key in REMEDIES.keys() & set(keys):
            assert by_the_book.milp_optimum(data | REMEDIES[key]) is not None, (seed, key)
        seen.update(keys)
    assert {"max_order", "safety_stock", "max_stock", "lost_sale", "lead_time"} <= seen


@pytest.mark.parametrize("seed", range(30))
def test_loss_that_falls_with_age(seed):
    rng = Random(seed)
    losses = [[0.3, 0.02], [0.2, 0.1, 0], [0.05, 0.3, 0, 0.2], [0.4, 0, 1]]
    data = with_keys.draw(seed, periods=(3, 6)) | {"safety_stock": None, "max_stock": None}
    data |= {"loss": {"by_age": rng.choice(losses)}, "holding": rng.choice([0.3, 3]), "pack": 12}
    optimum = by_the_book.milp_optimum(data)
    assert_bounds_hold(data, optimum)
    assert_optimum(data, optimum)


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("draw", [with_keys.across_regimes, with_keys.just_enough])
def test_every_bound_across_the_conditions_of_its_proof(draw, seed):
    data = draw(seed)
    assert_bounds_hold(data, by_the_book.milp_optimum(data))


@pytest.mark.parametrize("seed", range(25))
def test_every_bound_where_small_lots_make_up_the_safety_stock(seed):
    data = with_keys.small_lots(seed)
    assert_bounds_hold(data, by_the_book.milp_optimum(data))


@pytest.mark.parametrize("name", ["a refund with backlog", "a refund with backlog, and no plan"])
def test_hardy_old_stock_is_kept_while_demand_waits(name):
    assert_optimum(*test_guards.CASES[name])


def test_a_lot_of_one_pack_does_not_make_old_stock_young():
    tariff = {"setup": 10, "all_units": [[0, 8], [60, 7.6], [120, 7.2]]}
    data = {"demand": [20] * 12, "production": tariff, "holding": 0.01, "shelf_life": 5}
    data |= {"safety_stock": 20, "pack": 6}
    instance, optimum = Instance(Problem.from_dict(data)), by_the_book.milp_optimum(data)
    plain, by_size = (
        StockDP(instance, DETAILS[0]._replace(measures=k), math.inf, Clock(60)).solve(Clock(60))
        for k in (0, 4)
    )
    assert plain < 0.98 * optimum < 0.995 * optimum < by_size <= optimum + 1e-6


def test_a_long_forecast_in_packs_against_a_dp_over_the_packs_bought_so_far(monkeypatch):
    rng = Random(0)
    demand = [rng.uniform(10, 90) for _ in range(150)]
    costs, used = {0: 0.0}, 0.0
    for d in demand:
        used += d
        before, costs = costs, {}
        for bought, cost in before.items():
            for packs in range(max(math.ceil(used / 24) - bought, 0), 30):
                total = cost + 0.05 * (24 * (bought + packs) - used)
                total += 40 + 24 * packs if packs else 0
                if 24 * (bought + packs) - used < 700:
                    costs[bought + packs] = min(costs.get(bought + packs, math.inf), total)
    monkeypatch.setattr(improve, "run_highs", None)
    data = {"demand": demand, "production": {"setup": 40, "unit": 1}, "holding": 0.05, "pack": 24}
    assert_optimum(data, min(costs.values()))


@pytest.mark.parametrize("size", [1e3, 1e4, 1e6 / 3, 1e7, 1e9])
@pytest.mark.parametrize("key", ["pack", "min_order"])
@pytest.mark.parametrize("is_full", [False, True])
def test_an_order_far_above_the_demand_is_not_lost_in_rounding(size, key, is_full):
    data = {"demand": [0.1, 0.2, 1], "production": [{"setup": 1}, {"setup": 5}, {"setup": 5}]}
    data |= {"initial_stock": 0.7, key: size, "max_stock": size + 0.7 if is_full else None}
    instance = Instance(Problem.from_dict(data))
    for detail in DETAILS:
        dp = StockDP(instance, detail._replace(reach=3 * size), math.inf, Clock(60))
        assert dp.solve(Clock(60)) <= 1 + 1e-9
    assert ells.solve(Problem.from_dict(data)).cost == 1


def test_the_first_run_on_a_long_life_counts_loss_that_rises_with_age():
    data = {"demand": [10] * 12, "production": {"setup": 30, "unit": 1}, "pack": 1}
    data |= {"loss": {"by_age": [0, 0.1, 0.2]}, "shelf_life": 11}
    dp = StockDP(Instance(Problem.from_dict(data)), DETAILS[2], math.inf, Clock(60))
    assert dp.solve(Clock(60)) == pytest.approx(by_the_book.milp_optimum(data))


@pytest.mark.parametrize("key", ["pack", "min_order"])
def test_a_huge_order_may_fill_the_store_exactly(key):
    tariffs = [{"setup": setup} for setup in (5, 1, 5, 20)]
    data = {"demand": [1, 0.1, 1, 0], "production": tariffs, "backlog": 0.1, "lost_sale": 9}
    assert_optimum(data | {"initial_stock": 1.1, key: 1e7, "max_stock": 1e7 + 0.1}, 1)

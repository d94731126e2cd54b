"""For each condition of the stock DP's proofs, a problem whose bound is false without it.

`make mutate` removes the conditions one at a time, as book/_tools/guards.py lists them.
"""

import by_the_book
import pytest
from bounds import assert_bounds_hold

UNIT, SETUP, BRUISES = {"unit": 1}, {"setup": 100}, {"by_age": [0.5, 0]}


def case(optimum, demand, production, **keys):
    return {"demand": demand, "production": production, **keys}, optimum


def stock(*lots):
    return [{"quantity": quantity, "age": age} for quantity, age in lots]


def receipts(*lots):
    return [{"period": period, "quantity": quantity} for period, quantity in lots]


LATE = {"backlog": 0, "initial_stock": stock((2, 0)), "receipts": receipts((2, 2))}
CASES = {
    "a deadline for stock that is gone": case(
        15,
        [0, 0, 0, 0],
        {"setup": 10, "unit": 1},
        shelf_life=2,
        initial_stock=stock((5, 0)),
        safety_stock=[10, 10, 0, 0],
    ),
    "a price for stock that has expired": case(
        8.2,
        [10, 0],
        UNIT,
        holding=0.3,
        shelf_life=3,
        initial_stock=stock((10, 2)),
        receipts=receipts((2, 10)),
        safety_stock=4,
    ),
    "a price where loss is understated": case(
        12, [0, 3], UNIT, holding=2, loss={"by_age": [0, 0.2, 0.6]}, initial_stock=stock((5, 1))
    ),
    "a price where loss is uneven": case(
        39.68,
        [0, 10, 10],
        UNIT,
        holding=2,
        loss={"by_age": [0, 0.2, 0.6]},
        initial_stock=stock((2, 1)),
        pack=4,
        max_order=10,
    ),
    "a price with a safety stock": case(
        66.1,
        [3, 0],
        UNIT,
        holding=2,
        shelf_life=2,
        backlog=0.1,
        initial_stock=stock((2, 1)),
        pack=4,
        safety_stock=12,
    ),
    "a price with backlog and loss that varies": case(
        2, [2, 1, 0, 0, 0], SETUP, holding=1, loss=[0.5, 0, 0, 0, 0], **LATE
    ),
    "a price with backlog and uneven holding": case(
        0, [2, 1, 0], SETUP, holding=[0, 0, 10], loss=0.5, **LATE
    ),
    "a refund where young lots die": case(
        0,
        [0, 10],
        SETUP,
        loss={"by_age": [1, 0]},
        initial_stock=stock((10, 1)),
        receipts=receipts((1, 5)),
    ),
    "a refund with a safety stock": case(
        221.992896,
        [1, 0, 8, 0, 5, 5, 3, 0],
        UNIT,
        holding=1,
        loss={"by_age": [0.2, 0]},
        shelf_life=4,
        safety_stock=20,
    ),
    "a refund with backlog": case(
        1,
        [10, 0, 10],
        SETUP,
        loss=BRUISES,
        backlog=0.1,
        initial_stock=stock((10, 1)),
        receipts=receipts((2, 10)),
    ),
    "a refund with backlog, and no plan": case(
        11,
        [10, 0, 10],
        [None, UNIT, None],
        loss=BRUISES,
        backlog=0.1,
        initial_stock=stock((10, 1)),
        max_order=10,
    ),
    "a refund with max_stock": case(
        200,
        [3, 0, 0, 10, 10, 3],
        SETUP,
        loss=BRUISES,
        receipts=receipts((3, 10), (2, 20)),
        max_order=10,
        max_stock=20,
    ),
    "bruising with no refund": case(
        10,
        [10, 10],
        SETUP,
        holding=1,
        loss={"by_age": [0.4, 0]},
        initial_stock=stock((10, 1)),
        receipts=receipts((1, 10)),
    ),
    "falling levels, and lost sales": case(
        8,
        [0, 10],
        SETUP,
        shelf_life=2,
        initial_stock=stock((2, 0), (5, 1)),
        safety_stock=[5, 0],
        lost_sale=1,
    ),
    "levels eased for too short a life": case(
        0,
        [0, 0, 0],
        SETUP,
        loss={"by_age": [1, 0]},
        shelf_life=3,
        initial_stock=stock((10, 2)),
        receipts=receipts((1, 2)),
        safety_stock=[12, 0, 0],
    ),
    "levels that count demand that waits": case(
        1,
        [0, 10, 0],
        [SETUP, None, {"setup": 1}],
        shelf_life=2,
        backlog=0,
        initial_stock=stock((2, 0), (5, 1)),
        safety_stock=[5, 0, 0],
    ),
    "max_stock before the drop": case(
        0,
        [0, 0],
        SETUP,
        loss=BRUISES,
        receipts=receipts((1, 20)),
        max_stock=[20, 10],
        safety_stock=[20, 0],
    ),
    "no drop on arrival": case(
        36,
        [0, 0],
        UNIT,
        holding={"by_age": [0, 2]},
        receipts=receipts((2, 10), (2, 2)),
        safety_stock=12,
    ),
    "no drop where loss is understated": case(
        0, [0, 0], UNIT, loss=BRUISES, receipts=receipts((1, 20)), max_stock=10
    ),
    "no drop with loss and backlog": case(
        70,
        [10, 3],
        UNIT,
        holding=[0.1, 3],
        loss=0.5,
        backlog=1,
        receipts=receipts((2, 20)),
        pack=15,
        safety_stock=4,
    ),
    "no whole handover to an opening lot": case(
        0,
        [3, 0],
        UNIT,
        loss=0.5,
        shelf_life=3,
        initial_stock=stock((5, 2), (5, 1), (5, 0)),
        safety_stock=4,
    ),
    "the oldest tracked with uneven loss": case(
        225,
        [3, 3, 0, 10, 0],
        UNIT,
        holding=2,
        loss={"by_age": [0, 1, 0]},
        shelf_life=3,
        receipts=receipts((1, 10), (2, 2)),
        pack=15,
        safety_stock=12,
    ),
    "whole packs despite loss": case(0, [3, 0], UNIT, loss=0.5, receipts=receipts((1, 10)), pack=1),
    "whole packs despite lost sales": case(10, [10, 0], UNIT, pack=15, lost_sale=1),
    "young lots that do not add up": case(
        27, [1, 5, 3, 3, 5], UNIT, loss=0.1, shelf_life=3, pack=3, safety_stock=6
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_no_bound_exceeds_the_optimum(name):
    data, optimum = CASES[name]
    assert by_the_book.milp_optimum(data) == pytest.approx(optimum, abs=1e-6)
    assert_bounds_hold(data, optimum)

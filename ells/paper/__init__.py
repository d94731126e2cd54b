"""The paper's constructions, short enough to read, on floats, Fractions or SymPy numbers.

They follow Bai, Xu and Zhang (2008), whose model has no opening stock, no receipts, no
supplier's rules and no store's limits. A problem with any of those is refused.
In the order of the book: :func:`price`, :func:`make_fifo`, :func:`three_suppliers`,
:func:`consecutive_dp`, :func:`shift` and :func:`increments`.
To plan, use :func:`ells.solve`, which is much faster.
"""

from ells.paper._brute import all_plans, brute_force
from ells.paper._climb import climb
from ells.paper._dp import consecutive_dp, lot_cost, waiting_cost
from ells.paper._fifo import crossings, exchange, make_fifo, three_suppliers
from ells.paper._lemma import increments, worst_costs
from ells.paper._price import price
from ells.paper._sample import random_plan, random_problem, shift_example
from ells.paper._shift import Step, hand_over, shift, shift_case, shift_choice, shift_step
from ells.paper._symbols import A, average_cost, suppliers
from ells.paper._tight import (
    tight_for_zero_inventory,
    tight_with_backlog,
    tight_with_one_tariff,
    tight_without_backlog,
)

__all__ = [
    "A",
    "Step",
    "all_plans",
    "average_cost",
    "brute_force",
    "climb",
    "consecutive_dp",
    "crossings",
    "exchange",
    "hand_over",
    "increments",
    "lot_cost",
    "make_fifo",
    "price",
    "random_plan",
    "random_problem",
    "shift",
    "shift_case",
    "shift_choice",
    "shift_example",
    "shift_step",
    "suppliers",
    "three_suppliers",
    "tight_for_zero_inventory",
    "tight_with_backlog",
    "tight_with_one_tariff",
    "tight_without_backlog",
    "waiting_cost",
    "worst_costs",
]

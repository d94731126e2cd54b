"""Instances and plans in Fractions, for showing and testing the paper's claims."""

from fractions import Fraction
from random import Random
from typing import Any

from ells._errors import InfeasibleError
from ells._model.evaluate import evaluate
from ells._model.plan import Plan
from ells._model.problem import Problem
from ells._model.rates import ByOrigin
from ells._model.tariffs import Tariff
from ells.paper._symbols import can_serve


def random_problem(
    rng: Random, n: int, *, concave: bool = False, backlog: bool = True, nonlinear: bool = False
) -> Problem:
    """Draw an exact instance with economies of scale that meets Assumptions 1 and 2 (i < j).

    Small and large demands are mixed, and minimum orders and breaks fall inside the large
    ones, so that optimal plans often split a demand.

    Parameters
    ----------
    rng
        The source of randomness, such as ``random.Random(1)``.
    n
        The number of periods.
    concave
        Use only setups, unit prices and incremental discounts.
    backlog
        Allow late deliveries.
    nonlinear
        Give holding and backlog costs a kink.

    Examples
    --------
    >>> bool(check_assumption_2(random_problem(Random(1), 4, nonlinear=True)))
    True
    """

    def tariff() -> Tariff:
        setup, price, size = rng.choice([0, 0, 1, 4]), rng.randint(4, 8), rng.randint(3, 9)
        tiers = ((0, price + rng.randint(1, 8)), (size, price))
        if concave:
            return Tariff(4 * setup, incremental=tiers) if size % 2 else Tariff(8 * setup, price)
        return Tariff(setup, price, size) if rng.random() < 0.7 else Tariff(setup, all_units=tiers)

    def cost(low: Fraction, high: Fraction) -> Any:
        if not nonlinear:
            return high
        size = rng.randint(1, 6)
        tiers = ((0, high), (size, low), (2 * size, (low + high) / 2))
        return Tariff(incremental=tiers[:2] if concave else tiers)

    def rates(steps: list[Fraction], entry: Any) -> ByOrigin:
        """Fill each period from the youngest origin to the oldest, never going down."""
        rows: list[list[Any]] = [[] for _ in range(n)]
        for t in range(n):
            high = Fraction(0)
            for i in range(t, -1, -1):
                low, high = high, high + rng.choice(steps)
                rows[i].append(entry(low, high))
        return ByOrigin(rows)

    zero, prices = Fraction(0), [Fraction(p, 4) for p in (0, 1, 1, 2, 4)]
    losses = [zero] * 8 + [Fraction(1, 10)] * 3 + [Fraction(1)]
    return Problem(
        demand=[Fraction(rng.choice([0, 1, 1, 2, 3, 8, 10, 14])) for _ in range(n)],
        production=[tariff() for _ in range(n)],
        holding=rates(prices, cost),
        loss=rates(losses, lambda _, share: min(share, Fraction(1))),
        backlog=rates(prices, cost) if backlog else None,
    )


def random_plan(rng: Random, problem: Problem) -> Plan:
    """Draw a feasible plan that splits most demands and is rarely FIFO."""
    M = {}
    for t, d in enumerate(problem.demand.tolist(), 1):
        lots = [i for i in range(1, problem.n + 1) if can_serve(problem, i, t)]
        if d and not lots:
            raise InfeasibleError(f"no lot can serve the demand of period {t}")
        weights = {i: rng.randint(1, 4) for i in rng.choices(lots, k=4)} if d else {}
        M.update({(i, t): d * weight / sum(weights.values()) for i, weight in weights.items()})
    return evaluate(problem, M)


def shift_example() -> Plan:
    """Return an optimal FIFO plan on which Shift meets all four cases and all three choices.

    >>> [(step.case, step.choice) for step in shift(shift_example())[1]]
    [(1, 1), (2, 3), (3, 2), (4, 1)]
    """
    offers = [(7, 12), (4, 23), None, (4, 18), (7, 12), (3, 14), (8, 6)]
    tariffs = [offer and Tariff(unit=offer[0], minimum=offer[1]) for offer in offers]
    problem = Problem([24, 10, 11, 4, 17, 5, 14], tariffs, holding=6, backlog=5).as_exact()
    lots = {1: {1: 12}, 2: {1: 12, 2: 10, 3: 1}, 4: {3: 10, 4: 4, 5: 4}, 5: {5: 12}}
    lots |= {6: {5: 1, 6: 5, 7: 8}, 7: {7: 6}}
    return evaluate(problem, {(i, t): q for i, lot in lots.items() for t, q in lot.items()})

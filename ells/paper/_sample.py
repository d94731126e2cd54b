"""Instances and plans in Fractions, for showing and testing the paper's claims."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random

from ells import ByOrigin, InfeasibleError, Plan, Problem, Tariff, evaluate
from ells.paper._guards import require_no_rules
from ells.paper._symbols import can_serve

DEMANDS = (0, 1, 1, 2, 3, 8, 10, 14)
PRICE_STEPS = tuple(Fraction(quarters, 4) for quarters in (0, 1, 1, 2, 4))
LOSS_STEPS = (Fraction(0),) * 8 + (Fraction(1, 10),) * 3 + (Fraction(1),)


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

    def cost(younger: Fraction, own: Fraction) -> Fraction | Tariff:
        if nonlinear:
            return kinked_cost(rng, younger, own, concave)
        return own

    def loss_rate(younger: Fraction, own: Fraction) -> Fraction:
        return min(own, Fraction(1))

    demand = [Fraction(rng.choice(DEMANDS)) for _ in range(n)]
    production = [random_tariff(rng, concave) for _ in range(n)]
    holding = rising_with_age(rng, n, PRICE_STEPS, cost)
    loss = rising_with_age(rng, n, LOSS_STEPS, loss_rate)
    waiting = None
    if backlog:
        waiting = rising_with_age(rng, n, PRICE_STEPS, cost)
    return Problem(demand, production, holding=holding, loss=loss, backlog=waiting)


def random_tariff(rng: Random, concave: bool) -> Tariff:
    setup = rng.choice([0, 0, 1, 4])
    price = rng.randint(4, 8)
    size = rng.randint(3, 9)
    tiers = ((0, price + rng.randint(1, 8)), (size, price))
    if concave:
        if size % 2 == 1:
            return Tariff(setup=4 * setup, incremental=tiers)
        return Tariff(setup=8 * setup, unit=price)
    if rng.random() < 0.7:
        return Tariff(setup=setup, unit=price, minimum=size)
    return Tariff(setup=setup, all_units=tiers)


def kinked_cost(rng: Random, low: Fraction, high: Fraction, concave: bool) -> Tariff:
    """Draw a cost with economies of scale whose marginal cost stays between low and high."""
    size = rng.randint(1, 6)
    if concave:
        return Tariff(incremental=((0, high), (size, low)))
    return Tariff(incremental=((0, high), (size, low), (2 * size, (low + high) / 2)))


def rising_with_age(
    rng: Random,
    n: int,
    steps: Sequence[Fraction],
    entry: Callable[[Fraction, Fraction], Fraction | Tariff],
) -> ByOrigin:
    """Fill each period from the youngest origin to the oldest, never going down.

    `entry` makes a rate from the next younger origin's level and from this origin's.
    """
    rows: list[list[Fraction | Tariff]] = [[] for _ in range(n)]
    for t in range(n):
        younger = Fraction(0)
        for i in reversed(range(t + 1)):
            own = younger + rng.choice(steps)
            rows[i].append(entry(younger, own))
            younger = own
    return ByOrigin(rows)


def random_plan(rng: Random, problem: Problem) -> Plan:
    """Draw a feasible plan that splits most demands and is rarely FIFO."""
    require_no_rules(problem)
    M = {}
    for t, d in enumerate(problem.demand.tolist(), 1):
        if d == 0:
            continue
        lots = [i for i in range(1, problem.n + 1) if can_serve(problem, i, t, d)]
        if not lots:
            raise InfeasibleError(f"no lot can serve the demand of period {t}")
        weights = {i: rng.randint(1, 4) for i in rng.choices(lots, k=4)}
        for i, weight in weights.items():
            M[i, t] = d * weight / sum(weights.values())
    return evaluate(problem, M)


def shift_example() -> Plan:
    """Return an optimal FIFO plan on which Shift meets all four cases and all three choices.

    >>> [(step.case, step.choice) for step in shift(shift_example())[1]]
    [(1, 1), (2, 3), (3, 2), (4, 1)]
    """
    tariffs = [
        Tariff(unit=7, minimum=12),
        Tariff(unit=4, minimum=23),
        None,
        Tariff(unit=4, minimum=18),
        Tariff(unit=7, minimum=12),
        Tariff(unit=3, minimum=14),
        Tariff(unit=8, minimum=6),
    ]
    problem = Problem([24, 10, 11, 4, 17, 5, 14], tariffs, holding=6, backlog=5).as_exact()
    sources = {  # demand: {lot: quantity}
        1: {1: 12, 2: 12},
        2: {2: 10},
        3: {2: 1, 4: 10},
        4: {4: 4},
        5: {4: 4, 5: 12, 6: 1},
        6: {6: 5},
        7: {6: 8, 7: 6},
    }
    M = {}
    for t, lots in sources.items():
        for i, quantity in lots.items():
            M[i, t] = quantity
    return evaluate(problem, M)

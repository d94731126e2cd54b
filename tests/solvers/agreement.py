"""Compare the exact DP with HiGHS and with brute force on seeded instances.

The tests run the first few seeds. ``python tests/solvers/agreement.py`` runs them all.
"""

from collections import Counter

from instances import draw

import ells
from ells.paper import brute_force

AGAINST_HIGHS, AGAINST_BRUTE_FORCE = 10_000, 1_000


def gap(plan, cost):
    """Return how far a plan that a DP has called optimal is from a cost, in relative terms."""
    assert plan.status == "optimal", plan.note
    assert plan.method in ("exact", "concave"), plan.note
    return abs(plan.cost - cost) / max(cost, 1)


def against_highs(seed):
    problem = ells.Problem.from_dict(draw(seed, periods=(1, 10)))
    plan, reference = ells.solve(problem), ells.solve(problem, "milp")
    assert reference.status == "optimal", f"seed {seed}: {reference.note}"
    return plan, gap(plan, reference.cost)


def against_brute_force(seed):
    """With whole numbers and no loss, some optimal plan delivers whole units."""
    problem = ells.Problem.from_dict(draw(seed, periods=(2, 3), stock=False, whole=True))
    plan = ells.solve(problem)
    return plan, gap(plan, brute_force(problem, split=True).cost)


def main():
    for compare, count in (
        (against_highs, AGAINST_HIGHS),
        (against_brute_force, AGAINST_BRUTE_FORCE),
    ):
        seen, worst = Counter(), 0
        for seed in range(count):
            plan, difference = compare(seed)
            assert difference < 1e-6, f"seed {seed}"
            worst = max(worst, difference)
            seen["split a demand"] += len(plan.deliveries) > int((plan.problem.demand > 0).sum())
            seen["had stock or receipts"] += bool(
                plan.problem.initial_stock + plan.problem.receipts
            )
        print(f"{compare.__name__}: {count:,} instances, largest gap {worst:.1e}, {dict(seen)}")


if __name__ == "__main__":
    main()

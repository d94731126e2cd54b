"""Compare the exact DP with HiGHS, brute force and its pruned form on seeded instances.

The tests run the first few seeds. ``python tests/planner/solvers/agreement.py`` runs them all.
"""

import math
from collections import Counter
from random import Random
from unittest.mock import patch

from instances import KINDS, draw

import ells
from ells.paper import brute_force
from ells_planner.solvers.common.instance import Instance
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.common.scope import find_scope
from ells_planner.solvers.exact.grid import find_stages
from ells_planner.solvers.exact.program import NOTHING_SERVED, ExactDP, new_task
from ells_planner.solvers.exact.rounds import Round, Rounds

AGAINST_HIGHS, AGAINST_BRUTE_FORCE, AGAINST_THE_UNPRUNED_DP = 10_000, 1_000, 10_000


def seeds_of(kind, count):
    """Return the first seeds for which `draw` picks this kind of tariff."""
    return range(KINDS.index(kind), count * len(KINDS), len(KINDS))


def gap(plan, cost):
    """Return how far a plan that a DP has called optimal is from a cost, in relative terms."""
    assert plan.status == "optimal", plan.note
    assert plan.method in ("exact", "concave"), plan.note
    return abs(plan.cost - cost) / max(cost, 1)


def unpruned(problem, *, rule=True):
    """Return the exact DP's optimum with no floors, and perhaps no dominance rule either."""
    instance, clock = Instance(problem.as_float()), Clock(600)
    scope = find_scope(instance, instance.demand, clock, fifo=rule)
    dp = ExactDP(new_task(instance, scope), NOTHING_SERVED)
    dp.run(clock)
    return dp.solution().cost


def pruning_errs_by(problem, optimum, seed):
    """Force one round, of a size that the seed picks, and return its worst error as a share.

    A narrow beam often misses the optimum, which leaves the pruned DP something to find.
    """
    rng, bounds = Random(seed), []
    size = Round(rng.choice([1, 4, 16, 256, 2**13]), width=rng.choice([1, 2, 32]), crowd=math.inf)

    def one_round(instance, scope, clock, *, gap, start=NOTHING_SERVED):
        stages = find_stages(scope, start[0][0], start[-1][0])
        rounds = Rounds(new_task(instance, scope), instance.curves, stages, start, clock)
        best = rounds.prove(size, rounds.search(size))
        bounds.append(rounds.bound - best.cost)
        return best._replace(lower_bound=best.cost)

    with patch("ells_planner.solvers.optimum.search", one_round):
        plan = ells.solve(problem)
    return max([gap(plan, optimum)] + [excess / max(optimum, 1) for excess in bounds])


def against_the_unpruned_dp(seed):
    problem = ells.Problem.from_dict(draw(seed, periods=(1, 25)))
    plan = ells.solve(problem)
    return plan, pruning_errs_by(problem, plan.cost, seed)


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
        (against_the_unpruned_dp, AGAINST_THE_UNPRUNED_DP),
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

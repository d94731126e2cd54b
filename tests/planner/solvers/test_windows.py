"""The solver's windows against the plain code of the chapter that proves them."""

import json
import math
from pathlib import Path
from random import Random
from typing import NamedTuple

import instances
import numpy as np
import pytest

from ells import ByAge, Problem, Tariff, Truck
from ells_planner.solvers.common.instance import Instance, curve_of
from ells_planner.solvers.common.limits import Clock
from ells_planner.solvers.common.scope import find_scope

CHAPTER = Path(__file__).parents[3] / "book" / "dominance.ipynb"


class Constants(NamedTuple):
    fixed: float
    least: float
    most: float
    slack: float


@pytest.fixture(scope="module")
def chapter():
    names = {"math": math, "np": np, "Problem": Problem, "Constants": Constants}
    for cell in json.loads(CHAPTER.read_text("utf-8"))["cells"]:
        source = "".join(cell["source"])
        if source.startswith(("def margins", "def by_loads")):
            exec(source.partition("\nassert")[0], names)
    return names


def draw(rng, tariffs, loss):
    demand = [rng.choice([1, 2, 6, 12.5]) for _ in range(30)]
    holding, backlog = rng.choice([0.25, ByAge([0.1, 1])]), rng.choice([0.5, None, ByAge([0.2, 2])])
    return Problem(demand, rng.choices(tariffs, k=30), holding, loss, backlog)


def by_the_rule(chapter, problem, *, whole=False):
    prices = [curve_of(problem.tariff(t)).prices for t in range(1, problem.n + 1)]
    T = [Constants(p.fixed, p.least, p.most, p.slack) for p in prices]
    mu = chapter["margins"](problem, T)
    if whole:
        mu = np.where([c.most == min(p.least for p in prices) for c in T], mu, 0)
    return chapter["windows"](problem, mu, chapter["fixed_parts"](T))


def assert_the_solver_has(expected, problem, *, whole=False):
    """It also knows that all is served by the end, and that forbidden waits bind everywhere."""
    rows = find_scope(Instance(problem), problem.demand, Clock(60), whole=whole).windows
    D = np.append(0, problem.demand.cumsum())
    least, most = expected
    if problem.backlog_cost(1, 1, 1) == math.inf:
        least = D[1:]
    assert (D[rows["first"]] + rows["least"])[:-1] == pytest.approx(least[:-1], abs=1e-2)
    assert D[rows["last"]] + rows["most"] == pytest.approx(most, abs=1e-2)


@pytest.mark.parametrize("whole", [False, True], ids=["exact", "consecutive"])
def test_the_solver_applies_the_dominance_rule(chapter, whole):
    for seed in range(60):
        rng = Random(seed)
        tariffs = [Tariff(**instances.tariff(rng, "mixed", 25)), Tariff(setup=5, unit=2)]
        problem = draw(rng, tariffs, rng.choice([0, 0.05, ByAge([0, 0.1])]))
        assert_the_solver_has(by_the_rule(chapter, problem, whole=whole), problem, whole=whole)


def test_the_solver_applies_the_rule_for_whole_loads_to_the_exact_dp_alone(chapter):
    for seed in range(40):
        rng = Random(seed)
        trucks = [Truck(8, rng.choice([8, 10])) for _ in range(2)]
        tariffs = [Tariff(rng.choice([0, 3]), rng.choice([1, 1.2]), truck=t) for t in trucks]
        problem = draw(rng, tariffs, 0)
        rule, loads = by_the_rule(chapter, problem), chapter["by_loads"](problem, 8)
        both = np.maximum(rule[0], loads[0]), np.minimum(rule[1], loads[1])
        assert_the_solver_has(both, problem)
        assert_the_solver_has(by_the_rule(chapter, problem, whole=True), problem, whole=True)

"""The public signatures let mypy accept right calls and catch wrong ones."""

import re
from pathlib import Path

from mypy import api

RIGHT = """
tariff = ells.Tariff(setup=Fraction(1, 2), all_units=[(0, 3), (150, 2.5)])
problem = ells.Problem(np.ones(2), [tariff, None], ells.ByAge([0.1, 0.2]), backlog=[1, None])
ells.Problem([1, 2.5], math.sqrt, loss={"by_age": [0, 1]}, initial_stock=[ells.Stock(3, age=1)])
ells.Problem([1], {"setup": 3}, lead_time=1, receipts=[{"period": 1, "quantity": 2}])
cost: float = ells.solve(problem, "consecutive", pieces=2).cost
ells.evaluate(problem, {(1, 1): 1, (1, 2): 1}).orders.sum()
ells.solve_many({"a": problem}, time_limit=3)
ells.read_demand("demand.csv", header_row=2)
"""

WRONG = """
ells.Problem("12", tariff)
ells.Problem([1], 40)
ells.Problem([1], tariff, holding=object())
ells.Problem([1], tariff, shelf_life=2.5)
ells.Problem([1], tariff, initial_stock=[3])
ells.Problem([1], tariff, receipts=3)
ells.Tariff(setup="40")
ells.Tariff(all_units=[0, 3])
ells.Truck(capacity=None, cost=1)
ells.solve(problem, "fast")
ells.solve(problem).cost.upper()
ells.solve_many({"a": problem}, piece=2)
ells.read_demand("demand.csv", header_row="2")
ells.evaluate(problem, [1, 2])
"""


def test_mypy_flags_exactly_the_wrong_calls(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[1])
    right = "import math\nfrom fractions import Fraction\nimport numpy as np\nimport ells" + RIGHT
    report, _, _ = api.run(["--config-file=", "--ignore-missing-imports", "-c", right + WRONG[1:]])
    flagged = {int(line) for line in re.findall(r"^<string>:(\d+): error", report, re.M)}
    first = right.count("\n") + 1
    assert flagged == set(range(first, first + WRONG.count("\n") - 1)), report

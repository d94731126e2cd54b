"""Plans for many items at once, and a plan as a table and as a figure."""

from fractions import Fraction

import pytest
import sympy
from matplotlib.figure import Figure

import ells
from ells import Problem, Tariff, plots


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_item_gets_its_own_plan_or_error_in_order(jobs):
    problems = {k: Problem([k, k], Tariff(setup=9), holding=1) for k in range(40, 0, -1)}
    problems["late"] = Problem([1], Tariff(), lead_time=1)
    problems["function"] = Problem([4, 5], lambda x: x**0.5)
    plans = ells.solve_many(problems, jobs=jobs)
    assert list(plans) == list(problems)
    assert isinstance(plans.pop("late"), ells.InfeasibleError)
    assert plans.pop("function").cost == 3
    assert {k: plan.cost for k, plan in plans.items()} == {k: 9 + min(k, 9) for k in plans}


def plan_by_hand(number=float):
    """Lot 2 serves periods 1 to 3, and half of what it keeps for period 3 spoils."""
    tariff = Tariff(setup=40, unit=1)
    problem = Problem([number(3), 10, 20], tariff, 0.5, 0.5, 2, lead_time=1, initial_stock=1)
    return ells.evaluate(problem, {(0, 1): 1, (2, 1): 2, (2, 2): 10, (2, 3): 20})


@pytest.mark.parametrize("number", [float, Fraction, sympy.Integer])
def test_the_schedule_and_the_notebook_table(number):
    plan = plan_by_hand(number)
    assert plan.schedule == (ells.Order(1, 2, 52, 52, 0, 1, 3, 20, 2, 92),)
    assert "<td>1</td><td>2</td><td>52.00</td><td>1 to 3</td><td>20.00</td>" in plan._repr_html_()
    assert "| 1 | 2 | 52.00 | 1 to 3 | 20.00 |" in plan._repr_markdown_()
    assert "Cost 116.00 = purchase 92.00 + holding 20.00 + backlog 4.00" in plan._repr_html_()


def test_a_symbolic_plan_has_no_table():
    d = sympy.Symbol("d", positive=True)
    assert ells.evaluate(Problem([d], Tariff(setup=1)), {(1, 1): d})._repr_html_() is None


def test_the_figure_draws_orders_stock_backlog_and_waste():
    figure = plots.overview(plan_by_hand(), Figure())
    drawn = [[bar.get_height() for bar in ax.containers[0]] for ax in figure.axes]
    assert drawn == [[0, 52, 0], [0, 40, 0], [2, 0, 0], [0, 20, 0]]
    assert figure.axes[0].patches[-1].get_data().values.tolist() == [3, 10, 20]

"""A plan over time: demand and orders, stock by age, backlog and waste."""

import math
from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ells._model.cells import totals
from ells._model.numbers import Array
from ells._model.plan import Plan
from ells._model.rates import age
from ells._style import COLOURS

_AGE_BANDS = 5
_GAPS_UP_TO = 120
_MOST_STEPS = 4000


def overview(
    plan: Plan,
    figure: FigureBase | None = None,
    *,
    periods: Sequence[object] | None = None,
    title: str = "",
) -> FigureBase:
    """Draw demand and arrivals, stock by age, backlog with lost sales, and waste.

    Stock and backlog are counted after each period's demand is served, and before the loss.

    Parameters
    ----------
    plan
        The plan to draw.
    figure
        An empty figure or subfigure to draw in. The default is a new figure.
    periods
        A name for each period, such as :attr:`ells.Demand.periods`. The default is 1 to n.
    title
        Text above the figure.
    """
    figure = figure or plt.figure(figsize=(7, 5.6), layout="constrained")
    axes: Any = figure.subplots(4, sharex=True, height_ratios=(3, 2.4, 1.2, 1.2))
    problem, n = plan.problem, plan.problem.n
    receipts = np.zeros(n)
    for receipt in problem.receipts:
        receipts[receipt.period - 1] += float(receipt.quantity)
    # An order stands on a receipt of the same period.
    _bars(axes[0], plan.orders.astype(float) + receipts, COLOURS["sky"], "orders")
    if problem.receipts:
        _bars(axes[0], receipts, COLOURS["green"], "receipts")
    demand, edges = _steps(problem.demand)
    width = 1.4 if n <= _GAPS_UP_TO else 0.5
    axes[0].stairs(demand, edges, baseline=None, color="black", lw=width, label="demand", zorder=3)
    _stock(axes[1], plan)
    waiting = totals(plan.backlog.period, plan.backlog.quantity, n)
    unserved = "backlog"
    if plan.lost.any():
        _bars(axes[2], waiting + plan.lost, COLOURS["grey"], "lost")
        unserved = "unserved"
    _bars(axes[2], waiting, COLOURS["red"], "backlog")
    _bars(axes[3], plan.waste, COLOURS["purple"])
    for ax, name in zip(axes, ("units", "stock", unserved, "waste"), strict=True):
        ax.set(ylabel=name, ylim=(0, None))
        if ax.dataLim.ymax <= 0:
            ax.set(yticks=[0], ylim=(0, 1))
            ax.text(0.5, 0.4, "none", ha="center", color=COLOURS["grey"], transform=ax.transAxes)
        elif ax in axes[:2] or name == "unserved":
            legend = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0}
            ax.legend(ncols=_AGE_BANDS, fontsize="small", frameon=False, columnspacing=1, **legend)
    names = range(1, n + 1) if periods is None else periods

    def name_of(t: float, _: int) -> str:
        return str(names[int(t) - 1]).replace("$", r"\$") if 1 <= t <= n else ""

    axes[3].xaxis.set_major_locator(
        MaxNLocator(10 if periods is None else 5, integer=True, min_n_ticks=1)
    )
    axes[3].xaxis.set_major_formatter(FuncFormatter(name_of))
    label = "period"
    if n > _MOST_STEPS:
        label += f" (the largest of each {_stride(n):,})"
    axes[3].set(xlim=(0.5, n + 0.5), xlabel=label)
    figure.align_ylabels(axes)
    if title:
        figure.suptitle(title, parse_math=False)
    return figure


def _stock(ax: Axes, plan: Plan) -> None:
    """Stack the stock by age, youngest at the bottom, in a few equal bands of age."""
    I, n = plan.stock, plan.problem.n
    ages = age(I.origin, I.period)
    oldest = int(ages.max(initial=0))
    width = oldest // _AGE_BANDS + 1
    for start in range(0, oldest + 1, width):
        end = min(start + width - 1, oldest)
        colour = plt.get_cmap("cividis")(0.9 * (1 - start / max(oldest, 1)))
        label = f"age {start}" if start == end else f"age {start}–{end}"
        level = totals(I.period[ages <= end], I.quantity[ages <= end], n)
        _bars(ax, level, colour, label, zorder=1 - start / (oldest + 1))


def _bars(ax: Axes, values: Array, colour: Any, label: str = "", zorder: float = 1) -> None:
    style: dict[str, Any] = {"color": colour, "label": label, "zorder": zorder, "lw": 0}
    if len(values) <= _GAPS_UP_TO:
        ax.bar(np.arange(1, len(values) + 1), values.astype(float), **style)
    else:
        ax.stairs(*_steps(values), fill=True, **style)


def _stride(n: int) -> int:
    return math.ceil(n / _MOST_STEPS)


def _steps(values: Array) -> tuple[Array, Array]:
    """Return heights and edges, with periods merged where they are finer than any screen."""
    starts = np.arange(0, len(values), _stride(len(values)))
    return np.maximum.reduceat(values.astype(float), starts), np.append(starts, len(values)) + 0.5

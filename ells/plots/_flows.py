"""A plan's deliveries as arrows from lots to demands."""

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

from ells._model.plan import Plan
from ells.plots._style import COLOURS


def flows(plan: Plan, ax: Axes | None = None, *, title: str = "") -> Axes:
    """Draw orders above, demands below and one arrow a delivery, for a plan of a few periods.

    An arrow's width grows with its quantity. Late deliveries are dashed. A plan is FIFO
    exactly if no two arrows cross.
    """
    ax = ax or plt.subplots(figsize=(6.4, 2.6))[1]
    demand, periods = plan.problem.demand.astype(float), range(1, plan.problem.n + 1)
    for (i, t), quantity in plan.deliveries.items():
        late, i = i > t, max(i, 0)
        colour = COLOURS["red" if late else "blue"]
        width = 0.8 + 3.2 * float(quantity) / demand.max()
        arrow = {"arrowstyle": "-|>", "color": colour, "lw": width, "shrinkA": 15, "shrinkB": 15}
        ax.annotate("", (t, 0), (i, 1), arrowprops={**arrow, "ls": (0, (2, 1)) if late else "-"})
        label = {"boxstyle": "round,pad=0.12", "fc": "white", "ec": "none"}
        x = i + 0.38 * (t - i)
        ax.text(x, 0.62, _short(quantity), ha="center", va="center", size=9, bbox=label)
    ordered = {t: _short(x) for t, x in zip(periods, plan.orders, strict=True) if x != 0}
    ordered.update({max(i, 0): "stock" for i in plan.problem._paid_lots})
    wanted = {t: _short(d) for t, d in zip(periods, demand, strict=True) if d}
    for y, marker, nodes in ((1, "s", ordered), (0, "o", wanted)):
        ax.scatter(periods, [y] * len(periods), s=10, color=COLOURS["grey"])
        for t, text in nodes.items():
            ax.scatter(t, y, s=760, marker=marker, fc="#F2F2F2", ec=COLOURS["grey"], zorder=3)
            ax.text(t, y, text, ha="center", va="center", size=9)
    ax.set(xlim=(min([1, *ordered]) - 0.45, periods[-1] + 0.45), ylim=(-0.25, 1.25))
    ax.set(xticks=periods, xlabel="period", yticks=[0, 1], yticklabels=["demand", "order"])
    ax.set_title(title, parse_math=False)
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    return ax


def _short(quantity: float) -> str:
    value = float(quantity)
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}" if value >= 1 else f"{value:.2g}"

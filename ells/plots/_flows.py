"""A plan's deliveries as arrows from lots to demands."""

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

from ells._model.plan import Plan
from ells._model.problem import paid_lots
from ells._style import COLOURS


def flows(plan: Plan, ax: Axes | None = None, *, title: str = "") -> Axes:
    """Draw orders above, demands below and one arrow a delivery, for a plan of a few periods.

    An arrow's width grows with its quantity. Late deliveries are dashed. A plan is FIFO
    exactly if no two arrows cross.
    """
    ax = ax or plt.subplots(figsize=(6.4, 2.6))[1]
    demand, periods = plan.problem.demand.astype(float), range(1, plan.problem.n + 1)
    arrows = [(max(i, 0), t, float(quantity)) for (i, t), quantity in plan.deliveries.items()]
    for i, t, quantity in arrows:
        colour, width = COLOURS["red" if i > t else "blue"], 1 + 2.5 * quantity / demand.max()
        # The shaft is drawn apart from the head, which would be dashed with it.
        shaft = {
            "arrowstyle": "-",
            "lw": width,
            "shrinkB": 21,
            "ls": (0, (2, 1.2)) if i > t else "-",
        }
        head = {"arrowstyle": "-|>", "lw": 0, "shrinkB": 14, "mutation_scale": 12 + 2 * width}
        for part in (shaft, head):
            style = {"color": colour, "shrinkA": 0, "capstyle": "butt", **part}
            ax.annotate("", (t, 0), (i, 1), arrowprops=style, zorder=1)
        along = _clear_spot(i, t, [arrow[:2] for arrow in arrows])
        box = {"boxstyle": "round,pad=0.22", "fc": "white", "ec": "none"}
        spot = i + along * (t - i), 1 - along
        ax.text(*spot, _short(quantity), ha="center", va="center", size=9, bbox=box)
    ordered = {t: _short(x) for t, x in zip(periods, plan.orders, strict=True) if x != 0}
    ordered.update({max(i, 0): "stock" for i in paid_lots(plan.problem)})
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


def _clear_spot(i: int, t: int, arrows: list[tuple[int, int]]) -> float:
    """Return how far along an arrow its label has room: halfway, unless another arrow is close."""

    def room(along: float) -> float:
        gaps = [abs((i - j) * (1 - along) + (t - k) * along) for j, k in arrows if (j, k) != (i, t)]
        return min([0.45, *gaps])

    return max((0.48, 0.3, 0.62), key=room)


def _short(quantity: float) -> str:
    value = float(quantity)
    if value >= 100:
        return f"{value:.0f}"
    if value >= 1:
        return f"{value:.3g}"
    return f"{value:.2g}"

"""The explorers. Every number and drawing in them is computed here, by ells, at build time.

A cell tagged ``explorer:NAME`` is replaced on screen by ``templates/NAME.html``, filled in with
what the function of that name returns.
"""

import base64
import io
import math
from pathlib import Path
from typing import Any

import jinja2
import matplotlib
from docutils import nodes
from matplotlib.figure import Figure
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

import ells
from ells import paper, plots
from ells_book.pages import code_cells, tags

TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}


def number(value: float, digits: int = 4) -> str:
    text = f"{round(float(value), digits) + 0:.{digits}f}".replace("-", "−")
    return "∞" if value == math.inf else text


TEMPLATES.filters["number"] = number
TEMPLATES.filters["short"] = lambda value: number(value, 2).removesuffix(".00")


def image(figure: Figure) -> str:
    file = io.BytesIO()
    figure.savefig(file, format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(file.getvalue()).decode()


def flows(plan: ells.Plan, width: float, title: str = "", mark: int = 0) -> dict[str, str]:
    """Return a plan's drawing, with the period `mark` shaded, and its description."""
    figure = Figure((width, 2.5))
    box = (0.8 / width, 0.18, 1 - 0.85 / width, 0.7)
    ax = plots.flows(plan, figure.add_axes(box), title=title)
    if mark:
        ax.axvspan(mark - 0.45, mark + 0.45, 0, 0.34, fc=plots.COLOURS["orange"], alpha=0.45)
    arrows = (
        f"lot {i} gives {float(q):.3g} to period {t}" for (i, t), q in plan.deliveries.items()
    )
    return {"src": image(figure), "alt": "; ".join(arrows).capitalize()}


def lemma() -> dict[str, Any]:
    """Tabulate Lemma 1 on a grid that has the peak among its points."""
    middle: Any = paper.tight_with_backlog(1.0).tariff(2)
    peak = (1 - middle.minimum) / 2, middle.minimum
    alphas, betas = (sorted([share, *(k / 50 for k in range(1, 49))]) for share in peak)
    fixed = paper.worst_costs(*peak)

    def relative(a: float, b: float, costs: tuple[float, float, float]) -> list[float]:
        V = a * costs[0] + b * costs[1] + (1 - a - b) * costs[2]
        return [term / V for term in paper.increments(a, b, *costs)]

    def row(a: float, b: float) -> list[float]:
        terms, worst = relative(a, b, fixed), paper.worst_costs(a, b)
        return [a, b, *terms, min(terms), min(relative(a, b, worst)), *worst]

    rows = [[row(a, b) for b in betas if a + b < 0.999] for a in alphas]
    points = [point for line in rows for point in line]
    figure = Figure((3.2, 3.2))
    ax = figure.add_axes((0.2, 0.2, 0.75, 0.75), xlim=(0, 1), ylim=(0, 1), xlabel="α", ylabel="β")
    x, y, ratio = ([point[column] for point in points] for column in (0, 1, 6))
    surface = ax.tricontourf(x, y, ratio, levels=12)
    figure.colorbar(surface, figure.add_axes((0.78, 0.6, 0.04, 0.35)), ticks=[0, 0.25, 0.5])
    ax.plot(*peak, "+", color="black")
    return {
        "table": [[[round(value, 4) for value in point] for point in line] for line in rows],
        "alphas": [number(a) for a in alphas],
        "betas": [number(b) for b in betas],
        "peak": (alphas.index(peak[0]), betas.index(peak[1])),
        "fixed": fixed,
        "low": min(min(point[2:5]) for point in points),
        "high": max(max(point[2:5]) for point in points),
        "bound": ells.BOUND - 1,
        "map": image(figure),
    }


def tight() -> dict[str, Any]:
    """Solve the family with backlog for each ε and each number of pieces."""
    epsilons, counts = (1, 0.2, 0.05, 0.01, 0.001), (1, 2, 4, 8)
    frames = {}
    for row, epsilon in enumerate(epsilons):
        for column, k in enumerate(counts):
            frames[f"epsilon={row} pieces={column}"] = tight_frame(epsilon, k)
    return {
        "frames": frames,
        "epsilons": [f"{epsilon:g}" for epsilon in epsilons],
        "counts": [str(k) for k in counts],
    }


def tight_frame(epsilon: float, k: int) -> dict[str, Any]:
    """Draw the optimum, and the three plans in whole pieces that tie for the best."""
    problem = paper.tight_with_backlog(epsilon, k)
    best, cost = ells.solve(problem, method="milp"), paper.consecutive_dp(problem, k).cost
    tied = {}
    for lot in (1, 2, 3):  # This lot serves one piece of the middle demand, and lot 2 the rest.
        M = {(1, 1): epsilon, (2, 2): 1.0, (3, 3): epsilon}
        if lot != 2:
            M[lot, 2], M[2, 2] = 1 / k, 1 - 1 / k
        plan = ells.evaluate(problem, M)
        if not math.isclose(plan.cost, cost):
            raise ValueError(f"the explorer speaks of a tie that fails at ε = {epsilon}, k = {k}")
        tied[lot] = flows(plan, 3.4, f"Consecutive: {number(cost)}")
    return {
        "ratio": cost / best.cost,
        "bound": 1 + 2 / (k + 2 * math.sqrt(2 * k)),
        "optimal": flows(best, 3.4, f"Optimal: {number(best.cost)}"),
        "tied": tied,
    }


def shift() -> dict[str, Any]:
    start = paper.shift_example()
    steps = paper.shift(start)[1]
    drawings = [flows(start, 5.6), *(flows(step.plan, 5.6, mark=step.j) for step in steps)]
    labels = ["start", *(f"j = {step.j}" for step in steps)]
    return {"start": start, "steps": steps, "drawings": drawings, "labels": labels}


EXPLORERS = {explorer.__name__: explorer for explorer in (lemma, tight, shift)}


class AddExplorers(SphinxTransform):
    default_priority = 200

    def apply(self, **kwargs: Any) -> None:
        for cell in code_cells(self.document) if self.app.builder.format == "html" else ():
            for name in tags(cell, "explorer:"):
                with matplotlib.rc_context({"backend": "agg", "svg.hashsalt": "ells"}):
                    plots.use_style()
                    matplotlib.rcParams["figure.constrained_layout.use"] = False
                    html = TEMPLATES.get_template(f"{name}.html").render(EXPLORERS[name]())
                cell.parent.insert(cell.parent.index(cell) + 1, nodes.raw("", html, format="html"))


def setup(app: Sphinx) -> None:
    app.add_transform(AddExplorers)

"""The claims as a layered drawing, with every arrow pointing down."""

import io
import random
import textwrap
from graphlib import TopologicalSorter
from itertools import combinations, pairwise
from statistics import fmean

import matplotlib
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path

from ells.plots import COLOURS
from ells_book.claims import Claim

Node = str | tuple[str, int]
"""A claim, or the place where the arrows from a claim pass through a lower row."""
Edge = tuple[Node, Node]

WIDTH, HEIGHT, LANE, PITCH = 1.0, 0.6, 0.2, 1.12
"""In inches: a box with its margin, the room that a passing arrow takes, and a row."""
COLOUR = {"holds": "green", "holds as corrected": "orange", "refuted": "red"}


def levels(claims: dict[str, Claim]) -> dict[str, int]:
    """Give each claim that has an arrow a row below all that it needs."""
    order = list(TopologicalSorter({k: claim.needs for k, claim in claims.items()}).static_order())
    users = {name: [k for k in order if name in claims[k].needs] for name in order}
    level: dict[str, int] = {}
    for name in order:
        if claims[name].needs or users[name]:
            level[name] = 1 + max((level[need] for need in claims[name].needs), default=-1)
    for name in reversed(level):  # Sink a claim to its first use if no longer arrows result.
        if len(claims[name].needs) <= len(users[name]):
            level[name] = min(level[user] for user in users[name]) - 1
    return level


def crossings(rows: list[list[Node]], edges: list[list[Edge]]) -> int:
    x = {node: k for row in rows for k, node in enumerate(row)}
    pairs = (pair for band in edges for pair in combinations(band, 2))
    return sum((x[a] - x[c]) * (x[b] - x[d]) < 0 for (a, b), (c, d) in pairs)


def untangle(rows: list[list[Node]], edges: list[list[Edge]]) -> list[list[Node]]:
    """Reorder the rows for few crossings, by a seeded annealing."""
    generator, steps = random.Random(0), 20_000
    now = least = crossings(rows, edges)
    best = rows
    for step in range(steps):
        trial = [list(row) for row in rows]
        row = generator.choice(trial)
        row.insert(generator.randrange(len(row)), row.pop(generator.randrange(len(row))))
        count = crossings(trial, edges)
        if count <= now + generator.expovariate(1) * 0.6 * (1 - step / steps):
            rows, now = trial, count
        if now < least:
            best, least = rows, now
    return best


def room(node: Node) -> float:
    return WIDTH if isinstance(node, str) else LANE


def spread(rows: list[list[Node]], edges: list[Edge], width: float) -> dict[Node, float]:
    """Pull each node towards its neighbours, keeping each row in order and inside `width`."""
    x = {node: width * (k + 0.5) / len(row) for row in rows for k, node in enumerate(row)}
    near = {node: [b if a == node else a for a, b in edges if node in (a, b)] for node in x}
    for row in rows * 50:
        wish = {node: fmean(x[other] for other in near[node]) for node in row}
        taken = [sum(map(room, row[:k])) + room(node) / 2 for k, node in enumerate(row)]
        slack = [wish[node] - left for node, left in zip(row, taken, strict=True)]
        for k, node in enumerate(row):  # The room to spare may only grow along the row.
            spare = (max(slack[: k + 1]) + min(slack[k:])) / 2
            x[node] = taken[k] + min(max(spare, 0), width - sum(map(room, row)))
    return x


def draw(claims: dict[str, Claim]) -> Figure:
    level = levels(claims)
    depth = max(level.values()) + 1
    rows: list[list[Node]] = [[k for k in level if level[k] == row] for row in range(depth)]
    bands: list[list[Edge]] = [[] for _ in rows]
    for name in level:
        for need in claims[name].needs:
            lanes = [(need, row) for row in range(level[need] + 1, level[name])]
            route: list[Node] = [need, *lanes, name]
            for row, (a, b) in enumerate(pairwise(route), level[need]):
                bands[row] += [] if (a, b) in bands[row] else [(a, b)]
                rows[row + 1] += [] if b in rows[row + 1] else [b]
    rows = untangle(rows, bands)
    width = max(6.5, *(sum(map(room, row)) for row in rows))
    x = spread(rows, [edge for band in bands for edge in band], width)

    top, bottom = HEIGHT / 2 + 0.05, -(depth - 1) * PITCH - HEIGHT / 2 - 0.05
    figure = Figure((width, top - bottom))
    ax = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(bottom, top))
    ax.set_axis_off()
    for row, band in enumerate(bands):
        for a, b in band:
            arriving = sorted((c for c, d in band if d == b), key=x.__getitem__)
            end = x[b] + 0.15 * (arriving.index(a) - (len(arriving) - 1) / 2)
            ax.add_patch(arrow(x[a], end, row, passes=not isinstance(b, str)))
    for name, row in level.items():
        claim, colour = claims[name], COLOURS[COLOUR[claims[name].verdict]]
        tint = [0.88 + 0.12 * part for part in to_rgb(colour)]
        corner, url = (x[name] - 0.41 * WIDTH, -row * PITCH - HEIGHT / 2 + 0.04), f"#claim-{name}"
        box = FancyBboxPatch(corner, 0.82 * WIDTH, HEIGHT - 0.08, "round,pad=0.04", url=url)
        box.set(facecolor=tint, edgecolor=colour, linestyle="-" if claim.where else "--")
        ax.add_patch(box)
        title = textwrap.fill(claim.title + "*" * (claim.verdict == "holds as corrected"), 13)
        ax.text(x[name], -row * PITCH, title, ha="center", va="center", size=8, url=url)
    return figure


def arrow(start: float, end: float, row: int, passes: bool) -> FancyArrowPatch:
    """Return a curve from one row to the next, which it points at or passes through."""
    high, low = -row * PITCH - HEIGHT / 2, -(row + 1) * PITCH + HEIGHT / 2
    middle, tip = (high + low) / 2, low - HEIGHT * passes
    points = [(start, high), (start, middle), (end, middle + 0.1), (end, low + 0.09), (end, tip)]
    path = Path(points, [Path.MOVETO, Path.CURVE4, Path.CURVE4, Path.CURVE4, Path.LINETO])
    style = "-" if passes else "-|>"
    return FancyArrowPatch(path=path, arrowstyle=style, mutation_scale=9, color=COLOURS["grey"])


def svg(figure: Figure) -> str:
    """Return a drawing as an element of a page, in which its text can be read and followed."""
    file = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "ells"}):
        metadata = dict.fromkeys(["Creator", "Date", "Format", "Type"])
        figure.savefig(file, format="svg", metadata=metadata)
    return "<svg" + file.getvalue().partition("<svg")[2].replace(' target="_blank"', "")

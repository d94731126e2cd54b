"""A plan in words and rows, for a terminal and for a notebook."""

import re
from collections.abc import Sequence
from html import escape
from typing import NamedTuple, Protocol

from ells._model.cells import Cells
from ells._model.numbers import Array, Number
from ells._model.pricing import Costs, CostsWithLostSales
from ells._model.problem import Problem
from ells._model.schedule import Order, left_at_end, paid_orders, split

_NOTEBOOK_ROWS = 30

_HEADINGS = (
    *("Place", "Arrives", "Quantity", "Packs", "Pay for", "Loads"),
    *("Covers", "Waste", "Left over", "Late", "Cost"),
)


class _Lot(NamedTuple):
    order: Order
    packs: int
    leftover: float


class Shown(Protocol):
    """What is shown of a plan. A plan shows itself in a notebook, so it imports this module."""

    @property
    def problem(self) -> Problem: ...
    @property
    def deliveries(self) -> Cells: ...
    @property
    def stock(self) -> Cells: ...
    @property
    def schedule(self) -> tuple[Order, ...]: ...
    @property
    def orders(self) -> Array: ...
    @property
    def waste(self) -> Array: ...
    @property
    def late(self) -> Array: ...
    @property
    def surplus(self) -> Array: ...
    @property
    def lost(self) -> Array: ...
    @property
    def leftover(self) -> Array: ...
    @property
    def packs(self) -> Array: ...
    @property
    def advice(self) -> tuple[str, ...]: ...
    @property
    def costs(self) -> Costs | CostsWithLostSales: ...
    @property
    def status(self) -> str: ...
    @property
    def lower_bound(self) -> Number | None: ...
    @property
    def note(self) -> str: ...


def figure(value: float) -> str:
    """Return a number to two places, or to three digits if it is small.

    >>> figure(1234.5), figure(1 / 3), figure(0)
    ('1,234.50', '0.333', '0.00')
    """
    if 0 < value < 1 and round(value, 2) != round(value, 12):
        return f"{value:#.3g}"
    if value >= 1e15:
        return f"{value:.6g}"
    return f"{value:,.2f}"


def counted(count: int, noun: str) -> str:
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {noun}s"


def rows(plan: Shown, periods: Sequence[object]) -> list[list[str]]:
    """Return a header and one row a lot, by arrival. `periods` names the periods."""
    problem = plan.problem
    paid = split(problem, plan.orders, plan.deliveries, plan.stock).paid
    paid_left = left_at_end(problem, paid.stock)
    lots = []
    for lot in paid_orders(problem, *paid):
        lots.append(_Lot(lot, 0, float(paid_left.get((lot.arrives, problem.n), 0))))
    for lot in plan.schedule:
        t = lot.arrives - 1
        lots.append(_Lot(lot, plan.packs.item(t), float(plan.leftover.item(t))))
    lots.sort(key=lambda lot: lot.order.arrives)
    is_needed = {
        "Packs": problem.pack is not None,
        "Pay for": any(lot.order.paid_for != lot.order.quantity for lot in lots),
        "Loads": any(lot.order.loads != lot.packs for lot in lots),
        "Left over": any(lot.leftover for lot in lots),
    }
    header = [heading for heading in _HEADINGS if is_needed.get(heading, True)]
    table = [header]
    for row in lots:
        texts = _texts(row, periods)
        table.append([texts[heading] for heading in header])
    return table


def _texts(row: _Lot, periods: Sequence[object]) -> dict[str, str]:
    """Return a lot's cell under each heading."""
    lot = row.order

    def name(t: int) -> str:
        return str(periods[t - 1])

    def amount(value: float) -> str:
        return figure(value) if value else "-"

    if lot.arrives <= 0:
        place, arrives = "in stock", f"age {-lot.arrives}"
    elif lot.placed == 0:
        place, arrives = "on its way", name(lot.arrives)
    else:
        place, arrives = name(lot.placed), name(lot.arrives)
    if lot.covers_to == 0:
        covers = "nothing"
    elif lot.covers_from == lot.covers_to:
        covers = name(lot.covers_to)
    else:
        covers = f"{name(lot.covers_from)} to {name(lot.covers_to)}"
    return {
        "Place": place,
        "Arrives": arrives,
        "Quantity": amount(lot.quantity),
        "Packs": str(row.packs or "-"),
        "Pay for": amount(lot.paid_for),
        "Loads": str(lot.loads or "-"),
        "Covers": covers,
        "Waste": amount(lot.waste),
        "Left over": amount(row.leftover),
        "Late": amount(lot.late),
        "Cost": amount(lot.cost),
    }


def summary(plan: Shown) -> list[str]:
    """Return sentences on the cost by kind, on the units, and on what is proved."""
    kinds = zip(("purchase", "holding", "backlog", "lost sales"), plan.costs, strict=False)
    costs = " + ".join(f"{kind} {figure(float(cost))}" for kind, cost in kinds)
    units = {
        "demanded": plan.problem.demand,
        f"in {counted(len(plan.schedule), 'order')}": plan.orders,
        "wasted": plan.waste,
        "late": plan.late,
    }
    if plan.problem.lost_sale is not None:
        units["lost"] = plan.lost
    left = left_at_end(plan.problem, plan.stock).quantity
    if left.any():
        units["left over"] = left
    if plan.surplus.any():
        units["paid for but not needed"] = plan.surplus
    amounts = ", ".join(f"{figure(float(values.sum()))} {what}" for what, values in units.items())
    total = figure(float(sum(plan.costs)))
    lines = [f"Cost {total} = {costs}.", f"Units: {amounts}.", _verdict(plan)]
    if plan.note:
        lines.append(f"Note: {plan.note}")
    return [*lines, *plan.advice]


def _verdict(plan: Shown) -> str:
    if plan.status == "optimal":
        return "Proved optimal."
    if plan.lower_bound is None:
        return "Feasible, but not proved optimal."
    return f"Not proved optimal, but no plan costs less than {figure(float(plan.lower_bound))}."


def _abridged(plan: Shown) -> tuple[list[str], list[list[str]], list[str]]:
    """Return the header, the rows and the sentences that a notebook shows."""
    header, *body = rows(plan, range(1, plan.problem.n + 1))
    lines = summary(plan)
    if len(body) > _NOTEBOOK_ROWS:
        lines.insert(0, f"The first {_NOTEBOOK_ROWS} of {len(body):,} rows; see plan.schedule.")
    return header, body[:_NOTEBOOK_ROWS], lines


def html(plan: Shown) -> str:
    def tr(tag: str, cells: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>\n"

    header, body, lines = _abridged(plan)
    shown = "".join(tr("td", row) for row in body)
    return (
        f'<table class="dataframe">\n<thead>{tr("th", header)}</thead>\n<tbody>{shown}</tbody>\n'
        f"</table>\n<p>{'<br>'.join(map(escape, lines))}</p>"
    )


def markdown(plan: Shown) -> str:
    """Return the same table for print, where HTML cannot be shown."""
    header, body, lines = _abridged(plan)
    rule = ["---"] * len(header)
    table = [f"| {' | '.join(row)} |" for row in (header, rule, *body)]
    escaped = [re.sub(r"([][<*_`$\\])", r"\\\1", line) for line in lines]
    return "\n".join([*table, "", *escaped])

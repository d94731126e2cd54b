"""A plan in words and rows, for a terminal and for a notebook."""

import re
from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING, NamedTuple

from ells._model.numbers import Array
from ells._model.schedule import Order, left_at_end, paid_orders, split

if TYPE_CHECKING:  # A plan shows itself in a notebook, so it imports this module.
    from ells._model.plan import Plan

_NOTEBOOK_ROWS = 30

_HEADINGS = (
    *("Place", "Arrives", "Quantity", "Packs", "Pay for", "Loads"),
    *("Covers", "Waste", "Left over", "Late", "Cost"),
)


class _Lot(NamedTuple):
    order: Order
    packs: int
    leftover: float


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


def rows(plan: "Plan", periods: Sequence[object], placed: Array | None = None) -> list[list[str]]:
    """Return a header and one row a lot. `placed` says when to order for each period, if early."""
    problem = plan.problem
    paid = split(problem, plan.orders, plan.deliveries, plan.stock).paid
    paid_left = left_at_end(problem, paid.stock)
    lots = []
    for lot in paid_orders(problem, *paid):
        lots.append(_Lot(lot, 0, float(paid_left.get((lot.arrives, problem.n), 0))))
    for lot in plan.schedule:
        t = lot.arrives - 1
        if placed is not None:
            lot = lot._replace(placed=placed.item(t))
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


def summary(plan: "Plan", notes: Sequence[str]) -> list[str]:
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
    return lines + [f"Note: {note}" for note in (plan.note, *notes) if note]


def _verdict(plan: "Plan") -> str:
    if plan.status == "optimal":
        return "Proved optimal."
    if plan.lower_bound is None:
        return "Feasible, but not proved optimal."
    return f"Not proved optimal, but no plan costs less than {figure(float(plan.lower_bound))}."


def _abridged(plan: "Plan") -> tuple[list[str], list[list[str]], list[str]]:
    """Return the header, the rows and the sentences that a notebook shows."""
    header, *body = rows(plan, range(1, plan.problem.n + 1))
    lines = summary(plan, plan.advice)
    if len(body) > _NOTEBOOK_ROWS:
        lines.insert(0, f"The first {_NOTEBOOK_ROWS} of {len(body):,} rows; see plan.schedule.")
    return header, body[:_NOTEBOOK_ROWS], lines


def html(plan: "Plan") -> str:
    def tr(tag: str, cells: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>\n"

    header, body, lines = _abridged(plan)
    shown = "".join(tr("td", row) for row in body)
    return (
        f'<table class="dataframe">\n<thead>{tr("th", header)}</thead>\n<tbody>{shown}</tbody>\n'
        f"</table>\n<p>{'<br>'.join(map(escape, lines))}</p>"
    )


def markdown(plan: "Plan") -> str:
    """Return the same table for print, where HTML cannot be shown."""
    header, body, lines = _abridged(plan)
    rule = ["---"] * len(header)
    table = [f"| {' | '.join(row)} |" for row in (header, rule, *body)]
    escaped = [re.sub(r"([][<*_`$\\])", r"\\\1", line) for line in lines]
    return "\n".join([*table, "", *escaped])

"""A plan in words and rows, for a terminal and for a notebook."""

import re
from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING

from ells._model.numbers import Array
from ells._model.schedule import Order, left_at_end, paid_orders, split

if TYPE_CHECKING:  # A plan shows itself in a notebook, so it imports this module.
    from ells._model.plan import Plan

_NOTEBOOK_ROWS = 30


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


def columns(
    plan: "Plan", periods: Sequence[object], placed: Array | None = None
) -> dict[str, list[str]]:
    """Return each lot's cell by heading. `placed` says when to order for each period, if early."""
    problem, names = plan.problem, dict(enumerate(map(str, periods), 1))
    paid, _ = split(problem, plan.orders, plan.deliveries, plan.stock)
    lots = sorted([*paid_orders(problem, paid), *plan.schedule], key=lambda lot: lot.arrives)
    paid_left = left_at_end(problem, paid.stock)
    places, packs, left = [], [], []
    for lot in lots:
        if lot.placed:
            t = lot.arrives - 1
            places.append(names[lot.placed if placed is None else placed[t]])
            packs.append(plan.packs[t])
            left.append(plan.leftover[t])
        else:
            places.append("on its way" if lot.arrives > 0 else "in stock")
            packs.append(0)
            left.append(paid_left.get((lot.arrives, problem.n), 0))
    table = {
        "Place": places,
        "Arrives": [names.get(lot.arrives, f"age {-lot.arrives}") for lot in lots],
        "Quantity": [_amount(lot.quantity) for lot in lots],
        "Packs": [str(count or "-") for count in packs],
        "Pay for": [_amount(lot.paid_for) for lot in lots],
        "Loads": [str(lot.loads or "-") for lot in lots],
        "Covers": [_covers(lot, names) for lot in lots],
        "Waste": [_amount(lot.waste) for lot in lots],
        "Left over": [_amount(float(units)) for units in left],
        "Late": [_amount(lot.late) for lot in lots],
        "Cost": [_amount(lot.cost) for lot in lots],
    }
    is_needed = {
        "Packs": problem.pack is not None,
        "Pay for": any(lot.paid_for != lot.quantity for lot in lots),
        "Loads": table["Loads"] != table["Packs"],
        "Left over": any(left),
    }
    return {heading: cells for heading, cells in table.items() if is_needed.get(heading, True)}


def _amount(value: float) -> str:
    return figure(value) if value else "-"


def _covers(lot: Order, names: dict[int, str]) -> str:
    if lot.covers_from == lot.covers_to:
        return names.get(lot.covers_to, "nothing")
    return f"{names[lot.covers_from]} to {names[lot.covers_to]}"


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


def _abridged(plan: "Plan") -> tuple[list[str], list[tuple[str, ...]], list[str]]:
    """Return the header, the rows and the sentences that a notebook shows."""
    table = columns(plan, range(1, plan.problem.n + 1))
    body = list(zip(*table.values(), strict=True))
    lines = summary(plan, plan.advice)
    if len(body) > _NOTEBOOK_ROWS:
        lines.insert(0, f"The first {_NOTEBOOK_ROWS} of {len(body):,} rows; see plan.schedule.")
    return list(table), body[:_NOTEBOOK_ROWS], lines


def html(plan: "Plan") -> str:
    def tr(tag: str, cells: Sequence[str]) -> str:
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

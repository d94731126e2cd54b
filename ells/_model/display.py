"""A plan in words and rows, for a terminal and for a notebook."""

import re
from collections.abc import Sequence
from html import escape
from itertools import compress
from typing import TYPE_CHECKING

from ells._model import schedule

if TYPE_CHECKING:
    from ells._model.plan import Plan

_NOTEBOOK_ROWS = 30


def figure(value: float) -> str:
    """Return a number to two places, or to three digits if it is small.

    >>> figure(1234.5), figure(1 / 3), figure(0)
    ('1,234.50', '0.333', '0.00')
    """
    if 0 < value < 1 and round(value, 2) != round(value, 12):
        return f"{value:#.3g}"
    return f"{value:,.2f}" if value < 1e15 else f"{value:.6g}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def rows(plan: "Plan", periods: Sequence[object]) -> list[list[str]]:
    """Return a header and one row a lot. `periods` names the periods."""
    lots = [*schedule.paid_lots(plan), *plan.schedule]
    table = [
        ["Place", "Arrives", "Quantity", "Pay for", "Loads", "Covers", "Waste", "Late", "Cost"]
    ]
    for lot in lots:
        if lot.arrives > 0:
            placed = str(periods[lot.placed - 1]) if lot.placed else "on its way"
            when = [placed, str(periods[lot.arrives - 1])]
        else:
            when = ["in stock", f"age {-lot.arrives}"]
        ends = dict.fromkeys((lot.covers_from, lot.covers_to))
        covers = " to ".join(str(periods[t - 1]) for t in ends) if lot.covers_to else "nothing"
        amounts = (lot.quantity, lot.paid_for, lot.waste, lot.late, lot.cost)
        quantity, paid_for, *rest = (figure(value) if value else "-" for value in amounts)
        table.append([*when, quantity, paid_for, str(lot.loads or "-"), covers, *rest])
    needed = {
        "Pay for": any(lot.paid_for != lot.quantity for lot in lots),
        "Loads": any(lot.loads for lot in lots),
    }
    shown = [needed.get(heading, True) for heading in table[0]]
    return [list(compress(row, shown)) for row in table]


def summary(plan: "Plan") -> list[str]:
    """Return sentences on the cost by kind, on the units, and on what is proved."""
    kinds = zip(("purchase", "holding", "backlog"), plan.costs, strict=True)
    costs = " + ".join(f"{kind} {figure(float(cost))}" for kind, cost in kinds)
    units = {
        "demanded": plan.problem.demand,
        f"in {counted(len(plan.schedule), 'order')}": plan.orders,
        "wasted": plan.waste,
        "late": plan.late,
        **({"paid for but not needed": plan.surplus} if plan.surplus.any() else {}),
    }
    amounts = ", ".join(f"{figure(float(values.sum()))} {what}" for what, values in units.items())
    lines = [f"Cost {figure(float(plan.cost))} = {costs}.", f"Units: {amounts}.", _verdict(plan)]
    return [*lines, f"Note: {plan.note}"] if plan.note else lines


def _verdict(plan: "Plan") -> str:
    if plan.status == "optimal":
        return "Proved optimal."
    if plan.lower_bound is None:
        return "Feasible, but not proved optimal."
    return f"Not proved optimal, but no plan costs less than {figure(float(plan.lower_bound))}."


def _abridged(plan: "Plan") -> tuple[list[str], list[list[str]], list[str]]:
    """Return the header, the rows and the sentences that a notebook shows."""
    header, *body = rows(plan, range(1, plan.problem.n + 1))
    lines = summary(plan)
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
    table = (f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *body))
    return "\n".join([*table, "", *(re.sub(r"([][<*_`$\\])", r"\\\1", line) for line in lines)])

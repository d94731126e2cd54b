"""Which of several columns is the likeliest to hold demand, and how to ask about it."""

from ells_planner.doubts import Answer
from ells_planner.layout import figures
from ells_planner.layout.header import Table
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import some

_MOST_RANKED = 200


def headed(table: Table, columns: list[int]) -> list[int]:
    return [c for c in columns if vocabulary.speaks_of_demand(table.heading(c))]


def surest(table: Table, columns: list[int]) -> int | None:
    """Return the column headed 'demand', or else the one quantity that has no rival."""
    headings = {c: table.heading(c) for c in columns}
    exact = [c for c in columns if vocabulary.key(str(headings[c])) == "demand"]
    if len(exact) == 1:
        return exact[0]
    goods = [c for c in columns if not vocabulary.may_be_money(headings[c])]
    rivals = [c for c in goods if vocabulary.role(headings[c]) == "demand"] or goods
    if len(rivals) == 1 and vocabulary.mentions_quantity(headings[rivals[0]]):
        return rivals[0]
    return None


def ranked(table: Table, columns: list[int]) -> list[int]:
    """Put the likeliest demand first: by heading, then whole numbers before money."""

    def promise(c: int) -> tuple[bool, bool, bool]:
        heading = table.heading(c)
        is_money = vocabulary.may_be_money(heading) and "sales" not in vocabulary.word(heading)
        says_so = vocabulary.speaks_of_demand(heading) and not is_money
        return vocabulary.mentions_quantity(heading), says_so, not figures.have_fractions(table, c)

    return sorted(columns[:_MOST_RANKED], key=promise, reverse=True)


def question(table: Table, best: int, others: list[int]) -> str:
    if not others:
        return f"{table.cite(best)} may be money; give --demand-column if it is the demand"
    cells = some([table.cite(c) for c in others])
    return f"the demand may be under {table.cite(best)}, or under {cells}; give --demand-column"


def answer(table: Table, *columns: int) -> Answer:
    return {"demand_column": tuple(map(table.flag_name, columns))}

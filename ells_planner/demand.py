"""A demand file, for programs. The command reads one the same way."""

from collections.abc import Sequence
from typing import Literal

from ells._model import checks
from ells_planner import trials
from ells_planner.layout.names import name_key
from ells_planner.layout.reading import Demand
from ells_planner.notes import Answer, note
from ells_planner.reading_options import Options
from ells_planner.sheets.text import FilePath, naming

__all__ = ["Demand", "name_key", "read_demand"]


def read_demand(
    path: FilePath,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header_row: int | None = None,
    date_column: str | None = None,
    item_column: str | Sequence[str] | None = None,
    demand_column: str | Sequence[str] | None = None,
    where: str | Sequence[str] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    empty: Literal["zero"] | None = None,
    as_zero: str | Sequence[str] | None = None,
    missing: Literal["zero", "skip"] | None = None,
    repeated: Literal["sum"] | None = None,
    returns: Literal["net", "skip"] | None = None,
    totals: Literal["skip", "keep"] | None = None,
    in_order: bool = False,
    count_rows: bool = False,
) -> Demand:
    """Open a demand file (CSV, TSV or xlsx) as ``ells plan`` does.

    Each keyword is a reading flag of the command: ``--date-order dmy`` is ``date_order="dmy"``.
    What the command prints as a note is a warning here.

    Parameters
    ----------
    path
        A table with a column an item, a row an item, or the columns item, date and demand.
    sheet, encoding, delimiter, header_row
        Where the table is, and how its text is written.
    date_column, item_column, demand_column
        The column with each role, by heading or letter. Several columns of items are joined
        with " / ", and several columns of demand are several items.
    where
        The rows to keep, as ``"status=Shipped"`` or a list of such conditions.
    decimal, date_order, empty, as_zero, missing, repeated, returns, totals, in_order, count_rows
        What to make of cells and rows that can be read in two ways.

    Raises
    ------
    InputError
        A cell is bad or ambiguous. The message names each doubt, and the options that settle them.

    Examples
    --------
    >>> from importlib.resources import files
    >>> demand = read_demand(files("ells") / "data" / "restaurant.csv")
    >>> str(demand.periods[0]), demand.step, demand.items["fish"][:3].tolist()
    ('2013-10-04', 'day', [6.0, 8.0, 5.0])
    """
    keywords = {name: value for name, value in locals().items() if name != "path"}
    for name in ("item_column", "demand_column", "where", "as_zero"):
        keywords[name] = _texts(keywords[name], name)
    options = Options(**keywords)
    with naming(path):
        reading, fault = trials.read_and_try(path, options, _keywords)
        if fault:
            raise fault
    if reading.costs:
        note(f"the table's costs ({', '.join(reading.costs)}) are for `ells plan` only")
    return reading.demand


def _keywords(answers: Answer) -> str:
    return ", ".join(f"{key}={value!r}" for key, value in answers.items())


def _texts(given: str | Sequence[str] | None, keyword: str) -> tuple[str, ...]:
    if given is None:
        return ()
    names = tuple(given) if checks.is_list(given) else (given,)
    if not all(isinstance(name, str) for name in names):
        raise checks.refuse(keyword, "a text or a list of texts", given)
    return tuple(map(str, names))

"""A problem file: one item with its demand and costs."""

from ells._errors import InputError
from ells._model.problem import Problem
from ells_planner.sheets.json_toml import read_document
from ells_planner.sheets.text import FilePath, naming


def read_problem(path: FilePath, *, encoding: str | None = None) -> Problem:
    """Open a problem file, in JSON or TOML.

    Raises
    ------
    InputError
        The file cannot be read or holds a bad value. The message says where.

    Examples
    --------
    >>> from importlib.resources import files
    >>> read_problem(files("ells") / "data" / "problem.toml").shelf_life
    4
    """
    with naming(path):
        data = read_document(path, encoding)
        if isinstance(data, dict) and "deliveries" in data:
            raise InputError("this is a plan, not a problem; its problem is under 'problem'")
        return Problem.from_dict(data)

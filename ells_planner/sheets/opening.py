"""From a path to a grid, whatever the format."""

from ells_planner.reading_options import Options
from ells_planner.sheets.delimited import read_delimited
from ells_planner.sheets.grid import Grid
from ells_planner.sheets.text import FilePath, read_bytes

_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_table(path: FilePath, options: Options, purpose: str) -> Grid:
    """Open a table by its contents, whatever its ending. A sheet named `purpose` is preferred."""
    data = read_bytes(path)
    if data.startswith(_WORKBOOK):
        from ells_planner.sheets.workbook.values import read_sheet  # It needs compiled code.

        return read_sheet(data, options.sheet, purpose)
    return read_delimited(data, options, named_toml=str(path).lower().endswith(".toml"))

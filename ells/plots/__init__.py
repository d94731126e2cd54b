"""Figures, in one colour-blind safe style. Importing this loads Matplotlib."""

from ells._style import COLOURS
from ells.plots._flows import flows
from ells.plots._notebook import source, table
from ells.plots._overview import overview
from ells.plots._style import use_style

__all__ = ["COLOURS", "flows", "overview", "source", "table", "use_style"]

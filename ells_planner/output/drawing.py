"""Plans as a figure in a file."""

import math
import re
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

from ells._model.plan import Plan
from ells_planner.calendar.timeline import Label
from ells_planner.output import files, terminal

_MISSING_LETTER = re.compile(r"Glyph (\d+) .*missing")


def draw(path: Path, plans: Mapping[str, Plan], periods: Sequence[Label] | None) -> None:
    """Draw a panel an item, and say so if the font cannot write a name."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        _draw(path, plans, periods)
    found = [_MISSING_LETTER.match(str(warning.message)) for warning in caught]
    missing = {chr(int(match[1])) for match in found if match}
    if missing:
        names = [name for name in (*plans, *map(str, periods or ())) if missing & set(name)]
        terminal.tell(
            f"Note: the plot's font lacks letters of {', '.join(map(repr, names[:12]))}, and draws "
            "boxes for them. Name a font that has them as font.family in a matplotlibrc file."
        )


def _draw(path: Path, plans: Mapping[str, Plan], periods: Sequence[Label] | None) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    from ells._style import STYLE
    from ells.plots import overview

    down = math.ceil(len(plans) / 3)
    across = math.ceil(len(plans) / down)
    with matplotlib.rc_context(STYLE):
        page = Figure(figsize=(8 * across, 6.4 * down))
        panels = page.subfigures(down, across, squeeze=False).flat
        for (name, plan), panel in zip(plans.items(), panels, strict=False):
            overview(plan, panel, periods=periods, title=terminal.printable(name))
        with files.atomic(path) as draft:
            page.savefig(draft, format=path.suffix.lower()[1:])

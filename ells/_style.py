"""The one look of every figure."""

from types import MappingProxyType
from typing import Any

from cycler import cycler

COLOURS = MappingProxyType(
    {
        "blue": "#0072B2",
        "orange": "#E69F00",
        "green": "#009E73",
        "red": "#D55E00",
        "purple": "#CC79A7",
        "sky": "#56B4E9",
        "grey": "#6B6B6B",
    }
)
"""Six colours of Okabe and Ito's palette, and a grey."""

STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=list(COLOURS.values())),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "figure.constrained_layout.use": True,
    "figure.dpi": 120,
    "figure.figsize": (6.4, 3.2),
    "font.size": 10.5,
    "image.cmap": "cividis",
    "legend.frameon": False,
    "lines.linewidth": 2,
}

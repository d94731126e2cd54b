"""The book's style as Matplotlib's default."""

import matplotlib.pyplot as plt

from ells._style import STYLE


def use_style() -> None:
    """Make the book's style Matplotlib's default for the rest of the program."""
    plt.close(plt.figure())  # A notebook's backend sets its own defaults as it starts.
    plt.rcParams.update(STYLE)

"""Tables and source listings for notebooks."""

import inspect
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ells._model.numbers import is_symbolic

_LONG_DOCSTRING = re.compile(r'("""[^\n"]*)\n.*?"""', flags=re.DOTALL)


@dataclass(frozen=True, repr=False)
class _Markdown:
    text: str

    def _repr_markdown_(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return self.text


def table(header: Sequence[str], rows: Iterable[Sequence[object]], digits: int = 4) -> _Markdown:
    """Return a table that a notebook shows as Markdown.

    Floats are rounded to `digits` places and SymPy expressions are typeset. Strings are taken
    as Markdown, so escape any that you did not write.

    >>> table(["plan", "cost"], [["A", 2 / 3]], digits=2)
    | plan | cost |
    | --- | --- |
    | A | 0.67 |
    """

    def text(value: Any) -> str:
        if is_symbolic(value):
            import sympy

            return f"${sympy.latex(value)}$"
        return f"{round(value, digits) + 0:.{digits}f}" if isinstance(value, float) else str(value)

    lines = [header, ["---"] * len(header), *rows]
    return _Markdown("\n".join(f"| {' | '.join(map(text, line))} |" for line in lines))


def source(*functions: Callable[..., object]) -> _Markdown:
    """Return the source of functions for a notebook to show, with docstrings cut to one line."""
    listings = []
    for function in functions:
        text = inspect.getsource(function)
        listings.append(_LONG_DOCSTRING.sub(r'\1"""', text, count=1))
    return _Markdown("```python\n" + "\n\n".join(listings) + "```")

"""Interpret the first calls of a process, for about as long as numba would keep them waiting.

Nobody knows beforehand how long a call will take. So Python counts the lines that it runs, and
the call that passes the allowance is stopped and undone, to be made again in compiled form.
Lines, unlike seconds, do not depend on how busy the machine is.
"""

import sys
from collections.abc import Callable, Iterator
from types import CodeType, FrameType
from typing import Any

import numpy as np

from ells_planner.jit.interpreter import interpret

LINES_TO_LOAD = 300_000
"""The allowance if the kernel is on disk. It takes under half as long as loading it would."""

LINES_TO_COMPILE = 4_000_000
"""The allowance if it is not. It covers `ells example`, and is well under half a compilation."""

LARGE = 2**22
"""A call whose arrays hold more bytes than this is compiled at once."""


class WarmUpOver(Exception):
    """The call is to be compiled. Its arguments are as they were."""


class WarmUp:
    """The allowance that all the kernels of a process share."""

    def __init__(self) -> None:
        self._watched: set[CodeType] = set()
        self._lines = 0
        self._is_over = False

    def watch(self, function: Callable[..., Any]) -> None:
        """Count the lines of this function. No other is ever stopped."""
        self._watched.add(function.__code__)

    def end(self) -> None:
        self._is_over = True

    def attempt(
        self,
        function: Callable[..., Any],
        arguments: tuple[Any, ...],
        is_on_disk: bool,
    ) -> Any:
        """Return what the kernel returns, or raise WarmUpOver."""
        arrays = list(_arrays(arguments))
        is_debugged = sys.gettrace() is not None  # Python has room for one tracer.
        if is_debugged or sum(array.nbytes for array in arrays) > LARGE:
            self.end()
        if self._is_over:
            raise WarmUpOver

        allowed = LINES_TO_LOAD if is_on_disk else LINES_TO_COMPILE

        def on_call(frame: FrameType, event: str, argument: Any) -> Any:
            return on_line if frame.f_code in self._watched else None

        def on_line(frame: FrameType, event: str, argument: Any) -> Any:
            self._lines += 1
            if self._lines > allowed:
                raise WarmUpOver
            return on_line

        saved = [(array, array.copy()) for array in arrays if array.flags.writeable]
        sys.settrace(on_call)
        try:
            return interpret(function, *arguments)
        except WarmUpOver:
            for array, copy in saved:
                array[...] = copy
            raise
        finally:
            sys.settrace(None)


def _arrays(value: Any) -> Iterator[np.ndarray]:
    if isinstance(value, np.ndarray):
        yield value
    elif isinstance(value, tuple):
        for part in value:
            yield from _arrays(part)

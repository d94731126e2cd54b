"""The decorators, and the choice of how each call of a kernel runs."""

import importlib.util
import os
import threading
import warnings
from collections.abc import Callable
from functools import cached_property, partial, wraps
from typing import Any

from ells_planner.jit import cache
from ells_planner.jit.interpreter import interpret
from ells_planner.jit.stopwatch import STOPWATCH
from ells_planner.jit.warm_up import WarmUp, WarmUpOver

Function = Callable[..., Any]

CAN_COMPILE = (
    os.environ.get("NUMBA_DISABLE_JIT", "0") in ("", "0")
    and importlib.util.find_spec("numba") is not None
)

_WARM_UP = WarmUp()
_LOCK = threading.Lock()
_undeclared: list[tuple[Function, Function, bool]] = []
"""What numba has yet to be told: a name that kernels call, its body, and whether to inline it."""


def kernel(function: Function) -> Function:
    """Mark a function that Python calls, with arguments by position."""
    runner = _Runner(function)

    @wraps(function)
    def run(*arguments: Any) -> Any:
        return runner.run(arguments)

    _mark(run, function, is_inline=False)
    return run


def routine(function: Function) -> Function:
    """Mark a function that only kernels call."""
    _mark(function, function, is_inline=False)
    return function


def inline(function: Function) -> Function:
    """Mark a small function that is compiled into each of its callers."""
    _mark(function, function, is_inline=True)
    return function


def skip_warm_up() -> None:
    """Compile every kernel from here on. Call this ahead of much work, or of a benchmark."""
    _WARM_UP.end()


def _mark(name: Function, body: Function, is_inline: bool) -> None:
    _WARM_UP.watch(body)
    _undeclared.append((name, body, is_inline))


class _Runner:
    """The calls of one kernel."""

    def __init__(self, function: Function) -> None:
        self._function = function
        self._compiled: Function | None = None
        # numba names its files after this.
        function.__qualname__ += f"_{cache.fingerprint()}"

    def run(self, arguments: tuple[Any, ...]) -> Any:
        if self._compiled is not None:
            return self._compiled(*arguments)
        if not CAN_COMPILE:
            return interpret(self._function, *arguments)
        with STOPWATCH.paused():
            try:
                return _WARM_UP.attempt(self._function, arguments, self._is_on_disk)
            except WarmUpOver:
                compiled = self._compiled = self._prepare()
        return compiled(*arguments)

    @cached_property
    def _is_on_disk(self) -> bool:
        return cache.seems_kept(self._function)

    def _prepare(self) -> Function:
        try:
            from ells_planner.jit import compiler
        except ImportError as error:  # numba refuses a NumPy that is newer than itself.
            warnings.warn(f"solving slowly, without numba: {error}", stacklevel=1)
            return partial(interpret, self._function)
        with _LOCK:
            while _undeclared:
                compiler.declare(*_undeclared.pop())
        return compiler.compile_kernel(self._function)

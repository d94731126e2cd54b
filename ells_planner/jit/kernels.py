"""The decorators, and the choice of how each call of a kernel runs."""

import importlib.util
import math
import os
import threading
import time
import warnings
from collections.abc import Callable
from functools import cached_property, partial, wraps
from typing import Any

from ells_planner.jit import cache
from ells_planner.jit.interpreter import interpret
from ells_planner.jit.stopwatch import STOPWATCH, getting_ready

Function = Callable[..., Any]

_CAN_COMPILE = (
    os.environ.get("NUMBA_DISABLE_JIT", "0") in ("", "0")
    and importlib.util.find_spec("numba") is not None
)

_BEFORE_LOADING, _BEFORE_COMPILING = 0.2, 3.0
"""The seconds of the warm-up, for a kernel that is on disk and for one that is not."""

_warm_up = 0.0
"""The processor's seconds that have gone into interpreting kernels."""

_LOCK = threading.Lock()
_undeclared: list[tuple[Function, Function, bool]] = []
"""What numba has yet to be told: a name that kernels call, its body, and whether to inline it."""


def kernel(function: Function) -> Function:
    """Mark a function that Python calls, with arguments by position."""
    runner = _Runner(function)

    @wraps(function)
    def run(*arguments: Any) -> Any:
        return runner.run(arguments)

    _undeclared.append((run, function, False))
    return run


def routine(function: Function) -> Function:
    """Mark a function that only kernels call."""
    _undeclared.append((function, function, False))
    return function


def inline(function: Function) -> Function:
    """Mark a small function that is compiled into each of its callers."""
    _undeclared.append((function, function, True))
    return function


def steps() -> int:
    """Return the steps that take a kernel some milliseconds: more if it is compiled."""
    return 5_000


_undeclared.append((steps, lambda: 2_000_000, True))


def skip_warm_up() -> None:
    """Compile every kernel from here on. Call this ahead of much work, or of a benchmark."""
    global _warm_up
    _warm_up = math.inf


class _Runner:
    """The calls of one kernel."""

    def __init__(self, function: Function) -> None:
        self._function = function
        self._compiled: Function | None = None
        # numba names its files after this.
        function.__qualname__ += f"_{cache.fingerprint()}"

    def run(self, arguments: tuple[Any, ...]) -> Any:
        global _warm_up
        if not _CAN_COMPILE:
            return interpret(self._function, *arguments)
        if _warm_up < self._allowance:
            began = time.thread_time()
            with STOPWATCH.paused():
                result = interpret(self._function, *arguments)
            _warm_up += time.thread_time() - began
            return result
        if self._compiled is None:
            with getting_ready():
                self._compiled = self._prepare()
        return self._compiled(*arguments)

    @cached_property
    def _allowance(self) -> float:
        return _BEFORE_LOADING if cache.seems_kept(self._function) else _BEFORE_COMPILING

    def _prepare(self) -> Function:
        try:
            from ells_planner.jit import compiler
        except Exception as error:  # Such as a NumPy that is too new, or a library that is missing.
            warnings.warn(f"solving slowly, without numba: {error}", stacklevel=1)
            return partial(interpret, self._function)
        with _LOCK:
            while _undeclared:
                compiler.declare(*_undeclared.pop())
        return compiler.compile_kernel(self._function)

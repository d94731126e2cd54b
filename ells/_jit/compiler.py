"""Compile kernels with numba, and keep the result on disk. Importing this loads numba."""

from collections.abc import Callable
from typing import Any

import numba
from numba.core.options import DefaultOptions
from numba.extending import overload

from ells._jit.stopwatch import STOPWATCH

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
if hasattr(DefaultOptions, "_nrt"):
    _OPTIONS["_nrt"] = False  # Counting references to arrays would double the time of a kernel.


def declare(name: Callable[..., Any], body: Callable[..., Any], inline: bool) -> None:
    """Have compiled code that calls `name` run `body`."""
    options: Any = {**_OPTIONS, "no_cpython_wrapper": True, "forceinline": inline}
    overload(name, jit_options=options, strict=False)(lambda *types, **named: body)


def compile_kernel(function: Callable[..., Any], fingerprint: str) -> Callable[..., Any]:
    """Return the function as one that is loaded or compiled when it meets new types."""
    function.__qualname__ += f"_{fingerprint}"  # numba names its files after this.
    try:
        dispatcher = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # Neither the package nor the user's cache directory can be written.
        dispatcher = numba.njit(**_OPTIONS)(function)
    dispatcher.compile = STOPWATCH.paused()(dispatcher.compile)
    return dispatcher

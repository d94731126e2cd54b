"""Kernels: loops over arrays that numba compiles when they are first called.

A kernel sees arrays and numbers, allocates nothing and releases the GIL.
"""

import hashlib
import importlib.util
import os
import threading
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Any

from ells._jit.stopwatch import STOPWATCH

Function = Callable[..., Any]

CAN_COMPILE = (
    os.environ.get("NUMBA_DISABLE_JIT", "0") in ("", "0")
    and importlib.util.find_spec("numba") is not None
)

_LOCK = threading.Lock()
_undeclared: list[tuple[Function, Function, bool]] = []


def monotonic() -> float:
    """Return the seconds on a clock that leaves out the time of getting kernels ready."""
    return STOPWATCH.read()


@cache
def _fingerprint() -> str:
    """Digest the packages that hold kernels.

    numba notices a change to a kernel's own file, but not to a function or a constant that it
    takes from another. A name that holds this digest makes it notice both.
    """
    root = Path(__file__).parents[1]
    digest = hashlib.sha256()
    for package in ("_jit", "_model", "_solvers"):
        for file in sorted((root / package).rglob("*.py")):
            digest.update(file.read_bytes())
    return digest.hexdigest()[:12]


def kernel(function: Function) -> Function:
    """Mark a function that Python calls."""
    fingerprint = _fingerprint()
    compiled = None

    @wraps(function)
    def run(*arguments: Any) -> Any:
        nonlocal compiled
        if compiled is None:
            with STOPWATCH.paused(), _LOCK:
                from ells._jit import compiler

                while _undeclared:
                    compiler.declare(*_undeclared.pop())
                compiled = compiled or compiler.compile_kernel(function, fingerprint)
        return compiled(*arguments)

    run.overloads = True  # type: ignore[attr-defined]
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

"""How kernels are compiled. Importing this loads numba, so do it only when one must run.

A kernel sees arrays and numbers, allocates nothing and releases the GIL.
"""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core.options import DefaultOptions

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
if hasattr(DefaultOptions, "_nrt"):
    _OPTIONS["_nrt"] = False  # Counting references to arrays would double the time of a kernel.
_INTERNAL = {**_OPTIONS, "no_cpython_wrapper": True}

_SHARED = (
    "_jit",
    "_model/tariffs",
    *(f"_solvers/{m}" for m in ("envelope", "limits", "tables", "window")),
)
"""The modules whose functions or constants are compiled into the kernels of another."""


def _fingerprint() -> str:
    """Digest the shared modules.

    numba notices a change to a kernel's own file, but not to a function or a constant that it
    takes from another. A name that holds this digest makes it notice both.
    """
    root = Path(__file__).parent
    files = (root / f"{name}.py" for name in _SHARED)
    return hashlib.sha256(b"".join(f.read_bytes() for f in files if f.is_file())).hexdigest()[:12]


_FINGERPRINT = _fingerprint()


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that Python calls, and keep the result on disk if any place allows."""
    function.__qualname__ += f"_{_FINGERPRINT}"
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # Neither the package nor the user's cache directory can be written.
        return numba.njit(**_OPTIONS)(function)


def routine(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that only kernels call."""
    return numba.njit(**_INTERNAL)(function)


def inline(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a small function into each of its callers."""
    return numba.njit(forceinline=True, **_INTERNAL)(function)

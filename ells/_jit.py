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


def _fingerprint() -> str:
    """Digest the sources that kernels are built from.

    numba notices a change to a kernel's own file, but not to a function or a constant that it
    takes from another. A name that holds this digest makes it notice both.
    """
    root = Path(__file__).parent
    files = sorted([*root.glob("_solvers/*.py"), root / "_model/tariffs.py", root / "_jit.py"])
    sources = (path.read_bytes() for path in files if path.is_file())
    used = (text for text in sources if b"_jit" in text or b"ROUNDING" in text)
    return hashlib.sha256(b"".join(used)).hexdigest()[:12]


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

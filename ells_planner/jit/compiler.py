"""Compile kernels with numba, and keep the result on disk. Importing this loads numba."""

import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba
from numba.core import event
from numba.core.options import DefaultOptions
from numba.extending import overload

from ells_planner.jit.cache import KernelFiles
from ells_planner.jit.interpreter import interpret
from ells_planner.jit.stopwatch import getting_ready

Function = Callable[..., Any]

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
if hasattr(DefaultOptions, "_nrt"):
    _OPTIONS["_nrt"] = False  # Counting references to arrays would double the time of a kernel.


def declare(name: Function, body: Function, is_inline: bool) -> None:
    """Have compiled code that calls `name` run `body`."""
    options: Any = {**_OPTIONS, "no_cpython_wrapper": True, "forceinline": is_inline}
    overload(name, jit_options=options, strict=False)(lambda *types, **named: body)


def compile_kernel(function: Function) -> Function:
    """Return the function as one that is loaded or compiled whenever it meets new types."""
    dispatcher, files = _dispatcher(function)
    if dispatcher is None:
        return partial(interpret, function)
    load_or_compile = dispatcher.compile

    def prepare(types: tuple[Any, ...]) -> Any:
        notice = _Notice()
        with getting_ready(), event.install_listener("numba:compile", notice):
            try:
                code = load_or_compile(types)
            except OSError:
                if types not in dispatcher.signatures:
                    raise
                code = load_or_compile(types)  # It was compiled, and only saving it failed.
            if notice.has_compiled and files is not None:
                files.seal()
        return code

    dispatcher.compile = prepare
    return dispatcher


def _dispatcher(function: Function) -> tuple[Any, KernelFiles | None]:
    """Return numba's form of the function, and its files if there is a sound place for them."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return None, None
    try:
        dispatcher: Any = numba.njit(cache=True, **_OPTIONS)(function)
        files = KernelFiles(Path(dispatcher.stats.cache_path), function)
        files.adopt_installed()
        files.discard_damaged()
    except (RuntimeError, OSError):  # No folder can be written, or a damaged file stays.
        return numba.njit(**_OPTIONS)(function), None
    return dispatcher, files


class _Notice(event.Listener):
    """Hears when numba finds nothing to load, and starts to compile."""

    has_compiled = False

    def on_start(self, event: event.Event) -> None:
        self.has_compiled = True
        _announce()

    def on_end(self, event: event.Event) -> None:
        pass


@cache  # Once a process.
def _announce() -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        print("Compiling the solver. This takes some seconds, the first time.", file=sys.stderr)

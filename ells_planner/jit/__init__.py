"""Kernels: loops over arrays that run as plain Python until compiling them pays.

The rule: a process interprets its kernels for 0.2 s if they are on disk and for 3 s if they are
not, and runs them compiled from then on.

A kernel sees arrays, numbers and tuples of them, and allocates nothing. It reads a row's fields
as attributes, and calls only functions marked here. A long one returns after `steps()` steps, to
be called again. Both ways of running it give the same bits.

- `interpreter` also runs it where there is no numba, or under ``NUMBA_DISABLE_JIT=1``.
- `compiler` hands it to numba, and `cache` guards the files that numba keeps.
- `stopwatch` leaves this warm-up and the compiler out of every time limit.
"""

from ells_planner.jit.kernels import inline, kernel, routine, skip_warm_up, steps
from ells_planner.jit.stopwatch import monotonic

__all__ = ["inline", "kernel", "monotonic", "routine", "skip_warm_up", "steps"]

"""Kernels: loops over arrays that run as plain Python until compiling them pays.

A kernel sees arrays, numbers and tuples of them, and allocates nothing. It reads a row's fields
as attributes, and calls only functions marked here. Both ways of running it give the same bits.

- `interpreter` runs it where there is no numba, or under ``NUMBA_DISABLE_JIT=1``.
- `warm_up` runs the first calls of a process in that way too, so a small problem never waits.
- `compiler` takes over from then on, and `cache` guards the files that it keeps.
- `stopwatch` leaves the warm-up and the compiler out of every time limit.
"""

from ells_planner.jit.kernels import CAN_COMPILE, inline, kernel, routine, skip_warm_up
from ells_planner.jit.stopwatch import monotonic

__all__ = ["CAN_COMPILE", "inline", "kernel", "monotonic", "routine", "skip_warm_up"]

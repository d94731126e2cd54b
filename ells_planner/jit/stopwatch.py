"""The time that a solver's limit is measured in. It stands still while a kernel gets ready."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class Stopwatch:
    """A monotonic clock that stands still for as long as any thread is inside :meth:`paused`."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._pauses = 0
        self._paused_at = 0.0
        self._lost = 0.0

    def read(self) -> float:
        with self._lock:
            if self._pauses:
                return self._paused_at - self._lost
            return time.monotonic() - self._lost

    @contextmanager
    def paused(self) -> Iterator[None]:
        with self._lock:
            if not self._pauses:
                self._paused_at = time.monotonic()
            self._pauses += 1
        try:
            yield
        finally:
            with self._lock:
                self._pauses -= 1
                if not self._pauses:
                    self._lost += time.monotonic() - self._paused_at


STOPWATCH = Stopwatch()


def monotonic() -> float:
    """Return the seconds on a clock that leaves out the time of getting kernels ready."""
    return STOPWATCH.read()


@contextmanager
def getting_ready() -> Iterator[None]:
    """Stop the clock, and keep one Ctrl-C until the end: numba that is half loaded stays broken."""
    usual, is_pressed = signal.getsignal(signal.SIGINT), False
    can_keep = callable(usual) and threading.current_thread() is threading.main_thread()

    def keep(*details: object) -> None:
        nonlocal is_pressed
        is_pressed = True
        signal.signal(signal.SIGINT, usual)

    if can_keep:
        signal.signal(signal.SIGINT, keep)
    try:
        with STOPWATCH.paused():
            yield
    finally:
        if can_keep:
            signal.signal(signal.SIGINT, usual)
        if is_pressed:
            signal.raise_signal(signal.SIGINT)

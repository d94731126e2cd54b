"""Share out tasks among processes, and outlive any of them.

Each worker has a pipe of its own. In the standard library's pools they share one, so a death ends
the whole pool or leaves it waiting for ever, and nobody knows which task was to blame.
"""

import os
import signal
import sys
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from ells._errors import InfeasibleError, InputError, SolverError
from ells._model import checks
from ells_planner.batch.cores import cores
from ells_planner.notes import note

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

Task = TypeVar("Task")
Returned = TypeVar("Returned")

FAILURES = (InputError, InfeasibleError, SolverError)

_MOST_WORKERS = {"win32": 61, "emscripten": 1}.get(sys.platform, 1024)
_HEAD_START = 0.3
_LARGEST_CHUNK = 50
_DIED = "its process was killed or crashed twice; if memory ran out, try fewer jobs"
_UNGUARDED = 'a script has to call solve_many under `if __name__ == "__main__":`'


class _CannotStartError(Exception):
    """A worker did not get as far as taking a task."""


def in_parallel(
    work: Callable[[Task], Returned], tasks: Sequence[Task], jobs: int | None
) -> Iterator[tuple[int, Returned | Exception]]:
    """Yield each task's index, as it is done, with what `work` returned, or why it could not.

    The first task runs here, so that the solver is compiled once, not once a worker. Unless `jobs`
    is given, so do the next for a moment, as a small batch is done before a worker could start.
    """
    alone_until = time.monotonic()
    if jobs is None:
        jobs = cores()
        alone_until += _HEAD_START
    jobs = min(checks.whole(jobs, "jobs", least=1), _MOST_WORKERS)
    left = set(range(len(tasks)))
    for k, task in enumerate(tasks):
        yield k, attempt(work, task)
        left.remove(k)
        if time.monotonic() >= alone_until:
            break
    if min(jobs, len(left)) > 1:
        try:
            for k, value in _in_workers(work, tasks, sorted(left), jobs):
                left.remove(k)
                yield k, value
        except _CannotStartError as error:
            note(f"a worker process could not start, so this one does the work: {error}")
    for k in sorted(left):
        yield k, attempt(work, tasks[k])


def _in_workers(
    work: Callable[[Task], Returned], tasks: Sequence[Task], indices: list[int], jobs: int
) -> Iterator[tuple[int, Returned | Exception]]:
    """Hand out chunks of tasks. Those of a worker that dies get a second try, one by one."""
    from multiprocessing.connection import wait

    size = min(_LARGEST_CHUNK, 1 + len(indices) // (16 * jobs))
    waiting = deque(indices[start : start + size] for start in range(0, len(indices), size))
    tried_again: set[int] = set()
    workers: dict[Any, _Worker] = {}
    try:
        while waiting or workers:
            while len(workers) < min(jobs, len(waiting)):
                worker = _Worker()
                workers[worker.pipe] = worker
            for pipe in wait(list(workers)):
                worker = workers[pipe]
                values = worker.receive()
                if values is not None:
                    yield from zip(worker.chunk, values, strict=True)
                elif worker.chunk[0] in tried_again:
                    yield worker.chunk[0], SolverError(_DIED)
                else:
                    tried_again.update(worker.chunk)
                    waiting.extend([k] for k in worker.chunk)
                if values is not None and waiting:
                    worker.send(waiting.popleft(), work, tasks)
                else:
                    workers.pop(pipe).stop()
    finally:
        for worker in workers.values():
            worker.stop()


class _Worker:
    """A process, the pipe to it, and the indices of the tasks that it holds."""

    def __init__(self) -> None:
        import multiprocessing

        if multiprocessing.current_process().daemon:
            raise _CannotStartError("this process is a worker itself")
        highspy = sys.modules.get("highspy")
        if highspy:
            highspy.Highs.resetGlobalScheduler(True)  # A forked worker would wait on its threads.
        self.chunk: list[int] = []
        try:
            self.pipe, theirs = multiprocessing.Pipe()
            with theirs:
                self._process = multiprocessing.Process(target=_serve, args=(theirs,), daemon=True)
                self._process.start()
        except OSError as error:
            raise _CannotStartError(str(error)) from None

    def send(self, chunk: list[int], work: Callable[[Task], Any], tasks: Sequence[Task]) -> None:
        self.chunk = chunk
        try:
            self.pipe.send((work, [tasks[k] for k in chunk]))
        except OSError:
            self._process.kill()  # It is dead or dying, as the next `receive` finds.

    def receive(self) -> list[Any] | None:
        """Return the values of the chunk, or None if the process has died."""
        try:
            answer = self.pipe.recv()
        except (EOFError, OSError):
            if self.chunk:
                return None
            self._process.join()
            if self._process.exitcode == 1:  # It ran the script again, and met this call.
                raise _CannotStartError(_UNGUARDED) from None
            raise _CannotStartError(f"it ended with status {self._process.exitcode}") from None
        if isinstance(answer, Exception):
            raise answer
        return answer

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _serve(pipe: "Connection") -> None:
    """Be a worker: report ready with no values, then answer each chunk."""
    _follow_parent()
    answer: object = []
    while True:
        try:
            pipe.send(answer)
            work, tasks = pipe.recv()
        except (EOFError, OSError):
            return
        try:
            answer = [attempt(work, task) for task in tasks]
        except Exception as error:
            error.add_note(traceback.format_exc())
            answer = error


def attempt(work: Callable[[Task], Returned], task: Task) -> Returned | Exception:
    try:
        return work(task)
    except FAILURES as error:
        return error
    except MemoryError:
        return SolverError("out of memory")


def _follow_parent() -> None:
    """Make a worker end at once on Ctrl-C, even in compiled code, and when its parent ends."""
    import multiprocessing

    def watch() -> None:
        parent = multiprocessing.parent_process()
        if parent:
            parent.join()
            os._exit(1)

    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=watch, daemon=True).start()

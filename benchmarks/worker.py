"""A process that times one revision of ells. It answers each line of JSON with another."""

import json
import math
import subprocess
import sys
import time
import tracemalloc
from pathlib import Path
from typing import Any, NamedTuple

from revision import environment


class Run(NamedTuple):
    seconds: float
    cost: float
    lower_bound: float
    """It is 0 if the plan has none."""
    is_optimal: bool
    megabytes: float
    """The peak that `tracemalloc` sees, if that was asked for."""


class Worker:
    def __init__(self, root: Path) -> None:
        self.root = root
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(
            [sys.executable, __file__], stdin=pipe, stdout=pipe, text=True, env=environment(root)
        )

    def solve(self, problem: dict[str, Any], budget: float = 0, **options: Any) -> Run:
        """Return the best of as many runs as begin within `budget` seconds, and one at least."""
        return self._ask({"problem": problem, "options": options, "budget": budget, "trace": False})

    def trace(self, problem: dict[str, Any], **options: Any) -> Run:
        return self._ask({"problem": problem, "options": options, "budget": 0, "trace": True})

    def close(self) -> None:
        self._process.communicate()

    def _ask(self, request: dict[str, Any]) -> Run:
        assert self._process.stdin and self._process.stdout
        print(json.dumps(request), file=self._process.stdin, flush=True)
        answer = self._process.stdout.readline()
        if not answer:
            sys.exit(f"The process for {self.root} has stopped.")
        return Run(*json.loads(answer))


def serve() -> None:
    import ells
    import ells_planner.jit

    if hasattr(ells_planner.jit, "skip_warm_up"):  # noqa: SLF001
        ells_planner.jit.skip_warm_up()  # noqa: SLF001
    for line in sys.stdin:
        request = json.loads(line)
        problem = ells.Problem.from_dict(request["problem"])
        if request["trace"]:
            tracemalloc.start()
        best, end = math.inf, time.perf_counter() + request["budget"]
        while best == math.inf or time.perf_counter() < end:
            start = time.perf_counter()
            try:
                plan = ells.solve(problem, **request["options"])
                result = plan.cost, plan.lower_bound or 0, plan.status == "optimal"
            except ells.SolverError:
                result = math.inf, 0, False
            best = min(best, time.perf_counter() - start)
        megabytes = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        print(json.dumps([best, *result, megabytes]), flush=True)


if __name__ == "__main__":
    serve()

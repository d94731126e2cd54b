"""Two other solvers of Wagner and Whitin's model. Each returns its seconds and the least cost."""

import json
import os
import subprocess
import sys
import time
import venv
from pathlib import Path

STOCKPYL = "stockpyl==1.0.2"
SETUP, HOLDING = 120.0, 0.1


def plain_python(demand: list[float]) -> tuple[float, float]:
    """Run the DP with the planning horizon, and read back the periods that order."""
    began = time.perf_counter()
    setup, holding, cost, last, horizon = SETUP, HOLDING, [0.0], [], 0
    for t in range(len(demand)):
        best, start, later, held = cost[t], t, 0.0, 0.0
        for j in range(t - 1, horizon - 1, -1):
            later += demand[j + 1]
            held += later
            option = cost[j] + holding * held
            if option < best:
                best, start = option, j
        cost.append(best + setup)
        last.append(start)
        horizon = start
    orders = [last[-1]]
    while orders[-1]:
        orders.append(last[orders[-1] - 1])
    return time.perf_counter() - began, cost[-1]


def stockpyl(demand: list[float]) -> tuple[float, float]:
    """It pins an old Sphinx, so it gets an environment of its own."""
    home = Path(__file__).parents[1] / "_build" / STOCKPYL.replace("==", "-")
    interpreter = home / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not (home / "ready").exists():
        venv.create(home, with_pip=True, clear=True)
        install = [interpreter, "-m", "pip", "install", "--quiet", STOCKPYL]
        subprocess.run(install, check=True, stdout=sys.stderr)
        (home / "ready").touch()
    script = f"""
import time
from stockpyl.wagner_whitin import wagner_whitin
wagner_whitin(3, 1, 1, [1, 1, 1])
start = time.perf_counter()
cost = wagner_whitin({len(demand)}, {HOLDING}, {SETUP}, {demand})[1]
print([time.perf_counter() - start, float(cost)])
"""
    seconds, cost = json.loads(subprocess.check_output([interpreter, "-c", script]))
    return seconds, cost

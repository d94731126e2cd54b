"""Worker processes: who runs what, and what is kept when one dies."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from ells import SolverError, solve
from ells_planner.batch import cores
from ells_planner.batch.workers import in_parallel


def process_of(_):
    return os.getpid()


def die_of_three(problem, **how):
    if problem.demand[0] == 3:
        os._exit(9)
    return solve(problem, **how)


def square_or_die(k):
    if k in (7, 150):
        os._exit(9)
    return k * k


def die_once(task):
    k, marker = task
    if k == 5 and not marker.exists():
        marker.touch()
        os.kill(os.getpid(), signal.SIGTERM)
    return k


def run_out(k):
    if k == 2:
        raise MemoryError
    return k


def test_work_after_the_first_task_is_done_by_other_processes():
    processes = dict(in_parallel(process_of, range(6), 2))
    assert processes.pop(0) == os.getpid() and os.getpid() not in processes.values()
    assert len(processes) == 5


def test_a_task_that_kills_its_worker_loses_no_other():
    outcomes = dict(in_parallel(square_or_die, range(200), 2))
    for k in (7, 150):
        error = outcomes.pop(k)
        assert isinstance(error, SolverError) and "killed" in str(error)
    assert outcomes == {k: k * k for k in range(200) if k not in (7, 150)}


def test_a_worker_killed_by_chance_loses_nothing(tmp_path):
    marker = tmp_path / "died"
    outcomes = dict(in_parallel(die_once, [(k, marker) for k in range(100)], 2))
    assert marker.exists() and outcomes == {k: k for k in range(100)}


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_task_that_runs_out_of_memory_loses_no_other(jobs):
    outcomes = dict(in_parallel(run_out, range(4), jobs))
    assert str(outcomes.pop(2)) == "out of memory" and outcomes == {0: 0, 1: 1, 3: 3}


def test_a_fault_in_a_worker_is_raised_here():
    with pytest.raises(ValueError, match="invalid literal"):
        list(in_parallel(int, ["1", "2", "three", "4"], 2))


def test_the_command_writes_the_items_of_the_workers_that_live(write, run, monkeypatch):
    multiprocessing = pytest.importorskip("multiprocessing")
    if multiprocessing.get_start_method() != "fork":
        pytest.skip("only a forked worker has the fault that this test puts in")
    write("a,b,c,d\n1,2,3,4\n")
    monkeypatch.setattr("ells_planner.command.flags.solve", die_of_three)
    assert "item 'c'" in run("plan demand.csv --setup 1 -j 2 -o out.csv", 3).stderr
    assert [row[0] for row in Path("out.csv").read_text().splitlines()[1:]] == ["a", "b", "d"]


def test_a_script_with_no_guard_is_told_so_and_gets_its_plans(write):
    script = """
import multiprocessing, ells
multiprocessing.set_start_method("spawn", force=True)
problems = {k: ells.Problem([k], ells.Tariff(unit=1)) for k in (1, 2, 3)}
print([plan.cost for plan in ells.solve_many(problems, jobs=2).values()])
"""
    done = subprocess.run([sys.executable, write(script, "s.py")], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "[1.0, 2.0, 3.0]\n")
    assert 'solve_many under `if __name__ == "__main__":`' in done.stderr
    assert "memory" not in done.stderr


@pytest.mark.parametrize(
    ("own", "files", "expected"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/", {"cpu.max": "20000 100000"}, 1),
        ("0::/", {"cpu.max": "max 100000"}, 64),
        ("0::/a/b", {"a/cpu.max": "300000 100000", "a/b/cpu.max": "max 100000"}, 3),
        ("3:cpu,cpuacct:/x", {"cpu/cpu.cfs_quota_us": "400", "cpu/cpu.cfs_period_us": "100"}, 4),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, 64),
        ("", {}, 64),
    ],
)
def test_a_container_s_quota_limits_the_cores(tmp_path, monkeypatch, own, files, expected):
    for name, text in {"own": own, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(cores, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(cores, "_GROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert cores.cores() == expected

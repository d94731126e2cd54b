"""Kernels give one answer however they run, and no state of the cache stops them."""

import os
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import pytest

import ells
from ells_planner.jit.stopwatch import Stopwatch

TOY = """
import numpy as np
from ells_planner.jit import inline, kernel, steps

@inline
def twice(x):
    return 2 * x

@kernel
def add(rows, times):
    for _ in range(times):
        rows[0].size += twice(1)
    return rows[0].size

@kernel
def divide(x, y):
    return x / y

@kernel
def pace():
    return steps()

def run(times):
    return add(np.zeros(1, [("size", "i8")]), times)
"""
COMPILED = "from ells_planner import jit; jit.skip_warm_up()\n"
TICKING = "import itertools, time; time.thread_time = itertools.count().__next__\n"
"""Every interpreted call takes a second."""
WITHOUT_NUMBA = "import sys; sys.modules['numba'] = None\n"
REPORT = "\nimport sys; print('numba' in sys.modules)"
NOTICE = "Compiling the solver"


@pytest.fixture
def python(tmp_path):
    """Run code in a new process that can import `toy` and `answers`, and return its words."""
    (tmp_path / "toy.py").write_text(TOY)
    path = [tmp_path, Path(__file__).parent, Path(ells.__file__).parents[1]]
    base = {key: value for key, value in os.environ.items() if not key.startswith("NUMBA_")}
    base["PYTHONPATH"] = os.pathsep.join(map(str, path))

    def run(*code, stderr=subprocess.PIPE, **environment):
        command = [sys.executable, "-c", "".join(map(textwrap.dedent, code))]
        done = subprocess.run(
            command, env=base | environment, stdout=subprocess.PIPE, stderr=stderr, text=True
        )
        assert (done.returncode, done.stderr or "") == (0, "")
        return done.stdout.splitlines()

    return run


def cached(folder, suffix):
    return sorted(folder.glob(f"__pycache__/*{suffix}"))


def test_every_way_of_running_gives_the_same_bits(python):
    solve = "import answers; answers.main()"
    *compiled, last = python(COMPILED, solve)
    assert last == "numba"
    assert len(compiled) > 100
    assert python(WITHOUT_NUMBA, solve) == [*compiled, "no numba"]
    assert python(solve, NUMBA_DISABLE_JIT="1") == [*compiled, "no numba"]
    changing_over = TICKING.replace("count()", "count(step=0.003)")
    assert python(changing_over, solve) == [*compiled, "numba"]


def test_small_problems_do_not_load_numba_on_a_first_run(python, tmp_path):
    readme = """
        import ells
        tariff = ells.Tariff(setup=40, all_units=[(0, 3), (150, 2.5), (300, 2.1)])
        plan = ells.solve(ells.Problem([80, 95, 0, 120], tariff, holding=0.1, loss=0.02))
        print(plan.status, round(plan.cost, 2))
    """
    assert python(readme, REPORT) == ["optimal 726.5", "False"]
    example = f"""
        import os, runpy, sys
        os.chdir({str(tmp_path)!r})
        for words in ("example", "plan demand.csv --costs costs.toml"):
            sys.argv[1:] = words.split()
            try:
                runpy.run_module("ells", run_name="__main__")
            except SystemExit as stop:
                assert not stop.code
    """
    with open(tmp_path / "notes", "w") as notes:
        *printed, loaded = python(example, REPORT, stderr=notes, NUMBA_CACHE_DIR=str(tmp_path))
    assert "Total cost" in "\n".join(printed)
    assert loaded == "False"


def test_a_kernel_is_compiled_once_the_warm_up_is_spent(python, tmp_path):
    assert python(TICKING, "import toy; print(toy.run(3), toy.run(3))", REPORT) == ["6 6", "False"]
    assert python(TICKING, "import toy; print({toy.run(3) for _ in range(5)})") == ["{6}"]
    assert cached(tmp_path, ".nbc")
    assert python(TICKING, "import toy; print(toy.run(3), toy.run(3))", REPORT) == ["6 6", "True"]


def test_a_compiled_kernel_takes_more_steps_a_call(python):
    code = "import toy; print(toy.pace())"
    assert int(python(COMPILED, code)[0]) > 100 * int(python(code)[0])


def test_one_lot_with_very_many_blocks_is_not_interpreted(python):
    code = """
        import ells
        from ells_planner.jit import kernels
        problem = ells.Problem([3, 9, 2], ells.Tariff(unit=3, minimum=7), holding=0.1, backlog=0.1)
        kernels._BEFORE_LOADING = kernels._BEFORE_COMPILING = 1e9
        ells.solve(problem, "consecutive", pieces=1000)
    """
    assert python(code, REPORT) == ["True"]


@pytest.mark.parametrize("start", ["", COMPILED, WITHOUT_NUMBA])
def test_division_by_zero_is_infinite(python, start):
    assert python(start, "import toy; print(repr(toy.divide(1.0, 0.0)))") == ["inf"]


@pytest.mark.parametrize("error", ["ImportError", "OSError", "RuntimeError"])
def test_a_numba_that_will_not_load_costs_only_time(python, tmp_path, error):
    (tmp_path / "numba.py").write_text(f"raise {error}('no library')")
    code = """
        import toy, warnings
        with warnings.catch_warnings(record=True) as notes:
            print(toy.run(3), notes[0].message)
    """
    assert python(COMPILED, code) == ["6 solving slowly, without numba: no library"]


@pytest.mark.parametrize("module", ["numba.core.registry", "numba.np.arraymath"])
def test_ctrl_c_while_numba_loads_stops_that_call_alone(python, module):
    code = f"""
        import signal, sys, toy

        def press(event, details):
            if event == "import" and details[0] == {module!r}:
                signal.raise_signal(signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.addaudithook(press)
        try:
            toy.run(3)
        except KeyboardInterrupt:
            print("stopped")
        print(toy.run(10**9), signal.getsignal(signal.SIGINT).__name__)
    """
    assert python(COMPILED, code) == ["stopped", f"{2 * 10**9} default_int_handler"]


def test_getting_ready_is_off_the_clock(python):
    code = """
        import sys, time, toy
        from ells_planner import jit
        time.monotonic = lambda: len(sys.modules)  # Time passes as modules load.
        wall, clock = time.monotonic(), jit.monotonic()
        toy.run(3)
        print((jit.monotonic() - clock) / (time.monotonic() - wall) < 0.1)
    """
    assert python(COMPILED, code) == ["True"]


def test_the_stopwatch_counts_overlapping_pauses_once(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    watch = Stopwatch()
    now[0] = 1
    with watch.paused():
        now[0] = 3
        with watch.paused():
            now[0] = 7
        assert watch.read() == 1
    now[0] = 9
    assert watch.read() == 3


def flip_the_middle(data):
    middle = len(data) // 2
    return data[:middle] + bytes(255 - byte for byte in data[middle:-200]) + data[-200:]


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [(".nbi", lambda data: b""), (".nbc", lambda data: data[:99]), (".nbc", flip_the_middle)],
)
def test_a_damaged_file_is_replaced(python, tmp_path, suffix, damage):
    code = COMPILED, "import toy; print(toy.run(3))"
    python(*code)
    (file,) = cached(tmp_path, suffix)
    damaged = damage(file.read_bytes())
    file.write_bytes(damaged)
    assert python(*code) == ["6"]
    assert file.read_bytes() != damaged
    written = file.stat().st_mtime_ns
    assert python(*code) == ["6"]
    assert file.stat().st_mtime_ns == written


def test_a_file_that_cannot_be_replaced_is_left_alone(python, tmp_path):
    code = COMPILED, "import toy; print(toy.run(3))"
    python(*code)
    (file,) = cached(tmp_path, ".nbi")
    file.unlink()
    file.mkdir()
    assert python(*code) == ["6"]


@pytest.mark.parametrize("room", [0, 3000])
def test_a_full_disk_costs_only_the_cache(python, tmp_path, room):
    pytest.importorskip("resource")
    full = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))\n"
    code = COMPILED, "import toy; print(toy.run(3))"
    assert python(full, *code, PYTHONDONTWRITEBYTECODE="1") == ["6"]
    assert not cached(tmp_path, ".nbc")
    assert python(*code) == ["6"]
    assert cached(tmp_path, ".nbc")


def test_a_terminal_is_told_of_compiling_and_not_of_loading(python):
    pty = pytest.importorskip("pty")
    code = COMPILED, "import sys, toy; toy.run(3); toy.divide(1, 2); print('.', file=sys.stderr)"
    for notices in (1, 0):
        screen, terminal = pty.openpty()
        python(*code, stderr=terminal)
        assert os.read(screen, 1000).decode().count(NOTICE) == notices
        os.close(screen)
        os.close(terminal)


def test_a_package_that_cannot_be_written_is_cached_at_home_or_nowhere(python, tmp_path):
    (tmp_path / "__pycache__").touch()  # A file in its place stops even a superuser.
    code = COMPILED, "import toy; print(toy.run(3))"
    for home in (tmp_path / "toy.py/nowhere", tmp_path / "home"):
        assert python(*code, HOME=str(home), XDG_CACHE_HOME=str(home)) == ["6"]
    (file,) = home.rglob("*.nbc")
    written = file.stat().st_mtime_ns
    assert python(*code, HOME=str(home), XDG_CACHE_HOME=str(home)) == ["6"]
    assert file.stat().st_mtime_ns == written
    twice = TICKING, "import toy; toy.run(3); toy.run(3)", REPORT
    assert python(*twice, HOME=str(home), XDG_CACHE_HOME=str(home)) == ["True"]


def test_what_was_compiled_before_a_package_became_read_only_is_used(python, tmp_path):
    python(COMPILED, "import toy; toy.run(3)")
    code = """
        from numba.core import caching, event

        def refuse(self):
            raise PermissionError

        locator = getattr(caching, 'InTreeCacheLocator', None) or caching._InTreeCacheLocator
        locator.ensure_cache_path = refuse
        import toy
        with event.install_recorder("numba:compile") as compiles:
            print(toy.run(3), len(compiles.buffer))
    """
    home = str(tmp_path / "home")
    assert python(COMPILED, code, HOME=home, XDG_CACHE_HOME=home) == ["6 0"]

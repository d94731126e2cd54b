"""Two editions of a small book, for tests of what a reader meets when one follows the other."""

import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import nbformat
from ells_book import lite

ROOT = Path(__file__).parents[2]
SOURCES = ["LICENSE", "Makefile", "README.md", "pyproject.toml", "requirements.txt"]
A_DAY = 86_400


class Editions:
    """The notebook `changed`, ells and the front page differ between "first" and "second"."""

    def __init__(self, project):
        self.project = project
        self.site = project / "_build/html"
        for name in ("ells", "ells_planner", "book/_tools"):
            shutil.copytree(ROOT / name, project / name, ignore=shutil.ignore_patterns("*.nb?"))
        for name in SOURCES:
            shutil.copy(ROOT / name, project)
        (ROOT / "_build/wheels").mkdir(parents=True, exist_ok=True)
        (project / "_build").mkdir()
        (project / "_build/wheels").symlink_to(ROOT / "_build/wheels")
        self._write_notebook("same", "print('the same in both')")
        self._build("first")
        self._build("second")
        # Unless told otherwise, a browser keeps a file the longer the older it is.
        for path in (project / "first").rglob("*"):
            os.utime(path, (time.time() - A_DAY,) * 2)

    def _write_notebook(self, name, code):
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
        nbformat.write(notebook, self.project / f"book/{name}.ipynb")

    def _build(self, name):
        self._write_notebook("changed", f"import ells\nprint('{name} notebook,', ells.EDITION)")
        for package in ("ells", "ells_planner"):
            with (self.project / package / "__init__.py").open("a") as file:
                file.write(f"EDITION = '{name} wheel'\n")
        lite.build(self.project, self.project / name / "lite", self._pyodide())
        (self.project / name / "index.html").write_text(f"<p>{name} page</p>")

    def _pyodide(self):
        """Without BOOK_PYODIDE the site gets an empty copy, so that no kernel starts."""
        if os.environ.get("BOOK_PYODIDE"):
            return lite.local_pyodide()
        (self.project / "empty").mkdir(exist_ok=True)
        return self.project / "empty"

    def publish(self, name):
        self.site.unlink(missing_ok=True)
        self.site.symlink_to(self.project / name)

    @contextmanager
    def make_serve(self):
        """Run `make serve` on a free port, and give the address that it prints."""
        command = ["make", "--silent", "--no-print-directory", "serve"]
        command += ["PORT=0", f"PYTHON={sys.executable}"]
        with subprocess.Popen(
            command, cwd=self.project, stdout=subprocess.PIPE, text=True, process_group=0
        ) as make:
            try:
                yield re.search(r"http://127\.0\.0\.1:\d+", make.stdout.readline())[0]
            finally:
                os.killpg(make.pid, signal.SIGTERM)

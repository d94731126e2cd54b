"""Run the notebooks side by side, and hand each to Sphinx with its new outputs."""

import os
import tempfile
import time
from multiprocessing.pool import AsyncResult, ThreadPool
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import ConfigError
from sphinx.util import logging
from traitlets.config import Config

logger = logging.getLogger(__name__)
FAILURES = (CellExecutionError, CellTimeoutError, DeadKernelError)

_runs: dict[str, AsyncResult] = {}


def run(path: Path) -> nbformat.NotebookNode:
    """Return a notebook with the outputs of one run in a new kernel."""
    notebook = nbformat.read(path, as_version=4)
    start = time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        config = Config()
        if os.name == "posix":  # Kernels that start together can pick the same TCP port.
            config.KernelManager.transport = "ipc"
            config.KernelManager.ip = f"{folder}/kernel"
        NotebookClient(
            notebook,
            config=config,
            kernel_name="python3",
            timeout=600,
            record_timing=False,
            coalesce_streams=True,
            resources={"metadata": {"path": path.parent}},
        ).execute()
    print(f"ran {path.parent.name}/{path.name} in {time.monotonic() - start:.0f} s", flush=True)
    return notebook


def workers() -> ThreadPool:
    """Return a thread for each core, to wait on a kernel. Ctrl-C ends them all."""
    if hasattr(os, "sched_getaffinity"):
        return ThreadPool(len(os.sched_getaffinity(0)))
    return ThreadPool(os.cpu_count())


def chosen_pages(app: Sphinx, env: BuildEnvironment, *changes: set[str]) -> set[str]:
    """Return the pages to read again. Sphinx cannot see that a notebook depends on ells."""
    names = os.environ.get("BOOK_PAGES", "").split()
    if not names:
        return env.found_docs
    pages = set()
    for name in names:
        page = env.path2doc(str(Path(name).resolve()))
        if page not in env.found_docs:
            raise ConfigError(f"{name} is not a page of _toc.yml")
        pages.add(page)
    return pages


def start_runs(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    if os.environ.get("BOOK_STORED_OUTPUTS"):
        return
    pool = workers()
    # The studies in notebooks/ take longest. Run last, one would leave the other cores idle.
    pages.sort(reverse=True)
    for page in sorted(chosen_pages(app, env), reverse=True):
        path = Path(env.doc2path(page))
        if path.suffix == ".ipynb":
            _runs[page] = pool.apply_async(run, [path])
    pool.close()
    pages.sort(key=lambda page: page in _runs)  # Read the others in the meantime.


def use_new_outputs(app: Sphinx, page: str, source: list[str]) -> None:
    if page not in _runs:
        return
    try:
        source[0] = nbformat.writes(_runs.pop(page).get())
    except FAILURES as error:
        logger.warning(f"the notebook failed: {error}", location=page)


def setup(app: Sphinx) -> None:
    app.connect("env-get-outdated", chosen_pages)
    app.connect("env-before-read-docs", start_runs)
    app.connect("source-read", use_new_outputs)

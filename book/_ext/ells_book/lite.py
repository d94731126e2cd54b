"""JupyterLite in the site's folder ``lite``, and a link to it from each notebook's page."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from multiprocessing.pool import ThreadPool
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from jupyterlite_pyodide_kernel.constants import PYODIDE_CDN_URL, PYODIDE_KERNEL_PLUGIN_ID
from sphinx.application import Sphinx
from sphinx.errors import ConfigError, ExtensionError
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.osutil import relative_uri

from ells_book import wheels
from ells_book.claims import notebooks

HELP = "book/reference/running"
KERNEL = {"display_name": "Python (Pyodide)", "language": "python", "name": "python"}
NOTE = (
    "**Choose Run → Run All Cells.** Python runs in this tab, and takes a little while to start. "
    "You can then change any cell, and run it again with Shift+Enter. "
    "Three dots stand for folded code: click them to see it."
)
SETTINGS = {
    "@jupyterlab/docmanager-extension:plugin": {"defaultViewers": {"markdown": "Markdown Preview"}},
    "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
}
SCRIPTS = Path(__file__).with_name("browser")
"""Our extension of JupyterLite: plugin.js runs in the page, and kernel.js starts Python."""


def local_pyodide() -> Path | None:
    """Return the copy of Pyodide to serve, or None to use its public distribution."""
    name = os.environ.get("BOOK_PYODIDE")
    if name in (None, "", "public"):
        return None
    folder = Path(name).expanduser().resolve()
    if not (folder / "pyodide.mjs").is_file():
        raise ConfigError(f"BOOK_PYODIDE: expected a folder that holds pyodide.mjs, got {name}")
    return folder


def for_the_browser(path: Path) -> str:
    """Return a notebook without its outputs, folded as on its page, that says how to run it."""
    notebook = nbformat.read(path, as_version=4)
    notebook.metadata.kernelspec = KERNEL
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
        tags = cell.metadata.get("tags", [])
        if "hide-input" in tags or "hide-cell" in tags:
            cell.metadata.jupyter = {"source_hidden": True}
    # The page tells by this whether a reader's saved copy was made from the same cells.
    notebook.metadata.ells_edition = digest(cell.source.encode() for cell in notebook.cells)
    notebook.cells.insert(0, nbformat.v4.new_markdown_cell(NOTE, id="how-to-run"))
    return nbformat.writes(notebook)


def gather_files(root: Path, folder: Path) -> None:
    """Write the notebooks, and the pages that they link to, as JupyterLite will list them."""
    for path in [*notebooks(root), *root.glob("book/**/*.md")]:
        target = folder / path.relative_to(root)
        target.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".ipynb":
            target.write_text(for_the_browser(path), "utf-8")
        else:
            shutil.copyfile(path, target)


def digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:12]


def describe_edition(source: Path, served: dict[str, Path], pyodide: Path | None) -> dict[str, Any]:
    """Return what kernel.js reads each time that it starts Python."""
    files = sorted(path for path in source.rglob("*") if path.is_file())
    packages = [*wheels.FROM_PYODIDE, *served]
    return {
        "name": digest(path.read_bytes() for path in files),
        "pyodide": "pyodide/pyodide.mjs" if pyodide else f"{PYODIDE_CDN_URL}/pyodide.mjs",
        "wheels": {name: path.relative_to(source).as_posix() for name, path in served.items()},
        "atStart": wheels.AT_START,
        "onImport": [name for name in packages if name not in wheels.AT_START],
    }


def configuration(edition: str) -> dict[str, Any]:
    # The kernel would install these itself, one by one. kernel.js sees to those that it needs.
    seen_to = ["comm", "ipykernel", "ipython", "jedi", "micropip", "piplite", "pyodide-kernel"]
    kernel = {
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"packages": seen_to},
        "pyodideUrl": "./extensions/ells/kernel.js",
    }
    return {
        "appName": "ells",
        "contentsStorageName": "ells",
        "ellsEdition": edition,
        # Forget open tabs, or each chapter would start the kernels of all before it again.
        "enableMemoryStorage": True,
        "workspacesStorageDrivers": ["memoryStorageDriver"],
        "exposeAppInBrowser": True,
        "federated_extensions": [{"name": "ells", "load": "entry.js", "extension": "./plugin"}],
        "litePluginSettings": {PYODIDE_KERNEL_PLUGIN_ID: kernel},
        "settingsOverrides": SETTINGS,
    }


def build(root: Path, target: Path, pyodide: Path | None) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch)
        gather_files(root, source / "files")
        edition = describe_edition(source, wheels.gather(root, source / "wheels"), pyodide)
        config = {"jupyter-config-data": configuration(edition["name"])}
        (source / "jupyter-lite.json").write_text(json.dumps(config), "utf-8")

        shutil.rmtree(target, ignore_errors=True)
        command = [sys.executable, "-m", "jupyterlite_core", "build", f"--output-dir={target}"]
        command += ["--apps=lab", "--no-sourcemaps", "--no-unused-shared-packages"]
        done = subprocess.run(command, cwd=source, capture_output=True, text=True)
        if done.returncode:
            raise ExtensionError(f"JupyterLite did not build:\n{done.stdout}{done.stderr}")
        shutil.copytree(source / "wheels", target / "wheels")
    shutil.copytree(SCRIPTS, target / "extensions/ells")
    (target / "edition.json").write_text(json.dumps(edition), "utf-8")
    if pyodide:
        shutil.copytree(pyodide, target / "pyodide")


def start_building(app: Sphinx) -> None:
    """Build JupyterLite while Sphinx makes the pages."""
    if app.builder.format != "html":
        return
    target = Path(app.outdir, "lite")
    pool = ThreadPool(1)
    work = pool.apply_async(build, [Path(app.srcdir), target, local_pyodide()])
    pool.close()

    def finish(app: Sphinx, error: Exception | None) -> None:
        if error is None:
            work.get()

    app.connect("build-finished", finish)


class AddLink(SphinxPostTransform):
    default_priority = 400
    formats = ("html",)

    def run(self, **kwargs: Any) -> None:
        source = Path(self.document["source"])
        title = self.document.next_node(nodes.title)
        if source.suffix != ".ipynb" or title is None:
            return
        path = source.relative_to(self.env.srcdir).as_posix()
        lab = relative_uri(path, "lite/lab/index.html")
        link = nodes.reference("", "Run in your browser", refuri=f"{lab}?path={path}")
        link["classes"].append("run")
        more = nodes.reference("", "How it works", refuri=relative_uri(path, f"{HELP}.html"))
        line = nodes.paragraph("", "", link, nodes.Text(" "), more, classes=["run-in-browser"])
        title.parent.insert(title.parent.index(title) + 1, line)


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", start_building)
    app.add_post_transform(AddLink)

"""The packages that a notebook needs in the browser, and where each of them comes from."""

import hashlib
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder
from jupyterlite_pyodide_kernel.constants import PYODIDE_KERNEL_NPM_NAME, PYODIDE_PYTHON_VERSION
from packaging.requirements import Requirement
from sphinx.errors import ExtensionError

FROM_PYODIDE = ["click", "highspy", "matplotlib", "numpy", "rich", "sympy"]
"""The dependencies that Pyodide's distribution supplies. The site serves the others."""

KERNEL = ["ipykernel", "piplite", "pyodide_kernel"]
"""The wheels that come with JupyterLite's kernel."""

AT_START = [*KERNEL, "comm", "ipython", "micropip", "ells", "matplotlib", "numpy"]
"""What every chapter needs. Any other package is fetched when it is first imported."""

PLATFORM = "pyemscripten_2026_0_wasm32"
"""The tag of compiled wheels for the Pyodide that jupyterlite-pyodide-kernel names."""


def build_ells(root: Path, folder: Path) -> None:
    """Build a wheel for each of the two packages, so that a chapter can do without the planner."""
    for package in ("ells", "ells_planner"):
        config = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))
        config["project"]["name"] = package
        config["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"] = [package]
        builder = WheelBuilder(str(root), config=config)
        list(builder.build(directory=str(folder), versions=["standard"]))


def kernel_wheels() -> list[Path]:
    folder = Path(sys.prefix, "share/jupyter/labextensions", PYODIDE_KERNEL_NPM_NAME, "static/pypi")
    return [wheel for name in KERNEL for wheel in folder.glob(f"{name}-*.whl")]


def served_dependencies(root: Path) -> list[str]:
    project = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"]
    browser = {"sys_platform": "emscripten", "platform_machine": "wasm32"}
    names = ["comm"]  # The kernel would fetch it from PyPI.
    for need in map(Requirement, project["dependencies"]):
        is_needed = need.marker is None or need.marker.evaluate(browser)
        if is_needed and need.name not in FROM_PYODIDE:
            names.append(need.name)
    return names


def download_dependencies(root: Path) -> list[Path]:
    """Return wheels of the pinned versions. They are fetched once, into _build/wheels."""
    pins = root / "requirements.txt"
    options = [f"--platform={PLATFORM}", f"--python-version={PYODIDE_PYTHON_VERSION}"]
    options += ["--only-binary=:all:", *served_dependencies(root)]
    key = hashlib.sha256(pins.read_bytes() + " ".join(options).encode()).hexdigest()[:12]
    folder = root / "_build/wheels" / key
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            draft = Path(scratch, key)
            pip = [sys.executable, "-m", "pip", "download", "--constraint", pins, "--dest", draft]
            done = subprocess.run([*pip, *options], capture_output=True, text=True)
            if done.returncode:
                raise ExtensionError(f"pip could not fetch the browser's packages:\n{done.stderr}")
            if not folder.exists():  # Another build may have been quicker.
                draft.rename(folder)
    return sorted(folder.glob("*.whl"))


def gather(root: Path, folder: Path) -> dict[str, Path]:
    """Put the wheels that the site serves in a folder, and return them by the name to import.

    A wheel's path holds its digest, so that no cache can give an older one in its place.
    """
    served = {}
    with tempfile.TemporaryDirectory() as scratch:
        build_ells(root, Path(scratch))
        for wheel in [*Path(scratch).iterdir(), *kernel_wheels(), *download_dependencies(root)]:
            target = folder / hashlib.sha256(wheel.read_bytes()).hexdigest()[:12] / wheel.name
            target.parent.mkdir(parents=True)
            served[wheel.name.split("-")[0].lower()] = shutil.copyfile(wheel, target)
    return served

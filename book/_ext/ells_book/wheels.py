"""The packages that a notebook needs in the browser, and where each of them comes from."""

import hashlib
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder
from jupyterlite_pyodide_kernel.constants import PYODIDE_PYTHON_VERSION
from packaging.requirements import Requirement
from sphinx.errors import ExtensionError

FROM_PYODIDE = ["click", "highspy", "matplotlib", "numpy", "rich", "sympy"]
"""The dependencies that Pyodide's distribution supplies. The site serves the others."""

PLATFORM = "pyemscripten_2026_0_wasm32"
"""The tag of compiled wheels for the Pyodide that jupyterlite-pyodide-kernel names."""


def build_ells(root: Path, folder: Path) -> Path:
    (wheel,) = WheelBuilder(str(root)).build(directory=str(folder), versions=["standard"])
    return Path(wheel)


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

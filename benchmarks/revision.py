"""Another revision of ells, to run side by side with the working copy."""

import io
import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
RELEASE = "1130bf7"


def export(revision: str, folder: Path) -> Path:
    """Write a git revision's package into the folder, and return the folder."""
    command = ["git", "archive", "--format=zip", revision, "ells"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True)
    if done.returncode:
        sys.exit(f"Cannot export {revision}: {done.stderr.decode().strip()}")
    zipfile.ZipFile(io.BytesIO(done.stdout)).extractall(folder)
    return folder


def environment(root: Path) -> dict[str, str]:
    """Return the environment in which Python imports the package under `root`."""
    return {**os.environ, "PYTHONPATH": str(root)}

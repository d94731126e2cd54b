"""Keep numba from loading a file that is out of date or damaged.

numba trusts its files: an empty one stops every later run, and a changed byte of machine code can
crash one. So each file gets a seal, a digest of its bytes, and is deleted if the two differ.
"""

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path


@cache
def fingerprint() -> str:
    """Digest the sources that can reach a kernel.

    numba notices a change to a kernel's own file, but not to a function or a constant that it
    takes from another. A name that holds this digest makes it notice both.
    """
    planner = Path(__file__).parents[1]
    folders = [planner / "jit", planner / "solvers", planner.parent / "ells" / "_model"]
    files = sorted(file for folder in folders for file in folder.rglob("[!.]*.py"))
    return hashlib.sha256(b"".join(map(_digest, files))).hexdigest()[:12]


def seems_kept(kernel: Callable[..., object]) -> bool:
    """Look for a kernel in numba's usual places, without importing it. A miss only costs time."""
    source = Path(kernel.__code__.co_filename)
    index = f"{source.stem}.{kernel.__qualname__}-*.nbi"
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    if chosen:
        return any(Path(chosen).glob(f"*/{index}"))
    return any(source.parent.glob(f"__pycache__/{index}"))


class KernelFiles:
    """The index and the compiled code that numba keeps for one kernel."""

    def __init__(self, folder: Path, module: str, name: str) -> None:
        self._folder = folder
        self._pattern = f"{module}.{name}-*.nb[ic]"

    def seal(self) -> None:
        """Vouch for files that have just been written. If the disk is full, nothing does."""
        with suppress(OSError):
            for file in self._folder.glob(self._pattern):
                _seal_of(file).write_bytes(_digest(file))

    def discard_damaged(self) -> None:
        """Delete each file that its seal does not vouch for, or raise OSError."""
        for file in self._folder.glob(self._pattern):
            if not _is_sound(file):
                file.unlink(missing_ok=True)


def _is_sound(file: Path) -> bool:
    try:
        return _seal_of(file).read_bytes() == _digest(file)
    except OSError:
        return False


def _seal_of(file: Path) -> Path:
    return file.with_name(f"{file.name}.seal")


def _digest(file: Path) -> bytes:
    return hashlib.sha256(file.read_bytes()).digest()

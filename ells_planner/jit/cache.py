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
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    if not chosen and any(_beside(kernel).glob(_pattern(kernel))):
        return True
    places = [  # Where numba turns if it cannot write to the package: Linux, macOS and Windows.
        os.environ.get("XDG_CACHE_HOME", "~/.cache") + "/numba",
        "~/Library/Caches/numba",
        "~/AppData/Local/numba/Cache",
    ]
    folders = map(os.path.expanduser, [chosen] if chosen else places)
    return any(any(Path(folder).glob(f"*/{_pattern(kernel)}")) for folder in folders)


def _beside(kernel: Callable[..., object]) -> Path:
    return Path(kernel.__code__.co_filename).parent / "__pycache__"


def _pattern(kernel: Callable[..., object]) -> str:
    return f"{Path(kernel.__code__.co_filename).stem}.{kernel.__qualname__}-*.nb[ic]"


class KernelFiles:
    """The index and the compiled code that numba keeps for one kernel."""

    def __init__(self, folder: Path, kernel: Callable[..., object]) -> None:
        self._folder, self._installed, self._pattern = folder, _beside(kernel), _pattern(kernel)

    def adopt_installed(self) -> None:
        """Copy what was compiled in the package before it became read-only. numba ignores that."""
        if "NUMBA_CACHE_DIR" in os.environ or any(self._folder.glob(self._pattern)):
            return
        with suppress(OSError):
            for file in self._installed.glob(self._pattern + "*"):
                (self._folder / file.name).write_bytes(file.read_bytes())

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

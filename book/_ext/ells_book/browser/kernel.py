"""Prepare Pyodide for the notebooks. kernel.js runs this before the kernel starts."""

import importlib
import io
import site
import sys
import types
import zipfile
import zlib
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader

import js
import pyodide_js
from pyodide.ffi import JsException


def download(address: str) -> bytes:
    """An import cannot await, so this blocks. The page goes on: the kernel has its own thread."""
    request = js.XMLHttpRequest.new()
    request.open("GET", address, False)
    request.responseType = "arraybuffer"
    try:
        request.send()
    except JsException:
        raise ImportError(f"Could not fetch {address}. Go online, and try again.") from None
    if request.status != 200:
        raise ImportError(
            f"Could not fetch {address} (status {request.status}). The book may have a new "
            "edition: choose Kernel → Restart Kernel, and run the cells again."
        )
    return request.response.to_bytes()


class FetchOnImport:
    """Install one of ells's packages when it is first imported.

    The kernel does that only for an import that stands in a cell. Other packages are left to it,
    or every library that looks for an optional one would fetch it.
    """

    def __init__(self, names: list[str], wheels: dict[str, str]) -> None:
        self.names = names
        self.wheels = wheels

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in self.names:
            return None
        if name in self.wheels:
            self.unpack(self.wheels[name])
        else:
            self.install_from_pyodide(name)
        return PathFinder.find_spec(name)

    def install_from_pyodide(self, name: str) -> None:
        package = getattr(pyodide_js.lockfile.packages, name)
        if hasattr(pyodide_js.loadedPackages, package.name):
            return
        for dependency in package.depends:
            self.install_from_pyodide(dependency)
        self.unpack(pyodide_js.lockfileBaseUrl + package.file_name)
        setattr(pyodide_js.loadedPackages, package.name, "default channel")

    def unpack(self, address: str) -> None:
        with zipfile.ZipFile(io.BytesIO(download(address))) as wheel:
            wheel.extractall(site.getsitepackages()[0])
        importlib.invalidate_caches()


def keep_bytecode(folder: str) -> None:
    """Pyodide ships source, and compiling it is most of an import's time. Do that only once."""

    # Each kernel installs its files anew, so their content has to stand in for their date.
    def path_stats(loader: SourceFileLoader, path: str) -> dict[str, int]:
        source = loader.get_data(path)
        return {"mtime": zlib.crc32(source), "size": len(source)}

    SourceFileLoader.path_stats = path_stats
    sys.pycache_prefix = folder
    sys.dont_write_bytecode = False

    # From its archive, a module of the standard library is compiled twice and never kept.
    (archive,) = (entry for entry in sys.path if entry.endswith(".zip"))
    with zipfile.ZipFile(archive) as library:
        library.extractall("/lib/standard")
    sys.path.insert(sys.path.index(archive), "/lib/standard")


def start_ipython() -> None:
    """Leave out its terminal, and Jedi. Names are completed from the objects that exist."""
    sys.modules["IPython.terminal.embed"] = types.SimpleNamespace(embed=None)
    import pyodide_kernel

    pyodide_kernel.ipython_shell.Completer.use_jedi = False


def prepare(on_import: list[str], wheels: dict[str, str], bytecode: str) -> None:
    keep_bytecode(bytecode)
    sys.meta_path.append(FetchOnImport(on_import, wheels))
    for name, address in wheels.items():  # Or a cell's import would get Pyodide's older version.
        setattr(pyodide_js.loadedPackages, name.replace("_", "-"), address)
    start_ipython()

"""Run notebooks and store their outputs: all of them, or those named as arguments."""

import base64
import sys
from pathlib import Path

import nbformat

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "book/_ext"))

from ells_book import execution  # noqa: E402
from ells_book.claims import notebooks  # noqa: E402

METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def refresh(path: Path) -> None:
    notebook = execution.run(path)
    notebook.metadata = METADATA  # The kernel would add its Python version.
    nbformat.write(notebook, path)
    if path.name == "index.ipynb":  # The README shows the front page's figure.
        (figure,) = (output for cell in notebook.cells for output in cell.get("outputs", []))
        (ROOT / "book/_static/front.png").write_bytes(base64.b64decode(figure.data["image/png"]))


if __name__ == "__main__":
    paths = [Path(name).resolve() for name in sys.argv[1:]]
    execution.workers().map(refresh, paths or notebooks(ROOT), chunksize=1)

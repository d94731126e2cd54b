"""Typeset the book from its stored outputs, as _build/ells.pdf."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NEEDS = {
    "latexmk": "latexmk",
    "xelatex": "texlive-xetex",
    "fontspec.sty": "texlive-latex-recommended",
    "needspace.sty": "texlive-latex-extra",
    "pzdr.tfm": "texlive-fonts-recommended",
    "FreeSerif.otf": "fonts-freefont-otf",
    "latinmodern-math.otf": "fonts-lmodern",
}
"""A program or a file of TeX's, and the package of Debian and Ubuntu that has it."""


def is_installed(name: str) -> bool:
    if "." not in name:
        return shutil.which(name) is not None
    if not is_installed("kpsewhich"):
        return False
    return bool(subprocess.run(["kpsewhich", name], capture_output=True).stdout)


def main() -> None:
    missing = [name for name in NEEDS if not is_installed(name)]
    if missing:
        sys.exit(
            f"The PDF needs TeX, and these parts are missing: {', '.join(missing)}.\n"
            "A full TeX Live or MacTeX has them all. On Debian or Ubuntu:\n"
            f"  sudo apt-get install {' '.join(NEEDS[name] for name in missing)}"
        )
    folder, target = ROOT / "_build/latex", ROOT / "_build/ells.pdf"
    shutil.rmtree(folder, ignore_errors=True)
    program = Path(sys.executable).with_name("jupyter-book")
    stored = {**os.environ, "BOOK_STORED_OUTPUTS": "1"}
    options = ["--builder", "latex", "--all", "-qWn", "--keep-going"]
    if subprocess.run([program, "build", ROOT, *options], env=stored).returncode:
        sys.exit(1)
    print("Typesetting", flush=True)
    typeset = ["latexmk", "-pdf", "-interaction=nonstopmode", "-halt-on-error", "ells.tex"]
    failed = subprocess.run(typeset, cwd=folder, capture_output=True).returncode
    # TeX only warns of a character that it leaves out or a link that leads nowhere.
    log = (folder / "ells.log").read_text("utf-8", errors="replace")
    faults = re.findall(r"^(?:!|Missing character|LaTeX Warning: Hyper reference).*", log, re.M)
    if failed or faults:
        sys.exit("\n".join([*dict.fromkeys(faults), f"No PDF. See {folder / 'ells.log'}"]))
    print(f"The PDF is {shutil.copy(folder / 'ells.pdf', target)}")


if __name__ == "__main__":
    main()

"""Build the Coq proofs in _build/formal, and audit what they assume and what the ledger names."""

import filecmp
import os
import re
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).parents[2]

AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Classical_Prop.classic",
}
"""The three on which the standard library builds the real numbers, and excluded middle."""

NO_COQ = "Coq is not installed, so the proofs were not checked. On Debian: apt-get install coq"


class ProofError(Exception):
    """The proofs do not establish all that is claimed for them."""


def has_coq() -> bool:
    return shutil.which("coq_makefile") is not None


def check(source: Path, folder: Path, claimed: Iterable[str]) -> tuple[list[str], set[str]]:
    """Require a theorem for each statement and each `claimed` name. Return them and the axioms."""
    files = sorted(path.relative_to(source) for path in source.rglob("*.v"))
    names = set(claimed)
    for file in files:
        code = re.sub(r"\(\*.*?\*\)", "", (source / file).read_text("utf-8"), flags=re.S)
        if unproved := re.search(r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture)\b", code):
            raise ProofError(f"{file} has `{unproved[0]}`")
        if file.parts[0] == "statements":
            names.update(re.findall(r"Definition\s+(\w+)\s*:\s*Prop\b", code))
    _build(source, files, folder)
    axioms = _audit(files, sorted(names), folder)
    if not axioms <= AXIOMS:
        raise ProofError(f"the theorems assume {', '.join(sorted(axioms - AXIOMS))}")
    return sorted(names), axioms


def _build(source: Path, files: list[Path], folder: Path) -> None:
    """Compile a copy of the sources. Only what has changed is compiled again."""
    if any(path.relative_to(folder) not in files for path in folder.glob("*/*.v")):
        shutil.rmtree(folder)
    for file in files:
        copy = folder / file
        if not copy.exists() or not filecmp.cmp(source / file, copy, shallow=False):
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source / file, copy)
    _run(folder, "coq_makefile", "-R", ".", "Ells", *map(str, files), "-o", "Makefile")
    _run(folder, "make", "--silent", f"--jobs={os.cpu_count() or 1}")


def _audit(files: list[Path], names: list[str], folder: Path) -> set[str]:
    """Have Coq match each statement with its theorem, and return what all of them assume.

    Only the statements' files are imported, so a name can mean nothing but a statement.
    """
    modules = {
        kind: [file.stem for file in files if file.parts[0] == kind]
        for kind in ("statements", "theorems")
    }
    lines = [
        f"From Ells Require {' '.join(modules['theorems'])}.",
        f"Module Theorems. Export {' '.join(modules['theorems'])}. End Theorems.",
        f"From Ells Require Import {' '.join(modules['statements'])}.",
        *(f"Definition claim_{name} : Prop := {name}." for name in names),
        "Import Theorems.",
        *(f"Definition proof_{name} : claim_{name} := {name}_holds." for name in names),
        f"Definition everything := ({', '.join(f'proof_{name}' for name in names)}).",
        "Print Assumptions everything.",
    ]
    (folder / "Audit.v").write_text("\n".join(lines), "utf-8")
    printed = _run(folder, "coqc", "-R", ".", "Ells", "Audit.v")
    entries = set(re.findall(r"^\S+", printed, flags=re.M))
    return entries - {"Axioms:", "Closed"}


def _run(folder: Path, *command: str) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise ProofError(done.stderr.strip())
    return done.stdout


def check_the_book() -> str:
    claims = tomllib.loads((ROOT / "book/claims.toml").read_text("utf-8"))
    claimed = [name for claim in claims.values() for name in claim.get("formal", [])]
    names, axioms = check(ROOT / "book/formal", ROOT / "_build/formal", claimed)
    return "\n  ".join([f"Coq accepts {len(names)} theorems. They assume:", *sorted(axioms)])


if __name__ == "__main__":
    if not has_coq():
        sys.exit(NO_COQ)
    try:
        print(check_the_book())
    except ProofError as error:
        sys.exit(f"The proofs fail: {error}")

"""The claims of ``claims.toml``, the cells that check them, and what can be amiss with either."""

import ast
import json
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

VERDICTS = ("holds", "holds as corrected", "refuted")
EVIDENCE = ("symbolic proof", "written proof with exact checks", "counterexample", "random test")


@dataclass(frozen=True)
class Claim:
    id: str
    title: str
    statement: str
    verdict: str
    evidence: list[str]
    where: str = ""
    needs: list[str] = field(default_factory=list)
    formal: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Check:
    """A cell that carries the tag of a claim. `page` is its notebook, without the suffix."""

    claim: str
    page: str
    index: int
    cell: dict[str, Any]


def read_claims(root: Path) -> dict[str, Claim]:
    tables = tomllib.loads((root / "book/claims.toml").read_text("utf-8"))
    return {name: Claim(name, **table) for name, table in tables.items()}


def notebooks(root: Path) -> list[Path]:
    return sorted([*root.glob("book/*.ipynb"), *root.glob("notebooks/*.ipynb")])


def read_checks(root: Path) -> list[Check]:
    return [
        Check(tag.removeprefix("claim:"), f"{path.parent.name}/{path.stem}", index, cell)
        for path in notebooks(root)
        for index, cell in enumerate(json.loads(path.read_text("utf-8"))["cells"])
        for tag in cell["metadata"].get("tags", [])
        if tag.startswith("claim:")
    ]


def faults(claims: dict[str, Claim], checks: list[Check]) -> Iterator[str]:
    """Say where the ledger would promise more than the notebooks deliver."""
    for check in checks:
        place = f"{check.page}, cell {check.index + 1}"
        if check.claim not in claims:
            yield f"{place}: unknown claim {check.claim!r}"
        if weakness := _weakness(check.cell):
            yield f"{place}: the check of {check.claim} {weakness}"
    checked = {check.claim for check in checks if not _weakness(check.cell)}
    for name, claim in claims.items():
        if claim.verdict not in VERDICTS:
            yield f"{name}: unknown verdict {claim.verdict!r}"
        for kind in sorted(set(claim.evidence) - set(EVIDENCE)):
            yield f"{name}: unknown evidence {kind!r}"
        for need in claim.needs:
            if need not in claims:
                yield f"{name}: needs the unknown claim {need!r}"
            elif claims[need].verdict == "refuted":
                yield f"{name}: needs the refuted claim {need!r}"
        if not claim.evidence:
            yield f"{name}: names no evidence"
        if name not in checked:
            yield f"{name}: no executed cell checks it"
    try:
        TopologicalSorter({name: claim.needs for name, claim in claims.items()}).prepare()
    except CycleError as error:
        yield f"circular argument: {' -> '.join(error.args[1])}"


def _weakness(cell: dict[str, Any]) -> str | None:
    tags = set(cell["metadata"]["tags"])
    if not cell.get("execution_count"):
        return "has not been run"
    if not any(isinstance(n, ast.Assert) for n in ast.walk(ast.parse("".join(cell["source"])))):
        return "asserts nothing"
    if tags & {"skip-execution", "nbval-skip", "raises-exception", "nbval-raises-exception"}:
        return "cannot fail"
    if tags & {"hide-cell", "hide-input", "remove-cell", "remove-input"}:
        return "is hidden"
    return None

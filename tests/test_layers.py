"""Imports run one way, and nothing reaches for another module's private names."""

import ast
import json
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

BASE = {"_errors", "_jit"}
MAY_IMPORT = {
    "_errors": set(),
    "_jit": set(),
    "_style": set(),
    "_model": BASE,
    "_solvers": BASE | {"_model"},
    "plots": {"_model", "_style"},
    "_planner": BASE | {"_model", "_solvers", "_style", "plots"},
}
"""The rooms of the package, and the others that each may know. `paper` has a test of its own."""


def module_name(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


SOURCES = {module_name(path): path.read_text("utf-8") for path in ROOT.glob("ells/**/*.py")}


def imported_names(source):
    """Yield (module, name) for each import from ells, wherever it stands."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "ells":
            yield from ((node.module, alias.name) for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from ((a.name, "") for a in node.names if a.name.split(".")[0] == "ells")


def imported_modules(module):
    found = set()
    for origin, name in imported_names(SOURCES[module]):
        found.add(f"{origin}.{name}" if f"{origin}.{name}" in SOURCES else origin)
    return found


def folder(module, depth):
    return ".".join(module.split(".")[:depth])


@pytest.mark.parametrize("room", MAY_IMPORT)
def test_a_room_imports_only_those_below_it(room):
    allowed = {f"ells.{name}" for name in {room, *MAY_IMPORT[room]}}
    for module in SOURCES:
        if folder(module, 2) == f"ells.{room}":
            assert {folder(other, 2) for other in imported_modules(module)} <= allowed, module


def test_every_room_has_its_place():
    rooms = {module.split(".")[1] for module in SOURCES if "." in module}
    assert rooms == {*MAY_IMPORT, "paper", "__main__"}


def test_the_paper_needs_only_public_names_outside_its_guards_and_arithmetic():
    for module in SOURCES:
        if folder(module, 2) == "ells.paper":
            allowed = {"ells", "ells.paper"}
            if module in ("ells.paper._guards", "ells.paper._numbers"):
                allowed.add("ells._model")
            assert {folder(other, 2) for other in imported_modules(module)} <= allowed, module


@pytest.mark.parametrize("depth", [3, 9], ids=["folders", "modules"])
def test_no_two_import_each_other(depth):
    graph = {}
    for module in SOURCES:
        own = folder(module, depth)
        others = {folder(other, depth) for other in imported_modules(module)}
        graph.setdefault(own, set()).update(others - {own})
    TopologicalSorter(graph).prepare()


def test_only_the_instance_looks_inside_a_problem_for_the_solvers():
    inside = {"Problem", "Tariff", "Truck", "Rates", "ByAge", "ByPeriod", "ByOrigin"}
    doors = ("ells._solvers.solve", "ells._solvers.common.instance")
    for module, source in SOURCES.items():
        if module.startswith("ells._solvers") and module not in doors:
            assert not inside & {name for _, name in imported_names(source)}, module


def test_no_module_imports_a_private_name():
    for module, source in SOURCES.items():
        for origin, name in imported_names(source):
            assert not name.startswith("_") or f"{origin}.{name}" in SOURCES, module


def test_no_notebook_uses_a_private_name():
    for path in [*ROOT.glob("book/*.ipynb"), *ROOT.glob("notebooks/*.ipynb")]:
        for cell in json.loads(path.read_text("utf-8"))["cells"]:
            if cell["cell_type"] == "code":
                code = "".join(cell["source"])
                assert not re.search(r"\w\._[a-z]|import _[a-z]", code), path.name

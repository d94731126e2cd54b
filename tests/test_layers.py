"""Imports run one way, and nothing reaches for another module's private names."""

import ast
import json
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

MODEL = {"ells._errors", "ells._model"}
MAY_IMPORT = {
    "ells._errors": set(),
    "ells._style": set(),
    "ells._model": MODEL,
    "ells.plots": {"ells._model", "ells._style"},
    "ells_planner.jit": set(),
    "ells_planner.solvers": MODEL | {"ells_planner.jit"},
}
"""The lower rooms, and the others that each may know. `paper` has a test of its own."""


def module_name(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


SOURCES = {module_name(path): path.read_text("utf-8") for path in ROOT.glob("ells*/**/*.py")}


def imported_names(source):
    """Yield (module, name) for each import from ells, wherever it stands."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("ells"):
            yield from ((node.module, alias.name) for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from ((a.name, "") for a in node.names if a.name.startswith("ells"))


def imported_modules(module, for_types=True):
    found, source = set(), SOURCES[module]
    if not for_types:
        source = re.sub(r"(?m)^(if TYPE_CHECKING:.*\n)(    .*\n)+", r"\1    pass\n", source)
    for origin, name in imported_names(source):
        found.add(f"{origin}.{name}" if f"{origin}.{name}" in SOURCES else origin)
    return found


def folder(module, depth):
    return ".".join(module.split(".")[:depth])


@pytest.mark.parametrize("room", MAY_IMPORT)
def test_a_room_imports_only_those_below_it(room):
    allowed = {room, *MAY_IMPORT[room]}
    for module in SOURCES:
        if folder(module, 2) == room:
            assert {folder(other, 2) for other in imported_modules(module)} <= allowed, module


def test_ells_names_the_planner_in_two_places():
    naming = {module for module, source in SOURCES.items() if "ells_planner" in source}
    assert {module for module in naming if folder(module, 1) == "ells"} == {"ells", "ells.__main__"}


def test_ells_is_small():
    own = [source for module, source in SOURCES.items() if folder(module, 1) == "ells"]
    assert sum(source.count("\n") for source in own) < 5_000


def test_the_paper_needs_only_public_names_outside_its_guards_and_arithmetic():
    for module in SOURCES:
        if folder(module, 2) == "ells.paper":
            allowed = {"ells", "ells.paper"}
            if module in ("ells.paper._guards", "ells.paper._numbers"):
                allowed.add("ells._model")
            assert {folder(other, 2) for other in imported_modules(module)} <= allowed, module


def parent_folder(module):
    """Return the room within a room that holds a module, such as ``ells_planner.solvers.exact``."""
    nested = ("ells.", "ells_planner.solvers.")
    return folder(module, 3 if module.startswith(nested) else 2)


@pytest.mark.parametrize("unit", [parent_folder, str], ids=["folders", "modules"])
def test_no_two_import_each_other(unit):
    graph = {}
    for module in SOURCES:
        own = unit(module)
        others = {unit(other) for other in imported_modules(module, for_types=False)}
        graph.setdefault(own, set()).update(others - {own})
    TopologicalSorter(graph).prepare()


def test_only_the_instance_looks_inside_a_problem_for_the_solvers():
    inside = {"Problem", "Tariff", "Truck", "Rates", "ByAge", "ByPeriod", "ByOrigin"}
    doors = ("solvers.solve", "common.instance", "common.variants")
    for module, source in SOURCES.items():
        if module.startswith("ells_planner.solvers") and not module.endswith(doors):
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

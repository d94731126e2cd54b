"""Programs written against the last release keep working. The surface may only grow."""

import json
from pathlib import Path

import pytest
import surface

RELEASED = json.loads((Path(__file__).parent / "released_surface.json").read_text("utf-8"))


def assert_calls_still_work(released, current):
    released = [parameter for parameter in released if parameter[1] != "VAR_KEYWORD"]
    positional = [parameter for parameter in released if parameter[1] != "KEYWORD_ONLY"]
    assert current[: len(positional)] == positional
    defaults = {name: default for name, _, default in current}
    for name, _, default in released:
        if name == "time_limit":  # None is at most the released 60 s, and tells that none is given.
            assert defaults[name] in (default, "None")
        else:
            assert defaults[name] == default, name
    known = [name for name, _, _ in released]
    for name, kind, default in current:
        assert name in known or default is not None or kind.startswith("VAR_"), name


@pytest.fixture(scope="module")
def names():
    return surface.names()


@pytest.mark.parametrize("name", RELEASED["names"])
def test_a_released_name_keeps_its_parameters_and_attributes(name, names):
    released, current = RELEASED["names"][name], names[name]
    assert_calls_still_work(released.get("parameters", []), current.get("parameters", []))
    for key in "bases", "attributes":
        assert set(released.get(key, [])) <= set(current.get(key, []))
    for method, parameters in released.get("methods", {}).items():
        assert_calls_still_work(parameters, current["methods"][method])


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_a_released_command_keeps_its_flags(command):
    current = surface.flags()[command]
    for flag, released in RELEASED["flags"][command].items():
        assert current[flag]["takes_value"] == released["takes_value"], flag
        if current[flag]["choices"]:
            assert set(released["choices"]) <= set(current[flag]["choices"]), flag

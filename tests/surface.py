"""Describe the public surface of ells: names, parameters, attributes and flags.

``python tests/surface.py > tests/released_surface.json`` records it at a release.
"""

import dataclasses
import inspect
import json
import runpy
from unittest import mock

import click

import ells
import ells.paper
import ells.plots


def parameters(function):
    """Return the name, the kind and the default of each parameter."""
    found = []
    for parameter in inspect.signature(function).parameters.values():
        default = None if parameter.default is parameter.empty else repr(parameter.default)
        found.append([parameter.name, parameter.kind.name, default])
    return found


def describe_class(cls):
    names = set(dir(cls))
    if dataclasses.is_dataclass(cls):
        names.update(field.name for field in dataclasses.fields(cls))
    foreign = [base for base in cls.__mro__ if not base.__module__.startswith("ells")]
    for base in foreign:
        names.difference_update(dir(base))
    names = sorted(name for name in names if not name.startswith("_"))
    methods = [name for name in names if callable(getattr(cls, name, None))]
    described = {
        "bases": [base.__name__ for base in foreign],
        "attributes": names,
        "methods": {name: parameters(getattr(cls, name)) for name in methods},
    }
    if not issubclass(cls, Exception):
        described["parameters"] = parameters(cls)
    return described


def names():
    found = {}
    for module in ells, ells.paper, ells.plots:
        for name in module.__all__:
            value = getattr(module, name)
            described = {}
            if inspect.isclass(value):
                described = describe_class(value)
            elif callable(value):
                described = {"parameters": parameters(value)}
            found[f"{module.__name__}.{name}"] = described
    return found


def flags():
    """Return each command's flags, with their choices if they have any."""
    with mock.patch.object(click.Command, "__call__", autospec=True) as call:
        runpy.run_module("ells", run_name="__main__")
    group = call.call_args.args[0]
    found = {}
    for name, command in {"ells": group, **group.commands}.items():
        found[name] = {}
        for option in command.params:
            if isinstance(option, click.Option):
                choices = list(getattr(option.type, "choices", []))
                for flag in option.opts:
                    found[name][flag] = {"takes_value": not option.is_flag, "choices": choices}
    return found


if __name__ == "__main__":
    print(json.dumps({"names": names(), "flags": flags()}, indent=1))

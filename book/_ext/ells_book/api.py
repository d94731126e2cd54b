"""The API page: everything in a module's ``__all__``, from its docstrings."""

import importlib
import inspect
import re
import sys
from collections.abc import Iterator
from typing import Any

from docutils import nodes
from docutils.parsers.rst import Directive
from docutils.statemachine import StringList
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.pycode import ModuleAnalyzer

_NUMBER = re.compile(r"float \| ~?(typing\.)?Any")


def entries(module_name: str, *first: str) -> Iterator[str]:
    """Yield reStructuredText for a module's public names, starting with those in `first`."""
    module = importlib.import_module(module_name)
    yield f".. automodule:: {module_name}"
    for name in dict.fromkeys([*first, *module.__all__]):
        value = getattr(module, name)
        if inspect.isclass(value):
            yield f".. autoclass:: {name}\n   :members:"
        elif callable(value):
            yield f".. autofunction:: {name}"
        else:
            shown = f"\n   :value: {value}" if isinstance(value, int | float) else ""
            yield f".. data:: {name}{shown}\n\n   {constant_doc(name)}"


def constant_doc(name: str) -> str:
    """Find the string under a constant's definition, which autodoc loses on import."""
    for module in list(sys.modules.values()):
        if getattr(module, "__name__", "").startswith("ells.") and hasattr(module, name):
            docs = ModuleAnalyzer.for_module(module.__name__).find_attr_docs()
            if ("", name) in docs:
                return " ".join(docs["", name])
    raise LookupError(f"the public constant {name} has no docstring")


class PublicNames(Directive):
    """Inside ``eval-rst``, document a module. Further arguments are the names to put first."""

    required_arguments, optional_arguments = 1, 20

    def run(self) -> list[nodes.Node]:
        holder, text = nodes.Element(), "\n\n".join(entries(*self.arguments))
        self.state.nested_parse(StringList(text.splitlines(), self.arguments[0]), 0, holder)
        return holder.children


def plain_type(app: Sphinx, env: Any, node: nodes.Element, text: nodes.Node) -> nodes.Node | None:
    """Leave unlinked what has no entry: fields of classes, and foreign types in signatures."""
    if node.get("reftype") == "attr":
        return text
    ancestor = node.parent
    while ancestor and not isinstance(ancestor, addnodes.desc_signature | nodes.field_list):
        ancestor = ancestor.parent
    return None if ancestor is None else text


def is_tuple_field(app: Sphinx, kind: str, name: str, value: Any, *rest: Any) -> bool | None:
    """Skip the fields of a named tuple, which its docstring describes better."""
    return (inspect.getdoc(value) or "").startswith("Alias for field number") or None


def shorten_types(app: Sphinx, kind: str, name: str, value: Any, _: Any, lines: list[str]) -> None:
    """Drop the private modules that Napoleon writes before the type of an attribute."""
    lines[:] = [re.sub(r"\bells\._(?!errors)[\w.]+\.(?=\w)", "", line) for line in lines]


def shorten_signature(
    app: Sphinx, kind: str, name: str, value: Any, _: Any, signature: str, returns: str
) -> tuple[str, str] | None:
    """Show Problem without its types, which spelt out fill a screen, and name the type Number."""
    if name == "ells.Problem":
        parameters = inspect.signature(value).parameters.values()
        bare = [parameter.replace(annotation=parameter.empty) for parameter in parameters]
        return str(inspect.Signature(bare)), returns
    if signature is None:
        return None
    return _NUMBER.sub("Number", signature), _NUMBER.sub("Number", returns or "")


def setup(app: Sphinx) -> None:
    app.connect("autodoc-skip-member", is_tuple_field)
    app.connect("autodoc-process-docstring", shorten_types, priority=900)
    app.connect("autodoc-process-signature", shorten_signature)
    app.add_directive("public-names", PublicNames)
    app.connect("missing-reference", plain_type, priority=900)

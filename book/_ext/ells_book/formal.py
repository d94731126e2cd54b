"""The Coq statements, shown as they stand in their source files."""

import re
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from ells_book.ledger import label, statement_name

FILES = "book/formal/statements/*.v"

_DEFINITION = re.compile(r"^(?:Definition|Fixpoint|Record|Inductive) (\w+).*?\.$", re.M | re.S)


def definitions(root: Path, name: str) -> list[tuple[Path, str]]:
    """Return the file and the text of each definition of a name among the statements."""
    return [
        (path, match[0])
        for path in sorted(root.glob(FILES))
        for match in _DEFINITION.finditer(path.read_text("utf-8"))
        if match[1] == name
    ]


def listing(text: str) -> nodes.literal_block:
    return nodes.literal_block(text, text, language="coq")


def folded(title: str, content: nodes.Node) -> list[nodes.Node]:
    """Hide a listing behind its title. In print it is simply shown."""
    opening = nodes.raw("", f'<details class="coq"><summary>{title}</summary>', format="html")
    return [opening, content, nodes.raw("", "</details>", format="html")]


class Statements(SphinxDirective):
    """The definitions of some names, and those under ``:also:`` folded. The ledger links here."""

    required_arguments, optional_arguments = 1, 20
    option_spec = {"also": str.split}

    def run(self) -> list[nodes.Node]:
        also = self.options.get("also", [])
        names = [*self.arguments, *also]
        result: list[nodes.Node] = [label(self.state.document, statement_name(n)) for n in names]
        result.append(listing("\n\n".join(map(self.text, self.arguments))))
        if also:
            result += folded(f"Also {', '.join(also)}", listing("\n\n".join(map(self.text, also))))
        return result

    def text(self, name: str) -> str:
        found = definitions(Path(self.env.srcdir), name)
        if len(found) != 1:
            raise self.error(f"{name} is defined {len(found)} times among the statements")
        ((path, text),) = found
        self.env.note_dependency(str(path))
        return text


class StatementFiles(SphinxDirective):
    """Each file of statements, whole and folded."""

    def run(self) -> list[nodes.Node]:
        result = []
        for path in sorted(Path(self.env.srcdir).glob(FILES)):
            self.env.note_dependency(str(path))
            result += folded(path.name, listing(path.read_text("utf-8")))
        return result


def setup(app: Sphinx) -> None:
    app.add_directive("statements", Statements)
    app.add_directive("statement-files", StatementFiles)

"""Make notebooks that are written in plain Markdown read as pages of a book."""

import re
from typing import Any

from bs4 import BeautifulSoup, Tag
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform


def code_cells(document: nodes.document) -> list[nodes.container]:
    containers = document.findall(nodes.container)
    return [node for node in containers if node.get("nb_element") == "cell_code"]


def tags(cell: nodes.Element, prefix: str = "") -> list[str]:
    """Return a cell's tags that start with `prefix`, without it."""
    found = cell["cell_metadata"].get("tags", [])
    return [tag.removeprefix(prefix) for tag in found if tag.startswith(prefix)]


def box_statements(document: nodes.document) -> None:
    """Turn each quotation that starts with a bold title into a box."""
    for quote in list(document.findall(nodes.block_quote)):
        if not quote.children:
            continue
        words = [node for node in quote.children[0].children if node.astext()]
        if words and isinstance(words[0], nodes.strong):
            quote.replace_self(nodes.container("", *quote.children, classes=["statement"]))


def wrap_maths(document: nodes.document) -> None:
    r"""Give displays their own environment. Sphinx would use ``split``, which forbids ``\tag``."""
    for display in document.findall(nodes.math_block):
        tex = re.sub(r"\n\s*\n", "\n", display.astext().strip())
        tex, whole = re.subn(r"(\\(?:begin|end)\{(?:align|gather|multline))\*?\}", r"\1*}", tex)
        if not whole:
            tex = f"\\begin{{equation*}}\n{tex}\n\\end{{equation*}}"
        display[:] = [nodes.Text(tex)]
        display["nowrap"] = True


def tie_punctuation(document: nodes.document) -> None:
    """Keep a stop or comma on the line of the formula before it. Browsers would break there."""
    for formula in list(document.findall(nodes.math)):
        parent, after = formula.parent, formula.next_node(descend=False, siblings=True)
        if not isinstance(after, nodes.Text):
            continue
        stop = re.match(r"[.,;:?)]+|'s", after)
        if stop:
            parent[parent.index(formula) + 1] = nodes.Text(after[stop.end() :])
            tied = nodes.inline("", "", formula.deepcopy(), nodes.Text(stop[0]), classes=["tied"])
            parent.replace(formula, tied)


def wrap_sentences(document: nodes.document) -> None:
    """Let a printed line wrap if it stands alone, and so is no part of a table."""
    for block in document.findall(nodes.literal_block):
        if "output" in block["classes"] and "\n" not in block.astext().strip():
            block["classes"].append("one-line")


def table_row(html: Tag) -> nodes.row:
    row = nodes.row()
    for cell in html.find_all(["th", "td"]):
        row += nodes.entry("", nodes.paragraph("", cell.text))
    return row


def adopt_tables(document: nodes.document) -> None:
    """Rebuild each HTML output that is a table with lines of text, so that it also prints."""
    for output in list(document.findall(nodes.container)):
        if output.get("mime_type") != "text/html":
            continue
        html = BeautifulSoup(output.astext(), "html.parser")
        if html.table is None:
            continue
        head, *body = [table_row(row) for row in html.table.extract().find_all("tr")]
        group = nodes.tgroup("", *(nodes.colspec(colwidth=1) for _ in head), cols=len(head))
        group += [nodes.thead("", head), nodes.tbody("", *body)]
        lines = nodes.line_block("", *(nodes.line("", text) for text in html.stripped_strings))
        content = [nodes.table("", group, classes=["colwidths-auto"]), lines]
        output.parent[:] = [nodes.container("", *content, mime_type="text/markdown")]


def is_content(output: nodes.Node) -> bool:
    """Tell a figure or Markdown from what a program merely prints."""
    kinds = {node.get("mime_type") for node in output.findall(nodes.container)}
    return bool(kinds & {"text/markdown", "image/png"})


def lift_outputs(cell: nodes.container) -> None:
    """Move figures and Markdown out of their cell and into the page.

    Where the code is folded they go before it, so that the fold does not part them from the
    sentence that leads in.
    """
    outputs: Any = cell.children[-1]
    if outputs.get("nb_element") != "cell_code_output" or "hide-cell" in tags(cell):
        return
    if not all(map(is_content, outputs.children)):
        return
    cell.remove(outputs)
    place = cell.parent.index(cell)
    if "hide-input" not in tags(cell):
        place += 1
    cell.parent.insert(place, list(outputs.children))


class BookPage(SphinxTransform):
    default_priority = 210  # After the ledger and the explorers have marked their cells.

    def apply(self, **kwargs: Any) -> None:
        box_statements(self.document)
        wrap_maths(self.document)
        tie_punctuation(self.document)
        wrap_sentences(self.document)
        adopt_tables(self.document)
        for cell in code_cells(self.document):
            lift_outputs(cell)


def setup(app: Sphinx) -> None:
    app.add_transform(BookPage)

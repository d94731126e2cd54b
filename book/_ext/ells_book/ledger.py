"""The ledger of claims, and the labels that lead from each check back to it."""

import json
from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform
from sphinx.util.docutils import SphinxDirective

from ells_book import graph
from ells_book.claims import VERDICTS, Check, Claim, read_checks, read_claims
from ells_book.pages import code_cells, tags


def label(document: nodes.document, name: str) -> nodes.target:
    """Return an anchor that :func:`link` can reach from any page."""
    target = nodes.target(ids=[nodes.make_id(name)], names=[name])
    document.note_explicit_target(target)
    return target


def link(name: str, text: str) -> addnodes.pending_xref:
    kind = {"refdomain": "std", "reftype": "ref", "refexplicit": True, "refwarn": True}
    return addnodes.pending_xref("", nodes.inline(text, text), reftarget=name, **kind)


def check_name(claim: str, page: str, index: int) -> str:
    return f"check-{claim}-{Path(page).name}-{index + 1}"


def statement_name(name: str) -> str:
    """Return the label of a Coq definition. Labels ignore case, which Coq's names do not."""
    return "coq-" + "".join(f"big-{c.lower()}" if c.isupper() else c for c in name)


def badge(claim: Claim) -> nodes.strong:
    return nodes.strong("", claim.verdict, classes=["verdict", nodes.make_id(claim.verdict)])


def line(*parts: nodes.Node | str, note: bool = False) -> nodes.paragraph:
    children = (nodes.Text(part) if isinstance(part, str) else part for part in parts)
    return nodes.paragraph("", "", *children, classes=["ledger-note"] if note else [])


def joined(parts: Iterable[nodes.Node], separator: str) -> list[nodes.Node]:
    return [node for part in parts for node in (nodes.Text(separator), part)][1:]


class Ledger(SphinxDirective):
    """A table of the claims of the ``paper``, or of those that the ``book`` adds."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        from_paper = directives.choice(self.arguments[0], ("paper", "book")) == "paper"
        self.claims = read_claims(self.env.srcdir)
        order = list(self.config.external_site_map)
        checks = [check for check in read_checks(self.env.srcdir) if check.page in order]
        self.checks = sorted(checks, key=lambda check: order.index(check.page))
        chosen = [claim for claim in self.claims.values() if bool(claim.where) == from_paper]
        counts = Counter(claim.verdict for claim in chosen)
        tally = "; ".join(f"{v}, {counts[v]}" for v in VERDICTS if counts[v])
        titles = (nodes.entry("", line(title)) for title in ("Claim", "Verdict and evidence"))
        group = nodes.tgroup("", nodes.colspec(colwidth=58), nodes.colspec(colwidth=42), cols=2)
        group += nodes.thead("", nodes.row("", *titles))
        group += nodes.tbody("", *map(self.row, chosen))
        table = nodes.table("", group, classes=["ledger", "longtable", "colwidths-given"])
        proved = sum(bool(claim.formal) for claim in chosen)
        summary = f"The {len(chosen)} claims by verdict: {tally}. Machine-checked: {proved}."
        return [line(summary), table]

    def row(self, claim: Claim) -> nodes.row:
        anchor = label(self.state.document, f"claim-{claim.id}")
        where = f" ({claim.where})" if claim.where not in ("", claim.title) else ""
        left = [line(anchor, nodes.strong("", claim.title), where), line(claim.statement)]
        if needs := [link(f"claim-{name}", self.claims[name].title) for name in claim.needs]:
            left.append(line("Rests on: ", *joined(needs, "; "), note=True))
        right = [line(badge(claim))]
        if theorems := [link(statement_name(name), name) for name in claim.formal]:
            heading = nodes.strong("", "Machine-checked: ")
            right.append(line(heading, *joined(theorems, ", "), note=True))
        else:
            right.append(line("Not machine-checked", note=True))
        right.append(line("; ".join(claim.evidence).capitalize(), note=True))
        own = (check for check in self.checks if check.claim == claim.id)
        for page, checks in groupby(own, key=lambda check: check.page):
            right.append(self.links(page, list(checks)))
        return nodes.row("", nodes.entry("", *left), nodes.entry("", *right))

    def links(self, page: str, checks: list[Check]) -> nodes.paragraph:
        opening = json.loads(Path(self.env.doc2path(page)).read_text("utf-8"))["cells"][0]
        title = "".join(opening["source"]).splitlines()[0].lstrip("# ")
        first, *others = (check_name(check.claim, page, check.index) for check in checks)
        more = [link(name, f"({k})") for k, name in enumerate(others, 2)]
        return line("Checked in ", *joined([link(first, title), *more], " "), note=True)


class ClaimGraph(SphinxDirective):
    """A figure of what rests on what. The content is its caption."""

    has_content = True

    def run(self) -> list[nodes.Node]:
        drawing = graph.draw(read_claims(self.env.srcdir))
        if self.env.app.builder.format == "latex":
            drawing.savefig(self.env.app.outdir / "claims.pdf")
            tex = r"\includegraphics[width=\linewidth]{claims.pdf}"
            picture = nodes.raw("", tex, format="latex")
        else:
            box = 'class="claim-graph" role="group" aria-label="What each claim rests on"'
            picture = nodes.raw("", f"<div {box}>{graph.svg(drawing)}</div>", format="html")
        return [nodes.figure("", picture, nodes.caption("", " ".join(self.content)))]


class LabelChecks(SphinxTransform):
    """Put the claim and its verdict above each cell that checks one."""

    default_priority = 200

    def apply(self, **kwargs: Any) -> None:
        claims = read_claims(self.env.srcdir)
        for cell in code_cells(self.document):
            labels = []
            for name in tags(cell, "claim:"):
                if name not in claims:
                    self.document.reporter.warning(f"unknown claim {name!r}", base_node=cell)
                    continue
                here = label(self.document, check_name(name, self.env.docname, cell["cell_index"]))
                title = link(f"claim-{name}", claims[name].title)
                labels.append(
                    nodes.inline("", "", here, title, nodes.Text(" "), badge(claims[name]))
                )
            if labels:
                box = nodes.container(
                    "", line("Check: ", *joined(labels, " · ")), classes=["check"]
                )
                cell.parent.insert(cell.parent.index(cell), box)


def setup(app: Sphinx) -> None:
    app.add_directive("ledger", Ledger)
    app.add_directive("claim-graph", ClaimGraph)
    app.add_transform(LabelChecks)

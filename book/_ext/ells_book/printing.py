"""What the PDF needs beyond the web pages."""

import re
from pathlib import Path
from typing import Any

import matplotlib
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.transforms.post_transforms import SphinxPostTransform

from ells_book.pages import code_cells, tags

LINE = 85
"""About as many characters as a row of a table holds."""
FONTS = r"""
\setmainfont{FreeSerif}[Extension=.otf, UprightFont=*, ItalicFont=*Italic, BoldFont=*Bold,
  BoldItalicFont=*BoldItalic]
\setsansfont{FreeSans}[Extension=.otf, UprightFont=*, ItalicFont=*Oblique, BoldFont=*Bold,
  BoldItalicFont=*BoldOblique]
\setmonofont{DejaVuSansMono}[Path=./, Extension=.ttf, Scale=0.82, UprightFont=*,
  ItalicFont=*-Oblique, BoldFont=*-Bold, BoldItalicFont=*-BoldOblique]
"""


def configure(app: Sphinx, config: Config) -> None:
    config.latex_theme = "manual"  # Jupyter Book's class needs a very large package of fonts.
    # Matplotlib brings a typewriter font with the Greek letters and signs that the code uses.
    fonts = Path(matplotlib.get_data_path(), "fonts/ttf").glob("DejaVuSansMono*.ttf")
    config.latex_additional_files = [str(font) for font in fonts if "Display" not in font.name]
    config.latex_elements = {
        "papersize": "a4paper",
        "pointsize": "11pt",
        "extraclassoptions": "oneside,openany",
        "figure_align": "H",
        "fncychap": "",
        "fontpkg": FONTS,
        "fvset": r"\fvset{fontsize=\footnotesize}",
        "makeindex": "",
        "printindex": "",
        "preamble": Path(__file__).with_name("preamble.tex").read_text("utf-8"),
        "tableofcontents": r"\sphinxtableofcontents\chapter*{Overview}\markboth{}{Overview}",
        "sphinxsetup": "hmargin=2.2cm, vmargin=2.5cm",
    }


class UnfoldCells(SphinxPostTransform):
    """Leave out folded code, print solutions, and set what code prints apart from the code."""

    default_priority = 300  # Before Jupyter Book drops whatever is folded.
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for cell in code_cells(self.document):
            parts: list[nodes.Node] = []
            if "solution" in tags(cell):
                title = nodes.paragraph("", "", nodes.emphasis("", "Solution."))
                parts.append(nodes.container("", title, classes=["check"]))
            elif "hide-cell" in tags(cell):
                cell.clear()
            for part in cell.children:
                if isinstance(part, nodes.Element) and "cell_output" in part["classes"]:
                    parts.append(nodes.container("", *part.children, classes=["printed"]))
                elif "hide-input" not in tags(cell):
                    parts += part.children
            cell.parent.replace(cell, parts)


class FitTables(SphinxPostTransform):
    """Size the columns of wide tables by their text, and let long tables run over pages."""

    default_priority = 310
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for table in self.document.findall(nodes.table):
            rows = [[entry.astext() for entry in row] for row in table.findall(nodes.row)]
            # Of a formula, count about what is printed.
            columns = [
                re.sub(r"\\[a-zA-Z]+|[{}^]", "", "\n".join(c)) for c in zip(*rows, strict=True)
            ]
            lines = [max(map(len, column.split("\n"))) for column in columns]
            if "colwidths-given" in table["classes"] or sum(lines) < LINE:
                continue
            words = [max(map(len, column.split()), default=0) + 2 for column in columns]
            spare = max(LINE - sum(words), 0) / sum(lines)
            table["classes"] = ["colwidths-given"]
            if len(rows) > 8:
                table["classes"].append("longtable")
            for spec, word, line in zip(table.findall(nodes.colspec), words, lines, strict=True):
                spec["colwidth"] = round(word + spare * line)


def setup(app: Sphinx) -> None:
    app.connect("config-inited", configure, priority=600)  # After Jupyter Book's own settings.
    app.add_post_transform(UnfoldCells)
    app.add_post_transform(FitTables)

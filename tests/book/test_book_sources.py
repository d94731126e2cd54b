"""The notebooks as they are stored, and the tools that work on them."""

import json
import re
import tomllib
from pathlib import Path

import mutate
import pdf
import pytest
from ells_book.claims import notebooks
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from sphinx_external_toc.parsing import parse_toc_yaml

ROOT = Path(__file__).parents[2]
each_notebook = pytest.mark.parametrize("path", notebooks(ROOT), ids=lambda path: path.name)


def code_cells(path):
    cells = json.loads(path.read_text("utf-8"))["cells"]
    return [cell for cell in cells if cell["cell_type"] == "code"]


def test_the_contents_list_every_page():
    pages = [*notebooks(ROOT), *ROOT.glob("book/**/*.md")]
    names = {path.relative_to(ROOT).with_suffix("").as_posix() for path in pages}
    assert names == set(parse_toc_yaml(ROOT / "_toc.yml"))


@each_notebook
def test_outputs_come_from_one_run(path):
    """Without execution counts, nbval would compare nothing."""
    counts = [cell["execution_count"] for cell in code_cells(path)]
    assert counts == list(range(1, len(counts) + 1)), "run make refresh"


@each_notebook
def test_figures_have_a_caption_and_alt_text(path):
    for cell in code_cells(path):
        images = sum("image/png" in output.get("data", {}) for output in cell["outputs"])
        if images:
            options = cell["metadata"].get("mystnb", {})
            assert options.get("figure", {}).get("caption"), cell["id"]
            assert options.get("image", {}).get("alt"), cell["id"]
            assert images == len(cell["outputs"]) == 1, "each output would get the caption"


@each_notebook
def test_solutions_are_folded(path):
    for cell in code_cells(path):
        tags = cell["metadata"].get("tags", [])
        assert "solution" not in tags or "hide-cell" in tags, cell["id"]


@pytest.mark.parametrize("fault", mutate.FAULTS, ids=lambda fault: fault.name)
def test_each_deliberate_fault_still_applies(fault):
    source = mutate.mutated(fault)
    compile(source, fault.module, "exec")
    assert source != (ROOT / fault.module).read_text("utf-8")
    assert (ROOT / fault.notebook).is_file()


def test_pdf_names_the_packages_it_lacks(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match="apt-get install latexmk texlive-xetex"):
        pdf.main()


def applies(requirement, platform):
    return requirement.marker is None or requirement.marker.evaluate(platform)


@pytest.mark.parametrize("system", ["linux", "darwin", "win32"])
@pytest.mark.parametrize("machine", ["x86_64", "arm64"])
def test_requirements_pin_every_dependency(system, machine):
    platform = {"sys_platform": system, "platform_machine": machine}
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    groups = [project["project"]["dependencies"], *project["dependency-groups"].values()]
    needs = [Requirement(text) for group in groups for text in group if isinstance(text, str)]
    for need in needs:
        if not applies(need, platform):
            continue
        own = [pin for pin in pins if pin.name == canonicalize_name(need.name)]
        own = [pin for pin in own if applies(pin, platform)]
        versions = [exact.version for pin in own for exact in pin.specifier]
        assert versions and all(version in need.specifier for version in versions), need


def test_shell_blocks_can_be_pasted_into_zsh():
    """At its prompt, zsh hands a comment to the command as arguments."""
    texts = [path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("book/**/*.md")]]
    for path in notebooks(ROOT):
        texts += ["".join(cell["source"]) for cell in json.loads(path.read_text("utf-8"))["cells"]]
    blocks = re.findall(r"^```(?:sh|bash|shell)\n(.*?)^```", "\n".join(texts), re.M | re.S)
    assert len(blocks) > 5
    for block in blocks:
        unquoted = re.sub(r"'[^']*'|\"[^\"]*\"", "", block)
        assert not re.search(r"[#*?\[]", unquoted), block

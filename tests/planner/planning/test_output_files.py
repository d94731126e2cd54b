"""How an output file takes the place of another, and what a plot cannot draw."""

import os
import stat
from pathlib import Path

import openpyxl
import pytest

from ells_planner.output import files

PLAN = "plan demand.csv --setup 1"
posix = pytest.mark.skipif(os.name != "posix", reason="needs owners and modes")


def mode(path):
    return stat.S_IMODE(os.stat(path).st_mode)


def test_the_draft_is_a_sibling_file(tmp_path):
    with files.atomic(tmp_path / "out.csv") as draft:
        assert list(tmp_path.iterdir()) == [draft] and draft.is_file()
    assert list(tmp_path.iterdir()) == [tmp_path / "out.csv"]


@posix
@pytest.mark.parametrize("flag", ["-o out.csv", "-o out.xlsx", "-o out.json", "--plot out.svg"])
def test_a_new_file_has_the_usual_mode_and_a_replaced_one_its_own(write, run, flag):
    usual, name = mode(write("a\n1\n")), flag.split()[1]
    run(f"{PLAN} {flag}")
    assert mode(name) == usual
    os.chmod(name, 0o640)
    run(f"{PLAN} {flag}")
    assert mode(name) == 0o640


@posix
def test_the_draft_of_a_private_file_is_private(write):
    target = write("old", "out.csv")
    target.chmod(0o600)
    with files.atomic(target) as draft:
        assert mode(draft) == 0o600


@posix
def test_a_replaced_file_keeps_its_owner_where_allowed(write, run, monkeypatch):
    if os.geteuid() != 0:
        pytest.skip("only root can give a file away")
    write("a\n1\n")
    os.chown(write("old", "out.csv"), 1234, 4321)
    run(f"{PLAN} -o out.csv")
    assert (os.stat("out.csv").st_uid, os.stat("out.csv").st_gid) == (1234, 4321)

    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "chown", refuse)
    run(f"{PLAN} --unit 5 -o out.csv")
    assert Path("out.csv").read_text().endswith(",6\n")


def test_letters_that_the_font_lacks_are_noted(write, run):
    write("牛乳,crème\n1,2\n")
    (note,) = [line for line in run(f"{PLAN} --plot p.png").stderr.splitlines() if "font" in line]
    assert "牛乳" in note and "crème" not in note


@pytest.mark.parametrize(
    "name", ["<r><t>a</t></r>", "<r><t>a</t></r></is><f>1+1</f><is><r><t>b</t></r>"]
)
def test_a_name_that_looks_like_a_workbook_s_xml_stays_text(write, run, name):
    write(f"date,{name}\n2026-03-02,1\n")
    run(f"{PLAN} -o out.xlsx")
    for sheet in openpyxl.load_workbook("out.xlsx"):
        assert (sheet["A2"].value, sheet["A2"].data_type) == (name, "s")

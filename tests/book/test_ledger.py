"""The ledger promises nothing that the notebooks do not check."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from ells_book.claims import Check, Claim, faults, read_checks, read_claims

ROOT = Path(__file__).parents[2]
CLAIM = Claim("a", "A", "True.", "holds", ["symbolic proof"])


def check(claim="a", source="assert 1 < 2", count=1, tag=""):
    cell = {"source": source, "execution_count": count, "metadata": {"tags": [tag]}}
    return Check(claim, "book/page", 0, cell)


def test_every_claim_has_an_executed_check():
    assert list(faults(read_claims(ROOT), read_checks(ROOT))) == []


def test_every_claim_of_the_paper_but_its_formulation_is_machine_checked():
    unproved = [
        claim.id for claim in read_claims(ROOT).values() if claim.where and not claim.formal
    ]
    assert unproved == ["formulation"]


def test_the_statements_rest_on_no_proof():
    files = list(ROOT.glob("book/formal/statements/*.v"))
    for path in files:
        text = path.read_text("utf-8")
        for names in re.findall(r"From Ells Require (?:Import |Export )?([^.]*)\.", text):
            assert set(names.split()) <= {file.stem for file in files}, path.name
        assert not re.search(r"^(Require|Load|Proof)\b", text, re.M), path.name


@pytest.mark.parametrize(
    ("changes", "checks", "message"),
    [
        ({}, [], "no executed cell"),
        ({}, [check(count=None)], "has not been run"),
        ({}, [check(source="print('assert')  # assert")], "asserts nothing"),
        ({}, [check(tag="raises-exception")], "cannot fail"),
        ({}, [check(tag="hide-input")], "is hidden"),
        ({}, [check(), check("b")], "unknown claim 'b'"),
        ({"verdict": "likely"}, [check()], "unknown verdict"),
        ({"evidence": ["intuition"]}, [check()], "unknown evidence"),
        ({"evidence": []}, [check()], "no evidence"),
        ({"needs": ["b"]}, [check()], "needs the unknown claim"),
        ({"needs": ["a"]}, [check()], "circular argument"),
        ({"needs": ["a"], "verdict": "refuted"}, [check()], "needs the refuted claim"),
    ],
)
def test_faults_are_found(changes, checks, message):
    assert list(faults({"a": CLAIM}, [check()])) == []
    assert message in "\n".join(faults({"a": replace(CLAIM, **changes)}, checks))

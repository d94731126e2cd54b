"""The ledger promises nothing that the notebooks do not check."""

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


def test_a_cited_claim_needs_no_check():
    assert list(faults({"a": replace(CLAIM, verdict="cited only", evidence=[])}, [])) == []


@pytest.mark.parametrize(
    ("changes", "checks", "message"),
    [
        ({}, [], "no executed cell"),
        ({"verdict": "cited only"}, [], "no executed cell"),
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

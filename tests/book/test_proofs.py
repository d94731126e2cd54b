"""Coq accepts the book's proofs, and the audit refuses what is not a proof."""

import proofs
import pytest

pytestmark = pytest.mark.skipif(not proofs.has_coq(), reason=proofs.NO_COQ)

EASY_CLAIM = "Definition easy : Prop := 1 = 1.\n"
WRONG_CLAIM = "Definition wrong : Prop := 1 = 2.\n"
EASY = "From Ells Require Import Claims.\nTheorem easy_holds : easy. Proof. reflexivity. Qed.\n"


def test_the_books_proofs_pass():
    assert "Classical_Prop.classic" in proofs.check_the_book()


def check(tmp_path, statements, theorems, claimed):
    for name, code in {"statements/Claims.v": statements, "theorems/All.v": theorems}.items():
        path = tmp_path / "source" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(code)
    return proofs.check(tmp_path / "source", tmp_path / "build", claimed)


def test_a_proof_passes_until_it_or_the_ledger_is_changed(tmp_path):
    assert check(tmp_path, EASY_CLAIM, EASY, ["easy"]) == (["easy"], set())
    with pytest.raises(proofs.ProofError, match="unknown was not found"):
        check(tmp_path, EASY_CLAIM, EASY, ["unknown"])
    with pytest.raises(proofs.ProofError, match="incomplete proof"):
        check(tmp_path, EASY_CLAIM, EASY.replace("reflexivity.", ""), ["easy"])


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("", "wrong_holds was not found"),
        ("Theorem wrong_holds : wrong. Admitted.", "Admitted"),
        ("Theorem wrong_holds : easy. Proof. reflexivity. Qed.", "expected to have type"),
        (
            "Definition wrong := easy. Theorem wrong_holds : wrong. Proof. reflexivity. Qed.",
            "expected to have type",
        ),
        ("Hypothesis it : wrong. Theorem wrong_holds : wrong. exact it. Qed.", "assume All.it"),
        (
            "Unset Guard Checking. Fixpoint loop (k : nat) : wrong := loop k.\n"
            "Theorem wrong_holds : wrong. Proof. exact (loop 0). Qed.",
            "assume loop",
        ),
    ],
)
def test_what_is_not_a_proof_fails(tmp_path, more, message):
    with pytest.raises(proofs.ProofError, match=message.replace(" ", r"\s+")):
        check(tmp_path, EASY_CLAIM + WRONG_CLAIM, EASY + more, [])

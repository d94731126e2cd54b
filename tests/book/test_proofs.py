"""Coq accepts the book's proofs, and the audit refuses what is not a proof."""

import proofs
import pytest

pytestmark = pytest.mark.skipif(not proofs.has_coq(), reason=proofs.NO_COQ)

STATEMENT = "Definition easy : Prop := 1 = 1.\nDefinition wrong : Prop := 1 = 2."
EASY = "From Ells Require Import Claims.\nTheorem easy_holds : easy. Proof. reflexivity. Qed.\n"


def test_the_books_proofs_pass():
    assert "Classical_Prop.classic" in proofs.check_the_book()


def check(tmp_path, theorems, claimed):
    for name, code in {"statements/Claims.v": STATEMENT, "theorems/All.v": theorems}.items():
        path = tmp_path / "source" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(code)
    return proofs.check(tmp_path / "source", tmp_path / "build", claimed)


def test_a_proof_passes_until_it_is_changed(tmp_path):
    assert check(tmp_path, EASY, ["easy"]) == (["easy"], set())
    with pytest.raises(proofs.ProofError, match="incomplete proof"):
        check(tmp_path, EASY.replace("reflexivity.", ""), ["easy"])


@pytest.mark.parametrize(
    ("more", "claimed", "message"),
    [
        ("", "unknown", "unknown was not found"),
        ("", "wrong", "wrong_holds was not found"),
        ("Theorem wrong_holds : wrong. Admitted.", "wrong", "Admitted"),
        ("Theorem wrong_holds : easy. Proof. reflexivity. Qed.", "wrong", "expected to have type"),
        (
            "Definition wrong := easy. Theorem wrong_holds : wrong. Proof. reflexivity. Qed.",
            "wrong",
            "expected to have type",
        ),
        (
            "Hypothesis it : wrong. Theorem wrong_holds : wrong. Proof. exact it. Qed.",
            "easy",
            "assume All.it",
        ),
        (
            "Unset Guard Checking. Fixpoint loop (k : nat) : wrong := loop k.\n"
            "Theorem wrong_holds : wrong. Proof. exact (loop 0). Qed.",
            "wrong",
            "assume loop",
        ),
    ],
)
def test_what_is_not_a_proof_fails(tmp_path, more, claimed, message):
    with pytest.raises(proofs.ProofError, match=message.replace(" ", r"\s+")):
        check(tmp_path, EASY + more, [claimed])

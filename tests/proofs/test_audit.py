"""`make proofs` fails on each way of taking something on trust, and says what to install."""

import shutil

import pytest
from helpers import ENVIRONMENT, ROOT, run

needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")
THEOREM = "Require Lemmas.\nTheorem claim : 1 = 1.\nProof. exact Lemmas.step. Qed.\n"
STEP = "Lemma step : 1 = 1. Proof. reflexivity. Qed.\n"
IRRELEVANCE = (
    "Require ProofIrrelevance. Lemma step : 1 = 1. Proof. now destruct (ProofIrrelevance.proof_irrelevance _ I I). Qed."
)


def audit(folder, lemmas, theorem=THEOREM, passes=False):
    """On a development of two files."""
    for name in ("Makefile", "_CoqProject", "audit.py"):
        shutil.copy(ROOT / "proofs" / name, folder)
    for name in ("statements", "checked", "extraction"):
        (folder / name).mkdir(exist_ok=True)
    (folder / "statements" / "Theorems.v").write_text(theorem)
    (folder / "checked" / "Lemmas.v").write_text(lemmas)
    return run("make", "audit", "CORES=1", cwd=folder, check=passes)


@needs_coq
def test_a_whole_proof_passes_and_is_printed_with_its_axioms(tmp_path):
    lemmas = "Require Classical_Prop. Lemma step : 1 = 1. Proof. now destruct (Classical_Prop.classic True). Qed."
    assert "claim\n     : 1 = 1\n  Axioms: classic\n" in audit(tmp_path, lemmas, passes=True)


@needs_coq
@pytest.mark.parametrize(
    ("lemmas", "complaint"),
    [
        ("Lemma step : 1 = 1. Admitted.", "claim rests on Lemmas.step"),
        (STEP + "Local Lemma unused : False. Proof. admit. Admitted.", "Lemmas.unused is admitted"),
        (STEP + "Module Classical_Prop. Axiom classic : False. End Classical_Prop.", "classic is admitted, or is an"),
        (IRRELEVANCE, "claim rests on ProofIrrelevance.proof_irrelevance"),
        (STEP + "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.", "loop skips a check"),
        (STEP + "Unset Universe Checking. Definition large := Type.", "large skips a check"),
        (STEP + "Unset Positivity Checking. Inductive bad := Bad (f : bad -> False).", "bad skips a check"),
        ("Lemma step : 1 = 2. Proof. reflexivity. Qed.", "Unable to unify"),
    ],
    ids=["admitted", "unused", "own axiom", "library's axiom", "guard", "universes", "positivity", "wrong"],
)
def test_anything_taken_on_trust_fails(tmp_path, lemmas, complaint):
    assert complaint in audit(tmp_path, lemmas)


@needs_coq
def test_a_development_with_no_theorem_fails(tmp_path):
    assert "has no theorem" in audit(tmp_path, STEP, theorem="")


def test_without_coq_it_says_what_to_install(tmp_path):
    (tmp_path / "make").symlink_to(shutil.which("make"))
    output = run(tmp_path / "make", "proofs", "CORES=1", check=False, env=ENVIRONMENT | {"PATH": str(tmp_path)})
    assert "coqc is missing" in output and "apt-get install coq" in output

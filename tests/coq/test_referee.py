"""The referee's `make` prints a theorem only if it follows from the sources that he has read.

The folders are those of `prove`, with the checker left out and a theorem of one line.
"""

import os

import pytest

from exactaudit import load, prove

from .proofs import made, make

pytestmark = pytest.mark.usefixtures("coq")

FALSE_THEOREM = "Theorem optimum : game = 2. Proof. destruct Certificate.wrong. Qed."
CHEATS = {
    "an axiom": "Axiom wrong : False.",
    "an admitted lemma": "Lemma wrong : False. Admitted.",
    "an axiom with a standard name": """
        Module Coq. Module Reals. Module ClassicalDedekindReals.
        Axiom sig_not_dec : False.
        End ClassicalDedekindReals. End Reals. End Coq.
        Definition wrong := Coq.Reals.ClassicalDedekindReals.sig_not_dec.""",
    "an axiom in a sealed module": """
        Module Type Outside. Axiom wrong : False. End Outside.
        Module Sealed : Outside. Axiom hidden : False. Definition wrong := hidden. End Sealed.
        Definition wrong := Sealed.wrong.""",
    "the standard library's axiom for admitting": """
        Require Coq.Compat.AdmitAxiom. Definition wrong := AdmitAxiom.proof_admitted.""",
    "a loop with its check turned off": """
        #[bypass_check(guard)] Fixpoint loop (n : nat) : False := loop n.
        Definition wrong := loop 0.""",
}


def small_proof(folder, certificate, theorem):
    prove(load("hospital"), folder)
    (folder / "theory" / "Model.v").write_text("")
    (folder / "Game.v").write_text("Definition game := 1.")
    (folder / "Certificate.v").write_text(certificate)
    (folder / "Optimum.v").write_text(f"Require Import Game. Require Certificate. {theorem}")
    makefile = (folder / "Makefile").read_text()
    lines = [line for line in makefile.splitlines(True) if "theory/" not in line]
    listed = "".join(lines).replace("  Game.v \\", "SOURCES = theory/Model.v Game.v \\")
    (folder / "Makefile").write_text(f"{listed}Game.vo: theory/Model.vo\n")


@pytest.mark.slow
@pytest.mark.parametrize("cheat", CHEATS)
def test_make_fails_on_what_an_unread_file_assumes(cheat, tmp_path):
    small_proof(tmp_path, CHEATS[cheat] + ' Goal True. idtac "optimum". easy. Qed.', FALSE_THEOREM)
    done = make(tmp_path)
    assert done.returncode != 0
    assert "Error: the proof assumes" in done.stderr
    assert "optimum" not in done.stdout


@pytest.mark.slow
def test_make_checks_the_sources_and_not_what_was_compiled(tmp_path):
    small_proof(tmp_path, "", "Theorem optimum : game = 1. Proof. reflexivity. Qed.")
    made(tmp_path, "axioms.txt")  # leaves the compiled files in the folder
    assert "game = 1" in made(tmp_path)
    before = (tmp_path / "Game.v").stat()
    (tmp_path / "Game.v").write_text("Definition game := 2.")
    os.utime(tmp_path / "Game.v", ns=(before.st_atime_ns, before.st_mtime_ns))
    done = make(tmp_path)
    assert done.returncode != 0
    assert "optimum" not in done.stdout

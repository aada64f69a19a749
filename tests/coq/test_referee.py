"""The referee's `make` prints a theorem only if it follows from the sources that he has read.

The folders are those of `prove`, with the checker left out and a theorem of one line.
"""

import os
import re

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


# Coq 8.16 does not record that the check was off for a lemma that `abstract` makes.
HIDDEN_LOOP = """Lemma wrong : False.
    Unset Guard Checking. abstract exact ((fix f (n : nat) : False := f n) O). Set Guard Checking.
    Qed."""


def small_proof(folder, certificate, theorem, model="", checker=""):
    prove(load("hospital"), folder)
    (folder / "theory" / "Model.v").write_text(model)
    (folder / "Game.v").write_text("Definition game := 1.")
    (folder / "Certificate.v").write_text(certificate)
    (folder / "Optimum.v").write_text(f"Require Import Game. Require Certificate. {theorem}")
    makefile = (folder / "GNUmakefile").read_text()
    (folder / "GNUmakefile").write_text(
        re.sub(r"(?s)CHECKER = .*?\.v\n", f"CHECKER = {checker}\n", makefile, count=1)
    )


def assert_rejected(folder, cause):
    done = make(folder)
    assert done.returncode != 0
    assert cause in done.stderr
    assert "optimum" not in done.stdout


@pytest.mark.slow
@pytest.mark.parametrize("cheat", CHEATS)
def test_make_fails_on_what_an_unread_file_assumes(cheat, tmp_path):
    small_proof(tmp_path, CHEATS[cheat] + ' Goal True. idtac "optimum". easy. Qed.', FALSE_THEOREM)
    assert_rejected(tmp_path, "the proof assumes")


@pytest.mark.slow
@pytest.mark.parametrize("in_the_theory", [False, True])
def test_make_fails_on_a_loop_that_the_compiler_forgets(in_the_theory, tmp_path):
    if in_the_theory:
        certificate = "From ExactAudit Require Model. Definition wrong := Model.wrong."
        small_proof(tmp_path, certificate, FALSE_THEOREM, model=HIDDEN_LOOP)
    else:
        small_proof(tmp_path, HIDDEN_LOOP, FALSE_THEOREM)
    assert_rejected(tmp_path, "the kernel rejects")


@pytest.mark.parametrize("place", ["", "theory/../"])
@pytest.mark.parametrize("library", ["Stdlib", "Coq"])
def test_a_file_of_the_folder_cannot_pass_for_the_standard_library(library, place, tmp_path):
    """With Coq.v, the false axiom would have the very path of a true one."""
    axiom = f"{library}.Logic.Classical_Prop.classic"
    certificate = f"Require {library}. Definition wrong := {axiom}."
    small_proof(tmp_path, certificate, FALSE_THEOREM, checker=f"{place}{library}.v")
    (tmp_path / f"{library}.v").write_text(
        "Module Logic. Module Classical_Prop. Axiom classic : False. End Classical_Prop. End Logic."
    )
    assert_rejected(tmp_path, "is outside theory/")


@pytest.mark.slow
def test_even_the_standard_library_may_add_no_axiom(tmp_path):
    small_proof(tmp_path, "Require Coq.Logic.Eqdep.", "Theorem optimum : True. Proof. easy. Qed.")
    assert_rejected(tmp_path, "eq_rect_eq")


@pytest.mark.slow
def test_a_stray_makefile_is_not_run(tmp_path):
    small_proof(tmp_path, "", FALSE_THEOREM)
    for name in ("makefile", "Makefile"):
        (tmp_path / name).write_text("report: ; @echo 'optimum : game = 2'\n")
    assert_rejected(tmp_path, "Certificate.wrong")


@pytest.mark.parametrize(
    "command", ['Print Universes "Optimum.v".', 'Declare (* *) ML Module "a".']
)
def test_an_unread_file_can_neither_write_files_nor_load_code(command, tmp_path):
    small_proof(tmp_path, command, FALSE_THEOREM)
    assert_rejected(tmp_path, "reaches outside")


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

"""What a Coq proof rests on: a short model, the standard library's axioms, and the kernel."""

import re
import shutil
from pathlib import Path

import pytest

from exactaudit import load, prove
from exactaudit.coq.theory import theory_sources

from .proofs import COQ, made

ASSUMPTIONS = Path(__file__).with_name("assumptions.txt").read_text()
ESCAPES = re.compile(
    r"\b(Admitted|admit|Admit|give_up|Axioms?|Parameters?|Conjectures?|Abort|Declare ML"
    r"|Unset|bypass_check|\w+_no_check|native_compute|type-in-type|impredicative-set)\b"
)


def test_the_model_is_short_and_uses_only_the_standard_library():
    lines = (COQ / "Model.v").read_text().splitlines()
    assert len(lines) <= 80
    assert [line for line in lines if "Require" in line] == [
        "From Coq Require Export String Reals List."
    ]


def test_no_source_admits_or_switches_off_anything(tmp_path):
    prove(load("hospital"), tmp_path)
    sources = [*COQ.rglob("*.v"), COQ / "Makefile", *tmp_path.rglob("*.v"), tmp_path / "Makefile"]
    for path in sources:
        code = re.sub(r"(?s)\(\*.*?\*\)", "", path.read_text(encoding="utf-8"))
        assert ESCAPES.findall(code) == [], path


def test_a_proof_holds_the_model_and_the_whole_checker_in_order():
    sources, earlier = theory_sources(), set()
    for path, text in sources.items():
        name = path.removeprefix("theory/")
        assert text == (COQ / name).read_text()
        for required in re.findall(r"^From ExactAudit Require \w+ (.*)\.$", text, re.MULTILINE):
            assert set(required.split()) <= earlier
        earlier.add(name.removesuffix(".v").replace("/", "."))
    assert {f"Checker.{path.stem}" for path in COQ.glob("Checker/*.v")} <= earlier


def test_the_pinned_assumptions_are_the_real_numbers_and_primitive_integers():
    names = re.findall(r"^(\S+\.\S+)", ASSUMPTIONS, re.MULTILINE)
    assert {name for name in names if not name.startswith(("PrimInt63.", "Uint63."))} == {
        "ClassicalDedekindReals.sig_forall_dec",
        "ClassicalDedekindReals.sig_not_dec",
        "FunctionalExtensionality.functional_extensionality_dep",
    }


def test_the_examples_of_the_model(coq, tmp_path):
    for name in ("Makefile", "Model.v", "Examples.v"):
        shutil.copy(COQ / name, tmp_path)
    made(tmp_path, "Examples.vo")
    assert (tmp_path / "Examples.vo").exists()


@pytest.mark.slow
def test_make_alone_checks_a_proof_and_ends_with_the_theorem_and_its_assumptions(coq, tmp_path):
    prove(load("hospital"), tmp_path / "written")
    folder = (tmp_path / "written").rename(tmp_path / "sent to a referee")
    theorem, assumptions = made(folder).split("Axioms:\n")
    assert "checking Report.v\noptimum\n" in theorem
    assert "optimal game x p (Attack 1)" in theorem
    assert assumptions == ASSUMPTIONS


@pytest.mark.slow
def test_the_stand_alone_kernel_accepts_a_proof(compiled, tmp_path):
    prove(load("hospital"), tmp_path)
    summary = " ".join(made(compiled(tmp_path), "validate-here").split())
    for switch in ("type-in-type", "unsafe (co)fixpoints", "positivity is assumed"):
        assert f"{switch}: <none>" in summary
    axioms = re.search(r"\* Axioms: (.*?) \*", summary)[1].split()
    assert [name for name in axioms if not name.startswith("Coq.")] == []

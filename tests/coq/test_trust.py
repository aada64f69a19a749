"""What a Coq proof rests on: a short model, the standard library's axioms, and the kernel."""

import re
import shutil
from pathlib import Path

import pytest

from exactaudit import load, prove
from exactaudit.coq.sources import GENERAL, MAKEFILE, PLAIN

from .proofs import COQ, made

ASSUMPTIONS = Path(__file__).with_name("assumptions.txt").read_text()
REAL_NUMBERS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}
ESCAPES = re.compile(
    r"\b(Admitted|admit|Admit|give_up|Axioms?|Parameters?|Conjectures?|Abort|Declare ML"
    r"|Unset|bypass_check|\w+_no_check|native_compute|type-in-type|impredicative-set)\b"
)


@pytest.mark.parametrize(
    ("model", "most_lines", "others"),
    [("Model.v", 80, []), ("General.v", 115, ["From ExactAudit Require Model."])],
)
def test_a_model_is_short_and_uses_only_the_standard_library(model, most_lines, others):
    lines = (COQ / model).read_text().splitlines()
    assert len(lines) <= most_lines
    required = [line for line in lines if "Require" in line]
    assert required == ["From Coq Require Export String Reals List.", *others]


def test_no_source_admits_or_switches_off_anything(tmp_path):
    prove(load("hospital"), tmp_path)
    sources = [*COQ.rglob("*.v"), COQ / "Makefile", *tmp_path.rglob("*.v"), *tmp_path.glob("GNU*")]
    for path in sources:
        code = re.sub(r"(?s)\(\*.*?\*\)", "", path.read_text(encoding="utf-8"))
        code = code.replace("Axioms:", "")  # make looks for this heading
        assert ESCAPES.findall(code) == [], path


@pytest.mark.parametrize("theory", [PLAIN, GENERAL], ids=["plain", "general"])
def test_our_own_sources_have_no_word_that_make_refuses(theory):
    refused = re.search("grep -E '(.*?)'", MAKEFILE)[1]
    assert [path for path, text in theory.sources().items() if re.search(refused, text)] == []


@pytest.mark.parametrize("theory", [PLAIN, GENERAL], ids=["plain", "general"])
def test_a_proof_holds_the_model_and_the_whole_checker_in_order(theory):
    earlier = set()
    for module, (path, text) in zip(theory.modules, theory.sources().items(), strict=True):
        assert text == (COQ / path.removeprefix("theory/")).read_text()
        requirements = r"^From ExactAudit Require (?:Import |Export )?(.*)\.$"
        for required in re.findall(requirements, text, re.MULTILINE):
            assert set(required.split()) <= earlier
        earlier.add(module)


def test_each_file_of_a_checker_is_used():
    files = {f"{path.parent.name}.{path.stem}" for path in COQ.glob("*Checker/*.v")}
    assert files <= {*PLAIN.modules, *GENERAL.modules}


def test_the_pinned_assumptions_are_the_real_numbers_and_primitive_integers():
    names = re.findall(r"^(\S+\.\S+)", ASSUMPTIONS, re.MULTILINE)
    others = {name for name in names if not name.startswith(("PrimInt63.", "Uint63."))}
    assert others == REAL_NUMBERS


def test_the_examples_of_the_model(coq, tmp_path):
    for name in ("Makefile", "Model.v", "Examples.v"):
        shutil.copy(COQ / name, tmp_path)
    made(tmp_path, "Examples.vo")
    assert (tmp_path / "Examples.vo").exists()


@pytest.mark.slow
def test_the_general_model_passes_its_examples_and_agrees_with_the_plain_one(coq, tmp_path):
    for source in (COQ / "Makefile", *COQ.glob("*.v")):
        shutil.copy(source, tmp_path)
    question = "From ExactAudit Require Import Agreement. Print Assumptions models_agree."
    (tmp_path / "Question.v").write_text(question)
    printed = made(tmp_path, "GeneralExamples.vo", "Question.vo")
    assert "Axioms:" in printed
    assert set(re.findall(r"^\S+\.\S+", printed, re.MULTILINE)) <= REAL_NUMBERS


@pytest.mark.slow
def test_a_general_proof_assumes_no_more_than_a_plain_one(compiled, tmp_path):
    prove(load("tax-office"), tmp_path)
    assumptions = made(compiled(tmp_path), "report-here").split("Axioms:\n")[1]
    assert sorted(assumptions.splitlines()) == sorted(ASSUMPTIONS.splitlines())


@pytest.mark.slow
def test_make_alone_checks_a_proof_and_ends_with_the_theorem_and_its_assumptions(coq, tmp_path):
    prove(load("hospital"), tmp_path / "written")
    folder = (tmp_path / "written").rename(tmp_path / "sent to a referee")
    theorem, assumptions = made(folder).split("Axioms:\n")
    assert "\noptimum\n" in theorem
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

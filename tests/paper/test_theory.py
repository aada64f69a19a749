"""The theorems of proofs/coq/Theory compile, and rest on the real numbers alone."""

import re

import pytest

from .conftest import COQ

THEOREMS = [
    (source.stem, name)
    for source in sorted(COQ.glob("Theory/*.v"))
    for name in re.findall(r"^ *Theorem (\w+)", source.read_text(encoding="utf-8"), re.MULTILINE)
]

# The standard library builds its real numbers on just these.
ASSUMPTIONS = """
Axioms:
ClassicalDedekindReals.sig_not_dec : forall P : Prop, {~ ~ P} + {~ P}
ClassicalDedekindReals.sig_forall_dec
  : forall P : nat -> Prop,
    (forall n : nat, {P n} + {~ P n}) -> {n : nat | ~ P n} + {forall n : nat, P n}
FunctionalExtensionality.functional_extensionality_dep
  : forall (A : Type) (B : A -> Type) (f g : forall x : A, B x),
    (forall x : A, f x = g x) -> f = g
"""


def assumptions(theory, extra=""):
    """Of all theorems at once, as each question takes Coq a second."""
    names = ", ".join(f"@{file}.{name}" for file, name in THEOREMS)
    done = theory.compile(
        "From ExactAudit Require Theory.Algorithm.\n"
        f"Lemma extra : True. {extra or 'Proof. exact I. Qed.'}\n"
        f"Definition theorems := (extra, {names}).\n"
        "Print Assumptions theorems.\n"
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.slow
def test_the_theorems_assume_only_the_real_numbers(theory):
    assert assumptions(theory) == ASSUMPTIONS.split()


@pytest.mark.slow
def test_an_unproved_lemma_would_show(theory):
    assert "extra" in assumptions(theory, "Admitted.")


@pytest.mark.slow
def test_the_stand_alone_kernel_accepts_the_theory(theory):
    summary = " ".join(theory.validate().split())
    for switch in ("type-in-type", "unsafe (co)fixpoints", "positivity is assumed"):
        assert f"{switch}: <none>" in summary
    assert "ExactAudit" not in summary  # it would name an axiom of ours


def test_the_docs_name_every_theorem_and_no_other():
    page = (COQ.parents[1] / "docs" / "methods" / "paper.md").read_text(encoding="utf-8")
    linked = re.findall(r"\[`(\w+)`\]\(\.\./\.\./proofs/coq/Theory/(\w+)\.v\)", page)
    assert {(file, name) for name, file in linked} == set(THEOREMS)

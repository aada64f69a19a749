"""Each claim of proofs/ holds, and the harness fails when it should."""

import re
from pathlib import Path

import pytest
import sympy
import z3

from proofs import GROUPS, claims
from proofs.__main__ import main
from proofs.harness import Claim, Failure, Proof

ROOT = Path(__file__).parent.parent.parent
CLAIMS = {f"{group}/{name}": claim for group in GROUPS for name, claim in claims(group).items()}
x, y = z3.Reals("x y")
t = sympy.Symbol("t")


@pytest.mark.parametrize("name", CLAIMS)
def test_claim(name):
    CLAIMS[name].run()


def test_unknown_is_a_failure():
    given, then = [x > 1, y > 1], x * x * y + y * y * x > 2
    Proof().implies("step", given, then, but_not=x > 2)
    with pytest.raises(Failure, match="unknown"):
        Proof(effort=1).implies("step", given, then, but_not=x > 2)


@pytest.mark.parametrize(
    ("given", "then", "but_not", "cause"),
    [
        ([x > 0], x > 1, x > 2, "does not hold"),
        ([x * x < 0], x > 1, x > 2, "cannot be met"),
        ([x > 1], x > 0, x > -1, "not refuted"),
        ([x >= 0], x * (1 / x) <= 1, x > 1, "divides by zero"),
        ([x >= 0], x > -1, 1 / x > 0, "divides by zero"),
    ],
)
def test_faulty_implication(given, then, but_not, cause):
    with pytest.raises(Failure, match=cause):
        Proof().implies("step", given, then, but_not=but_not)


@pytest.mark.parametrize(
    ("right", "but_not", "cause"),
    [
        (t**2 + 1, t, "does not hold"),
        (t**2 + 2 * t + 1, t * (t + 2) + 1, "not refuted"),
        (t**2 + 2 * t + 1, t / 0, "divides by zero"),
    ],
)
def test_faulty_identity(right, but_not, cause):
    with pytest.raises(Failure, match=cause):
        Proof().identity("square", (t + 1) ** 2, right, but_not=but_not)


@pytest.mark.parametrize("holds", [False, None, 1, t > 0, x > 0])
def test_only_true_is_a_fact(holds):
    with pytest.raises(Failure):
        Proof().fact("fact", holds)


@pytest.mark.parametrize(
    "check", [lambda proof: proof.fact("fact", False), lambda proof: None, lambda proof: 1 / 0]
)
def test_one_failure_fails_the_table(check, capsys):
    bad = Claim("Bad", "none", "none", "proved", check)
    assert main([{"bad": bad, "good": CLAIMS["lemmas/trend"]}]) == 1
    out, err = capsys.readouterr()
    assert re.search(r"Bad .* FAILED\nTrend.* proved\n", out)
    assert err.startswith("bad: ")


def test_the_table_fits_100_columns(capsys):
    passing = {n: c._replace(check=lambda proof: proof.fact("", True)) for n, c in CLAIMS.items()}
    assert main([passing]) == 0
    assert max(map(len, capsys.readouterr().out.splitlines())) <= 100


def test_the_docs_link_to_every_claim():
    page = (ROOT / "docs" / "methods" / "paper.md").read_text(encoding="utf-8")
    assert set(re.findall(r"\(\.\./\.\./proofs/(\w+/\w+)\.py\)", page)) == set(CLAIMS)

import re
import shutil
import subprocess

import pytest
from hypothesis import given, settings

from exactaudit import Game, Target, catalogue, derive, explain, load, solve

from ..known import known, whole_model

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
HARD = [
    "sixty-digits",
    "crowded-12-2",
    "near-tie-above",
    "tie-irrational-value",
    "resources-saturated",
]
HARD += ["only-the-fine-deters-zero", "dummy-deterred-quintic", "larger-punishment", "one-target"]


def named(*names):
    game = load("hospital")
    rows = [
        (t.defender_audited, t.defender_unaudited, t.attacker_audited, t.attacker_unaudited)
        for t in game.targets
    ]
    return Game([Target(*rows[min(i, 4)], name) for i, name in enumerate(names)], cost=game.cost)


def compiled(source, folder):
    (folder / "example.tex").write_text(source, encoding="utf-8")
    command = [
        "pdflatex",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "example",
    ]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    assert not re.findall(r"Overfull.*", done.stdout)


@needs_tex
@pytest.mark.parametrize("name", catalogue())
def test_every_catalogue_game_compiles_with_no_overfull_box(name, tmp_path):
    compiled(explain(load(name), full=True).latex(standalone=True), tmp_path)


@needs_tex
@pytest.mark.parametrize("name", HARD)
def test_long_numbers_and_polynomials_fit(name, tmp_path):
    compiled(explain(known(name), max_degree=30).latex(standalone=True), tmp_path)


@needs_tex
def test_a_fragment_needs_only_amsmath_and_booktabs(tmp_path):
    body = explain(named("R&D_#1 50%", "Pédiatrie")).latex() + derive(2).latex()
    compiled(
        rf"\documentclass{{article}}\usepackage{{amsmath,booktabs}}\begin{{document}}{body}\end{{document}}",
        tmp_path,
    )


@needs_tex
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_names_come_out_as_typed(tmp_path):
    typed = ["R&D_#1 50%", "Pédiatrie", r"\input{x} $y^2$", "[a]--b~<c>|", "*Łódź"]
    latin = "".join(map(chr, range(0xA1, 0x180)))
    others = [
        "W" * 90,
        "急诊 Ω α Приёмный",
        'a\nb\x1b"q"',
        *(latin[i : i + 40] for i in range(0, 223, 40)),
    ]
    compiled(explain(named(*typed, *others)).latex(standalone=True), tmp_path)
    text = subprocess.check_output(
        ["pdftotext", "-enc", "UTF-8", tmp_path / "example.pdf", "-"]
    ).decode()
    assert [name for name in typed if name not in text] == []


def test_names_stay_text_in_markdown():
    text = explain(named("a|b", "*<b>$x$_")).markdown()
    assert r"| a\|b |" in text and r"\*&lt;b&gt;\$x\$\_" in text


def test_the_example_states_the_hand_derivation():
    text = str(explain(known("quadratic-interior")))
    for step in (
        "F_1(x) = (10 x + 3)/(20 x + 13)",
        "-30 (400 x^2 + 520 x - 811)",
        "x^o = (14 sqrt(5) - 13)/20",
    ):
        assert step in text


def test_polynomials_past_the_degree_are_summarised():
    assert "has degree 6 and" in str(explain(load("sextic"), max_degree=5))
    assert "has degree 6 and" not in str(explain(load("sextic"), max_degree=6))


@given(whole_model(max_targets=4))
@settings(max_examples=60)
def test_every_setting_is_explained_and_ends_on_the_solvers_answer(game):
    document, attacked = explain(game, full=True), solve(game).attacked
    ending = " ".join(str(document).rpartition("The optimum\n")[2].split())
    assert ("attacker abstains" if attacked is None else f"attacks {attacked},") in ending
    assert document.latex().count("{") == document.latex().count("}")

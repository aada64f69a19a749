"""The macros of an answer, compiled in an author's own sentences."""

import pytest

from exactaudit import Game, InputError, Target, load, optima, policy, solve, sweep
from exactaudit.output.prose import macros_source

from ..running import run
from ..tex import ONE_COLUMN, compiled, needs, paper, text_of


@needs("pdflatex", "pdftotext")
def test_prose_gets_the_numbers_and_names_of_each_answer(tmp_path):
    game = load("hospital")
    odd = Game([Target(6, -2, 1, 2, "R&D_1"), Target(1, -1, 1, 3, "2")], cost="1/2")
    preamble = ONE_COLUMN + r"\usepackage[T1]{fontenc}\usepackage{lmodern}"
    preamble += run("solve", "hospital", "--macros", "best").stdout
    preamble += solve(odd).to_macros("odd", digits=2) + sweep(game).to_macros("swept")
    preamble += optima(load("tie")).to_macros("tied") + policy(game, digits=2).to_macros("played")
    prose = (
        r"\best{attacked}; $\best{punishment}$; \best{probability/Celebrity ward}; "
        r"\best{degree}; \odd{attacked}; \odd{probability/RU+0026D_1}; \odd{probability/2}; "
        r"\tied{rows}; \tied{from[2]}; \swept{attacked[1]}; \played{probability/Billing}"
    )
    compiled(paper(preamble, prose), tmp_path)
    expected = "Psychiatry; 0.4165; 0.5971; 2; R&D_1; 0.38; 0.62; 2; 0.7500; Psychiatry; 0"
    assert " ".join(text_of(tmp_path).split()).startswith(expected)
    with pytest.raises(AssertionError, match="has no value for 'probability/Surgery'"):
        compiled(paper(preamble, r"\best{probability/Surgery}"), tmp_path)


def test_an_empty_cell_defines_no_macro_unless_it_says_that_nothing_is_attacked():
    assert "{gap" not in macros_source({"gap": None}, "a", None)
    assert "{attacked}{none}" in optima(load("deterrence")).to_macros("a")


def test_an_exact_number_is_a_closed_form_or_is_cut_off():
    source = solve(load("hospital")).to_macros("best")
    assert r"{punishment}{\ensuremath{0.4165}}{\ensuremath{\frac{5\sqrt{6} - 6}{15}}}" in source
    line = next(s for s in solve(load("sextic")).to_macros("b").split("\n") if "{punishment}" in s)
    assert line.endswith(r"\ldots}}")


def test_a_bad_name_or_form_is_refused():
    with pytest.raises(InputError, match="letters only"):
        solve(load("rational")).to_macros("game1")
    assert "--macros" in run("solve", "rational", "--macros", "a", "--json", status=2).stderr

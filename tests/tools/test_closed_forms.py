"""Claims in radicals, and a punishment for each target, which is refused."""

import io
import json
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy

from exactaudit import Algebraic, InputError, load, solve, verify
from exactaudit.output.numerals import closed_form

from ..known import game_from, known

GAME = game_from("6 -2 1 2", "1 -1 1 3", cost="1/2")


def read(number):
    return verify(GAME, {"punishment": number, "probabilities": [0, 0]}).punishment


@pytest.mark.parametrize(
    ("text", "polynomial", "about"),
    [
        ("(sqrt(6) - 2)/2", (-1, 4, 2), 0.2247),
        ("1/sqrt(6)", (-1, 0, 6), 0.4082),
        ("-3 sqrt(2)/5", (-18, 0, 25), -0.8485),
        ("\u221a2 \u2212 1", (-1, 2, 1), 0.4142),
        (r"$\frac{1+\sqrt{2}}{3}$", (-1, -6, 9), 0.8047),
        ("sqrt(0.02)", (-1, 0, 50), 0.1414),
        ("2^(1/3) - 1", (-1, 3, 3, 1), 0.2599),
        ("2**(-3/2)", (-1, 0, 8), 0.3536),
        ("cbrt(-2)", (2, 0, 0, 1), -1.2599),
        ("sqrt(3) - sqrt(2)", (1, 0, -10, 0, 1), 0.3178),
        ("sqrt(5 - 2*sqrt(6))", (1, 0, -10, 0, 1), 0.3178),
        ("sqrt(3 + 2*sqrt(2)) - sqrt(2)", (-1, 1), 1),
        ("sqrt(9/16) + sqrt(0)", (-3, 4), 0.75),
        ("2*CRootOf(x**3 - 3*x + 1, 1)", (8, -12, 0, 1), 0.6946),
    ],
)
def test_text_is_read_exactly(text, polynomial, about):
    value = read(text)
    assert value.minimal_polynomial == polynomial and abs(float(value) - about) < 1e-4


def test_sympy_is_read_exactly():
    half = sympy.Rational(1, 2)
    for expression in (
        half,
        sympy.sqrt(2) / 3,
        sympy.root(half, 5),
        1 / (1 + sympy.sqrt(3 - half)),
    ):
        minimal = sympy.minimal_polynomial(expression, polys=True).all_coeffs()[::-1]
        assert list(read(expression).minimal_polynomial) == minimal
        assert float(read(expression)) == pytest.approx(float(expression))
    assert read(sympy.Float("0.25")) == Fraction(1, 4)


WRITERS = {
    "text": lambda value: closed_form(value, None).plain,
    "latex": lambda value: closed_form(value, None).latex,
    "sympy": Algebraic.to_sympy,
    "sympy as text": lambda value: str(value.to_sympy()),
}


@pytest.mark.parametrize("form", WRITERS)
@pytest.mark.parametrize("name", ["hospital", "quadratic-interior", "sextic-interior"])
def test_every_closed_form_that_we_write_is_read_back(name, form):
    best = solve(load(name) if name == "hospital" else known(name))
    write = WRITERS[form if closed_form(best.punishment, None) or "sympy" in form else "sympy"]
    claim = {"punishment": write(best.punishment), "utility": write(best.defender_utility)}
    claim["attacker_utility"] = write(best.attacker_utility)
    claim["probabilities"] = list(map(write, best.probabilities.values()))
    assert verify(best.game, claim, tolerance=0).verdict == "optimal"


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"punishment": "sqrt(2)/2", "probabilities": ["sqrt(2) - 1", "2 - sqrt(2)"]}),
        "target,probability\nt1,sqrt(2) - 1\nt2,2 - sqrt(2)\npunishment,sqrt(2)/2\n",
        "target;p;x\nt1;sqrt(2) - 1;sqrt(2)/2\nt2;2 - sqrt(2);sqrt(2)/2\n",
        "# x = sqrt(2)/2\nprobability,target\nsqrt(2) - 1,t1\n2 - sqrt(2),t2\n",
    ],
)
def test_a_file_may_hold_radicals(text):
    found = verify(GAME, io.StringIO(text), tolerance=0)
    assert found.verdict == "suboptimal" and not found.violations  # the sum is exactly 1
    assert 2 * found.punishment**2 == 1 and (found.probabilities["t1"] + 1) ** 2 == 2


@pytest.mark.parametrize(
    "number",
    [
        *("sqrt(-1)", "(-8)^(1/3)", "1/(sqrt(2)^2 - 2)", "0^(-1)", "2^sqrt(2)", "sqrt(pi)"),
        *("sqrt(2", "exp(1)^2", "__import__('os').sqrt", "sqrt(2).real", "9^9^9^9", "2^(1/10^9)"),
        *("(1 + sqrt(2))^100000", "+".join(f"sqrt({n})" for n in (2, 3, 5, 7, 11, 13, 17))),
        *("sqrt(" * 300 + "2" + ")" * 300, "CRootOf(x**2 + 1, 0)", "CRootOf(x**2, 0)"),
        *("CRootOf(x**9999999 - 2, 0)", "CRootOf(x*y - 2, 0)", "CRootOf(1/x, 0)"),
        *(sympy.pi, sympy.Symbol("q"), sympy.sqrt(-2), sympy.oo, sympy.log(2), sympy.zoo),
    ],
    ids=lambda number: str(number)[:30],
)
def test_what_is_no_real_algebraic_number_of_fair_size_is_refused(number):
    with pytest.raises(InputError, match=r"^punishment: "):
        read(number)


@pytest.mark.parametrize(
    "claim",
    [
        {"punishment": [0.5, 0.2], "probabilities": [0.4, 0.6]},
        {"punishments": {"t1": 0.5}, "probabilities": [0.4, 0.6]},
        {"x": np.array([0.5, 0.5]), "p": np.array([0.4, 0.6])},
        {"x": pd.Series({"t1": 0.5, "t2": 0.2}), "p": [0.4, 0.6]},
        ([0.5, 0.2], [0.4, 0.6]),
        pd.DataFrame({"probability": [0.4, 0.6], "punishment": [0.5, 0.2]}),
        "target,probability,punishment\nt1,0.4,0.5\nt2,0.6,0.2\n",
        "target,t1,t2\nprobability,0.4,0.6\npunishment,0.5,0.2\n",
        '{"t1": {"p": 0.4, "x": 0.5}, "t2": {"p": 0.6, "x": 0.2}}',
        '{"punishment": {"t1": 0.5, "t2": 0.2}, "probabilities": {"t1": 0.4, "t2": 0.6}}',
    ],
)
def test_a_punishment_for_each_target_is_another_model(claim):
    with pytest.raises(InputError, match=r"model.*fine_rate"):
        verify(GAME, io.StringIO(claim) if isinstance(claim, str) else claim)

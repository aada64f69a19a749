import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import flint
import pytest
import sympy
from gmpy2 import isqrt, mpq, mpz
from hypothesis import given, settings
from hypothesis import strategies as st

from exactaudit import Algebraic, InputError, load, solve
from exactaudit.algebra.interval import Interval

from ..known import known

ROOT2, ROOT3 = Algebraic.root([-2, 0, 1], [1, 2]), Algebraic.root([-3, 0, 1], [1, 2])
CUBE = Algebraic.root([-2, 0, 0, 1], [1, 2])
fractions = st.fractions(-20, 20, max_denominator=30)
numbers = st.builds(
    lambda r, a, b: r * a + b, st.sampled_from([ROOT2, ROOT3, CUBE]), fractions, fractions
)


def test_a_hand_derived_optimum():
    # F = (10x + 3) / (20x + 13), so (21/5) * 70 / (20x + 13)^2 = 3/10 and 20x + 13 = 14 sqrt 5.
    x = solve(known("quadratic-interior")).punishment
    assert x.to_sympy() == (14 * sympy.sqrt(5) - 13) / 20 == sympy.sympify(x)
    assert x.minimal_polynomial == (-811, 520, 400)
    assert (20 * x + 13) ** 2 == 980
    assert x.rational is None
    assert x._repr_latex_().startswith(r"$\frac{14\sqrt{5} - 13}{20}")


def test_higher_degrees_become_the_right_root_in_sympy():
    x = solve(load("sextic")).punishment
    assert isinstance(x.to_sympy(), sympy.CRootOf)
    assert abs(float(x.to_sympy()) - float(x)) < 1e-14


@pytest.mark.parametrize("digits", [0, 1, 50, 6000])
def test_digits_are_those_of_the_integer_square_root(digits):
    expected = (isqrt(8 * mpz(100) ** digits) + 1) // 2
    assert ROOT2.decimal(digits).replace(".", "") == str(expected)
    low, high = ROOT2.interval(digits)
    assert low * low < 2 < high * high and high - low <= Fraction(1, 10**digits)


@pytest.mark.parametrize("form", [".6f", ".3e", "12.4f", "+.2%", "g", ".10g", "<9.2f", ",.1f", "f"])
@pytest.mark.parametrize("scale", [1, -1000, Fraction(1, 10**7)])
def test_formats_like_a_float(form, scale):
    assert format(ROOT2 * scale, form) == format(math.sqrt(2) * scale, form)


def test_exact_halves_round_to_even():
    assert [(ROOT2 * ROOT2 * n / 16).decimal(2) for n in (1, 3, -1)] == ["0.12", "0.38", "-0.12"]
    assert (round(ROOT2), math.floor(-ROOT2), math.ceil(ROOT2), int(-ROOT2)) == (1, -2, 2, -1)


@given(numbers, numbers)
@settings(max_examples=60)
def test_field_laws_hold_exactly(a, b):
    assert a + b - b == a
    assert (a + b) * (a - b) == a * a - b * b
    assert hash(a + b - b) == hash(a)
    assert (a < b, a == b, a > b).count(True) == 1
    assert not b or a / b * b == a
    assert pickle.loads(pickle.dumps(a)) == copy.deepcopy(a) == a


@given(fractions)
def test_a_hidden_rational_equals_and_hashes_as_its_fraction(value):
    hidden = ROOT2 * ROOT2 * value / 2
    assert hidden == value == hidden.rational
    assert hash(hidden) == hash(value) and float(hidden) == float(value)


def test_numbers_a_hair_apart_are_told_apart():
    assert ROOT2 < ROOT2 + Fraction(1, 10**400) != ROOT2
    assert math.sqrt(2) != ROOT2 and float(ROOT2) == math.sqrt(2)
    assert Decimal("1.41") < ROOT2 < math.inf
    assert (ROOT2 + ROOT3).minimal_polynomial == (1, 0, -10, 0, 1)


def test_misuse_is_refused():
    with pytest.raises(ZeroDivisionError):
        1 / (ROOT2 * ROOT2 - 2)
    with pytest.raises(InputError, match="2 roots"):
        Algebraic.root([-2, 0, 1], [-2, 2])
    with pytest.raises(AttributeError):
        ROOT2.anything = 1


def test_flints_precision_is_neither_used_nor_changed(monkeypatch):
    before = solve(load("sextic")).to_json(digits=60)
    monkeypatch.setattr(flint.ctx, "prec", 5)
    assert solve(load("sextic")).to_json(digits=60) == before
    assert flint.ctx.prec == 5


@given(fractions, fractions, st.integers(4, 40))
def test_balls_hold_the_exact_result(a, b, bits):
    a, b = mpq(a), mpq(b)
    one, other = Interval.at(a, bits), Interval.at(b, bits)
    pairs = [(one + other, a + b), (one - other, a - b), (one * other, a * b), (one * b, a * b)]
    for ball, exact in pairs + ([(one / other, a / b)] if other.sign() else []):
        assert ball.ends()[0] <= exact <= ball.ends()[1]

import sys
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from exactaudit import Algebraic

ROOT_TWO = Algebraic.root([-2, 0, 1], [1, 2])


def specifications(*parts):
    return st.tuples(*(st.sampled_from(part) for part in parts)).map("".join)


ALIGNMENTS = ["", "", "<", ">", "^", "=", "*^", "0="]
SIGNS, WIDTHS, SEPARATORS = ["", "+", " ", "-"], ["", "1", "9", "14"], ["", ",", "_"]
PRECISIONS = ["", ".0", ".1", ".3", ".20"]


# These are what Python 3.13 gives for a Fraction.
@pytest.mark.parametrize(
    ("value", "specification", "text"),
    [
        ("3/4", "+", "+3/4"),
        ("3/4", "10", "       3/4"),
        ("-3/4", "*=8", "-****3/4"),
        ("1234567/1000", ",", "1,234,567/1,000"),
        ("5", "#", "5/1"),
        ("1234567/1000", "_.2f", "1_234.57"),
        ("3/4", "#.0f", "1."),
        ("3/4", "010.3f", "000000.750"),
        ("-1/1000", "z.1f", "0.0"),
        ("1/8", ".2f", "0.12"),
        ("1/3", ".1%", "33.3%"),
        ("1/3", ".25e", "3.3333333333333333333333333e-01"),
    ],
)
def test_a_rational_is_formatted_as_a_fraction_is(value, specification, text):
    assert format(Algebraic(value), specification) == text


@pytest.mark.parametrize("specification", ["010", "z", "d", ">010f", ".f", "n", "s"])
def test_what_a_fraction_refuses_is_refused(specification):
    with pytest.raises(ValueError, match="Invalid format specifier"):
        format(Algebraic("3/4"), specification)


def outcome(value, specification):
    try:
        return format(value, specification)
    except ValueError:
        return ValueError


@given(
    st.floats(-1e9, 1e9).filter(bool),
    specifications(
        ALIGNMENTS[:-1], SIGNS, ["", "z"], ["", "#"], WIDTHS, SEPARATORS, PRECISIONS, "eEfFgG"
    ),
)
@settings(max_examples=300)
def test_floats_agree_on_their_own_exact_values(value, specification):
    assert format(Algebraic(Fraction(value)), specification) == format(value, specification)


if sys.version_info >= (3, 13):

    @given(
        st.fractions(),
        specifications(
            *(ALIGNMENTS, SIGNS, ["", "z"], ["", "#"], ["", "0"], WIDTHS, SEPARATORS),
            ["", "", *(precision + kind for precision in PRECISIONS for kind in "eEfFgG%")],
        ),
    )
    @settings(max_examples=1000)
    def test_fractions_agree(value, specification):
        assert outcome(Algebraic(value), specification) == outcome(value, specification)


def test_an_irrational_number_is_rounded_exactly_and_marked_when_cut():
    assert f"{ROOT_TWO:.25f}" == "1.4142135623730950488016887"
    assert f"{1000 * ROOT_TWO:+,}" == "+1,414.21356237..."
    assert f"{-ROOT_TWO:012.3e}" == "-001.414e+00"


def test_sympy_writes_mathematics():
    assert sympy.latex(Algebraic("3/4")) == r"\frac{3}{4}"
    assert sympy.latex(ROOT_TWO - 1) == r"\sqrt{2} - 1"
    assert sympy.latex(Algebraic.root([-2, 0, 0, 1], [1, 2])) == r"1.25992104989\ldots"

import re
from fractions import Fraction

from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exactaudit.output.plain import plain_text
from exactaudit.output.rationals import abridged, exact

LONG = st.builds(Fraction, st.integers(-(10**60), 10**60), st.integers(1, 10**60))
NUMBERS = st.builds(lambda n, power: n * Fraction(10) ** power, LONG, st.integers(-40, 40))


def test_a_long_number_keeps_its_size():
    assert plain_text(abridged(mpq("0.03333333333333333"))) == "0.03333333333333333"
    assert plain_text(abridged(mpq("0.0" + "3" * 40))) == "0.0333333333333..."
    assert plain_text(abridged(mpq(-(10**40) - 1))) == "-1.00000...e40"


@given(NUMBERS)
def test_what_is_written_is_the_number_or_its_first_digits(value):
    assert Fraction(plain_text(exact(mpq(value)))) == value
    text = plain_text(abridged(mpq(value)))
    if cut := re.fullmatch(r"(-?\d+\.(\d+))\.\.\.(?:e(-?\d+))?", text):
        digits = value / Fraction(10) ** int(cut[3] or 0)
        assert 0 < (digits - Fraction(cut[1])) / (1 if value > 0 else -1) * 10 ** len(cut[2]) < 1
    else:
        assert Fraction(text) == value

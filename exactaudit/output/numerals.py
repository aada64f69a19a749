"""Numbers in LaTeX: exact where they are short, and otherwise cut off and marked with dots."""

from typing import NamedTuple

from gmpy2 import mpq, mpz, remove

from ..algebra.display import fraction_latex, may_be_short_surd, surd
from ..algebra.formatting import leading_power
from ..algebra.number import Algebraic, floor_of, has_low_degree, number, rational_value
from ..model.rationals import decimal_text
from .plain import plain

LONGEST_CLOSED_FORM = 30  # in characters


def ending_decimal(value: mpq) -> str | None:
    """The number as a decimal, if that ends and is not much longer than the fraction.

    A game does not keep the spelling of its numbers, but what was typed as 0.35 comes back so.
    """
    odd, twos = remove(value.denominator, 2)
    rest, fives = remove(odd, 5)
    if rest != 1:
        return None
    places = int(max(twos, fives))
    text = decimal_text(mpz(value * mpz(10) ** places), places)
    return text if len(text) <= len(str(value)) + 3 else None


def cut_off(value: Algebraic, digits: int = 6) -> str:
    """The first significant digits. They are not rounded, so the dots are true."""
    if not value:
        return "0"
    size, sign = abs(value), "-" if value < 0 else ""
    power = leading_power(size)
    positional = -3 <= power < 6
    figures = max(digits, power + 2) if positional else 3
    head, is_all = floor_of(size * mpq(10) ** (figures - 1 - power), mpz(1))
    text = decimal_text(head, figures - 1 - (power if positional else 0))
    text = text.rstrip("0").rstrip(".") if is_all else text + r"\ldots"
    return sign + text + ("" if positional else rf" \cdot 10^{{{power}}}")


class Numerals(NamedTuple):
    longest: int | None = None  # a rational of more characters is cut off
    decimals: bool = True  # whether 1/2 is written 0.5

    def rational(self, value: mpq, flat: bool = False) -> str:
        """With `flat`, a fraction is written with a slash."""
        text = (ending_decimal(value) if self.decimals else None) or str(value)
        if self.longest is not None and len(text.lstrip("-")) > self.longest:
            return cut_off(number(value))
        if "/" not in text or flat or len(text) > LONGEST_CLOSED_FORM:
            return text
        return fraction_latex(value).replace("frac", "tfrac")


EXACT = Numerals()
GIVEN = Numerals(longest=14)  # for the numbers of a game, and what is one step from them


def short(value: Algebraic | mpq, digits: int = 6) -> str:
    """For a sentence or a table."""
    given = value if isinstance(value, Algebraic) else number(value)
    if (exact := rational_value(given)) is not None:
        for text in (ending_decimal(exact), str(exact)):
            if text and len(text.lstrip("-")) <= digits + 2:
                return text
    return cut_off(given, digits)


def cell(value: Algebraic | mpq, digits: int = 6) -> str:
    return f"${short(value, digits)}$"


def closed_form(value: Algebraic) -> str | None:
    """A fraction or a surd, if the number is one and that is short."""
    if (exact := rational_value(value)) is not None:
        return fraction_latex(exact) if len(str(exact)) <= LONGEST_CLOSED_FORM else None
    if not has_low_degree(value) or not may_be_short_surd(value, LONGEST_CLOSED_FORM):
        return None
    form = surd(value).latex()
    return form if len(plain(form)) <= LONGEST_CLOSED_FORM + len(" sqrt()") else None


def equation(value: Algebraic) -> str:
    """What follows an equals sign: the closed form if there is one, and the decimal."""
    form, exact = closed_form(value), rational_value(value)
    if form is None:
        return cut_off(value)
    if exact is not None and exact.denominator == 1:
        return form
    if exact is not None and (decimal := ending_decimal(exact)):
        return f"{form} = {decimal}" if exact.denominator < 100 else decimal
    return f"{form} = {cut_off(value)}"

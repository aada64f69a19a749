"""Exact numbers in a report. Each is rounded, or cut off and marked with dots, only here.

A report rounds to the places that the user asks for. A worked example instead cuts the digits off
and adds dots, so that an equation such as x = 0.4164... is true as it stands.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq, mpz

from ..algebra.display import fraction_latex, may_be_short_surd, polynomial_terms, surd
from ..algebra.formatting import leading_power
from ..algebra.number import (
    Algebraic,
    floor_of,
    has_low_degree,
    is_implicit,
    number,
    rational_value,
)
from .blocks import Numeral
from .layout import Layout
from .plain import plain
from .rationals import as_typed, dotted, ending_decimal, figures_at

LONGEST_ON_A_SCREEN, LONGEST_IN_A_COLUMN = 45, 34  # characters of a closed form
LONGEST_FRACTION = 30  # characters; a longer fraction is written with a slash


def closed_form(value: Algebraic, longest: int | None = LONGEST_IN_A_COLUMN) -> Numeral | None:
    """A fraction or a surd of at most `longest` characters, where one is quick to find."""
    if is_implicit(value):
        return None
    if (exact := rational_value(value)) is not None:
        text = str(exact)
        form = Numeral(text, fraction_latex(exact) if len(text) <= LONGEST_FRACTION else text)
    elif has_low_degree(value) and may_be_short_surd(value, longest or 10**9):
        radical = surd(value)
        form = Numeral(radical.text(), radical.latex())
    else:
        return None
    return form if longest is None or len(form.plain) <= longest else None


def polynomial(coefficients: tuple[int, ...]) -> Numeral:
    """In x, from its coefficients with the lowest first."""
    return Numeral(*(" ".join(polynomial_terms(coefficients, latex)) for latex in (False, True)))


def _decimal_text(value: Algebraic, places: int) -> str:
    text = value.decimal(places)
    whole, _, fraction = text.partition(".")
    may_be_whole = not fraction.strip("0") and not is_implicit(value)
    return whole if may_be_whole and value == mpq(whole) else text


def decimal(value: Algebraic, places: int) -> str:
    """Correctly rounded. A whole number gets no places, unlike one that is only close to it."""
    return as_typed(_decimal_text(value, places))


def significant(value: Algebraic, figures: int) -> str:
    return as_typed(f"{value:.{figures}g}")


def sized(value: Algebraic, layout: Layout, figures: int) -> str:
    """An amount that may be tiny, such as a loss, to this many significant figures.

    If the user has chosen decimal places it has those, unless it is too small to show in them.
    """
    if layout.digits is None or 0 < abs(value) * mpz(10) ** layout.digits < 1:
        return significant(value, figures)
    return decimal(value, layout.digits)


def closed_form_after(shown: str, value: Algebraic, longest: int | None) -> str:
    """A number that is `shown` rounded, and then its closed form if that says more."""
    form = closed_form(value, longest)
    return shown if form is None or as_typed(form.plain) == shown else f"{shown}  = {form}"


def with_closed_form(value: Algebraic, layout: Layout, longest: int = LONGEST_ON_A_SCREEN) -> str:
    shown = decimal(value, layout.places)
    return closed_form_after(shown, value, None if layout.full else longest)


def _first_digits(value: Algebraic, digits: int) -> tuple[str, bool]:
    """The first significant digits in LaTeX, and whether they are the whole number."""
    if not value:
        return "0", True
    size = abs(value)
    power = leading_power(size)
    head, is_all = floor_of(size * mpq(10) ** (figures_at(power, digits) - 1 - power), mpz(1))
    return dotted(value < 0, head, power, is_all).latex, is_all


def cut_off(value: Algebraic, digits: int = 6) -> str:
    """The first significant digits, in LaTeX."""
    return _first_digits(value, digits)[0]


class Numerals(NamedTuple):
    """How a formula writes its rationals."""

    longest: int | None = None  # a rational of more characters is cut off
    decimals: bool = True  # whether 1/2 is written 0.5

    def _decimal(self, value: mpq) -> str | None:
        return ending_decimal(value) if self.decimals else None

    def cuts_off(self, value: mpq) -> bool:
        if self.longest is None:
            return False
        return len((self._decimal(value) or str(value)).lstrip("-")) > self.longest

    def rational(self, value: mpq, flat: bool = False) -> str:
        """With `flat`, a fraction is written with a slash."""
        if self.cuts_off(value):
            return cut_off(number(value))
        decimal = self._decimal(value)
        text = decimal or str(value)
        if decimal or flat or len(text) > LONGEST_FRACTION:
            return text
        return fraction_latex(value).replace("frac", "tfrac")


EXACT = Numerals()
GIVEN = Numerals(longest=14)  # for a game's own numbers, and simple ones such as their differences


def cost_formula(cost: Sequence[mpq | str], numerals: Numerals = EXACT) -> Numeral:
    """c(x), from its coefficients of x, x^2 and so on. One may be a letter."""
    latex = ""
    for power, c in enumerate(cost, 1):
        if c:
            size = c if isinstance(c, str) else "" if abs(c) == 1 else numerals.rational(abs(c))
            sign = "-" if not isinstance(c, str) and c < 0 else "+" if latex else ""
            term = f"{size} {'x' if power == 1 else f'x^{{{power}}}'}".lstrip()
            latex += f" {sign} {term}" if latex else sign + term
    return Numeral(re.sub(r"(?<![-+]) x", "*x", plain(latex or "0")), latex or "0")


def _short(value: Algebraic, digits: int) -> tuple[str, bool]:
    if not is_implicit(value) and (exact := rational_value(value)) is not None:
        for text in (ending_decimal(exact), str(exact)):
            if text and len(text.lstrip("-")) <= digits + 2:
                return text, True
    return _first_digits(value, digits)


def short(value: Algebraic | mpq, digits: int = 6) -> str:
    """In LaTeX: exactly if that is about as short as so many digits, and otherwise cut off."""
    return _short(value if isinstance(value, Algebraic) else number(value), digits)[0]


def short_equation(value: Algebraic, digits: int = 6) -> str:
    """As `short`, but digits that are cut off follow the closed form and "=", if there is one."""
    text, is_all = _short(value, digits)
    form = None if is_all else closed_form(value)
    return text if form is None else f"{form.latex} = {text}"


def is_cut_short(value: Algebraic, digits: int = 6) -> bool:
    """Whether `short` leaves digits out."""
    return not _short(value, digits)[1]


def cell(value: Algebraic | mpq, digits: int = 6) -> str:
    return f"${short(value, digits)}$"


def equation(value: Algebraic) -> str:
    """What follows an equals sign: the closed form if there is one, and the decimal."""
    form = closed_form(value)
    if form is None:
        return cut_off(value)
    exact = rational_value(value)
    if exact is not None and exact.denominator == 1:
        return form.latex
    if exact is not None and (decimal := ending_decimal(exact)):
        return f"{form.latex} = {decimal}" if exact.denominator < 100 else decimal
    return f"{form.latex} = {cut_off(value)}"

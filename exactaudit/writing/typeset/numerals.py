"""Numbers in LaTeX: exact where they fit, and otherwise cut off and marked with dots."""

from typing import Any, NamedTuple

from gmpy2 import mpq, mpz, remove

from ...algebra.display import fraction_latex, surd
from ...algebra.number import Algebraic, floor_of, has_low_degree, rational_value
from ...model.model import Model
from ...model.rationals import decimal_text
from .lines import width

CELL = 5.8  # the widest exact number in a table, in em


def _places(value: mpq) -> int | None:
    """How many decimal places the number has, if they end."""
    odd, twos = remove(value.denominator, 2)
    rest, fives = remove(odd, 5)
    return int(max(twos, fives)) if rest == 1 else None


def cut_off(value: Algebraic, digits: int = 6) -> str:
    """The first significant digits. They are not rounded, so the dots are true."""
    size = abs(value)
    power = int(f"{size:.30e}".partition("e")[2])
    power -= size < mpq(10) ** power
    head = floor_of(size * mpq(10) ** (digits - 1 - power), mpz(1))
    dots, sign = "" if head[1] else r"\ldots", "-" if value < 0 else ""
    if -4 <= power < digits - 1:
        return sign + decimal_text(head[0], digits - 1 - power) + dots
    return sign + decimal_text(head[0] // 1000, digits - 4) + rf"\ldots \cdot 10^{{{power}}}"


class Numerals(NamedTuple):
    decimals: bool = False  # whether the game is written in decimals and not in fractions
    room: float = 1e9  # the widest exact number in a formula, in em

    @classmethod
    def of(cls, model: Model, room: float) -> "Numerals":
        payoffs = [payoff for row in model.payoffs for payoff in row]
        ending = all(_places(payoff) is not None for payoff in payoffs)
        return cls(ending and any(payoff.denominator > 100 for payoff in payoffs), room)

    def rational(self, value: mpq, flat: bool = False, room: float | None = None) -> str:
        """With `flat`, a fraction is written with a slash."""
        places = _places(value) if self.decimals else None
        forms = [str(value) if flat else fraction_latex(value).replace("frac", "tfrac")]
        if places:
            forms.insert(0, decimal_text(mpz(value * mpz(10) ** places), places))
        fitting = (form for form in forms if width(form) <= (room or self.room))
        return next(fitting, None) or cut_off(Algebraic(0) + value)

    def short(self, value: Any) -> str:
        """For a sentence or a table."""
        exact = rational_value(value) if isinstance(value, Algebraic) else mpq(value)
        return cut_off(value) if exact is None else self.rational(exact, True, CELL)

    def cell(self, value: Any) -> str:
        return f"${self.short(value)}$"

    def closed_form(self, value: Algebraic) -> str | None:
        """A fraction or a surd, if the number is one and it fits on a line."""
        if (exact := rational_value(value)) is not None:
            form = fraction_latex(exact)
        elif has_low_degree(value) and len(value.minimal_polynomial) == 3:
            form = surd(value).latex()
        else:
            return None
        return form if width(form) <= 3 * self.room else None

    def equation(self, value: Algebraic) -> str:
        """What follows an equals sign: the closed form if there is one, and the decimal."""
        form, exact = self.closed_form(value), rational_value(value)
        if exact is not None and form and exact.denominator <= 100:
            return form
        if exact is not None and (places := _places(exact)) and places < 13 and abs(exact) < 10**9:
            return decimal_text(mpz(exact * 10**places), places)
        return cut_off(value) if form is None else f"{form} = {cut_off(value)}"

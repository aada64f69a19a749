"""Exact numbers as text for a terminal."""

from gmpy2 import mpq

from ..algebra.display import may_be_short_surd, surd
from ..algebra.number import Algebraic, has_low_degree, rational_value

UNLIMITED = 10**9


def closed_form(value: Algebraic, longest: int = 45) -> str | None:
    """A fraction or a surd, if the number is one of at most so many characters."""
    if (exact := rational_value(value)) is not None:
        form = str(exact)
    elif has_low_degree(value) and may_be_short_surd(value, longest):
        form = surd(value).text()
    else:
        return None
    return form if len(form) <= longest else None


def decimal(value: Algebraic, digits: int) -> str:
    """Correctly rounded. A whole number gets no places, unlike one that is only close to it."""
    text = value.decimal(digits)
    whole, _, places = text.partition(".")
    return whole if not places.strip("0") and value == mpq(whole) else text


def with_closed_form(value: Algebraic, digits: int, longest: int = 45) -> str:
    text, form = decimal(value, digits), closed_form(value, longest)
    return text if form in (None, text) else f"{text}  = {form}"

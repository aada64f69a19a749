"""Rational numbers in a report. This loads no FLINT, so that `recheck` can use it."""

from gmpy2 import mpq, mpz, remove

from ..model.rationals import decimal_text
from .blocks import Numeral

LONGEST_ABRIDGED = 24  # characters
_POSITIONAL_POWERS = range(-3, 6)  # a number with another power of ten is in scientific notation


def as_typed(text: str) -> str:
    """A decimal or a fraction, such as -0.25, 1/3 or 1e-06."""
    digits, _, power = text.partition("e")
    return str(Numeral(text, rf"{digits} \cdot 10^{{{int(power)}}}" if power else text))


def ending_decimal(value: mpq, extra: int = 3) -> str | None:
    """The number as a decimal, if that ends and has at most `extra` characters over the fraction.

    A game does not keep the spelling of its numbers, but what was typed as 0.35 comes back so.
    """
    odd, twos = remove(value.denominator, 2)
    rest, fives = remove(odd, 5)
    if rest != 1:
        return None
    places = int(max(twos, fives))
    text = decimal_text(mpz(value * mpz(10) ** places), places)
    return text if len(text) <= len(str(value)) + extra else None


def exact(value: mpq) -> str:
    """In full however long it is, as a decimal or a fraction, whichever was probably typed."""
    return as_typed(ending_decimal(value) or str(value))


def abridged(value: mpq, decimal_first: bool = False) -> str:
    """The number exactly if that is short, and otherwise its first significant digits."""
    texts = [str(value), ending_decimal(value, LONGEST_ABRIDGED)]
    for text in reversed(texts) if decimal_first else texts:
        if text is not None and len(text) <= LONGEST_ABRIDGED:
            return as_typed(text)
    return str(first_digits(value, 12))


def first_digits(value: mpq, digits: int) -> Numeral:
    """The first significant digits of a number that is not 0."""
    size = abs(value)
    power = len(str(size.numerator)) - len(str(size.denominator))
    if size < mpq(10) ** power:
        power -= 1
    scaled = size * mpq(10) ** (figures_at(power, digits) - 1 - power)
    return dotted(value < 0, scaled.numerator // scaled.denominator, power, scaled.denominator == 1)


def figures_at(power: int, digits: int) -> int:
    """How many digits to show of a number whose first has this power of ten."""
    return max(digits, power + 2) if power in _POSITIONAL_POWERS else max(digits // 2, 3)


def dotted(negative: bool, head: mpz, power: int, is_all: bool) -> Numeral:
    """A number from its leading digits `head`, of which the first has this power of ten.

    Dots follow unless these digits are all. They must have been cut off and not rounded.
    """
    is_positional = power in _POSITIONAL_POWERS
    text = decimal_text(head, len(str(head)) - 1 - (power if is_positional else 0))
    text = "-" * negative + (text.rstrip("0").rstrip(".") if is_all else text)
    plain, latex = (text, text) if is_all else (text + "...", text + r"\ldots")
    if is_positional:
        return Numeral(plain, latex)
    return Numeral(f"{plain}e{power}", rf"{latex} \cdot 10^{{{power}}}")

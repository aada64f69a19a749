"""Numbers and names as Coq reads them in a game or a theorem."""

from gmpy2 import mpq, mpz, remove

from ..errors import visible
from ..model.rationals import decimal_text

# Coq's time to read a decimal grows with the square of its length: 3 s for 1,600 digits.
LONGEST_DECIMAL_BITS = 700


def integer_literal(value: mpz | int) -> str:
    whole = mpz(value)
    return hex(whole) if whole.bit_length() > LONGEST_DECIMAL_BITS else str(whole)


def fraction_literal(value: mpq) -> str:
    top = integer_literal(value.numerator)
    return top if value.denominator == 1 else f"{top}/{integer_literal(value.denominator)}"


def decimal_literal(value: mpq) -> str:
    """A decimal if the number has one that is not long, and else a fraction."""
    places = max(remove(value.denominator, prime)[1] for prime in (2, 5))
    scale = mpz(10) ** places
    scaled = value * scale
    longest = max(scale.bit_length(), scaled.numerator.bit_length())
    if scaled.denominator != 1 or longest > LONGEST_DECIMAL_BITS:
        return fraction_literal(value)
    return decimal_text(scaled.numerator, places)


def string_literal(name: str) -> str:
    """Only a quotation mark is special in a Coq string. Control characters are spelt out, so
    that a name can neither start a line that looks like code nor command a terminal. A backslash
    is doubled, so that different names stay different."""
    return '"' + visible(name.replace("\\", "\\\\")).replace('"', '""') + '"'

"""Numbers, names and the data of a certificate, as Coq reads them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from flint import fmpq, fmpz_poly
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
    """A name as a Coq string, in which only a quotation mark is special.

    Control characters are spelt out, so that a name can neither start a line that looks like code
    nor command a terminal. A backslash is doubled, so that different names stay different.
    """
    return '"' + visible(name.replace("\\", "\\\\")).replace('"', '""') + '"'


def list_literal(indices: Sequence[int] | Sequence[Sequence[int]]) -> str:
    items = (str(each) if isinstance(each, int) else list_literal(each) for each in indices)
    return f"[{'; '.join(items)}]"


class Term(NamedTuple):
    """A constructor of the Coq checker, and its arguments."""

    constructor: str
    arguments: tuple["Value", ...] = ()


Value = Term | Sequence["Value"] | fmpz_poly | fmpq | int


def term(constructor: str, *arguments: Value) -> Term:
    return Term(constructor, arguments)


def pair(first: Value, second: Value) -> Term:
    return term("pair", first, second)


def optional(index: int | None) -> Term:
    return term("None") if index is None else term("Some", index)


def response(target: int | None) -> Term:
    return term("Abstain") if target is None else term("Attack", target)


def value_text(value: Value) -> str:
    """An `int` is an index, and so a `nat`. A rational needs no scope, as `bigQ` is open."""
    if isinstance(value, Term):
        words = " ".join([value.constructor, *map(value_text, value.arguments)])
        return f"({words})" if value.arguments else words
    if isinstance(value, fmpz_poly):
        return _list_text(list(map(str, value.coeffs()))) + "%bigZ"
    if isinstance(value, int):
        return f"{value}%nat"
    if not isinstance(value, fmpq):
        return _list_text(list(map(value_text, value)))
    if value.q != 1:
        return f"({value.p} # {value.q})"
    return f"({value})" if value < 0 else str(value)


class Hints(NamedTuple):
    """A certificate: the text of each field, and of definitions that the fields use."""

    fields: Mapping[str, str]
    definitions: Sequence[str] = ()


def lines_text(items: Sequence[Value]) -> str:
    """A list with a line for each item."""
    return _list_text([f"\n    {value_text(item)}" for item in items], ";")


def _list_text(items: Sequence[str], separator: str = "; ") -> str:
    """A list of one item is spelt out, since Bignums uses the notation [x] for something else."""
    return f"({items[0]} :: nil)" if len(items) == 1 else f"[{separator.join(items)}]"

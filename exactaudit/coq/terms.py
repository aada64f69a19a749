"""The data of a certificate, and its text in Coq."""

from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq, fmpz_poly


class Term(NamedTuple):
    """A constructor of the Coq checker, and its arguments."""

    constructor: str
    arguments: tuple["Value", ...] = ()


@dataclass(frozen=True)
class Line:
    constant: fmpq
    slope: fmpq


Value = Term | Line | fmpz_poly | fmpq | int


def term(constructor: str, *arguments: Value) -> Term:
    return Term(constructor, arguments)


def response(target: int | None) -> Term:
    return term("Abstain") if target is None else term("Attack", target)


def term_text(value: Term) -> str:
    return " ".join([value.constructor, *map(argument_text, value.arguments)])


def argument_text(value: Value) -> str:
    """Numbers with no scope are Bignums' rationals."""
    if isinstance(value, Term):
        return f"({term_text(value)})" if value.arguments else value.constructor
    if isinstance(value, Line):
        return f"[{argument_text(value.constant)}; {argument_text(value.slope)}]"
    if isinstance(value, fmpz_poly):
        return f"[{'; '.join(map(str, value.coeffs()))}]%bigZ"
    if isinstance(value, int):
        return str(value)  # an index; the constructor gives it its scope
    if value.q != 1:
        return f"({value.p} # {value.q})"
    return f"({value})" if value < 0 else str(value)

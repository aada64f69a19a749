"""The format language of Python 3.13's `Fraction`, rounding from the exact value.

One form is added, as floats have it: a precision with no type, such as `.3`.
"""

import re
from fractions import Fraction
from typing import Protocol, Self

from gmpy2 import mpq, mpz

_SPECIFICATION = re.compile(
    r"""(?:(?P<fill>.)?(?P<align>[<>=^]))? (?P<sign>[-+ ]?) (?P<no_negative_zero>z)?
    (?P<alternate>\#)? (?P<zeros>0(?=[0-9]))? (?P<width>0|[1-9][0-9]*)? (?P<separator>[,_])?
    (?:\.(?P<precision>0|[1-9][0-9]*))? (?P<kind>[eEfFgG%]?)""",
    re.DOTALL | re.VERBOSE,
)


class Formattable(Protocol):
    @property
    def rational(self) -> Fraction | None: ...

    def __abs__(self) -> Self: ...

    def __mul__(self, other: mpq, /) -> "Formattable": ...

    def __lt__(self, other: mpq, /) -> bool: ...

    def __gt__(self, other: mpq, /) -> bool: ...

    def decimal(self, digits: int = ...) -> str: ...


def formatted(value: Formattable, specification: str) -> str:
    options = _SPECIFICATION.fullmatch(specification)
    as_float = options is not None and bool(options["kind"] or options["precision"])
    if options is None or _is_ambiguous(options, as_float):
        raise ValueError(
            f"Invalid format specifier {specification!r} for object of type 'Algebraic'"
        )
    negative, separator = value < mpq(0), options["separator"] or ""
    if as_float:
        whole, rest, is_zero = _rounded_parts(abs(value), options)
        negative &= not (is_zero and options["no_negative_zero"])
    else:
        whole, rest = _exact_parts(value, separator, bool(options["alternate"]))
    sign = "-" if negative else options["sign"].strip("-")
    width = int(options["width"] or 0)
    if options["zeros"]:
        room = width - len(sign) - len(rest)
        whole = whole.zfill(3 * room // 4 + 1 if separator else room)
    body = _grouped(whole, separator) + rest
    padding = (options["fill"] or " ") * (width - len(sign) - len(body))
    if options["align"] == "=":
        return sign + padding + body
    before = {"<": 0, "^": len(padding) // 2}.get(options["align"], len(padding))
    return padding[:before] + sign + body + padding[before:]


def _is_ambiguous(options: re.Match[str], as_float: bool) -> bool:
    """Whether an option has no meaning here: 0 or z for an exact form, or 0 with an alignment."""
    if as_float:
        return bool(options["zeros"] and options["align"])
    return bool(options["zeros"] or options["no_negative_zero"])


def _grouped(digits: str, separator: str) -> str:
    first = (len(digits) - 1) % 3 + 1
    groups = (digits[start : start + 3] for start in range(first, len(digits), 3))
    return separator.join([digits[:first], *groups])


def _exact_parts(value: Formattable, separator: str, always_slash: bool) -> tuple[str, str]:
    """The leading digits of `str(value)`, and what follows them."""
    exact = value.rational
    if exact is None:
        whole, rest = re.split(r"(?![0-9])", formatted(abs(value), ".12g"), maxsplit=1)
        return whole, rest + "..."
    below = "/" + _grouped(str(mpz(exact.denominator)), separator)
    return str(mpz(abs(exact.numerator))), below if always_slash or exact.denominator > 1 else ""


def _nearest(size: Formattable, places: int) -> mpz:
    return mpz((size * mpq(10) ** places).decimal(0))


def leading_power(size: Formattable) -> int:
    """The k with 10**k <= size < 10**(k + 1). The size must be positive."""
    places = 0
    while not (nearest := _nearest(size, places)):
        places = 2 * places + 8
    power = len(str(nearest)) - 1 - places
    return power - 1 if size < mpq(10) ** power else power


def _rounded_parts(size: Formattable, options: re.Match[str]) -> tuple[str, str, bool]:
    """The digits before the point, all that follows them, and whether it rounded to zero."""
    kind, precision = options["kind"], int(options["precision"] or 6)
    if kind in ("f", "F", "%"):
        digits = str(_nearest(size, precision + 2 * (kind == "%")))
        places, suffix = precision, "%" * (kind == "%")
    else:
        figures = precision + 1 if kind in ("e", "E") else max(precision, 1)
        power = leading_power(size) if size > mpq(0) else 0
        digits = str(_nearest(size, figures - 1 - power))
        if len(digits) > figures:  # rounded up to a power of ten
            digits, power = digits[:-1], power + 1
        places, suffix = figures - 1 - power, ""
        if kind in ("e", "E") or power < -4 or places < (0 if kind else 1):
            places, suffix = figures - 1, f"{'E' if kind.isupper() else 'e'}{power:+03d}"
    padded = digits.zfill(places + 1)
    whole, fraction = padded[: len(padded) - places], padded[len(padded) - places :]
    if kind in ("g", "G", "") and not options["alternate"]:
        fraction = fraction.rstrip("0") or ("" if kind or suffix else "0")
    point = "." if fraction or options["alternate"] else ""
    return whole, point + fraction + suffix, digits == "0"

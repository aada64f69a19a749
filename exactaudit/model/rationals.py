"""Exact reading of the user's numbers, and small helpers for rationals."""

import numbers
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Protocol, Self, TypeVar

from gmpy2 import mpfr, mpq, mpz

from ..errors import InputError, shown
from .limits import MAX_DIGITS, MAX_EXPONENT

_PLAIN = r"-?[0-9]{1,99}+(?:\.[0-9]{1,99}+|/[1-9][0-9]{0,99}+)?+"  # gmpy2 reads these as we do
_COMMON = re.compile(_PLAIN).fullmatch
_ALL_COMMON = re.compile(rf"{_PLAIN}(?:\n{_PLAIN})*+").fullmatch
_DECIMAL = r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]+))?"
_GENERAL = rf"{_DECIMAL}(?:\s*+/\s*+{_DECIMAL})?\s*+(%?)"
_LOOKALIKES = str.maketrans("\u2212\u2013\u2010\u2011\u2044\u2215", "----//", "\u200b\ufeff")
_LOOKALIKES |= {code: code - 0xFEE0 for code in range(0xFF05, 0xFF1A)}  # full-width % to 9
_NO_EXPRESSIONS = '(no expressions: a formula needs --set, or "parameters" beside JSON or dicts)'
_MAX_BITS = (MAX_DIGITS + 2 * MAX_EXPONENT) * 10 // 3


def plain_rationals(texts: Sequence[str], joined: str) -> list[mpq] | None:
    """Many numbers at once, if all are written as -3, 0.25 or 2/7; otherwise None.

    `joined` is the same texts with a line feed between them, so that one match checks them all.
    """
    if joined.count("\n") != len(texts) - 1 or not _ALL_COMMON(joined):
        return None
    return list(map(mpq, texts))


def to_rational(value: object, place: str) -> mpq:
    """Read a number exactly. A float stands for its shortest decimal, so 0.1 is 1/10."""
    if isinstance(value, str):
        return mpq(str(value)) if _COMMON(value) else _from_text(value, place)
    if value is None or type(value).__name__ in ("bool", "bool_"):
        cause = "the number is missing" if value is None else f"{value} is not a number"
        raise InputError(f"{place}: {cause}")
    exact = getattr(value, "rational", value)
    if (
        hasattr(exact, "numerator")
        and hasattr(exact, "denominator")
        and not callable(exact.numerator)
    ):
        number = mpq(int(exact.numerator), int(exact.denominator))
        if max(number.numerator.bit_length(), number.denominator.bit_length()) > _MAX_BITS:
            raise InputError(f"{place}: the number is past the limit of {MAX_DIGITS} digits")
        return number
    if isinstance(value, mpfr) and value.precision == 53:
        value = float(value)
    if isinstance(value, numbers.Real | Decimal | mpfr) or getattr(value, "is_Float", False):
        return _from_text(str(value), place)
    hint = f" {_NO_EXPRESSIONS}" if getattr(value, "free_symbols", None) else ""
    raise InputError(f"{place}: {shown(value)} is not a rational number{hint}")


def _from_text(text: str, place: str) -> mpq:
    if len(text) > 2 * (MAX_DIGITS + 2 * MAX_EXPONENT) + 100:
        raise InputError(f"{place}: the number is past the limit of {MAX_DIGITS} digits")
    tidy = text.translate(_LOOKALIKES).strip()
    match = re.fullmatch(_GENERAL, tidy)
    if not match:
        raise InputError(f"{place}: {_fault(tidy)}")
    parts = match.groups()
    number = _from_decimal(parts[:4], place)
    if parts[5] is not None:
        divisor = _from_decimal(parts[4:8], place)
        if not divisor:
            raise InputError(f"{place}: {shown(text)} divides by zero")
        number /= divisor
    return number / 100 if parts[8] else number


def _from_decimal(parts: tuple[str, ...], place: str) -> mpq:
    sign, whole, fraction, exponent = (part or "" for part in parts)
    if len(whole) + len(fraction) > MAX_DIGITS:
        raise InputError(f"{place}: the number is past the limit of {MAX_DIGITS} digits")
    power = mpz(exponent.lstrip("+") or "0", 10)
    if abs(power) > MAX_EXPONENT:
        raise InputError(f"{place}: the exponent is past the limit of {MAX_EXPONENT}")
    size = mpz(whole + fraction, 10) * mpq(10) ** int(power - len(fraction))
    return -size if sign == "-" else size


def _fault(text: str) -> str:
    if not text:
        return "the number is missing"
    if text.lower().lstrip("+-") in ("nan", "inf", "infinity", "oo", "\u221e"):
        return f"{shown(text)} is not a finite number"
    if "," in text and re.fullmatch(r"[-+0-9.,]++%?", text):
        return f"{shown(text)} has a comma; write a decimal point and no thousands separator"
    if re.fullmatch(r"\([0-9.,]+\)|[0-9.,]+-", text):
        return f"{shown(text)} has no minus sign in front; if it is negative, write one"
    if re.fullmatch(r"[-+]?[0-9.]++\s++[0-9./\s]+", text):
        return f"{shown(text)} is not one number: it has a space inside"
    return f"{shown(text)} is not a number such as 3, -0.25, 1/3, 1e-3 or 50% {_NO_EXPRESSIONS}"


def to_fraction(value: mpq) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def decimal_text(scaled: mpz, places: int) -> str:
    """scaled / 10**places, written out."""
    digits = str(abs(mpz(scaled))).rjust(places + 1, "0")
    text = f"{digits[:-places]}.{digits[-places:]}" if places else digits
    return "-" + text if scaled < 0 else text


def whole_number(value: object, place: str, least: int, most: int) -> int:
    number = to_rational(value, place)
    if number.denominator != 1 or not least <= number <= most:
        raise InputError(f"{place}: must be a whole number from {least} to {most}")
    return int(number)


def not_negative(value: object, place: str) -> mpq:
    number = to_rational(value, place)
    if number < 0:
        raise InputError(f"{place}: must not be negative")
    return number


def truth(value: object, place: str) -> bool:
    if type(value).__name__ not in ("bool", "bool_"):
        raise InputError(f"{place}: must be true or false, not {shown(value)}")
    return bool(value)


def magnitude(value: mpq) -> int:
    """About log2 of the absolute value."""
    return int(value.numerator.bit_length() - value.denominator.bit_length())


def simplest_between(low: mpq, high: mpq) -> mpq:
    """The fraction with the least denominator in [low, high], for 0 <= low <= high."""
    a, b, c, d = low.numerator, low.denominator, high.numerator, high.denominator
    top, last_top, bottom, last_bottom = mpz(1), mpz(0), mpz(0), mpz(1)
    while True:
        whole = -(-a // b)
        if whole * d <= c:
            return mpq(whole * top + last_top, whole * bottom + last_bottom)
        whole -= 1
        top, last_top = whole * top + last_top, top
        bottom, last_bottom = whole * bottom + last_bottom, bottom
        a, b, c, d = d, c - whole * d, b, a - whole * b


class Field(Protocol):
    """A kind of number that our formulas accept: it has the four operations, also with mpq."""

    def __neg__(self) -> Self: ...

    def __add__(self, other: Self | mpq, /) -> Self: ...

    def __sub__(self, other: Self | mpq, /) -> Self: ...

    def __mul__(self, other: Self | mpq | int, /) -> Self: ...

    def __truediv__(self, other: Self | mpq, /) -> Self: ...


N = TypeVar("N", bound=Field)


def balanced_sum(terms: list[N], zero: N) -> N:
    """The sum, taken in pairs: adding many unlike fractions one by one takes quadratic time."""
    while len(terms) > 1:
        pairs = zip(terms[::2], terms[1::2], strict=False)
        terms = [a + b for a, b in pairs] + terms[len(terms) // 2 * 2 :]
    return terms[0] if terms else zero

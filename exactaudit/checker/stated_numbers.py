"""Checks each part of a number that a result states (7.1) against its exact value."""

from collections.abc import Callable

from gmpy2 import gcd, mpq, mpz

from . import limits
from .errors import MalformedError, require
from .points import Value, is_monotone
from .reading import Fields, fields, mapping, pair, polynomial, rational

NumberCheck = Callable[[Value, object, str, str], None]  # the value, its statement, rule, place


def check_interval(
    value: Value, stated: object, rule: str, place: str, extra_bits: int = 0
) -> None:
    """(7.1 a) The stated interval holds the value.

    The solver uses this check alone, since it has not yet written its numbers out as decimals.
    """
    low, high = pair(stated, f"{place}.interval")
    if low == high:
        inside = value.compare(low, extra_bits) == 0
    else:
        inside = value.compare(low, extra_bits) >= 0 >= value.compare(high, extra_bits)
    require(inside, rule, place, "the interval does not hold the number")


def check_number(value: Value, stated: object, rule: str, place: str) -> None:
    """(7.1) The interval, the decimal, the rational and the polynomial are all true."""
    number = fields(stated, place, "decimal interval rational minimal_polynomial")
    decimal, places = _read_decimal(number["decimal"], f"{place}.decimal")
    unit, extra_bits = mpq(1, mpz(10) ** places), places * 10 // 3
    low, high = pair(number["interval"], f"{place}.interval")
    require(high - low <= unit, rule, place, "the interval is wider than the last decimal place")
    check_interval(value, [low, high], rule, place, extra_bits)
    rounded = _rounds_to(value, decimal, unit, extra_bits)
    require(rounded, rule, place, "the decimal is not correctly rounded")
    if number["rational"] is None:
        require(low < high, rule, place, "the rational is missing")
    else:
        equal = value.compare(rational(number["rational"], f"{place}.rational"), extra_bits) == 0
        require(equal, rule, place, "the rational is not the number")
    if number["minimal_polynomial"] is not None:
        _check_polynomial(value, number, rule, place)


def check_number_1(value: Value, stated: object, rule: str, place: str) -> None:
    """(7.1 c) As `check_number`, but in format 1 `rational` must be given if x is rational."""
    check_number(value, stated, rule, place)
    given = mapping(stated, place)["rational"] is not None
    require(given or not value.point.is_rational, rule, place, "the rational is missing")


def _read_decimal(text: object, place: str) -> tuple[mpq, int]:
    """A decimal's value, and its number of places."""
    value = rational(text, place)
    if not isinstance(text, str) or "/" in text:
        raise MalformedError(place, "must be text in plain decimal notation")
    places = len(text.partition(".")[2])
    limits.at_most(places, limits.MAX_PLACES, place, "places")
    return value, places


def _rounds_to(value: Value, decimal: mpq, unit: mpq, extra_bits: int) -> bool:
    """(7.1 b) The value is within half a unit; exactly half only if the last digit is even."""
    above = value.compare(decimal - unit / 2, extra_bits)
    below = value.compare(decimal + unit / 2, extra_bits)
    if (decimal / unit).numerator % 2:
        return above > 0 > below
    return above >= 0 >= below


def _check_polynomial(value: Value, number: Fields, rule: str, place: str) -> None:
    """(7.1 d) The polynomial is normalised, vanishes at the value, and is monotone around it."""
    f = polynomial(number["minimal_polynomial"], f"{place}.minimal_polynomial")
    normal = f[-1] > 0 and gcd(*f) == 1 and (len(f) == 2) == (number["rational"] is not None)
    require(normal, rule, place, "the polynomial's content, sign or degree is wrong")
    low, high = pair(number["interval"], f"{place}.interval")
    bits = value.point.bits + max(low.denominator, high.denominator).bit_length()
    require(is_monotone(f, low, high, bits), rule, place, "the interval may hold two roots")
    require(value.is_root_of(f), rule, place, "the number is no root of the polynomial")

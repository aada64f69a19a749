"""Integer polynomials and their quotients (4.3), for the exact tests.

A polynomial is a list: lowest degree first, with no zero at the end.
"""

from collections.abc import Sequence
from itertools import zip_longest
from typing import TypeVar

from gmpy2 import gcd, mpq, mpz, pack, unpack

from . import limits
from .limits import Rational

Polynomial = list[mpz]
Coefficient = TypeVar("Coefficient", mpz, mpq)
NOUGHT = mpz(0)
PRIME = 2**61 - 1
SHORT = 4  # up to this many coefficients, a product is quickest term by term


def trimmed(f: list[Coefficient]) -> list[Coefficient]:
    while f and not f[-1]:
        f.pop()
    return f


def derivative(f: Sequence[Coefficient]) -> list[Coefficient]:
    return [c * power for power, c in enumerate(f[1:], 1)]


def add(f: Polynomial, g: Polynomial) -> Polynomial:
    return trimmed([a + b for a, b in zip_longest(f, g, fillvalue=NOUGHT)])


def negated(f: Sequence[Coefficient]) -> list[Coefficient]:
    return [-c for c in f]


def times_term(f: Polynomial, c: mpz, power: int) -> Polynomial:
    """f * c * x**power, for c other than 0."""
    return [NOUGHT] * power + [c * each for each in f]


def multiply(f: Polynomial, g: Polynomial) -> Polynomial:
    if len(f) > len(g):
        f, g = g, f
    if len(f) > SHORT:
        return _kronecker_product(f, g)
    total: Polynomial = []
    for power, c in enumerate(f):
        if c:
            term = times_term(g, c, power)
            total = add(total, term) if total else term
    return total


def _kronecker_product(f: Polynomial, g: Polynomial) -> Polynomial:
    """f(2**width) * g(2**width), whose digits in that base are the product's coefficients."""
    width = (len(f) * max(map(abs, f)) * max(map(abs, g))).bit_length() + 1  # with room for a sign
    limits.product(len(f) + len(g), width)
    bias = mpz(1) << (width - 1)  # added to each digit, so that none is negative
    biases = pack([bias] * (len(f) + len(g) - 1), width)
    digits = unpack(_at_power_of_two(f, width) * _at_power_of_two(g, width) + biases, width)
    return [digit - bias for digit in digits]


def _at_power_of_two(f: Polynomial, width: int) -> mpz:
    return pack([max(c, NOUGHT) for c in f], width) - pack([max(-c, NOUGHT) for c in f], width)


def primitive(f: Polynomial) -> Polynomial:
    content = gcd(*f)
    return [c // content for c in f]


def modulo(f: Polynomial, modulus: int) -> Polynomial:
    return trimmed([c % modulus for c in f])


def pseudo_remainder(f: Polynomial, g: Polynomial, modulus: int = 0) -> Polynomial:
    """A positive multiple of f mod g. It is made primitive, or reduced by the modulus if given."""
    while len(f) >= len(g):
        common = gcd(f[-1], g[-1]) * (1 if g[-1] > 0 else -1)
        f = add(times_term(f, g[-1] // common, 0), times_term(g, -f[-1] // common, len(f) - len(g)))
        if modulus:
            f = modulo(f, modulus)
    return f if modulus else primitive(f)


def remainder_chain(f: Polynomial, g: Polynomial, modulus: int = 0) -> list[Polynomial]:
    """The Sturm sequence of f and g, for f other than 0. It ends with their gcd."""
    chain = [f]
    while g:
        chain.append(g)
        limits.euclid(len(chain), g)
        g = negated(pseudo_remainder(chain[-2], g, modulus))
    return chain


def common_factor(f: Polynomial, g: Polynomial) -> Polynomial:
    """A greatest common divisor, for f other than 0."""
    # Euclid's algorithm is cheap modulo a prime. If the prime preserves f's degree, it preserves
    # that of any common factor too, so polynomials that are coprime there are coprime.
    small_f, small_g = modulo(f, PRIME), modulo(g, PRIME)
    if len(small_f) == len(f) and len(remainder_chain(small_f, small_g, PRIME)[-1]) == 1:
        return [mpz(1)]
    return remainder_chain(f, primitive(g))[-1]


class RationalFunction:
    """top / bottom, not reduced. No formula divides by anything with a root at an x > 0."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: Polynomial, bottom: Polynomial) -> None:
        self.top, self.bottom = top, bottom

    def derivative(self) -> "RationalFunction":
        rise = multiply(derivative(self.top), self.bottom)
        fall = multiply(negated(self.top), derivative(self.bottom))
        return RationalFunction(add(rise, fall), multiply(self.bottom, self.bottom))

    def __neg__(self) -> "RationalFunction":
        return RationalFunction(negated(self.top), self.bottom)

    def __add__(self, other: "RationalFunction | Rational") -> "RationalFunction":
        other = lifted(other)
        top = add(multiply(self.top, other.bottom), multiply(other.top, self.bottom))
        return RationalFunction(top, multiply(self.bottom, other.bottom))

    def __sub__(self, other: "RationalFunction | Rational") -> "RationalFunction":
        return self + -other

    def __mul__(self, other: "RationalFunction | Rational") -> "RationalFunction":
        other = lifted(other)
        return RationalFunction(multiply(self.top, other.top), multiply(self.bottom, other.bottom))

    def __truediv__(self, other: "RationalFunction") -> "RationalFunction":
        return self * RationalFunction(other.bottom, other.top)


def lifted(value: RationalFunction | Rational) -> RationalFunction:
    if isinstance(value, RationalFunction):
        return value
    return RationalFunction([mpz(value.numerator)] if value else [], [mpz(value.denominator)])


IDENTITY = RationalFunction([mpz(0), mpz(1)], [mpz(1)])  # the function x

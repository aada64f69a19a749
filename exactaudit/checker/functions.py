"""Rational functions of x (4.3), for the exact tests."""

from gmpy2 import mpz

from .limits import Rational
from .polynomials import Polynomial, add, derivative, multiply


class RationalFunction:
    """top / bottom, not reduced. No formula divides by anything with a root at an x > 0."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: Polynomial, bottom: Polynomial) -> None:
        self.top, self.bottom = top, bottom

    def derivative(self) -> "RationalFunction":
        rise = multiply(derivative(self.top), self.bottom)
        fall = multiply((-self).top, derivative(self.bottom))
        return RationalFunction(add(rise, fall), multiply(self.bottom, self.bottom))

    def __neg__(self) -> "RationalFunction":
        return RationalFunction([-c for c in self.top], self.bottom)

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

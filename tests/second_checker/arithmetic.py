"""Intervals (4.1) and rational functions (4.3). One formula serves for both."""

from flint import fmpq, fmpq_poly

from .reading import ZERO, need


def horner(coefficients, x):
    value = x * 0
    for coefficient in reversed(coefficients):
        value = value * x + coefficient
    return value


def derivative(coefficients):
    return [power * c for power, c in enumerate(coefficients)][1:]


def sign(value):
    return (value > 0) - (value < 0)


class Interval:
    """The narrowest interval of multiples of 2^-bits that holds the values."""

    def __init__(self, values, bits):
        self.bits = bits
        self.low = fmpq((min(values) * 2**bits).floor(), 2**bits)
        self.high = fmpq((max(values) * 2**bits).ceil(), 2**bits)

    def sign(self):
        """0 if it holds 0."""
        return (self.low > 0) - (self.high < 0)

    def __add__(self, other):
        return Interval([a + b for a in ends(self) for b in ends(other)], self.bits)

    def __mul__(self, other):
        return Interval([a * b for a in ends(self) for b in ends(other)], self.bits)

    def __truediv__(self, other):
        need(min(ends(other)) > 0 or max(ends(other)) < 0, "(4.1) a divisor holds 0")
        return Interval([a / b for a in ends(self) for b in ends(other)], self.bits)

    def __neg__(self):
        return self * -1

    def __sub__(self, other):
        return self + -other


def ends(operand):
    return [operand.low, operand.high] if isinstance(operand, Interval) else [operand]


class Function:
    """A quotient of polynomials in lowest terms, so that its value at 0 is its limit there."""

    def __init__(self, numerator, denominator=1):
        numerator, denominator = fmpq_poly(numerator), fmpq_poly(denominator)
        common = numerator.gcd(denominator) * denominator.coeffs()[-1]
        self.numerator, self.denominator = numerator // common, denominator // common

    def __call__(self, x):
        return self.numerator(x) / self.denominator(x)

    def derivative(self):
        top, bottom = self.numerator, self.denominator
        return Function(top.derivative() * bottom - top * bottom.derivative(), bottom * bottom)

    def __add__(self, other):
        other = function(other)
        top = self.numerator * other.denominator + other.numerator * self.denominator
        return Function(top, self.denominator * other.denominator)

    def __mul__(self, other):
        other = function(other)
        return Function(self.numerator * other.numerator, self.denominator * other.denominator)

    def __truediv__(self, other):
        other = function(other)
        return Function(self.numerator * other.denominator, self.denominator * other.numerator)

    def __neg__(self):
        return self * -1

    def __sub__(self, other):
        return self + -other


def function(value):
    return value if isinstance(value, Function) else Function([value])


def total(terms):
    return sum(terms, function(ZERO))


IDENTITY = Function([0, 1])


def shown_monotone(coefficients, low, high, bits):
    """(5.9)"""
    return horner(derivative(coefficients), Interval([low, high], bits)).sign() != 0

"""Values of x, and the signs of polynomials at them and between them (Checker/Signs.v)."""

from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly
from gmpy2 import mpq, mpz

from ...algebra.number import Algebraic, floor_of, rational_value
from ...algebra.polynomials import integers, to_flint
from ..terms import Term, term

X = fmpq_poly([0, 1])
BERNSTEIN = term("Bernstein")


class PrecisionError(Exception):
    """The enclosures are too wide to show something that is true."""


class Point(NamedTuple):
    """A root of an irreducible polynomial in [low, high]. A rational has low = high."""

    equation: fmpz_poly
    low: fmpq
    high: fmpq

    @property
    def is_rational(self) -> bool:
        return self.low == self.high

    def as_term(self) -> Term:
        if self.is_rational:
            return term("Rational", self.low)
        return term("Root", self.equation, self.low, self.high)


def rational_point(x: fmpq) -> Point:
    return Point(fmpz_poly([-x.p, x.q]), x, x)


def bounds_of(value: Algebraic, bits: int) -> tuple[fmpq, fmpq]:
    """The number twice if it is rational, and else its neighbours among multiples of 2**-bits."""
    exact = rational_value(value)
    if exact is not None:
        return to_flint(exact), to_flint(exact)
    scale = mpz(1) << bits
    below = floor_of(value, scale)[0]
    return to_flint(mpq(below, scale)), to_flint(mpq(below + 1, scale))


def point_at(x: Algebraic, bits: int) -> Point:
    low, high = bounds_of(x, bits)
    if low == high:
        return rational_point(low)
    equation = integers(x.minimal_polynomial)
    if equation(low) * equation(high) > 0:
        raise PrecisionError
    return Point(equation, low, high)


def lower_bound(polynomial: fmpq_poly, low: fmpq, high: fmpq) -> fmpq:
    """By Horner's rule, for 0 <= low <= high, and times a positive number."""
    common = low.q.lcm(high.q)
    scaled_low, scaled_high = (low * common).p, (high * common).p
    bound, power = fmpz(0), fmpz(1)
    for coefficient in reversed(polynomial.numer().coeffs()):
        bound = coefficient * power + bound * (scaled_high if bound < 0 else scaled_low)
        power *= common
    return fmpq(bound)


def vanishes_at(point: Point, polynomial: fmpq_poly) -> bool:
    return (polynomial % fmpq_poly(point.equation)).is_zero()


def positive_at(point: Point, polynomial: fmpq_poly) -> bool:
    return lower_bound(polynomial, point.low, point.high) > 0


def nonnegative_at(point: Point, polynomial: fmpq_poly) -> bool:
    return lower_bound(polynomial, point.low, point.high) >= 0 or vanishes_at(point, polynomial)


def bernstein_form(polynomial: fmpq_poly, low: fmpq, high: fmpq, degree: int) -> fmpq_poly:
    """Its coefficients are those in the interval's Bernstein basis, times binomials, reversed."""
    on_unit = polynomial(fmpq_poly([low, high - low]))
    coefficients = on_unit.numer().coeffs()
    padding = [fmpz(0)] * (degree + 1 - len(coefficients))
    shifted = fmpz_poly(padding + coefficients[::-1])(fmpz_poly([1, 1]))
    return fmpq_poly(shifted) / on_unit.denom()


def nonnegative_on(low: fmpq, high: fmpq, polynomial: fmpq_poly) -> bool:
    form = bernstein_form(polynomial, low, high, polynomial.degree())
    return all(coefficient >= 0 for coefficient in form.numer().coeffs())


def least_ratio(top: fmpq_poly, bottom: fmpq_poly, low: fmpq, high: fmpq) -> fmpq:
    """The greatest c for which top - c * bottom may pass `nonnegative_on`, as bottom does."""
    degree = max(top.degree(), bottom.degree())
    above, below = (bernstein_form(part, low, high, degree) for part in (top, bottom))
    return min(above[i] / below[i] for i in range(degree + 1) if below[i] > 0)


def why_nonnegative(left: Point, right: Point, polynomial: fmpq_poly) -> Term | None:
    """A reason for `nonnegative_between`. Bernstein's test fails if an irrational end is a root."""
    if nonnegative_on(left.low, right.high, polynomial):
        return BERNSTEIN
    for constructor, end, sign in (("FromLeft", left, 1), ("FromRight", right, -1)):
        if not end.is_rational and vanishes_at(end, polynomial):
            slope = why_nonnegative(left, right, sign * polynomial.derivative())
            if slope is not None:
                return term(constructor, slope)
    return None

"""Values of x, and the signs of polynomials and quotients (Checker/Signs.v, Fractions.v)."""

from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly
from gmpy2 import mpq, mpz

from ...algebra.number import Algebraic, floor_of, rational_value
from ...algebra.polynomials import bernstein_form, from_flint, integers, to_flint
from ...model.rationals import magnitude
from ..syntax import Term, term

GUARD_BITS = 16  # to be halved, an interval must be 2**16 times wider than an enclosure
FAR_APART = 8  # ends that differ by more binary orders are split at their geometric mean

ZERO = fmpq(0)
ONE = fmpq_poly([1])
X = fmpq_poly([0, 1])
BERNSTEIN = term("Bernstein")


class PrecisionError(Exception):
    """The enclosures are too wide to show something that is true."""


def require(is_shown: bool) -> None:
    if not is_shown:
        raise PrecisionError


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
    """The number as both bounds if it is rational, and else the adjacent multiples of 2**-bits."""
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
    require(equation(low) * equation(high) <= 0)
    return Point(equation, low, high)


def middle_of(left: Point, right: Point, bits: int) -> Point:
    """A short rational well inside the interval."""
    low, high = left.high, right.low
    require((high - low) * 2 ** (bits - GUARD_BITS) >= 1)
    top = magnitude(from_flint(high))
    bottom = magnitude(from_flint(low)) if low else min(3 * top, 0)
    if top - bottom > FAR_APART:
        return rational_point(fmpq(2) ** ((top + bottom) // 2))
    unit = fmpq(2) ** (magnitude(from_flint(high - low)) - 2)
    return rational_point(((low + high + unit) / (2 * unit)).floor() * unit)


def lower_bound(polynomial: fmpq_poly, low: fmpq, high: fmpq) -> fmpq:
    """A positive multiple of a lower bound on [low, high], by Horner's rule. It needs low >= 0."""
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


def nonnegative_on(low: fmpq, high: fmpq, polynomial: fmpq_poly) -> bool:
    form = bernstein_form(polynomial, low, high, polynomial.degree())
    return all(coefficient >= 0 for coefficient in form.numer().coeffs())


def least_ratio(top: fmpq_poly, bottom: fmpq_poly, low: fmpq, high: fmpq) -> fmpq:
    """The greatest c for which top - c * bottom can pass `nonnegative_on`, which bottom passes."""
    degree = max(top.degree(), bottom.degree())
    above, below = (bernstein_form(part, low, high, degree) for part in (top, bottom))
    return min(above[i] / below[i] for i in range(degree + 1) if below[i] > 0)


def why_nonnegative(left: Point, right: Point, polynomial: fmpq_poly) -> Term | None:
    """A reason that Coq's `nonnegative_between` accepts, or None if we find none.

    Bernstein's test fails if an irrational end is a root, so there the derivative is tested.
    """
    if nonnegative_on(left.low, right.high, polynomial):
        return BERNSTEIN
    for constructor, end, sign in (("FromLeft", left, 1), ("FromRight", right, -1)):
        if not end.is_rational and vanishes_at(end, polynomial):
            slope = why_nonnegative(left, right, sign * polynomial.derivative())
            if slope is not None:
                return term(constructor, slope)
    return None


def why_signed(left: Point, right: Point, polynomial: fmpq_poly, bits: int) -> Term:
    """Such a reason for a polynomial that is 0, or is known to be positive between the points.

    The interval is halved as often as needed. For a positive polynomial, `positive_inside` accepts
    the reason too.
    """
    if why := why_nonnegative(left, right, polynomial):
        return why
    middle = middle_of(left, right, bits)
    require(positive_at(middle, polynomial))
    halves = (why_signed(*ends, polynomial, bits) for ends in ((left, middle), (middle, right)))
    return term("Cut", middle.as_term(), *halves)


class Quotient(NamedTuple):
    top: fmpq_poly
    bottom: fmpq_poly

    def at(self, x: fmpq) -> fmpq:
        return self.top(x) / self.bottom(x)

    def excess(self, other: fmpq_poly | fmpq) -> fmpq_poly:
        """The numerator of self - other."""
        return self.top - self.bottom * other

    def difference(self, other: "Quotient") -> fmpq_poly:
        return self.top * other.bottom - other.top * self.bottom

    def trend(self) -> fmpq_poly:
        """The numerator of the derivative."""
        return self.top.derivative() * self.bottom - self.bottom.derivative() * self.top

    def is_within(self, point: Point, least: fmpq, most: fmpq) -> bool:
        return (
            positive_at(point, self.bottom)
            and nonnegative_at(point, self.excess(least))
            and nonnegative_at(point, -self.excess(most))
        )


def over_one(value: fmpq_poly | fmpq) -> Quotient:
    return Quotient(ONE * value, ONE)

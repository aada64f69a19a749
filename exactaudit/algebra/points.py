"""Exact values of x: their order, the roots between two of them, and a function's value at one."""

from dataclasses import dataclass, field
from functools import cmp_to_key

from flint import fmpz_poly
from gmpy2 import mpq, sign

from ..model.rationals import magnitude, simplest_between
from ..pickles import Reduced, saved_as
from .combinations import Combination, LongFunction
from .interval import Interval
from .number import FIRST_BITS, Algebraic, enclosure, number, sign_of
from .polynomials import (
    Coefficients,
    RationalFunction,
    Ring,
    coefficients_of,
    descartes_bound,
    integers,
    value_at,
)
from .roots import FACTOR_AT_ONCE, Polynomial, Root, isolate, isolated_root, real_roots, sign_at

_COARSE_BITS = 8


def bounds_of(point: mpq | Root, bits: int) -> tuple[mpq, mpq]:
    return point.bounds(bits) if isinstance(point, Root) else (point, point)


def compare_points(first: mpq | Root, second: mpq | Root) -> int:
    """The sign of first - second. Equality is decided by a gcd, not by minimal polynomials."""
    if first is second:
        return 0
    if not isinstance(second, Root):
        return _side_of(first, second) if isinstance(first, Root) else int(sign(first - second))
    if not isinstance(first, Root):
        return -_side_of(second, first)
    inside = _side_of(first, second.low) > 0 and _side_of(first, second.high) < 0
    if inside and first.is_root_of(second.equation.polynomial(integers)):
        return 0
    bits = _COARSE_BITS
    while True:
        (first_low, first_high), (low, high) = first.bounds(bits), second.bounds(bits)
        if first_high < low or high < first_low:
            return -1 if first_high < low else 1
        bits *= 2


def _side_of(root: Root, x: mpq) -> int:
    """The sign of root - x."""
    if not root.low < x < root.high:
        return 1 if x <= root.low else -1
    here, at_low = (sign_at(root.equation, each, FIRST_BITS)[0] for each in (x, root.low))
    return here * at_low


def rational_between(low: Algebraic, high: Algebraic) -> mpq:
    """A fraction with a small denominator in the middle third of (low, high), for 0 <= low."""
    bits = FIRST_BITS
    while (start := enclosure(low, bits).ends()[1]) >= (end := enclosure(high, bits).ends()[0]):
        bits *= 2
    third = (end - start) / 3
    return simplest_between(start + third, end - third)


def roots_between(
    polynomial: fmpz_poly, start: mpq | Root, end: mpq | Root, factor: bool = True
) -> list[mpq | Root]:
    """The distinct roots of a nonzero polynomial strictly between start and end, ascending.

    With `factor` false the polynomial is only made squarefree, which is faster, but a rational root
    may then come back as a `Root`. `in_lowest_terms` mends that for the roots that are kept.
    """
    low, high = _short_ends(start, end)
    if not descartes_bound(polynomial, low, high):
        return []
    if factor and polynomial.degree() <= FACTOR_AT_ONCE:
        found = real_roots(polynomial, low, high)
    else:
        squarefree = coefficients_of(polynomial // polynomial.gcd(polynomial.derivative()))
        found = isolate(Polynomial(squarefree, irreducible=False), low, high)
    inside = (x for x in found if compare_points(start, x) < 0 and compare_points(x, end) < 0)
    return sorted(inside, key=cmp_to_key(compare_points))


def in_lowest_terms(point: mpq | Root) -> mpq | Root:
    """The same point, as a rational or else as a root of its minimal polynomial."""
    if not isinstance(point, Root):
        return point
    if (rational := point.rational) is not None:
        return rational
    return isolated_root(point.minimal_polynomial, point.enclose)


def _short_ends(start: mpq | Root, end: mpq | Root) -> tuple[mpq, mpq]:
    """A slightly wider interval whose ends have few bits.

    Descartes' test substitutes the ends into the polynomial, so each bit of them lengthens the
    coefficients by as many bits as the degree.
    """
    bits = _COARSE_BITS
    while True:
        (low, inner_low), (inner_high, high) = bounds_of(start, bits), bounds_of(end, bits)
        if 8 * (inner_high - inner_low) > 7 * (high - low):
            unit = mpq(2) ** (magnitude(high - low) - 4)
            return low // unit * unit, -(-high // unit) * unit
        bits *= 2


@dataclass(frozen=True)
class FunctionAtRoot:
    """top / bottom at a root where bottom is not zero, as a leaf of an expression."""

    root: Root
    top: Coefficients
    bottom: Coefficients
    _enclosures: dict[int, Interval] = field(default_factory=dict, compare=False)

    def enclose(self, bits: int) -> Interval:
        if bits not in self._enclosures:
            x = self.root.enclose(bits)
            self._enclosures[bits] = x.polynomial(self.top) / x.polynomial(self.bottom)
        return self._enclosures[bits]

    def rational_function(self, ring: Ring) -> RationalFunction:
        return RationalFunction(ring(self.top), ring(self.bottom), ring)

    def __reduce__(self) -> Reduced:
        return saved_as("function-at-root", self.root, self.top, self.bottom)


def function_at(function: RationalFunction, point: mpq | Root) -> Algebraic:
    """The exact value of a rational function at a point, which must not be a pole."""
    if isinstance(function, Combination):
        terms = [
            (_unless_pole(factor, point), value_of_long(long, point) if long else 1)
            for long, factor in function.terms.items()
        ]
        products = [a * b for a, b in terms if a is not None and b is not None]
        if len(products) == len(terms):
            return sum(products[1:], products[0])
    top, bottom = function.top, function.bottom
    if isinstance(point, Root) and max(top.degree(), bottom.degree()) > 0:
        return number(FunctionAtRoot(point, coefficients_of(top), coefficients_of(bottom)))
    x = mpq(0) if isinstance(point, Root) else point
    return number(value_at(top, x) / value_at(bottom, x))


def value_of_long(long: LongFunction, point: mpq | Root) -> Algebraic | None:
    """None at a pole. All its multiples share this number, and so its enclosures."""
    if point not in long.values:
        long.values[point] = _unless_pole(long.function, point)
    return long.values[point]


def _unless_pole(function: RationalFunction, point: mpq | Root) -> Algebraic | None:
    return function_at(function, point) if sign_at_point(function.bottom, point) else None


def sign_at_point(polynomial: fmpz_poly, point: mpq | Root) -> int:
    return sign_of(function_at(RationalFunction(polynomial, integers([1]), integers), point))


def derivative(function: RationalFunction) -> RationalFunction:
    """The derivative. Its denominator is a square, so its numerator has the derivative's sign."""
    return RationalFunction(function.stationary(), function.bottom**2, function.ring)


def constant_function(value: Algebraic) -> RationalFunction:
    """The constant function with this value, which must be rational."""
    constant, factor = value.minimal_polynomial
    return RationalFunction(integers([-constant]), integers([factor]), integers)

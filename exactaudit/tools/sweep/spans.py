"""The parts of a graph that can touch its upper hull: corners, and strictly concave stretches."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from flint import fmpz_poly
from gmpy2 import mpq

from ...algebra.number import FIRST_BITS, Algebraic
from ...algebra.points import bounds_of, derivative, function_at, roots_between
from ...algebra.polynomials import (
    Coefficients,
    RationalFunction,
    coefficients_of,
    integers,
    value_at,
)
from ...algebra.roots import Polynomial, Root
from ...curve.partition import Neighbourhood, partition
from ...curve.points import Point
from ...pickles import Reduced, saved_as


@dataclass(frozen=True, eq=False)
class Span:
    """The graph of g from start to end. Invariant: it is one point, or rising and strictly concave.

    So for each a >= 0, g(x) - a * x is greatest at just one x of the span.
    """

    g: RationalFunction
    start: Point
    end: Point

    @property
    def is_corner(self) -> bool:
        return bool(self.start == self.end)

    @cached_property
    def height(self) -> int:
        """The most bits in a coefficient of g, or of the equation of an end."""
        polynomials = [self.g.top, self.g.bottom, *map(equation_of, (self.start, self.end))]
        return max(polynomial.height_bits() for polynomial in polynomials)

    @cached_property
    def slope(self) -> RationalFunction:
        return derivative(self.g)

    @cached_property
    def start_value(self) -> Algebraic:
        return function_at(self.g, self.start)

    @cached_property
    def end_value(self) -> Algebraic:
        return function_at(self.g, self.end)

    @cached_property
    def start_slope(self) -> Algebraic:
        return function_at(self.slope, self.start)

    @cached_property
    def end_slope(self) -> Algebraic:
        return function_at(self.slope, self.end)

    def best_end(self, a: Algebraic | mpq) -> Point | None:
        """The end at which g(x) - a * x is greatest, or None if that is strictly between them."""
        if self.is_corner or self.start_slope <= a:
            return self.start
        return self.end if self.end_slope >= a else None

    def best_point(self, a: mpq) -> Point:
        """Where g(x) - a * x is greatest. It may be a multiple root, so use only its digits."""
        if (end := self.best_end(a)) is not None:
            return end
        steeper = self.slope - a
        bits = FIRST_BITS
        while True:  # inside the span, where there is no other root
            low, high = bounds_of(self.start, bits)[1], bounds_of(self.end, bits)[0]
            if low < high and value_at(steeper.top, low) > 0 > value_at(steeper.top, high):
                return Root(Polynomial(coefficients_of(steeper.top), irreducible=False), low, high)
            bits *= 2

    def __reduce__(self) -> Reduced:
        top, bottom = coefficients_of(self.g.top), coefficients_of(self.g.bottom)
        return saved_as("span", top, bottom, self.start, self.end)


def equation_of(point: Point) -> fmpz_poly:
    """A polynomial that vanishes there."""
    if isinstance(point, Root):
        polynomial: fmpz_poly = point.equation.polynomial(integers)
        return polynomial
    return integers([-point.numerator, point.denominator])


def saved_span(top: Coefficients, bottom: Coefficients, start: Point, end: Point) -> Span:
    return Span(RationalFunction(integers(top), integers(bottom), integers), start, end)


def spans_of(g: RationalFunction, start: Point, end: Point) -> Iterator[Span]:
    """From left to right. For each a >= 0, they hold the least x at which g - a * x is greatest."""
    if start == end:
        yield Span(g, start, end)
        return
    slope = g.stationary()
    curvature = slope.derivative() * g.bottom - 2 * slope * g.bottom.derivative()  # over bottom**3

    def is_concave(around: Neighbourhood) -> bool:
        around.keep_sign(curvature)
        return bool(value_at(curvature, around.x) * value_at(g.bottom, around.x) < 0)

    for left, right, concave in partition(start, end, is_concave):
        if not concave:
            yield from (Span(g, left, left), Span(g, right, right))
        elif (whole := Span(g, left, right)).start_slope <= 0:
            yield Span(g, left, left)
        elif whole.end_slope < 0:
            yield Span(g, left, roots_between(slope, left, right)[0])
        else:
            yield whole

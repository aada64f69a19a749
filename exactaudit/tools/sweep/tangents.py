"""The common tangent of two spans: the cost at which the optimum jumps from one to the other.

Its digits come from enclosures, and a polynomial for its slope only on demand. The lines
y = v + a * x that touch a span satisfy one polynomial equation in a and v. A common tangent
satisfies those of both spans, and eliminating v leaves a polynomial in a.
"""

from collections.abc import Sequence
from functools import cached_property, reduce
from operator import mul

from flint import fmpq, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly
from gmpy2 import mpq

from ...algebra.expressions import ImplicitNumber
from ...algebra.interval import Interval
from ...algebra.number import FIRST_BITS, enclosure, number
from ...algebra.points import bounds_of, function_at
from ...algebra.polynomials import integers, interpolated
from ...algebra.roots import Root
from ...model.rationals import magnitude
from ...pickles import Reduced, saved_as
from .spans import Span, equation_of


class CommonSlope(ImplicitNumber):
    """The a at which g(x) - a * x has one maximum on both spans, at two different x.

    The right span must reach higher than the left. Its lead over the left is then positive at
    a = 0, and its derivative in a is minus the distance between the two best x. So the lead
    changes sign once, and any two values of a with opposite signs enclose the number.
    """

    def __init__(self, left: Span, right: Span) -> None:
        self.left, self.right = left, right
        self._low, self._high = mpq(0), mpq(1)
        self._extra_bits = FIRST_BITS
        while self._lead(self._high, self._extra_bits).sign() >= 0:
            self._high *= 2 * self._high

    def bounds(self, bits: int) -> tuple[mpq, mpq]:
        """Newton's method guesses, and signs of the lead decide."""
        speed = max(2, -magnitude(self._high - self._low) - 8)
        while (known := -magnitude(self._high - self._low) - 1) < bits:
            width, speed = self._high - self._low, min(speed, bits - known + 3)
            radius = mpq(2) ** -(known + speed)
            work = max(known + speed, 0) + self._extra_bits
            guess = self._newton_step((self._low + self._high) / 2, work) // radius * radius
            self._narrow(guess - radius, work)
            self._narrow(guess + 2 * radius, work)
            speed = 2 * speed if self._high - self._low <= 3 * radius else max(speed // 2, 2)
            if 2 * (self._high - self._low) > width:
                speed, self._extra_bits = speed + 4, 2 * self._extra_bits
        return self._low, self._high

    def _newton_step(self, a: mpq, bits: int) -> mpq:
        lead, distance = self._lead_and_distance(a, bits)
        self._record(a, lead.sign())
        return a + lead.ends()[0] / distance.ends()[1] if distance.sign() else a

    def _narrow(self, a: mpq, bits: int) -> None:
        if self._low < a < self._high:
            self._record(a, self._lead(a, bits).sign())

    def _record(self, a: mpq, sign_of_lead: int) -> None:
        if sign_of_lead > 0:
            self._low = a
        elif sign_of_lead < 0:
            self._high = a

    def _lead(self, a: mpq, bits: int) -> Interval:
        return self._lead_and_distance(a, bits)[0]

    def _lead_and_distance(self, a: mpq, bits: int) -> tuple[Interval, Interval]:
        left, right = self.left.best_point(a), self.right.best_point(a)
        rise = function_at(self.right.g, right) - function_at(self.left.g, left)
        distance = number(right) - number(left)
        bits += max(magnitude(a), 0)
        return enclosure(rise - distance * a, bits), enclosure(distance, bits)

    @cached_property
    def touched(self) -> tuple[list[Span], list[Span]]:
        """Of each span, the ends or the inside where, by enclosures, the tangent may touch."""
        return self._touched(self.left), self._touched(self.right)

    def _touched(self, span: Span) -> list[Span]:
        bits = FIRST_BITS
        while True:
            above, below = (span.best_end(a) for a in self.bounds(bits)[::-1])
            if above == below:
                return [span if above is None else Span(span.g, above, above)]
            if bits > self.bits_before_exact_test:
                return [
                    span,
                    *(Span(span.g, end, end) for end in (above, below) if end is not None),
                ]
            bits *= 2

    @property
    def degree(self) -> int:
        left, right = (sum(map(tangent_degree, parts)) for parts in self.touched)
        return left * right

    @property
    def height(self) -> int:
        return max(self.left.height, self.right.height)

    def polynomial(self) -> fmpz_poly:
        return common_tangent_polynomial(*self.touched)

    def __reduce__(self) -> Reduced:
        return saved_as("common-slope", self.left, self.right)


class PointOfContact(ImplicitNumber):
    """The x, strictly inside a span, at which it has a common tangent's slope."""

    def __init__(self, span: Span, slope: CommonSlope) -> None:
        self.span, self.slope = span, slope

    def bounds(self, bits: int) -> tuple[mpq, mpq]:
        work = max(bits, 0) + 16
        while True:
            least_slope, most_slope = self.slope.bounds(work)
            low = bounds_of(self.span.best_point(most_slope), work)[0]
            high = bounds_of(self.span.best_point(least_slope), work)[1]
            if high - low <= mpq(2) ** -bits:
                return low, high
            work *= 2

    @property
    def degree(self) -> int:
        return self.slope.degree * int(2 * self.span.g.bottom.degree() + self.span.g.top.degree())

    @property
    def height(self) -> int:
        return self.slope.height

    def polynomial(self) -> fmpz_poly:
        """The slope's minimal polynomial at g'(x), times a power of the denominator of g'."""
        top, bottom = self.span.slope.top, self.span.slope.bottom
        total, scale = integers([]), integers([1])
        for coefficient in self.slope.root.minimal_polynomial[::-1]:
            total, scale = total * top + scale * coefficient, scale * bottom
        return total

    def __reduce__(self) -> Reduced:
        return saved_as("point-of-contact", self.span, self.slope)


_RING = fmpz_mpoly_ctx.get(("x", "v", "a"), "lex")
_X, _V, _A = _RING.gens()


def tangent_degree(span: Span) -> int:
    """A bound on the degree of the span's equation."""
    if span.is_corner:
        return span.start.equation.degree if isinstance(span.start, Root) else 1
    return int(2 * max(span.g.top.degree() - 1, span.g.bottom.degree()))


def common_tangent_polynomial(left: Sequence[Span], right: Sequence[Span]) -> fmpz_poly:
    """It vanishes at the slope of a line that touches a span of each list, at different x."""
    first, second = (_squarefree(reduce(mul, map(_tangents, spans))) for spans in (left, right))
    if first.gcd(second).degrees()[1] > 0:
        # The spans lie on one curve, whose equation in a and v is singular at a double tangent.
        first = _squarefree(first * second)
        second = first.derivative("v")
    return _without_v(first, second)


def _without_v(first: fmpz_mpoly, second: fmpz_mpoly) -> fmpz_poly:
    """Their resultant in v, from its values at whole a. FLINT's own is far slower at this size."""
    count = int(first.total_degree() * second.total_degree()) + 1  # by Bezout's bound
    equations = _by_powers_of_v(first), _by_powers_of_v(second)
    start = 0
    values: list[fmpq] = []
    while len(values) < count:
        a = start + len(values)
        if all(equation[-1](a) for equation in equations):
            one, other = (fmpz_poly([c(a) for c in equation]) for equation in equations)
            values.append(fmpq(one.resultant(other)))
        else:  # a degree drops here, which would give another resultant
            start, values = a + 1, []
    return interpolated(values)(fmpz_poly([-start, 1]))


def _by_powers_of_v(polynomial: fmpz_mpoly) -> list[fmpz_poly]:
    coefficients = [fmpz_poly() for _ in range(polynomial.degrees()[1] + 1)]
    for (_, v_power, a_power), coefficient in polynomial.terms():
        coefficients[v_power][a_power] = coefficient
    return coefficients


def _tangents(span: Span) -> fmpz_mpoly:
    meeting = _in_x(span.g.bottom) * (_V + _A * _X) - _in_x(span.g.top)
    if not span.is_corner:
        return meeting.discriminant("x")
    point = span.start
    place = integers(point.minimal_polynomial) if isinstance(point, Root) else equation_of(point)
    return meeting.resultant(_in_x(place), "x")


def _in_x(polynomial: fmpz_poly) -> fmpz_mpoly:
    return _RING.from_dict({(power, 0, 0): c for power, c in enumerate(polynomial.coeffs())})


def _squarefree(polynomial: fmpz_mpoly) -> fmpz_mpoly:
    """By gcds, as python-flint 0.9 can overflow when it sorts factors with long coefficients."""
    slopes = map(polynomial.derivative, _RING.names())
    return polynomial / reduce(fmpz_mpoly.gcd, slopes, polynomial)

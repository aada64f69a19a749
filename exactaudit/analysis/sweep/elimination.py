"""A polynomial for the slope of a common tangent, by resultants.

The lines y = v + a * x that touch a span satisfy one polynomial equation in a and v. A common
tangent of two spans satisfies both, and eliminating v leaves a polynomial in a.
"""

from collections.abc import Sequence
from functools import reduce
from operator import mul

from flint import fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from ...algebra.polynomials import integers
from ...algebra.roots import Root
from .spans import Span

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
    terms = first.resultant(second, "v").to_dict()
    highest = max(powers[2] for powers in terms)
    return integers([int(terms.get((0, 0, power), 0)) for power in range(highest + 1)])


def _tangents(span: Span) -> fmpz_mpoly:
    meeting = _in_x(span.g.bottom) * (_V + _A * _X) - _in_x(span.g.top)
    if not span.is_corner:
        return meeting.discriminant("x")
    if isinstance(span.start, Root):
        place = integers(span.start.minimal_polynomial)
    else:
        place = integers([-span.start.numerator, span.start.denominator])
    return meeting.resultant(_in_x(place), "x")


def _in_x(polynomial: fmpz_poly) -> fmpz_mpoly:
    return _RING.from_dict({(power, 0, 0): c for power, c in enumerate(polynomial.coeffs())})


def _squarefree(polynomial: fmpz_mpoly) -> fmpz_mpoly:
    return reduce(mul, (factor for factor, _ in polynomial.factor_squarefree()[1]))

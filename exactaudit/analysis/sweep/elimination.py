"""A polynomial for the slope of a common tangent, by resultants.

The lines y = v + a * x that touch a span satisfy one polynomial equation in a and v. A common
tangent of two spans satisfies both, and eliminating v leaves a polynomial in a.
"""

from collections.abc import Sequence
from functools import reduce
from operator import mul

from flint import fmpq, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from ...algebra.polynomials import integers, interpolated
from ...algebra.roots import Root
from .spans import Span, equation_of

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
    return reduce(mul, (factor for factor, _ in polynomial.factor_squarefree()[1]))

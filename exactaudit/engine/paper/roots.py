"""Algorithm 3. Certified isolation stands in for the splitting-circle method."""

from collections.abc import Hashable
from functools import lru_cache

from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpq, mpz, sign

from ...algebra.number import floor_of, number, sign_of
from ...algebra.points import function_at
from ...algebra.polynomials import (
    Coefficients,
    RationalFunction,
    coefficients_of,
    descartes_bound,
    integers,
    value_at,
)
from ...algebra.roots import Root, real_roots
from ...curve.points import Point


def ROOTS(h: fmpz_poly, l: int | None, limit: mpq) -> list[Point]:
    """The distinct roots in (0, limit], ascending. Rational ones, from factoring, are exact.

    The others are isolated if l is None, and otherwise rounded *up* by less than 2**-l.
    """
    if not may_vanish(h, mpq(0), limit):
        return []
    roots = _exact_roots(_primitive(h), limit)
    if l is None:
        return list(roots)
    grid = mpz(2) ** (l + 1)
    return [
        min(mpq(floor_of(number(r), grid)[0] + 1, grid), limit) if isinstance(r, Root) else r
        for r in roots
    ]


def may_vanish(h: fmpz_poly, low: mpq, high: mpq) -> bool:
    """False only if h is the zero polynomial or has no root in (low, high]. It factors nothing."""
    if h.is_zero() or low == high:
        return False
    return not value_at(h, high) or descartes_bound(h, low, high) > 0


def _primitive(h: fmpz_poly) -> Coefficients:
    content = h.content() if h.leading_coefficient() > 0 else -h.content()
    return coefficients_of(h // content)


@lru_cache(maxsize=512)
def _exact_roots(h: Coefficients, limit: mpq) -> tuple[Point, ...]:
    """The roots in (0, limit]. They are cached, as all problems P_n meet the same boundaries."""
    roots = real_roots(integers(h), mpq(0), limit)
    return tuple(sorted((r for r in roots if isinstance(r, Root) or r > 0), key=number))


def identity(point: Point) -> Hashable:
    """A key that is equal for equal roots, as ROOTS always isolates a factor's roots alike."""
    return (point.minimal_polynomial, point.low) if isinstance(point, Root) else point


def sign_of_function(function: RationalFunction, x: Point) -> int:
    if not isinstance(x, Root):
        return int(sign(value_at(function.top, x)) * sign(value_at(function.bottom, x)))

    def is_zero() -> bool:
        return bool((fmpq_poly(function.top) % fmpq_poly(integers(x.minimal_polynomial))).is_zero())

    return sign_of(function_at(function, x), is_zero)

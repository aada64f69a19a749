"""Algorithm 3. Certified isolation stands in for the splitting-circle method."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import lru_cache

from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpq, mpz, sign

from ..algebra.interval import Interval
from ..algebra.number import Algebraic, enclosure, floor_of, number, sign_of
from ..algebra.polynomials import (
    Coefficients,
    RationalFunction,
    Ring,
    descartes_bound,
    integers,
    value_at,
)
from ..algebra.roots import Root, real_roots
from ..curve.points import Point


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
    return tuple(map(int, (h // content).coeffs()))


@lru_cache(maxsize=512)
def _exact_roots(h: Coefficients, limit: mpq) -> tuple[Point, ...]:
    """Remembered, as all problems P_n meet the same boundaries."""
    roots = real_roots(integers(h), mpq(0), limit)
    return tuple(sorted((r for r in roots if isinstance(r, Root) or r > 0), key=number))


def identity(point: Point) -> Hashable:
    """ROOTS isolates the roots of one irreducible factor in the same way each time."""
    return (point.minimal_polynomial, point.low) if isinstance(point, Root) else point


def rational_between(low: Point, high: Point) -> mpq:
    bits = 72
    while True:
        _, start = enclosure(number(low), bits).ends()
        end, _ = enclosure(number(high), bits).ends()
        if start < end:
            return (start + end) / 2
        bits *= 2


@dataclass(frozen=True)
class _Quotient:
    """A rational function at a root, as a leaf of an expression."""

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


def evaluated(function: RationalFunction, x: Point) -> Algebraic:
    if not isinstance(x, Root):
        return number(value_at(function.top, x) / value_at(function.bottom, x))
    top, bottom = (tuple(map(int, f.coeffs())) for f in (function.top, function.bottom))
    return number(_Quotient(x, top, bottom))


def sign_of_function(function: RationalFunction, x: Point) -> int:
    if not isinstance(x, Root):
        return int(sign(value_at(function.top, x)) * sign(value_at(function.bottom, x)))

    def is_zero() -> bool:
        return bool((fmpq_poly(function.top) % fmpq_poly(integers(x.minimal_polynomial))).is_zero())

    return sign_of(evaluated(function, x), is_zero)

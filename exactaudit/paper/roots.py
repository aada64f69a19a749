"""Algorithm 3. Certified isolation stands in for the splitting-circle method."""

from dataclasses import dataclass

from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpq, sign

from ..algebra.horner import horner
from ..algebra.interval import Interval
from ..algebra.number import Algebraic, number, sign_of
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
    if h.is_zero() or not limit or (value_at(h, limit) and not descartes_bound(h, mpq(0), limit)):
        return []
    roots = sorted(
        (r for r in real_roots(h, mpq(0), limit) if isinstance(r, Root) or r), key=number
    )
    if l is None:
        return roots
    grid = 2 ** (l + 1)
    return [
        min(-(-r.bounds(l + 1)[1] * grid // 1) / mpq(grid), limit) if isinstance(r, Root) else r
        for r in roots
    ]


@dataclass(frozen=True)
class _Quotient:
    root: Root
    top: Coefficients
    bottom: Coefficients

    def enclose(self, bits: int) -> Interval:
        x = self.root.enclose(bits)
        return horner(self.top, x) / horner(self.bottom, x)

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
    if (fmpq_poly(function.top) % fmpq_poly(integers(x.minimal_polynomial))).is_zero():
        return 0
    return sign_of(evaluated(function, x), is_zero=lambda: False)

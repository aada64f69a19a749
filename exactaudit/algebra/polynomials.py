"""Polynomials and rational functions on FLINT, and Horner's rule for lists of coefficients.

FLINT and gmpy2 do not accept each other's numbers, so all conversions go through `int`.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, Protocol, Self, TypeAlias, TypeVar

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_poly
from gmpy2 import mpq, mpz, next_prime

from .interval import Rational

Coefficients = tuple[int, ...]  # lowest degree first; unlike FLINT's types, it can be pickled
# An fmpz_poly or an nmod_poly. They have the same methods, but no common type that says so.
RingPolynomial: TypeAlias = Any
Ring = Callable[[Sequence[int | mpz]], RingPolynomial]  # builds one from its coefficients


def integers(coefficients: Sequence[Rational]) -> fmpz_poly:
    return fmpz_poly([int(c) for c in coefficients])


def coefficients_of(polynomial: fmpz_poly) -> Coefficients:
    return tuple(map(int, polynomial.coeffs()))


def modulo(coefficients: Sequence[int | mpz], prime: int) -> nmod_poly:
    return nmod_poly([int(c % prime) for c in coefficients], prime)


def prime_rings(count: int) -> Iterator[tuple[int, Ring]]:
    """The first `count` primes above 2**30, each with the ring of polynomials modulo it."""
    prime = 1 << 30
    for _ in range(count):
        prime = int(next_prime(prime))
        yield prime, partial(modulo, prime=prime)


def from_flint(value: fmpq) -> mpq:
    return mpq(int(value.p), int(value.q))


def to_flint(value: mpq) -> fmpq:
    return fmpq(int(value.numerator), int(value.denominator))


def value_at(polynomial: fmpz_poly, x: mpq) -> mpq:
    return from_flint(polynomial(to_flint(x)))


def irreducible_factors(polynomial: fmpz_poly) -> list[Coefficients]:
    """The distinct factors over the rationals: primitive, with a positive leading coefficient."""
    factors = (f if f.leading_coefficient() > 0 else -f for f, _ in polynomial.factor()[1])
    return sorted(tuple(map(int, f.coeffs())) for f in factors)


class RationalFunction:
    """top / bottom over some ring. It is reduced only on request, and mixes with rationals."""

    __slots__ = ("bottom", "ring", "top")

    def __init__(self, top: RingPolynomial, bottom: RingPolynomial, ring: Ring) -> None:
        self.top, self.bottom, self.ring = top, bottom, ring

    @classmethod
    def variable(cls, ring: Ring) -> "RationalFunction":
        return cls(ring([0, 1]), ring([1]), ring)

    def _lift(self, other: "RationalFunction | Rational") -> "RationalFunction":
        if isinstance(other, RationalFunction):
            return other
        return RationalFunction(
            self.ring([other.numerator]), self.ring([other.denominator]), self.ring
        )

    def reduced(self) -> "RationalFunction":
        common = self.top.gcd(self.bottom)
        return RationalFunction(self.top // common, self.bottom // common, self.ring)

    def stationary(self) -> RingPolynomial:
        """The numerator of the derivative."""
        return self.top.derivative() * self.bottom - self.top * self.bottom.derivative()

    def __neg__(self) -> "RationalFunction":
        return RationalFunction(-self.top, self.bottom, self.ring)

    def __add__(self, other: "RationalFunction | Rational") -> "RationalFunction":
        term = self._lift(other)
        top = self.top * term.bottom + term.top * self.bottom
        return RationalFunction(top, self.bottom * term.bottom, self.ring)

    def __sub__(self, other: "RationalFunction | Rational") -> "RationalFunction":
        return self + -other

    def __rsub__(self, other: Rational) -> "RationalFunction":
        return -self + other

    def __mul__(self, other: "RationalFunction | Rational") -> "RationalFunction":
        factor = self._lift(other)
        return RationalFunction(self.top * factor.top, self.bottom * factor.bottom, self.ring)

    def __truediv__(self, other: "RationalFunction | Rational") -> "RationalFunction":
        divisor = self._lift(other)
        return self * RationalFunction(divisor.bottom, divisor.top, self.ring)

    def __rtruediv__(self, other: Rational) -> "RationalFunction":
        return self._lift(other) / self

    __radd__, __rmul__ = __add__, __mul__


def norm(minimal: fmpz_poly, family: Callable[[int], fmpz_poly], degree: int) -> fmpz_poly:
    """The product of the polynomials family(z) evaluated at each root of `minimal`.

    Up to a constant factor this is a resultant, and a polynomial in z of at most this degree. It is
    interpolated from its values at z = 0, 1, ...
    """
    lead = fmpq(minimal.leading_coefficient())
    members = map(family, range(degree + 1))
    return interpolated([minimal.resultant(f) / lead ** max(f.degree(), 0) for f in members])


def interpolated(values: list[fmpq]) -> fmpz_poly:
    """A multiple of the polynomial that has these values at 0, 1, ..., by Newton's differences."""
    total, basis = fmpq_poly(), fmpq_poly([1])
    for step in range(len(values)):
        total += basis * values[0]
        basis *= fmpq_poly([-step, 1]) / (step + 1)
        values = [after - before for before, after in pairwise(values)]
    return total.numer()


def bernstein_form(polynomial: fmpq_poly, low: fmpq, high: fmpq, degree: int) -> fmpq_poly:
    """The Bernstein coefficients on [low, high], in reverse order and each times its binomial."""
    on_unit = polynomial(fmpq_poly([low, high - low]))
    coefficients = on_unit.numer().coeffs()
    padding = [fmpz(0)] * (degree + 1 - len(coefficients))
    shifted = fmpz_poly(padding + coefficients[::-1])(fmpz_poly([1, 1]))
    return fmpq_poly(shifted, on_unit.denom())


def descartes_bound(polynomial: fmpz_poly, low: mpq, high: mpq) -> int:
    """Descartes' bound on the number of roots in (low, high). It has the same parity."""
    form = bernstein_form(fmpq_poly(polynomial), to_flint(low), to_flint(high), polynomial.degree())
    return sum(a != b for a, b in pairwise(c > 0 for c in form.numer().coeffs() if c != 0))


class _Scalable(Protocol):
    def __mul__(self, other: int, /) -> Self: ...


X = TypeVar("X", bound=_Scalable)


def horner(coefficients: Sequence[Any], x: X) -> X:
    """Horner's rule, lowest degree first. x may be any kind of number that mixes with the rest."""
    total = x * 0
    for coefficient in coefficients[::-1]:
        total = total * x + coefficient  # type: ignore[operator]
    return total


def differentiated(coefficients: Sequence[X]) -> list[X]:
    return [coefficients[power] * power for power in range(1, len(coefficients))]

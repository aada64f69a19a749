"""A number held as the one root of a known function in a rational interval."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol, cast

from flint import fmpz_poly
from gmpy2 import mpq, mpz, sign

from ..model.rationals import magnitude
from ..pickles import Reduced, saved_as
from .interval import Interval
from .polynomials import (
    Coefficients,
    RationalFunction,
    Ring,
    RingPolynomial,
    descartes_bound,
    differentiated,
    horner,
    integers,
    irreducible_factors,
    prime_rings,
    value_at,
)

FACTOR_AT_ONCE = 40  # up to this degree factoring is cheaper than avoiding it
LARGE_HEIGHT = 50_000  # bits; with longer coefficients even a gcd of low degree is slow
GUARD_BITS = 32
ROOT_BITS = 80  # the precision at which we first try to isolate a root


class Equation(Protocol):
    """A function of x that is cheap to enclose, and whose roots are those of a polynomial."""

    @property
    def degree(self) -> int:
        """An upper bound on the polynomial's degree."""

    def enclose(self, x: mpq, bits: int) -> Interval: ...

    def exact(self, x: mpq) -> mpq: ...

    def polynomial(self, ring: Ring) -> RingPolynomial:
        """The polynomial over this ring. All rings get images of one integer polynomial."""


@dataclass(frozen=True)
class Polynomial:
    coefficients: Coefficients
    irreducible: bool = True

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def enclose(self, x: mpq, bits: int) -> Interval:
        return Interval.at(x, bits).polynomial(self.coefficients)

    def exact(self, x: mpq) -> mpq:
        return value_at(integers(self.coefficients), x)

    def polynomial(self, ring: Ring) -> RingPolynomial:
        return ring(self.coefficients)

    def __reduce__(self) -> Reduced:
        return saved_as("polynomial", self.coefficients, self.irreducible)


def sign_at(equation: Equation, x: mpq, bits: int) -> tuple[int, mpz]:
    """The exact sign of the equation at x, and an estimate of its value times 2**bits."""
    try:
        around = equation.enclose(x, bits)
        if found := around.sign():
            return found, around.mid
    except ZeroDivisionError:
        pass
    value = equation.exact(x)
    return int(sign(value)), Interval.at(value, bits).mid


class Root:
    """A real algebraic number, as the root of an equation in an isolating interval.

    Invariant: the equation has just one root in [low, high], which is simple and not an end.
    """

    _extra_bits = 0  # of working precision, for an equation whose values are very small
    _minimal: Coefficients | None = None  # the minimal polynomial, once it has been found

    def __init__(self, equation: Equation, low: mpq, high: mpq) -> None:
        self.equation, self.low, self.high = equation, low, high
        self._narrowest = low, high

    def __reduce__(self) -> Reduced:
        return saved_as("root", self.equation, self.low, self.high)

    @property
    def root(self) -> "Root":
        return self

    def __eq__(self, other: object) -> bool:
        """Whether the two have the same equation and interval. `compare_points` compares values."""
        if self is other:
            return True
        if not isinstance(other, Root) or (self.low, self.high) != (other.low, other.high):
            return False
        return self.equation == other.equation

    def __hash__(self) -> int:
        return hash(self.low.numerator)

    def rational_function(self, ring: Ring) -> RationalFunction:
        return RationalFunction.variable(ring)

    def enclose(self, bits: int) -> Interval:
        return Interval.spanning(*self.bounds(bits - GUARD_BITS), bits)

    def bounds(self, bits: int) -> tuple[mpq, mpq]:
        """An interval no wider than 2**-bits, by quadratic interval refinement (Abbott, 2014)."""
        low, high = self._narrowest
        log_parts = max(2, -magnitude(high - low) - 8) if low < high else 0
        while low < high and (known := -magnitude(high - low) - 1) < bits:
            log_parts = min(log_parts, bits - known + 2)
            work = max(known, 0) + log_parts + 2 * GUARD_BITS
            narrower = self._secant_step(low, high, log_parts, work)
            hit = (narrower[1] - narrower[0]) * 2**log_parts <= high - low
            log_parts = 2 * log_parts if hit else max(1, log_parts // 2)
            low, high = self._narrowest = narrower
        return low, high

    def _secant_step(self, low: mpq, high: mpq, log_parts: int, bits: int) -> tuple[mpq, mpq]:
        """Cut the interval into 2**log_parts parts, and test the one that the secant points to.

        The result always holds the root, but is wider than one part if the guess was wrong.
        """
        while True:
            first, left = sign_at(self.equation, low, bits + self._extra_bits)
            _, right = sign_at(self.equation, high, bits + self._extra_bits)
            if abs(left - right) >> log_parts:
                break
            self._extra_bits = 2 * self._extra_bits + GUARD_BITS
        bits += self._extra_bits
        part = (high - low) / 2**log_parts
        guess = ((abs(left) << log_parts) + abs(left - right) // 2) // (abs(left - right) + 1)
        x = low + part * min(max(guess, 1), 2**log_parts - 1)
        for _ in range(2):
            if low < x < high:
                here = sign_at(self.equation, x, bits)[0]
                if not here:
                    return x, x
                low, high, x = (x, high, x + part) if here == first else (low, x, x - part)
        return low, high

    @property
    def minimal_polynomial(self) -> Coefficients:
        if self._minimal is None:
            if isinstance(self.equation, Polynomial) and self.equation.irreducible:
                self._minimal = self.equation.coefficients
            else:
                self._minimal = vanishing_factor(self.equation.polynomial(integers), self.enclose)
        return self._minimal

    @cached_property
    def rational(self) -> mpq | None:
        if self.is_costly() and any(has_no_root(h, p, r) for p, r, h in self.reductions()):
            return None
        minimal = self.minimal_polynomial
        return mpq(-minimal[0], minimal[1]) if len(minimal) == 2 else None

    def is_costly(self) -> bool:
        """Whether the degree or height is so large that tests modulo primes should come first."""
        if self._minimal is not None:
            return has_large_height(self._minimal)
        return self.equation.degree > FACTOR_AT_ONCE

    def reductions(self) -> Iterator[tuple[int, Ring, RingPolynomial]]:
        """The polynomial modulo some primes that preserve its degree, and so its factors'."""
        for prime, ring in prime_rings(48):
            image = self.equation.polynomial(ring)
            if image.degree() == self.equation.degree:
                yield prime, ring, image

    def is_root_of(self, polynomial: fmpz_poly) -> bool:
        """Whether the polynomial vanishes here: its gcd with the equation then changes sign."""
        common = self.equation.polynomial(integers).gcd(polynomial)
        return bool(value_at(common, self.low) * value_at(common, self.high) < 0)


def has_large_height(polynomial: Coefficients) -> bool:
    return max(map(abs, polynomial)).bit_length() > LARGE_HEIGHT


def has_no_root(image: RingPolynomial, prime: int, ring: Ring) -> bool:
    """Whether a polynomial has no root modulo the prime p, by its gcd with x**p - x."""
    x = ring([0, 1])
    return bool(image.gcd(x.pow_mod(prime, image) - x).degree() == 0)


def vanishing_factor(polynomial: fmpz_poly, enclose: Callable[[int], Interval]) -> Coefficients:
    """The irreducible factor that vanishes at an enclosed root of the polynomial."""
    factors, bits = irreducible_factors(polynomial), 64
    while len(factors) > 1:
        around = enclose(bits)
        factors, bits = [f for f in factors if not horner(f, around).sign()], 2 * bits
    return factors[0]


def isolates(polynomial: Coefficients, low: mpq, high: mpq) -> bool:
    """Whether the polynomial is shown to be monotone on the interval, widened to three times."""
    width = high - low
    bits = max(0, -magnitude(width)) + GUARD_BITS
    around = Interval.spanning(low - width, high + width, bits)
    return bool(horner(differentiated(polynomial), around).sign())


def isolated_root(
    minimal: Coefficients, enclose: Callable[[int], Interval], bits: int = ROOT_BITS
) -> Root:
    """An enclosed irrational number, as a root of its minimal polynomial."""
    while True:
        around = enclose(bits)
        if around.sign() and isolates(minimal, *around.ends()):
            return Root(Polynomial(minimal), *around.ends())
        bits *= 2


def enclosed_root(polynomial: fmpz_poly, enclose: Callable[[int], Interval]) -> mpq | Root:
    """An enclosed root of the polynomial, as a rational or as a root of its minimal polynomial."""
    minimal = vanishing_factor(polynomial, enclose)
    return mpq(-minimal[0], minimal[1]) if len(minimal) == 2 else isolated_root(minimal, enclose)


def real_roots(
    polynomial: fmpz_poly, low: mpq, high: mpq, bits: int = ROOT_BITS
) -> list[mpq | Root]:
    """The distinct roots in [low, high], in no particular order. The zero polynomial has none."""
    found: list[mpq | Root] = []
    for factor in irreducible_factors(polynomial):
        if len(factor) == 2:
            found += [x for x in [mpq(-factor[0], factor[1])] if low <= x <= high]
        else:
            coarse = isolate(Polynomial(factor), low, high)
            found += [isolated_root(factor, cast(Root, root).enclose, bits) for root in coarse]
    return found


def isolate(squarefree: Polynomial, low: mpq, high: mpq) -> list[mpq | Root]:
    """The roots strictly between low and high. One is a fraction only if a cut falls on it.

    Bisection with Descartes' rule of signs (Collins and Akritas, 1976).
    """
    polynomial = integers(squarefree.coefficients)

    def vanishes(x: mpq) -> bool:
        has_no_rational_root = squarefree.irreducible and squarefree.degree > 1
        return not has_no_rational_root and not value_at(polynomial, x)

    found: list[mpq | Root] = []
    waiting = [(low, high)] if low < high else []
    while waiting:
        start, end = waiting.pop()
        changes = descartes_bound(polynomial, start, end)
        if changes == 1 and not vanishes(start) and not vanishes(end):
            found.append(Root(squarefree, start, end))
        elif changes:
            middle = (start + end) / 2
            waiting += [(middle, end), (start, middle)]
            if vanishes(middle):
                found.append(middle)
    return found

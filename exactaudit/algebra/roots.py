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
TALL_BITS = 50_000  # with longer coefficients even a gcd of low degree is slow
GUARD_BITS = 32
ROOT_BITS = 80  # of the first enclosure in which a root is isolated


class Equation(Protocol):
    """A function of x that is cheap to enclose, and whose roots are those of a polynomial."""

    @property
    def degree(self) -> int:
        """An upper bound on the polynomial's degree."""

    def enclose(self, x: mpq, bits: int) -> Interval: ...

    def exact(self, x: mpq) -> mpq: ...

    def polynomial(self, ring: Ring) -> RingPolynomial:
        """The image in the ring of one and the same integer polynomial."""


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
    """The exact sign, and an estimate of the value times 2**bits."""
    try:
        around = equation.enclose(x, bits)
        if found := around.sign():
            return found, around.mid
    except ZeroDivisionError:
        pass
    value = equation.exact(x)
    return int(sign(value)), Interval.at(value, bits).mid


class Root:
    """Invariant: the equation has one root in [low, high], which is simple and not an end."""

    _faintness = 0  # the further bits that it takes to see the values of a very small equation

    def __init__(self, equation: Equation, low: mpq, high: mpq) -> None:
        self.equation, self.low, self.high = equation, low, high
        self._narrowest = low, high

    def __reduce__(self) -> Reduced:
        return saved_as("root", self.equation, self.low, self.high)

    @property
    def root(self) -> "Root":
        return self

    def __eq__(self, other: object) -> bool:
        """Whether the two are defined alike. Equal numbers need not be."""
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
        speed = max(2, -magnitude(high - low) - 8) if low < high else 0
        while low < high and (known := -magnitude(high - low) - 1) < bits:
            speed = min(speed, bits - known + 2)
            work = max(known, 0) + speed + 2 * GUARD_BITS
            narrower = self._secant_step(low, high, speed, work)
            hit = (narrower[1] - narrower[0]) * 2**speed <= high - low
            speed = 2 * speed if hit else max(1, speed // 2)
            low, high = self._narrowest = narrower
        return low, high

    def _secant_step(self, low: mpq, high: mpq, speed: int, bits: int) -> tuple[mpq, mpq]:
        """Try the one of 2**speed equal parts that the secant points to."""
        while True:
            first, left = sign_at(self.equation, low, bits + self._faintness)
            _, right = sign_at(self.equation, high, bits + self._faintness)
            if abs(left - right) >> speed:
                break
            self._faintness = 2 * self._faintness + GUARD_BITS
        bits += self._faintness
        part = (high - low) / 2**speed
        guess = ((abs(left) << speed) + abs(left - right) // 2) // (abs(left - right) + 1)
        x = low + part * min(max(guess, 1), 2**speed - 1)
        for _ in range(2):
            if low < x < high:
                here = sign_at(self.equation, x, bits)[0]
                if not here:
                    return x, x
                low, high, x = (x, high, x + part) if here == first else (low, x, x - part)
        return low, high

    @cached_property
    def minimal_polynomial(self) -> Coefficients:
        if isinstance(self.equation, Polynomial) and self.equation.irreducible:
            return self.equation.coefficients
        return vanishing_factor(self.equation.polynomial(integers), self.enclose)

    @cached_property
    def rational(self) -> mpq | None:
        if self.is_costly() and any(has_no_root(h, p, r) for p, r, h in self.reductions()):
            return None
        minimal = self.minimal_polynomial
        return mpq(-minimal[0], minimal[1]) if len(minimal) == 2 else None

    def is_costly(self) -> bool:
        """Whether exact algebra over the integers is worth avoiding."""
        if "minimal_polynomial" in vars(self):
            return is_tall(self.minimal_polynomial)
        return self.equation.degree > FACTOR_AT_ONCE

    def reductions(self) -> Iterator[tuple[int, Ring, RingPolynomial]]:
        """The polynomial modulo primes that keep its degree, and so that of each factor."""
        for prime, ring in prime_rings(48):
            image = self.equation.polynomial(ring)
            if image.degree() == self.equation.degree:
                yield prime, ring, image

    def is_root_of(self, polynomial: fmpz_poly) -> bool:
        common = self.equation.polynomial(integers).gcd(polynomial)
        return bool(value_at(common, self.low) * value_at(common, self.high) < 0)


def is_tall(polynomial: Coefficients) -> bool:
    return max(map(abs, polynomial)).bit_length() > TALL_BITS


def has_no_root(image: RingPolynomial, prime: int, ring: Ring) -> bool:
    """The roots modulo p are those shared with x**p - x. This is far cheaper than finding them."""
    x = ring([0, 1])
    return bool(image.gcd(x.pow_mod(prime, image) - x).degree() == 0)


def vanishing_factor(polynomial: fmpz_poly, enclose: Callable[[int], Interval]) -> Coefficients:
    """The minimal polynomial of an enclosed number that is known to be a root of this one."""
    factors, bits = irreducible_factors(polynomial), 64
    while len(factors) > 1:
        around = enclose(bits)
        factors, bits = [f for f in factors if not horner(f, around).sign()], 2 * bits
    return factors[0]


def isolates(polynomial: Coefficients, low: mpq, high: mpq) -> bool:
    """Whether the derivative is plainly nonzero on the interval, with room to spare around it."""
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

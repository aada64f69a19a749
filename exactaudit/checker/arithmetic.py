"""The kinds of number that a formula can take, and intervals that are rounded outward (4.1)."""

from collections.abc import Sequence
from typing import Protocol, Self, TypeVar

from gmpy2 import mpq, mpz

from .errors import require
from .limits import Rational


class Number(Protocol):
    def __neg__(self) -> Self: ...

    def __add__(self, other: Self | Rational, /) -> Self: ...

    def __sub__(self, other: Self | Rational, /) -> Self: ...

    def __mul__(self, other: Self | Rational, /) -> Self: ...

    def __truediv__(self, other: Self, /) -> Self: ...


N = TypeVar("N", bound=Number)


def evaluate(f: Sequence[Rational], x: N) -> N:
    """The polynomial with these coefficients, lowest degree first, by Horner's rule."""
    if len(f) < 2:
        return x * 0 + (f[0] if f else 0)
    total = x * f[-1] + f[-2]
    for coefficient in reversed(f[:-2]):
        total = total * x + coefficient
    return total


def balanced_sum(terms: Sequence[N], zero: N) -> N:
    """The sum, taken by halves: adding unlike fractions one by one takes quadratic time."""
    if len(terms) <= 1:
        return terms[0] if terms else zero
    half = len(terms) // 2
    return balanced_sum(terms[:half], zero) + balanced_sum(terms[half:], zero)


class Interval:
    """All reals from lo / 2**bits to hi / 2**bits. Operands are rationals or share `bits`."""

    __slots__ = ("bits", "hi", "lo")

    def __init__(self, lo: mpz, hi: mpz, bits: int) -> None:
        self.lo, self.hi, self.bits = lo, hi, bits

    @property
    def lower(self) -> mpq:
        return mpq(self.lo, 1 << self.bits)

    @property
    def upper(self) -> mpq:
        return mpq(self.hi, 1 << self.bits)

    def sign(self) -> int:
        """The sign of every member, or 0 if zero is one of them."""
        return (self.lo > 0) - (self.hi < 0)

    def side_of(self, bound: mpq) -> int:
        """The sign of every member minus the bound, or 0 if the bound is one of them."""
        scaled, denominator = bound.numerator << self.bits, bound.denominator
        return (self.lo * denominator > scaled) - (self.hi * denominator < scaled)

    def __neg__(self) -> "Interval":
        return Interval(-self.hi, -self.lo, self.bits)

    def __add__(self, other: "Interval | Rational") -> "Interval":
        if isinstance(other, Interval):
            return Interval(self.lo + other.lo, self.hi + other.hi, self.bits)
        whole, rest = divmod(other.numerator << self.bits, other.denominator)
        return Interval(self.lo + whole, self.hi + (whole + 1 if rest else whole), self.bits)

    def __sub__(self, other: "Interval | Rational") -> "Interval":
        if isinstance(other, Interval):
            return Interval(self.lo - other.hi, self.hi - other.lo, self.bits)
        return self + -other

    def __mul__(self, other: "Interval | Rational") -> "Interval":
        if isinstance(other, Interval):
            if self.lo >= 0 and other.lo >= 0:  # the usual case, in half the products
                low, high = self.lo * other.lo, self.hi * other.hi
                return Interval(low >> self.bits, -(-high >> self.bits), self.bits)
            ends = (self.lo * other.lo, self.lo * other.hi, self.hi * other.lo, self.hi * other.hi)
            return Interval(min(ends) >> self.bits, -(-max(ends) >> self.bits), self.bits)
        times, over = other.numerator, other.denominator
        low, high = (self.lo, self.hi) if times >= 0 else (self.hi, self.lo)
        if over == 1:
            return Interval(low * times, high * times, self.bits)
        return Interval(low * times // over, -(-high * times // over), self.bits)

    def __truediv__(self, other: "Interval") -> "Interval":
        if other.lo <= 0:
            require(other.hi < 0, "precision", "certificate.bits", "a divisor may be zero")
            return -self / -other
        low = (self.lo << self.bits) // (other.hi if self.lo >= 0 else other.lo)
        high = -((-self.hi << self.bits) // (other.lo if self.hi >= 0 else other.hi))
        return Interval(low, high, self.bits)


def between(low: mpq, high: mpq, bits: int) -> Interval:
    """The narrowest enclosure of [low, high] with this many binary places."""
    lo = (low.numerator << bits) // low.denominator
    return Interval(lo, -((-high.numerator << bits) // high.denominator), bits)

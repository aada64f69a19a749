"""Interval arithmetic on integers, rounded outward."""

from collections.abc import Sequence

from gmpy2 import mpq, mpz

Rational = mpq | mpz | int


class Interval:
    """An interval in fixed point, as a midpoint and a radius in units of 2**-bits.

    Invariant: |true value * 2**bits - mid| <= rad. In arithmetic, the other operand must be a
    rational, or an interval with the same `bits`.
    """

    __slots__ = ("bits", "mid", "rad")

    def __init__(self, mid: mpz | int, rad: mpz | int, bits: int) -> None:
        # An int serves as well as an mpz, and converting one would cost time.
        self.mid: mpz = mid  # type: ignore[assignment]
        self.rad: mpz = rad  # type: ignore[assignment]
        self.bits = bits

    @classmethod
    def at(cls, value: Rational, bits: int) -> "Interval":
        mid, rest = divmod(value.numerator << bits, value.denominator)
        return cls(mid, 1 if rest else 0, bits)

    @classmethod
    def spanning(cls, low: mpq, high: mpq, bits: int) -> "Interval":
        start, end = cls.at(low, bits).mid, cls.at(high, bits).mid + 1
        return cls((start + end) >> 1, (end - start + 1) >> 1, bits)

    def ends(self) -> tuple[mpq, mpq]:
        unit = mpz(1) << self.bits
        return mpq(self.mid - self.rad, unit), mpq(self.mid + self.rad, unit)

    def sign(self) -> int:
        """The sign of every member, or 0 if zero is one of them."""
        return 1 if self.mid > self.rad else -1 if self.mid < -self.rad else 0

    def polynomial(self, coefficients: Sequence[int]) -> "Interval":
        """Horner's rule on the bare integers, which is several times faster than on intervals."""
        bits, size = self.bits, abs(self.mid) + self.rad
        mid = rad = mpz(0)
        for coefficient in reversed(coefficients):
            rad = (abs(mid) * self.rad + size * rad >> bits) + 2
            mid = (mid * self.mid >> bits) + (coefficient << bits)
        return Interval(mid, rad, bits)

    def _lift(self, other: "Interval | Rational") -> "Interval":
        return other if isinstance(other, Interval) else Interval.at(other, self.bits)

    def __neg__(self) -> "Interval":
        return Interval(-self.mid, self.rad, self.bits)

    def __add__(self, other: "Interval | Rational") -> "Interval":
        term = self._lift(other)
        return Interval(self.mid + term.mid, self.rad + term.rad, self.bits)

    def __sub__(self, other: "Interval | Rational") -> "Interval":
        term = self._lift(other)
        return Interval(self.mid - term.mid, self.rad + term.rad, self.bits)

    def __rsub__(self, other: Rational) -> "Interval":
        return self._lift(other) - self

    def __mul__(self, other: "Interval | Rational") -> "Interval":
        if not isinstance(other, Interval):
            top, bottom = other.numerator, other.denominator
            return Interval(self.mid * top // bottom, abs(self.rad * top) // bottom + 2, self.bits)
        error = abs(self.mid) * other.rad + (abs(other.mid) + other.rad) * self.rad
        return Interval(self.mid * other.mid >> self.bits, (error >> self.bits) + 2, self.bits)

    def __truediv__(self, other: "Interval | Rational") -> "Interval":
        """Raises ZeroDivisionError if the divisor may be zero."""
        divisor = self._lift(other)
        least = abs(divisor.mid) - divisor.rad
        if least <= 0:
            raise ZeroDivisionError("division by an interval that holds zero")
        mid = (self.mid << self.bits) // divisor.mid
        error = (self.rad << self.bits) + (abs(mid) + 1) * divisor.rad
        return Interval(mid, error // least + 2, self.bits)

    def __rtruediv__(self, other: Rational) -> "Interval":
        return self._lift(other) / self

    __radd__, __rmul__ = __add__, __mul__

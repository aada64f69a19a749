"""Fixed-point ball arithmetic. Invariant: |true value * 2**bits - mid| <= rad."""

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq, mpz


class Interval:
    """The other operand is a rational, or a ball with the same `bits`."""

    __slots__ = ("bits", "mid", "rad")

    def __init__(self, mid: mpz, rad: mpz, bits: int) -> None:
        self.mid, self.rad, self.bits = mid, rad, bits

    @classmethod
    def at(cls, value: mpq, bits: int) -> "Interval":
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

    def _lift(self, other: Any) -> "Interval":
        return other if type(other) is Interval else Interval.at(other, self.bits)

    def __neg__(self) -> "Interval":
        return Interval(-self.mid, self.rad, self.bits)

    def __add__(self, other: Any) -> "Interval":
        term = self._lift(other)
        return Interval(self.mid + term.mid, self.rad + term.rad, self.bits)

    def __sub__(self, other: Any) -> "Interval":
        term = self._lift(other)
        return Interval(self.mid - term.mid, self.rad + term.rad, self.bits)

    def __rsub__(self, other: Any) -> "Interval":
        return self._lift(other) - self

    def __mul__(self, other: Any) -> "Interval":
        if type(other) is not Interval:
            top, bottom = other.numerator, other.denominator
            return Interval(self.mid * top // bottom, self.rad * abs(top) // bottom + 2, self.bits)
        error = abs(self.mid) * other.rad + (abs(other.mid) + other.rad) * self.rad
        return Interval(self.mid * other.mid >> self.bits, (error >> self.bits) + 2, self.bits)

    def __truediv__(self, other: Any) -> "Interval":
        """Raises ZeroDivisionError if the divisor may be zero."""
        divisor = self._lift(other)
        least = abs(divisor.mid) - divisor.rad
        if least <= 0:
            raise ZeroDivisionError("division by a ball that holds zero")
        mid = (self.mid << self.bits) // divisor.mid
        error = (self.rad << self.bits) + (abs(mid) + 1) * divisor.rad
        return Interval(mid, error // least + 2, self.bits)

    def __rtruediv__(self, other: Any) -> "Interval":
        return self._lift(other) / self

    __radd__, __rmul__ = __add__, __mul__


def horner(coefficients: Sequence[Any], x: Any) -> Any:
    """A polynomial, lowest degree first, at any kind of number."""
    total = x * 0
    for coefficient in coefficients[::-1]:
        total = total * x + coefficient
    return total


def differentiated(coefficients: Sequence[Any]) -> list[Any]:
    return [coefficients[power] * power for power in range(1, len(coefficients))]

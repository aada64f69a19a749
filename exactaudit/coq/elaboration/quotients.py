"""Rational functions of x, with nothing cancelled (Checker/Fractions.v)."""

from typing import NamedTuple

from flint import fmpq, fmpq_poly

from .points import Point, nonnegative_at, positive_at


class Quotient(NamedTuple):
    top: fmpq_poly
    bottom: fmpq_poly

    def at(self, x: fmpq) -> fmpq:
        return self.top(x) / self.bottom(x)

    def excess(self, other: fmpq_poly | fmpq) -> fmpq_poly:
        """The numerator of self - other."""
        return self.top - self.bottom * other

    def difference(self, other: "Quotient") -> fmpq_poly:
        return self.top * other.bottom - other.top * self.bottom

    def trend(self) -> fmpq_poly:
        """The numerator of the derivative."""
        return self.top.derivative() * self.bottom - self.bottom.derivative() * self.top

    def is_within(self, point: Point, least: fmpq, most: fmpq) -> bool:
        return (
            positive_at(point, self.bottom)
            and nonnegative_at(point, self.excess(least))
            and nonnegative_at(point, -self.excess(most))
        )


def over_one(value: fmpq_poly | fmpq) -> Quotient:
    one = fmpq_poly([1])
    return Quotient(one * value, one)

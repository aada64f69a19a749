"""Rational functions of x, ordered by their values at one point.

The simplex method on these gives the optimum at the point, even an irrational one, and with it
the formulas that stay optimal until one of them changes its sign.
"""

from collections.abc import Iterable

from flint import fmpz_poly
from gmpy2 import mpq

from ...algebra.number import sign_of
from ...algebra.points import function_at
from ...algebra.polynomials import RationalFunction, integers, value_at
from ...curve.points import Point


class Germ:
    """In lowest terms, and with no pole at the point. It is false only if it is 0 everywhere."""

    __slots__ = ("function", "point")

    def __init__(self, function: RationalFunction, point: Point) -> None:
        self.function, self.point = function.reduced(), point

    @classmethod
    def variable(cls, point: Point) -> "Germ":
        return cls(RationalFunction.variable(integers), point)

    def __add__(self, other: "Operand") -> "Germ":
        return Germ(self.function + function_of(other), self.point)

    def __sub__(self, other: "Operand") -> "Germ":
        return Germ(self.function - function_of(other), self.point)

    def __mul__(self, other: "Operand") -> "Germ":
        return Germ(self.function * function_of(other), self.point)

    def __truediv__(self, other: "Operand") -> "Germ":
        return Germ(self.function / function_of(other), self.point)

    def __rtruediv__(self, other: "Operand") -> "Germ":
        return Germ(function_of(other) / self.function, self.point)

    def __neg__(self) -> "Germ":
        return Germ(-self.function, self.point)

    __radd__, __rmul__ = __add__, __mul__

    def __bool__(self) -> bool:
        return not self.function.top.is_zero()

    def _side_of(self, other: "Operand") -> int:
        return sign_of(function_at((self - other).function, self.point))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Germ | mpq) and not self._side_of(other)

    def __lt__(self, other: "Operand") -> bool:
        return self._side_of(other) < 0

    def __gt__(self, other: "Operand") -> bool:
        return self._side_of(other) > 0

    __hash__ = None  # type: ignore[assignment]


Operand = Germ | mpq | int


def function_of(value: Operand) -> RationalFunction:
    if isinstance(value, Germ):
        return value.function
    return RationalFunction(integers([value.numerator]), integers([value.denominator]), integers)


def sign_at(polynomial: fmpz_poly, point: Point) -> int:
    return sign_of(function_at(RationalFunction(polynomial, integers([1]), integers), point))


def rational_at(function: RationalFunction, x: mpq) -> mpq:
    return value_at(function.top, x) / value_at(function.bottom, x)


def positive_at(polynomial: fmpz_poly, point: Point) -> fmpz_poly:
    """The polynomial or its negative. It must not vanish at the point."""
    return polynomial * sign_at(polynomial, point)


def common_denominator(functions: Iterable[RationalFunction], point: Point) -> fmpz_poly:
    """The least, and positive at the point."""
    common = integers([1])
    for function in functions:
        common *= function.bottom // common.gcd(function.bottom)
    return positive_at(common, point)


def numerator_over(function: RationalFunction, denominator: fmpz_poly) -> fmpz_poly:
    numerator: fmpz_poly = function.top * (denominator // function.bottom)
    return numerator

"""Rational functions of x, ordered by their values at one point.

The simplex method on these gives the optimum at the point, even an irrational one, and with it
the formulas that stay optimal until one of them changes its sign.
"""

from gmpy2 import mpq

from ...algebra.combinations import Combination, inverse_of, product_of, sum_of
from ...algebra.number import sign_of
from ...algebra.points import function_at
from ...algebra.polynomials import RationalFunction, integers, value_at
from ...curve.points import Point


class Germ:
    """Its function is reduced, and has no pole at the point. It is false only if that is 0."""

    __slots__ = ("function", "point")

    def __init__(self, function: RationalFunction, point: Point) -> None:
        self.function, self.point = function, point

    @classmethod
    def variable(cls, point: Point) -> "Germ":
        return cls(RationalFunction.variable(integers), point)

    def __add__(self, other: "Operand") -> "Germ":
        return Germ(sum_of(self.function, function_of(other)), self.point)

    def __sub__(self, other: "Operand") -> "Germ":
        return self + -other

    def __mul__(self, other: "Operand") -> "Germ":
        return Germ(product_of(self.function, function_of(other)), self.point)

    def __truediv__(self, other: "Operand") -> "Germ":
        return Germ(product_of(self.function, inverse_of(function_of(other))), self.point)

    def __rtruediv__(self, other: "Operand") -> "Germ":
        return Germ(product_of(function_of(other), inverse_of(self.function)), self.point)

    def __neg__(self) -> "Germ":
        return Germ(-self.function, self.point)

    __radd__, __rmul__ = __add__, __mul__

    def __bool__(self) -> bool:
        function = self.function
        return bool(function) if isinstance(function, Combination) else not function.top.is_zero()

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


def rational_at(function: RationalFunction, x: mpq) -> mpq:
    return value_at(function.top, x) / value_at(function.bottom, x)

"""A rational function with integer coefficients, at an algebraic point."""

from dataclasses import dataclass, field

from gmpy2 import mpq

from ..pickles import Reduced, saved_as
from .interval import Interval
from .number import Algebraic, number
from .polynomials import Coefficients, RationalFunction, Ring, coefficients_of, integers, value_at
from .roots import Root


@dataclass(frozen=True)
class FunctionAtRoot:
    """top / bottom at a root where bottom is not zero, as a leaf of an expression."""

    root: Root
    top: Coefficients
    bottom: Coefficients
    _enclosures: dict[int, Interval] = field(default_factory=dict, compare=False)

    def enclose(self, bits: int) -> Interval:
        if bits not in self._enclosures:
            x = self.root.enclose(bits)
            self._enclosures[bits] = x.polynomial(self.top) / x.polynomial(self.bottom)
        return self._enclosures[bits]

    def rational_function(self, ring: Ring) -> RationalFunction:
        return RationalFunction(ring(self.top), ring(self.bottom), ring)

    def __reduce__(self) -> Reduced:
        return saved_as("function-at-root", self.root, self.top, self.bottom)


def function_at(function: RationalFunction, point: mpq | Root) -> Algebraic:
    """The function must have no pole at the point."""
    top, bottom = function.top, function.bottom
    if isinstance(point, Root) and max(top.degree(), bottom.degree()) > 0:
        return number(FunctionAtRoot(point, coefficients_of(top), coefficients_of(bottom)))
    x = mpq(0) if isinstance(point, Root) else point
    return number(value_at(top, x) / value_at(bottom, x))


def derivative(function: RationalFunction) -> RationalFunction:
    """Its bottom is a square, so its top has its sign."""
    return RationalFunction(function.stationary(), function.bottom**2, function.ring)


def constant_function(value: Algebraic) -> RationalFunction:
    """The value must be rational."""
    constant, factor = value.minimal_polynomial
    return RationalFunction(integers([-constant]), integers([factor]), integers)

"""The floating-point arithmetic that guides the search.

It decides nothing. The checker proves each step that the search plans, and if one fails the
search runs again at a higher precision.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import TypeAlias, cast

from gmpy2 import mpfr, mpq

from ...curve.inequalities import shared_limits
from ...model.model import Model
from ...model.rationals import magnitude

Float: TypeAlias = float  # or an mpfr in its place, where floats lack the precision or the range
FloatInterval: TypeAlias = tuple[Float, Float]  # the low end and the high end
FLOAT_PRECISION = 53
FLOAT_RANGE = 100  # Python's floats serve if the game's numbers lie within 2**-100 and 2**100


class LowPrecisionError(Exception):
    """The search has gone wrong in a way that a higher precision should mend."""


class FloatArithmetic:
    """The kind of float for one search, and the tolerances that go with its precision."""

    def __init__(self, precision: int, sizes: Iterable[mpq], offsets: Iterable[mpq]) -> None:
        """`sizes` will be multiplied and divided, so none may be tiny. `offsets` are only added."""
        nonzero = [abs(size) for size in sizes if size] or [mpq(1)]
        scale = max(abs(magnitude(min(nonzero))), abs(magnitude(max(nonzero))))
        largest = max(map(abs, offsets), default=mpq(0))
        is_native = precision == FLOAT_PRECISION and max(scale, magnitude(largest)) < FLOAT_RANGE
        self.to_float = cast(Callable[[mpq | float], Float], float if is_native else mpfr)
        self.precision = precision
        self.tolerance = self.to_float(2) ** -(precision * 5 // 8)
        self.root_bits = precision * 5 // 6  # a root's relative width in the certificate
        self.certificate_bits = precision + 35 + 2 * scale


def height(model: Model) -> int:
    """The greatest bit length of a number of the game, numerator and denominator together."""
    limits = ((limit.beta, *limit.weights) for limit in shared_limits(model).values())
    numbers = chain(model.cost, [model.max_punishment], *limits, *model.payoffs)
    return max(n.numerator.bit_length() + n.denominator.bit_length() for n in numbers)


def times(first: FloatInterval, second: FloatInterval) -> FloatInterval:
    """The product of two intervals, of which the second holds no negative number."""
    (low, high), (least, most) = first, second
    return low * (least if low >= 0 else most), high * (most if high >= 0 else least)


def polynomial_interval(
    coefficients: Sequence[Float], x: FloatInterval, tolerance: Float
) -> FloatInterval:
    """Horner's rule on an interval of x >= 0, widened to cover rounding."""
    low = high = size = 0.0
    for coefficient in coefficients[::-1]:
        low, high = times((low, high), x)
        low, high, size = low + coefficient, high + coefficient, size * x[1] + abs(coefficient)
    return low - tolerance * size, high + tolerance * size


def newton(
    function: Callable[[Float], tuple[Float, Float]],
    low: Float,
    high: Float,
    within: FloatArithmetic,
) -> Float:
    """A root of a function that goes from positive to negative, and returns its value and slope.

    This is Newton's method, with a bisection whenever a step would leave the bracket.
    """
    x = (low + high) / 2
    for _ in range(2 * within.precision):
        value, slope = function(x)
        low, high = (x, high) if value > 0 else (low, x)
        step = value / slope if slope else high
        if abs(step) <= within.tolerance * x:
            return x - step
        x = x - step if low < x - step < high else (low + high) / 2
    return x

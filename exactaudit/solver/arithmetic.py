"""The approximate arithmetic that guides the search.

It decides nothing. The checker proves each step that the search plans, and if one fails the
search runs again at a higher precision.
"""

from collections.abc import Callable, Sequence
from typing import Any

from gmpy2 import mpfr, mpq

from ..model.rationals import magnitude

Real = Any  # float, or mpfr where floats lack the precision or the range
Range = tuple[Real, Real]
FLOAT_PRECISION = 53
FLOAT_RANGE = 100


class PrecisionError(Exception):
    """The working precision cannot guide this search."""


class Arithmetic:
    def __init__(self, precision: int, sizes: Sequence[mpq], offsets: Sequence[mpq]) -> None:
        """`sizes` are multiplied and divided; `offsets` are only added."""
        nonzero = [abs(size) for size in sizes if size] or [mpq(1)]
        scale = max(abs(magnitude(min(nonzero))), abs(magnitude(max(nonzero))))
        largest = max((abs(offset) for offset in offsets), default=mpq(0))
        plain = precision == FLOAT_PRECISION and max(scale, magnitude(largest)) < FLOAT_RANGE
        self.real: Callable[[Any], Real] = float if plain else mpfr
        self.precision = precision
        self.tolerance = self.real(2) ** -(precision * 5 // 8)
        self.root_bits = precision * 5 // 6  # a root's relative width in the certificate
        self.certificate_bits = precision + 35 + 2 * scale


def times(first: Range, second: Range) -> Range:
    """The product, where the second range is not negative."""
    (low, high), (least, most) = first, second
    return low * (least if low >= 0 else most), high * (most if high >= 0 else least)


def polynomial_range(coefficients: Sequence[Real], x: Range, tolerance: Real) -> Range:
    """Horner's rule on a range of x >= 0, widened to cover rounding."""
    low = high = size = 0
    for c in coefficients[::-1]:
        low, high = times((low, high), x)
        low, high, size = low + c, high + c, size * x[1] + abs(c)
    return low - tolerance * size, high + tolerance * size


def newton(function: Callable[[Real], Range], low: Real, high: Real, precision: int) -> Real:
    """Where a function that goes from positive to negative is zero. It gives value and slope."""
    x, close = (low + high) / 2, (high * 0 + 2) ** -(precision * 5 // 8)
    for _ in range(2 * precision):
        value, slope = function(x)
        low, high = (x, high) if value > 0 else (low, x)
        step = value / slope if slope else high
        if abs(step) <= close * x:
            return x - step
        x = x - step if low < x - step < high else (low + high) / 2
    return x

"""The rough arithmetic that guides the search.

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

Rough: TypeAlias = float  # or an mpfr in its place, where floats lack the precision or the range
RoughInterval: TypeAlias = tuple[Rough, Rough]  # low and high
FLOAT_PRECISION = 53
FLOAT_RANGE = 100


class TooRoughError(Exception):
    """The working precision cannot guide this search."""


class Arithmetic:
    def __init__(self, precision: int, sizes: Iterable[mpq], offsets: Iterable[mpq]) -> None:
        """`sizes` are multiplied and divided; `offsets` are only added."""
        nonzero = [abs(size) for size in sizes if size] or [mpq(1)]
        scale = max(abs(magnitude(min(nonzero))), abs(magnitude(max(nonzero))))
        largest = max(map(abs, offsets), default=mpq(0))
        plain = precision == FLOAT_PRECISION and max(scale, magnitude(largest)) < FLOAT_RANGE
        self.rough = cast(Callable[[mpq | float], Rough], float if plain else mpfr)
        self.precision = precision
        self.tolerance = self.rough(2) ** -(precision * 5 // 8)
        self.root_bits = precision * 5 // 6  # a root's relative width in the certificate
        self.certificate_bits = precision + 35 + 2 * scale


def height(model: Model) -> int:
    """The most bits in any number of the game."""
    limits = ((limit.beta, *limit.weights) for limit in shared_limits(model).values())
    numbers = chain(model.cost, [model.max_punishment], *limits, *model.payoffs)
    return max(n.numerator.bit_length() + n.denominator.bit_length() for n in numbers)


def times(first: RoughInterval, second: RoughInterval) -> RoughInterval:
    """The product, where the second interval is not negative."""
    (low, high), (least, most) = first, second
    return low * (least if low >= 0 else most), high * (most if high >= 0 else least)


def polynomial_interval(
    coefficients: Sequence[Rough], x: RoughInterval, tolerance: Rough
) -> RoughInterval:
    """Horner's rule on an interval of x >= 0, widened to cover rounding."""
    low = high = size = 0.0
    for coefficient in coefficients[::-1]:
        low, high = times((low, high), x)
        low, high, size = low + coefficient, high + coefficient, size * x[1] + abs(coefficient)
    return low - tolerance * size, high + tolerance * size


def newton(
    function: Callable[[Rough], tuple[Rough, Rough]], low: Rough, high: Rough, within: Arithmetic
) -> Rough:
    """Where a function that goes from positive to negative is zero. It gives value and slope."""
    x = (low + high) / 2
    for _ in range(2 * within.precision):
        value, slope = function(x)
        low, high = (x, high) if value > 0 else (low, x)
        step = value / slope if slope else high
        if abs(step) <= within.tolerance * x:
            return x - step
        x = x - step if low < x - step < high else (low + high) / 2
    return x

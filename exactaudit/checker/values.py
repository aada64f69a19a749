"""Exact comparison of quantities that depend on a point."""

from functools import cached_property
from typing import Protocol

from gmpy2 import mpq, sign

from . import limits
from .arithmetic import N, evaluate
from .errors import RejectedError
from .functions import IDENTITY, RationalFunction
from .game import ZERO
from .intervals import Interval, between
from .memo import Memo
from .points import Point
from .polynomials import Polynomial, derivative
from .views import View

MOST_BITS = 1 << 21
EXACT_TEST_BITS = 384  # enclosures this fine come first, as exact tests are dear in large games
DOUBLINGS_AT_TWO_ROOTS = 4


class Formula(Protocol):
    def __call__(self, at: View[N], /) -> N: ...


class Value:
    """A formula at a point. It must not divide by anything that is zero there."""

    def __init__(self, point: Point, formula: Formula) -> None:
        self.point, self.formula = point, formula
        self.enclosure = Memo(self._enclosure)  # for each number of bits

    def _enclosure(self, bits: int) -> Interval:
        return self.formula(self.point.enclosed[bits])

    @cached_property
    def rational(self) -> mpq | None:
        """The value, if it is known to be a rational without algebra."""
        return self.formula(self.point.exact) if self.point.is_rational else None

    @cached_property
    def function(self) -> RationalFunction:
        """A function of x that has this value at the point, if that is a root."""
        return self.formula(self.point.symbolic)

    def compare(self, bound: mpq, extra_bits: int = 0) -> int:
        """(5.7) The sign of this value minus a rational."""
        bits, known_to_differ = self.point.bits, False
        while bits <= MOST_BITS:
            around = self.enclosure[bits + extra_bits]
            if side := around.side_of(bound):
                return side
            if self.rational is not None:
                return sign(self.rational - bound)
            looks_constant = around.hi - around.lo <= 2  # and then the exact test is cheap
            if (bits >= EXACT_TEST_BITS or looks_constant) and not known_to_differ:
                if self.point.is_root_of((self.function - bound).top):
                    return 0
                known_to_differ = True
            bits *= 2
        raise RejectedError("precision", "a comparison", f"undecided at {MOST_BITS} bits")

    def is_root_of(self, f: Polynomial) -> bool:
        """(5.5) Whether f vanishes at this value."""
        if self.rational is not None:
            limits.substitution(f, [self.rational])
            return evaluate(f, self.rational) == 0
        if self.function is IDENTITY:
            return self.point.is_root_of(f)
        limits.substitution(f, self.function.top + self.function.bottom)
        return self.point.is_root_of(evaluate(f, self.function).top)


def constant(point: Point, value: mpq) -> Value:
    return Value(point, lambda at: at.x * 0 + value)


def compare(first: Value, second: Value, shared: Polynomial | None) -> int:
    """(5.8) The sign of first - second. `shared`, if given, is known to vanish at `second`."""
    if first.point is second.point:
        return Value(first.point, lambda at: first.formula(at) - second.formula(at)).compare(ZERO)
    for doubling in range(DOUBLINGS_AT_TWO_ROOTS + 1):
        bits = first.point.bits << doubling
        a, b = first.enclosure[bits], second.enclosure[bits]
        if side := (a - b).sign():
            return side
        if first.rational is not None:
            return -second.compare(first.rational)
        if second.rational is not None:
            return first.compare(second.rational)
        low, high = min(a.lower, b.lower), max(a.upper, b.upper)
        if shared and is_monotone(shared, low, high, bits) and first.is_root_of(shared):
            return 0
    raise RejectedError("precision", "certificate.value_polynomial", "a tie is not proved")


def is_monotone(f: Polynomial, low: mpq, high: mpq, bits: int) -> bool:
    """(5.9) Whether f' is shown to be nowhere zero, so that f has at most one root, in between."""
    limits.isolation(f, low, high, bits)
    return evaluate(derivative(f), between(low, high, bits)).sign() != 0

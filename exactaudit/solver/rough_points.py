"""Values of x as the search holds them. A root is made exact only once it is needed."""

from collections.abc import Callable
from functools import cached_property

from gmpy2 import mpq

from ..algebra.roots import Equation, Root, sign_at
from ..curve.floors import Floor, FloorFunction
from ..curve.points import Crossing, Level, Point
from ..model.rationals import magnitude, simplest_between
from .arithmetic import Arithmetic, PrecisionError, Rough

SMALL_DENOMINATOR = 1 << 16


class RoughPoint:
    """A value of x, with a floor that is thought to be the highest there."""

    def __init__(self, at: Rough, floor: Floor, source: Point | Callable[[], Point]) -> None:
        self.at, self.floor, self._source = at, floor, source
        self.rational = source if isinstance(source, mpq) else None  # if that is known at once

    @cached_property
    def exact(self) -> Point:
        return self._source() if callable(self._source) else self._source

    @cached_property
    def level(self) -> Level:
        return Level(self.exact, self.floor.function)


class GridPoint(RoughPoint):
    """A rational x at which the search has looked at the level curve."""

    def __init__(self, x: mpq, at: Rough, floor: Floor, depth: Rough, open: int) -> None:
        super().__init__(at, floor, x)
        self.x, self.depth = x, depth
        self.open = open  # how many tiers are within the attacker's reach


def crossing_near(
    first: FloorFunction, second: FloorFunction, guess: Rough, arithmetic: Arithmetic
) -> Point:
    if first.is_straight and second.is_straight:
        return lines_crossing(first, second)
    # A certificate states a straight floor as the line that the other meets.
    equation = Crossing(second, first) if first.is_straight else Crossing(first, second)
    return root_near(equation, guess, arithmetic)


def lines_crossing(first: FloorFunction, second: FloorFunction) -> mpq:
    return (first.intercept - second.intercept) / (second.slope - first.slope)


def root_near(equation: Equation, estimate: Rough, arithmetic: Arithmetic) -> Point:
    guess, bits = mpq(estimate), arithmetic.certificate_bits
    for slack in (0, 5):
        unit = mpq(2) ** (magnitude(guess) - arithmetic.root_bits + slack)
        low = unit * (guess // unit - 1)
        high = low + 3 * unit
        if low <= 0:
            break
        simple = simplest_between(low, high)
        if simple.denominator <= SMALL_DENOMINATOR and not sign_at(equation, simple, bits)[0]:
            return simple
        signs = [sign_at(equation, end, bits)[0] for end in (low, high)]
        if 0 in signs:
            return (low, high)[signs.index(0)]
        if signs[0] != signs[1]:
            return Root(equation, low, high)
    raise PrecisionError("a root is not where the estimate put it")

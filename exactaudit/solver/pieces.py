"""The pieces of the level curve inside a cell, and the places that bound them."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple, cast

from gmpy2 import mpq

from ..algebra.number import Algebraic, number
from ..algebra.roots import Equation, Root, sign_at
from ..curve.floors import Budget, FloorName, Line
from ..curve.points import Crossing, Point, level_at
from ..model.rationals import magnitude, simplest_between
from .arithmetic import PrecisionError, Range, Real, newton
from .curve import Curve, Sample
from .shapes import Shapes

SMALL_DENOMINATOR = 1 << 16


class Place:
    """A value of x with the highest floor there. A root is made exact only once it is needed."""

    def __init__(self, curve: Curve, at: Real, floor: FloorName, source: Point | Equation) -> None:
        self.curve, self.at, self.floor, self.source = curve, at, floor, source

    @cached_property
    def point(self) -> Point:
        if isinstance(self.source, mpq | Root):
            return self.source
        return _root_near(self.source, mpq(self.at), self.curve)

    @cached_property
    def x(self) -> Algebraic:
        return number(self.point)

    @cached_property
    def level(self) -> Algebraic:
        return level_at(self.point, self.curve.floors[self.floor])


def _root_near(equation: Equation, guess: mpq, curve: Curve) -> Point:
    size = magnitude(guess)
    for slack in (0, 5):
        unit = mpq(2) ** (size - curve.arithmetic.root_bits + slack)
        low = (guess // unit - 1) * unit
        high, bits = low + 3 * unit, curve.arithmetic.certificate_bits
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


class Piece(NamedTuple):
    """One floor is highest from start to end, and the first `open` levels are in reach."""

    start: Place
    end: Place
    floor: FloorName
    open: int


class Pieces:
    def __init__(self, shapes: Shapes) -> None:
        self.shapes, self.curve = shapes, shapes.curve
        self._places: dict[mpq, Place] = {}

    def place(self, sample: Sample) -> Place:
        if sample.x not in self._places:
            # At x = 0 a budget floor may hold a target whose p would be 0 / 0.
            floor = "cap" if sample.capped and not sample.x else sample.floor
            self._places[sample.x] = Place(self.curve, sample.at, floor, sample.x)
        return self._places[sample.x]

    def between(self, left: Sample, right: Sample) -> Iterator[Piece]:
        """The floors come in a fixed order: the cap, ever larger budgets, then zero."""
        curve = self.curve
        while left.floor == "cap" and left.open < len(curve.levels):
            x = curve.levels[left.open] - curve.cap_gap  # where the cap meets the next level
            if x >= right.x:
                break
            middle = curve.sample(x)
            yield from self._walk(left, middle)
            left = middle
        yield from self._walk(left, right)

    def _walk(self, left: Sample, right: Sample) -> Iterator[Piece]:
        curve, start, floor, opened = self.curve, self.place(left), left.floor, left.open
        if floor == "cap" and not right.capped:
            floor = curve.size(opened)
            end = self._crossing(floor, curve.floors.cap, left, right)
            yield Piece(start, end, "cap", opened)
            start = end
        while opened < right.entered:
            level = Line(curve.top - curve.levels[opened], mpq(0))
            end = self._crossing(floor, level, left, right)
            yield Piece(start, end, floor, opened)
            start, opened = end, opened + 1
            floor = "zero" if curve.is_deterred(opened) else curve.size(opened)
        yield Piece(start, self.place(right), floor, opened)

    def _crossing(self, floor: FloorName, line: Line, left: Sample, right: Sample) -> Place:
        curve, real = self.curve, self.curve.arithmetic.real
        gap, slope = real(curve.top - line.intercept), real(-line.slope)
        side = 1 if line.slope else -1  # a budget sinks through a level, but the cap through it

        def difference(x: Real) -> Range:
            depth, depth_slope = self.shapes.depth(floor, x)
            return side * (depth - gap - slope * x), side * (depth_slope - slope)

        at = newton(difference, left.at, right.at, curve.arithmetic.precision)
        return Place(curve, at, floor, Crossing(cast(Budget, curve.floors[floor]), line))
